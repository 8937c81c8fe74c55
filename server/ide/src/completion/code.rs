//! The names and keywords that can start a declaration, a statement or an operand.

use glsl_lens_facts as facts;
use glsl_lens_facts::{
    Availability, BasicType, Dialect, Handle, Keyword, KeywordKind, Role, SamplerKind, Target,
    Version,
};
use glsl_lens_syntax::TokenKind;
use rustc_hash::FxHashSet;

use super::candidate::{Candidate, Rank, Source};
use crate::cursor::Cursor;
use crate::kind::Kind;
use crate::lexeme::{Lexeme, unclosed_bracket};
use crate::names::{Meaning, is_hosts};
use crate::scope;

const PRECISIONS: [&str; 3] = ["lowp", "mediump", "highp"];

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
    let mut found: Vec<Candidate<'a>> = match position {
        Position::NewName => Vec::new(),
        _ => own_names(cursor, position != Position::Declaration),
    };
    let mut builtins = builtins(cursor, position);
    if position != Position::NewName {
        found.extend(loop_variables(cursor));
    }
    if cursor.before.last().is_some_and(|it| it.text == "precision") {
        found.clear();
        builtins.retain(|it| PRECISIONS.contains(&&*it.label));
    }
    // The short names are the ones in daily use: `sin` before `shadow2DProjLod`.
    builtins.sort_by_key(|it| it.label.len());
    found.extend(builtins);
    without_hidden(found)
}

fn builtins(cursor: &Cursor<'_>, position: Position) -> Vec<Candidate<'static>> {
    let dialect = cursor.dialect();
    let keywords = facts::all_keywords().iter().filter(|it| fits(it, position, dialect.target));
    let keywords = keywords.filter_map(|it| {
        Some(Candidate::new(it.name, standing(it.availability, &dialect)?, Source::Keyword(it)))
    });
    let variables = facts::all_variables().iter().filter_map(|it| {
        let rank = standing(it.availability, &dialect)?;
        let is_setting = matches!(it.role, Role::Constant([_, ..]) | Role::Uniform);
        Some(Candidate::new(
            it.name,
            if is_setting { Rank::Rare } else { rank },
            Source::Variable(it),
        ))
    });
    let functions = facts::function_names().filter_map(|name| {
        let ranked = facts::overloads(name)
            .iter()
            .filter_map(|it| Some((standing(it.availability, &dialect)?, it)));
        let (rank, overload) = ranked.min_by_key(|it| it.0)?;
        Some(Candidate::new(name, rank, Source::Function(overload)))
    });
    let blocks = facts::all_variables().iter().filter_map(|it| {
        Some(Candidate::new(
            it.block?,
            standing(it.availability, &dialect)?,
            Source::Plain(Kind::Block),
        ))
    });
    match position {
        Position::Statement | Position::Operand => {
            keywords.chain(variables).chain(functions).collect()
        }
        // Built-ins are redeclared, and made invariant, where a new name or a type would stand.
        _ if cursor.word_text().starts_with("gl_") => variables.chain(blocks).collect(),
        _ => keywords.collect(),
    }
}

/// `None` for what does not exist here. What WebGL has too is what most shaders are made of.
fn standing(availability: &Availability, dialect: &Dialect) -> Option<Rank> {
    let is_in =
        |version: Version| availability.allows(&Dialect { version: Some(version), ..*dialect });
    if !availability.allows(dialect) {
        None
    } else if is_in(Version::es(300)) || is_in(Version::es(100)) {
        Some(Rank::Common)
    } else if dialect.version.is_some() || is_in(Version::desktop(460)) || is_in(Version::es(320)) {
        Some(Rank::Builtin)
    } else {
        // With no `#version` anything passes, but what needs an `#extension` would only be noise.
        is_in(Version::compatibility(460)).then_some(Rank::Rare)
    }
}

/// Of several with one name, the first hides the others.
fn without_hidden(mut found: Vec<Candidate<'_>>) -> Vec<Candidate<'_>> {
    let mut seen: FxHashSet<&str> = FxHashSet::default();
    let keep: Vec<bool> = found.iter().map(|it| seen.insert(&it.label)).collect();
    let mut keep = keep.into_iter();
    found.retain(|_| keep.next().unwrap_or(false));
    found
}

fn own_names<'a>(cursor: &Cursor<'a>, has_values: bool) -> Vec<Candidate<'a>> {
    let analysis = cursor.analysis;
    let candidates = scope::visible(analysis, cursor.token).into_iter().filter_map(|binding| {
        let is_users = binding.meaning.span(analysis).is_some_and(|it| !is_hosts(analysis, it));
        let rank = match binding.meaning {
            // The macros that name extensions belong in conditions.
            Meaning::Macro(_) if binding.name.starts_with("GL_") => return None,
            Meaning::Macro(_) if !is_users => Rank::Rare,
            Meaning::Macro(_) | Meaning::Struct(_) => Rank::Own,
            _ if !has_values || binding.name == "main" => return None,
            _ if !is_users => Rank::Host,
            meaning if meaning.is_local(analysis) => Rank::Local,
            _ => Rank::Own,
        };
        Some(Candidate::new(binding.name, rank, Source::Own(binding.meaning)))
    });
    let mut found: Vec<Candidate<'a>> = candidates.collect();
    // A host declares its main names first, so there the nearest is not the likeliest.
    let hosts = found.chunk_by_mut(|a, b| a.rank == b.rank).filter(|run| run[0].rank == Rank::Host);
    hosts.for_each(|run| run.reverse());
    found
}

