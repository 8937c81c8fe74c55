//! The result of reading one shader with all that it includes.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::{Diagnostic, FileId, Sources, Span};
use glsl_lens_facts::{Dialect, ExtensionSet};

use crate::preprocessor::Trail;
use crate::symbol::Symbols;
use crate::{IncludeStyle, Symbol, Token, ast};

#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub sources: Sources,
    pub root: FileId,
    /// After preprocessing.
    pub tokens: Vec<Token>,
    /// The top-level declarations, in order.
    pub items: Vec<UnitItem>,
    pub diagnostics: Vec<Diagnostic>,
    /// Before any `#extension`.
    pub dialect: Dialect,
    /// The whole `#version` directive.
    pub version_span: Option<Span>,
    /// The enabled extensions from each of these tokens on, in order.
    pub extension_changes: Vec<(u32, ExtensionSet)>,
    /// Those of them whose behaviour is `warn`, likewise.
    pub warned_extension_changes: Vec<(u32, ExtensionSet)>,
    /// An include is missing or an extension is not modelled, so unknown names are no errors.
    pub incomplete: bool,
    /// Such an extension may also allow qualifiers, layouts and redeclarations that we would refuse.
    pub has_unmodelled_extension: bool,
    /// `#pragma STDGL invariant(all)`
    pub invariant_all: Option<Span>,
    /// Those that were read, in order, with the conditionals that open or close a skipped branch.
    pub directives: Vec<Directive>,
    /// Every definition, in order. The predefined ones come first.
    pub macros: Vec<Macro>,
    pub macro_uses: Vec<MacroUse>,
    pub includes: Vec<Include>,
    /// In reading order, without those in inactive regions.
    pub comments: Vec<Span>,
    /// The whole lines that `#if` and its kin left out.
    pub inactive: Vec<Span>,
    pub(crate) symbols: Symbols,
    /// The bodies of all macros, one after another.
    pub(crate) macro_tokens: Vec<Token>,
    pub(crate) trail: Trail,
}

#[derive(Clone, Debug)]
pub struct UnitItem {
    /// The positions in `ast` count from its start.
    pub tokens: Range<u32>,
    pub ast: Arc<ast::Item>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directive {
    pub kind: DirectiveKind,
    /// From the `#` to its last token.
    pub span: Span,
    /// What follows the directive's name: `shader_stage(vertex)`.
    pub arguments: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKind {
    Version,
    Extension,
    Define,
    Undef,
    /// `#if`, `#ifdef` or `#ifndef`.
    If,
    Elif,
    Else,
    Endif,
    /// `#include` or `#moj_import`.
    Include,
    Line,
    Pragma,
    Error,
    /// A host's, an unknown one, or a lone `#`.
    Other,
}

#[derive(Clone, Debug)]
pub struct Macro {
    pub name: Symbol,
    /// `None` for a predefined macro, and for one from the options.
    pub definition: Option<MacroDefinition>,
    /// `None` when it takes no parentheses.
    pub parameters: Option<Vec<Symbol>>,
    /// The tokens that were read while it was defined.
    pub scope: Range<u32>,
    pub(crate) body: Range<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MacroDefinition {
    pub name: Span,
    /// The whole `#define`.
    pub directive: Span,
}

/// A place where a macro's name is written and means that macro: in code, in the body of a macro
/// that was used, or in a directive such as `#ifdef`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MacroUse {
    /// Its index in `Unit::macros`.
    pub definition: u32,
    pub name: Span,
    /// With the arguments.
    pub span: Span,
    /// The tokens that it became. Only an outermost use in code has them.
    pub expansion: Option<Range<u32>>,
    /// The number of tokens before it was met.
    pub(crate) position: u32,
    /// That of its name's token.
    pub(crate) origin: u32,
}

#[derive(Clone, Debug)]
pub struct Include {
    pub style: IncludeStyle,
    pub path: String,
    /// Without the quotes.
    pub path_span: Span,
    /// The whole directive.
    pub span: Span,
    /// `None` when it was not found.
    pub file: Option<FileId>,
}

impl Unit {
    #[inline]
    pub fn text(&self, symbol: Symbol) -> &str {
        self.symbols.text(symbol)
    }

    pub fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text)
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// The place in a `#define` that a token comes from.
    pub fn macro_origin(&self, token: u32) -> Option<Span> {
        let index = self.tokens.get(token as usize)?.origin.checked_sub(1)?;
        let span = self.macro_tokens.get(index as usize)?.span;
        (span.start < span.end).then_some(span)
    }

    /// The dialect in force at a token.
    pub fn dialect_at(&self, token: u32) -> Dialect {
        let changes = &self.extension_changes;
        match changes[..changes.partition_point(|change| change.0 <= token)].last() {
            Some(&(_, extensions)) => Dialect { extensions, ..self.dialect },
            None => self.dialect,
        }
    }

    /// A macro's body as it is written. Every word in it is a `Name`.
    pub fn macro_body(&self, definition: &Macro) -> &[Token] {
        &self.macro_tokens[definition.body.start as usize..definition.body.end as usize]
    }

    /// What a macro use became, spaced for reading.
    pub fn expansion_text(&self, macro_use: &MacroUse) -> Option<String> {
        let range = macro_use.expansion.clone()?;
        Some(self.spell(self.tokens.get(range.start as usize..range.end as usize)?))
    }

    /// Tokens as one line of text, spaced for reading.
    pub fn spell(&self, tokens: &[Token]) -> String {
        crate::spell::spell(tokens.iter().map(|token| (token.kind, self.text(token.symbol))))
    }
}
