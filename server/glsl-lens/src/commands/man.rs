//! `glsl-lens man`

use clap::CommandFactory;

use crate::Cli;
use crate::outcome::{Outcome, Status};

pub(crate) fn run() -> Outcome {
    clap_mangen::Man::new(Cli::command()).render(&mut std::io::stdout().lock())?;
    Ok(Status::Success)
}
