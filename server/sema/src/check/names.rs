//! Declaring names, and what to say about unknown ones.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::{self as facts, Feature, KeywordKind};
use glsl_lens_syntax::TokenKind;
use glsl_lens_syntax::ast::{ItemKind, TokenRange, TokenRef};

use super::Checker;
use super::scope::{Binding, Meaning};
use crate::limits::MAX_SUGGESTIONS;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Variable,
    Function,
    Type,
}

impl Checker<'_> {
    /// Gives a name its meaning in the innermost scope.
    pub(super) fn declare(&mut self, name: TokenRef, meaning: Meaning) {
        self.check_not_reserved(name);
        let symbol = self.symbol(name);
        if self.token(name).kind != TokenKind::Name {
            return; // A keyword, already reported, keeps its meaning.
        }
        let find_rival = || self.scopes.here(symbol).find(|old| self.clashes(old, meaning));
        let rival = if self.in_host { None } else { find_rival() };
        if let Some(old) = rival {
            let message = format!("`{}` is already declared in this scope", self.text(name));
            self.report_redefinition(self.span(name), message, self.declared_at(old.meaning));
            // Either declaration may be the one that later code means.
            if self.scopes.meaning(symbol) != Some(Meaning::Unknown) {
                self.scopes.bind(symbol, Meaning::Unknown, false);
            }
            return;
        }
        self.scopes.bind(symbol, meaning, self.in_host);
    }

    fn clashes(&self, old: &Binding, new: Meaning) -> bool {
        use Meaning::*;
        match (old.meaning, new) {
            _ if old.from_host => false,
            (Unknown, _) | (Function(_), Function(_)) => false,
            (BlockName(old), BlockName(new)) => self.module[old].block == self.module[new].block,
            (Function(_), Variable(_)) | (Variable(_), Function(_)) => {
                !self.has(Feature::FunctionNamespace)
            }
            _ => true,
        }
    }

    pub(super) fn report_redefinition(&mut self, span: Span, message: String, first: Option<Span>) {
        let error = Diagnostic::error(Code::Redefinition, span, message);
        self.report(match first {
            Some(first) => error.with_related(first, "first declared here"),
            None => error,
        });
    }

    pub(super) fn declared_at(&self, meaning: Meaning) -> Option<Span> {
        let module = &self.module;
        match meaning {
            Meaning::Variable(id) => Some(module[id].span),
            Meaning::Member(block, index) => {
                Some(module[module.block_of(block)?].fields[index as usize].span)
            }
            Meaning::Struct(id) | Meaning::Reference(id) | Meaning::BlockName(id) => {
                Some(module[id].span)
            }
            Meaning::Function(id) | Meaning::SubroutineType(id) => Some(module[id].span),
            Meaning::Unknown => None,
        }
    }

    pub(super) fn check_not_reserved(&mut self, name: TokenRef) {
        let text = self.text(name);
        if self.in_host {
            return;
        }
        if text.starts_with("gl_") {
            let message = format!("`{text}`: names that start with `gl_` are reserved");
            return self.error(Code::ReservedName, self.span(name), message);
        }
        let Some(keyword) = facts::keyword(text).filter(|_| self.dialect.version.is_some()) else {
            return;
        };
        let is_keyword = keyword.kind != KeywordKind::Reserved
            && !keyword.availability.stages(&self.dialect).is_empty();
        if is_keyword || keyword.reserved.allows(&self.dialect) {
            let what = if is_keyword { "a keyword" } else { "a reserved word" };
            let message =
                format!("`{text}` is {what} in {}, so it cannot be a name", self.dialect_name());
            self.error(Code::ReservedName, self.span(name), message);
        }
    }

    /// Text that could not be parsed may have declared any new name in it.
    pub(super) fn assume_declared(&mut self, range: TokenRange) {
        self.reporter.note_doubt();
        for token in (range.start..range.end).map(TokenRef) {
            let text = self.text(token);
            let is_builtin = || !facts::overloads(text).is_empty() || text.starts_with("gl_");
            let is_new = self.scopes.meaning(self.symbol(token)).is_none();
            if self.token(token).kind == TokenKind::Name && is_new && !is_builtin() {
                self.scopes.bind(self.symbol(token), Meaning::Unknown, false);
            }
        }
    }

    /// Reports a name once: later uses in this scope pass in silence.
    pub(super) fn unknown_name(&mut self, name: TokenRef, wanted: Wanted) {
        self.reporter.note_doubt();
        if self.options.open_world {
            return;
        }
        let (text, span) = (self.text(name), self.span(name));
        let noun = match wanted {
            Wanted::Variable => "variable",
            Wanted::Function => "function",
            Wanted::Type => "type",
        };
        let mut error = Diagnostic::error(
            Code::UnknownName,
            span,
            format!("there is no {noun} named `{text}`"),
        );
        if self.reporter.count() < MAX_SUGGESTIONS {
            error = match self.later_declaration(name) {
                Some(later) => error.with_related(later, "declared later, here").with_help(
                    "GLSL reads a file from the top: declare it, or a prototype, before this use",
                ),
                None => match facts::translation(text).filter(|_| wanted != Wanted::Variable) {
                    Some(translation) => translate(error, translation),
                    None => suggest(error, text, self.names_in_scope(wanted)),
                },
            };
        }
        self.report(error);
        self.scopes.bind(self.symbol(name), Meaning::Unknown, false);
    }

    /// A function of that name further down the file.
    fn later_declaration(&self, name: TokenRef) -> Option<Span> {
        let later = self.unit.items.iter().filter(|item| item.tokens.start > self.first_token);
        let mut names = later.filter_map(|item| match &item.ast.kind {
            ItemKind::Function(prototype, _) => {
                self.unit.tokens.get((item.tokens.start + prototype.name.0) as usize)
            }
            _ => None,
        });
        names.find(|token| token.symbol == self.symbol(name)).map(|token| token.span)
    }

    fn names_in_scope(&self, wanted: Wanted) -> Vec<&str> {
        let fits = |meaning: Meaning| match meaning {
            Meaning::Variable(_) | Meaning::Member(..) => wanted == Wanted::Variable,
            Meaning::Function(_) => wanted == Wanted::Function,
            Meaning::Struct(_) | Meaning::Reference(_) | Meaning::SubroutineType(_) => {
                wanted != Wanted::Variable
            }
            Meaning::BlockName(_) | Meaning::Unknown => false,
        };
        let own = self.scopes.all().filter(|it| fits(it.meaning)).map(|it| it.symbol);
        let macros = self.unit.macros.iter().map(|it| it.name);
        let mut names: Vec<&str> = own.chain(macros).map(|symbol| self.unit.text(symbol)).collect();
        let dialect = &self.dialect;
        if wanted == Wanted::Variable {
            let variables =
                facts::all_variables().iter().filter(|it| it.availability.allows(dialect));
            names.extend(variables.map(|it| it.name));
            return names;
        }
        let keywords = facts::all_keywords().iter().filter(|it| it.availability.allows(dialect));
        names.extend(
            keywords
                .filter(|it| wanted == Wanted::Type || matches!(it.kind, KeywordKind::Type(_)))
                .map(|it| it.name),
        );
        if wanted == Wanted::Function {
            let exists = |name: &&'static str| {
                facts::overloads(name).iter().any(|it| it.availability.allows(dialect))
            };
            let functions: Vec<&'static str> = facts::function_names().filter(exists).collect();
            names.extend(functions);
        }
        names
    }
}

