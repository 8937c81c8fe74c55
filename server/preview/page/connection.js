// The WebSocket to the server.

/** @import { Command, Frame, Update } from "./protocol.js" */

/** The server closes the connection on a larger message. */
const MAX_UPLOAD = 32 * 1024 * 1024 - 4096;

/** @type {WebSocket | undefined} */
let socket;

/**
 * @param {object} listener
 * @param {(connected: boolean) => void} listener.onConnection
 * @param {(update: Update) => void} listener.onUpdate
 * @param {(frame: Frame, pixels: ImageData) => void} listener.onFrame
 * @param {number} failures
 */
export function connect(listener, failures = 0) {
  // Relative, because an editor's proxy may put the page under another host and path.
  const url = new URL("socket", location.href);
  url.protocol = url.protocol.replace("http", "ws");
  socket = new WebSocket(url);
  socket.binaryType = "arraybuffer";
  socket.onopen = () => {
    failures = 0;
    listener.onConnection(true);
  };
  socket.onclose = () => {
    listener.onConnection(false);
    if (failures < 8) setTimeout(() => connect(listener, failures + 1), 250 * 2 ** failures);
  };
  socket.onmessage = (/** @type {MessageEvent<string | ArrayBuffer>} */ { data }) => {
    if (typeof data === "string") return listener.onUpdate(JSON.parse(data));
    const length = new DataView(data).getUint32(0, true);
    /** @type {Frame} */
    const frame = JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length)));
    listener.onFrame(frame, new ImageData(new Uint8ClampedArray(data, 4 + length), frame.width, frame.height));
    // A hidden page gets no animation frames, so the server stops drawing for it.
    requestAnimationFrame(() => send("ack"));
  };
}

/** @param {Command} command */
export function send(command) {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(command));
}

/**
 * Lets the user pick a file, and sends its bytes.
 * @param {string | null} sampler The sampler that it is for, or null for the mesh.
 */
export function upload(sampler) {
  const picker = document.createElement("input");
  picker.type = "file";
  picker.accept = sampler === null ? ".obj,.glb,.gltf" : ".png,.jpg,.jpeg,.hdr";
  picker.onchange = () => {
    const file = picker.files?.[0];
    if (!file) return;
    const tooLarge = file.size > MAX_UPLOAD;
    const header = new TextEncoder().encode(JSON.stringify({ sampler, name: file.name, tooLarge }));
    socket?.send(new Blob([new Uint32Array([header.length]), header, tooLarge ? "" : file]));
  };
  picker.click();
}
