//! From the layers' raw diagnostics to the ones that a user is shown.

mod doubts;
mod hosts;
mod repeats;
mod silence;

use std::any::Any;

pub(crate) use doubts::{Doubts, ENGINE_HELP, is_macro_like};
use glsl_lens_base::{Code, Diagnostic, FileId, Severity, SourceFile, SourceKind, Sources, Span};
use glsl_lens_syntax::{Include, Unit};
use rustc_hash::FxHashMap;

use crate::{Analysis, FileAnalysis, Settings};

/// How many findings one file can have.
const MAX_FINDINGS: usize = 500;

pub(crate) fn of_shader(
    analysis: &Analysis,
    epilogue: &[SourceFile],
    doubts: Option<&Doubts<'_>>,
) -> Vec<Diagnostic> {
    let unit = &analysis.unit;
    let raw = unit.diagnostics.iter().chain(&analysis.module.diagnostics);
    let (in_host, mut found): (Vec<Diagnostic>, Vec<Diagnostic>) =
        raw.cloned().partition(|it| is_in_host(&unit.sources, it.span));
    if doubts.is_none_or(|it| !it.is_statements) && !found.iter().any(Diagnostic::is_error) {
        found.extend(hosts::epilogue_error(analysis, epilogue, in_host));
    }
    found.extend(hosts::undeclared_uniforms(analysis));
    doubts.inspect(|it| it.weigh(analysis, &mut found));

    let first_includes = if found.is_empty() { FxHashMap::default() } else { first_includes(unit) };
    let can_edit = |span: Span| {
        let is_inside = analysis.region.start <= span.start && span.end <= analysis.region.end;
        !is_in_host(&unit.sources, span)
            && (is_inside || !analysis.embedded || span.file != unit.root)
    };
    repeats::blame_second_includes(unit, &first_includes, &mut found);
    for diagnostic in &mut found {
        diagnostic.related.retain(|it| !is_in_host(&unit.sources, it.span));
        diagnostic.fixes.retain(|fix| fix.edits.iter().all(|edit| can_edit(edit.span)));
        if let Some(include) = include_leading_to(&first_includes, unit.root, diagnostic.span.file)
        {
            *diagnostic = diagnostic.clone().with_related(include.path_span, "included from here");
        }
    }
    found
}

pub(crate) fn is_in_host(sources: &Sources, span: Span) -> bool {
    sources.get(span.file).is_some_and(|file| file.kind == SourceKind::Host)
}

fn first_includes(unit: &Unit) -> FxHashMap<FileId, &Include> {
    unit.includes.iter().rev().filter_map(|it| Some((it.file?, it))).collect()
}

/// The directive in `from` through which `file` was first read.
fn include_leading_to<'u>(
    first_includes: &FxHashMap<FileId, &'u Include>,
    from: FileId,
    file: FileId,
) -> Option<&'u Include> {
    let first = first_includes.get(&file).copied().filter(|_| file != from);
    let chain = std::iter::successors(first, |it| first_includes.get(&it.span.file).copied());
    chain.take(first_includes.len()).find(|it| it.span.file == from)
}

/// One error on each `#include` line of the file behind which there are errors.
pub(crate) fn include_summaries(analysis: &FileAnalysis) -> Vec<Diagnostic> {
    let mut summaries: Vec<Diagnostic> = Vec::new();
    let elsewhere =
        || analysis.diagnostics.iter().filter(|it| it.is_error() && it.span.file != analysis.file);
    for shader in analysis.shaders.iter().filter(|_| elsewhere().next().is_some()) {
        let first_includes = first_includes(&shader.unit);
        for error in elsewhere() {
            let Some(include) = include_leading_to(&first_includes, analysis.file, error.span.file)
            else {
                continue;
            };
            if summaries.iter().all(|it| it.span != include.path_span) {
                let message = format!("in the included file: {}", error.message);
                let summary = Diagnostic::error(Code::Include, include.path_span, message);
                summaries.push(summary.with_related(error.span, &error.message));
            }
        }
    }
    summaries
}

pub(crate) fn internal_error(file: FileId, panic: &(dyn Any + Send)) -> Diagnostic {
    let cause = panic
        .downcast_ref::<String>()
        .map(String::as_str)
        .or_else(|| panic.downcast_ref::<&str>().copied());
    let cause = cause.and_then(|it| it.lines().next()).unwrap_or("no details");
    Diagnostic::error(
        Code::Internal,
        Span::new(file, 0, 0),
        format!("glsl-lens failed on this file: {cause}"),
    )
    .with_help("this is a bug in glsl-lens, not in the shader; please report it")
}

/// Applies the user's severities and silencing comments, and puts the rest in order.
pub(crate) fn finish(diagnostics: &mut Vec<Diagnostic>, sources: &Sources, settings: &Settings) {
    diagnostics.retain_mut(|diagnostic| match settings.severity.get(&diagnostic.code) {
        Some(severity) => severity.inspect(|&it| diagnostic.severity = it).is_some(),
        None => true,
    });
    silence::apply(diagnostics, sources);
    sort_and_dedup(diagnostics);
    if diagnostics.len() > MAX_FINDINGS {
        diagnostics.sort_by_key(|it| it.severity);
        let rest = diagnostics.split_off(MAX_FINDINGS);
        let message = format!("{} more findings are not shown", rest.len());
        diagnostics.push(Diagnostic::new(Severity::Note, Code::Limit, rest[0].span, message));
        sort_and_dedup(diagnostics);
    }
}

pub(crate) fn sort_and_dedup(diagnostics: &mut Vec<Diagnostic>) {
    fn identity(it: &Diagnostic) -> (Span, Code, &str) {
        (it.span, it.code, &it.message)
    }
    diagnostics.sort_by(|a, b| (identity(a), a.severity).cmp(&(identity(b), b.severity)));
    diagnostics.dedup_by(|a, b| identity(a) == identity(b));
}
