//! Dropping findings that rest on text which we cannot see.

use std::ops::Range;

use glsl_lens_base::{Code, Diagnostic};

use crate::Analysis;
use crate::scan::{seen, words};
use crate::survey::Survey;

/// Why the text that was checked may not be the text that is compiled.
pub(crate) struct Doubts<'a> {
    pub(crate) holes: &'a [Range<usize>],
    /// The text is statements, checked inside a function that we made up.
    pub(crate) is_statements: bool,
    /// What is declared, when other text may declare more.
    pub(crate) open_world: Option<&'a Survey>,
}

impl Doubts<'_> {
    pub(super) fn weigh(&self, analysis: &Analysis, found: &mut Vec<Diagnostic>) {
        // Warnings about flow and use need the whole shader.
        let is_partial = !self.holes.is_empty() || self.is_statements;
        found.retain(|diagnostic| match diagnostic.code {
            _ if is_partial && !diagnostic.is_error() => false,
            Code::Precision if is_partial || analysis.is_header => false,
            Code::ControlFlow | Code::Qualifier if self.is_statements => false,
            _ => !self.is_near_unknown_text(analysis, diagnostic),
        });
    }

    /// Whether a hole, or a macro that is defined elsewhere, may be the cause.
    fn is_near_unknown_text(&self, analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
        let Some(survey) = self.open_world else { return false };
        let Some(file) = analysis.unit.sources.get(diagnostic.span.file) else { return false };
        let is_syntax = matches!(diagnostic.code, Code::Syntax | Code::Preprocessor);
        let around = surroundings(&file.text, diagnostic.span.range(), is_syntax);
        // An empty hole joins this text to another, perhaps in the middle of a function.
        let may_cause = |hole: &Range<usize>| {
            is_syntax && hole.is_empty() || hole.start <= around.end && around.start <= hole.end
        };
        let is_unknown_macro = |word: &str| {
            word.len() > 2
                && word.starts_with(|it: char| !it.is_ascii_digit())
                && !word.contains(|it: char| it.is_ascii_lowercase())
                && survey.has(word, seen::ANYWHERE)
                && !survey.has(word, seen::DEFINED)
        };
        file.id == analysis.unit.root && self.holes.iter().any(may_cause)
            || diagnostic.code == Code::Syntax
                && words(&file.text[around.clone()]).any(is_unknown_macro)
    }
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
