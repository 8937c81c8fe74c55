//! The type of the expression that ends at the cursor, even when the code around it is broken.

use glsl_lens_base::Span;
use glsl_lens_facts as facts;
use glsl_lens_facts::{BuiltinStruct, BuiltinType, KeywordKind, Numeric};
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::{ExprKind, Type};
use glsl_lens_syntax::TokenKind;

use crate::cursor::Cursor;
use crate::lexeme::{Lexeme, split_arguments, unclosed_bracket};
use crate::names::Meaning;
use crate::scope;

/// Only the end of a longer expression is looked at, which bounds the work.
const MAX_LEXEMES: usize = 200;

/// A type. The module holds only those built-in types that the shader already uses.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Checked(Type),
    BuiltinStruct(&'static BuiltinStruct),
    BuiltinArray(&'static BuiltinType),
}

impl From<BuiltinType> for Shape {
    fn from(ty: BuiltinType) -> Shape {
        match ty {
            BuiltinType::Basic(basic) => Shape::Checked(basic.into()),
            BuiltinType::Struct(it) => Shape::BuiltinStruct(it),
            BuiltinType::Array(element, _) => Shape::BuiltinArray(element),
        }
    }
}

impl Shape {
    /// The type of the name, call, index, member or parenthesis with which `lexemes` end.
    pub(crate) fn of(cursor: &Cursor<'_>, lexemes: &[Lexeme<'_>]) -> Option<Shape> {
        let lexemes = &lexemes[lexemes.len().saturating_sub(MAX_LEXEMES)..];
        let operand = &lexemes[operand_start(lexemes)?..];
        checked_type(cursor, operand).map(Shape::Checked).or_else(|| inferred(cursor, operand))
    }

    pub(crate) fn checked(self) -> Option<Type> {
        match self {
            Shape::Checked(ty) => Some(ty),
            _ => None,
        }
    }

    pub(crate) fn field(self, analysis: &Analysis, name: &str) -> Option<Meaning> {
        let (Type::Struct(id) | Type::Reference(id)) = self.checked()? else { return None };
        let index = analysis.module[id].fields.iter().position(|field| field.name == name)?;
        Some(Meaning::Field(id, index as u32))
    }

    fn member(self, analysis: &Analysis, name: &str) -> Option<Shape> {
        match self {
            Shape::BuiltinStruct(it) => {
                Some(it.members.iter().find(|it| it.name == name)?.ty.into())
            }
            Shape::Checked(Type::Numeric(vector)) if (1..=4).contains(&name.len()) => {
                Some(Shape::Checked(Type::vector(vector.scalar, name.len() as u8)))
            }
            _ => value_type(analysis, self.field(analysis, name)?).map(Shape::Checked),
        }
    }

    fn element(self, analysis: &Analysis) -> Option<Shape> {
        let ty = match self {
            Shape::BuiltinArray(element) => return Some((*element).into()),
            Shape::Checked(Type::Numeric(it)) if it.is_matrix() => Type::vector(it.scalar, it.rows),
            Shape::Checked(Type::Numeric(Numeric { scalar, .. })) => Type::scalar(scalar),
            _ => analysis.module.types.array(self.checked()?)?.element,
        };
        Some(Shape::Checked(ty))
    }
}

/// The type of a variable or a member, of what a function returns or of what a struct's name builds.
pub(crate) fn value_type(analysis: &Analysis, meaning: Meaning) -> Option<Type> {
    let module = &analysis.module;
    match meaning {
        Meaning::Variable(id) => Some(module[id].ty),
        Meaning::Field(id, index) => Some(module[id].fields.get(index as usize)?.ty),
        Meaning::Function(id) => Some(module[id].result),
        Meaning::Struct(id) => Some(Type::Struct(id)),
        _ => None,
    }
}

