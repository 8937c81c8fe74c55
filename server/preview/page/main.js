// Hands what the server says to each part of the page. The server owns all state but zoom and pan.

/** @import { Frame, Pair, Status } from "./protocol.js" */
import { connect, send } from "./connection.js";
import { byId, fill, make } from "./dom.js";
import { listen } from "./gestures.js";
import { showInspection, showScale, showWatch } from "./inspector.js";
import { showNotices } from "./notices.js";
import { showSettings } from "./settings.js";
import { selectTab } from "./tabs.js";
import { showPlaying, showTime } from "./transport.js";
import { showUniforms } from "./uniforms.js";
import { markInspection, picture, showFrame } from "./viewport.js";

let connected = false;
/** @type {Status | undefined} */
let status;
/** @type {Frame | undefined} */
let frame;
let isSaving = false;

/** @param {Pair} pixel */
function inspect(pixel) {
  send({ inspect: pixel });
  selectTab("inspector");
}

function showState() {
  const errors = status?.errors.length ?? 0;
  const [className, textContent] =
    !connected ? ["", "Disconnected"]
    : errors > 0 ? ["broken", errors > 1 ? `${errors} errors` : "1 error"]
    : ["live", status?.view.playing ? "Live" : "Paused"];
  Object.assign(byId("state", HTMLElement), { className: `state ${className}`, textContent });
  showNotices(connected, status, frame, inspect);
}

/** @param {Status} newest */
function showStatus(newest) {
  status = newest;
  document.title = `${status.title} · glsl-lens`;
  document.body.toggleAttribute("data-editor", status.hasEditor);
  byId("title", HTMLElement).textContent = status.title;
  fill(byId("tags", HTMLElement), ...(status.outline?.tags ?? []).map((tag) => make("li", {}, tag)));
  for (const show of [showPlaying, showSettings, showUniforms, showWatch, showState]) show(status);
}

function download() {
  const name = `${status?.title.replace(/\.[^.]*$/, "")}.png`;
  picture.toBlob((png) => {
    if (!png) return;
    const href = URL.createObjectURL(png);
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

/** @param {unknown} theme */
function setTheme(theme) {
  if (theme === "light" || theme === "dark") document.documentElement.dataset["theme"] = theme;
}

// An editor that frames the page names its theme in the URL, and posts a message when it changes.
setTheme(new URLSearchParams(location.search).get("theme"));
addEventListener("message", ({ data }) => setTheme(data?.theme));

byId("help", HTMLElement).onclick = () => byId("shortcuts", HTMLDialogElement).showModal();
byId("save", HTMLElement).onclick = () => {
  // With errors nothing new is drawn. Otherwise what is on the canvas may be a draft.
  if (!connected || status?.errors.length) return download();
  isSaving = true;
  send("save");
};
selectTab("inspector");
showInspection(null);
listen(() => status, inspect);

connect({
  onConnection(isOpen) {
    connected = isOpen;
    const now = new Date();
    const seconds = now.getHours() * 3600 + now.getMinutes() * 60 + now.getSeconds() + now.getMilliseconds() / 1000;
    send({ date: [now.getFullYear(), now.getMonth(), now.getDate(), seconds] });
    showState();
  },
  onUpdate(update) {
    if ("status" in update) return showStatus(update.status);
    showInspection(update.inspection);
    markInspection(update.inspection);
  },
  onFrame(newest, pixels) {
    frame = newest;
    showFrame(frame, pixels);
    showTime(frame);
    showScale(frame);
    showNotices(connected, status, frame, inspect);
    if (frame.save && isSaving) {
      isSaving = false;
      download();
    }
  },
});
