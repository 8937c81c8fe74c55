//! What the client says it can do, and what the server offers in return.

use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp_server::ls_types::*;

use super::position::Encoding;
use super::requests::{commands, decorations};

/// Every feature beyond the protocol's baseline that we would use. None is used unless declared.
#[derive(Clone, Debug, Default)]
pub(super) struct Capabilities {
    pub(super) encoding: Encoding,
    /// `None` for a client from before `MarkupContent`.
    pub(super) hover_format: Option<MarkupKind>,
    pub(super) documentation_format: Option<MarkupKind>,
    pub(super) resolves_documentation: bool,
    pub(super) completion_tags: bool,
    pub(super) completion_kinds: Vec<CompletionItemKind>,
    pub(super) parameter_offsets: bool,
    pub(super) nested_symbols: bool,
    pub(super) document_symbol_kinds: Vec<SymbolKind>,
    pub(super) workspace_symbol_kinds: Vec<SymbolKind>,
    pub(super) code_action_literals: bool,
    pub(super) preferred_actions: bool,
    pub(super) versioned_edits: bool,
    pub(super) prepare_rename: bool,
    /// The sorts of semantic token that both sides know.
    pub(super) legend: SemanticTokensLegend,
    pub(super) folding_limit: Option<usize>,
    pub(super) pulls_diagnostics: bool,
    pub(super) accepts_diagnostics: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_versions: bool,
    pub(super) diagnostic_tags: Vec<DiagnosticTag>,
    pub(super) refreshes_diagnostics: bool,
    pub(super) refreshes_semantic_tokens: bool,
    pub(super) refreshes_inlay_hints: bool,
    pub(super) refreshes_code_lenses: bool,
    pub(super) answers_configuration: bool,
    pub(super) registers_configuration: bool,
    pub(super) registers_watchers: bool,
    pub(super) shows_documents: bool,
}

impl Capabilities {
    /// `all` is the client's JSON as it came, so what we do not know is passed over.
    pub(super) fn new(all: &Value) -> Capabilities {
        let (document, workspace) = (&all["textDocument"], &all["workspace"]);
        let has = |list: &Value, item: Value| list.as_array().is_some_and(|it| it.contains(&item));
        let completion = &document["completion"]["completionItem"];
        let published = &document["publishDiagnostics"];
        let refreshes_diagnostics = workspace["diagnostics"]["refreshSupport"] == true;
        // A client that cannot be told to pull again would miss what a changed header does.
        let pulls_diagnostics = is_declared(&document["diagnostic"])
            && (refreshes_diagnostics || !is_declared(published));
        // Before 3.18, only the capability of pushing said what a diagnostic may hold.
        let diagnostic = |key: &str| match &published[key] {
            Value::Null if pulls_diagnostics => &document["diagnostic"][key],
            value => value,
        };
        let offers_utf8 = has(&all["general"]["positionEncodings"], "utf-8".into());
        Capabilities {
            encoding: if offers_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            hover_format: known(&document["hover"]["contentFormat"]).into_iter().next(),
            documentation_format: known(&completion["documentationFormat"]).into_iter().next(),
            resolves_documentation: has(
                &completion["resolveSupport"]["properties"],
                "documentation".into(),
            ),
            completion_tags: has(&completion["tagSupport"]["valueSet"], 1.into()),
            completion_kinds: value_set(&document["completion"]["completionItemKind"]),
            parameter_offsets: document["signatureHelp"]["signatureInformation"]["parameterInformation"]
                ["labelOffsetSupport"]
                == true,
            nested_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            document_symbol_kinds: value_set(&document["documentSymbol"]["symbolKind"]),
            workspace_symbol_kinds: value_set(&workspace["symbol"]["symbolKind"]),
            code_action_literals: is_declared(&document["codeAction"]["codeActionLiteralSupport"]),
            preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            prepare_rename: document["rename"]["prepareSupport"] == true,
            legend: legend(&document["semanticTokens"]),
            folding_limit: document["foldingRange"]["rangeLimit"].as_u64().map(|it| it as usize),
            pulls_diagnostics,
            accepts_diagnostics: !pulls_diagnostics || is_declared(published),
            related_information: diagnostic("relatedInformation") == true,
            diagnostic_versions: published["versionSupport"] == true,
            diagnostic_tags: value_set(diagnostic("tagSupport")),
            refreshes_diagnostics,
            refreshes_semantic_tokens: workspace["semanticTokens"]["refreshSupport"] == true,
            refreshes_inlay_hints: workspace["inlayHint"]["refreshSupport"] == true,
            refreshes_code_lenses: workspace["codeLens"]["refreshSupport"] == true,
            answers_configuration: workspace["configuration"] == true,
            registers_configuration: workspace["didChangeConfiguration"]["dynamicRegistration"]
                == true,
            registers_watchers: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            shows_documents: all["window"]["showDocument"]["support"] == true,
        }
    }

    pub(super) fn offer(&self) -> ServerCapabilities {
        let strings =
            |items: &[&str]| -> Vec<String> { items.iter().map(|&it| it.to_owned()).collect() };
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let semantic_tokens = SemanticTokensOptions {
            legend: self.legend.clone(),
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let rename = RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        };
        let diagnostics = DiagnosticOptions { inter_file_dependencies: true, ..Default::default() };
        ServerCapabilities {
            position_encoding: Some(match self.encoding {
                Encoding::Utf8 => PositionEncodingKind::UTF8,
                Encoding::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            completion_provider: Some(CompletionOptions {
                resolve_provider: Some(true),
                trigger_characters: Some(strings(&[".", "#", "(", "\"", "<", "/"])),
                ..Default::default()
            }),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: Some(strings(&["(", ","])),
                retrigger_characters: Some(strings(&[")"])),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            declaration_provider: Some(DeclarationCapability::Simple(true)),
            type_definition_provider: Some(true.into()),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(if self.prepare_rename {
                OneOf::Right(rename)
            } else {
                OneOf::Left(true)
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(match self.code_action_literals {
                true => CodeActionOptions {
                    code_action_kinds: Some(vec![CodeActionKind::QUICKFIX]),
                    ..Default::default()
                }
                .into(),
                false => true.into(),
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            color_provider: Some(true.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            semantic_tokens_provider: Some(semantic_tokens.into()),
            inlay_hint_provider: Some(OneOf::Left(true)),
            diagnostic_provider: self
                .pulls_diagnostics
                .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
            execute_command_provider: Some(ExecuteCommandOptions {
                commands: commands::names(),
                ..Default::default()
            }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                    supported: Some(true),
                    change_notifications: Some(OneOf::Left(true)),
                }),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}

/// Lua sends an empty object as an empty list.
fn is_declared(capability: &Value) -> bool {
    capability.is_object() || capability.is_array()
}

/// The items of a list that our types have a name for, in the client's order.
fn known<T: DeserializeOwned>(list: &Value) -> Vec<T> {
    list.as_array().into_iter().flatten().filter_map(|it| T::deserialize(it).ok()).collect()
}

fn value_set<T: DeserializeOwned>(capability: &Value) -> Vec<T> {
    known(&capability["valueSet"])
}

/// A client that lists no types has not said which it lacks.
fn legend(capability: &Value) -> SemanticTokensLegend {
    let mut legend = decorations::legend();
    let types: Vec<SemanticTokenType> = known(&capability["tokenTypes"]);
    let modifiers: Vec<SemanticTokenModifier> = known(&capability["tokenModifiers"]);
    if !types.is_empty() {
        legend.token_types.retain(|it| types.contains(it));
        legend.token_modifiers.retain(|it| modifiers.contains(it));
    }
    legend
}
