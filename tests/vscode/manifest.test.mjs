// What the extension declares agrees with the server.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { test } from "node:test";
import { binary, Editor, Folder, ROOT } from "../browser/support.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");
const manifest = JSON.parse(read("vscode-extension/package.json"));
const settings = manifest.contributes.configuration.properties;

test("the suffixes are those that `check` reads in a folder", (t) => {
  const ours = [...manifest.contributes.languages[0].extensions, ...JSON.parse(read("vscode-extension/src/shared-suffixes.json"))];
  // Any word in the server's tables of names may be a suffix.
  const tables = read("server/project/src/guess/names.rs") + read("docs-data/facts/src/stage.rs");
  const words = [...tables.matchAll(/"([a-z][a-z -]*)"/g)].map(([, word]) => `.${word.replace(/\W/g, "")}`);
  const folder = new Folder(Object.fromEntries([...ours, ...words].map((suffix) => [`a${suffix}`, "vec4 broken = ;\n"])));
  t.after(() => folder.remove());
  const findings = JSON.parse(spawnSync(binary(), ["check", "--format", "json", "."], { cwd: folder.root }).stdout);
  assert.deepEqual(new Set(ours), new Set(findings.map(({ file }) => extname(file))));
});

test("the settings offer the server's choices", async (t) => {
  const { properties } = JSON.parse(read("server/project/glsl-lens.schema.json")).definitions.settings;
  assert.deepEqual(settings["glsl-lens.host"].enum, properties.host.enum);
  assert.deepEqual(settings["glsl-lens.target"].enum, properties.target.enum);

  const folder = new Folder();
  const editor = await Editor.open(folder, "a.frag", "");
  t.after(() => {
    editor.child.kill();
    folder.remove();
  });
  const { stages } = await editor.request("workspace/executeCommand", { command: "glsl-lens.assumptions", arguments: [editor.textDocument] });
  assert.deepEqual(settings["glsl-lens.stage"].enum, ["auto", ...stages.map(({ id }) => id)]);
});

test("the version is the server's", () => {
  assert.equal(spawnSync(binary(), ["--version"], { encoding: "utf8" }).stdout.trim(), `glsl-lens ${manifest.version}`);
});
