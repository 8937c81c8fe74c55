//! Definitions, references, rename and include links.

use glsl_lens_base::Span;
use glsl_lens_ide as ide;
use glsl_lens_ide::{Access, Cursor, Reach};
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;

use super::{Locator, refusal};
use crate::lsp::session::Session;

impl Session {
    pub(in crate::lsp) fn goto_definition(
        &self,
        params: &GotoDefinitionParams,
    ) -> Option<GotoDefinitionResponse> {
        self.goto(params, |cursor| ide::definition(cursor, &self.workspace))
    }

    pub(in crate::lsp) fn goto_declaration(
        &self,
        params: &GotoDefinitionParams,
    ) -> Option<GotoDefinitionResponse> {
        self.goto(params, ide::declaration)
    }

    pub(in crate::lsp) fn goto_type_definition(
        &self,
        params: &GotoDefinitionParams,
    ) -> Option<GotoDefinitionResponse> {
        self.goto(params, ide::type_definition)
    }

    fn goto(
        &self,
        params: &GotoDefinitionParams,
        find: impl FnOnce(&Cursor<'_>) -> Option<Span>,
    ) -> Option<GotoDefinitionResponse> {
        let span = self.at_cursor(&params.text_document_position_params, find)??;
        Some(Locator::new(self).location(span)?.into())
    }

    pub(in crate::lsp) fn references(
        &self,
        params: &ReferenceParams,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<Vec<Location>> {
        let reach = Reach { workspace: &self.workspace, is_cancelled };
        let mut usages = self
            .at_cursor(&params.text_document_position, |cursor| ide::references(cursor, reach))?;
        usages
            .retain(|usage| params.context.include_declaration || usage.access != Access::Declare);
        let mut locator = Locator::new(self);
        Some(usages.iter().filter_map(|usage| locator.location(usage.span)).collect())
    }

    pub(in crate::lsp) fn document_highlight(
        &self,
        params: &DocumentHighlightParams,
    ) -> Option<Vec<DocumentHighlight>> {
        let at = &params.text_document_position_params;
        let file = self.file(&at.text_document.uri)?;
        let usages = self.ask_at(&file, at.position, |it| ide::highlights(it, &file.analysis))?;
        let highlights = usages.iter().map(|usage| DocumentHighlight {
            range: file.lines.range(usage.span),
            kind: Some(match usage.access {
                Access::Declare => DocumentHighlightKind::TEXT,
                Access::Read => DocumentHighlightKind::READ,
                Access::Write => DocumentHighlightKind::WRITE,
            }),
        });
        Some(highlights.collect())
    }

    pub(in crate::lsp) fn prepare_rename(
        &self,
        at: &TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let span = self.at_cursor(at, ide::prepare_rename).transpose().map_err(refusal)?;
        Ok(span.and_then(|span| Locator::new(self).range(span)).map(PrepareRenameResponse::Range))
    }

    pub(in crate::lsp) fn rename(
        &self,
        params: &RenameParams,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Option<WorkspaceEdit>> {
        // A user of the name that we have not heard of would be left broken.
        self.roots.iter().for_each(|root| self.workspace.file_changed(root));
        let reach = Reach { workspace: &self.workspace, is_cancelled };
        let edits = self.at_cursor(&params.text_document_position, |cursor| {
            ide::rename(cursor, &params.new_name, reach)
        });
        let edits = edits.transpose().map_err(refusal)?;
        Ok(edits.and_then(|edits| Locator::new(self).workspace_edit(&edits)))
    }

    pub(in crate::lsp) fn document_link(
        &self,
        params: &DocumentLinkParams,
    ) -> Option<Vec<DocumentLink>> {
        let file = self.file(&params.text_document.uri)?;
        let links = ide::include_links(&file.analysis).into_iter().filter_map(|(span, target)| {
            let target = Some(self.uri(target)?);
            Some(DocumentLink { range: file.lines.range(span), target, tooltip: None, data: None })
        });
        Some(links.collect())
    }
}
