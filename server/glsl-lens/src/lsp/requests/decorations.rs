//! What the editor draws over the text: semantic colours, inlay hints, swatches and lenses.

use glsl_lens_ide as ide;
use glsl_lens_ide::Kind;
use tower_lsp_server::ls_types::*;

use crate::lsp::session::Session;

const TOKEN_TYPES: [(SemanticTokenType, &[Kind]); 7] = [
    (SemanticTokenType::VARIABLE, &[Kind::Variable, Kind::Constant]),
    (SemanticTokenType::PARAMETER, &[Kind::Parameter]),
    (SemanticTokenType::PROPERTY, &[Kind::Field]),
    (SemanticTokenType::FUNCTION, &[Kind::Function]),
    (SemanticTokenType::STRUCT, &[Kind::Struct]),
    (SemanticTokenType::INTERFACE, &[Kind::Block]),
    (SemanticTokenType::MACRO, &[Kind::Macro]),
];

type Applies = fn(&ide::SemanticToken) -> bool;

const TOKEN_MODIFIERS: [(SemanticTokenModifier, Applies); 3] = [
    (SemanticTokenModifier::DECLARATION, |it| it.is_declaration),
    (SemanticTokenModifier::READONLY, |it| it.is_readonly),
    (SemanticTokenModifier::DEFAULT_LIBRARY, |it| it.is_builtin),
];

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.map(|it| it.0).into(),
        token_modifiers: TOKEN_MODIFIERS.map(|it| it.0).into(),
    }
}

/// A token's type and modifiers as indices into the agreed legend. `None` if its type is not there.
fn encoder(legend: &SemanticTokensLegend) -> impl Fn(&ide::SemanticToken) -> Option<(u32, u32)> {
    let types = TOKEN_TYPES
        .map(|(name, kinds)| (legend.token_types.iter().position(|it| *it == name), kinds));
    let modifiers = TOKEN_MODIFIERS
        .map(|(name, applies)| (legend.token_modifiers.iter().position(|it| *it == name), applies));
    move |token| {
        let index = types.iter().find(|it| it.1.contains(&token.kind))?.0?;
        let bits = modifiers.iter().filter(|it| it.1(token)).filter_map(|it| it.0);
        Some((index as u32, bits.map(|bit| 1 << bit).sum()))
    }
}

impl Session {
    pub(in crate::lsp) fn semantic_tokens_full(
        &self,
        params: &SemanticTokensParams,
    ) -> Option<SemanticTokensResult> {
        Some(self.semantic_tokens(&params.text_document.uri, None)?.into())
    }

    pub(in crate::lsp) fn semantic_tokens_range(
        &self,
        params: &SemanticTokensRangeParams,
    ) -> Option<SemanticTokensRangeResult> {
        Some(self.semantic_tokens(&params.text_document.uri, Some(params.range))?.into())
    }

    fn semantic_tokens(&self, uri: &Uri, range: Option<Range>) -> Option<SemanticTokens> {
        let file = self.file(uri).filter(|file| file.is_all_glsl())?;
        let wanted = range.map_or(0..u32::MAX, |range| file.lines.offsets(range));
        let mut tokens = ide::semantic_tokens(&file.analysis);
        tokens.retain(|token| wanted.start < token.span.end && token.span.start < wanted.end);
        let (mut previous, encode) = (Position::default(), encoder(&self.editor.can.legend));
        let data = tokens.iter().filter_map(|token| {
            let Range { start, end } = file.lines.range(token.span);
            // A backslash can carry a name over to the next line, which a token may not reach.
            let (token_type, modifiers) = encode(token).filter(|_| start.line == end.line)?;
            let last = std::mem::replace(&mut previous, start);
            Some(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character
                    - if start.line == last.line { last.character } else { 0 },
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset: modifiers,
            })
        });
        Some(SemanticTokens { result_id: None, data: data.collect() })
    }

    pub(in crate::lsp) fn inlay_hint(&self, params: &InlayHintParams) -> Option<Vec<InlayHint>> {
        let file = self.file(&params.text_document.uri)?;
        let range = file.lines.offsets(params.range);
        let mut hints = self.preview_hints(&file, range.clone());
        if !self.settings.hides_parameter_names {
            hints.extend(ide::parameter_hints(&file.analysis, range).into_iter().map(|hint| {
                InlayHint {
                    position: file.lines.position(hint.offset),
                    label: format!("{}:", hint.name).into(),
                    kind: Some(InlayHintKind::PARAMETER),
                    text_edits: None,
                    tooltip: None,
                    padding_left: None,
                    padding_right: Some(true),
                    data: None,
                }
            }));
        }
        Some(hints)
    }

    pub(in crate::lsp) fn code_lens(&self, params: &CodeLensParams) -> Option<Vec<CodeLens>> {
        Some(self.preview_lenses(&self.file(&params.text_document.uri)?))
    }

    pub(in crate::lsp) fn document_color(
        &self,
        params: &DocumentColorParams,
    ) -> Option<Vec<ColorInformation>> {
        let file = self.file(&params.text_document.uri)?;
        let colors = ide::colors(&file.analysis).into_iter().map(|it| {
            let [red, green, blue, alpha] = it.rgba;
            ColorInformation {
                range: file.lines.range(it.span),
                color: Color { red, green, blue, alpha },
            }
        });
        Some(colors.collect())
    }

    pub(in crate::lsp) fn color_presentation(
        &self,
        params: &ColorPresentationParams,
    ) -> Option<ColorPresentation> {
        let lines = self.lines(self.file_id(&params.text_document.uri))?;
        let written = &lines.text()[lines.offset(params.range.start) as usize..];
        let Color { red, green, blue, alpha } = params.color;
        let label = ide::color_text(written, [red, green, blue, alpha]);
        let text_edit = Some(TextEdit::new(params.range, label.clone()));
        Some(ColorPresentation { label, text_edit, additional_text_edits: None })
    }
}
