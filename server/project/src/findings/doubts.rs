//! Dropping or softening findings that rest on text which we cannot see.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, Severity};

use crate::Analysis;
use crate::files::Document;
use crate::scan::{Role, seen, words};
use crate::survey::Survey;

/// So many unknown names, none of them near a known one, are not slips of the hand.
const MANY_STRANGERS: usize = 3;

/// How far from an embedded shader the object that holds it may reach, in bytes.
const OBJECT_SIZE: usize = 16 << 10;

pub(crate) const ENGINE_HELP: &str =
    "if your engine supplies it, say so with `defines` or `prelude` in glsl-lens.toml";

/// Why the text that was checked may not be the text that is compiled.
pub(crate) struct Doubts<'a> {
    pub(crate) survey: &'a Survey,
    pub(crate) holes: &'a [Range<usize>],
    /// The real text of the file, which may be in another language.
    pub(crate) file_text: &'a str,
    /// The text is statements, checked inside a function that we made up.
    pub(crate) is_statements: bool,
    /// Other text is known to declare more.
    pub(crate) is_open: bool,
    /// The settings say what stands before the shader, if only that nothing does.
    pub(crate) is_described: bool,
    /// An engine that nobody described may put its own text first.
    pub(crate) may_have_prelude: bool,
    /// The headers in the shader's folder, which may be that text.
    pub(crate) neighbours: &'a [Arc<Document>],
}

