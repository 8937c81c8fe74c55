//! Finding the strings that are marked as GLSL in JavaScript, C++, Rust and Python.

use glsl_lens_facts::{Stage, Target};

use super::literal::{self, Literal};
use super::{Language, Snippet};
use crate::guess::{Guess, stage_from_identifier};
use crate::scan::{is_word_byte, words};

const TAGS: [&str; 4] = ["glsl", "glslify", "vert", "frag"];

/// How far around a string its name and its macro's other fields are looked for, in bytes.
const NEARBY: usize = 160;

pub(super) fn snippets(language: Language, text: &str, start: usize) -> Vec<Snippet> {
    let bytes = text.as_bytes();
    let line_end =
        |at: usize| memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |it| at + it);
    let is_python = language == Language::Python;
    let mut found = Vec::new();
    let mut is_marked = false;
    let mut at = start;
    while at < bytes.len() {
        let comment_end = match &bytes[at..] {
            [b'#', ..] if is_python => Some(line_end(at)),
            [b'/', b'/', ..] if !is_python => Some(line_end(at)),
            [b'/', b'*', ..] if !is_python => {
                Some(text[at + 2..].find("*/").map_or(bytes.len(), |it| at + it + 4))
            }
            _ => None,
        };
        at = if let Some(end) = comment_end {
            is_marked |= is_marker(&text[at..end], &text[end..]);
            end
        } else if b"\"'`".contains(&bytes[at])
            && let Some(literal) = literal::read(language, text, at)
        {
            let literal = join_neighbours(language, text, literal);
            let end = literal.end;
            found.extend(shader(language, text, at, literal, std::mem::take(&mut is_marked)));
            end
        } else if bytes[at] == b'/' && language == Language::JavaScript {
            regex_end(text, at).unwrap_or(at + 1)
        } else {
            is_marked &= bytes[at] != b';';
            at + 1
        };
    }
    found
}

/// `language=GLSL` marks the statement's first string, and `/* glsl */` the one that it touches.
fn is_marker(comment: &str, rest: &str) -> bool {
    let inside = comment.trim_matches(['/', '*', '#', ' ', '\t']);
    let language = inside.strip_prefix("language").and_then(|it| it.trim_start().strip_prefix('='));
    match language {
        Some(language) => language.trim().eq_ignore_ascii_case("glsl"),
        None => {
            comment.starts_with("/*")
                && inside.eq_ignore_ascii_case("glsl")
                && rest.trim_start().starts_with(['`', '"', '\'', 'R', 'r'])
        }
    }
}

/// A regular expression may hold quotes. It stands where no operand came before.
fn regex_end(text: &str, start: usize) -> Option<usize> {
    let before = text[..start].trim_end();
    if !before.ends_with(['(', ',', '=', ':', '[', '!', '&', '|', '?', '{', ';'])
        && !before.ends_with("return")
    {
        return None;
    }
    let (mut in_class, mut is_escaped) = (false, false);
    let mut line = text[start + 1..].bytes().take(300).take_while(|&byte| byte != b'\n');
    let length = line.position(|byte| {
        let is_plain = !is_escaped;
        is_escaped = is_plain && byte == b'\\';
        in_class = if is_plain { byte == b'[' || in_class && byte != b']' } else { in_class };
        is_plain && !in_class && byte == b'/'
    })?;
    Some(start + length + 2)
}

/// C++ and Python join literals that stand side by side.
fn join_neighbours<'t>(language: Language, text: &'t str, mut first: Literal<'t>) -> Literal<'t> {
    if !matches!(language, Language::Cpp | Language::Python) {
        return first;
    }
    loop {
        let rest = past_comments(language, &text[first.end..]);
        let rest = rest.strip_prefix('R').unwrap_or(rest);
        // Three quotes on the next line are more likely a docstring.
        let is_neighbour = rest.starts_with(['"', '\''])
            && !rest.starts_with("\"\"\"")
            && !rest.starts_with("'''");
        let next = is_neighbour.then(|| literal::read(language, text, text.len() - rest.len()));
        let Some(next) = next.flatten() else { break };
        first.snippet.escapes.push((first.snippet.body.end..next.snippet.body.start, b' '));
        first.snippet.escapes.extend(next.snippet.escapes);
        (first.snippet.body.end, first.end) = (next.snippet.body.end, next.end);
    }
    first
}

/// The text from its first token on.
fn past_comments(language: Language, mut text: &str) -> &str {
    let line_comment = if language == Language::Python { "#" } else { "//" };
    loop {
        text = text.trim_start_matches([' ', '\t', '\r', '\n', '\\']);
        let end = match text {
            _ if text.starts_with(line_comment) => "\n",
            _ if text.starts_with("/*") => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |it| it.1);
    }
}

