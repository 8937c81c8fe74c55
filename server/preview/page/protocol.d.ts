// What the page and the server say to each other. The server's side is src/protocol.rs.

export type Pair = [number, number];

/** A file's id, and a range of its bytes. */
export type Span = [number, number, number];

/** NaN and the infinities come as the strings "NaN", "inf" and "-inf". */
export type Component = number | boolean | string;

export interface Place {
  span: Span;
  file: string;
  line: number;
  column: number;
  /** The line's text before, in and after the span. */
  excerpt: [string, string, string];
}

export interface Finding {
  message: string;
  help: string[];
  place: Place | null;
}

export interface Orbit {
  yaw: number;
  pitch: number;
  distance: number;
}

export interface Control {
  name: string;
  type: string;
  scalar: "bool" | "int" | "uint" | "float";
  columns: number;
  rows: number;
  value: number[];
  isColor: boolean;
  range: Pair | null;
  step: number | null;
  choices: [string, number][];
  /** The usual name, such as "mvp", whose value it takes. */
  follows: string | null;
  changed: boolean;
}

export interface Channel {
  name: string;
  type: string;
  source: string;
  changed: boolean;
}

export interface Outline {
  tags: string[];
  passes: string[];
  mesh: string | null;
  orbit: Orbit;
  controls: Control[];
  channels: Channel[];
  uses: { time: boolean; mouse: boolean; camera: boolean };
}

export interface View {
  playing: boolean;
  size: Pair;
  fit: boolean;
  rate: number;
  pass: number | null;
  alpha: boolean;
  highlight: boolean;
  wireframe: boolean;
  cull: boolean;
  depth: boolean;
  multisample: boolean;
  pixel: Pair | null;
  watch: { name: string; span: Span } | null;
}

export interface Status {
  title: string;
  /** Of the last shader that could be drawn. */
  outline: Outline | null;
  errors: Finding[];
  warnings: string[];
  view: View;
  shapes: string[];
  patterns: string[];
  hasEditor: boolean;
}

export interface Blank extends Finding {
  /** A matrix that is zero, and probably should not be. */
  matrix: string | null;
}

export interface Frame {
  /** Of the pixels that follow. A draft has fewer than `size` says. */
  width: number;
  height: number;
  size: Pair;
  time: number;
  milliseconds: number;
  blank: Blank | null;
  nonFinite: { nan: number; infinite: number; example: Pair } | null;
  /** The values that the ends of a watched variable's colour scale stand for. */
  scale: { range: Pair; signed: boolean } | null;
  save: boolean;
}

export interface Named {
  name: string;
  type: string;
  columns: number;
  value: Component[];
}

export interface Site {
  name: string;
  type: string;
  columns: number;
  place: Place;
}

export interface Step {
  site: number;
  value: Component[];
  iterations: number[];
  /** Indices into the inspection's calls, outermost first. */
  calls: number[];
}

export interface Inspection {
  pixel: Pair;
  color: Component[];
  /** Why the colour is not a fragment's output. */
  remark: string | null;
  inputs: Named[];
  outputs: Named[];
  vertices: { clip: Component[]; normalized: Component[]; window: Component[] }[];
  coversPicture: boolean;
  sites: Site[];
  steps: Step[];
  calls: string[];
  problems: (Finding & { step: number })[];
  truncated: boolean;
}

export type Update = { status: Status } | { inspection: Inspection | null };

export type Toggle = "alpha" | "highlight" | "wireframe" | "cull" | "depth" | "multisample";

export type Command =
  | "ack"
  | "restart"
  | "step"
  | "save"
  | { playing: boolean }
  | { seek: number }
  | { resize: { size: Pair; fit: boolean } }
  | { rate: number }
  | { pass: number | null }
  | { toggle: [Toggle, boolean] }
  | { mouse: { position: Pair; down: boolean } }
  | { orbit: Orbit | null }
  | { mesh: string | null }
  | { uniform: [string, number[] | string | null] }
  | { texture: [string, string | null] }
  | { inspect: Pair | null }
  | { watch: { name: string; span: Span } | null }
  | { reveal: Span }
  | { date: [number, number, number, number] };
