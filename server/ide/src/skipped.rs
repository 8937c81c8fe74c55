//! What the code in a skipped branch of `#if` would mean if the branch were taken.
//!
//! Libraries keep half of their code behind options. To answer there, we overwrite the conditions
//! on the way with `0` and `1`, which moves no offset, and analyse that text.

use std::sync::Arc;

use glsl_lens_base::{FileId, Span};
use glsl_lens_project::{Analysis, FileAnalysis, Settings, Workspace};
use glsl_lens_syntax::TokenKind;

use crate::cursor::Cursor;
use crate::lexeme::{Lexeme, lexemes};

/// Asks at the cursor, as if its branch were taken. `file` is the analysis that it is in.
pub fn with_branch_taken<T>(
    cursor: &Cursor<'_>,
    file: &FileAnalysis,
    workspace: &Workspace,
    ask: impl FnOnce(&Cursor<'_>) -> T,
) -> T {
    let branch = cursor.is_skipped().then(|| Branch::at(file, cursor.word)).flatten();
    let taken = branch.and_then(|branch| branch.take(workspace));
    let moved = taken.as_ref().and_then(|(analysis, index)| {
        Cursor::new(&analysis.shaders[*index], cursor.file(), cursor.offset)
    });
    ask(moved.as_ref().unwrap_or(cursor))
}

impl Cursor<'_> {
    /// Whether it stands in a branch that no stage reads.
    pub fn is_skipped(&self) -> bool {
        skipped_region(self.analysis, self.word).is_some()
    }
}

fn skipped_region(shader: &Analysis, place: Span) -> Option<Span> {
    let holds = |it: &Span| it.file == place.file && (it.start..it.end).contains(&place.start);
    shader.unit.inactive.iter().copied().find(holds)
}

/// The skipped branch around a place.
pub(crate) struct Branch<'a> {
    /// Of a file's stages, the one that comes nearest to reading it.
    shader: &'a Analysis,
    place: Span,
    pub(crate) choice: Choice,
}

/// The directives to overwrite, each with its new text. Places with one choice share an analysis.
pub(crate) type Choice = Vec<(Span, &'static str)>;

impl<'a> Branch<'a> {
    pub(crate) fn at(file: &'a FileAnalysis, place: Span) -> Option<Branch<'a>> {
        let skipping = file.shaders.iter().filter_map(|it| Some((it, skipped_region(it, place)?)));
        let (shader, region) = skipping.max_by_key(|(_, region)| region.start)?;
        let directives = conditionals(place.file, &shader.unit.sources.get(place.file)?.text);
        let way = way_to(&directives, place.start, region.start);
        // Elsewhere the same condition often guards a declaration that the branch needs.
        let value = |directive: &Conditional<'_>| {
            let own = way.iter().find(|it| it.0.span == directive.span).map(|it| it.1);
            own.or_else(|| way.iter().find_map(|(it, holds)| directive.follows(it, *holds)))
        };
        let others = directives.iter().filter(|it| !it.span.contains(place));
        let choice = others.filter_map(|it| Some((it.span, it.forced(value(it)?))));
        Some(Branch { shader, place, choice: choice.collect() })
    }

    /// The analysis with the branch taken, and the index of the shader that reads it.
    pub(crate) fn take(&self, workspace: &Workspace) -> Option<(Arc<FileAnalysis>, usize)> {
        let mut text = workspace.text(self.place.file).ok()?.to_string();
        for (span, directive) in &self.choice {
            let room =
                text.get(span.range()).and_then(|old| old.len().checked_sub(directive.len()));
            if let Some(room) = room {
                text.replace_range(span.range(), &format!("{directive}{}", " ".repeat(room)));
            }
        }
        let mut workspace = workspace.clone();
        workspace.set_buffer(self.place.file, text);
        let analysis = workspace.analyze_with(self.shader.unit.root, &Settings::default()).ok()?;
        let readers = analysis.shaders.iter().enumerate().filter(|(_, it)| {
            it.unit.sources.get(self.place.file).is_some()
                && skipped_region(it, self.place).is_none()
        });
        let (index, _) = readers.min_by_key(|(_, it)| {
            (
                it.region != self.shader.region,
                it.unit.dialect.stage != self.shader.unit.dialect.stage,
            )
        })?;
        Some((analysis, index))
    }
}

/// An `#if` or one of its kin, as it is written.
struct Conditional<'a> {
    name: &'a str,
    span: Span,
    /// The start of the next line.
    body: u32,
    /// `#ifdef A`, `#ifndef A` and `#if !defined(A)` all test `defined A`.
    test: Vec<&'a str>,
    is_negated: bool,
}

