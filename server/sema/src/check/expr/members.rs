//! What follows a dot: members, swizzles and `.length()`.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::{self as facts, Feature, Numeric};
use glsl_lens_syntax::ast::{self, TokenRef};

use crate::check::Checker;
use crate::check::names::suggest;
use crate::constant::Values;
use crate::display::{count, list};
use crate::hir::{
    Access, Definition, ExprId, ExprKind, Lanes, Length, Storage, StructId, Type, Value,
};

const SWIZZLE_SETS: [&str; 3] = ["xyzw", "rgba", "stpq"];

impl Checker<'_> {
    pub(super) fn member(
        &mut self,
        base: &ast::Expr,
        name: Option<TokenRef>,
        span: Span,
    ) -> ExprId {
        let base = self.expr(base);
        let Some(name) = name else { return self.error_expr(span) };
        let text = self.text(name);
        let error = match self.ty(base) {
            Type::Error => return self.error_expr(span),
            Type::Numeric(vector) if !vector.is_matrix() => {
                return self.swizzle(base, vector, name, span);
            }
            Type::Struct(id) | Type::Reference(id) => {
                match self.module[id].fields.iter().position(|field| field.name == text) {
                    Some(index) => return self.select_field(base, index as u32, name, span),
                    None => {
                        self.unknown_member(id, name);
                        return self.error_expr(span);
                    }
                }
            }
            ty => {
                let at = self.span(name);
                let error = Diagnostic::error(
                    Code::UnknownMember,
                    at,
                    format!("`{}` has no member `{text}`", self.name_of(ty)),
                );
                match ty {
                    _ if text == "length" => {
                        error.with_fix(Fix::replace("Call `length()`", at.after(), "()").safe())
                    }
                    Type::Array(_) => error.with_help("pick an element first, with `[…]`"),
                    Type::Numeric(_) => error.with_help("pick a column first, with `[…]`"),
                    _ => error,
                }
            }
        };
        self.fail(error, span)
    }

    pub(super) fn select_field(
        &mut self,
        base: ExprId,
        index: u32,
        name: TokenRef,
        span: Span,
    ) -> ExprId {
        let (Type::Struct(owner) | Type::Reference(owner)) = self.ty(base) else {
            return self.error_expr(span);
        };
        self.refer(name, Definition::Field(owner, index), Access::Read);
        let id = self.new_expr(
            ExprKind::Field { base, index },
            self.module[owner].fields[index as usize].ty,
            span,
        );
        if self.module[base].value.is_some() {
            let before = self.module[owner].fields[..index as usize].iter();
            self.part_of_constant(
                id,
                base,
                before.map(|field| self.module.types.components(field.ty)).sum(),
            );
        }
        id
    }

    fn unknown_member(&mut self, owner: StructId, name: TokenRef) {
        let (text, span, definition) = (self.text(name), self.span(name), &self.module[owner]);
        let of_builtin = facts::builtin_struct(&definition.name).filter(|_| definition.is_builtin);
        let declarations =
            of_builtin.map_or(&[][..], |it| it.members).iter().filter(|it| it.name == text);
        if declarations.clone().any(|it| it.availability.allows(&self.dialect)) {
            return self.report_left_out(text, span, definition.span);
        }
        if declarations.clone().next().is_some() {
            return self.report_missing_builtin(text, declarations.map(|it| it.availability), span);
        }
        // A repair may have dropped the member, and an extension that we do not model may add one.
        if self.reporter.was_repaired(definition.span)
            || (definition.is_builtin && self.unit.incomplete)
        {
            return self.reporter.note_doubt();
        }
        let names = || definition.fields.iter().map(|field| field.name.as_str());
        let message = format!("`{}` has no member `{text}`", self.name_of(Type::Struct(owner)));
        let mut error =
            suggest(Diagnostic::error(Code::UnknownMember, span, message), text, names());
        if error.help.is_empty() && (1..=8).contains(&definition.fields.len()) {
            error
                .help
                .push(format!("it has {}", list(names().map(|name| format!("`{name}`")), "and")));
        }
        self.report(error);
    }

    fn swizzle(&mut self, base: ExprId, vector: Numeric, name: TokenRef, span: Span) -> ExprId {
        let lanes = match read_swizzle(self.text(name), vector) {
            Ok(lanes) => lanes,
            Err(message) => {
                return self
                    .fail(Diagnostic::error(Code::UnknownMember, self.span(name), message), span);
            }
        };
        if vector.is_scalar() {
            self.require(Feature::ScalarSwizzles, self.span(name));
        }
        if lanes.count > 1 {
            self.require_arithmetic(Type::Numeric(vector), self.span(name));
        }
        let pick = |values: &[Value]| {
            lanes.as_slice().iter().map(|&lane| values[usize::from(lane)]).collect()
        };
        let values: Option<Values> = self.module.value(base).map(pick);
        self.folded(
            ExprKind::Swizzle { base, lanes },
            Type::vector(vector.scalar, lanes.count),
            span,
            values,
        )
    }

    pub(super) fn method(
        &mut self,
        base: &ast::Expr,
        name: TokenRef,
        arguments: &[ExprId],
        span: Span,
    ) -> ExprId {
        let base = self.expr(base);
        let (ty, at) = (self.ty(base), self.span(name));
        if ty == Type::Error {
            return self.error_expr(span);
        }
        let is_wide = self.text(name) == "length64";
        if is_wide {
            self.require(Feature::WideLength, at);
        }
        if !(is_wide || self.text(name) == "length") || !arguments.is_empty() {
            return self.fail(
                Diagnostic::error(
                    Code::UnknownMember,
                    at,
                    "GLSL's only method is `length()`, with no arguments",
                ),
                span,
            );
        }
        let (feature, length) = match ty {
            Type::Array(id) => (Feature::ArrayLength, self.module[id].length),
            Type::Cooperative(_) => (Feature::ArrayLength, Length::Runtime),
            Type::Numeric(it) if it.is_matrix() => {
                (Feature::VectorLength, Length::Fixed(it.columns.into()))
            }
            Type::Numeric(it) if it.is_vector() => {
                (Feature::VectorLength, Length::Fixed(it.rows.into()))
            }
            _ => {
                return self.fail(
                    Diagnostic::error(
                        Code::UnknownMember,
                        at,
                        format!("`{}` has no `length()`", self.name_of(ty)),
                    ),
                    span,
                );
            }
        };
        self.require(feature, at);
        if let (Length::Runtime, ExprKind::Field { base: block, .. }) =
            (length, &self.module[base].kind)
            && ty.is_array()
            && (matches!(self.ty(*block), Type::Reference(_))
                || self.lies_in(base, &[Storage::Uniform]))
        {
            let error = Diagnostic::error(
                Code::ArraySize,
                at,
                "only a bound `buffer` block knows the length of its last array",
            );
            return self.fail(error.with_help("pass the length in a variable of its own"), span);
        }
        let is_sized_elsewhere = self.options.open_world || self.dialect.stage.is_none();
        if length == Length::Implicit && !self.has(Feature::LinkTimeLength) && !is_sized_elsewhere {
            return self.fail(
                Diagnostic::error(
                    Code::ArraySize,
                    at,
                    "`length()` needs the array's size, which is not declared yet",
                ),
                span,
            );
        }

        let value = length.fixed().map(|length| Values::from_elem(Value::Int(length.into()), 1));
        let length = self.folded(ExprKind::Length(base), Type::INT, span, value);
        if is_wide { self.convert(length, facts::Scalar::Int64) } else { length }
    }
}

fn read_swizzle(text: &str, vector: Numeric) -> Result<Lanes, String> {
    let set_of = |letter: char| SWIZZLE_SETS.iter().find(|set| set.contains(letter));
    let sets: Option<smallvec::SmallVec<[&&str; 4]>> = text.chars().map(set_of).collect();
    let Some(sets @ [set, ..]) = sets.as_deref() else {
        return Err(format!("`{vector}` has no member `{text}`"));
    };
    if let Some(other) = sets.iter().find(|other| *other != set) {
        return Err(format!("the swizzle `{text}` mixes letters of `{set}` and `{other}`"));
    }
    if text.len() > 4 {
        return Err(format!("the swizzle `{text}` has more than 4 components"));
    }
    let mut picked = [0; 4];
    for (lane, letter) in picked.iter_mut().zip(text.chars()) {
        *lane = set.find(letter).unwrap_or_default() as u8;
        if *lane >= vector.rows {
            return Err(format!(
                "`{vector}` has no `{letter}`: it has only {}",
                count(vector.rows.into(), "component")
            ));
        }
    }
    Ok(Lanes { picked, count: text.len() as u8 })
}
