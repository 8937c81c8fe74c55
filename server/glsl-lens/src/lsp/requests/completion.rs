//! Completion lists, kept small: an item's page is made when the editor asks for it.

use glsl_lens_base::FileId;
use glsl_lens_ide as ide;
use glsl_lens_ide::{Cursor, Kind};
use tower_lsp_server::ls_types::*;

use super::{markup, plain_text};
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
        let trigger = params.context.as_ref().map(|context| context.trigger_kind);
        let is_unasked = trigger == Some(CompletionTriggerKind::TRIGGER_CHARACTER);
        let completions = self.ask_while_typing(file, lines.text(), offset, |cursor| {
            (!is_unasked || ide::invites_completion(cursor))
                .then(|| ide::complete(cursor, &|| self.workspace.include_folders(file)))
        })?;
        self.memory.completion = Some((file, offset));
        let replaces = lines.range(completions.replaces);
        let items = completions.items.into_iter().enumerate();
        let items = items.map(|(rank, completion)| self.item(completion, rank, replaces)).collect();
        Some(CompletionList { is_incomplete: completions.is_partial, items }.into())
    }

    /// The letters of a word do not change what can stand there, so typing need not wait for the
    /// analysis of each one.
    fn ask_while_typing<T>(
        &self,
        file: FileId,
        text: &str,
        offset: u32,
        ask: impl FnOnce(&Cursor<'_>) -> Option<T>,
    ) -> Option<T> {
        let recent = self.schedule.recent_analysis(file);
        let cursor = recent.as_ref().and_then(|it| Cursor::while_typing(it, text, offset));
        if let Some(cursor) = cursor.filter(|it| !it.is_skipped()) {
            return ask(&cursor);
        }
        let file = self.file_by_id(file)?;
        self.ask_at(&file, file.lines.position(offset), ask)?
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
            self.ask_while_typing(file, &text, offset, |cursor| {
                ide::completion_documentation(cursor, &item.label, &self.pages.index)
            })
        });
        let page = page.map(|it| match self.editor.can.documentation_format.clone() {
            Some(kind) => Documentation::MarkupContent(markup(it, kind)),
            None => Documentation::String(plain_text(&it)),
        });
        CompletionItem { documentation: page.or(item.documentation), ..item }
    }
}
