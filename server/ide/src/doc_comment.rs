//! The comment that explains a declaration: the one above it, or else the one at its line's end.

use glsl_lens_base::Span;
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::FunctionId;
use glsl_lens_syntax::{TokenKind, Unit};

use crate::describe::declaration_start;
use crate::lexeme::lexemes;
use crate::names::Meaning;

/// Plain text, without the comment marks.
pub(crate) fn doc_comment(analysis: &Analysis, meaning: Meaning) -> Option<String> {
    let unit = &analysis.unit;
    if let Meaning::Macro(index) = meaning {
        let directive = unit.macros[index as usize].definition?.directive;
        return above(unit, directive).or_else(|| trailing(unit, directive, true));
    }
    let first = unit.tokens[declaration_start(analysis, meaning)?].span;
    let owns_line = starts_line(&unit.sources.get(first.file)?.text, first.start);
    let comment = above(unit, first).or_else(|| trailing(unit, meaning.span(analysis)?, owns_line));
    let Meaning::Function(id) = meaning else { return comment };
    comment.or_else(|| at_prototype(analysis, meaning)).or_else(|| above_overloads(analysis, id))
}

fn at_prototype(analysis: &Analysis, function: Meaning) -> Option<String> {
    let unit = &analysis.unit;
    function.declaring_tokens(analysis).find_map(|token| {
        let item = unit.items.iter().find(|item| item.tokens.contains(&token))?;
        above(unit, unit.tokens[item.tokens.start as usize].span)
    })
}

/// A comment before an include guard speaks for all the overloads in it.
fn above_overloads(analysis: &Analysis, id: FunctionId) -> Option<String> {
    let (unit, own) = (&analysis.unit, &analysis.module[id]);
    let mut functions = analysis.module.functions.iter();
    let (first, _) =
        functions.find(|(_, it)| it.name == own.name && it.span.file == own.span.file)?;
    let start = unit.tokens[declaration_start(analysis, Meaning::Function(first))?].span;
    above(unit, start)
        .filter(|_| ends_with_guard(unit.sources.text(Span { start: 0, ..start.before() })))
}

fn above(unit: &Unit, declaration: Span) -> Option<String> {
    let text: &str = &unit.sources.get(declaration.file)?.text;
    let mut start = declaration.start as usize;
    let mut found: Vec<&str> = Vec::new();
    let mut comments = unit.comments.iter().rev().filter(|it| it.file == declaration.file);
    while let Some(comment) = comments.find(|it| it.end as usize <= start) {
        let gap = &text[comment.end as usize..start];
        let is_adjacent = match found.is_empty() {
            true => is_next_line(gap) || is_only_guards(gap),
            false => is_next_line(gap),
        };
        if !is_adjacent || !starts_line(text, comment.start) {
            break;
        }
        found.push(&text[comment.range()]);
        start = comment.start as usize;
    }
    found.reverse();
    without_marks(&found)
}

/// The comment that follows before any other declaration or statement starts.
fn trailing(unit: &Unit, name: Span, owns_line: bool) -> Option<String> {
    let text: &str = &unit.sources.get(name.file)?.text;
    let comment = unit.comments.iter().find(|it| it.file == name.file && it.start >= name.end)?;
    let gap = text[name.end as usize..comment.start as usize].trim_end_matches([' ', '\t']);
    let rest = gap.strip_suffix(';').or(gap.strip_suffix('{').filter(|_| owns_line));
    let rest = rest.or(Some(gap).filter(|_| owns_line))?;
    (!rest.contains([';', '{', '\n', '\r'])).then(|| without_marks(&[&text[comment.range()]]))?
}

fn starts_line(text: &str, offset: u32) -> bool {
    let before = text[..offset as usize].trim_end_matches([' ', '\t', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn is_next_line(gap: &str) -> bool {
    gap.trim().is_empty() && gap.matches('\n').count().max(gap.matches('\r').count()) <= 1
}

/// Libraries put an include guard, and defaults for their options, between a function's comment
/// and the function.
fn is_only_guards(gap: &str) -> bool {
    ends_with_guard(gap)
        && lexemes(gap, 0).all(|it| it.directive.is_some() || it.kind == TokenKind::Newline)
}

fn ends_with_guard(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().rev().take(4).collect();
    matches!(words[..], [defined, "#define", tested, "#ifndef"] if tested == defined)
}

fn without_marks(comments: &[&str]) -> Option<String> {
    let lines = comments.iter().flat_map(|comment| {
        let (inner, margin) = match comment.strip_prefix("/*") {
            Some(rest) => (rest.strip_suffix("*/").unwrap_or(rest), '*'),
            None => (*comment, '/'),
        };
        inner.lines().map(move |line| line.trim().trim_start_matches([margin, '!', '<']).trim())
    });
    // A row of dashes or stars is decoration.
    let lines = lines.map(|line| if line.contains(char::is_alphanumeric) { line } else { "" });
    let text = lines.collect::<Vec<&str>>().join("\n").trim().to_owned();
    (!text.is_empty()).then_some(text)
}
