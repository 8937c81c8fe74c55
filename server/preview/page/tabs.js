// The tabs of the side panel.

import { byId } from "./dom.js";

const NAMES = ["inspector", "uniforms", "scene"];

/** @param {string} name */
const tab = (name) => byId(`tab-${name}`, HTMLButtonElement);

/** @param {string} chosen */
export function selectTab(chosen) {
  for (const name of NAMES) {
    Object.assign(tab(name), { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
    byId(name, HTMLElement).hidden = name !== chosen;
  }
}

NAMES.forEach((name, index) => {
  tab(name).onclick = () => selectTab(name);
  tab(name).onkeydown = ({ key }) => {
    const next = key === "ArrowRight" ? NAMES[(index + 1) % NAMES.length] : key === "ArrowLeft" && NAMES.at(index - 1);
    if (!next) return;
    selectTab(next);
    tab(next).focus();
  };
});
