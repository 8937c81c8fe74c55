// The status bar's item: the stage and version in force, and a way to change them.

import * as vscode from "vscode";
import { HOST_LANGUAGES, LANGUAGE, SCHEMES } from "./documents";
import type { Assumptions, Override } from "./protocol";
import type { Server } from "./server";
import { openSettings } from "./settings";

/** One request covers a burst of keystrokes. */
const REFRESH_DELAY_MS = 150;

interface Choice extends vscode.QuickPickItem {
  change?: Partial<Override>;
}

export class Status implements vscode.Disposable {
  readonly #item = vscode.window.createStatusBarItem("dialect", vscode.StatusBarAlignment.Right, 100);
  readonly #subscriptions: vscode.Disposable;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    this.#item.name = "GLSL Stage and Version";
    const refresh = (): void => {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => void this.#refresh(), REFRESH_DELAY_MS);
    };
    this.#subscriptions = vscode.Disposable.from(
      this.#item,
      server.onDidChangeState(refresh),
      vscode.window.onDidChangeActiveTextEditor(refresh),
      vscode.workspace.onDidOpenTextDocument(refresh),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === activeDocument()) refresh();
      }),
      // Diagnostics come anew after a change to the settings or to glsl-lens.toml.
      vscode.languages.onDidChangeDiagnostics(refresh),
    );
  }

  async selectDialect(): Promise<void> {
    const uri = activeDocument()?.uri.toString();
    const assumptions = uri && (await this.server.call("assumptions", { uri }));
    if (!assumptions) return;
    const choice = await vscode.window.showQuickPick(choices(assumptions), {
      title: assumptions.label,
      placeHolder: "A stage or a version for this file, until it is closed",
    });
    if (choice?.change) {
      await this.server.call("override", { uri, ...assumptions.override, ...choice.change });
      await this.#refresh();
    } else if (choice) {
      openSettings();
    }
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#subscriptions.dispose();
  }

  async #refresh(): Promise<void> {
    const document = activeDocument();
    const canAsk = document && this.server.state === "running";
    const assumptions = canAsk ? await this.server.call("assumptions", { uri: document.uri.toString() }).catch(() => null) : null;
    if (document !== activeDocument()) return;
    const isGlsl = document?.languageId === LANGUAGE;
    void vscode.commands.executeCommand("setContext", "glsl-lens.hasShader", isGlsl || assumptions !== null);
    if (assumptions) {
      const { stage, version } = assumptions.override;
      const text = (stage ?? version) ? `$(pinned) ${assumptions.label}` : assumptions.label;
      this.#show(text, new vscode.MarkdownString(assumptions.explanation), "glsl-lens.selectDialect");
    } else if (isGlsl && this.server.state === "stopped") {
      this.#show("$(error) GLSL Lens", "The server is not running. Click to start it.", "glsl-lens.restartServer");
    } else {
      this.#item.hide();
    }
  }

  #show(text: string, tooltip: string | vscode.MarkdownString, command: string): void {
    Object.assign(this.#item, { text, tooltip, command });
    this.#item.show();
  }
}

/** The document being edited, if the server knows it. */
function activeDocument(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  const isServed = document && SCHEMES.includes(document.uri.scheme) && [LANGUAGE, ...HOST_LANGUAGES].includes(document.languageId);
  return isServed ? document : undefined;
}

function choices({ override, stages, versions }: Assumptions): Choice[] {
  const heading = (label: string): Choice => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const choice = (label: string, key: keyof Override, value: string | null): Choice => ({
    label,
    iconPath: new vscode.ThemeIcon(override[key] === value ? "check" : "blank"),
    change: { [key]: value },
  });
  return [
    heading("Stage"),
    choice("Detect the stage", "stage", null),
    ...stages.map(({ id, name }) => choice(`${name} shader`, "stage", id)),
    heading("Version, when the file has no #version"),
    choice("Default version", "version", null),
    ...versions.map((version) => choice(`#version ${version}`, "version", version)),
    heading("All files"),
    { label: "Open Settings", iconPath: new vscode.ThemeIcon("gear") },
  ];
}
