//! Feeds slots to glsl-lang's parser.
//!
//! Every type, qualifier and literal becomes one placeholder, as its position tells the rest. The
//! grammar must be told which names are types, and their neighbours decide that. Where the grammar
//! takes too much, a token that it never takes is fed instead.

use std::fmt;

use glsl_lang::ast::{ExternalDeclaration, TranslationUnit};
use glsl_lang::lexer::{HasLexerError, ParseContext, Token as Terminal};
use glsl_lang::parse::{HasParser, LangParser};
use lang_util::error::{LexicalError, error_location};
use lang_util::position::LexerPosition;
use lang_util::{FileId, SmolStr, TextSize};

use super::slot::{Role, Slot, kind_at, kind_before, matching};
use super::split::Brace;
use crate::TokenKind::{self, *};

/// Parses one item; a lone `;` gives `None`. Positions in the tree, and the error, index `slots`.
pub(super) fn parse(slots: &[Slot]) -> Result<Option<ExternalDeclaration>, usize> {
    run(slots, usize::MAX).map(|mut unit| unit.0.pop())
}

/// The index of the first slot before `stop` that does not fit, or `slots.len()` for an early end.
pub(super) fn first_error(slots: &[Slot], stop: usize) -> Option<usize> {
    run(slots, stop).err().filter(|&error| error < stop)
}

fn run(slots: &[Slot], stop: usize) -> Result<TranslationUnit, usize> {
    let mut feed = Feed { slots, index: 0, stop, open: Vec::new(), place: Place::Start };
    let parser = <<TranslationUnit as HasParser>::Parser as LangParser>::new();
    LangParser::parse(&parser, ParseContext::default(), &mut feed)
        .map_err(|error| usize::from(error_location(&error).1.start()))
}

/// Ends a parse at a slot.
#[derive(Debug)]
struct Stop(LexerPosition);

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stopped at {}", self.0)
    }
}

impl std::error::Error for Stop {}

impl LexicalError for Stop {
    fn location(&self) -> (LexerPosition, TextSize) {
        (self.0, TextSize::default())
    }
}

/// What an open bracket belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Parameters,
    Layout,
    SubroutineTypes,
    /// Of `if`, `for`, `while` or `switch`.
    Header,
    /// A `[` after a type.
    TypeDimension,
    Expression,
    Brace(Brace),
    StructMembers,
}

/// What has just been read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// A statement, a member or a parameter may start here.
    Start,
    AfterQualifier,
    AfterType,
    /// After the name that follows a type.
    AfterDeclaredName,
    /// After an operand that cannot be called.
    AfterValue,
    Other,
}

struct Feed<'a> {
    slots: &'a [Slot],
    index: usize,
    stop: usize,
    open: Vec<Open>,
    place: Place,
}

impl HasLexerError for Feed<'_> {
    type Error = Stop;
}

fn position(index: usize) -> LexerPosition {
    LexerPosition::new(FileId::new(0), TextSize::from(index as u32))
}

impl Iterator for Feed<'_> {
    type Item = Result<(LexerPosition, Terminal, LexerPosition), Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        let here = position(self.index);
        if self.index == self.stop {
            return Some(Err(Stop(here)));
        }
        let slot = *self.slots.get(self.index)?;
        if self.place == Place::AfterQualifier && self.starts_requalified_names() {
            // The grammar only has `invariant a;`. An empty type makes the rest a declaration.
            self.place = Place::AfterType;
            return Some(Ok((here, Terminal::Bool, here)));
        }
        if self.is_refused(slot) {
            return Some(Err(Stop(here)));
        }
        let (terminal, place) = self.step(slot);
        self.place = place;
        self.index += 1;
        Some(Ok((here, terminal, position(self.index))))
    }
}

