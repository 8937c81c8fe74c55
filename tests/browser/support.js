// Starts glsl-lens and Chromium for the tests and the benchmark.

import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** @param {"debug" | "release"} profile */
export const binary = (profile = "debug") => resolve(process.env.GLSL_LENS ?? join(ROOT, "target", profile, "glsl-lens"));

export async function launch() {
  // The rest of this file needs nothing installed.
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  });
}

/** A temporary folder with these files. */
export class Folder {
  constructor(files = {}) {
    this.root = mkdtempSync(join(tmpdir(), "glsl-lens-"));
    for (const [name, text] of Object.entries(files)) this.write(name, text);
  }

  path(name) {
    return join(this.root, name);
  }

  write(name, text) {
    writeFileSync(this.path(name), text);
  }

  remove() {
    rmSync(this.root, { recursive: true });
  }
}

/** Runs `glsl-lens preview`, and gives the process and the page's URL. */
export async function serve(cwd, args, program = binary()) {
  const child = spawn(program, ["preview", "--no-open", ...args], { cwd, stdio: ["ignore", "pipe", "ignore"] });
  for await (const url of createInterface(child.stdout)) return { child, url };
  throw new Error("the preview printed no URL");
}

/** Enough of an editor to edit one unsaved document. */
export class Editor {
  #unread = Buffer.alloc(0);
  #waiting = new Map();
  #count = 0;
  /** The requests that the server made. */
  asked = [];

  static async open(folder, name, text, program = binary()) {
    const editor = new Editor();
    editor.child = spawn(program, ["lsp"], { cwd: folder.root, stdio: ["pipe", "pipe", "inherit"] });
    editor.child.stdout.on("data", (bytes) => editor.#read(bytes));
    editor.child.on("exit", () => editor.#waiting.forEach((answer) => answer({ error: { message: "the server has ended" } })));
    editor.textDocument = { uri: pathToFileURL(folder.path(name)).href };
    const capabilities = {
      window: { showDocument: { support: true } },
      workspace: { inlayHint: { refreshSupport: true } },
      textDocument: { hover: { contentFormat: ["markdown"] }, inlayHint: {} },
    };
    await editor.request("initialize", { processId: process.pid, rootUri: pathToFileURL(folder.root).href, capabilities });
    editor.#send({ method: "initialized", params: {} });
    editor.#send({ method: "textDocument/didOpen", params: { textDocument: { ...editor.textDocument, languageId: "glsl", version: 0, text } } });
    return editor;
  }

  async preview() {
    const params = { command: "glsl-lens.preview", arguments: [{ uri: this.textDocument.uri, open: false }] };
    return (await this.request("workspace/executeCommand", params)).url;
  }

  edit(text) {
    const textDocument = { ...this.textDocument, version: ++this.#count };
    this.#send({ method: "textDocument/didChange", params: { textDocument, contentChanges: [{ text }] } });
  }

  request(method, params) {
    const id = ++this.#count;
    this.#send({ id, method, params });
    return new Promise((resolve, reject) => this.#waiting.set(id, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result))));
  }

  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #read(bytes) {
    this.#unread = Buffer.concat([this.#unread, bytes]);
    for (let start; (start = this.#unread.indexOf("\r\n\r\n") + 4) >= 4; ) {
      const end = start + Number(/\d+/.exec(this.#unread.subarray(0, start).toString())[0]);
      if (end > this.#unread.length) return;
      const message = JSON.parse(this.#unread.subarray(start, end).toString());
      this.#unread = this.#unread.subarray(end);
      if (!message.method) this.#waiting.get(message.id)(message);
      else if ("id" in message) {
        this.asked.push(message);
        this.#send({ id: message.id, result: message.method === "window/showDocument" ? { success: true } : null });
      }
    }
  }
}
