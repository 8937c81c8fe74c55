//! The names and keywords that can start a declaration, a statement or an operand.

use glsl_lens_facts as facts;
use glsl_lens_facts::{
    Availability, BasicType, Dialect, Handle, Keyword, KeywordKind, Role, SamplerKind, Scalar,
    Target, Version,
};
use glsl_lens_sema::hir::Storage;
use glsl_lens_syntax::TokenKind;
use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Rank, Source};
use crate::cursor::Cursor;
use crate::kind::Kind;
use crate::lexeme::{Lexeme, unclosed_bracket};
use crate::names::Meaning;
use crate::scope;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Position {
    /// Among the qualifiers, or at the type, of a global, a member or a parameter.
    Declaration,
    Statement,
    Operand,
    /// After a type, where the user makes a name up.
    NewName,
}

pub(super) fn candidates<'a>(cursor: &Cursor<'a>) -> Vec<Candidate<'a>> {
    let position = if cursor.in_directive { Position::Statement } else { position(cursor) };
    let dialect = cursor.dialect();
    // Built-ins are redeclared, and made invariant, where a new name or a type would stand.
    let wants_builtin = cursor.word_text().starts_with("gl_");
    let has_values = matches!(position, Position::Statement | Position::Operand);
    let mut found: Vec<Candidate<'a>> = Vec::new();
    if position != Position::NewName {
        found.extend(own_names(cursor, has_values));
        let keywords = facts::all_keywords().iter();
        found.extend(
            keywords
                .filter(|it| fits(it, position, dialect.target) && it.availability.allows(&dialect))
                .map(|it| {
                    let rank = if is_everyday(it) {
                        Rank::Common
                    } else {
                        builtin_rank(it.availability, &dialect)
                    };
                    Candidate::new(it.name, rank, Source::Keyword(it))
                }),
        );
    }
    if has_values || wants_builtin {
        let variables = facts::all_variables().iter().filter(|it| it.availability.allows(&dialect));
        found.extend(variables.map(|it| {
            let is_limit = matches!(it.role, Role::Constant([_, ..]) | Role::Uniform);
            let rank = if is_limit { Rank::Rare } else { builtin_rank(it.availability, &dialect) };
            Candidate::new(it.name, rank, Source::Variable(it))
        }));
    }
    if has_values {
        found.extend(facts::function_names().filter_map(|name| {
            let it = facts::overloads(name).iter().find(|it| it.availability.allows(&dialect))?;
            Some(Candidate::new(
                name,
                builtin_rank(it.availability, &dialect),
                Source::Function(it),
            ))
        }));
    } else if wants_builtin {
        let variables = facts::all_variables().iter().filter(|it| it.availability.allows(&dialect));
        let blocks = variables.filter_map(|it| it.block);
        found.extend(
            blocks.map(|name| Candidate::new(name, Rank::Common, Source::Plain(Kind::Block))),
        );
    }
    without_hidden(found)
}

/// Of several with one name, the first hides the others.
fn without_hidden(mut found: Vec<Candidate<'_>>) -> Vec<Candidate<'_>> {
    let mut seen: FxHashSet<&str> = FxHashSet::default();
    let keep: Vec<bool> = found.iter().map(|it| seen.insert(&it.label)).collect();
    let mut keep = keep.into_iter();
    found.retain(|_| keep.next().unwrap_or(false));
    found
}

fn own_names<'a>(cursor: &Cursor<'a>, has_values: bool) -> impl Iterator<Item = Candidate<'a>> {
    let analysis = cursor.analysis;
    scope::visible(analysis, cursor.token).into_iter().filter_map(move |binding| {
        let rank = match binding.meaning {
            // The macros that name extensions belong in conditions.
            Meaning::Macro(_) if binding.name.starts_with("GL_") => return None,
            Meaning::Macro(_) if binding.name.starts_with("__") => Rank::Rare,
            Meaning::Macro(_) | Meaning::Struct(_) => Rank::Own,
            _ if !has_values || binding.name == "main" => return None,
            Meaning::Variable(id) => match analysis.module[id].storage {
                Storage::Local | Storage::Parameter(_) => Rank::Local,
                _ => Rank::Own,
            },
            _ => Rank::Own,
        };
        Some(Candidate::new(binding.name, rank, Source::Own(binding.meaning)))
    })
}

