//! What stands at, and just before, an offset.

use glsl_lens_base::{FileId, Span};
use glsl_lens_facts::Dialect;
use glsl_lens_project::{Analysis, FileAnalysis};
use glsl_lens_syntax::{Token, TokenKind, Unit};

use crate::lexeme::{Lexeme, lexemes, unclosed_bracket};
use crate::names::is_hosts;

/// A place in one of the files of an analysis.
#[derive(Debug)]
pub struct Cursor<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) offset: u32,
    /// The text of the cursor's file.
    pub(crate) text: &'a str,
    /// The word or number that it touches, or else the empty span at it.
    pub(crate) word: Span,
    /// What leads up to the word: the rest of its directive, or else of its declaration.
    pub(crate) before: Vec<Lexeme<'a>>,
    pub(crate) in_directive: bool,
    pub(crate) in_comment: bool,
    /// The index of the unit's token at or after it, which decides what is in scope.
    pub(crate) token: u32,
}

impl<'a> Cursor<'a> {
    /// `None` where the file is not GLSL.
    pub fn at(file: &'a FileAnalysis, offset: u32) -> Option<Cursor<'a>> {
        Cursor::new(file.shader_at(offset)?, file.file, offset)
    }

    /// A cursor for completion, in a text that may be newer than the analysis. `None` if they
    /// differ in more than the word at the cursor.
    pub fn while_typing(file: &'a FileAnalysis, text: &'a str, offset: u32) -> Option<Cursor<'a>> {
        let analysed: &str = &file.sources.get(file.file)?.text;
        if analysed == text {
            return Cursor::at(file, offset);
        }
        let is_letter = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let (before, after) = text.split_at_checked(offset as usize)?;
        let (before, after) =
            (before.trim_end_matches(is_letter), after.trim_start_matches(is_letter));
        let old_word = analysed.strip_prefix(before)?.strip_suffix(after)?;
        let word = Span::new(file.file, before.len() as u32, (text.len() - after.len()) as u32);
        // After `1.` letters are part of a number.
        let cursor = Cursor::at(file, word.start).filter(|it| it.word.start == word.start)?;
        old_word.chars().all(is_letter).then_some(Cursor { text, word, offset, ..cursor })
    }

    /// `None` when the file is no part of the analysis.
    pub(crate) fn new(analysis: &'a Analysis, file: FileId, offset: u32) -> Option<Cursor<'a>> {
        let text: &str = &analysis.unit.sources.get(file)?.text;
        let offset = text.floor_char_boundary(offset as usize) as u32;
        let mut word = Span::new(file, offset, offset);
        let mut before: Vec<Lexeme<'a>> = Vec::new();
        let (mut directive, mut in_comment) = (None, false);
        for lexeme in lexemes(text, declaration_start(&analysis.unit, word)) {
            let is_word = lexeme.kind.is_word() || lexeme.kind.is_number();
            if lexeme.start > offset || (lexeme.start == offset && !is_word) {
                break;
            }
            directive = lexeme.directive;
            if is_word && offset <= lexeme.end() {
                word = lexeme.span(file);
                break;
            } else if lexeme.kind.is_comment() {
                let is_closed =
                    lexeme.kind == TokenKind::BlockComment && lexeme.text.ends_with("*/");
                in_comment = offset < lexeme.end() || (offset == lexeme.end() && !is_closed);
            } else if lexeme.kind != TokenKind::Newline {
                before.push(lexeme);
            }
        }
        before.retain(|lexeme| lexeme.directive == directive);
        let token = token_at(analysis, word, unclosed_bracket(&before).is_some());
        let in_directive = directive.is_some();
        Some(Cursor { analysis, offset, text, word, before, in_directive, in_comment, token })
    }

    pub(crate) fn file(&self) -> FileId {
        self.word.file
    }

    pub(crate) fn word_text(&self) -> &'a str {
        &self.text[self.word.range()]
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.analysis.unit.dialect_at(self.token)
    }

    /// The name of the directive that it stands in, once that name is behind it.
    pub(crate) fn directive(&self) -> Option<&'a str> {
        self.before.get(1).filter(|_| self.in_directive).map(|name| name.text)
    }

    /// In `base.word`, what comes before the dot.
    pub(crate) fn before_dot(&self) -> Option<&[Lexeme<'a>]> {
        self.before.split_last().filter(|(last, _)| last.kind == TokenKind::Dot).map(|it| it.1)
    }

    /// Where a name of `layout(…)` goes, the index in `before` of that parenthesis.
    pub(crate) fn layout_list(&self) -> Option<usize> {
        let open = unclosed_bracket(&self.before)?;
        let starts_item =
            matches!(self.before.last()?.kind, TokenKind::LeftParen | TokenKind::Comma);
        (starts_item && self.before[..open].last()?.text == "layout").then_some(open)
    }

    /// What follows the word, without comments.
    pub(crate) fn after(&self) -> impl Iterator<Item = Lexeme<'a>> + use<'a> {
        lexemes(self.text, self.word.end).filter(|lexeme| !lexeme.kind.is_comment())
    }
}

/// A place before `span` that is surely in no comment, so that lexing need not start at the top.
fn declaration_start(unit: &Unit, span: Span) -> u32 {
    let starts = unit.items.iter().filter_map(|item| unit.tokens.get(item.tokens.start as usize));
    let earlier = starts.map(|it| it.span).filter(|it| it.file == span.file && it.end < span.start);
    earlier.map(|it| it.start).max().unwrap_or(0)
}

/// The index of the unit's first token that is written at or after `span` in its file. Inside
/// brackets that are never closed, it is still one of their declaration's.
fn token_at(analysis: &Analysis, span: Span, is_in_brackets: bool) -> u32 {
    let (unit, tokens) = (&analysis.unit, &analysis.unit.tokens);
    let next = tokens.iter().position(|it| it.span.file == span.file && it.span.end > span.start);
    let is_ours = |it: &Token| match span.file == unit.root {
        true => !is_hosts(analysis, it.span),
        false => it.span.file == span.file,
    };
    let index =
        next.or_else(|| Some(tokens.iter().rposition(is_ours)? + 1)).unwrap_or(tokens.len()) as u32;
    let follows_item = unit.items.binary_search_by_key(&index, |item| item.tokens.end).is_ok();
    index - u32::from(is_in_brackets && follows_item && index > 0)
}
