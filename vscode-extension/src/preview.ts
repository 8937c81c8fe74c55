// The preview beside the editor: the server's own page, in a frame.

import { randomUUID } from "node:crypto";
import * as path from "node:path";
import * as vscode from "vscode";
import type { Subject } from "./protocol";
import type { Server } from "./server";
import { escapeHtml, messageOf } from "./text";
import { type Page, resource, showPage } from "./webview";

const VIEW_TYPE = "glsl-lens.preview";
const UNTRUSTED = "The preview runs the workspace's shaders, so it needs a trusted workspace.";

interface Preview {
  panel: vscode.WebviewPanel;
  subject: Subject;
}

export class Previews implements vscode.Disposable {
  /** By the URI of their document. */
  readonly #open = new Map<string, Preview>();
  readonly #subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: vscode.Uri,
  ) {
    const reload = (): void => {
      for (const preview of this.#open.values()) void this.#load(preview);
    };
    this.#subscriptions = vscode.Disposable.from(
      // A new server has a new port and token.
      server.onDidChangeState((state) => {
        if (state !== "starting") reload();
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(reload),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state: Subject | undefined) => {
          if (state?.uri && !this.#open.has(state.uri)) await this.#adopt(panel, state);
          else panel.dispose();
        },
      }),
    );
  }

  async openAtCursor(uri = vscode.window.activeTextEditor?.document.uri): Promise<void> {
    if (!uri) return;
    const editor = vscode.window.activeTextEditor;
    const cursor = editor?.document.uri.toString() === uri.toString() ? editor.selection.active : undefined;
    await this.open({ uri: uri.toString(), position: cursor && { line: cursor.line, character: cursor.character } });
  }

  async open(subject: Subject): Promise<void> {
    if (!vscode.workspace.isTrusted) {
      void askForTrust();
      return;
    }
    const panel = this.#open.get(subject.uri)?.panel;
    if (panel) {
      panel.reveal(undefined, true);
      // It may be another shader of the file, or one of the oldest previews, which the server ends.
      await this.#load({ panel, subject });
      return;
    }
    const title = `Preview ${path.posix.basename(vscode.Uri.parse(subject.uri).path)}`;
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    await this.#adopt(vscode.window.createWebviewPanel(VIEW_TYPE, title, place), subject);
  }

  dispose(): void {
    this.#subscriptions.dispose();
  }

  async #adopt(panel: vscode.WebviewPanel, subject: Subject): Promise<void> {
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "media/icon.png");
    panel.webview.options = { enableScripts: true, localResourceRoots: [this.extensionUri] };
    panel.onDidDispose(() => this.#open.delete(subject.uri));
    await this.#load({ panel, subject });
  }

  async #load(preview: Preview): Promise<void> {
    const { panel, subject } = preview;
    this.#open.set(subject.uri, preview);
    const page = await this.#page(panel.webview, subject).catch(
      (error: unknown): Page => ({ kind: "message", html: `<p>${escapeHtml(messageOf(error))}</p>` }),
    );
    const isStillWanted = this.#open.get(subject.uri) === preview;
    if (isStillWanted) showPage(panel.webview, this.extensionUri, page);
  }

  async #page(webview: vscode.Webview, subject: Subject): Promise<Page> {
    if (!vscode.workspace.isTrusted) throw new Error(UNTRUSTED);
    // A restored preview may come before its document.
    await vscode.workspace.openTextDocument(vscode.Uri.parse(subject.uri));
    const { url } = await this.server.call("preview", { ...subject, open: false });
    // In a remote window this forwards the port.
    const address = new URL((await vscode.env.asExternalUri(vscode.Uri.parse(url))).toString(true));
    const nonce = randomUUID();
    return {
      kind: "preview",
      allowed: `frame-src ${address.origin}; script-src 'nonce-${nonce}'`,
      html: `<iframe id="preview" title="Preview" data-address="${escapeHtml(address.href)}" data-subject="${escapeHtml(JSON.stringify(subject))}"></iframe>
<script nonce="${nonce}" src="${resource(webview, this.extensionUri, "dist/frame.js")}"></script>`,
    };
  }
}

async function askForTrust(): Promise<void> {
  if (await vscode.window.showWarningMessage(UNTRUSTED, "Manage Workspace Trust")) {
    await vscode.commands.executeCommand("workbench.trust.manage");
  }
}
