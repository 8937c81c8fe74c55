// Shows the picture: zoom, pan, and the marks over it. Picture coordinates count from the bottom left.

/** @import { Frame, Inspection, Pair } from "./protocol.js" */
import { byId } from "./dom.js";

export const stage = byId("stage", HTMLElement);
export const picture = byId("picture", HTMLCanvasElement);
const overlay = byId("overlay", HTMLCanvasElement);
const zoomLabel = byId("zoom-fit", HTMLButtonElement);

const MAX_SCALE = 96;
const GRID_SCALE = 10;
const NUMBERS_SCALE = 56;

/** @type {Pair} */
let size = [1, 1];
/** @type {ImageData | undefined} */
let pixels;
/** @type {Inspection | null} */
let inspection = null;
/** How far the user has zoomed in from the whole picture. */
let zoom = 1;
/** The point in the middle of the stage, as shares of the picture's size. @type {Pair} */
let center = [0.5, 0.5];

const wholeScale = () => Math.min(stage.clientWidth / size[0], stage.clientHeight / size[1]);
const scale = () => wholeScale() * zoom;

export const isZoomed = () => zoom > 1;

/**
 * @param {Pair} point
 * @returns {Pair}
 */
function toStage([x, y]) {
  return [stage.clientWidth / 2 + (x - center[0] * size[0]) * scale(), stage.clientHeight / 2 - (y - center[1] * size[1]) * scale()];
}

/**
 * @param {Pair} point
 * @returns {Pair}
 */
export function toPicture([x, y]) {
  const [left, bottom] = toStage([0, 0]);
  return [(x - left) / scale(), (bottom - y) / scale()];
}

/**
 * @param {Pair} point In the picture.
 * @returns {Pair | null}
 */
export function pixelAt([x, y]) {
  return x >= 0 && y >= 0 && x < size[0] && y < size[1] ? [Math.floor(x), Math.floor(y)] : null;
}

/** @returns {Pair} */
export function middle() {
  return [center[0] * size[0], center[1] * size[1]];
}

/**
 * @param {Frame} frame
 * @param {ImageData} image
 */
export function showFrame(frame, image) {
  if (picture.width !== image.width || picture.height !== image.height) [picture.width, picture.height] = [image.width, image.height];
  picture.getContext("2d")?.putImageData(image, 0, 0);
  const resized = size.join() !== frame.size.join();
  [size, pixels] = [frame.size, image];
  if (resized || scale() >= NUMBERS_SCALE) layOut();
}

/** @param {Inspection | null} shown */
export function markInspection(shown) {
  inspection = shown;
  layOut();
}

/**
 * @param {number} factor
 * @param {Pair} fixed The point of the picture that stays where it is.
 */
export function zoomBy(factor, fixed = inspection ? [inspection.pixel[0] + 0.5, inspection.pixel[1] + 0.5] : middle()) {
  const before = toStage(fixed);
  zoom = Math.max(1, Math.min(zoom * factor, MAX_SCALE / wholeScale()));
  const after = toStage(fixed);
  panBy([before[0] - after[0], before[1] - after[1]]);
}

/** @param {Pair} distance On the stage. */
export function panBy([x, y]) {
  center = [center[0] - x / scale() / size[0], center[1] + y / scale() / size[1]];
  layOut();
}

/**
 * Pans to a pixel that is out of sight.
 * @param {Pair} pixel
 */
export function bringIntoView([x, y]) {
  const [left, top] = toStage([x + 0.5, y + 0.5]);
  if (left < 0 || top < 0 || left > stage.clientWidth || top > stage.clientHeight) {
    panBy([stage.clientWidth / 2 - left, stage.clientHeight / 2 - top]);
  }
}

