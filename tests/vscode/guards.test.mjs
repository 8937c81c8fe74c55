// A folder that is not trusted, whose settings name a binary that is not there.

import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { after, before } from "node:test";
import { Workbench } from "./workbench.mjs";

const code = new Workbench();
const SETTINGS = { "glsl-lens.serverPath": "/no/such/glsl-lens", "glsl-lens.defaultVersion": "[click](command:workbench.action.openSettings)" };

before(() => code.start({ "a.frag": "void main() { gl_FragColor = vec4(0.0, 0.0, 1.0, 1.0); }\n" }, { isTrusted: false }));
after(() => code.stop());

code.test("in Restricted Mode the folder cannot choose the binary, and its text stays text", async () => {
  await code.configure(SETTINGS);
  await code.open("a.frag");
  const warning = code.notification("is no GLSL version").first();
  await warning.waitFor();
  assert.equal(await warning.locator(".notification-list-item-message a").count(), 0);
  await code.command("GLSL: Restart the Server");
  await code.status("fragment").waitFor();
});

code.test("the preview asks for trust", async () => {
  await code.command("GLSL: Open Preview to the Side");
  await code.notification("needs a trusted workspace").getByRole("button", { name: "Manage Workspace Trust" }).click();
  assert.equal(await code.page.locator(".tab", { hasText: "Preview" }).count(), 0);
});

code.test("with trust the setting counts, and the missing binary gets a message that says what to do", async () => {
  await code.page.getByRole("button", { name: /^Trust\b/ }).first().click();
  await code.notification(/no program at \/no\/such\/glsl-lens\. Correct the setting glsl-lens\.serverPath/).waitFor();
});

code.test("the server starts once the setting is mended", async () => {
  await code.page.keyboard.press("Escape");
  await code.open("a.frag");
  await code.status("GLSL Lens").waitFor();
  await code.configure({});
  await code.open("a.frag");
  await code.status("fragment").waitFor();
  await code.command("GLSL: Open Preview to the Side");
  await code.pictureTurns([0, 0, 255]);
});

code.test("with no binary at all, the message says where to get one", async () => {
  rmSync(code.installed("dist/glsl-lens"));
  await code.command("GLSL: Restart the Server");
  await code.notification(/none is on the PATH\. Install the \.vsix for linux-/).waitFor();
  await code.webview.getByText("The server is not running").waitFor();
});