impl<'a> Conditional<'a> {
    /// `line` holds no comments.
    fn read(file: FileId, line: &[Lexeme<'a>], body: u32) -> Option<Conditional<'a>> {
        let [hash, name, condition @ ..] = line else { return None };
        let words: Vec<&str> = condition.iter().map(|it| it.text).collect();
        let (test, is_negated) = match (name.text, &words[..]) {
            ("ifdef" | "ifndef", [tested, ..]) => (vec!["defined", *tested], name.text == "ifndef"),
            ("if" | "elif", ["defined", "(", tested, ")"]) => (vec!["defined", *tested], false),
            ("if" | "elif", ["!", "defined", "(", tested, ")"] | ["!", "defined", tested]) => {
                (vec!["defined", *tested], true)
            }
            // One `#if 0` has nothing to do with the next.
            ("if" | "elif", _) if condition.iter().any(|it| it.kind.is_word()) => (words, false),
            ("if" | "elif" | "ifdef" | "ifndef" | "else" | "endif", _) => (Vec::new(), false),
            _ => return None,
        };
        let span = Span::new(file, hash.start, line.last()?.end());
        Some(Conditional { name: name.text, span, body, test, is_negated })
    }

    /// Whether it holds, if that follows from whether another one does.
    fn follows(&self, other: &Conditional<'_>, holds: bool) -> Option<bool> {
        (!self.test.is_empty() && self.test == other.test)
            .then_some(holds == (self.is_negated == other.is_negated))
    }

    fn forced(&self, holds: bool) -> &'static str {
        match (self.name, holds) {
            ("elif", true) => "#elif 1",
            ("elif", false) => "#elif 0",
            (_, true) => "#if 1",
            (_, false) => "#if 0",
        }
    }
}

fn conditionals(file: FileId, text: &str) -> Vec<Conditional<'_>> {
    let (mut found, mut line) = (Vec::new(), Vec::new());
    for lexeme in lexemes(text, 0).filter(|it| !it.kind.is_comment()) {
        if lexeme.kind == TokenKind::Newline {
            found.extend(Conditional::read(file, &line, lexeme.end()));
            line.clear();
        } else if lexeme.directive.is_some() {
            line.push(lexeme);
        }
    }
    found
}

/// The conditions that must hold, and those that must fail, for `offset` to be read. The groups
/// whose open branch starts before `skipped_from` are read already.
fn way_to<'a, 'b>(
    directives: &'b [Conditional<'a>],
    offset: u32,
    skipped_from: u32,
) -> Vec<(&'b Conditional<'a>, bool)> {
    let mut groups: Vec<Vec<&Conditional<'_>>> = Vec::new();
    for directive in directives.iter().take_while(|it| it.body <= offset) {
        match (directive.name, groups.last_mut()) {
            ("endif", _) => drop(groups.pop()),
            ("elif" | "else", Some(group)) => group.push(directive),
            _ => groups.push(vec![directive]),
        }
    }
    groups.retain(|group| group.last().is_some_and(|open| open.body >= skipped_from));
    let steps = groups.iter().flat_map(|group| {
        group.iter().enumerate().map(|(index, &directive)| (directive, index + 1 == group.len()))
    });
    steps.filter(|(directive, _)| directive.name != "else").collect()
}
