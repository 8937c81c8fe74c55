// The document around the preview and the reference.

import * as vscode from "vscode";
import { escapeHtml } from "./text";

export interface Page {
  /** The body's class in media/webview.css. */
  kind: "preview" | "reference" | "message";
  html: string;
  /** What the content security policy allows besides our own styles. */
  allowed?: string;
}

export function showPage(webview: vscode.Webview, extensionUri: vscode.Uri, page: Page): void {
  const policy = `default-src 'none'; style-src ${webview.cspSource}; ${page.allowed ?? ""}`;
  webview.html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${escapeHtml(policy)}">
<link rel="stylesheet" href="${resource(webview, extensionUri, "media/webview.css")}">
</head>
<body><main class="${page.kind}">${page.html}</main></body>
</html>`;
}

/** The address of one of the extension's files, ready for an attribute. */
export function resource(webview: vscode.Webview, extensionUri: vscode.Uri, file: string): string {
  return escapeHtml(webview.asWebviewUri(vscode.Uri.joinPath(extensionUri, file)).toString());
}
