//! `glsl-lens completions SHELL`

use std::io::Write;

use clap::CommandFactory;
use clap::builder::PossibleValuesParser;
use clap_complete::Shell;
use glsl_lens_facts::Stage;
use glsl_lens_project::Host;

use crate::Cli;
use crate::outcome::{Outcome, Status};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    shell: Shell,
}

pub(crate) fn run(args: &Args) -> Outcome {
    // The generator panics when a write fails, so it must not meet a closed pipe.
    let mut script: Vec<u8> = Vec::new();
    clap_complete::generate(args.shell, &mut with_choices(), "glsl-lens", &mut script);
    // Its bash script spells a hyphen in the program's name in two ways, and then finds no command.
    let script = String::from_utf8_lossy(&script).replace("glsl__subcmd__lens", "glsl__lens");
    std::io::stdout().write_all(script.as_bytes())?;
    Ok(Status::Success)
}

/// The command line, with the choices of options whose own parsers also take other spellings.
fn with_choices() -> clap::Command {
    let stages = PossibleValuesParser::new(Stage::all().map(Stage::short_name));
    let hosts = Host::all().iter().map(|host| host.name.as_str()).chain(["none"]);
    Cli::command()
        .mut_arg("stage", |option| option.value_parser(stages))
        .mut_arg("target", |option| option.value_parser(["opengl", "vulkan"]))
        .mut_arg("host", |option| option.value_parser(PossibleValuesParser::new(hosts)))
}
