// The preview page in Chromium, as a user drives it.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, renameSync } from "node:fs";
import { createServer } from "node:http";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Editor, Folder, launch, serve } from "./support.js";

const [RED, GREEN, BLUE, BLACK, MAGENTA] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0], [255, 0, 255]];
const toy = (body, globals = "") => `${globals}\nvoid mainImage(out vec4 color, in vec2 pixel) {\n${body}\n}\n`;
const plain = (rgb) => toy(`color = vec4(${rgb.map((it) => `${it / 255}.0`)}, 1.0);`);

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

/** A page that fails its test on an exception or a breach of its own policy. */
async function visit(t, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 }, ...options });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && !message.text().includes("WebSocket") && faults.push(message.text()));
  t.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/** Previews the first of these files. */
async function preview(t, files, args = ["--size", "16x16"]) {
  const folder = new Folder(files);
  const { child, url } = await serve(folder.root, [Object.keys(files)[0], ...args]);
  t.after(() => {
    child.kill();
    folder.remove();
  });
  return { page: await visit(t, url), folder, child, url };
}

async function eventually(read, wanted) {
  for (const deadline = Date.now() + 30_000; ; await sleep(25)) {
    const value = await read();
    try {
      return typeof wanted === "function" ? assert.ok(wanted(value), JSON.stringify(value)) : assert.deepEqual(value, wanted);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The colour at a place given as shares of the picture's size, from the bottom left. */
const colorAt = (page, x = 0.5, y = 0.5) => () =>
  page.locator("#picture").evaluate((canvas, [x, y]) => {
    const at = [Math.floor(x * canvas.width), canvas.height - 1 - Math.floor(y * canvas.height)];
    return canvas.width > 0 && [...canvas.getContext("2d").getImageData(...at, 1, 1).data.subarray(0, 3)];
  }, [x, y]);

async function pointAt(page, x, y) {
  const box = await page.locator("#picture").boundingBox();
  return [box.x + x * box.width, box.y + (1 - y) * box.height];
}

async function drag(page, from, to) {
  await page.mouse.move(...(await pointAt(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await pointAt(page, ...to)), { steps: 3 });
  await page.mouse.up();
}

const openTab = (page, name) => page.getByRole("tab", { name }).click();

test("saving redraws, and an error keeps the last picture", async (t) => {
  const { page, folder } = await preview(t, { "a.glsl": toy("color = TINT;", '#include "tint.glsl"'), "tint.glsl": "#define TINT vec4(1, 0, 0, 1)" });
  await eventually(colorAt(page), RED);
  folder.write("next", "#define TINT vec4(0, 1, 0, 1)");
  renameSync(folder.path("next"), folder.path("tint.glsl"));
  await eventually(colorAt(page), GREEN);

  folder.write("a.glsl", toy("color = missing;"));
  await page.locator(".notice.error", { hasText: "a.glsl:3" }).getByText("last one that worked").waitFor();
  await eventually(colorAt(page), GREEN);
  folder.write("a.glsl", plain(BLUE));
  await eventually(colorAt(page), BLUE);
  await page.locator(".notice").waitFor({ state: "detached" });
});

test("names, text and messages stay text", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const { page } = await preview(t, { [`${markup}.frag`]: `#error ${markup}\nvoid main() {}` });
  await page.locator(".notice h3", { hasText: markup }).waitFor();
  assert.equal(await page.locator("#title").textContent(), `${markup}.frag`);
  assert.equal(await page.locator("img").count(), 1);
});

test("a flag that fits nothing gets a message that can be closed", async (t) => {
  const { page } = await preview(t, { "a.glsl": plain(RED) }, ["--uniform", "gian=1"]);
  await page.locator(".notice", { hasText: "no uniform gian" }).getByLabel("Close this message").click();
  await page.locator(".notice").waitFor({ state: "detached" });
});

test("each uniform gets a control that fits, and its value survives edits", async (t) => {
  const uniforms = "uniform vec3 baseColor; uniform float gain; uniform bool swap; uniform int steps;";
  const { page, folder } = await preview(t, { "a.glsl": toy("color.rgb = gain * (swap ? baseColor.bgr : baseColor) + float(steps);", uniforms) });
  await page.locator(".notice", { hasText: "nothing has set" }).waitFor();
  await openTab(page, "Uniforms");
  await page.getByLabel("baseColor colour").fill("#ff0000");
  await page.getByLabel("gain slider").press("End");
  await eventually(colorAt(page), RED);
  await page.getByRole("switch", { name: "swap" }).check();
  await eventually(colorAt(page), BLUE);
  assert.equal(await page.getByLabel("steps slider").getAttribute("step"), "1");

  folder.write("a.glsl", toy("color.rgb = gain * baseColor.grb;", uniforms));
  await eventually(colorAt(page), GREEN);
  await page.getByLabel("Reset gain").click();
  await eventually(colorAt(page), BLACK);
});

test("a saved picture can be picked as a texture", async (t) => {
  const { page, folder } = await preview(t, { "a.glsl": plain(GREEN) });
  await eventually(colorAt(page), GREEN);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Save as PNG").click()]);
  assert.equal(download.suggestedFilename(), "a.png");
  const png = readFileSync(await download.path());

  folder.write("a.glsl", toy("color = texture(iChannel0, pixel / 16.0);"));
  await openTab(page, "Uniforms");
  const select = page.getByRole("combobox", { name: "iChannel0" });
  await select.selectOption("white");
  await eventually(colorAt(page), [255, 255, 255]);
  const pick = async (buffer) => {
    await select.press("Shift");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), select.selectOption({ label: "PNG, JPEG or HDR file…" })]);
    await chooser.setFiles({ name: "mine.png", mimeType: "image/png", buffer });
  };
  await pick(png.subarray(0, 40));
  await page.locator(".notice.error", { hasText: "mine.png" }).waitFor();
  await pick(png);
  await eventually(colorAt(page), GREEN);
});

