//! `glsl-lens completions SHELL`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::outcome::{Outcome, Status};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> Outcome {
    // The generator panics when a write fails, so it must not meet a closed pipe.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "glsl-lens", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Status::Success)
}
