//! The lines that fold: brackets, `#if` branches, comments, includes and marked regions.

use glsl_lens_base::LineIndex;
use glsl_lens_syntax::TokenKind;

use crate::lexeme::{Lexeme, lexemes};

/// Lines count from 0. The first stays in sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FoldKind {
    Code,
    Comment,
    Includes,
    Region,
}

#[derive(Default)]
struct Folder {
    folds: Vec<Fold>,
    /// The lines of the brackets that are open.
    brackets: Vec<u32>,
    /// The line of each open branch, with the brackets that were open at its `#if`.
    branches: Vec<(u32, usize)>,
    regions: Vec<u32>,
    /// The comment lines or includes that the next line may add to.
    run: Option<Fold>,
}

pub fn folds(text: &str) -> Vec<Fold> {
    let lines = LineIndex::new(text);
    let mut folder = Folder::default();
    let mut starts_line = true;
    for lexeme in lexemes(text, 0) {
        let line = || lines.line_of(lexeme.start);
        match lexeme.kind {
            TokenKind::BlockComment => {
                folder.add(line(), lines.line_of(lexeme.end()), FoldKind::Comment)
            }
            TokenKind::LineComment if starts_line => folder.extend_run(line(), FoldKind::Comment),
            _ if lexeme.starts_directive() => {
                let rest =
                    lexemes(text, lexeme.end()).take_while(|it| it.kind != TokenKind::Newline);
                let words: Vec<Lexeme<'_>> = rest.collect();
                folder.directive(line(), &words);
                let end = words.last().map_or(lexeme.start, |it| it.start);
                folder.add(line(), lines.line_of(end), FoldKind::Code);
            }
            _ if lexeme.directive.is_some() => {}
            kind if kind.is_opener() => folder.brackets.push(line()),
            kind if kind.is_closer() => {
                if let Some(first) = folder.brackets.pop() {
                    // A closing bracket that starts its line stays in sight, for `} else {`.
                    folder.add(first, line() - u32::from(starts_line), FoldKind::Code);
                }
            }
            _ => {}
        }
        starts_line = lexeme.kind == TokenKind::Newline;
    }
    folder.end_run();
    // Editors keep one fold for each line: the longest.
    folder.folds.sort_by_key(|it| (it.first_line, std::cmp::Reverse(it.last_line)));
    folder.folds.dedup_by_key(|it| it.first_line);
    folder.folds
}

impl Folder {
    fn add(&mut self, first_line: u32, last_line: u32, kind: FoldKind) {
        if first_line < last_line {
            self.folds.push(Fold { first_line, last_line, kind });
        }
    }

    fn directive(&mut self, line: u32, words: &[Lexeme<'_>]) {
        let word = |index: usize| words.get(index).map_or("", |it| it.text);
        match (word(0), word(1)) {
            ("if" | "ifdef" | "ifndef", _) => self.branches.push((line, self.brackets.len())),
            (name @ ("elif" | "else" | "endif"), _) => {
                let Some((first, depth)) = self.branches.pop() else { return };
                self.add(first, line - 1, FoldKind::Code);
                if name != "endif" {
                    // Each branch may open the same function.
                    self.brackets.truncate(depth);
                    self.branches.push((line, depth));
                }
            }
            ("include" | "moj_import", _) => self.extend_run(line, FoldKind::Includes),
            ("pragma", "region") => self.regions.push(line),
            ("pragma", "endregion") => {
                if let Some(first) = self.regions.pop() {
                    self.add(first, line, FoldKind::Region);
                }
            }
            _ => {}
        }
    }

    fn extend_run(&mut self, line: u32, kind: FoldKind) {
        match &mut self.run {
            Some(run) if run.kind == kind && run.last_line + 1 == line => run.last_line = line,
            _ => {
                self.end_run();
                self.run = Some(Fold { first_line: line, last_line: line, kind });
            }
        }
    }

    fn end_run(&mut self) {
        if let Some(run) = self.run.take() {
            self.add(run.first_line, run.last_line, run.kind);
        }
    }
}
