// The Inspector panel, and the label of the variable that is being drawn.

/** @import { Component, Frame, Inspection, Status } from "./protocol.js" */
import { send } from "./connection.js";
import { byId, emptyState, fill, hasChanged, icon, iconButton, make } from "./dom.js";
import { notice } from "./notices.js";
import { markWatched, stepsView, valueRow } from "./steps.js";
import { short, swatch, valueView } from "./values.js";

const panel = byId("inspector", HTMLElement);
const watching = byId("watching", HTMLElement);
const watchedName = make("code");
const scaleView = make("span", { className: "numbers" });
fill(watching, icon("eye"), watchedName, scaleView, iconButton("close", "Show the picture again", () => send({ watch: null })));

/** @param {string} title @param {HTMLElement[]} views */
function section(title, views) {
  return views.length > 0 ? [make("h2", {}, title), ...views] : [];
}

/** @param {Inspection["vertices"][number]} vertex @param {number} index */
function vertexTable({ clip, normalized, window }, index) {
  const row = (/** @type {string} */ label, /** @type {Component[]} */ value) =>
    make("tr", {}, make("th", { scope: "row" }, label), ...value.map((it) => make("td", { title: String(it) }, short(it))));
  const heading = make("tr", {}, ...[`Vertex ${index}`, ..."xyzw"].map((text) => make("th", { scope: "col" }, text)));
  return make("table", {}, heading, row("clip", clip), row("normalised", normalized), row("window", window));
}

/** @param {Inspection | null} inspection */
export function showInspection(inspection) {
  if (!inspection) {
    fill(panel, emptyState("target", "Click a pixel", "See its inputs, every value that the shader stores for it, and the triangle it came from."));
    return;
  }
  const { pixel, color, remark, inputs, outputs, vertices, problems, truncated } = inspection;
  const { scrollTop } = panel;
  fill(panel,
    make("div", { className: "pixel" },
      swatch(color),
      make("div", {}, make("h3", {}, `Pixel ${pixel.join(", ")}`), valueView(color)),
      iconButton("close", "Stop inspecting", () => send({ inspect: null }))),
    remark && notice("info", { message: remark, help: [], place: null }),
    ...problems.slice(0, 3).map((problem) => notice("error", problem)),
    ...section("Inputs", inputs.map(valueRow)),
    ...section("Line by line", stepsView(inspection)),
    truncated && make("p", { className: "remark" }, "The run goes on: these are its first steps."),
    ...section("Outputs", outputs.map(valueRow)),
    ...section("Position of the primitive", vertices.map(vertexTable)));
  panel.scrollTop = scrollTop;
}

/** @param {Status} status */
export function showWatch({ view: { watch } }) {
  markWatched(watch?.span.join() ?? "");
  watching.hidden = !watch;
  watchedName.textContent = watch?.name ?? "";
}

/** @param {Frame} frame */
export function showScale({ scale }) {
  if (!hasChanged(scaleView, scale)) return;
  const [low, high] = scale?.range.map((end) => make("span", { className: "type" }, short(end))) ?? [];
  fill(scaleView, low, scale && make("span", { className: scale.signed ? "legend signed" : "legend" }), high);
}
