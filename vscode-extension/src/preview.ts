// The preview beside the editor: the server's own page, in a frame.

import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Server } from "./server";
import { escapeHtml, messageOf } from "./text";
import { type Page, resource, showPage } from "./webview";

const VIEW_TYPE = "glsl-lens.preview";
const UNTRUSTED = "The preview runs the workspace's shaders, so it needs a trusted workspace.";

export class Previews implements vscode.Disposable {
  /** By the URI of their document. */
  readonly #panels = new Map<string, vscode.WebviewPanel>();
  readonly #subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: vscode.Uri,
  ) {
    const reload = (): void => {
      for (const [uri, panel] of this.#panels) void this.#load(panel, uri);
    };
    this.#subscriptions = vscode.Disposable.from(
      // A new server has a new port and token.
      server.onDidChangeState((state) => {
        if (state !== "starting") reload();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(reload),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state: { uri?: string } | undefined) => {
          if (state?.uri) await this.#adopt(panel, state.uri);
          else panel.dispose();
        },
      }),
    );
  }

  async open(uri = vscode.window.activeTextEditor?.document.uri): Promise<void> {
    if (!uri) return;
    if (!vscode.workspace.isTrusted) {
      void askForTrust();
      return;
    }
    const open = this.#panels.get(uri.toString());
    if (open) {
      open.reveal(undefined, true);
      // The server ends its oldest previews, so this one may need starting again.
      await this.#load(open, uri.toString());
      return;
    }
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel(VIEW_TYPE, `Preview ${path.posix.basename(uri.path)}`, place);
    await this.#adopt(panel, uri.toString());
  }

  dispose(): void {
    this.#subscriptions.dispose();
  }

  async #adopt(panel: vscode.WebviewPanel, uri: string): Promise<void> {
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "media/icon.png");
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.extensionUri] };
    this.#panels.set(uri, panel);
    panel.onDidDispose(() => this.#panels.delete(uri));
    await this.#load(panel, uri);
  }

  async #load(panel: vscode.WebviewPanel, uri: string): Promise<void> {
    const page = await this.#page(panel.webview, uri).catch(
      (error: unknown): Page => ({ kind: "message", html: `<p>${escapeHtml(messageOf(error))}</p>` }),
    );
    const isStillOpen = this.#panels.get(uri) === panel;
    if (isStillOpen) showPage(panel.webview, this.extensionUri, page);
  }

  async #page(webview: vscode.Webview, uri: string): Promise<Page> {
    if (!vscode.workspace.isTrusted) throw new Error(UNTRUSTED);
    // A restored preview may come before its document.
    await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const { url } = await this.server.call("preview", { uri, open: false });
    // In a remote window this forwards the port.
    const address = new URL((await vscode.env.asExternalUri(vscode.Uri.parse(url))).toString(true));
    const nonce = randomUUID();
    return {
      kind: "preview",
      allowed: `frame-src ${address.origin}; script-src 'nonce-${nonce}'`,
      html: `<iframe id="preview" title="Preview" data-address="${escapeHtml(address.href)}" data-document="${escapeHtml(uri)}"></iframe>
<script nonce="${nonce}" src="${resource(webview, this.extensionUri, "dist/frame.js")}"></script>`,
    };
  }
}

async function askForTrust(): Promise<void> {
  if (await vscode.window.showWarningMessage(UNTRUSTED, "Manage Workspace Trust")) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
