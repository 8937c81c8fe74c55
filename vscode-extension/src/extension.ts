// The VS Code side of glsl-lens. It starts the server and shows what the server says. It knows no
// GLSL beyond which files are worth sending.

import * as vscode from "vscode";
import { claimIfGlsl, mayHoldGlsl } from "./documents";
import { Previews } from "./preview";
import { Reference } from "./reference";
import { Server } from "./server";
import { SECTION } from "./settings";
import { Status } from "./status";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const started = new Server(context.extensionPath, (subject) => previews.open(subject));
  const previews: Previews = new Previews(started, context.extensionUri);
  const reference = new Reference(started, context.extensionUri);
  const status = new Status(started);
  server = started;

  // Most windows never see a shader, so the server waits for the first one.
  const notice = (document: vscode.TextDocument): void => {
    claimIfGlsl(document);
    if (started.state === "idle" && mayHoldGlsl(document)) void started.restart();
  };
  vscode.workspace.textDocuments.forEach(notice);

  context.subscriptions.push(
    previews,
    reference,
    status,
    vscode.workspace.onDidOpenTextDocument(notice),
    vscode.workspace.onDidSaveTextDocument(notice),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (started.state !== "idle" && change.affectsConfiguration(`${SECTION}.serverPath`)) void started.restart();
    }),
    vscode.commands.registerCommand("glsl-lens.openPreview", (uri?: vscode.Uri) => previews.openAtCursor(uri)),
    vscode.commands.registerCommand("glsl-lens.selectDialect", () => status.selectDialect()),
    vscode.commands.registerCommand("glsl-lens.openReference", (name?: string) => reference.open(name)),
    vscode.commands.registerCommand("glsl-lens.restartServer", () => started.restart()),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
