// Showing numbers, colours and places in the source.

/** @import { Component, Place } from "./protocol.js" */
import { send } from "./connection.js";
import { make } from "./dom.js";

/**
 * Four significant digits, or all that stand before the point.
 * @param {Component} component
 */
export function short(component) {
  if (typeof component !== "number") return String(component);
  const size = Math.abs(component);
  if (size >= 1e10 || (size > 0 && size < 1e-4)) return component.toExponential(2);
  return String(Number(size >= 1000 ? component.toFixed(1) : size < 1 ? component.toFixed(size < 0.01 ? 6 : 4) : component.toPrecision(4)));
}

/**
 * @param {Component[]} value
 * @param {number} columns
 */
export function valueView(value, columns = 1) {
  const components = value.map((it) => make("span", { className: typeof it === "string" ? "odd" : "" }, short(it)));
  const view = make("span", { className: columns > 1 ? "value matrix" : "value", title: value.join(", ") }, ...components);
  if (columns > 1) view.style.gridTemplateRows = `repeat(${value.length / columns}, auto)`;
  return view;
}

/** @param {Component[]} color */
export function hex(color) {
  const byte = (/** @type {Component} */ it) => (it === "inf" ? 255 : Math.round(255 * Math.min(Math.max(Number(it) || 0, 0), 1)));
  return `#${color.slice(0, 3).map((it) => byte(it).toString(16).padStart(2, "0")).join("")}`;
}

/** @param {Component[]} color */
export function swatch(color) {
  const view = make("span", { className: "swatch", title: hex(color) });
  view.style.background = hex(color);
  return view;
}

/** @param {string} path */
export function fileName(path) {
  return path.split(/[/\\]/).at(-1);
}

/**
 * A label that shows its place in the editor, where there is one.
 * @param {Place} place
 * @param {string} label
 */
export function placeLink(place, label) {
  const properties = { className: "place", title: `${place.file}:${place.line}` };
  if (!("editor" in document.body.dataset)) return make("span", properties, label);
  return make("button", { ...properties, onclick: () => send({ reveal: place.span }) }, label);
}
