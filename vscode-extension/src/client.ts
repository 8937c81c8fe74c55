// The language client, and where it departs from the library's defaults.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { HOST_LANGUAGES, LANGUAGE, SCHEMES } from "./documents";
import type { Subject } from "./protocol";
import { SECTION, serverSettings } from "./settings";
import { withoutLinks } from "./text";

export type OpenPreview = (subject: Subject) => Promise<void>;

/** VS Code uses one provider of each of these, so ours would push a host language's own aside. */
const GLSL_ONLY: string[] = [
  lsp.DocumentColorRequest.method,
  lsp.DocumentFormattingRequest.method,
  lsp.DocumentRangeFormattingRequest.method,
  lsp.FoldingRangeRequest.method,
  lsp.SemanticTokensRegistrationType.method,
];

export class Client extends lsp.LanguageClient {
  constructor(binary: string, outputChannel: vscode.OutputChannel, openPreview: OpenPreview) {
    super(SECTION, "GLSL Lens", { command: binary, args: ["lsp"] }, {
      documentSelector: selector([LANGUAGE, ...HOST_LANGUAGES]),
      outputChannel,
      revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
      middleware: middleware(openPreview),
    });
    // The server's warnings quote settings, which come from the workspace.
    this.onNotification(lsp.ShowMessageNotification.type, ({ type, message }) => {
      const show = type === lsp.MessageType.Error ? vscode.window.showErrorMessage : vscode.window.showWarningMessage;
      void show(withoutLinks(message));
    });
  }

  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    if ("registrationType" in feature && GLSL_ONLY.includes(feature.registrationType.method)) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => {
        initialize(capabilities, selector([LANGUAGE]));
      };
    }
    super.registerFeature(feature);
  }
}

function selector(languages: string[]): lsp.DocumentSelector {
  return languages.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));
}

function middleware(openPreview: OpenPreview): lsp.Middleware {
  return {
    workspace: {
      configuration: ({ items }) => items.map(serverSettings),
      // With no section named, the notification is empty and the server asks for the settings.
      didChangeConfiguration: (_sections, next) => next(undefined),
    },
    // The server's code lens and code action would open a browser.
    executeCommand: (command, args, next): unknown => (command === "glsl-lens.preview" ? openPreview(args[0] as Subject) : next(command, args)),
    window: {
      showDocument: async (params) => ({ success: await showDocument(params) }),
    },
  };
}

/** A click in the preview leads to a line. Its file must not open on top of the preview. */
async function showDocument({ uri, external, selection, takeFocus }: lsp.ShowDocumentParams): Promise<boolean> {
  const target = vscode.Uri.parse(uri);
  if (external) return vscode.env.openExternal(target);
  const editors = vscode.window.visibleTextEditors;
  const editor = editors.find((it) => it.document.uri.toString() === target.toString()) ?? editors[0];
  await vscode.window.showTextDocument(target, {
    viewColumn: editor?.viewColumn ?? vscode.ViewColumn.Beside,
    preserveFocus: takeFocus !== true,
    selection: selection && new vscode.Range(selection.start.line, selection.start.character, selection.end.line, selection.end.character),
  });
  return true;
}
