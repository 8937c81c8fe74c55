// The TextMate rules for GLSL. What a name means is left to the server's semantic tokens.

import { readKeywords } from "./keywords.mjs";

/**
 * @typedef {Record<string, unknown>} Rule
 * @typedef {object} Surroundings What a host language adds to the GLSL in its strings.
 * @property {string} [stop] The string's end, which also ends a comment or a directive.
 * @property {Rule[]} [holes] What the host reads first, even in a comment.
 */

const { raw } = String;
const NAME = raw`[A-Za-z_]\w*`;
const KEYWORDS = readKeywords();

/**
 * A word may start right after a host's `\n`. None starts inside a name, as names are read whole.
 * @param {(keyword: import("./keywords.mjs").Keyword) => boolean} test
 */
const words = (test) => raw`(?:${KEYWORDS.filter(test).map((it) => it.name).join("|")})\b`;

/** @param {string} scope @param {string} match @returns {Rule} */
const token = (scope, match) => ({ name: `${scope}.glsl`, match });

/** The scopes of a pattern's groups, from the first on. @param {string[]} scopes */
const groups = (...scopes) => Object.fromEntries(scopes.map((scope, index) => [index + 1, { name: `${scope}.glsl` }]));

/** @param {string[]} names @returns {Rule[]} */
export const include = (...names) => names.map((name) => ({ include: `#${name}` }));

/**
 * Named rules, of which `glsl` is the whole language.
 * @param {Surroundings} surroundings
 * @returns {Record<string, Rule>}
 */
export function repository({ stop, holes = [] } = {}) {
  /** @type {(begin: string, end: string, rule: Rule, patterns?: Rule[]) => Rule} */
  const region = (begin, end, rule, patterns = []) => ({
    begin,
    end: stop ? `${end}|(?=${stop})` : end,
    ...rule,
    patterns: [...holes, ...patterns],
  });
  const lineEnd = stop ? raw`(?=\n|\\n)` : raw`(?=\n)`;
  const continuation = token("constant.character.escape.line-continuation", raw`\\\n`);
  /** @type {(pattern: string, scopes: string[], patterns?: Rule[]) => Rule} */
  const directive = (pattern, scopes, patterns = include("code")) =>
    region(pattern, lineEnd, { name: "meta.directive.glsl", beginCaptures: groups("keyword.control.directive", ...scopes) }, [continuation, ...patterns]);

  return {
    glsl: { patterns: [...holes, ...include("directives", "code")] },
    code: { patterns: include("comments", "layout", "literals", "keywords", "names", "operators") },
    comments: {
      patterns: [
        region("//", lineEnd, { name: "comment.line.double-slash.glsl" }, [continuation]),
        region(raw`/\*`, raw`\*/`, { name: "comment.block.glsl" }),
      ],
    },
    directives: {
      patterns: [
        directive(raw`(#\s*version)\b(?:\s+(\d+)(?:\s+(${NAME}))?)?`, ["constant.numeric", "constant.language"]),
        directive(raw`(#\s*extension)\s+(\w+)(?:\s*:\s*(\w+))?`, ["entity.name.tag.extension", "constant.language"]),
        directive(raw`(#\s*(?:include|moj_import))\s*(<[^>\n]*>|"[^"\n]*")`, ["string.quoted.other.path"]),
        directive(raw`(#\s*(?:define|undef|ifdef|ifndef))\s+(${NAME})`, ["entity.name.function.preprocessor"]),
        directive(raw`(#\s*error)\b`, [], [...include("comments"), token("string.unquoted", raw`\w+`)]),
        directive(raw`(#\s*(?:${NAME})?)`, [], [token("keyword.control.directive", raw`\bdefined\b`), ...include("code")]),
      ],
    },
    layout: region(raw`\b(layout)\s*\(`, raw`\)|(?=[;{])`, { beginCaptures: groups("storage.modifier") }, [
      region("=", "(?=[,);{])", { beginCaptures: { 0: { name: "keyword.operator.glsl" } } }, include("parentheses", "code")),
      token("entity.other.attribute-name", NAME),
      ...include("comments"),
    ]),
    parentheses: region(raw`\(`, raw`\)|(?=[;{])`, {}, include("parentheses", "code")),
    literals: {
      patterns: [
        token("constant.numeric", raw`\b0[xX]\h+[A-Za-z]*|(?:\b\d+\.?\d*|(?<![\w)\]])\.\d+)(?:[eE][+-]?\d+)?[A-Za-z]*`),
        token("constant.language", raw`\b(?:true|false)\b`),
        token("string.quoted.double", raw`"(?:[^"\\\n]|\\.)*"`),
      ],
    },
    keywords: {
      patterns: [
        { match: raw`\b(struct)\b(?:\s+(${NAME}))?`, captures: groups("storage.type", "entity.name.type") },
        token("storage.modifier", raw`\bprecision\b`),
        token("keyword.control", words((it) => it.kind === "control")),
        token("storage.type", words((it) => it.kind === "type" && !it.availability.includes("vulkan"))),
        token("storage.modifier", words((it) => it.kind === "qualifier" && it.availability === "always")),
        // Other versions and targets use these as names: `texture2D(sampler, uv)`, `float sample`.
        token("storage.type", raw`${words((it) => it.kind === "type" && it.availability.includes("vulkan"))}(?=\s+[A-Za-z_])`),
        token("storage.modifier", raw`${words((it) => it.kind === "qualifier")}(?=\s+[A-Za-z_]|\s*$)`),
      ],
    },
    names: {
      patterns: [
        token("support.variable", raw`\bgl_\w+`),
        token("entity.name.function.preprocessor", raw`\b(?:GL_\w+|__[A-Z]+__)\b`),
        token("entity.name.function", raw`${NAME}(?=\s*\()`),
        { match: raw`\.\s*(${NAME})\b(?!\s*\()`, captures: groups("variable.other.property") },
        token("entity.name.type", raw`${NAME}(?=[ \t]+[A-Za-z_])`),
        token("variable.other", raw`${NAME}`),
      ],
    },
    operators: token("keyword.operator", raw`##|[-+*/%<>=!&|^~?:]`),
  };
}