/// What the `for (` around the cursor declares. A half-typed head may be beyond repair, and then
/// the checker has not seen them.
fn loop_variables<'a>(cursor: &Cursor<'a>) -> Vec<Candidate<'a>> {
    let before = &cursor.before[..];
    let mut open_brackets =
        std::iter::successors(unclosed_bracket(before), |&open| unclosed_bracket(&before[..open]));
    let open = open_brackets.find(|&open| before[..open].last().is_some_and(|it| it.text == "for"));
    let pairs = open.map_or(&[][..], |open| &before[open..]).windows(2);
    let declared = pairs.filter(|pair| pair[1].kind.is_word() && is_type(cursor, &pair[0]));
    let candidate =
        |name: &'a str| Candidate::new(name, Rank::Local, Source::Plain(Kind::Variable));
    declared.map(|pair| candidate(pair[1].text)).collect()
}

fn fits(keyword: &Keyword, position: Position, target: Target) -> bool {
    let is_value = matches!(keyword.name, "true" | "false");
    match (keyword.kind, position) {
        (KeywordKind::Reserved, _) => false,
        (KeywordKind::Type(ty), Position::Statement | Position::Operand) => match ty {
            BasicType::Numeric(_)
            | BasicType::Handle(Handle::RayQuery | Handle::HitObject | Handle::CooperativeMatrix) => {
                true
            }
            // Vulkan builds a sampler from a texture.
            BasicType::Sampler(it) => it.kind == SamplerKind::Combined && target == Target::Vulkan,
            BasicType::Void | BasicType::Handle(_) => false,
        },
        (KeywordKind::Type(_) | KeywordKind::Qualifier, Position::Declaration) => true,
        (KeywordKind::Qualifier, Position::Statement) => {
            matches!(keyword.name, "const" | "precise") || PRECISIONS.contains(&keyword.name)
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
    if is_type(cursor, last) || starts_declarator(cursor) {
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

/// After the comma in `float a, b`.
fn starts_declarator(cursor: &Cursor<'_>) -> bool {
    let mut statements = cursor.before.rsplit(|it| matches!(it.text, ";" | "{" | "}"));
    let statement = statements.next().unwrap_or_default();
    let declares = |pair: &[Lexeme<'_>]| pair[1].kind.is_word() && is_type(cursor, &pair[0]);
    statement.last().is_some_and(|it| it.kind == TokenKind::Comma)
        && unclosed_bracket(statement).is_none()
        && statement.windows(2).take_while(|pair| pair[0].kind.is_word()).any(declares)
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
