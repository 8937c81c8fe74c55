// Builds a .vsix with the server inside, from a fresh checkout.
//
// GLSL_LENS names a binary to pack in place of a release build. `--target` names its platform, such
// as darwin-arm64, when that is not this machine's. `--out` names the file to write.

import { execSync } from "node:child_process";
import { chmodSync, copyFileSync, statSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { buildServer, crateLicences } from "../../release/cargo.mjs";

const EXTENSION = fileURLToPath(new URL("..", import.meta.url));

const { values } = parseArgs({ options: { target: { type: "string" }, out: { type: "string" } } });
const target = values.target ?? `${process.platform}-${process.arch}`;
if (values.target && !process.env.GLSL_LENS) throw new Error(`Set GLSL_LENS to a binary for ${target}.`);

// npm runs scripts in the package's folder, and says where the user was.
const workingFolder = process.env.INIT_CWD ?? ".";
const binary = process.env.GLSL_LENS ? resolve(workingFolder, process.env.GLSL_LENS) : buildServer();
const packagePath = resolve(workingFolder, values.out ?? `glsl-lens-${target}.vsix`);

installTools();
await import("./build.mjs");
const packed = join(EXTENSION, "dist", target.startsWith("win32") ? "glsl-lens.exe" : "glsl-lens");
copyFileSync(binary, packed);
chmodSync(packed, 0o755);
writeFileSync(join(EXTENSION, "dist/crate-licences.txt"), crateLicences());

const { createVSIX } = await import("@vscode/vsce");
await createVSIX({ cwd: EXTENSION, packagePath, target, dependencies: false, allowMissingRepository: true, skipLicense: true });

function installTools() {
  /** @param {string} file */
  const modified = (file) => statSync(join(EXTENSION, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
    execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: EXTENSION, stdio: "inherit" });
  }
}
