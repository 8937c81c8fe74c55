// Building elements. Text only ever becomes text nodes, never markup.

/** @typedef {Node | string | null | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} name */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.appendChild(document.createElementNS(namespace, "use")).setAttribute("href", `#i-${name}`);
  return svg;
}

/**
 * @param {string} name The icon.
 * @param {string} label
 * @param {() => void} onclick
 */
export function iconButton(name, label, onclick) {
  return make("button", { className: "tool small", ariaLabel: label, title: label, onclick }, icon(name));
}

/**
 * What a panel shows when it has nothing to show.
 * @param {string} name The icon.
 * @param {string} title
 * @param {string} advice
 */
export function emptyState(name, title, advice) {
  return make("div", { className: "empty" }, icon(name), make("h3", {}, title), make("p", {}, ...prose(advice)));
}

/**
 * A message, with what stands between backticks as code.
 * @param {string} text
 */
export function prose(text) {
  return text.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

/**
 * Sets a slider, and the part of its track that is filled.
 * @param {HTMLInputElement} slider
 * @param {number} value
 */
export function setSlider(slider, value) {
  slider.valueAsNumber = value;
  const share = (value - Number(slider.min)) / (Number(slider.max) - Number(slider.min));
  slider.style.setProperty("--filled", `${100 * share}%`);
}

/**
 * @param {HTMLSelectElement} select
 * @param {[value: string, label: string][]} options
 * @param {string} chosen
 */
export function setOptions(select, options, chosen) {
  // Replacing the options would close an open list.
  if (hasChanged(select, options)) fill(select, ...options.map(([value, label]) => make("option", { value }, label)));
  select.value = chosen;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Whether an element was last built from other data than this.
 * @param {Element} element
 * @param {unknown} data
 */
export function hasChanged(element, data) {
  const [before, now] = [shown.get(element), JSON.stringify(data)];
  shown.set(element, now);
  return before !== now;
}