test("time plays, pauses, seeks and steps, and buffers follow", async (t) => {
  const { page } = await preview(t, {
    "image.glsl": toy("color = vec4(texelFetch(iChannel0, ivec2(0), 0).x, step(5000.0, iTime), 0, 1);"),
    "buffer-a.glsl": toy("color = texelFetch(iChannel0, ivec2(0), 0) + 0.2;"),
  });
  await eventually(colorAt(page), RED);
  await page.getByRole("button", { name: "Pause" }).click();
  await page.getByRole("button", { name: "Restart" }).click();
  await eventually(colorAt(page), [51, 0, 0]);
  await page.keyboard.press(".");
  await eventually(colorAt(page), [102, 0, 0]);
  await page.getByLabel("Seconds").fill("6000");
  await page.getByLabel("Seconds").press("Enter");
  await eventually(colorAt(page), [102, 255, 0]);
  await openTab(page, "Scene");
  await page.getByLabel("Pass").selectOption({ label: "buffer-a.glsl" });
  await eventually(colorAt(page), [102, 102, 102]);
});

test("a drag moves the shader's mouse", async (t) => {
  const { page } = await preview(t, { "a.glsl": toy("color = vec4(step(12.0, iMouse.x), step(12.0, iMouse.y), -sign(iMouse.z), 1);") });
  await eventually(colorAt(page), BLACK);
  await drag(page, [0.3, 0.5], [0.9, 0.4]);
  await eventually(colorAt(page), MAGENTA);
});

test("the inspector shows values by line and iteration, and draws a variable", async (t) => {
  const body = "float side = step(8.0, pixel.x);\nfloat sum = 0.0;\nfor (int i = 0; i < 4; i++)\nsum += 10.0;\ncolor = vec4(1, 0, 0, side);";
  const { page, folder } = await preview(t, { "a.glsl": toy(body) });
  await eventually(colorAt(page), RED);
  await page.mouse.click(...(await pointAt(page, 12.5 / 16, 3.5 / 16)));
  await page.getByRole("heading", { name: "Pixel 12, 3" }).waitFor();
  assert.match(await page.locator(".row", { hasText: "gl_FragCoord" }).innerText(), /12\.5\s+3\.5\s+0\.5\s+1/);
  const sum = () => page.locator(".loop .row", { hasText: "sum" }).locator(".value").innerText();
  assert.equal(await sum(), "10");
  await page.getByRole("slider", { name: "Iteration" }).fill("2");
  assert.equal(await sum(), "30");

  await page.locator("#stage").press("ArrowUp");
  await page.getByRole("heading", { name: "Pixel 12, 4" }).waitFor();
  assert.equal(await sum(), "30");

  await page.getByLabel("Draw side over the whole picture").click();
  await eventually(colorAt(page, 0.9), [255, 255, 255]);
  folder.write("a.glsl", toy(`// One line more.\n${body.replace("step(8.0, pixel.x)", "0.2")}`));
  await eventually(colorAt(page, 0.9), [51, 51, 51]);
  await page.keyboard.press("Escape");
  await eventually(colorAt(page, 0.9), RED);
});

test("calls are folded, and stay as the user leaves them", async (t) => {
  const twice = "float twice(float x) { float sum = 0.0; for (int i = 0; i < 20; i++) sum += 0.1 * x; return sum; }";
  const { page } = await preview(t, { "a.glsl": toy("color = vec4(twice(0.5), 0, 0, 1);", twice) });
  await eventually(colorAt(page), RED);
  await page.locator("#stage").press("Enter");
  const call = page.locator("summary", { hasText: "twice()" });
  assert.match(await call.innerText(), /→\s+1$/);
  assert.equal(await page.locator(".loop").count(), 0);
  await call.click();
  await page.locator("#stage").press("ArrowLeft");
  await page.getByRole("heading", { name: "Pixel 7, 8" }).waitFor();
  await page.locator(".call .loop", { hasText: "Iteration 1 of 20" }).waitFor();
});