impl Doubts<'_> {
    pub(super) fn weigh(&self, analysis: &Analysis, found: &mut Vec<Diagnostic>) {
        let has_prelude = self.may_have_prelude && self.soften_strangers(analysis, found);
        let is_partial = !self.holes.is_empty() || self.is_statements;
        let text = |it: &Diagnostic| analysis.unit.sources.text(it.span);
        let is_substituted = |it: &Diagnostic| {
            analysis.host.is_some_and(|host| host.substitutes.iter().any(|word| word == text(it)))
        };
        found.retain(|diagnostic| match diagnostic.code {
            // Warnings about flow and use need the whole shader.
            _ if is_partial && !diagnostic.is_error() => false,
            Code::PositionUnwritten | Code::EmitWithoutPosition if self.is_open => false,
            Code::Precision if is_partial || analysis.is_header => false,
            Code::ControlFlow | Code::Qualifier if self.is_statements => false,
            Code::UnknownName if self.is_an_engines(text(diagnostic)) => false,
            _ if is_substituted(diagnostic) => false,
            _ => {
                !((self.is_open || has_prelude) && self.is_near_unknown_text(analysis, diagnostic))
            }
        });
    }

    /// Whether an unknown name has the prefix of an engine's own names.
    fn is_an_engines(&self, name: &str) -> bool {
        let lines = include_str!("../../hosts/engine-prefixes.txt").lines();
        let mut prefixes = lines.filter(|it| !it.starts_with('#')).flat_map(str::split_whitespace);
        !self.is_described
            && !self.survey.has(name, seen::DECLARED)
            && prefixes.any(|prefix| name.starts_with(prefix))
    }

    /// Turns errors about names that an engine probably declares into warnings, and tells whether
    /// there are signs of such an engine.
    fn soften_strangers(&self, analysis: &Analysis, found: &mut Vec<Diagnostic>) -> bool {
        let name = |it: &Diagnostic| analysis.unit.sources.text(it.span);
        let is_stranger = |it: &Diagnostic| {
            it.code == Code::UnknownName
                && (it.fixes.is_empty() || glsl_lens_facts::translation(name(it)).is_some())
                && !self.survey.has(name(it), seen::DECLARED)
        };
        if analysis.embedded {
            // As in three.js's `defines: { COUNT: 4 }`.
            let (start, end) = (analysis.region.start as usize, analysis.region.end as usize);
            let text = self.file_text;
            let [first, last] = [start.saturating_sub(OBJECT_SIZE), end + OBJECT_SIZE]
                .map(|at| text.floor_char_boundary(at));
            let outside = [&text[first..start], &text[end..last]];
            let is_key = |word: &str| outside.iter().any(|text| words(text).any(|it| it == word));
            found.retain(|it| {
                !(it.code == Code::UnknownName && is_macro_like(name(it)) && is_key(name(it)))
            });
        }
        let mut strangers: Vec<&str> =
            found.iter().filter(|it| is_stranger(it)).map(name).collect();
        strangers.sort_unstable();
        strangers.dedup();
        let are_supplied = analysis.host.is_none()
            && (strangers.len() >= MANY_STRANGERS
                || strangers.iter().any(|it| self.has_supplier(it)));
        // No compiler takes a global `in` or `out` without a `#version`, so something adds one.
        let needs_version = |word: &&str| {
            self.survey.root().scan().seen(Role::Name, word) & seen::STARTS_GLOBAL != 0
        };
        // In `color.TEX_ALPHA`, a macro picks the component.
        let is_macro_swizzle = |it: &Diagnostic| {
            it.code == Code::UnknownMember
                && name(it).contains('_')
                && is_macro_like(name(it))
                && !self.survey.has(name(it), seen::DECLARED)
        };
        found.iter_mut().filter(|it| is_macro_swizzle(it)).for_each(soften);
        let has_prelude = are_supplied
            || analysis.embedded
            || analysis.host.is_some_and(|host| host.has_chunks())
            || ["in", "out", "layout"].iter().any(needs_version);
        for diagnostic in found.iter_mut().filter(|it| has_prelude && is_stranger(it)) {
            if are_supplied || is_macro_like(name(diagnostic)) {
                soften(diagnostic);
            }
        }
        has_prelude
    }

    /// Whether a header beside the shader declares a name, or a `#pragma` for the engine has it.
    fn has_supplier(&self, name: &str) -> bool {
        let declares = |it: &Arc<Document>| it.scan().seen(Role::Name, name) & seen::GLOBAL != 0;
        let mut pragmas = self.survey.directives().filter(|it| it.0 == "pragma");
        self.neighbours.iter().any(declares)
            || pragmas.any(|(_, rest, _)| words(rest).any(|word| word == name))
    }

    /// Whether a hole, or a macro that is defined elsewhere, may be the cause.
    fn is_near_unknown_text(&self, analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
        let Some(file) = analysis.unit.sources.get(diagnostic.span.file) else { return false };
        let is_syntax = matches!(diagnostic.code, Code::Syntax | Code::Preprocessor);
        let around = surroundings(&file.text, diagnostic.span.range(), is_syntax);
        // An empty hole joins this text to another, perhaps in the middle of a function.
        let may_cause = |hole: &Range<usize>| {
            is_syntax && hole.is_empty() || hole.start <= around.end && around.start <= hole.end
        };
        let is_unknown_macro = |word: &str| {
            is_macro_like(word)
                && self.survey.has(word, seen::ANYWHERE)
                && !self.survey.has(word, seen::DEFINED)
                && analysis.module.variables.values().all(|it| it.name != word)
        };
        file.id == analysis.unit.root && self.holes.iter().any(may_cause)
            || diagnostic.code == Code::Syntax
                && words(&file.text[around.clone()]).any(is_unknown_macro)
    }
}

fn soften(diagnostic: &mut Diagnostic) {
    diagnostic.severity = Severity::Warning;
    diagnostic.help.push(ENGINE_HELP.into());
}

pub(crate) fn is_macro_like(word: &str) -> bool {
    word.len() > 2
        && word.starts_with(|it: char| !it.is_ascii_digit())
        && !word.contains(|it: char| it.is_ascii_lowercase())
}

/// The span's lines. A syntax error may be reported after its cause, so it gets its statement.
fn surroundings(text: &str, span: Range<usize>, is_syntax: bool) -> Range<usize> {
    const REACH: usize = 2000;
    let stops: &[char] = if is_syntax { &[';', '{', '}'] } else { &['\n', '\r'] };
    let [first, start, end, last] =
        [span.start.saturating_sub(REACH), span.start, span.end.max(span.start), span.end + REACH]
            .map(|at| text.floor_char_boundary(at));
    let start = first + text[first..start].rfind(stops).unwrap_or(0);
    start..text[end..last].find(stops).map_or(last, |at| end + at)
}
