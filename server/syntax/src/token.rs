//! Tokens and their kinds.

use glsl_lens_base::Span;

use crate::Symbol;

/// A token after preprocessing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub symbol: Symbol,
    /// Where the user wrote it in the code: the outermost macro use for a token from a macro's
    /// body, and its own place for a macro's argument.
    pub span: Span,
    /// One more than its index among the unit's macro body tokens, or 0 when it is from no body.
    pub(crate) origin: u32,
    /// It names a macro that was being expanded when it was met, so it is never expanded.
    pub(crate) inert: bool,
    /// A macro use gave it, from the macro's body or from an argument.
    pub(crate) expanded: bool,
}

impl Token {
    pub(crate) fn new(kind: TokenKind, symbol: Symbol, span: Span) -> Token {
        Token { kind, symbol, span, origin: 0, inert: false, expanded: false }
    }

    /// Whether it comes from a macro's body, so that the text under `span` is not its own.
    pub fn is_from_macro(&self) -> bool {
        self.origin != 0
    }
}

macro_rules! token_kinds {
    (
        classes { $($(#[$doc:meta])* $class:ident,)* }
        keywords { $($keyword:ident $word:literal,)* }
        punctuation { $($mark:ident $text:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum TokenKind {
            $(#[doc = concat!("`", $text, "`")] $mark,)*
            $(#[doc = concat!("`", $word, "`")] $keyword,)*
            $($(#[$doc])* $class,)*
        }

        impl TokenKind {
            /// In the order of their discriminants, which start at 0.
            pub(crate) const PUNCTUATION: &[TokenKind] = &[$(TokenKind::$mark),*];

            /// The text of a kind that has only one.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(TokenKind::$keyword => Some($word),)*
                    $(TokenKind::$mark => Some($text),)*
                    _ => None,
                }
            }

            /// The kind of a word that has one to itself.
            pub fn of_keyword(word: &str) -> Option<TokenKind> {
                match word {
                    $($word => Some(TokenKind::$keyword),)*
                    _ => None,
                }
            }

            /// Whether it is spelt like a name.
            pub fn is_word(self) -> bool {
                use TokenKind::*;
                matches!(self, Name | TypeName | Qualifier | BoolLiteral | Discard $(| $keyword)*)
            }
        }
    };
}

token_kinds! {
    classes {
        /// An identifier, or a word that is no keyword in this dialect.
        Name,
        /// A built-in type, `void` included.
        TypeName,
        /// Any qualifier, `layout` and `subroutine` included.
        Qualifier,
        /// `discard`, or an extension's one-word statement.
        Discard,
        IntLiteral,
        FloatLiteral,
        BoolLiteral,
        StringLiteral,
        /// A character that starts no token. In a unit: text whose error is already reported.
        Unknown,
        /// Only from the raw lexer: blanks, line continuations and a byte order mark.
        Whitespace,
        /// Only from the raw lexer: one line break.
        Newline,
        /// Only from the raw lexer. It does not hold its line break.
        LineComment,
        /// Only from the raw lexer. At the end of a file it may lack its `*/`.
        BlockComment,
    }
    keywords {
        If "if", Else "else", Switch "switch", Case "case", Default "default",
        While "while", Do "do", For "for", Continue "continue", Break "break", Return "return",
        Struct "struct", Precision "precision",
    }
    punctuation {
        LeftParen "(", RightParen ")", LeftBracket "[", RightBracket "]",
        LeftBrace "{", RightBrace "}",
        Dot ".", Comma ",", Colon ":", Semicolon ";", Question "?",
        Plus "+", Minus "-", Star "*", Slash "/", Percent "%", Bang "!", Tilde "~",
        PlusPlus "++", MinusMinus "--", ShiftLeft "<<", ShiftRight ">>",
        Less "<", Greater ">", LessEqual "<=", GreaterEqual ">=", EqualEqual "==", BangEqual "!=",
        Ampersand "&", Caret "^", Pipe "|", AndAnd "&&", XorXor "^^", OrOr "||",
        Equal "=", PlusEqual "+=", MinusEqual "-=", StarEqual "*=", SlashEqual "/=",
        PercentEqual "%=", ShiftLeftEqual "<<=", ShiftRightEqual ">>=",
        AmpersandEqual "&=", CaretEqual "^=", PipeEqual "|=",
        Hash "#", HashHash "##",
    }
}

impl TokenKind {
    pub fn is_punctuation(self) -> bool {
        (self as usize) < TokenKind::PUNCTUATION.len()
    }

    pub fn is_number(self) -> bool {
        matches!(self, TokenKind::IntLiteral | TokenKind::FloatLiteral)
    }

    pub fn is_literal(self) -> bool {
        self.is_number() || matches!(self, TokenKind::BoolLiteral | TokenKind::StringLiteral)
    }

    pub fn is_comment(self) -> bool {
        matches!(self, TokenKind::LineComment | TokenKind::BlockComment)
    }

    pub fn is_trivia(self) -> bool {
        self.is_comment() || matches!(self, TokenKind::Whitespace | TokenKind::Newline)
    }

    /// `=`, `+=` and the like.
    pub fn is_assignment(self) -> bool {
        (TokenKind::Equal as u8..=TokenKind::PipeEqual as u8).contains(&(self as u8))
    }

    /// `(`, `[` or `{`.
    pub fn is_opener(self) -> bool {
        matches!(self, TokenKind::LeftParen | TokenKind::LeftBracket | TokenKind::LeftBrace)
    }

    /// What it adds to the depth of braces.
    pub(crate) fn brace_step(self) -> isize {
        isize::from(self == TokenKind::LeftBrace) - isize::from(self == TokenKind::RightBrace)
    }

    /// `)`, `]` or `}`.
    pub fn is_closer(self) -> bool {
        matches!(self, TokenKind::RightParen | TokenKind::RightBracket | TokenKind::RightBrace)
    }
}
