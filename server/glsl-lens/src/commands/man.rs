//! `glsl-lens man [COMMAND]`

use clap::CommandFactory;

use crate::Cli;
use crate::outcome::{Failure, Outcome, Status};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Print this command's page instead
    command: Option<String>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let command = match &args.command {
        Some(name) => program
            .find_subcommand(name)
            .ok_or_else(|| Failure::new(format_args!("there is no command `{name}`")))?,
        None => &program,
    };
    clap_mangen::Man::new(command.clone()).render(&mut std::io::stdout().lock())?;
    Ok(Status::Success)
}
