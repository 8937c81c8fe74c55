//! From a file to its analysis: cut it into pieces, plan each piece's shaders, and check them.

mod context;
mod neighbours;
mod pieces;
mod plan;
mod shader;
mod stages;

use std::path::Path;
use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, FileId, Span, catch_panic};
use glsl_lens_syntax::{ParseCache, Unit, limits};

use self::pieces::Piece;
use crate::files::Document;
use crate::includes::Resolver;
use crate::reader::Reader;
use crate::{Analysis, CONFIG_NAME, FileAnalysis, ReadError, Settings, findings};

/// What is left from the file's last analysis, for an edit to reuse.
#[derive(Default)]
pub(crate) struct History {
    pub(crate) analysis: Option<Arc<FileAnalysis>>,
    /// One for each shader.
    parse_caches: Vec<ParseCache>,
}

/// One shader's share of a [`History`].
struct Past<'a> {
    analysis: Option<&'a Analysis>,
    parse_cache: &'a mut ParseCache,
}

impl History {
    fn of_shader(&mut self, index: usize) -> Past<'_> {
        let caches = &mut self.parse_caches;
        caches.resize_with(caches.len().max(index + 1), ParseCache::default);
        let analysis = self.analysis.as_ref().and_then(|it| it.shaders.get(index));
        Past { analysis, parse_cache: &mut caches[index] }
    }
}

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
    history: &mut History,
) -> Result<FileAnalysis, ReadError> {
    let document = reader.read(file)?;
    let mut settings = reader.settings(file);
    overrides.inspect(|overrides| settings.overlay(overrides));
    let work = || {
        if Path::new(&*reader.workspace.name(file)).ends_with(CONFIG_NAME) {
            reader.load_config(file);
            return Shaders::default();
        }
        let alone = shaders(reader, file, &document, &settings, overrides.is_none(), history);
        if overrides.is_none() && !settings.is_strict() && context::may_need_one(&alone) {
            return context::in_an_includer(reader, file, history).unwrap_or(alone);
        }
        alone
    };
    let found = catch_panic(work).unwrap_or_else(|panic| {
        *history = History::default();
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
    history: &mut History,
) -> Shaders {
    let mut found = Shaders::default();
    let workspace = reader.workspace;
    let mut resolver = Resolver::new(reader, settings, file);
    let mut whole = Piece::whole(&workspace.name(file), document);
    let may_be_template = may_be_partial
        && !settings.is_strict()
        && workspace.language(file).is_none()
        && document.text.contains('$');
    if may_be_template && let Some(template) = whole.as_template() {
        let first = &template.holes[0];
        let place = Span::new(file, first.start as u32, first.end as u32);
        let message = "`$` is not GLSL, so this file is taken to be a template";
        let help = "lines with a placeholder are not checked, and unknown names are no errors";
        found.diagnostics.push(Diagnostic::warning(Code::Syntax, place, message).with_help(help));
        whole = template;
    }
    let mut budget = Budget::default();
    'pieces: for piece in whole.cut(workspace.language(file), settings) {
        for plan in plan::plans(&mut resolver, &piece, may_be_partial) {
            let index = found.analyses.len();
            if budget.is_spent() {
                let place = Span::new(file, piece.region.start as u32, piece.region.start as u32);
                let message = "this file is past a limit, so its further shaders are not checked";
                found.diagnostics.push(Diagnostic::warning(Code::Limit, place, message));
                break 'pieces;
            }
            let (analysis, diagnostics) =
                shader::check(&mut resolver, &piece, plan, &mut history.of_shader(index));
            budget.spend(&analysis.unit);
            found.analyses.push(analysis);
            found.diagnostics.extend(diagnostics);
        }
    }
    history.parse_caches.truncate(found.analyses.len());
    found
}

/// The limits of one shader, applied to all the shaders of a file together.
#[derive(Default)]
struct Budget {
    shaders: usize,
    bytes: usize,
    tokens: usize,
    met_a_limit: bool,
}

impl Budget {
    const MAX_SHADERS: usize = 1000;

    fn spend(&mut self, unit: &Unit) {
        self.shaders += 1;
        self.bytes += unit.sources.iter().map(|it| it.text.len()).sum::<usize>();
        self.tokens += unit.tokens.len() + unit.macro_uses.len() + unit.directives.len();
        self.met_a_limit |= unit.diagnostics.iter().any(|it| it.code == Code::Limit);
    }

    fn is_spent(&self) -> bool {
        self.met_a_limit
            || self.shaders >= Budget::MAX_SHADERS
            || self.bytes > limits::SOURCE_BYTES
            || self.tokens > limits::TOKENS / 2
    }
}