test("NaN is highlighted and leads to its line", async (t) => {
  const { page } = await preview(t, { "a.glsl": toy("float x = pixel.x - 8.0;\nfloat root = sqrt(x);\ncolor = vec4(0, root, 0, 1);") });
  await page.getByRole("button", { name: "Highlight them" }).click();
  await eventually(colorAt(page, 0.1), MAGENTA);
  await page.getByRole("button", { name: "Find the cause" }).click();
  await page.locator("#inspector .notice", { hasText: "a.glsl:4" }).getByText("sqrt").first().waitFor();
  assert.match(await page.locator(".line.faulty").innerText(), /root/);
});

test("a blank mesh says why, and the camera, meshes and wireframe work", async (t) => {
  const { page } = await preview(t, {
    "a.vert": "#version 330\nin vec3 position, normal; out vec3 n; uniform mat4 warp;\nvoid main() { n = normal; gl_Position = warp * vec4(position, 1); }",
    "a.frag": "#version 330\nin vec3 n; out vec4 color; void main() { color = vec4(abs(n), 1); }",
  }, ["--size", "64x64"]);
  await page.locator(".notice", { hasText: "the matrix warp is zero" }).getByRole("button", { name: "Use the camera" }).click();
  await eventually(colorAt(page), BLUE);
  await openTab(page, "Scene");
  await page.getByRole("combobox", { name: "Mesh" }).selectOption("cube");
  await eventually(colorAt(page, 0.5, 0.7), GREEN);
  await drag(page, [0.8, 0.5], [0.6, 0.55]);
  await eventually(colorAt(page, 0.5, 0.4), RED);

  await page.mouse.click(...(await pointAt(page, 0.5, 0.4)));
  await eventually(() => page.getByRole("rowheader", { name: "window" }).count(), 3);
  const lit = () => page.locator("#picture").evaluate((it) => it.getContext("2d").getImageData(0, 0, 64, 64).data.filter((byte) => byte > 0).length - 64 * 64);
  const filled = await lit();
  await page.keyboard.press("w");
  await eventually(lit, (count) => count > 0 && count < filled / 2);
});

test("the page fits a narrow panel, follows the theme, zooms, and can be framed", async (t) => {
  const { url } = await preview(t, { "a.glsl": plain(RED) }, ["--size", "32x32"]);
  const page = await visit(t, url, { viewport: { width: 320, height: 600 }, colorScheme: "dark" });
  const brightness = (frame) => frame.locator("body").evaluate((body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor)));
  await eventually(colorAt(page), RED);
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 320));
  assert.ok((await brightness(page)) < 64);
  const width = async () => (await page.locator("#picture").boundingBox()).width;
  const whole = await width();
  await page.keyboard.press("+");
  assert.equal(Math.round((await width()) / whole), 2);

  await openTab(page, "Scene");
  await page.getByLabel("Size").selectOption("fit");
  await eventually(() => page.locator("#picture").evaluate((it) => it.width), 320);

  const host = createServer((_, response) => response.end(`<!doctype html><link rel="icon" href="data:,"><iframe src="${url}?theme=light"></iframe>`));
  await once(host.listen(0, "127.0.0.1"), "listening");
  t.after(() => host.close().closeAllConnections());
  await page.goto(`http://127.0.0.1:${host.address().port}/`);
  await eventually(colorAt(page.frameLocator("iframe")), RED);
  assert.equal(await brightness(page.frameLocator("iframe")), 255);
});

test("an editor's unsaved text is drawn, and gets the inspected values back", async (t) => {
  const folder = new Folder();
  const editor = await Editor.open(folder, "unsaved.glsl", plain(RED));
  t.after(() => {
    editor.child.kill();
    folder.remove();
  });
  const { textDocument } = editor;
  const page = await visit(t, await editor.preview());
  await eventually(colorAt(page), RED);

  editor.edit(toy("float x = 1.0;\nwhile (pixel.x > 0.0) x = abs(x);\ncolor = vec4(x);"));
  await page.locator(".notice.error", { hasText: "unsaved.glsl:4" }).waitFor();
  editor.edit(toy("float level = 0.25 * 4.0;\ncolor = vec4(0, level, 0, 1);"));
  await eventually(colorAt(page), GREEN);

  const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
  const hints = async () => ((await editor.request("textDocument/inlayHint", { textDocument, range })) ?? []).map((it) => `${it.position.line}: ${it.label}`);
  await page.locator("#stage").click();
  await eventually(hints, (labels) => labels.includes("2: level = 1.0"));
  const hover = await editor.request("textDocument/hover", { textDocument, position: { line: 3, character: 18 } });
  assert.match(hover.contents.value, /At pixel[^]*level = 1\.0 \/\/ line 3/);
  await page.locator(".line", { hasText: "float level" }).getByRole("button", { name: "3" }).click();
  await eventually(() => editor.asked.find((it) => it.method === "window/showDocument")?.params.selection.start.line, 2);
  assert.ok(editor.asked.some((it) => it.method === "workspace/inlayHint/refresh"));

  await page.getByLabel("Stop inspecting").click();
  await eventually(hints, (labels) => !labels.includes("2: level = 1.0"));
  editor.child.stdin.end();
  await page.getByText("The preview is disconnected").waitFor();
});
