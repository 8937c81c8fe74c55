// The Uniforms panel: a control for each uniform and each sampler.

/** @import { Channel, Control, Status } from "./protocol.js" */
import { send, upload } from "./connection.js";
import { byId, emptyState, fill, hasChanged, iconButton, make, setOptions, setSlider } from "./dom.js";
import { PICK_FILE, plainOptions } from "./settings.js";
import { hex } from "./values.js";

/**
 * Some inputs, and how to make them show a value.
 * @typedef {{ element: HTMLElement, show: (control: Control) => void }} Editor
 * @typedef {(index: number, ...values: number[]) => void} Change
 */

/** @type {[string, string][]} */
const MATRICES = [
  ["", "These numbers"], ["identity", "Identity"], ["mvp", "Model, view and projection"],
  ["modelView", "Model and view"], ["projection", "Projection"], ["normalMatrix", "Normal matrix"],
];

const panel = byId("uniforms", HTMLElement);

/** What shows each control, and then each channel, that the panel now has. */
let showControl = /** @type {((control: Control) => void)[]} */ ([]);
let showChannel = /** @type {((channel: Channel) => void)[]} */ ([]);

/** @param {Control} control @param {number} index */
function componentLabel({ name, columns, rows, isColor }, index) {
  if (columns > 1) return `${name}[${Math.floor(index / rows)}][${index % rows}]`;
  return rows > 1 ? `${name}.${(isColor ? "rgba" : "xyzw")[index]}` : name;
}

/**
 * @param {string} className
 * @param {...Editor} editors
 * @returns {Editor}
 */
function group(className, ...editors) {
  return {
    element: make("div", { className }, ...editors.map((it) => it.element)),
    show: (control) => editors.forEach((it) => it.show(control)),
  };
}

/** @type {(control: Control, index: number, change: Change) => Editor} */
function numberBox(control, index, change) {
  const step = control.scalar === "float" ? "any" : "1";
  const element = make("input", { type: "number", step, ariaLabel: componentLabel(control, index) });
  element.oninput = () => Number.isFinite(element.valueAsNumber) && change(index, element.valueAsNumber);
  const show = (/** @type {Control} */ { value }) => {
    if (document.activeElement !== element) element.valueAsNumber = Number((value[index] ?? 0).toFixed(control.isColor ? 3 : 6));
  };
  return { element, show };
}

/** @type {(control: Control, index: number, change: Change) => Editor} */
function slider(control, index, change) {
  const element = make("input", { type: "range", ariaLabel: `${componentLabel(control, index)} slider` });
  element.oninput = () => change(index, element.valueAsNumber);
  const show = (/** @type {Control} */ { value, range, step, scalar, rows }) => {
    const number = value[index] ?? 0;
    // The range follows the value, but not while the slider is what moves it.
    if (document.activeElement !== element) {
      const reach = Math.max(scalar === "float" ? 1 : 10, 10 ** Math.ceil(Math.log10(Math.abs(number))));
      const [min, max] = range ?? [number < 0 || (rows > 1 && scalar !== "uint") ? -reach : 0, reach];
      Object.assign(element, { min, max, step: step ?? (scalar === "float" ? (max - min) / 1000 : 1) });
    }
    setSlider(element, number);
  };
  return { element, show };
}

/** @type {(control: Control, index: number, change: Change) => Editor} */
function toggle(control, index, change) {
  const element = make("input", { type: "checkbox", role: "switch", ariaLabel: componentLabel(control, index) });
  element.onchange = () => change(index, Number(element.checked));
  return { element, show: ({ value }) => (element.checked = value[index] !== 0) };
}

/** @type {(control: Control, change: Change) => Editor} */
function colorPicker({ name }, change) {
  const element = make("input", { type: "color", ariaLabel: `${name} colour` });
  element.oninput = () => change(0, ...[1, 3, 5].map((at) => parseInt(element.value.slice(at, at + 2), 16) / 255));
  return { element, show: ({ value }) => (element.value = hex(value)) };
}

/** @type {(control: Control, change: Change) => Editor} */
function choice({ name, choices }, change) {
  const element = make("select", { ariaLabel: name, onchange: () => change(0, Number(element.value)) });
  return { element, show: ({ value }) => setOptions(element, choices.map(([label, it]) => [String(it), label]), String(value[0])) };
}

