//! Which words are keywords.
//!
//! A keyword of another version is a name here. But where only its reading as a keyword parses it
//! is taken as one, so that the checker can say which version it needs.

use glsl_lens_facts::{Dialect, KeywordKind, Version, keyword};
use rustc_hash::FxHashSet;

use super::Preprocessor;
use crate::{Symbol, Token, TokenKind, Unit, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spelling {
    Fixed(TokenKind),
    /// A name, unless its neighbours make it this kind of keyword.
    Soft(TokenKind),
}

fn spelling(word: &str, dialect: &Dialect) -> Spelling {
    let name = Spelling::Fixed(TokenKind::Name);
    let Some(keyword) = keyword(word) else { return name };
    let kind = match keyword.kind {
        KeywordKind::Reserved => return name,
        KeywordKind::Qualifier => TokenKind::Qualifier,
        KeywordKind::Type(_) => TokenKind::TypeName,
        KeywordKind::Control if matches!(word, "true" | "false") => TokenKind::BoolLiteral,
        KeywordKind::Control => TokenKind::of_keyword(word).unwrap_or(TokenKind::Discard),
    };
    let exists_in = |dialect: &Dialect| !keyword.availability.stages(dialect).is_empty();
    let oldest = Version::desktop(110);
    // This qualifier is also called like a function, and there it is a name.
    let is_also_called = word == "nonuniformEXT";
    if !is_also_called
        && exists_in(&Dialect { version: dialect.version.or(Some(oldest)), ..*dialect })
    {
        Spelling::Fixed(kind)
    } else if kind != TokenKind::TypeName || exists_in(dialect) {
        Spelling::Soft(kind)
    } else {
        name
    }
}

impl Preprocessor<'_> {
    #[inline]
    pub(super) fn classify(&mut self, token: &mut Token) {
        let generation = self.extensions.generation;
        let spelling = match self.word(token.symbol).spelling {
            Some((spelling, known)) if known == generation => spelling,
            _ => self.classify_anew(*token),
        };
        match spelling {
            Spelling::Fixed(kind) => token.kind = kind,
            Spelling::Soft(kind) => self.soft_keywords.push((self.position(), kind)),
        }
    }

    #[cold]
    fn classify_anew(&mut self, token: Token) -> Spelling {
        self.check_name_length(token);
        self.check_name_letters(token);
        let spelling = spelling(self.text(token), &self.dialect);
        self.word(token.symbol).spelling = Some((spelling, self.extensions.generation));
        spelling
    }

    pub(super) fn check_name_length(&mut self, name: Token) {
        let most = if self.dialect.is_es() { limits::ES_NAME_LENGTH } else { limits::NAME_LENGTH };
        if self.text(name).len() > most {
            self.halt(name.span, format!("a name has at most {most} characters"));
        }
    }
}

/// Decides about the soft keywords, given by their token and the kind they would have.
pub(super) fn resolve_soft(unit: &mut Unit, soft: &[(u32, TokenKind)]) {
    use TokenKind::*;
    // Those that the shader itself has declared so far, as types and as anything.
    let mut structs: FxHashSet<Symbol> = FxHashSet::default();
    let mut declared: FxHashSet<Symbol> = FxHashSet::default();
    let mut seen_switch = false;
    for &(index, kind) in soft {
        let (before, rest) = unit.tokens.split_at(index as usize);
        let (symbol, after) = (rest[0].symbol, &rest[1..]);
        let previous = before.last().map_or(Semicolon, |token| token.kind);
        let next = after.first().map_or(Semicolon, |token| token.kind);
        let starts_statement =
            matches!(previous, Semicolon | LeftBrace | RightBrace | RightParen | Colon | Else | Do)
                || previous == RightBracket;
        let starts_declaration =
            starts_statement || matches!(previous, LeftParen | Comma | Qualifier | Precision);
        let starts_line = || {
            let gap = before.last().map(|token| token.span.after().cover(rest[0].span.before()));
            gap.is_some_and(|gap| unit.sources.text(gap).contains(['\n', '\r']))
        };
        let is_keyword = match kind {
            _ if previous == Dot || structs.contains(&symbol) => false,
            TypeName if previous == Struct => false,
            TypeName if next == Name => true,
            TypeName => {
                let is_declared_here = matches!(previous, TypeName | Name)
                    || (previous == Comma && matches!(next, Equal | Semicolon));
                !is_declared_here && !declared.contains(&symbol)
            }
            Qualifier if next == LeftParen => {
                matches!(unit.text(symbol), "layout" | "subroutine")
                    && starts_declaration
                    && !declared.contains(&symbol)
            }
            Qualifier if next == Semicolon => {
                matches!(previous, Qualifier | RightParen) && !declared.contains(&symbol)
            }
            // The line before may lack its `;`.
            Qualifier | Precision => next.is_word() && (starts_declaration || starts_line()),
            Switch => starts_statement && past_parentheses(after) == Some(LeftBrace),
            Case | Default => starts_statement && seen_switch && !declared.contains(&symbol),
            _ => starts_statement && next == Semicolon && !declared.contains(&symbol),
        };
        if is_keyword {
            seen_switch |= kind == Switch;
            unit.tokens[index as usize].kind = kind;
        } else if previous == Struct {
            structs.insert(symbol);
        } else if matches!(previous, TypeName | Name | Comma) {
            declared.insert(symbol);
        }
    }
}

/// The kind of the token after the parentheses that `tokens` start with.
fn past_parentheses(tokens: &[Token]) -> Option<TokenKind> {
    const LONGEST: usize = 200;
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate().take(LONGEST) {
        match token.kind {
            TokenKind::LeftParen => depth += 1,
            _ if depth == 0 => return None,
            TokenKind::RightParen if depth == 1 => return Some(tokens.get(index + 1)?.kind),
            TokenKind::RightParen => depth -= 1,
            _ => {}
        }
    }
    None
}
