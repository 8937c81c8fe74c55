// What the archive and the .vsix need from cargo: the binary, and the licences of the crates in it.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const TARGETS = ["x86_64", "aarch64"].flatMap((cpu) => ["unknown-linux-gnu", "apple-darwin", "pc-windows-msvc"].map((system) => `${cpu}-${system}`));

/** @typedef {{ name: string, version: string, source: ?string, license: ?string, authors: string[], repository: ?string, manifest_path: string }} Crate */

/** @param {string[]} args */
function cargo(...args) {
  return execFileSync("cargo", [...args, "--locked"], { cwd: ROOT, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity });
}

/** @returns {string} The path of a release build. */
export function buildServer() {
  const messages = cargo("build", "--release", "-p", "glsl-lens", "--message-format=json-render-diagnostics");
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** @returns {Crate[]} Other people's crates that some platform's binary links. */
function linkedCrates() {
  const tree = cargo("tree", "-p", "glsl-lens", "--edges=normal,no-proc-macro", "--prefix=none", ...TARGETS.map((it) => `--target=${it}`));
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  /** @type {Crate[]} */
  const crates = JSON.parse(cargo("metadata", "--format-version=1", ...TARGETS.map((it) => `--filter-platform=${it}`))).packages;
  return crates.filter((crate) => crate.source && linked.has(`${crate.name} v${crate.version}`));
}

/** Lists the linked crates, then each licence text that they ship, once. */
export function crateLicences() {
  const crates = linkedCrates();
  /** @type {Map<string, string[]>} */
  const usersByText = new Map();
  for (const crate of crates) {
    const folder = dirname(crate.manifest_path);
    for (const file of readdirSync(folder, { withFileTypes: true })) {
      if (!file.isFile() || !/^(licen[cs]e|copying|copyright|notice)/i.test(file.name)) continue;
      const text = readFileSync(join(folder, file.name), "utf8").replaceAll("\r\n", "\n").trim();
      usersByText.set(text, [...(usersByText.get(text) ?? []), crate.name]);
    }
  }
  const list = crates.map((crate) => [`${crate.name} ${crate.version}`, crate.license, crate.authors.join(", "), crate.repository].filter(Boolean).join("; "));
  const texts = [...usersByText].map(([text, users]) => `==== ${users.join(", ")}\n\n${text}`);
  return ["glsl-lens holds Rust's standard library (MIT OR Apache-2.0) and these crates.", list.join("\n"), ...texts].join("\n\n") + "\n";
}