/// A file with no `#version` may use anything, but what only an extension offers is a long shot.
fn builtin_rank(availability: &Availability, dialect: &Dialect) -> Rank {
    let in_version =
        |version: Version| availability.allows(&Dialect { version: Some(version), ..*dialect });
    let is_plain = dialect.version.is_some() || in_version(Version::compatibility(460));
    if is_plain { Rank::Builtin } else { Rank::Rare }
}

fn is_everyday(keyword: &Keyword) -> bool {
    match keyword.kind {
        KeywordKind::Type(BasicType::Numeric(it)) => {
            let spelt_long = keyword.name.contains('x');
            !spelt_long && (it.scalar == Scalar::Float || matches!(keyword.name, "int" | "bool"))
        }
        KeywordKind::Control => TokenKind::of_keyword(keyword.name).is_some(),
        _ => matches!(keyword.name, "void" | "const" | "in" | "out" | "uniform" | "layout"),
    }
}

fn fits(keyword: &Keyword, position: Position, target: Target) -> bool {
    let is_value = matches!(keyword.name, "true" | "false");
    match (keyword.kind, position) {
        (KeywordKind::Reserved, _) => false,
        (KeywordKind::Type(ty), Position::Statement | Position::Operand) => match ty {
            BasicType::Numeric(_) | BasicType::Handle(Handle::RayQuery) => true,
            // Vulkan builds a sampler from a texture.
            BasicType::Sampler(it) => it.kind == SamplerKind::Combined && target == Target::Vulkan,
            BasicType::Void | BasicType::Handle(_) => false,
        },
        (KeywordKind::Type(_) | KeywordKind::Qualifier, Position::Declaration) => true,
        (KeywordKind::Qualifier, Position::Statement) => {
            matches!(keyword.name, "const" | "precise" | "lowp" | "mediump" | "highp")
        }
        (KeywordKind::Control, Position::Declaration) => {
            matches!(keyword.name, "struct" | "precision")
        }
        (KeywordKind::Control, Position::Statement) => true,
        (KeywordKind::Control, Position::Operand) => is_value,
        _ => false,
    }
}

fn position(cursor: &Cursor<'_>) -> Position {
    let before = &cursor.before[..];
    let Some(last) = before.last() else { return Position::Declaration };
    if is_type(cursor, last) {
        return Position::NewName;
    }
    let open = unclosed_bracket(before);
    let follows_qualifier =
        facts::keyword(last.text).is_some_and(|it| it.kind == KeywordKind::Qualifier);
    let starts_statement = follows_qualifier
        || matches!(last.text, ";" | "{" | "}" | ")" | ":" | "else" | "do" | "precision")
        || open.is_some_and(|open| {
            open + 1 == before.len() && open > 0 && before[open - 1].text == "for"
        });
    if is_in_function(before) {
        return if starts_statement { Position::Statement } else { Position::Operand };
    }
    let statement = before.rsplit(|it| matches!(it.text, ";" | "}")).next().unwrap_or_default();
    let has_initializer = statement.iter().any(|it| it.kind == TokenKind::Equal);
    let in_parameters = !has_initializer && matches!(last.text, "(" | ",");
    if starts_statement || in_parameters { Position::Declaration } else { Position::Operand }
}

fn is_type(cursor: &Cursor<'_>, lexeme: &Lexeme<'_>) -> bool {
    match facts::keyword(lexeme.text) {
        Some(keyword) => matches!(keyword.kind, KeywordKind::Type(_)) || lexeme.text == "struct",
        None if lexeme.kind.is_word() => {
            matches!(
                scope::lookup(cursor.analysis, cursor.token, lexeme.text),
                Some(Meaning::Struct(_))
            )
        }
        None => false,
    }
}

/// Whether the outermost open brace starts a function's body, and not a struct's or a block's.
fn is_in_function(before: &[Lexeme<'_>]) -> bool {
    let (mut depth, mut outermost) = (0_usize, 0);
    for (index, lexeme) in before.iter().enumerate() {
        match lexeme.kind {
            TokenKind::LeftBrace if depth == 0 => (depth, outermost) = (1, index),
            TokenKind::LeftBrace => depth += 1,
            TokenKind::RightBrace => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let head =
        before[..outermost].rsplit(|it| matches!(it.text, ";" | "}")).next().unwrap_or_default();
    let declares_members = head.len() > 1 && head.last().is_some_and(|it| it.kind.is_word());
    depth > 0 && !declares_members
}
