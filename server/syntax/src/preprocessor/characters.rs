//! Characters that GLSL does not have, most often pasted from a web page or a word processor.

use glsl_lens_base::{Code, Diagnostic, Fix, Span, lookalike};

use super::Preprocessor;
use crate::report::quoted;
use crate::{RawToken, Symbol, Token, TokenKind, lex};

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Preprocessor<'_> {
    /// Reads a character that starts no token, or a name that such a character may go on.
    #[cold]
    pub(super) fn foreign_text(&mut self, raw: RawToken) -> Option<Token> {
        let text = self.reader.source.text.clone();
        let first = text[raw.range()].chars().next()?;
        let mut span = self.reader.span(raw.start, raw.end);
        if let Some((name, meant)) = lookalike(first) {
            return self.replace_lookalike(span, first, name, &meant);
        }
        if !is_name_character(first) {
            return Some(Token::new(raw.kind, self.unit.symbols.intern(&raw.text(&text)), span));
        }
        let rest = &text[raw.end as usize..];
        span.end += rest.find(|it| !is_name_character(it)).unwrap_or(rest.len()) as u32;
        self.reader.offset = span.end;
        let name = RawToken { end: span.end, ..raw }.text(&text);
        let symbol = self.unit.symbols.intern(&name);
        let kind = if span.end == raw.end { raw.kind } else { TokenKind::Name };
        Some(Token::new(kind, symbol, span))
    }

    /// Reports a name in the code that has a foreign letter, the first time that it is met.
    pub(super) fn check_name_letters(&mut self, name: Token) {
        let Some(foreign) =
            self.text(name).chars().find(|it| !it.is_ascii() && is_name_character(*it))
        else {
            return;
        };
        if !std::mem::replace(&mut self.word(name.symbol).checked, true) {
            let message = format!("a name cannot hold `{foreign}` (U+{:04X})", foreign as u32);
            let help = "names are made of the letters a to z, digits and `_`";
            self.report(Diagnostic::error(Code::Encoding, name.span, message).with_help(help));
        }
    }

    fn replace_lookalike(
        &mut self,
        span: Span,
        character: char,
        name: &str,
        meant: &str,
    ) -> Option<Token> {
        let is_quote = matches!(meant, "\"" | "'");
        let message = format!("{name} (U+{:04X}) cannot stand in GLSL code", character as u32);
        let title = match meant {
            "" => "Remove it".to_owned(),
            " " => "Replace it with a space".to_owned(),
            _ => format!("Replace it with `{meant}`"),
        };
        let fix = Fix { safe: !is_quote, ..Fix::replace(title, span, meant) };
        let error = Diagnostic::error(Code::Encoding, span, message);
        if !self.reader.quiet {
            self.report_lookalike(error, fix);
        }
        let kind = lex(meant).next().map(|raw| raw.kind).filter(|kind| !kind.is_trivia())?;
        let symbol = match kind.is_punctuation() {
            true => Symbol::of_punctuation(kind),
            false => self.unit.symbols.intern(character.encode_utf8(&mut [0; 4])),
        };
        self.word(symbol).checked = true;
        Some(Token::new(kind, symbol, span))
    }

    /// Pasted text has the same character all over: that is one error, with one fix for all.
    fn report_lookalike(&mut self, error: Diagnostic, fix: Fix) {
        let is_same = |known: &&mut Diagnostic| {
            known.message == error.message && known.span.file == error.span.file
        };
        let Some(known) = self.unit.diagnostics.iter_mut().find(is_same) else {
            return self.report(error.with_fix(fix));
        };
        let Some(all) = known.fixes.first_mut() else { return };
        if all.edits.last().is_some_and(|last| last.span < error.span) {
            all.edits.extend(fix.edits);
            all.title = fix.title.replace(" it", " each of them");
            known.help = vec![format!("the file has {} of them", all.edits.len())];
        }
    }

    /// Reports a token that is left after preprocessing and that no grammar rule takes.
    #[cold]
    pub(super) fn stray(&mut self, token: &mut Token) {
        self.check_name_letters(*token);
        let was_unknown =
            std::mem::replace(&mut token.kind, TokenKind::Unknown) == TokenKind::Unknown;
        if was_unknown && self.word(token.symbol).checked {
            return;
        }
        let follows_another = self.unit.tokens.last().is_some_and(|last| {
            last.kind == TokenKind::Unknown && last.span.after() == token.span.before()
        });
        if follows_another {
            return;
        }
        let text = self.text(*token);
        let first = text.chars().next().unwrap_or_default();
        let (code, message) = match first {
            '#' if text == "#" => {
                (Code::Syntax, "`#` must be the first thing on its line".to_owned())
            }
            '#' => (Code::Syntax, "`##` only works in a `#define`".to_owned()),
            '\\' => (Code::Syntax, "`\\` must be the last character of its line".to_owned()),
            '"' => (Code::Syntax, "this `\"` has no partner on its line".to_owned()),
            '`' => (Code::Syntax, "a backtick cannot stand in GLSL code".to_owned()),
            _ if first.is_ascii_graphic() => {
                (Code::Syntax, format!("{} cannot stand in GLSL code", quoted(text)))
            }
            _ => {
                let shown = quoted(first.encode_utf8(&mut [0; 4]));
                let number = first as u32;
                (Code::Encoding, format!("{shown} (U+{number:04X}) cannot stand in GLSL code"))
            }
        };
        let mut error = Diagnostic::error(code, token.span, message);
        if !token.is_from_macro() && first != '#' {
            error = error.with_fix(Fix::replace("Remove it", token.span, ""));
        }
        self.report(error);
    }
}
