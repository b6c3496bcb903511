use std::path::PathBuf;

use clap::Args;

use super::flags::{OutputFlags, PrintFlags};
use super::say;
use crate::error::Result;
use crate::input::whole_file;
use crate::render::Format;
use crate::{output, sheet};

/// Work a job's position problems, reductions and adjustments, and print each step
#[derive(Args)]
#[command(after_help = "Examples:
  gridbook compute examples/new-brunswick.toml
  gridbook compute examples/traverse.toml -o traverse.pdf")]
pub(super) struct Compute {
    /// The stations, observations and problems
    #[arg(value_name = "JOB.toml")]
    job: PathBuf,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    print: PrintFlags,
}

impl Compute {
    pub fn run(self) -> Result<()> {
        let format = self.output.format_or(Format::Text)?;
        output::check_apart(Some(&self.job), self.output.path())?;
        let sheet = sheet::compute(
            &self.job,
            &whole_file::read(&self.job)?,
            &self.print.templates()?,
            self.print.paper()?,
        )?;
        sheet.warnings.iter().for_each(|warning| say(format_args!("warning: {warning}")));
        self.output.write(format, &sheet.document)
    }
}
