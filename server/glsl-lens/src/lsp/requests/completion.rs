//! Completion lists, kept small: an item's page is made when the editor asks for it.

use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_ide as ide;
use glsl_lens_ide::Kind;
use glsl_lens_project::FileAnalysis;
use tower_lsp_server::ls_types::*;

use super::markup;
use crate::lsp::session::Session;

impl Session {
    pub(in crate::lsp) fn completion(
        &mut self,
        params: &CompletionParams,
    ) -> Option<CompletionResponse> {
        let at = &params.text_document_position;
        let file = self.file_id(&at.text_document.uri);
        let lines = self.lines(file)?;
        let offset = lines.offset(at.position);
        let analysis = self.analysis_for_word(file, lines.text(), offset)?;
        let cursor = ide::Cursor::while_typing(&analysis, lines.text(), offset)?;
        let trigger = params.context.as_ref().map(|context| context.trigger_kind);
        if trigger == Some(CompletionTriggerKind::TRIGGER_CHARACTER)
            && !ide::invites_completion(&cursor)
        {
            return None;
        }
        let completions = ide::complete(&cursor, &|| self.workspace.include_folders(file));
        self.memory.completion = Some((file, offset));
        let replaces = lines.range(completions.replaces);
        let items = completions.items.into_iter().enumerate();
        let items = items.map(|(rank, completion)| self.item(completion, rank, replaces)).collect();
        Some(CompletionList { is_incomplete: completions.is_partial, items }.into())
    }

    /// The letters of a word do not change what can stand there, so typing need not wait for the
    /// analysis of each one.
    fn analysis_for_word(
        &self,
        file: FileId,
        text: &str,
        offset: u32,
    ) -> Option<Arc<FileAnalysis>> {
        let recent = self.schedule.recent_analysis(file);
        let fitting = recent.filter(|it| ide::Cursor::while_typing(it, text, offset).is_some());
        fitting.or_else(|| Some(self.file_by_id(file)?.analysis))
    }

    fn item(&self, completion: ide::Completion, rank: usize, replaces: Range) -> CompletionItem {
        let can = &self.editor.can;
        // Editors find the start of a name by themselves, but not that of `300 es` or `noise.glsl`.
        let is_name = completion.label.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        let summary = completion.summary.filter(|_| !can.resolves_documentation);
        CompletionItem {
            kind: Some(self.completion_kind(completion.kind)),
            detail: completion.detail,
            documentation: summary.map(|it| Documentation::String(it.to_owned())),
            sort_text: Some(format!("{rank:03}")),
            text_edit: (!is_name).then(|| TextEdit::new(replaces, completion.label.clone()).into()),
            tags: (completion.is_deprecated && can.completion_tags)
                .then(|| vec![CompletionItemTag::DEPRECATED]),
            label: completion.label,
            ..Default::default()
        }
    }

    fn completion_kind(&self, kind: Kind) -> CompletionItemKind {
        let if_known = |newer: CompletionItemKind, older: CompletionItemKind| {
            if self.editor.can.completion_kinds.contains(&newer) { newer } else { older }
        };
        match kind {
            Kind::Variable | Kind::Parameter => CompletionItemKind::VARIABLE,
            Kind::Constant | Kind::Macro => {
                if_known(CompletionItemKind::CONSTANT, CompletionItemKind::VALUE)
            }
            Kind::Field => CompletionItemKind::FIELD,
            Kind::Function => CompletionItemKind::FUNCTION,
            Kind::Struct | Kind::Type => {
                if_known(CompletionItemKind::STRUCT, CompletionItemKind::CLASS)
            }
            Kind::Block => CompletionItemKind::INTERFACE,
            Kind::Keyword => CompletionItemKind::KEYWORD,
            Kind::LayoutName => CompletionItemKind::PROPERTY,
            Kind::Extension => CompletionItemKind::MODULE,
            Kind::File => CompletionItemKind::FILE,
            Kind::Folder => if_known(CompletionItemKind::FOLDER, CompletionItemKind::MODULE),
        }
    }

    pub(in crate::lsp) fn completion_resolve(&self, item: CompletionItem) -> CompletionItem {
        let page = self.memory.completion.and_then(|(file, offset)| {
            let text = self.workspace.text(file).ok()?;
            let analysis = self.analysis_for_word(file, &text, offset)?;
            ide::completion_documentation(
                &ide::Cursor::while_typing(&analysis, &text, offset)?,
                &item.label,
                &self.pages.index,
            )
        });
        let page = page.map(|it| {
            Documentation::MarkupContent(markup(it, self.editor.can.markdown_completion))
        });
        CompletionItem { documentation: page.or(item.documentation), ..item }
    }
}
