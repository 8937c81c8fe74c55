// Finds the server's binary.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { SECTION } from "./settings";

const NAME = "glsl-lens";

/** The binary's absolute path. Throws an error that tells the user what to do. */
export function findBinary(extensionPath: string): string {
  const configured = vscode.workspace.getConfiguration(SECTION).get("serverPath", "").trim();
  const candidates = configured ? placesOf(configured) : [path.join(extensionPath, "dist", NAME), ...onPath(NAME)];
  const spellings = process.platform === "win32" ? candidates.flatMap((it) => [`${it}.exe`, it]) : candidates;
  const found = spellings.find(isExecutable);
  if (found) return found;
  throw new Error(
    configured
      ? `There is no program at ${configured}. Correct the setting ${SECTION}.serverPath, or clear it to use the extension's own.`
      : `This copy of the extension has no ${NAME} binary, and none is on the PATH. Install the .vsix for ` +
          `${process.platform}-${process.arch}, or build ${NAME} with cargo and name it in the setting ${SECTION}.serverPath.`,
  );
}

function placesOf(configured: string): string[] {
  if (path.isAbsolute(configured)) return [configured];
  if (/^~[/\\]/.test(configured)) return [path.join(os.homedir(), configured.slice(1))];
  if (path.basename(configured) === configured) return onPath(configured);
  // What a relative path leads to is the workspace's choice, whoever wrote the setting.
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, configured));
}

/** The system's own search would also try the working folder, which may not be trusted. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
