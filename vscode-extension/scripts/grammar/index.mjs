// The grammar of GLSL files, and those that colour GLSL in other languages. package.json lists them.

import { include, repository } from "./glsl.mjs";

/**
 * @typedef {import("./glsl.mjs").Rule} Rule
 * @typedef {import("./glsl.mjs").Surroundings} Surroundings
 * @typedef {{ scopeName: string, injectionSelector?: string, patterns: Rule[], repository: Record<string, Rule> }} Grammar
 */

const { raw } = String;
const EMBEDDED = "meta.embedded.block.glsl";

/** @type {Surroundings} */
const TEMPLATE = {
  stop: "`",
  holes: [
    { name: "constant.character.escape.js", match: raw`\\.` },
    {
      name: "meta.template.expression.js",
      begin: raw`\$\{`,
      end: raw`\}`,
      captures: { 0: { name: "punctuation.definition.template-expression.js" } },
      patterns: [{ include: "source.ts#expression" }],
    },
  ],
};

/** @type {(name: string, scopes: string[], surroundings: Surroundings, patterns: Rule[]) => Grammar} */
const injection = (name, scopes, surroundings, patterns) => ({
  scopeName: `glsl-lens.${name}`,
  injectionSelector: scopes.map((scope) => `L:${scope} -comment -${EMBEDDED}`).join(", "),
  patterns,
  repository: repository(surroundings),
});

/** A string whose opening says that it is GLSL. @type {(begin: string, end: string, scopes: string[]) => Rule} */
const markedString = (begin, end, scopes) => ({
  begin,
  beginCaptures: Object.fromEntries(scopes.map((name, index) => [index + 1, { name }])),
  end,
  endCaptures: { 0: { name: scopes.at(-1) } },
  contentName: EMBEDDED,
  patterns: include("glsl"),
});

/**
 * The rest of a string, from a line that starts with `#version`. A rule sees one line only, so it
 * cannot start at the quote.
 * @type {(name: string, scopes: string[], surroundings: Surroundings & { stop: string }) => Grammar}
 */
const versionedText = (name, scopes, surroundings) =>
  injection(name, scopes, surroundings, [
    { name: EMBEDDED, begin: raw`(?:^|(?<=[\x60"'(]))\s*(?=#version\s+\d)`, end: `(?=${surroundings.stop})`, patterns: include("glsl") },
  ]);

/** @type {Rule} */
const SCRIPT = {
  begin: raw`(?i)(<)(script)(?=\s[^>]*\btype\s*=\s*["']?(?:x-shader|[\w/-]*glsl))`,
  end: "(?i)(</)(script)\\s*(>)",
  captures: {
    1: { name: "punctuation.definition.tag.html" },
    2: { name: "entity.name.tag.html" },
    3: { name: "punctuation.definition.tag.html" },
  },
  patterns: [
    { begin: raw`\G`, end: ">", endCaptures: { 0: { name: "punctuation.definition.tag.html" } }, patterns: [{ include: "text.html.basic#attribute" }] },
    { name: EMBEDDED, begin: "(?<=>)(?!</)", end: "(?=</)", patterns: include("glsl") },
  ],
};

/** @type {Grammar[]} */
export const GRAMMARS = [
  { scopeName: "source.glsl", patterns: include("glsl"), repository: repository() },
  injection("template", ["source -string"], TEMPLATE, [
    markedString(raw`(?:(?<![\w$])(glsl|glslify|vert|frag)|(/\*\s*(?i:glsl)\s*\*/))\s*(\x60)`, "`", ["entity.name.function.tagged-template.js", "comment.block.js", "string.template.js"]),
  ]),
  versionedText("template-text", ["string.template"], { ...TEMPLATE, stop: "`" }),
  injection("script", ["text.html -string -source", "source.vue -string", "source.svelte -string"], { stop: "</" }, [SCRIPT]),
  injection("cpp", ["source -string"], { stop: raw`\)(?i:glsl)"` }, [
    markedString(raw`\b((?:u8)?R"(?i:glsl)\()`, raw`\)(?i:glsl)"`, ["string.quoted.double.raw.cpp"]),
  ]),
  versionedText("cpp-text", ["string.quoted.double.raw"], { stop: raw`\)\w*"` }),
  versionedText("rust-text", ["string.quoted.double.rust"], { stop: '"', holes: [{ name: "constant.character.escape.rust", match: raw`\\.` }] }),
  versionedText("python-text", ["string.quoted.multi", "string.quoted.raw.multi", "string.quoted.binary.multi"], { stop: `"""|'''` }),
];