/// Where the postfix expression with which `lexemes` end begins.
pub(crate) fn operand_start(lexemes: &[Lexeme<'_>]) -> Option<usize> {
    let mut end = lexemes.len();
    loop {
        let (last, rest) = lexemes[..end].split_last()?;
        let start = match last.kind {
            TokenKind::RightParen | TokenKind::RightBracket => unclosed_bracket(rest)?,
            kind if kind.is_word() || kind.is_literal() => rest.len(),
            _ => return None,
        };
        let is_callee =
            |it: &Lexeme<'_>| it.kind.is_word() && TokenKind::of_keyword(it.text).is_none();
        end = match (lexemes[..start].last(), last.kind) {
            (Some(_), TokenKind::RightBracket) => start,
            (Some(previous), TokenKind::RightParen) if is_callee(previous) => start,
            (Some(previous), _) if previous.kind == TokenKind::Dot => start - 1,
            _ => return Some(start),
        };
    }
}

/// What the checker found for this very text.
fn checked_type(cursor: &Cursor<'_>, operand: &[Lexeme<'_>]) -> Option<Type> {
    let (first, last) = (operand.first()?, operand.last()?);
    let whole = Span::new(cursor.file(), first.start, last.end());
    // An expression's span need not hold the parentheses at its ends.
    let inner_start = operand.iter().find(|it| it.kind != TokenKind::LeftParen)?.start;
    let inner_end = operand.iter().rfind(|it| it.kind != TokenKind::RightParen)?.end();
    let mut exprs = cursor.analysis.module.exprs.values().rev();
    let expr = exprs.find(|expr| {
        let fits = expr.span.start <= inner_start && expr.span.end >= inner_end;
        whole.contains(expr.span) && fits && !matches!(expr.kind, ExprKind::Convert(_))
    })?;
    Some(expr.ty).filter(|&ty| ty != Type::Error)
}

fn inferred(cursor: &Cursor<'_>, operand: &[Lexeme<'_>]) -> Option<Shape> {
    let analysis = cursor.analysis;
    let (last, rest) = operand.split_last()?;
    match last.kind {
        TokenKind::RightBracket => {
            Shape::of(cursor, &rest[..unclosed_bracket(rest)?])?.element(analysis)
        }
        TokenKind::RightParen => {
            let (callee, arguments) = rest.split_at(unclosed_bracket(rest)?);
            match callee {
                [] => widest_operand(cursor, &arguments[1..]),
                [name] => {
                    named(cursor, name.text).or_else(|| result(cursor, name.text, &arguments[1..]))
                }
                _ => None,
            }
        }
        TokenKind::IntLiteral => Some(Shape::Checked(Type::INT)),
        TokenKind::FloatLiteral => Some(Shape::Checked(Type::FLOAT)),
        _ => match rest.split_last() {
            Some((_dot, base)) => Shape::of(cursor, base)?.member(analysis, last.text),
            None => named(cursor, last.text),
        },
    }
}

fn named(cursor: &Cursor<'_>, name: &str) -> Option<Shape> {
    let (analysis, dialect) = (cursor.analysis, cursor.dialect());
    if let Some(meaning) = scope::lookup(analysis, cursor.token, name) {
        return value_type(analysis, meaning).map(Shape::Checked);
    }
    if let Some(KeywordKind::Type(ty)) = facts::keyword(name).map(|keyword| keyword.kind) {
        return Some(Shape::Checked(ty.into()));
    }
    let variable = facts::variables(name).iter().find(|it| it.availability.allows(&dialect))?;
    // The shader may have redeclared it with fewer members.
    let used = analysis.module.global(name).map(|id| Shape::Checked(analysis.module[id].ty));
    used.or(Some(variable.ty.into()))
}

/// In arithmetic the vector wins over the scalar and the matrix.
pub(crate) fn widest_operand(cursor: &Cursor<'_>, mut lexemes: &[Lexeme<'_>]) -> Option<Shape> {
    let mut widest = None;
    while let Some(start) = operand_start(lexemes) {
        widest = Shape::of(cursor, lexemes).or(widest);
        let numeric = widest.and_then(Shape::checked).and_then(Type::numeric);
        if start == 0 || numeric.is_some_and(Numeric::is_vector) {
            break;
        }
        lexemes = &lexemes[..start - 1];
    }
    widest
}

/// What a built-in function returns, going by the overload that most arguments fit.
fn result(cursor: &Cursor<'_>, name: &str, arguments: &[Lexeme<'_>]) -> Option<Shape> {
    let types: Vec<Option<Type>> = split_arguments(arguments, |it| it.kind)
        .map(|argument| widest_operand(cursor, argument)?.checked())
        .collect();
    let overloads = facts::overloads(name).iter().filter(|it| it.parameters.len() == types.len());
    let best = overloads.min_by_key(|overload| {
        let pairs = overload.parameters.iter().zip(&types);
        pairs.filter(|(parameter, ty)| Shape::from(parameter.ty).checked() != **ty).count()
    })?;
    Some(best.result.into())
}
