// Writes this platform's part of a release: an archive, a .vsix, and a checksum for each.
//
//     node release/package.mjs [--out FOLDER] [--tag v1.2.3]
//
// GLSL_LENS names a binary to pack in place of a release build. `--tag` must agree with its version.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildServer, crateLicences, ROOT } from "./cargo.mjs";

const IS_WINDOWS = process.platform === "win32";
const COPIED = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "examples", "neovim", "server/project/glsl-lens.schema.json"];
const COMPLETIONS = { bash: "glsl-lens.bash", elvish: "glsl-lens.elv", fish: "glsl-lens.fish", powershell: "_glsl-lens.ps1", zsh: "_glsl-lens" };

const { values } = parseArgs({ options: { out: { type: "string", default: "dist" }, tag: { type: "string" } } });
const out = resolve(values.out);
const binary = resolve(process.env.GLSL_LENS ?? buildServer());
/** @param {string[]} args */
const ask = (...args) => execFileSync(binary, args, { encoding: "utf8" });

const version = ask("--version").trim().split(" ").at(-1);
if (values.tag && values.tag !== `v${version}`) throw new Error(`The tag is ${values.tag}, but the version is ${version}.`);
const name = `glsl-lens-${version}-${process.platform}-${process.arch}`;

mkdirSync(out, { recursive: true });
for (const file of [writeArchive(), writeExtension()]) {
  writeFileSync(`${file}.sha256`, `${createHash("sha256").update(readFileSync(file)).digest("hex")}  ${basename(file)}\n`);
}

function writeArchive() {
  const archive = join(out, name + (IS_WINDOWS ? ".zip" : ".tar.gz"));
  const scratch = mkdtempSync(join(tmpdir(), "glsl-lens-"));
  try {
    fill(join(scratch, name));
    // Windows's own tar writes zip files. The one that Git puts on the PATH does not.
    const tar = IS_WINDOWS ? `${process.env.SystemRoot}\\System32\\tar.exe` : "tar";
    // Without COPYFILE_DISABLE, macOS adds a `._` file for each that has extended attributes.
    execFileSync(tar, ["-a", "-c", "-f", archive, name], { cwd: scratch, env: { ...process.env, COPYFILE_DISABLE: "1" } });
  } finally {
    rmSync(scratch, { recursive: true });
  }
  return archive;
}

/** @param {string} folder */
function fill(folder) {
  /** @type {(file: string, text: string) => void} */
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  };
  write("crate-licences.txt", crateLicences());
  copyFileSync(binary, join(folder, IS_WINDOWS ? "glsl-lens.exe" : "glsl-lens"));
  for (const path of COPIED) cpSync(join(ROOT, path), join(folder, basename(path)), { recursive: true });
  for (const [shell, file] of Object.entries(COMPLETIONS)) write(`completions/${file}`, ask("completions", shell));

  const mainPage = ask("man");
  write("man/man1/glsl-lens.1", mainPage);
  for (const [, command = ""] of mainPage.replaceAll("\\-", "-").matchAll(/^glsl-lens-(\S+)\(1\)$/gm)) {
    write(`man/man1/glsl-lens-${command}.1`, ask("man", command));
  }
}

function writeExtension() {
  const vsix = join(out, `${name}.vsix`);
  const script = join(ROOT, "vscode-extension/scripts/package.mjs");
  execFileSync(process.execPath, [script, "--out", vsix], { env: { ...process.env, GLSL_LENS: binary }, stdio: "inherit" });
  return vsix;
}
