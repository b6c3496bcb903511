#[derive(clap::Args)] pub(super) struct Compute {} impl Compute { pub fn run(self) -> crate::error::Result<()> { todo!() } }