function layOut() {
  if (!pixels || wholeScale() === 0) return;
  const keepCovered = (/** @type {number} */ share, /** @type {number} */ visible) => {
    const margin = Math.min(visible / scale() / 2, 0.5);
    return Math.min(Math.max(share, margin), 1 - margin);
  };
  center = [keepCovered(center[0], stage.clientWidth / size[0]), keepCovered(center[1], stage.clientHeight / size[1])];
  const [left, top] = toStage([0, size[1]]);
  Object.assign(picture.style, { width: `${size[0]}px`, height: `${size[1]}px`, transform: `translate(${left}px, ${top}px) scale(${scale()})` });
  picture.classList.toggle("magnified", scale() >= 2);
  zoomLabel.textContent = `${Math.round(scale() * 100)}%`;
  zoomLabel.parentElement?.classList.toggle("active", isZoomed());
  drawOverlay();
}

function drawOverlay() {
  [overlay.width, overlay.height] = [stage.clientWidth * devicePixelRatio, stage.clientHeight * devicePixelRatio];
  const context = overlay.getContext("2d");
  if (!context) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  if (scale() >= GRID_SCALE) drawGrid(context);
  if (inspection) drawMarks(context, inspection);
}

/** @param {CanvasRenderingContext2D} context */
function drawGrid(context) {
  const [left, bottom] = toPicture([0, stage.clientHeight]);
  const [right, top] = toPicture([stage.clientWidth, 0]);
  const showsNumbers = scale() >= NUMBERS_SCALE && pixels?.width === size[0];
  Object.assign(context, { strokeStyle: "#80808050", lineWidth: 1, font: "11px ui-monospace, monospace", textAlign: "center" });
  const grid = new Path2D();
  for (let y = Math.max(0, Math.floor(bottom)); y < Math.min(top, size[1]); y++) {
    for (let x = Math.max(0, Math.floor(left)); x < Math.min(right, size[0]); x++) {
      grid.rect(...toStage([x, y + 1]), scale(), scale());
      if (showsNumbers) drawNumbers(context, [x, y]);
    }
  }
  context.stroke(grid);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Pair} pixel
 */
function drawNumbers(context, [x, y]) {
  const start = 4 * ((size[1] - 1 - y) * size[0] + x);
  const [red = 0, green = 0, blue = 0] = pixels?.data.subarray(start, start + 3) ?? [];
  const [left, top] = toStage([x + 0.5, y + 0.5]);
  context.fillStyle = 0.3 * red + 0.6 * green + 0.1 * blue > 140 ? "#000b" : "#fffc";
  [red, green, blue].forEach((value, index) => context.fillText(String(value), left, top - 9 + 13 * index));
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Inspection} shown
 */
function drawMarks(context, { pixel, vertices, coversPicture }) {
  /** Light on dark, so that it shows on any colour. @param {Path2D} path @param {number} width */
  const stroke = (path, width) => {
    Object.assign(context, { strokeStyle: "#000a", lineWidth: width + 2, lineJoin: "round" }).stroke(path);
    Object.assign(context, { strokeStyle: "#fff", lineWidth: width }).stroke(path);
  };
  // A corner behind the eye has no place in the window.
  if (!coversPicture && vertices.every(({ clip }) => Number(clip[3]) > 0)) {
    const outline = new Path2D();
    for (const { window: [x, y] } of vertices) outline.lineTo(...toStage([Number(x), Number(y)]));
    outline.closePath();
    stroke(outline, 1);
  }
  const [x, y] = toStage([pixel[0] + 0.5, pixel[1] + 0.5]);
  const half = Math.max(scale() / 2, 4);
  const cross = new Path2D();
  cross.rect(x - half, y - half, 2 * half, 2 * half);
  for (const [across, down] of /** @type {Pair[]} */ ([[1, 0], [-1, 0], [0, 1], [0, -1]])) {
    cross.moveTo(x + across * (half + 4), y + down * (half + 4));
    cross.lineTo(x + across * (half + 11), y + down * (half + 11));
  }
  stroke(cross, 1.5);
}

new ResizeObserver(layOut).observe(stage);
byId("zoom-in", HTMLButtonElement).onclick = () => zoomBy(2);
byId("zoom-out", HTMLButtonElement).onclick = () => zoomBy(0.5);
zoomLabel.onclick = () => zoomBy(0);
