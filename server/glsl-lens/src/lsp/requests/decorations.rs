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

/// In the order of the bits of [`modifier_bits`].
const TOKEN_MODIFIERS: [SemanticTokenModifier; 3] = [
    SemanticTokenModifier::DECLARATION,
    SemanticTokenModifier::READONLY,
    SemanticTokenModifier::DEFAULT_LIBRARY,
];

pub(in crate::lsp) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TOKEN_TYPES.map(|it| it.0).into(),
        token_modifiers: TOKEN_MODIFIERS.into(),
    }
}

fn modifier_bits(token: &ide::SemanticToken) -> u32 {
    u32::from(token.is_declaration)
        | u32::from(token.is_readonly) << 1
        | u32::from(token.is_builtin) << 2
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
        let (mut previous, types) = (Position::default(), TOKEN_TYPES);
        let data = tokens.iter().filter_map(|token| {
            let Range { start, end } = file.lines.range(token.span);
            let token_type = types.iter().position(|it| it.1.contains(&token.kind))? as u32;
            let last = std::mem::replace(&mut previous, start);
            Some(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character
                    - if start.line == last.line { last.character } else { 0 },
                length: end.character.saturating_sub(start.character),
                token_type,
                token_modifiers_bitset: modifier_bits(token),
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
