// What the pointer and the keys do.

/** @import { Orbit, Pair, Status } from "./protocol.js" */
import { send } from "./connection.js";
import { byId } from "./dom.js";
import { bringIntoView, isZoomed, middle, panBy, pixelAt, stage, toPicture, zoomBy } from "./viewport.js";

/** A press that moves less than this is a click. */
const CLICK_SLACK = 4;
const RADIANS_PER_PIXEL = 0.008;

/** @type {Record<string, Pair | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @type {Record<string, string | undefined>} The element that each key clicks. */
const BUTTONS = {
  " ": "play", ".": "step", r: "restart", s: "save", w: "wireframe", n: "highlight", "?": "help",
  "+": "zoom-in", "=": "zoom-in", "-": "zoom-out", 0: "zoom-fit",
};

/**
 * @param {() => Status | undefined} status
 * @param {(pixel: Pair) => void} inspect
 */
export function listen(status, inspect) {
  /** @type {{ start: Pair, last: Pair, pans: boolean, moved: boolean } | undefined} */
  let press;
  /** @type {Pair} */
  let mouse = [0, 0];
  const uses = () => status()?.outline?.uses;

  /** @param {MouseEvent} event @returns {Pair} */
  const onStage = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  /** @param {Pair} position @param {boolean} down */
  const moveMouse = (position, down) => {
    mouse = position;
    if (uses()?.mouse) send({ mouse: { position, down } });
  };

  /** @param {Partial<Orbit>} change */
  const orbitBy = ({ yaw = 0, pitch = 0, distance = 1 }) => {
    const orbit = status()?.outline?.orbit;
    if (!orbit || !uses()?.camera) return;
    // Changed in place, because the next event may come before the server's answer.
    orbit.yaw += yaw;
    orbit.pitch = Math.min(Math.max(orbit.pitch + pitch, -1.55), 1.55);
    orbit.distance = Math.min(Math.max(orbit.distance * distance, 0.02), 50);
    send({ orbit });
  };

  stage.onpointerdown = (event) => {
    if (event.button > 1) return;
    const pans = event.button === 1 || event.shiftKey || (isZoomed() && !uses()?.camera && !uses()?.mouse);
    press = { start: onStage(event), last: onStage(event), pans, moved: false };
    stage.setPointerCapture(event.pointerId);
  };
  stage.onpointermove = (event) => {
    const at = onStage(event);
    if (!press) {
      // A still picture must hold still on the way to the pixel that is to be inspected.
      if (status()?.view.playing && pixelAt(toPicture(at))) moveMouse(toPicture(at), false);
      return;
    }
    if (!press.moved) {
      if (Math.hypot(at[0] - press.start[0], at[1] - press.start[1]) < CLICK_SLACK) return;
      press.moved = true;
      stage.classList.add("dragging");
      if (!press.pans) moveMouse(toPicture(press.start), true);
    }
    const [across, down] = [at[0] - press.last[0], at[1] - press.last[1]];
    press.last = at;
    if (press.pans) return panBy([across, down]);
    moveMouse(toPicture(at), true);
    orbitBy({ yaw: -across * RADIANS_PER_PIXEL, pitch: down * RADIANS_PER_PIXEL });
  };
  stage.onpointerup = (event) => {
    const pixel = press && !press.moved && event.button === 0 && pixelAt(toPicture(press.start));
    if (pixel) inspect(pixel);
  };
  stage.onlostpointercapture = () => {
    if (press?.moved && !press.pans) moveMouse(mouse, false);
    press = undefined;
    stage.classList.remove("dragging");
  };
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    // Shift turns the wheel sideways, and a pinch comes as small steps with Control.
    const turn = (event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 3 : 1);
    if (event.shiftKey) orbitBy({ distance: Math.exp(turn / 1000) });
    else zoomBy(Math.exp(-turn / 300), toPicture(onStage(event)));
  }, { passive: false });

  stage.onkeydown = (event) => {
    const [x, y] = ARROWS[event.key] ?? [0, 0];
    if (!x && !y && event.key !== "Enter") return;
    event.preventDefault();
    if (event.shiftKey) {
      moveMouse([mouse[0] + 10 * x, mouse[1] + 10 * y], true);
      moveMouse(mouse, false);
      return orbitBy({ yaw: -0.1 * x, pitch: -0.1 * y });
    }
    const view = status()?.view;
    const from = view?.pixel ?? middle();
    const pixel = pixelAt([from[0] + x, from[1] + y]);
    if (!view || !pixel) return;
    view.pixel = pixel;
    inspect(pixel);
    bringIntoView(pixel);
  };
  document.onkeydown = (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const takesKey = target.closest(event.key === " " ? "input, select, button, dialog" : "input[type=number], select, dialog");
    if (takesKey || event.ctrlKey || event.metaKey || event.altKey) return;
    const button = BUTTONS[event.key.toLowerCase()];
    if (button) byId(button, HTMLElement).click();
    else if (event.key === "Escape") send(status()?.view.watch ? { watch: null } : { inspect: null });
    else if (event.key === "[" || event.key === "]") orbitBy({ distance: event.key === "[" ? 1.1 : 1 / 1.1 });
    else return;
    event.preventDefault();
  };
}
