//! Hover and signature help.

use glsl_lens_ide as ide;
use tower_lsp_server::ls_types::*;

use super::{markup, plain_text};
use crate::lsp::session::Session;

impl Session {
    pub(in crate::lsp) fn hover(&self, params: &HoverParams) -> Option<Hover> {
        let at = &params.text_document_position_params;
        let file = self.file(&at.text_document.uri)?;
        let hover = self.ask_at(&file, at.position, |it| ide::hover(it, &self.pages.index))?;
        let range = hover.as_ref().map(|hover| file.lines.range(hover.span));
        let values = self.preview_hover(&file, file.lines.offset(at.position));
        let parts = values.into_iter().chain(hover.map(|hover| hover.markdown));
        let markdown = parts.reduce(|first, second| format!("{first}\n\n---\n\n{second}"))?;
        let contents = match self.editor.can.hover_format.clone() {
            Some(kind) => HoverContents::Markup(markup(markdown, kind)),
            // A bare string would be read as markdown.
            None => HoverContents::Scalar(MarkedString::from_language_code(
                "text".to_owned(),
                plain_text(&markdown),
            )),
        };
        Some(Hover { contents, range })
    }

    pub(in crate::lsp) fn signature_help(
        &self,
        params: &SignatureHelpParams,
    ) -> Option<SignatureHelp> {
        let help = self.at_cursor(&params.text_document_position_params, ide::signature_help)??;
        let signatures = help.signatures.into_iter().map(|signature| {
            let parameters = signature.parameters.iter().map(|range| ParameterInformation {
                label: match self.editor.can.parameter_offsets {
                    true => ParameterLabel::LabelOffsets([range.start as u32, range.end as u32]),
                    false => ParameterLabel::Simple(signature.label[range.clone()].to_owned()),
                },
                documentation: None,
            });
            SignatureInformation {
                parameters: Some(parameters.collect()),
                label: signature.label,
                documentation: signature.documentation.map(Documentation::String),
                active_parameter: None,
            }
        });
        Some(SignatureHelp {
            signatures: signatures.collect(),
            active_signature: Some(help.active_signature as u32),
            active_parameter: Some(help.active_parameter as u32),
        })
    }
}
