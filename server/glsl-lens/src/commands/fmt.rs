//! `glsl-lens fmt PATH…`

use std::io::Write;
use std::path::{Path, PathBuf};

use glsl_lens_base::{Decoded, FileId};
use glsl_lens_project::{Workspace, find_shaders, read_stdin, read_text, write_atomically};
use rayon::prelude::*;

use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status, print_error};
use crate::report::printable;

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input, which goes to standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write nothing: list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// The path that standard input stands for: it gives the settings
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
}

const STDIN: &str = "<stdin>";

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let workspace = options.workspace()?;
    let (files, mut troubles) = collect(&args.paths);
    let rewrite = |path: &PathBuf| rewrite(&workspace, path, args.check);
    let mut outcomes: Vec<(&Path, Result<bool, String>)> =
        files.par_iter().map(|path| (path.as_path(), rewrite(path))).collect();
    if args.paths.iter().any(|path| path == Path::new("-")) {
        outcomes.push((Path::new(STDIN), Ok(filter_stdin(&workspace, args)?)));
    }

    let mut status = Status::Success;
    for (path, outcome) in outcomes {
        match outcome {
            Ok(true) if args.check => {
                status = Status::Findings;
                // The verdict stands even if nobody reads the list.
                let _ = writeln!(anstream::stdout(), "{}", printable(&path.to_string_lossy()));
            }
            Ok(_) => {}
            Err(cause) => troubles.push(format!("{}: {cause}", path.display())),
        }
    }
    troubles.iter().map(|it| printable(it)).for_each(print_error);
    Ok(if troubles.is_empty() { status } else { Status::Trouble })
}

/// The files, each once, and what went wrong in finding them.
fn collect(paths: &[PathBuf]) -> (Vec<PathBuf>, Vec<String>) {
    let (mut files, mut troubles) = (Vec::new(), Vec::new());
    for path in paths.iter().filter(|&path| path != Path::new("-")) {
        let (found, errors) = if path.is_dir() {
            find_shaders(path, false)
        } else {
            (vec![path.clone()], Vec::new())
        };
        files.extend(found);
        troubles.extend(errors);
    }
    files.sort();
    files.dedup();
    (files, troubles)
}

/// Formats a file in place, unless `check`. Returns whether it differs from its formatted text.
fn rewrite(workspace: &Workspace, path: &Path, check: bool) -> Result<bool, String> {
    let decoded = read_text(path).map_err(|error| error.to_string())?;
    let (bytes, differs) = formatted(workspace, path, &decoded)?;
    if differs && !check {
        write_atomically(path, &bytes).map_err(|error| format!("not written: {error}"))?;
    }
    Ok(differs)
}

fn filter_stdin(workspace: &Workspace, args: &Args) -> Result<bool, Failure> {
    let failure = |cause: String| Failure::at(Path::new(STDIN), cause);
    let decoded = read_stdin().map_err(|error| failure(error.to_string()))?;
    let path = args.stdin_filename.as_deref().unwrap_or(Path::new("stdin.glsl"));
    let (bytes, differs) = formatted(workspace, path, &decoded).map_err(failure)?;
    if !args.check {
        let mut stdout = std::io::stdout().lock();
        stdout.write_all(&bytes)?;
        stdout.flush()?;
    }
    Ok(differs)
}

/// The formatted text in the file's own encoding, and whether it differs.
fn formatted(
    workspace: &Workspace,
    path: &Path,
    decoded: &Decoded,
) -> Result<(Vec<u8>, bool), String> {
    let file = workspace.file_id(path);
    if workspace.embeds_shaders(file) {
        return Err(
            "this is not a GLSL file, and shaders inside other languages are not formatted"
                .to_owned(),
        );
    }
    if let Some(error) = settings_fault(workspace, file) {
        return Err(format!("not formatted, as its settings are wrong: {error}"));
    }
    let options =
        glsl_lens_format::Options::default().for_file(path, &workspace.settings(file).format);
    let text =
        glsl_lens_format::format(&decoded.text, &options).map_err(|error| error.to_string())?;
    let bytes = decoded.encoding.encode(&text).map_err(|error| error.to_string())?;
    Ok((bytes, text != decoded.text))
}

/// What is wrong with the `glsl-lens.toml` that governs a file.
fn settings_fault(workspace: &Workspace, file: FileId) -> Option<String> {
    let fault = workspace.config_error(file)?;
    Some(format!("{}: {}", workspace.name(fault.span.file), fault.message))
}
