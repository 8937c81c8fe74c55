// The reference of built-ins: a search box, and a panel with the chosen page.

import * as vscode from "vscode";
import { LANGUAGE } from "./documents";
import type { Server } from "./server";
import { messageOf } from "./text";
import { showPage } from "./webview";

const COMMAND = "glsl-lens.openReference";
const MAX_HITS = 50;

interface Hit extends vscode.QuickPickItem {
  name: string;
}

export class Reference implements vscode.Disposable {
  #panel: vscode.WebviewPanel | undefined;

  constructor(
    private readonly server: Server,
    private readonly extensionUri: vscode.Uri,
  ) {}

  /** Shows the page with this name. With none, it asks. */
  async open(name?: string): Promise<void> {
    const page = name === undefined ? null : await this.server.call("reference", { name });
    if (name !== undefined && page) await this.#show(name, page.markdown);
    else this.#search(name ?? wordAtCursor());
  }

  dispose(): void {
    this.#panel?.dispose();
  }

  #search(words: string): void {
    const box = vscode.window.createQuickPick<Hit>();
    box.placeholder = "A built-in's name, or words such as: rotate bits";
    // Keeps the server's ranking. VS Code has no typed way to ask for that.
    Object.assign(box, { sortByLabel: false });
    const update = async (query: string): Promise<void> => {
      box.busy = true;
      try {
        const hits = await this.server.call("searchReference", { query });
        if (query !== box.value) return;
        const shown = query.trim() ? hits.slice(0, MAX_HITS) : hits;
        box.items = shown.map(({ name, summary }) => ({ name, label: name, description: summary.replaceAll("`", ""), alwaysShow: true }));
      } catch (error) {
        box.title = messageOf(error);
      }
      box.busy = false;
    };
    box.onDidChangeValue(update);
    box.onDidAccept(async () => {
      const [hit] = box.selectedItems;
      if (!hit) return;
      box.hide();
      await this.open(hit.name);
    });
    box.onDidHide(() => {
      box.dispose();
    });
    box.value = words;
    box.show();
    void update(words);
  }

  async #show(name: string, markdown: string): Promise<void> {
    const html = await vscode.commands.executeCommand<string>("markdown.api.render", withLinks(markdown));
    if (!this.#panel) {
      const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      const options = { enableCommandUris: [COMMAND], enableFindWidget: true, localResourceRoots: [this.extensionUri] };
      this.#panel = vscode.window.createWebviewPanel("glsl-lens.reference", name, place, options);
      this.#panel.iconPath = vscode.Uri.joinPath(this.extensionUri, "media/icon.png");
      this.#panel.onDidDispose(() => (this.#panel = undefined));
    }
    this.#panel.title = name;
    showPage(this.#panel.webview, this.extensionUri, { kind: "reference", html });
    this.#panel.reveal(undefined, true);
  }
}

/** Lets each name under "See also" lead to its page. */
function withLinks(markdown: string): string {
  const link = (code: string, name: string): string => `[${code}](command:${COMMAND}?${encodeURIComponent(JSON.stringify([name]))})`;
  return markdown.replace(/^See also: .*/gm, (line) => line.replace(/`(\w+)`/g, link));
}

function wordAtCursor(): string {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== LANGUAGE) return "";
  const range = editor.document.getWordRangeAtPosition(editor.selection.active);
  return range ? editor.document.getText(range) : "";
}
