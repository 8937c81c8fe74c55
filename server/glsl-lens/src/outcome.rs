//! How a command ends: exit statuses and last words.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Style};

/// What every command returns.
pub(crate) type Outcome = Result<Status, Failure>;

/// Ordered so that the worst of several is their maximum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// The shader has errors, a probe failed or a file is not formatted.
    Findings = 1,
    /// The call is wrong or a file cannot be read, and the command has said so.
    Trouble = 2,
}

/// Why a command stopped early.
#[derive(Debug)]
pub(crate) enum Failure {
    Message(String),
    ClosedPipe,
    Internal,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Failure {
        Failure::Message(message.to_string())
    }

    pub(crate) fn at(path: &Path, cause: impl Display) -> Failure {
        Failure::new(format_args!("{}: {cause}", path.display()))
    }
}

/// For errors in writing results. Errors about a file should name it, with [`Failure::at`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::new(error),
        }
    }
}

/// Prints `error: message` on stderr.
pub(crate) fn print_error(message: impl Display) {
    let style: Style = AnsiColor::Red.on_default().bold();
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr(), "{style}error{style:#}: {message}");
}

pub(crate) fn exit_code(outcome: Outcome) -> ExitCode {
    let status = outcome.unwrap_or_else(|failure| {
        match failure {
            Failure::ClosedPipe => return Status::Success,
            Failure::Message(message) => print_error(message),
            Failure::Internal => {
                print_error("internal: this is a bug in glsl-lens; please report it")
            }
        }
        Status::Trouble
    });
    ExitCode::from(status as u8)
}