impl Feed<'_> {
    fn inside(&self) -> Option<Open> {
        self.open.last().copied()
    }

    fn is_in_members(&self) -> bool {
        matches!(self.inside(), Some(Open::StructMembers | Open::Brace(Brace::Members)))
    }

    fn previous(&self) -> Option<TokenKind> {
        kind_before(self.slots, self.index)
    }

    fn previous_role(&self) -> Option<Role> {
        Some(self.slots[self.index.checked_sub(1)?].role)
    }

    fn follows_precision_keyword(&self) -> bool {
        self.index >= 2 && self.slots[self.index - 2].kind == Precision
    }

    /// `a, b;` in `invariant a, b;`
    fn starts_requalified_names(&self) -> bool {
        let is_statement = matches!(self.inside(), None | Some(Open::Brace(Brace::Code)));
        let last = self.slots[self.index..].chunks(2).find(
            |pair| !matches!(pair, [name, comma] if name.kind == Name && comma.kind == Comma),
        );
        matches!(last, Some([name, end]) if name.kind == Name && end.kind == Semicolon)
            && is_statement
            && !self.follows_precision_keyword()
    }

    /// Whether the slot is wrong here although the grammar may take it.
    fn is_refused(&self, slot: Slot) -> bool {
        let lacks_member_name = || {
            self.place == Place::AfterType
                && self.is_in_members()
                && self.previous_role() != Some(Role::Broken)
        };
        match slot.kind {
            Comma => self.previous() == Some(LeftParen) || lacks_member_name(),
            Semicolon => lacks_member_name(),
            LeftParen => self.place == Place::AfterValue,
            RightParen => {
                self.previous() == Some(LeftParen)
                    && matches!(self.inside(), Some(Open::Layout | Open::SubroutineTypes))
            }
            _ => false,
        }
    }

    fn step(&mut self, slot: Slot) -> (Terminal, Place) {
        let identifier = Terminal::Identifier(SmolStr::default());
        let is_in_layout = self.inside() == Some(Open::Layout);
        match slot.kind {
            Qualifier if is_in_layout && matches!(self.previous(), Some(LeftParen | Comma)) => {
                (identifier, Place::Other)
            }
            Name if self.is_type_name() => (Terminal::Int, Place::AfterType),
            Name if self.place == Place::AfterType => (identifier, Place::AfterDeclaredName),
            Name => (identifier, Place::Other),
            TypeName if slot.role == Role::Void => (Terminal::Void, Place::AfterType),
            TypeName => (Terminal::Int, Place::AfterType),
            Qualifier => {
                let terminal = match slot.role {
                    Role::Layout => Terminal::Layout,
                    Role::Subroutine => Terminal::Subroutine,
                    Role::Precision => Terminal::HighPrecision,
                    _ => Terminal::Const,
                };
                (terminal, Place::AfterQualifier)
            }
            kind if kind.is_literal() || kind == Unknown => {
                (Terminal::IntConstant(0), Place::AfterValue)
            }
            kind if kind.is_opener() => (terminal(kind), self.enter(kind)),
            kind if kind.is_closer() => (terminal(kind), self.leave(kind)),
            Comma if self.inside() == Some(Open::Parameters) => (Terminal::Comma, Place::Start),
            Colon if self.inside() == Some(Open::Brace(Brace::Code)) => {
                (Terminal::Colon, Place::Start)
            }
            kind @ (Semicolon | Else | Do) => (terminal(kind), Place::Start),
            kind => (terminal(kind), Place::Other),
        }
    }

    fn enter(&mut self, kind: TokenKind) -> Place {
        let previous = self.previous();
        let open = match kind {
            LeftParen if self.previous_role() == Some(Role::Layout) => Open::Layout,
            LeftParen if self.previous_role() == Some(Role::Subroutine) => Open::SubroutineTypes,
            LeftParen if matches!(previous, Some(If | For | While | Switch)) => Open::Header,
            LeftParen if self.place == Place::AfterDeclaredName => Open::Parameters,
            LeftBracket if self.place == Place::AfterType => Open::TypeDimension,
            LeftParen | LeftBracket => Open::Expression,
            _ if self.slots[..self.index].iter().rev().take(2).any(|it| it.kind == Struct) => {
                Open::StructMembers
            }
            _ => {
                let is_in_list = self.inside() == Some(Open::Brace(Brace::Initializer));
                Open::Brace(Brace::after(previous, is_in_list.then_some(Brace::Initializer)))
            }
        };
        self.open.push(open);
        match open {
            Open::Layout | Open::TypeDimension | Open::Expression => Place::Other,
            Open::Brace(Brace::Initializer) => Place::Other,
            _ => Place::Start,
        }
    }

    fn leave(&mut self, kind: TokenKind) -> Place {
        match self.open.pop() {
            Some(Open::Layout | Open::SubroutineTypes) => Place::AfterQualifier,
            Some(Open::Header | Open::Brace(Brace::Code)) => Place::Start,
            Some(Open::TypeDimension | Open::StructMembers) => Place::AfterType,
            Some(Open::Expression) if kind == RightParen => Place::AfterValue,
            _ => Place::Other,
        }
    }

    fn is_type_name(&self) -> bool {
        let may_declare = matches!(self.place, Place::Start | Place::AfterQualifier);
        let expects_type = matches!(self.inside(), Some(Open::Parameters)) || self.is_in_members();
        if self.inside() == Some(Open::SubroutineTypes) || (may_declare && expects_type) {
            return true;
        }
        let mut next = self.index + 1;
        let mut has_unsized = false;
        while kind_at(self.slots, next) == Some(LeftBracket) {
            let Some(close) = matching(self.slots, next, RightBracket) else { return false };
            has_unsized |= close == next + 1;
            next = close + 1;
        }
        match kind_at(self.slots, next) {
            Some(Name) => may_declare,
            Some(Semicolon) if self.place == Place::Start => self.open.is_empty(),
            Some(Semicolon) => may_declare && self.follows_precision_keyword(),
            Some(LeftParen) => has_unsized && self.place != Place::AfterType,
            _ => false,
        }
    }
}

