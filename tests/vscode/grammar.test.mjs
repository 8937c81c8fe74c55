// The built grammars, read by VS Code's own tokenizer together with its grammars of the host languages.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "../browser/support.js";
import { TOOLS } from "./workbench.mjs";

const VSCODE = join(TOOLS, "code-server/lib/vscode");
const require = createRequire(join(VSCODE, "package.json"));
const [textmate, oniguruma] = [require("vscode-textmate"), require("vscode-oniguruma")];

const hosts = ["cpp", "html", "javascript", "python", "rust", "typescript-basics"].map((name) => join(VSCODE, "extensions", name));
const grammars = [join(ROOT, "vscode-extension"), ...hosts].flatMap((folder) =>
  require(join(folder, "package.json")).contributes.grammars.map((it) => ({ ...it, path: join(folder, it.path) })),
);
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => grammars.filter((it) => it.scopeName === scope).map((it) => require(it.path))[0],
  getInjections: (scope) => grammars.filter((it) => it.injectTo?.includes(scope)).map((it) => it.scopeName),
});

/** Each `«text|scope»` in the source has an innermost scope that starts with `scope`. */
async function check(language, source) {
  const grammar = await registry.loadGrammar(language);
  let state = textmate.INITIAL;
  for (const marked of source.split("\n")) {
    const unmark = (text) => text.replace(/«|\|[\w.-]+»/g, "");
    const { tokens, ruleStack } = grammar.tokenizeLine(unmark(marked), state);
    state = ruleStack;
    for (const { 1: text, 2: scope, index } of marked.matchAll(/«([^»]*)\|([\w.-]+)»/g)) {
      const start = unmark(marked.slice(0, index)).length;
      for (const { scopes } of tokens.filter((token) => token.startIndex < start + text.length && token.endIndex > start)) {
        assert.ok(scopes.at(-1).startsWith(scope), `${text} in \`${unmark(marked)}\` is ${scopes.join(" ")}`);
      }
    }
  }
}

test("declarations and statements", () =>
  check("source.glsl", `
«precision|storage.modifier» «highp|storage.modifier» «float|storage.type»;
«layout|storage.modifier»(«location|entity.other.attribute-name» = («N|variable» + «1|constant.numeric»), «std140|entity.other») «flat|storage.modifier» «in|storage.modifier» «f16mat3x4|storage.type» m;
«struct|storage.type» «Light|entity.name.type» { «u64image2DMSArray|storage.type» image; };
«Light|entity.name.type» «nearest|entity.name.function»(«inout|storage.modifier» Light «light|variable») {
  «if|keyword.control» («gl_FragCoord|support.variable».«x|variable.other.property» «>|keyword.operator» a[0].«y|variable») «demote|keyword.control»;
  «return|keyword.control» «vec3|storage.type»(«1.|constant.numeric», «.5e-3lf|constant.numeric», «0xFFu|constant.numeric», «true|constant.language», «x2|variable»);
}`));

test("words that are keywords in some versions only", () =>
  check("source.glsl", `
«uniform|storage.modifier» «texture2D|storage.type» t; «sample|storage.modifier» in vec2 uv; «buffer|storage.modifier» Data {};
vec4 «sample|variable» = «texture2D|entity.name.function»(«sampler|variable», uv);`));

test("directives and comments", () =>
  check("source.glsl", `
«#version|keyword.control.directive» «300|constant.numeric» «es|constant.language» «// note|comment.line»
#extension «GL_OES_standard_derivatives|entity.name.tag» : «enable|constant.language»
#include «<lib/a.glsl>|string»
#define «TWICE|entity.name.function.preprocessor»(x) \\
  «2.0|constant.numeric» * x «+|keyword.operator» a «##|keyword.operator» b
#if «defined|keyword.control.directive»(«GL_ES|entity.name.function.preprocessor»)
#error «no|string» «float|string»
// goes on \\
«float a;|comment.line»
«float|storage.type» b; /* one
«#define two|comment.block» */ «int|storage.type» c;
//
«int|storage.type» d;
layout(
«void|entity» main() { «return|keyword.control»; }`));

for (const language of ["source.js", "source.tsx"]) {
  test(`templates in ${language}`, () =>
    check(language, `
const a = glsl\`«vec3|storage.type.glsl» c = \${«f|entity.name.function»({ «n|meta.object-literal»: 1 })} * «2.0|constant.numeric.glsl»; // note\`; «const|storage.type» b = 1;
const c = «/* glsl */|comment» \`
#define N \${«count|variable.other.readwrite»}\`; «let|storage.type» d;
const e = \`#version «300|constant.numeric.glsl» es
«in|storage.modifier.glsl» vec2 uv;\`, f = \`«vec3 text|string.template»\`, g = myglsl\`«vec3|string.template»\`;
// glsl\`«vec3|comment»\`
const h = \`
  #version 300 es
  «void|storage.type.glsl» main() {}
\`; «null|constant.language.null»`));
}

test("scripts in HTML", () =>
  check("text.html.derivative", `
  <«script|entity.name.tag» «id|entity.other.attribute-name»="a" type="x-shader/x-vertex">
  «attribute|storage.modifier.glsl» vec2 p; bool b = 1 < 2; // note</«script|entity.name.tag»>
<«p|entity.name.tag»>«vec3|text.html»</p>
<script>const a = frag\`«vec3|storage.type.glsl» c;\`; «let|storage.type.js» b;</script>`));

test("raw strings in C++", () =>
  check("source.cpp", `
auto a = R"glsl(«vec3|storage.type.glsl» c = f(x); // note)glsl"; «return|keyword.control.return»;
auto b = R"(
#version 330
«out|storage.modifier.glsl» vec4 c;
)"; auto c = R"(«vec3|string»)";`));

test("strings in Rust", () =>
  check("source.rust", `
const A: &str = r#"
    #version 450
    #include "a.glsl"
    «uniform|storage.modifier.glsl» float a;
"#; «fn|keyword.other.fn» f() {}
const B: &str = "#version 330\\n«out|storage.modifier.glsl» vec4 c;"; const C: &str = "«vec3|string»";`));

test("strings in Python", () =>
  check("source.python", `
program(vertex_shader="""
    #version 330
    «in|storage.modifier.glsl» vec2 p; // note
""", other='''«vec3|string»''', flag=«None|constant.language.python»)`));
