//! The commands: one module each, with its `Args` and its `run`.
//!
//! They write results with `writeln!(anstream::stdout(), …)?`, never `println!`, so that colour
//! follows the terminal and a closed pipe ends the program quietly.

mod check;
mod completions;
mod doc;
mod draw;
pub(crate) mod explain;
mod fmt;
mod lsp;
mod man;
mod test;

use crate::options::Options;
use crate::outcome::Outcome;

#[derive(Debug, clap::Subcommand)]
pub(crate) enum Command {
    /// Report the errors in shaders
    Check(check::Args),

    /// Show the reference page of a built-in, or search the reference
    Doc(doc::Args),

    /// Explain a diagnostic code, with a bad and a good example
    Explain(explain::Args),

    /// Format shaders in place
    Fmt(fmt::Args),

    /// Draw shaders into a PNG file, with no GPU
    Render(draw::render::Args),

    /// List every value that the fragment shader stores for one pixel
    Trace(draw::trace::Args),

    /// Serve a live preview with a pixel inspector
    Preview(draw::preview::Args),

    /// Print a completion script for a shell
    Completions(completions::Args),

    /// Serve the Language Server Protocol on stdio
    Lsp,

    /// Print this program's man page, as roff
    Man(man::Args),

    /// Run .shader_test scripts: unit tests for shaders, with no GPU
    Test(test::Args),
}

pub(crate) fn run(command: Option<Command>, options: &Options) -> Outcome {
    match command {
        None | Some(Command::Lsp) => lsp::run(options),
        Some(Command::Check(args)) => check::run(&args, options),
        Some(Command::Fmt(args)) => fmt::run(&args, options),
        Some(Command::Render(args)) => draw::render::run(&args, options),
        Some(Command::Trace(args)) => draw::trace::run(&args, options),
        Some(Command::Preview(args)) => draw::preview::run(&args, options),
        Some(Command::Completions(args)) => completions::run(&args),
        Some(Command::Doc(args)) => doc::run(&args, options),
        Some(Command::Explain(args)) => explain::run(&args),
        Some(Command::Man(args)) => man::run(&args),
        Some(Command::Test(args)) => test::run(&args, options),
    }
}
