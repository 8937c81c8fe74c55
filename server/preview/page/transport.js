// The bar under the picture: play, pause and time.

/** @import { Frame, Status } from "./protocol.js" */
import { send } from "./connection.js";
import { byId, fill, hasChanged, icon, setSlider } from "./dom.js";

const play = byId("play", HTMLButtonElement);
const slider = byId("time", HTMLInputElement);
const seconds = byId("seconds", HTMLInputElement);
const speed = byId("speed", HTMLElement);

let playing = false;
let isMoving = false;
let scrubbing = false;
/** When the frames of the last second came. @type {number[]} */
let arrivals = [];

/** @param {Status} status */
export function showPlaying({ view, outline }) {
  playing = view.playing;
  isMoving = playing && outline?.uses.time === true;
  if (!hasChanged(play, playing)) return;
  play.ariaLabel = playing ? "Pause" : "Play";
  fill(play, icon(playing ? "pause" : "play"));
}

/** @param {Frame} frame */
export function showTime({ time, size, width, milliseconds }) {
  if (!scrubbing) {
    slider.max = String(10 * 2 ** Math.max(0, Math.ceil(Math.log2(time / 10))));
    setSlider(slider, time);
  }
  if (document.activeElement !== seconds) seconds.value = time.toFixed(2);

  const now = performance.now();
  arrivals = [...arrivals.filter((arrival) => now - arrival < 1000), now];
  const pace = isMoving && arrivals.length > 2 ? `${arrivals.length} fps` : `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  speed.textContent = [size.join(" × "), width < size[0] && "draft", pace].filter(Boolean).join(" · ");
}

play.onclick = () => send({ playing: !playing });
byId("restart", HTMLButtonElement).onclick = () => send("restart");
byId("step", HTMLButtonElement).onclick = () => send("step");
slider.onpointerdown = () => (scrubbing = true);
slider.onpointerup = slider.onpointercancel = () => (scrubbing = false);
slider.oninput = () => {
  setSlider(slider, slider.valueAsNumber);
  send({ playing: false });
  send({ seek: slider.valueAsNumber });
};
seconds.onchange = () => {
  send({ playing: false });
  if (Number.isFinite(seconds.valueAsNumber)) send({ seek: seconds.valueAsNumber });
};
