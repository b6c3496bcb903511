#[derive(clap::Args)] pub(super) struct Convert {} impl Convert { pub fn run(self) -> crate::error::Result<super::Outcome> { todo!() } }
