// The extension in a trusted folder, as a user drives it. The tests share one window.

import assert from "node:assert/strict";
import { after, before } from "node:test";
import { retry, Workbench } from "./workbench.mjs";

const shader = (body) => `#version 330 core\nout vec4 color;\nvoid main() {\n${body}\n}\n`;

const FILES = {
  "help.frag": shader("color = gl_FragCoord;\n"),
  "typo.frag": shader("float brightness = 0.5;\ncolor = vec4(brightnes);"),
  "<b>& é.frag": shader("float red = 1.0;\nfloat green = 0.25 * 0.0;\ncolor = vec4(red, green, 0.0, 1.0);"),
  "plain.glsl": "uint count;\nvoid main() { gl_FragColor = gl_FragCoord; }\n",
  "macro.frag": shader("color = vec4(LEVEL);"),
  "scene.js": "const   fragmentShader = /* glsl */ `\nvoid main() {\ngl_FragColor = vec4(smoothstep(0.0, 1.0, true));\n}`;\n",
  "two.js": ["1, 0, 0", "0, 0, 1"].map((color) => `frag\`\nvoid main() { gl_FragColor = vec4(${color}, 1); }\`;\n`).join(""),
  "shader.fs": "uniform vec4 tint;\nvoid main() { gl_FragColor = tint; }\n",
  "glsl-lens.toml": '[files."shader.fs"]\nstrict = true\n',
  "program.fs": "open System\nlet x = 1\n",
};

const code = new Workbench();
before(() => code.start(FILES));
after(() => code.stop());

const errors = () => code.editor.locator(".squiggly-error");
const hasErrors = () => errors().first().waitFor();
const hasNoErrors = () => errors().first().waitFor({ state: "detached" });

code.test("GLSL in a JavaScript string starts the server, and leaves formatting to JavaScript", async () => {
  await code.open("scene.js");
  await code.status("fragment").waitFor();
  await hasErrors();
  await code.goTo(3, 23);
  await code.hover("a smooth ramp");
  await code.page.keyboard.press("Escape");
  // With a second formatter, VS Code would ask which to use.
  await code.command("Format Document");
  await code.line(/^const\sfragmentShader/).waitFor();
});

code.test("a hover shows the built-in's page", async () => {
  await code.open("help.frag");
  await code.goTo(4, 12);
  const hover = await code.hover("origin_upper_left");
  assert.match(await hover.innerText(), /vec4 gl_FragCoord/);
});

code.test("completion offers what this stage has", async () => {
  await code.open("help.frag");
  await code.goTo(5, 1);
  await code.page.keyboard.type("gl_P");
  const rows = code.page.locator(".suggest-widget .monaco-list-row");
  const row = await code.summon(["Control+Space"], rows.filter({ hasText: "gl_PointCoord" }));
  assert.equal(await rows.filter({ hasText: "gl_Position" }).count(), 0);
  await row.click();
  await code.line("gl_PointCoord").waitFor();
});

code.test("a diagnostic has a quick fix", async () => {
  await code.open("typo.frag");
  await hasErrors();
  await code.goTo(5, 16);
  await code.hover(/brightnes\b.*unknown-name/s);
  await code.summon(["Control+."], code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "brightness" }));
  await code.page.keyboard.press("Enter");
  await code.line("vec4(brightness)").waitFor();
  await hasNoErrors();
});

code.test("the status item changes the stage and the version", async () => {
  await code.open("plain.glsl");
  const choose = async (status, label) => {
    await code.status(status).click();
    await code.pick(label);
  };
  await choose("fragment · any version", "vertex shader");
  await hasErrors();
  await choose("vertex · any version", "Detect the stage");
  await hasNoErrors();
  await choose("fragment · any version", "#version 100");
  await code.status("fragment · GLSL ES 1.00").waitFor();
  await hasErrors();
});

