//! The command line and the LSP adapter.
//!
//! It only adapts: what GLSL means, and what to do about it, is known by the library crates.

mod commands;
mod lsp;
mod options;
mod outcome;
mod path_uri;
mod report;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::Parser;
use glsl_lens_base::with_deep_stack;

use crate::commands::Command;
use crate::options::Options;
use crate::outcome::Failure;

/// A GLSL language server, checker, formatter and software renderer.
///
/// With no command, it serves the Language Server Protocol on stdio.
///
/// The exit status is 0 when all is well; 1 when a shader has errors, a probe failed or a file is
/// not formatted; and 2 when the call is wrong or a file cannot be read.
#[derive(Debug, Parser)]
#[command(name = "glsl-lens", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Editors pass this to language servers.
    #[arg(long, global = true, hide = true)]
    stdio: bool,
    #[command(flatten)]
    options: Options,
}

fn main() -> ExitCode {
    // Shells on Windows leave wildcards to the program.
    let cli = Cli::parse_from(wild::args_os());
    let run = || with_deep_stack(|| commands::run(cli.command, &cli.options));
    outcome::exit_code(catch_unwind(AssertUnwindSafe(run)).unwrap_or(Err(Failure::Internal)))
}