/** @type {(control: Control, change: Change) => Editor} */
function matrix(control, change) {
  const { name, columns, rows } = control;
  const element = make("select", { ariaLabel: name });
  element.onchange = () => (element.value ? send({ uniform: [name, element.value] }) : change(0));
  const row = (/** @type {number} */ index) =>
    group("numbers", ...Array.from({ length: columns }, (_, column) => numberBox(control, column * rows + index, change)));
  return group("control", { element, show: ({ follows }) => setOptions(element, MATRICES, follows ?? "") }, ...Array.from({ length: rows }, (_, index) => row(index)));
}

/** @type {(control: Control, change: Change) => Editor[]} */
function editorsFor(control, change) {
  const indices = control.value.map((_, index) => index);
  if (control.columns > 1) return [matrix(control, change)];
  if (control.choices.length > 0) return [choice(control, change)];
  if (control.scalar === "bool") return [group("numbers", ...indices.map((index) => toggle(control, index, change)))];
  if (control.isColor) return [group("numbers", colorPicker(control, change), ...indices.map((index) => numberBox(control, index, change)))];
  return indices.map((index) => {
    const row = group("component", slider(control, index, change), numberBox(control, index, change));
    if (control.rows > 1) row.element.prepend(make("span", { className: "type" }, "xyzw"[index]));
    return row;
  });
}

/**
 * @param {Control | Channel} subject
 * @param {() => void} onReset
 * @param {...HTMLElement} inputs
 */
function labelled({ name, type }, onReset, ...inputs) {
  const reset = iconButton("undo", `Reset ${name}`, onReset);
  const heading = make("div", { className: "name" }, make("code", { title: name }, name), make("span", { className: "type" }, type), reset);
  return { element: make("div", { className: "control" }, heading, ...inputs), reset };
}

/** @param {Control} control */
function controlView(control) {
  const editors = editorsFor(control, (index, ...values) => {
    control.value.splice(index, values.length, ...values);
    send({ uniform: [control.name, control.value] });
    show(control);
  });
  const { element, reset } = labelled(control, () => send({ uniform: [control.name, null] }), ...editors.map((it) => it.element));
  const show = (/** @type {Control} */ newest) => {
    control = newest;
    reset.hidden = !control.changed;
    editors.forEach((it) => it.show(control));
  };
  return { element, show };
}

/** @param {Channel} channel @param {string[]} patterns */
function channelView(channel, patterns) {
  const select = make("select", { ariaLabel: channel.name });
  const { element, reset } = labelled(channel, () => send({ texture: [channel.name, null] }), select);
  const show = (/** @type {Channel} */ newest) => {
    channel = newest;
    reset.hidden = !channel.changed;
    setOptions(select, [...plainOptions([...patterns, channel.source]), [PICK_FILE, "PNG, JPEG or HDR file…"]], channel.source);
  };
  select.onchange = () => {
    if (select.value !== PICK_FILE) return send({ texture: [channel.name, select.value] });
    show(channel);
    upload(channel.name);
  };
  return { element, show };
}

/** @param {Status} status */
export function showUniforms({ outline, patterns }) {
  const { controls = [], channels = [] } = outline ?? {};
  if (hasChanged(panel, [controls.map((it) => [it.name, it.type, it.isColor, it.choices]), channels.map((it) => [it.name, it.type])])) {
    const controlViews = controls.map(controlView);
    const channelViews = channels.map((channel) => channelView(channel, patterns));
    [showControl, showChannel] = [controlViews.map((it) => it.show), channelViews.map((it) => it.show)];
    fill(panel,
      controls.length > 0 && make("h2", {}, "Values"), ...controlViews.map((it) => it.element),
      channels.length > 0 && make("h2", {}, "Textures"), ...channelViews.map((it) => it.element));
    if (!panel.firstChild) fill(panel, emptyState("info", "Nothing to adjust", "Declare and use a uniform, such as `uniform float gain;`, and it gets a control here."));
  }
  controls.forEach((control, index) => showControl[index]?.(control));
  channels.forEach((channel, index) => showChannel[index]?.(channel));
}