code.test("settings apply at once, and their defaults leave glsl-lens.toml in force", async () => {
  await code.open("macro.frag");
  await hasErrors();
  await code.configure({ "glsl-lens.defines": { LEVEL: "0.625" } });
  await code.open("macro.frag");
  await code.goTo(4, 16);
  await code.hover("0.625");
  await hasNoErrors();
  await code.configure({});
  await code.open("macro.frag");
  await hasErrors();

  await code.open("shader.fs");
  await code.status("fragment · GLSL 1.10").waitFor();
});

code.test("the text decides the language of a suffix that F# has too", async () => {
  const language = (name) => code.page.locator('[id="status.editor.mode"]', { hasText: name }).waitFor();
  await code.open("program.fs");
  await language("F#");
  await code.open("shader.fs");
  await language("GLSL");
});

code.test("the reference is searched, and its pages lead to each other", async () => {
  await code.open("help.frag");
  await code.command("GLSL: Search the Reference");
  await code.page.getByPlaceholder("A built-in's name").waitFor();
  await code.pick("smoothstep", "smooth ramp between edges");
  await code.webview.getByRole("cell", { name: "1.10 to 4.60" }).waitFor();
  await code.webview.getByRole("link", { name: "fwidth" }).click();
  await code.webview.locator("strong", { hasText: "fwidth" }).waitFor();
  await code.page.locator(".tab", { hasText: "fwidth" }).click({ button: "middle" });
});

code.test("each code lens of a host file shows its own shader", async () => {
  await code.open("two.js");
  const lenses = code.editor.getByRole("button", { name: "Preview" });
  await lenses.nth(1).click();
  await code.pictureTurns([0, 0, 255]);
  await lenses.nth(0).click();
  await code.pictureTurns([255, 0, 0]);
  await code.page.locator(".tab", { hasText: "Preview two.js" }).click({ button: "middle" });
});

code.test("the preview opens from the code lens, and shows the file's name as text", async () => {
  await code.open("<b>& é.frag");
  await code.editor.getByRole("button", { name: "Preview" }).click();
  await code.pictureTurns([255, 0, 0]);
  assert.equal(await code.preview.locator("#title").innerText(), "<b>& é.frag");
});

code.test("the preview follows an edit that is not saved", async () => {
  await code.focus();
  await code.goTo(5, 22);
  await code.page.keyboard.press("Delete");
  await code.page.keyboard.type("4");
  await code.pictureTurns([255, 255, 0]);
});

code.test("the preview puts a clicked pixel's values in the editor", async () => {
  await code.preview.locator("#stage").click();
  await code.preview.locator(".pixel h3", { hasText: /Pixel \d+, \d+/ }).waitFor();
  await code.line(/4\.0;\s*green\s=\s1/).waitFor();
  await code.focus();
  await code.goTo(5, 8);
  await code.hover(/At pixel \d+, \d+/);
});

code.test("the preview leads to a line, and stays in view", async () => {
  await code.preview.getByRole("button", { name: "6", exact: true }).click();
  await code.status("Ln 6,").waitFor();
  assert.equal(await code.page.locator(".tab.active", { hasText: "Preview" }).count(), 1);
});

code.test("the preview follows the theme", async () => {
  await code.preview.locator("html[data-theme=dark]").waitFor();
  await code.command("Preferences: Toggle between Light/Dark Themes");
  await code.preview.locator("html[data-theme=light]").waitFor();
});

/** A new server draws the unsaved text, at a new address. */
async function previewOutlives(event) {
  const old = await code.webview.locator("#preview").getAttribute("data-address");
  await event();
  await retry((options) => code.webview.locator(`#preview:not([data-address="${old}"])`).waitFor(options));
  await code.pictureTurns([255, 255, 0]);
  await code.focus();
}

code.test("the preview outlives a restart of the server", () => previewOutlives(() => code.command("GLSL: Restart the Server")));

code.test("the preview outlives a crash of the server", () => previewOutlives(async () => process.kill(await retry(() => code.languageServer()), "SIGKILL")));

code.test("the preview outlives a reload of the window", () => previewOutlives(() => code.command("Developer: Reload Window")));
