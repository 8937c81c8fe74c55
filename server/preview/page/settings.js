// The Scene panel: size, frame rate, mesh and switches.

/** @import { Status, Toggle, View } from "./protocol.js" */
import { send, upload } from "./connection.js";
import { byId, setOptions } from "./dom.js";
import { stage } from "./viewport.js";

/** @type {Toggle[]} */
const TOGGLES = ["alpha", "highlight", "wireframe", "cull", "depth", "multisample"];
const SIZES = ["64 × 64", "320 × 180", "512 × 512", "640 × 360", "1280 × 720", "1920 × 1080"];
/** No file has a slash in its name. */
export const PICK_FILE = "/";

const size = byId("size", HTMLSelectElement);
const width = byId("width", HTMLInputElement);
const height = byId("height", HTMLInputElement);
const rate = byId("rate", HTMLSelectElement);
const pass = byId("pass", HTMLSelectElement);
const mesh = byId("mesh", HTMLSelectElement);
const resetCamera = byId("reset-camera", HTMLButtonElement);

/** @type {View | undefined} */
let shown;
let meshName = "";

function fitToStage() {
  if (stage.clientWidth > 0 && stage.clientHeight > 0) send({ resize: { size: [stage.clientWidth, stage.clientHeight], fit: true } });
}

/** @param {number[]} sides */
function resize([across = NaN, up = NaN]) {
  if (across >= 1 && up >= 1) send({ resize: { size: [Math.round(across), Math.round(up)], fit: false } });
}

/**
 * @param {string[]} names
 * @returns {[string, string][]}
 */
export function plainOptions(names) {
  return [...new Set(names)].map((name) => [name, name]);
}

/** @param {Status} status */
export function showSettings({ view, outline, shapes }) {
  if (!shown && view.fit) fitToStage();
  shown = view;
  const current = view.size.join(" × ");
  setOptions(size, [["fit", "Fit the panel"], ...plainOptions(view.fit ? SIZES : [...SIZES, current])], view.fit ? "fit" : current);
  if (document.activeElement !== width) width.valueAsNumber = view.size[0];
  if (document.activeElement !== height) height.valueAsNumber = view.size[1];
  rate.value = String(view.rate);
  for (const name of TOGGLES) byId(name, HTMLInputElement).checked = view[name];

  const passes = outline?.passes ?? [];
  setOptions(pass, passes.map((name, index) => [String(index), name]), String(view.pass ?? passes.length - 1));
  pass.parentElement?.toggleAttribute("hidden", passes.length < 2);
  meshName = outline?.mesh ?? "";
  setOptions(mesh, [["", "Automatic"], ...plainOptions(meshName ? [...shapes, meshName] : shapes), [PICK_FILE, "OBJ or glTF file…"]], meshName);
  resetCamera.disabled = !outline?.uses.camera;
}

new ResizeObserver(() => shown?.fit && fitToStage()).observe(stage);
size.onchange = () => (size.value === "fit" ? fitToStage() : resize(size.value.split("×").map(Number)));
width.onchange = height.onchange = () => resize([width.valueAsNumber, height.valueAsNumber]);
rate.onchange = () => send({ rate: Number(rate.value) });
pass.onchange = () => send({ pass: pass.selectedIndex === pass.length - 1 ? null : pass.selectedIndex });
resetCamera.onclick = () => send({ orbit: null });
mesh.onchange = () => {
  if (mesh.value !== PICK_FILE) return send({ mesh: mesh.value || null });
  mesh.value = meshName;
  upload(null);
};
for (const name of TOGGLES) {
  const box = byId(name, HTMLInputElement);
  box.onchange = () => send({ toggle: [name, box.checked] });
}
