// The settings, as the server wants them.

import * as vscode from "vscode";

export const SECTION = "glsl-lens";

const EXTENSION_KEYS = ["serverPath", "trace"];

/** Only what the user has set: a default that we sent would win over glsl-lens.toml. */
export function serverSettings(): Record<string, unknown> {
  const section = vscode.workspace.getConfiguration().inspect<object>(SECTION);
  const keys = Object.keys({ ...section?.globalValue, ...section?.workspaceValue });
  const settings = vscode.workspace.getConfiguration(SECTION);
  return Object.fromEntries(keys.filter((key) => !EXTENSION_KEYS.includes(key)).map((key) => [key, settings.get(key)]));
}

export function openSettings(key?: string): void {
  void vscode.commands.executeCommand("workbench.action.openSettings", `${SECTION}.${key ?? ""}`);
}
