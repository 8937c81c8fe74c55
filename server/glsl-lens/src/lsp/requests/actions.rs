//! Requests that change the text: quick fixes and formatting.

use glsl_lens_base::Span;
use glsl_lens_format as format;
use glsl_lens_format::Indent;
use glsl_lens_ide as ide;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::{File, Locator, refusal};
use crate::lsp::session::Session;

impl Session {
    pub(in crate::lsp) fn code_action(
        &self,
        params: &CodeActionParams,
    ) -> Option<CodeActionResponse> {
        let file = self.file(&params.text_document.uri)?;
        let range = file.lines.offsets(params.range);
        let only = params.context.only.as_deref();
        let wants_fixes = only.is_none_or(|kinds| {
            kinds.contains(&CodeActionKind::QUICKFIX) || kinds.contains(&CodeActionKind::EMPTY)
        });
        let mut actions: CodeActionResponse = Vec::new();
        if wants_fixes && self.editor.can.code_action_literals {
            actions.extend(self.quick_fixes(&file, params)?.into_iter().map(Into::into));
        }
        if only.is_none() {
            actions.extend(self.preview_action(&file, range).map(Into::into));
        }
        Some(actions)
    }

    /// The fixes for the findings on the lines of the range, so the cursor need not be exact.
    fn quick_fixes(&self, file: &File, params: &CodeActionParams) -> Option<Vec<CodeAction>> {
        let range = file.lines.offsets(params.range);
        let mut findings = self.workspace.diagnose(&file.analysis).diagnostics;
        findings.retain(|it| {
            let found = file.lines.range(it.span);
            it.span.file == file.id
                && found.start.line <= params.range.end.line
                && params.range.start.line <= found.end.line
        });
        findings.sort_by_key(|it| !(it.span.start <= range.end && range.start <= it.span.end));
        let mut locator = Locator::new(self);
        let mut actions: Vec<CodeAction> = Vec::new();
        for finding in &findings {
            for (index, fix) in finding.fixes.iter().enumerate() {
                let edits = ide::fix_edits(&file.analysis, fix);
                let Some(edit) = edits.and_then(|it| locator.workspace_edit(&it)) else { continue };
                if actions.iter().all(|known| known.edit.as_ref() != Some(&edit)) {
                    actions.push(CodeAction {
                        title: fix.title.clone(),
                        kind: Some(CodeActionKind::QUICKFIX),
                        diagnostics: self.convert(finding, &mut locator).map(|it| vec![it]),
                        edit: Some(edit),
                        is_preferred: (index == 0 && self.editor.can.preferred_actions)
                            .then_some(true),
                        ..Default::default()
                    });
                }
            }
        }
        Some(actions)
    }

    /// `.editorconfig` and the settings win over the editor's indent, so `fmt` agrees with it.
    pub(in crate::lsp) fn format(
        &self,
        document: &TextDocumentIdentifier,
        range: Option<Range>,
        wishes: &FormattingOptions,
    ) -> Result<Option<Vec<TextEdit>>> {
        let Some(file) = self.file(&document.uri).filter(File::is_all_glsl) else {
            return Ok(None);
        };
        let indent = if wishes.insert_spaces {
            Indent::Spaces(wishes.tab_size.clamp(1, 16) as u8)
        } else {
            Indent::Tabs
        };
        let (options, settings) = (
            format::Options { indent, ..Default::default() },
            self.workspace.settings(file.id).format,
        );
        let options = match self.workspace.path(file.id) {
            Some(path) => options.for_file(&path, &settings),
            None => options.with(&settings),
        };
        let range =
            range.map(|it| file.lines.offsets(it)).map(|it| it.start as usize..it.end as usize);
        let edits = format::edits(file.lines.text(), range, &options).map_err(refusal)?;
        let edits = edits.into_iter().map(|edit| {
            let span = Span::new(file.id, edit.range.start as u32, edit.range.end as u32);
            TextEdit::new(file.lines.range(span), edit.text)
        });
        Ok(Some(edits.collect()))
    }
}
