// Times a keystroke in an editor until its picture is on the page's canvas, the processor time of a
// paused preview, and hover beside an endless loop. Run tests/browser/install and
// `cargo build --release` first.
//
//     node tests/browser/bench.js

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Editor, Folder, ROOT, binary, launch } from "./support.js";

const KEYSTROKES = 40;
const PAUSE_SECONDS = 5;

const example = readFileSync(join(ROOT, "examples/raymarcher.glsl"), "utf8");
/** The example, with a number in the red of its top left corner. */
const numbered = (number) => `${example.replace("void mainImage", "void image")}
// The corner tells which keystroke a picture belongs to.
void mainImage(out vec4 color, in vec2 pixel) {
    image(color, pixel);
    if (pixel.x < 1.0 && pixel.y > iResolution.y - 1.0) {
        color = vec4(${number}.0 / 255.0, 0.0, 0.0, 1.0);
    }
}
`;

/** Of all the process's threads, from Linux's scheduler. */
function processorMilliseconds(pid) {
  const threads = readdirSync(`/proc/${pid}/task`);
  return threads.reduce((sum, thread) => sum + parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")) / 1e6, 0);
}

function summary(times) {
  const at = (share) => times.toSorted((a, b) => a - b)[Math.floor(share * (times.length - 1))];
  return `median ${at(0.5)} ms, 90th percentile ${at(0.9)} ms`;
}

const folder = new Folder({ "glsl-lens.toml": '[preview]\nsize = "640x360"\n' });
const editor = await Editor.open(folder, "bench.glsl", numbered(0), binary("release"));
const browser = await launch();
try {
  const page = await browser.newPage();
  let onPicture = () => {};
  await page.exposeFunction("reportPicture", (picture) => onPicture(picture));
  await page.addInitScript(() => {
    const { putImageData } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.putImageData = function (image, ...place) {
      putImageData.call(this, image, ...place);
      globalThis.reportPicture({ number: image.data[0], width: image.width, at: Date.now() });
    };
  });
  await page.goto(await editor.preview());
  await page.getByRole("button", { name: "Pause" }).click();
  await sleep(1000);

  const [first, exact] = [[], []];
  for (let number = 1; number <= KEYSTROKES; number++) {
    const typed = Date.now();
    editor.edit(numbered(number));
    await new Promise((resolve) => (onPicture = (picture) => {
      if (picture.number !== number) return;
      first[number - 1] ??= picture.at - typed;
      if (picture.width === 640) resolve(exact.push(picture.at - typed));
    }));
    await sleep(100);
  }
  console.log(`A raymarcher of ${numbered(0).split("\n").length - 1} lines at 640x360, ${KEYSTROKES} keystrokes`);
  console.log(`  to a new picture:     ${summary(first)}`);
  console.log(`  to the exact picture: ${summary(exact)}`);

  await sleep(1000);
  const before = processorMilliseconds(editor.child.pid);
  await sleep(1000 * PAUSE_SECONDS);
  console.log(`Paused for ${PAUSE_SECONDS} s: ${(processorMilliseconds(editor.child.pid) - before).toFixed(2)} ms of processor time`);

  editor.edit(numbered(0).replace("image(color, pixel);", "while (pixel.x > 0.0) color += 1.0;"));
  const hovers = [];
  while (hovers.length < KEYSTROKES) {
    await sleep(25);
    const asked = Date.now();
    await editor.request("textDocument/hover", { textDocument: editor.textDocument, position: { line: 2, character: 20 } });
    hovers.push(Date.now() - asked);
  }
  console.log(`Hover while an endless loop runs: ${summary(hovers)}`);
} finally {
  await browser.close();
  editor.child.kill();
  folder.remove();
}
