// Builds dist/: the bundled code, the grammars and the licences.

import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { GRAMMARS } from "./grammar/index.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/grammars", { recursive: true });

const options = { absWorkingDir: process.cwd(), bundle: true, minify: true, outdir: "dist" };
await build({ ...options, entryPoints: ["src/frame.ts"] });
const { metafile } = await build({ ...options, entryPoints: ["src/extension.ts"], platform: "node", target: "node20", external: ["vscode"], metafile: true });

for (const grammar of GRAMMARS) writeFileSync(`dist/grammars/${grammar.scopeName}.json`, JSON.stringify(grammar));

/** @param {string} folder */
const licencesIn = (folder) => readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));

for (const name of licencesIn("..")) copyFileSync(`../${name}`, `dist/${name}`);
const bundled = new Set(Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []));
const notices = [...bundled].flatMap((folder) => licencesIn(folder).map((name) => `${folder.split("/").at(-1)}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`));
writeFileSync("dist/bundled-licences.txt", notices.join("\n\n"));
