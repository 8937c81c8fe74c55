//! From a file to its analysis: cut it into pieces, plan each piece's shaders, and check them.

mod context;
mod pieces;
mod plan;
mod shader;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, FileId, Span};
use glsl_lens_syntax::ParseCache;

use crate::files::Document;
use crate::includes::Resolver;
use crate::reader::Reader;
use crate::{Analysis, CONFIG_NAME, FileAnalysis, ReadError, Settings, findings};

/// The shaders of one file, with findings that may repeat.
#[derive(Default)]
struct Shaders {
    analyses: Vec<Analysis>,
    diagnostics: Vec<Diagnostic>,
}

/// With `overrides`, the file is a whole shader even if it has no entry point.
pub(crate) fn analyze(
    reader: &mut Reader<'_>,
    file: FileId,
    overrides: Option<&Settings>,
    caches: &mut Vec<ParseCache>,
) -> Result<FileAnalysis, ReadError> {
    let document = reader.read(file)?;
    let mut settings = reader.settings(file);
    overrides.inspect(|overrides| settings.overlay(overrides));
    let work = || {
        if Path::new(&*reader.workspace.name(file)).ends_with(CONFIG_NAME) {
            reader.load_config(file);
            return Shaders::default();
        }
        let alone = shaders(reader, file, &document, &settings, overrides.is_none(), caches);
        if overrides.is_none() && !settings.is_strict() && context::may_need_one(&alone) {
            return context::in_an_includer(reader, file).unwrap_or(alone);
        }
        alone
    };
    let found = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        caches.clear();
        Shaders { analyses: Vec::new(), diagnostics: vec![findings::internal_error(file, &*panic)] }
    });

    let mut analysis =
        FileAnalysis { file, probed: reader.readings.probed(), ..FileAnalysis::default() };
    for source in found.analyses.iter().flat_map(|it| it.unit.sources.iter()) {
        analysis.sources.insert(source.clone());
    }
    reader.add_sources(&mut analysis.sources);
    analysis.diagnostics = found.diagnostics;
    for error in std::mem::take(&mut reader.config_errors) {
        if analysis.sources.get(error.span.file).is_none() {
            analysis.sources.insert(reader.source(error.span.file, &Document::new("")));
        }
        analysis.diagnostics.push(error);
    }
    findings::finish(&mut analysis.diagnostics, &analysis.sources, &settings);
    analysis.shaders = found.analyses;
    Ok(analysis)
}

fn shaders(
    reader: &mut Reader<'_>,
    file: FileId,
    document: &Arc<Document>,
    settings: &Settings,
    may_be_partial: bool,
    caches: &mut Vec<ParseCache>,
) -> Shaders {
    let mut found = Shaders::default();
    let (pieces, left_out) = pieces::cut(reader.workspace, file, document, settings);
    if let Some(at) = left_out {
        let message = "this file holds too many shaders; those from here on are not checked";
        found.diagnostics.push(Diagnostic::warning(Code::Limit, Span::new(file, at, at), message));
    }
    let mut resolver = Resolver::new(reader, settings, file);
    for piece in &pieces {
        for plan in plan::plans(&mut resolver, piece, may_be_partial) {
            let index = found.analyses.len();
            caches.resize_with(caches.len().max(index + 1), ParseCache::default);
            let (analysis, diagnostics) =
                shader::check(&mut resolver, piece, plan, &mut caches[index]);
            found.analyses.push(analysis);
            found.diagnostics.extend(diagnostics);
        }
    }
    caches.truncate(found.analyses.len());
    found
}
