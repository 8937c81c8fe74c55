//! `glsl-lens test PATH…`

use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use glsl_lens_base::{FileId, STACK_SIZE, SourceFile};
use glsl_lens_project::{Workspace, find_files};
use glsl_lens_scene::{Picture, Pixels};
use glsl_lens_script::{self as script, Report, Verdict};
use indicatif::ProgressBar;
use rayon::prelude::*;

use crate::options::Options;
use crate::outcome::{Failure, Outcome, Status, print_error};
use crate::report::{self, Format};

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Scripts, or folders to search for *.shader_test
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Write the picture of each script's first failed probe into this folder
    #[arg(long, value_name = "DIR")]
    pictures: Option<PathBuf>,
}

pub(crate) fn run(args: &Args, options: &Options) -> Outcome {
    let workspace = options.workspace()?;
    let (files, mut troubles) = collect(&args.paths, &workspace);
    let progress = match files.len() {
        0 | 1 => ProgressBar::hidden(),
        count => ProgressBar::new(count as u64),
    };
    let test = |&file: &FileId| {
        let work = AssertUnwindSafe(|| test(&workspace, file, args.pictures.as_deref()));
        let outcome = catch_unwind(work)
            .unwrap_or_else(|_| Err("internal: this is a bug in glsl-lens".into()));
        progress.inc(1);
        outcome.map_err(|cause| format!("{}: {cause}", workspace.name(file)))
    };
    let pool =
        rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().map_err(Failure::new)?;
    let outcomes: Vec<Result<Report, String>> =
        pool.install(|| files.par_iter().map(test).collect());
    progress.finish_and_clear();

    let mut reports = Vec::new();
    for outcome in outcomes {
        match outcome {
            Ok(report) => reports.push(report),
            Err(trouble) => troubles.push(trouble),
        }
    }
    let count = |verdict: Verdict| reports.iter().filter(|it| it.verdict == verdict).count();
    let (passed, failed) = (count(Verdict::Passed), count(Verdict::Failed));
    let not_run = files.len() - passed - failed;
    match print(&reports, [passed, failed, not_run]) {
        // The verdict stands even if nobody reads the reasons.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => return Err(error.into()),
        _ => troubles.iter().for_each(print_error),
    }
    Ok(match failed {
        _ if not_run > 0 || !troubles.is_empty() => Status::Trouble,
        0 => Status::Success,
        _ => Status::Findings,
    })
}

/// The scripts, and what went wrong in finding them.
fn collect(paths: &[PathBuf], workspace: &Workspace) -> (Vec<FileId>, Vec<String>) {
    let (mut files, mut troubles) = (Vec::new(), Vec::new());
    for path in paths {
        if !path.is_dir() {
            files.push(workspace.file_id(path));
            continue;
        }
        let (found, errors) = find_files(path, |it| {
            it.extension().is_some_and(|it| it.eq_ignore_ascii_case("shader_test"))
        });
        if found.is_empty() {
            troubles.push(format!("{}: no .shader_test files in this folder", path.display()));
        }
        files.extend(found.iter().map(|path| workspace.file_id(path)));
        troubles.extend(errors);
    }
    let mut seen = std::collections::BTreeSet::new();
    files.retain(|&file| seen.insert(file));
    (files, troubles)
}

fn test(workspace: &Workspace, id: FileId, pictures: Option<&Path>) -> Result<Report, String> {
    let text = workspace.text(id).map_err(|error| error.to_string())?;
    if let Some(fault) = workspace.config_error(id) {
        return Err(format!("{}: {}", workspace.name(fault.span.file), fault.message));
    }
    let (file, settings) = (SourceFile::new(id, workspace.name(id), text), workspace.settings(id));
    let (strict, target) = (settings.is_strict(), settings.target.unwrap_or_default());
    let options =
        script::Options { strict, target, defines: settings.defines.into_iter().collect() };
    let mut report = workspace.with_includes(id, |includes| script::run(&file, &options, includes));
    if let Some((framebuffer, folder)) = report.picture.take().zip(pictures) {
        let path = folder.join(picture_name(&file.name));
        let [width, height] = framebuffer.layout().size;
        let png =
            Picture { width, height, pixels: Pixels::Bytes(framebuffer.rgba8(0)) }.to_png(false);
        let written = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, png));
        let note = match written {
            Ok(()) => format!("the picture is in {}", path.display()),
            Err(error) => {
                format!("the picture could not be written to {}: {error}", path.display())
            }
        };
        report
            .diagnostics
            .iter_mut()
            .filter(|it| it.is_error())
            .take(1)
            .for_each(|it| it.help.push(note.clone()));
    }
    if report.diagnostics.is_empty() {
        report.sources = Default::default();
    }
    Ok(report)
}

/// With the script's folders in it, since scripts of one name may fail together.
fn picture_name(script: &str) -> String {
    let stem = script.strip_suffix(".shader_test").unwrap_or(script);
    let parts: Vec<&str> =
        stem.split(['/', '\\', ':']).filter(|it| !matches!(*it, "" | "." | "..")).collect();
    format!("{}.png", parts.join("-"))
}

fn print(reports: &[Report], [passed, failed, not_run]: [usize; 3]) -> io::Result<()> {
    let mut out = anstream::stdout().lock();
    for report in reports {
        report::write(&mut out, Format::Text, &report.diagnostics, &[], &report.sources)?;
    }
    let rest = if not_run > 0 { format!(", {not_run} not run") } else { String::new() };
    writeln!(out, "{passed} passed, {failed} failed{rest}")
}
