//! Symbols, folding and selection ranges.

use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_ide as ide;
use glsl_lens_ide::{FoldKind, Kind, Match, Symbol};
use tower_lsp_server::ls_types::*;

use crate::lsp::position::Lines;
use crate::lsp::session::Session;

const MAX_WORKSPACE_SYMBOLS: usize = 500;
/// Each range nests in the one before, and clients' JSON readers stop at 128 levels.
const MAX_SELECTION_DEPTH: usize = 100;

/// The symbols of one text.
#[derive(Debug)]
pub(in crate::lsp) struct Indexed {
    text: Arc<str>,
    symbols: Vec<SymbolInformation>,
}

impl Session {
    pub(in crate::lsp) fn document_symbol(
        &self,
        params: &DocumentSymbolParams,
    ) -> Option<DocumentSymbolResponse> {
        let (uri, can) = (&params.text_document.uri, &self.editor.can);
        let file = self.file(uri)?;
        let symbols = ide::document_symbols(&file.analysis);
        Some(match can.nested_symbols {
            true => nested(symbols, &file.lines, &can.document_symbol_kinds).into(),
            false => flat(&symbols, uri, &file.lines, &can.document_symbol_kinds).into(),
        })
    }

    pub(in crate::lsp) fn workspace_symbols(
        &mut self,
        query: &str,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<WorkspaceSymbolResponse> {
        let mut files: Vec<FileId> = self.workspace.shader_files();
        files.retain(|file| !self.documents.contains_key(file));
        files.splice(..0, self.documents.keys().copied());
        for &file in &files {
            if is_cancelled() {
                return None;
            }
            if self.index_symbols(file).is_none() {
                self.memory.symbols.remove(&file);
            }
        }
        let symbols = files
            .iter()
            .filter_map(|file| self.memory.symbols.get(file))
            .flat_map(|it| &it.symbols);
        let ranked = symbols.map(|symbol| (ide::match_quality(query, &symbol.name), symbol));
        let mut ranked: Vec<(Match, &SymbolInformation)> =
            ranked.filter(|it| it.0 != Match::None).collect();
        ranked.sort_by_key(|(quality, symbol)| (*quality, symbol.name.len()));
        let best = ranked.into_iter().take(MAX_WORKSPACE_SYMBOLS);
        Some(WorkspaceSymbolResponse::Flat(best.map(|it| it.1.clone()).collect()))
    }

    fn index_symbols(&mut self, file: FileId) -> Option<()> {
        let text = self.workspace.text(file).ok()?;
        if self.memory.symbols.get(&file).is_some_and(|known| known.text == text) {
            return Some(());
        }
        let symbols = match self.documents.contains_key(&file) {
            true => ide::document_symbols(&self.file_by_id(file)?.analysis),
            false => ide::symbols_of_text(&text),
        };
        let symbols = flat(
            &symbols,
            &self.uri(file)?,
            &self.lines(file)?,
            &self.editor.can.workspace_symbol_kinds,
        );
        self.memory.symbols.insert(file, Indexed { text, symbols });
        Some(())
    }

    pub(in crate::lsp) fn folding_range(
        &self,
        params: &FoldingRangeParams,
    ) -> Option<Vec<FoldingRange>> {
        let file = self.file(&params.text_document.uri).filter(|file| file.is_all_glsl())?;
        let folds = ide::folds(file.lines.text()).into_iter().map(|fold| FoldingRange {
            start_line: fold.first_line,
            end_line: fold.last_line,
            kind: match fold.kind {
                FoldKind::Code => None,
                FoldKind::Comment => Some(FoldingRangeKind::Comment),
                FoldKind::Includes => Some(FoldingRangeKind::Imports),
                FoldKind::Region => Some(FoldingRangeKind::Region),
            },
            ..Default::default()
        });
        Some(folds.take(self.editor.can.folding_limit.unwrap_or(usize::MAX)).collect())
    }

    pub(in crate::lsp) fn selection_range(
        &self,
        params: &SelectionRangeParams,
    ) -> Option<Vec<SelectionRange>> {
        let file = self.file(&params.text_document.uri)?;
        let chains = params.positions.iter().map(|&position| {
            let spans = self.ask_at(&file, position, ide::selection_ranges).unwrap_or_default();
            let chain =
                spans.into_iter().take(MAX_SELECTION_DEPTH).rev().fold(None, |parent, span| {
                    Some(Box::new(SelectionRange { range: file.lines.range(span), parent }))
                });
            chain.map_or(
                SelectionRange { range: Range::new(position, position), parent: None },
                |it| *it,
            )
        });
        Some(chains.collect())
    }
}

#[expect(deprecated, reason = "the struct has no other way to be built")]
fn nested(symbols: Vec<Symbol>, lines: &Lines, known: &[SymbolKind]) -> Vec<DocumentSymbol> {
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail),
        kind: symbol_kind(symbol.kind, known),
        tags: None,
        deprecated: None,
        range: lines.range(symbol.span),
        selection_range: lines.range(symbol.name_span),
        children: Some(nested(symbol.children, lines, known)).filter(|it| !it.is_empty()),
    };
    symbols.into_iter().map(convert).collect()
}

#[expect(deprecated, reason = "the struct has no other way to be built")]
fn flat(
    symbols: &[Symbol],
    uri: &Uri,
    lines: &Lines,
    known: &[SymbolKind],
) -> Vec<SymbolInformation> {
    let convert = |symbol: &Symbol, container: Option<&Symbol>| SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol_kind(symbol.kind, known),
        tags: None,
        deprecated: None,
        location: Location::new(uri.clone(), lines.range(symbol.span)),
        container_name: container.map(|it| it.name.clone()),
    };
    let with_children = symbols.iter().flat_map(|symbol| {
        let children = symbol.children.iter().map(|child| convert(child, Some(symbol)));
        [convert(symbol, None)].into_iter().chain(children)
    });
    with_children.collect()
}

fn symbol_kind(kind: Kind, known: &[SymbolKind]) -> SymbolKind {
    match kind {
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Struct if known.contains(&SymbolKind::STRUCT) => SymbolKind::STRUCT,
        Kind::Struct => SymbolKind::CLASS,
        Kind::Block => SymbolKind::INTERFACE,
        Kind::Field => SymbolKind::FIELD,
        Kind::Constant | Kind::Macro => SymbolKind::CONSTANT,
        _ => SymbolKind::VARIABLE,
    }
}
