//! glslify's modules: `#pragma glslify: name = require(path)` and `export(name)`.
//!
//! A module is read like an include. Then the names that it declares get private symbols, and the
//! one that it exports takes the name that the requiring file chose.

use glsl_lens_base::{Code, Diagnostic};
use rustc_hash::FxHashMap;

use super::Preprocessor;
use super::directive::Line;
use super::include::Path;
use crate::{IncludeStyle, Symbol, Token, TokenKind};

#[derive(Default)]
pub(super) struct ModuleScope {
    is_module: bool,
    /// What the names of this file stand for.
    aliases: FxHashMap<Symbol, Symbol>,
    export: Option<Symbol>,
}

impl Preprocessor<'_> {
    pub(super) fn glslify(&mut self, line: &Line) {
        let tokens = &line.arguments[2..];
        let words: Vec<&str> = tokens.iter().take(4).map(|token| self.text(*token)).collect();
        let is_understood = match words[..] {
            ["export", "(", _, ")"] => {
                self.reader.scope.export = Some(tokens[2].symbol);
                true
            }
            [_, "=", "require", "("] => self.require(line, Some(tokens[0]), &tokens[4..]).is_some(),
            ["require" | "import", "(", ..] => self.require(line, None, &tokens[2..]).is_some(),
            _ => false,
        };
        if !is_understood {
            self.unit.incomplete = true;
            let message = "expected `NAME = require(PATH)` or `export(NAME)` after `glslify:`";
            self.report(Diagnostic::warning(Code::Include, line.span, message));
        }
    }

    /// `rest` follows the `(`. `None` when it is malformed.
    fn require(&mut self, line: &Line, name: Option<Token>, rest: &[Token]) -> Option<()> {
        let ends_path = |it: &Token| matches!(it.kind, TokenKind::Comma | TokenKind::RightParen);
        let (path, bindings) = rest.split_at(rest.iter().position(ends_path)?);
        let mut span = path.first()?.span.cover(path.last()?.span);
        let written = self.reader.text(span);
        let text = written.trim_matches(['\'', '"']).to_owned();
        span.start += (written.len() - written.trim_start_matches(['\'', '"']).len()) as u32;
        span.end = span.start + text.len() as u32;
        let path = Path { text, span, style: IncludeStyle::Glslify };
        let Some(file) = self.load(path, line.span) else { return Some(()) };
        let Some(name) = name else {
            if self.read_once.insert(file.id) {
                self.read_nested(file, line.span, None);
            }
            return Some(());
        };

        // `require(path, theirs = ours)` binds names that the module leaves open.
        let pairs = bindings.windows(3).filter(|three| three[1].kind == TokenKind::Equal);
        let aliases: FxHashMap<Symbol, Symbol> =
            pairs.map(|three| (three[0].symbol, three[2].symbol)).collect();
        let (id, is_shared) = (file.id, aliases.is_empty());
        let export = match self.modules.get(&id) {
            Some(&export) if is_shared => export,
            _ => {
                let scope = ModuleScope { is_module: true, aliases, export: None };
                self.read_nested(file, line.span, Some(scope)).and_then(|scope| scope.export)
            }
        };
        if is_shared {
            self.modules.insert(id, export);
        }
        let Some(export) = export else {
            self.unit.incomplete = true;
            let message = "this module has no `#pragma glslify: export(NAME)`";
            self.report(Diagnostic::error(Code::Include, span, message));
            return Some(());
        };
        if self.unit.symbols.is_private(export) {
            self.unit.symbols.respell(export, name.symbol);
        }
        self.reader.scope.aliases.insert(name.symbol, export);
        Some(())
    }

    /// Renames the tokens from `start` on, which the file that has just ended brought in.
    pub(super) fn apply_aliases(&mut self, start: usize) {
        let scope = &mut self.reader.scope;
        let tokens = &mut self.unit.tokens[start..];
        if scope.is_module {
            for name in declared_names(tokens) {
                if !self.unit.symbols.is_private(name) && !scope.aliases.contains_key(&name) {
                    let text = self.unit.symbols.text(name).to_owned();
                    scope.aliases.insert(name, self.unit.symbols.private(&text));
                }
            }
            scope.export = scope.export.map(|it| scope.aliases.get(&it).copied().unwrap_or(it));
        }
        if scope.aliases.is_empty() {
            return;
        }
        let mut previous = TokenKind::Semicolon;
        let mut is_in_struct = false;
        for index in 0..tokens.len() {
            let Token { kind, symbol, .. } = tokens[index];
            is_in_struct =
                kind == TokenKind::Struct || (is_in_struct && kind != TokenKind::RightBrace);
            let next = tokens.get(index + 1).map(|token| token.kind);
            let is_member = previous == TokenKind::Dot
                || (is_in_struct
                    && !matches!(next, Some(TokenKind::Name | TokenKind::LeftBrace))
                    && previous != TokenKind::LeftBracket);
            if !is_member && let Some(&alias) = scope.aliases.get(&symbol) {
                tokens[index].symbol = alias;
            }
            previous = kind;
        }
    }
}

/// The functions, structs and variables that are declared at the top level.
fn declared_names(tokens: &[Token]) -> Vec<Symbol> {
    use TokenKind::*;
    let mut names = Vec::new();
    let mut depth = 0_usize;
    for pair in tokens.windows(2) {
        depth = (depth + usize::from(pair[0].kind.is_opener()))
            .saturating_sub(usize::from(pair[0].kind.is_closer()));
        let follows_type = matches!(pair[0].kind, TypeName | Name | Struct | Comma | RightBracket);
        if depth == 0 && follows_type && pair[1].kind == Name {
            names.push(pair[1].symbol);
        }
    }
    names
}
