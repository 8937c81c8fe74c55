// The main jobs of the binary that GLSL_LENS names, in a temporary folder. It needs only Node, and
// runs on every platform.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { binary, Editor, Folder, serve } from "../browser/support.js";

const SHADER = `#include "tint.glsl"
void mainImage(out vec4 color, vec2 place) {
    color = vec4(tint(smoothstep(0.0, iResolution.x, place.x)), 1.0);
}
`;

const folder = new Folder({
  "toy.glsl": SHADER,
  "tint.glsl": "vec3 tint(float x) { return vec3(x, 1.0, 0.0); }\n",
  "wrong.frag": "#version 330\nvoid main() { gl_Position = vec4(1); }\n",
  "green.frag": "void main() { gl_FragColor = vec4(0.5, 1.0, 0.0, 1.0); }\n",
});
after(() => folder.remove());

function run(status, ...args) {
  const result = spawnSync(binary(), args, { cwd: folder.root, encoding: "utf8" });
  assert.ifError(result.error);
  assert.equal(result.status, status, result.stdout + result.stderr);
  return result.stdout;
}

/** Windows cannot remove a folder while a process works in it. */
async function end(child) {
  if (child.kill()) await once(child, "exit");
}

test("check knows the hosts, the includes and the built-ins", () => {
  const findings = JSON.parse(run(1, "check", ".", "--format", "json"));
  assert.deepEqual(findings.map(({ line, code }) => [line, code]), [[2, "builtin-stage"]]);
});

test("doc has the reference", () => {
  assert.match(run(0, "doc", "gl_Position"), /vec4 gl_Position/);
});

test("render draws the right colour", () => {
  assert.deepEqual(JSON.parse(run(0, "trace", "toy.glsl", "--size", "1x1", "--pixel", "0,0", "--format", "json")).color, [0.5, 1, 0, 1]);
  run(0, "render", "green.frag", "--size", "1x8", "-o", "green.png");
  assert.equal(readFileSync(folder.path("green.png"), "latin1").slice(1, 4), "PNG");
  run(0, "render", "toy.glsl", "--size", "1x8", "--compare", "green.png");
  run(1, "render", "toy.glsl", "--size", "1x8", "--compare", "green.png", "--uniform", "iResolution=9,9,1");
});

test("the language server answers a hover", async (t) => {
  const editor = await Editor.open(folder, "toy.glsl", SHADER);
  t.after(() => end(editor.child));
  const hover = async (word) => {
    const position = { line: 2, character: SHADER.split("\n")[2].indexOf(word) };
    return (await editor.request("textDocument/hover", { textDocument: editor.textDocument, position })).contents.value;
  };
  assert.match(await hover("smoothstep"), /edge0/);
  assert.match(await hover("tint"), /vec3 tint\(float x\)/);
});

test("the preview serves its page, and all that the page loads", async (t) => {
  const { child, url } = await serve(folder.root, ["toy.glsl", "--size", "8x8"]);
  t.after(() => end(child));
  const files = new Set([""]);
  for (const file of files) {
    const response = await fetch(url + file);
    assert.equal(response.status, 200, file);
    for (const [, name] of (await response.text()).matchAll(/(?:src=|href=|^import .* from )"(?:\.\/)?([\w-]+\.\w+)"/gm)) files.add(name);
  }
  assert.ok(files.has("main.js") && files.has("inspector.js"), [...files].join());
});
