// Reads GLSL's keywords from the table that the checker is built from.

import { readFileSync } from "node:fs";

const TABLE = new URL("../../../docs-data/facts/data/keywords.txt", import.meta.url);

/** @typedef {{ name: string, kind: string, availability: string }} Keyword */

/** @returns {Keyword[]} */
export function readKeywords() {
  const lines = readFileSync(TABLE, "utf8").replace(/\\\r?\n/g, " ").split(/\r?\n/);
  let kind = "";
  return lines.flatMap((line) => {
    kind = /^\[(\w+)\]/.exec(line)?.[1] ?? kind;
    const [names = "", availability] = line.split("|").map((column) => column.trim());
    if (line.startsWith("#") || availability === undefined) return [];
    return names.split(/\s+/).flatMap(expandBraces).map((name) => ({ name, kind, availability }));
  });
}

/** @param {string} word @returns {string[]} */
function expandBraces(word) {
  const [braces, choices = ""] = /\{([^{}]*)\}/.exec(word) ?? [];
  return braces ? choices.split(",").flatMap((choice) => expandBraces(word.replace(braces, choice))) : [word];
}
