//! `glsl-lens check PATH…`

use std::collections::BTreeSet;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use glsl_lens_base::{FileId, STACK_SIZE, Severity};
use glsl_lens_project::{Fixer, ReadError, Report, Settings, Workspace, find_shaders, read_stdin};
use rayon::prelude::*;

use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status, print_error};
use crate::report::{self, Format};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Treat the files as one program
    #[arg(long)]
    link: bool,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Apply the fixes that surely keep the meaning, and report what is left
    #[arg(long)]
    fix: bool,
    /// The path that standard input stands for: it gives the stage, the includes and the settings
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
}

/// The files to check, and what went wrong in finding them.
#[derive(Default)]
struct Inputs {
    files: Vec<FileId>,
    /// Those in other languages that a walk came across. Being unreadable is not their fault.
    optional: Vec<FileId>,
    troubles: Vec<String>,
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let mut workspace = options.workspace()?;
    let inputs = Inputs::collect(args, &mut workspace)?;
    let check = |workspace: &Workspace| inputs.check(workspace, args.link);
    let (mut report, mut troubles) = check(&workspace)?;
    if args.fix {
        let mut fixer = Fixer::new(&inputs.files);
        while fixer.apply(&mut workspace, &report) {
            (report, troubles) = check(&workspace)?;
        }
        for (file, outcome) in fixer.save(&workspace) {
            match outcome {
                Ok(fixes) => note(&format!(
                    "{}: applied {}",
                    workspace.name(file),
                    count(fixes, "fix", "fixes")
                )),
                Err(error) => {
                    troubles.push(format!("{}: not fixed: {error}", workspace.name(file)))
                }
            }
        }
    }
    troubles.extend(inputs.troubles);

    let written = report::write(
        &mut anstream::stdout().lock(),
        args.format,
        &report.diagnostics,
        &troubles,
        &report.sources,
    );
    let total =
        |severity: Severity| report.diagnostics.iter().filter(|it| it.severity == severity).count();
    let (errors, warnings) = (total(Severity::Error), total(Severity::Warning));
    match written {
        // The verdict stands even if nobody reads all the reasons.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(error) => return Err(error.into()),
        Ok(()) if args.format == Format::Text && errors + warnings > 0 => {
            note(&format!(
                "{}, {}",
                count(errors, "error", "errors"),
                count(warnings, "warning", "warnings")
            ));
        }
        Ok(()) => {}
    }
    troubles.iter().map(|it| report::printable(it)).for_each(print_error);
    Ok(if !troubles.is_empty() {
        Status::Trouble
    } else if errors > 0 || args.deny_warnings && warnings > 0 {
        Status::Findings
    } else {
        Status::Success
    })
}

fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{}", report::printable(text));
}

fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

impl Inputs {
    fn collect(args: &Args, workspace: &mut Workspace) -> Result<Inputs, Failure> {
        let mut inputs = Inputs::default();
        for path in &args.paths {
            if path == Path::new("-") {
                if args.fix {
                    return Err(Failure::new(
                        "`--fix` rewrites files, so it cannot take standard input",
                    ));
                }
                let named = args.stdin_filename.as_deref().map(|path| workspace.file_id(path));
                let file = named.unwrap_or_else(|| workspace.virtual_id("<stdin>"));
                if !inputs.files.contains(&file) {
                    let decoded =
                        read_stdin().map_err(|error| Failure::at(Path::new("<stdin>"), error))?;
                    workspace.set_buffer(file, decoded.text);
                    inputs.files.push(file);
                }
            } else if path.is_dir() {
                let (paths, errors) = find_shaders(path, !args.link);
                if paths.is_empty() && errors.is_empty() {
                    note(&format!("{}: no shaders in this folder", path.display()));
                }
                let files: Vec<FileId> = paths.iter().map(|path| workspace.file_id(path)).collect();
                inputs
                    .optional
                    .extend(files.iter().filter(|&&file| workspace.embeds_shaders(file)));
                inputs.files.extend(files);
                inputs.troubles.extend(errors);
            } else {
                inputs.files.push(workspace.file_id(path));
            }
        }
        let mut seen: BTreeSet<FileId> = BTreeSet::new();
        inputs.files.retain(|&file| seen.insert(file));
        if args.fix {
            // A symbolic link and its target must not be rewritten one over the other.
            let mut seen: BTreeSet<PathBuf> = BTreeSet::new();
            let real_path = |file: FileId| workspace.path(file)?.canonicalize().ok();
            inputs.files.retain(|&file| real_path(file).is_none_or(|path| seen.insert(path)));
        }
        Ok(inputs)
    }

    /// The findings, and a message for each file that cannot be read.
    fn check(&self, workspace: &Workspace, link: bool) -> Result<(Report, Vec<String>), Failure> {
        if link {
            let (files, troubles) =
                self.each(workspace, |file| workspace.analyze_with(file, &Settings::default()))?;
            // A program that lacks a file would only get errors about that.
            let report = if troubles.is_empty() {
                workspace.link(&files)
            } else {
                Report::merge(files.iter().map(|it| it.report()))
            };
            return Ok((report, troubles));
        }
        let (reports, troubles) =
            self.each(workspace, |file| Ok(Report::merge([workspace.check(file)?])))?;
        Ok((Report::merge(reports), troubles))
    }

    fn each<T: Send>(
        &self,
        workspace: &Workspace,
        work: impl Fn(FileId) -> Result<T, ReadError> + Sync,
    ) -> Result<(Vec<T>, Vec<String>), Failure> {
        let results: Vec<Result<T, ReadError>> = match self.files[..] {
            [file] => vec![work(file)],
            _ => {
                let pool = rayon::ThreadPoolBuilder::new()
                    .stack_size(STACK_SIZE)
                    .build()
                    .map_err(Failure::new)?;
                pool.install(|| self.files.par_iter().map(|&file| work(file)).collect())
            }
        };
        let (mut done, mut troubles) = (Vec::new(), Vec::new());
        for (file, result) in self.files.iter().zip(results) {
            match result {
                Ok(value) => done.push(value),
                Err(ReadError::TooLarge(_) | ReadError::Decode(_))
                    if self.optional.contains(file) => {}
                Err(error) => troubles.push(format!("{}: {error}", workspace.name(*file))),
            }
        }
        Ok((done, troubles))
    }
}
