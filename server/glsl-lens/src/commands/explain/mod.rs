//! `glsl-lens explain [CODE]`

use std::io::Write;

use glsl_lens_base::Code;

use crate::outcome::{Failure, Outcome, Status};

/// A section for each code, under `## name`. Its examples are run by the tests.
const EXPLANATIONS: &str = include_str!("codes.md");

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// A code such as builtin-stage. Without one, every code is listed
    code: Option<String>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut stdout = anstream::stdout().lock();
    let Some(name) = &args.code else {
        let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or(0);
        for code in Code::ALL {
            writeln!(stdout, "{:width$}  {}", code.name(), code.summary())?;
        }
        return Ok(Status::Success);
    };
    let Some(code) = Code::from_name(&name.to_lowercase()) else {
        return Err(Failure::new(format_args!(
            "there is no code {name:?}; `glsl-lens explain` lists them"
        )));
    };
    writeln!(stdout, "## {}\n\n{}.\n\n{}", code.name(), code.summary(), explanation(code))?;
    Ok(Status::Success)
}

/// Markdown: some prose, and then examples.
pub(crate) fn explanation(code: Code) -> &'static str {
    let mut sections = EXPLANATIONS.split("## ").filter_map(|section| section.split_once('\n'));
    sections.find(|(heading, _)| heading.trim() == code.name()).map_or("", |(_, text)| text.trim())
}
