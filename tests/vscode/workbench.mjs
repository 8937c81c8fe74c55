// Real VS Code with the packaged extension: code-server, seen through Chromium.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { Folder, launch, ROOT } from "../browser/support.js";

export const TOOLS = join(ROOT, "tests/vscode/.tools");

/** Only a failure waits this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 90_000);

const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  // Revealing a file unfolds its folder, which moves the rows below it from under a click.
  "explorer.autoReveal": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "workbench.colorTheme": "Default Dark Modern",
  // No click on a tab, and no other file, may close an editor.
  "workbench.editor.enablePreview": false,
  "workbench.editor.tabActionCloseVisibility": false,
  "workbench.editor.useModal": "off",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

/**
 * Repeats `attempt` until it does not throw. For actions that VS Code drops when they come before
 * it is ready; `attempt` gets the time that one try may wait.
 */
export async function retry(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let timeout = 2000; ; timeout *= 1.5) {
    try {
      return await attempt({ timeout });
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export class Workbench {
  #home = new Folder();
  #server;
  #browser;
  #hasFailed = false;

  /** Opens a new folder with these files. `settings` are the user's. */
  async start(files, { settings = {}, isTrusted = true, viewport = { width: 1400, height: 800 } } = {}) {
    this.folder = new Folder(files);
    mkdirSync(this.#home.path("data/User"), { recursive: true });
    this.#home.write("data/User/settings.json", JSON.stringify({ ...USER_SETTINGS, ...settings }));

    const node = join(TOOLS, "node/bin/node");
    const args = [join(TOOLS, "code-server/out/node/entry.js"), "--disable-telemetry", "--disable-update-check"];
    args.push("--user-data-dir", this.#home.path("data"), "--extensions-dir", this.#home.path("extensions"));
    // The PATH leaves out any glsl-lens that the user has installed.
    const env = { ...process.env, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: this.#home.root, XDG_DATA_HOME: this.#home.root };
    const options = { env, cwd: this.#home.root, stdio: ["ignore", "pipe", "ignore"] };
    execFileSync(node, [...args, "--install-extension", process.env.VSIX], options);
    args.push("--auth", "none", "--bind-addr", "127.0.0.1:0", ...(isTrusted ? ["--disable-workspace-trust"] : []));
    this.#server = spawn(node, args, { ...options, detached: true });
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => this.stop());
    const url = await new Promise((resolve, reject) => {
      createInterface(this.#server.stdout).on("line", (line) => /listening on http/.test(line) && resolve(line.split(" ").at(-1)));
      this.#server.on("exit", () => reject(new Error("code-server ended before it listened")));
    });

    this.#browser = await launch();
    this.page = await this.#browser.newPage({ viewport });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${url}?folder=${encodeURIComponent(this.folder.root)}`);
    await this.page.getByRole("treeitem").first().waitFor();
  }

  async stop() {
    await this.#browser?.close();
    if (this.#server?.exitCode === null && !this.#server.signalCode) {
      // The whole group: its extension host, and the language server under that.
      process.kill(-this.#server.pid, "SIGKILL");
      await once(this.#server, "exit");
    }
    this.folder?.remove();
    this.#home.remove();
  }

  /** When a test fails, it leaves a screenshot in .tools/failures, and those after it are skipped. */
  test(name, body) {
    return test(name, async (t) => {
      if (this.#hasFailed) return t.skip("the window is as an earlier failure left it");
      await body().catch(async (error) => {
        this.#hasFailed = true;
        await this.page.screenshot({ path: join(TOOLS, "failures", `${name.replace(/\W+/g, "-")}.png`) });
        throw error;
      });
    });
  }

  /** Replaces the folder's settings, through the editor: this VS Code may not watch the disk. */
  async configure(settings) {
    await this.command("Preferences: Open Workspace Settings (JSON)");
    const tab = this.page.locator(".tab.active", { hasText: "settings.json" });
    await tab.waitFor();
    await this.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await tab.and(this.page.locator(".dirty")).waitFor();
    await this.page.keyboard.press("Control+s");
    await tab.and(this.page.locator(":not(.dirty)")).waitFor();
  }

  /** A new file or folder may move the explorer's rows just as the click lands. */
  async open(name) {
    await retry(async (options) => {
      await this.page.getByRole("treeitem", { name, exact: true }).click(options);
      await this.page.locator(".tab.active", { hasText: name }).first().waitFor(options);
    });
    await this.focus();
  }

  /** The id of the glsl-lens process among code-server's descendants. */
  languageServer() {
    const read = (id, file) => readFileSync(`/proc/${id}/${file}`, "utf8").trim();
    const family = (id) => [id, ...read(id, `task/${id}/children`).split(" ").filter(Boolean).flatMap(family)];
    return Number(family(this.#server.pid).find((id) => read(id, "comm") === "glsl-lens"));
  }

  /** A file of the installed extension. */
  installed(file) {
    const name = readdirSync(this.#home.path("extensions")).find((it) => it.includes(".glsl-lens-"));
    return this.#home.path(join("extensions", name, file));
  }

  get editor() {
    return this.page.locator(".editor-instance .monaco-editor").first();
  }

  async focus() {
    await this.page.locator(".tab.active").first().click();
    await this.editor.and(this.page.locator(".focused")).waitFor();
  }

  /** Chooses from the open quick pick. */
  async pick(label, typed = label, options = {}) {
    await this.page.locator(".quick-input-box input").fill(typed, options);
    const exactly = this.page.getByText(label, { exact: true });
    await this.page.locator(".quick-input-list .monaco-list-row", { has: exactly }).first().click(options);
  }

  /**
   * The palette lists the commands that are enabled when it opens, so it may need opening again.
   * It reuses its rows while it filters, so a click could land on another command; Enter cannot.
   */
  async command(label) {
    const chosen = this.page.locator(".quick-input-list .monaco-list-row.focused", { has: this.page.getByText(label, { exact: true }) });
    await retry(async (options) => {
      await this.page.keyboard.press("F1");
      try {
        await this.page.locator(".quick-input-box input").fill(`>${label}`, options);
        await chosen.waitFor(options);
      } catch (error) {
        await this.page.keyboard.press("Escape");
        throw error;
      }
    });
    await this.page.keyboard.press("Enter");
  }

  async goTo(line, column) {
    await this.page.keyboard.press("Control+g");
    await this.page.locator(".quick-input-box input").fill(`:${line}:${column}`);
    await this.page.locator(".quick-input-list", { hasText: new RegExp(`line ${line}\\b`) }).waitFor();
    await this.page.keyboard.press("Enter");
    await this.status(`Ln ${line}, Col ${column}`).waitFor();
  }

  /** Presses keys that open a widget until it shows. */
  async summon(keys, widget) {
    await retry(async (options) => {
      await this.page.keyboard.press("Escape");
      for (const key of keys) await this.page.keyboard.press(key);
      await widget.waitFor(options);
    });
    return widget;
  }

  hover(text) {
    return this.summon(["Control+k", "Control+i"], this.page.locator(".monaco-hover:visible", { hasText: text }));
  }

  /** A line of the editor, with its inlay hints. */
  line(text) {
    return this.editor.locator(".view-line", { hasText: text });
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  notification(text) {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  /** The content of the visible webview. */
  get webview() {
    return this.page.locator("iframe.webview.ready:visible").contentFrame().frameLocator("#active-frame");
  }

  /** The server's page, inside the webview. */
  get preview() {
    return this.webview.frameLocator("#preview");
  }

  /** Waits until the middle of the preview's picture has this colour. */
  async pictureTurns(rgb) {
    await retry(({ timeout }) =>
      this.preview.locator("#picture").evaluate(
        async (canvas, { rgb, timeout }) => {
          const color = () => canvas.width && String(canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data.subarray(0, 3));
          for (const deadline = Date.now() + timeout; color() !== String(rgb); await new Promise(globalThis.requestAnimationFrame)) {
            if (Date.now() > deadline) throw new Error(`the picture is ${color()}, not ${rgb}`);
          }
        },
        { rgb, timeout },
        { timeout },
      ),
    );
  }
}
