// Which documents hold GLSL.

import * as path from "node:path";
import * as vscode from "vscode";
import sharedSuffixes from "./shared-suffixes.json";

export const LANGUAGE = "glsl";

/** The languages whose strings may hold GLSL. */
export const HOST_LANGUAGES = [
  "c", "cpp", "html", "javascript", "javascriptreact", "python", "rust", "svelte", "typescript",
  "typescriptreact", "vue",
];

/** Other schemes show old revisions and the like, which should get no diagnostics. */
export const SCHEMES = ["file", "untitled"];

const EMBEDDING_SIGNS = /\/\*\s*glsl\s*\*\/|\b(glsl|glslify|vert|frag)\s*`|x-shader\/|type=["'][^"'\n]{0,40}glsl|R"glsl\(|#version\s+\d|language\s*=\s*glsl|vulkano_shaders/i;
const GLSL_SIGNS = /^[ \t]*#[ \t]*version\s+\d|\bgl_[A-Z]|\b(vec[234]|mat4) \w+\s*[;=(,)]/m;
const SIGNS_OF_OTHERS = /^(open |namespace |template|shader_type |Shader ")|<\?php|\bSV_(Position|Target)/m;

export function mayHoldGlsl(document: vscode.TextDocument): boolean {
  if (!SCHEMES.includes(document.uri.scheme)) return false;
  if (document.languageId === LANGUAGE) return true;
  return HOST_LANGUAGES.includes(document.languageId) && EMBEDDING_SIGNS.test(document.getText());
}

/** Each is claimed once, so that the user can choose another language for it. */
const claimed = new WeakSet<vscode.TextDocument>();

/** F#, the C shell and others use some of the same suffixes, so for those the text decides. */
export function claimIfGlsl(document: vscode.TextDocument): void {
  const suffix = path.extname(document.fileName).toLowerCase();
  if (document.languageId === LANGUAGE || claimed.has(document) || !sharedSuffixes.includes(suffix)) return;
  const associations = vscode.workspace.getConfiguration("files", document).get<object>("associations", {});
  if (Object.keys(associations).some((glob) => glob.toLowerCase().endsWith(`*${suffix}`))) return;
  const text = document.getText();
  if (GLSL_SIGNS.test(text) && !SIGNS_OF_OTHERS.test(text)) {
    claimed.add(document);
    void vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
  }
}