/// The terminal of a keyword or of punctuation.
fn terminal(kind: TokenKind) -> Terminal {
    match kind {
        If => Terminal::If,
        Else => Terminal::Else,
        Switch => Terminal::Switch,
        Case => Terminal::Case,
        Default => Terminal::Default,
        While => Terminal::While,
        Do => Terminal::Do,
        For => Terminal::For,
        Continue => Terminal::Continue,
        Break => Terminal::Break,
        Return => Terminal::Return,
        Discard => Terminal::Discard,
        Struct => Terminal::Struct,
        Precision => Terminal::Precision,
        LeftParen => Terminal::LeftParen,
        RightParen => Terminal::RightParen,
        LeftBracket => Terminal::LeftBracket,
        RightBracket => Terminal::RightBracket,
        LeftBrace => Terminal::LeftBrace,
        RightBrace => Terminal::RightBrace,
        Dot => Terminal::Dot,
        Comma => Terminal::Comma,
        Colon => Terminal::Colon,
        Semicolon => Terminal::Semicolon,
        Question => Terminal::Question,
        Plus => Terminal::Plus,
        Minus => Terminal::Dash,
        Star => Terminal::Star,
        Slash => Terminal::Slash,
        Percent => Terminal::Percent,
        Bang => Terminal::Bang,
        Tilde => Terminal::Tilde,
        PlusPlus => Terminal::IncOp,
        MinusMinus => Terminal::DecOp,
        ShiftLeft => Terminal::LeftOp,
        ShiftRight => Terminal::RightOp,
        Less => Terminal::LeftAngle,
        Greater => Terminal::RightAngle,
        LessEqual => Terminal::LeOp,
        GreaterEqual => Terminal::GeOp,
        EqualEqual => Terminal::EqOp,
        BangEqual => Terminal::NeOp,
        Ampersand => Terminal::Ampersand,
        Caret => Terminal::Caret,
        Pipe => Terminal::VerticalBar,
        AndAnd => Terminal::AndOp,
        XorXor => Terminal::XorOp,
        OrOr => Terminal::OrOp,
        Equal => Terminal::Equal,
        PlusEqual => Terminal::AddAssign,
        MinusEqual => Terminal::SubAssign,
        StarEqual => Terminal::MulAssign,
        SlashEqual => Terminal::DivAssign,
        PercentEqual => Terminal::ModAssign,
        ShiftLeftEqual => Terminal::LeftAssign,
        ShiftRightEqual => Terminal::RightAssign,
        AmpersandEqual => Terminal::AndAssign,
        CaretEqual => Terminal::XorAssign,
        PipeEqual => Terminal::OrAssign,
        // No rule takes this one.
        _ => Terminal::Whitespace,
    }
}
