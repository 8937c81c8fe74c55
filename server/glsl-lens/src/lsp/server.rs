//! The protocol's methods. Each one queues its work before it first waits, which keeps the order.

use std::time::Duration;

use glsl_lens_project::Workspace;
use serde_json::Value;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::*;
use tower_lsp_server::{Client, LanguageServer};

use super::editor::Editor;
use super::session::Session;
use super::worker::Worker;
use super::{lifetime, uri};

/// How long `shutdown` lets earlier requests run on.
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(2);

pub(super) struct Server(Worker<Session>);

impl Server {
    pub(super) fn new(client: Client, workspace: Workspace) -> Server {
        let editor = Editor::new(client);
        Server(Worker::spawn("session", |worker| Session::new(editor, worker, workspace)))
    }
}

/// Requests that the session answers by a method of the same name.
macro_rules! forward {
    ($($method:ident($params:ty) -> $answer:ty;)*) => {$(
        async fn $method(&self, params: $params) -> Result<Option<$answer>> {
            self.0.ask(move |session| session.$method(&params)).await
        }
    )*};
}

impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        if let Some(process) = params.process_id {
            lifetime::exit_with(process);
        }
        self.0.ask(|session| session.initialize(params)).await
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.post(Session::initialized);
    }

    async fn shutdown(&self) -> Result<()> {
        tokio::time::timeout(SHUTDOWN_PATIENCE, self.0.ask(|_| ())).await.unwrap_or(Ok(()))
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.post(|session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.post(|session| session.change(params));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        let paths = uri::to_path(&params.text_document.uri).into_iter().collect();
        self.0.post(|session| session.disk_changed(paths));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.post(move |session| session.close(&params.text_document.uri));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.post(|session| session.configuration_changed(params.settings));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.0.post(move |session| session.folders_changed(&params.event));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.0.post(move |session| {
            for change in params.changes {
                let Some(path) = uri::to_path(&change.uri) else { continue };
                if change.typ == FileChangeType::CREATED {
                    session.created(&path);
                }
                session.disk_changed(vec![path]);
            }
        });
    }

    forward! {
        hover(HoverParams) -> Hover;
        signature_help(SignatureHelpParams) -> SignatureHelp;
        completion(CompletionParams) -> CompletionResponse;
        goto_definition(GotoDefinitionParams) -> GotoDefinitionResponse;
        goto_declaration(GotoDefinitionParams) -> GotoDefinitionResponse;
        goto_type_definition(GotoDefinitionParams) -> GotoDefinitionResponse;
        document_highlight(DocumentHighlightParams) -> Vec<DocumentHighlight>;
        document_link(DocumentLinkParams) -> Vec<DocumentLink>;
        document_symbol(DocumentSymbolParams) -> DocumentSymbolResponse;
        folding_range(FoldingRangeParams) -> Vec<FoldingRange>;
        selection_range(SelectionRangeParams) -> Vec<SelectionRange>;
        semantic_tokens_full(SemanticTokensParams) -> SemanticTokensResult;
        semantic_tokens_range(SemanticTokensRangeParams) -> SemanticTokensRangeResult;
        inlay_hint(InlayHintParams) -> Vec<InlayHint>;
        code_action(CodeActionParams) -> CodeActionResponse;
        code_lens(CodeLensParams) -> Vec<CodeLens>;
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        self.0.ask(|session| session.completion_resolve(item)).await
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        self.0.ask(move |session| session.pull_diagnostics(&params.text_document.uri)).await
    }

    async fn document_color(&self, params: DocumentColorParams) -> Result<Vec<ColorInformation>> {
        self.0.ask(move |session| session.document_color(&params).unwrap_or_default()).await
    }

    async fn color_presentation(
        &self,
        params: ColorPresentationParams,
    ) -> Result<Vec<ColorPresentation>> {
        self.0.ask(move |session| session.color_presentation(&params).into_iter().collect()).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.0
            .ask(move |session| session.format(&params.text_document, None, &params.options))
            .await?
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let range = Some(params.range);
        self.0
            .ask(move |session| session.format(&params.text_document, range, &params.options))
            .await?
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.0.ask(move |session| session.prepare_rename(&params)).await?
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        self.0
            .ask_cancellable(move |session, is_cancelled| session.rename(&params, is_cancelled))
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.0
            .ask_cancellable(move |session, is_cancelled| {
                Ok(session.references(&params, is_cancelled))
            })
            .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<WorkspaceSymbolResponse>> {
        self.0
            .ask_cancellable(move |session, is_cancelled| {
                Ok(session.workspace_symbols(&params.query, is_cancelled))
            })
            .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.0
            .ask(move |session| {
                session.execute_command(&params.command, &params.arguments).map(Some)
            })
            .await?
    }
}
