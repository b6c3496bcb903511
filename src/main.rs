//! The `gridbook` command.

fn main() -> std::process::ExitCode {
    gridbook::run(std::env::args_os())
}
