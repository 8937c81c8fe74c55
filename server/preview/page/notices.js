// The messages over the picture: errors, why it is blank, and NaN.

/** @import { Finding, Frame, Pair, Status } from "./protocol.js" */
import { send } from "./connection.js";
import { byId, fill, hasChanged, icon, iconButton, make, prose } from "./dom.js";
import { fileName, placeLink } from "./values.js";

const notices = byId("notices", HTMLElement);
const SHOWN_ERRORS = 3;

/**
 * @param {"error" | "alert" | "info"} tone
 * @param {Finding} finding
 * @param {...[label: string, action: () => void]} actions
 */
export function notice(tone, { message, help, place }, ...actions) {
  const source = place && make("div", { className: "source" },
    placeLink(place, `${fileName(place.file)}:${place.line}:${place.column}`),
    make("pre", { className: "excerpt" }, place.excerpt[0], make("mark", {}, place.excerpt[1]), place.excerpt[2]));
  const buttons = actions.map(([label, onclick]) => make("button", { className: "action", onclick }, label));
  return make("div", { className: `notice ${tone}` },
    icon(tone),
    make("h3", {}, ...prose(message)),
    ...help.map((line) => make("p", {}, ...prose(line))),
    source,
    buttons.length > 0 && make("div", { className: "actions" }, ...buttons));
}

/**
 * @param {Status} status
 * @param {boolean} hasPicture
 */
function errorNotices({ errors }, hasPicture) {
  const shown = errors.slice(0, SHOWN_ERRORS);
  const more = errors.length - shown.length;
  const closing = [more > 0 && `There are ${more} more.`, hasPicture && "The picture is the last one that worked."].filter(Boolean).join(" ");
  return shown.map((error, index) => {
    const view = notice("error", error);
    if (closing && index === shown.length - 1) view.append(make("p", {}, closing));
    return view;
  });
}

/** @param {NonNullable<Frame["blank"]>} blank */
function blankNotice(blank) {
  const { matrix } = blank;
  if (matrix === null) return notice("info", blank);
  return notice("info", blank,
    ["Use the camera", () => send({ uniform: [matrix, "mvp"] })],
    ["Use the identity", () => send({ uniform: [matrix, "identity"] })]);
}

/** What the user closed. It stays away, or it would come back with every few frames. @type {Set<string | undefined>} */
const closed = new Set();

/** @param {HTMLElement} view */
function closable(view) {
  const message = view.querySelector("h3")?.textContent;
  view.append(iconButton("close", "Close this message", () => {
    closed.add(message);
    view.remove();
  }));
  return !closed.has(message) && view;
}

/** @type {Pair} */
let nonFiniteExample = [0, 0];

/**
 * @param {string} message
 * @param {boolean} highlight
 * @param {(pixel: Pair) => void} inspect
 */
function nonFiniteNotice(message, highlight, inspect) {
  const help = highlight ? ["NaN is magenta, and infinity is cyan."] : [];
  return notice("alert", { message, help, place: null },
    ["Find the cause", () => inspect(nonFiniteExample)],
    [highlight ? "Stop highlighting" : "Highlight them", () => send({ toggle: ["highlight", !highlight] })]);
}

/**
 * @param {boolean} connected
 * @param {Status | undefined} status
 * @param {Frame | undefined} frame
 * @param {(pixel: Pair) => void} inspect
 */
export function showNotices(connected, status, frame, inspect) {
  const found = frame?.nonFinite;
  const kinds = found && [found.nan > 0 && "NaN", found.infinite > 0 && "infinite"].filter(Boolean).join(" or ");
  if (found) nonFiniteExample = found.example;
  // Counts change with each frame, and a button that is rebuilt cannot be clicked.
  if (!hasChanged(notices, [connected, status?.errors, status?.warnings, status?.view.highlight, frame?.blank, kinds, !frame])) return;
  if (!connected || !status) {
    const help = ["Its editor or command has ended. Start the preview again from there."];
    fill(notices, !connected && notice("alert", { message: "The preview is disconnected", help, place: null }));
  } else if (status.errors.length > 0) {
    fill(notices, ...errorNotices(status, frame !== undefined));
  } else {
    const ofPicture = kinds ? nonFiniteNotice(`Some pixels are ${kinds}`, status.view.highlight, inspect) : frame?.blank && blankNotice(frame.blank);
    fill(notices, ...status.warnings.map((message) => closable(notice("alert", { message, help: [], place: null }))), ofPicture && closable(ofPicture));
  }
}