fn translate(error: Diagnostic, translation: facts::Translation) -> Diagnostic {
    let facts::Translation { name, code, .. } = translation;
    let fix = Fix::replace(format!("Change to `{name}`"), error.span, name);
    match code {
        Some(code) => error.with_help(format!("in GLSL, write `{code}`")),
        None => error.with_help(format!("GLSL calls it `{name}`")).with_fix(fix),
    }
}

/// Adds "did you mean" and its fix, when a candidate is close. Of equals, the first wins.
pub(crate) fn suggest<'a>(
    error: Diagnostic,
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let allowed = written.len().min(12).div_ceil(4);
    let distance = |candidate: &str| match candidate.eq_ignore_ascii_case(written) {
        true => 0,
        false if written.len() < 3 || written.len() > 100 => usize::MAX,
        false => strsim::osa_distance(written, candidate),
    };
    let near = candidates
        .into_iter()
        .filter(|it| *it != written && it.len().abs_diff(written.len()) <= allowed);
    let scored = near.map(|candidate| (distance(candidate), candidate));
    let Some((distance, best)) = scored.filter(|it| it.0 <= allowed).min_by_key(|it| it.0) else {
        return error;
    };
    let fix = Fix::replace(format!("Change to `{best}`"), error.span, best);
    error.with_help(format!("did you mean `{best}`?")).with_fix(Fix { safe: distance == 0, ..fix })
}