/// The host's code on both sides of a literal.
struct Around<'t> {
    language: Language,
    /// Up to the literal's prefix.
    before: &'t str,
    prefix: &'t str,
    after: &'t str,
    is_template: bool,
}

fn shader(
    language: Language,
    text: &str,
    quote: usize,
    literal: Literal<'_>,
    is_marked: bool,
) -> Option<Snippet> {
    let Literal { prefix, delimiter, end, mut snippet } = literal;
    let before = &text[text.ceil_char_boundary(quote.saturating_sub(NEARBY))..quote];
    let around = Around {
        language,
        before: before.trim_end_matches('#').strip_suffix(prefix).unwrap_or(before).trim_end(),
        prefix,
        after: past_comments(language, &text[end..text.floor_char_boundary(end + NEARBY)]),
        is_template: text[quote..].starts_with('`'),
    };
    let body = text[snippet.body.clone()].trim_start_matches(['\\', ' ', '\t', '\r', '\n']);
    let is_vulkano =
        language == Language::Rust && around.before.ends_with("src:") && body.contains("#version");
    let is_glsl = is_marked
        || is_vulkano
        || around.tag().is_some()
        || delimiter.eq_ignore_ascii_case("glsl")
        || body.starts_with("#version") && body.contains(';');
    if !is_glsl {
        return None;
    }
    around.add_holes(&mut snippet, text);
    snippet.stage_hint = around.stage_by_name();
    if is_vulkano {
        let fields = [around.before.rsplit('{').next(), around.after.split('}').next()];
        let stage = fields.into_iter().flatten().find_map(vulkano_stage);
        snippet.stage = stage.map(|stage| Guess::new(stage, "the macro's `ty` says so"));
        snippet.target = Some(Guess::new(Target::Vulkan, "vulkano compiles it"));
    } else if let Some(tag) = around.tag() {
        snippet.stage =
            Stage::from_name(tag).map(|it| Guess::new(it, format!("the string is tagged `{tag}`")));
    }
    Some(snippet)
}

impl Around<'_> {
    fn tag(&self) -> Option<&str> {
        let is_spaced =
            self.prefix.is_empty() && self.before.ends_with(|it: char| it.is_ascii_alphabetic());
        let word = if is_spaced { words(self.before).next_back()? } else { self.prefix };
        (self.is_template && TAGS.contains(&word)).then_some(word)
    }

    /// Marks where the program formats the string, or joins it to another.
    fn add_holes(&self, snippet: &mut Snippet, text: &str) {
        let Around { language, before, prefix, after, .. } = *self;
        let has_braces = match language {
            Language::Python => prefix.contains(['f', 'F']) || after.starts_with(".format("),
            Language::Rust => before.ends_with("format!(") || before.ends_with("formatdoc!("),
            Language::Cpp => before.ends_with("format("),
            _ => false,
        };
        let is_cpp = language == Language::Cpp;
        if has_braces {
            snippet.read_brace_holes(text);
        } else if language != Language::JavaScript {
            let has_arguments = after.starts_with('%') || is_cpp && after.starts_with(',');
            snippet.read_placeholders(text, has_arguments);
        }
        let goes_on = match language {
            // A macro, or an `#if` between two literals.
            Language::Cpp => {
                after.bytes().next().is_some_and(is_word_byte)
                    || ["#if", "#el", "#endif"].iter().any(|it| after.starts_with(it))
            }
            Language::Python => after.starts_with("f\"") || after.starts_with("f'"),
            Language::Rust => before.ends_with("concat!("),
            _ => false,
        };
        if goes_on || after.starts_with(['+', '<']) || after.starts_with(".replace") {
            snippet.holes.push(snippet.body.end..snippet.body.end);
        }
        if before.ends_with('+') || before.ends_with("+=") {
            snippet.holes.push(snippet.body.start..snippet.body.start);
        }
    }

    /// By the variable or the key that the string is given to.
    fn stage_by_name(&self) -> Option<Guess<Stage>> {
        let statement =
            self.before.rsplit([';', ',', '{', '\n']).find(|it| it.contains(['=', ':']))?;
        let (name, stage) =
            words(statement).rev().find_map(|name| Some((name, stage_from_identifier(name)?)))?;
        Some(Guess::new(stage, format!("the string is called `{name}`")))
    }
}

fn vulkano_stage(fields: &str) -> Option<Stage> {
    Stage::from_name(fields.split_once("ty:")?.1.split('"').nth(1)?)
}
