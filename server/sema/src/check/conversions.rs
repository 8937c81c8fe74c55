//! Implicit conversions.

use glsl_lens_base::{Code, Diagnostic, Fix};
use glsl_lens_facts::{Feature, Scalar};

use super::Checker;
use crate::constant::Values;
use crate::hir::{ExprId, ExprKind, Type, UnaryOp};

/// How far an argument is from a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Conversion {
    Exact,
    /// To the next wider type of the same kind: `float` to `double`.
    Promotion,
    IntegerToFloat,
    IntegerToDouble,
    Other,
}

impl Conversion {
    /// The specification leaves conversions to floats and other conversions unordered.
    pub(super) fn is_better_than(self, other: Conversion) -> bool {
        self < other && !(self >= Conversion::IntegerToFloat && other == Conversion::Other)
    }
}

/// The feature that lets one scalar type stand for another.
fn needed_feature(from: Scalar, to: Scalar) -> Option<Feature> {
    let widens = match (from.is_float(), to.is_float()) {
        _ if from == Scalar::Bool || to == Scalar::Bool => false,
        (true, false) => false,
        (false, true) => to.bits() >= from.bits() && !to.is_compact_float(),
        _ => to.bits() > from.bits() || (to.bits() == from.bits() && to.is_unsigned()),
    };
    widens.then_some(match (from, to) {
        _ if from.is_compact_float() => Feature::ImplicitConversions,
        _ if from.bits() < 32 => Feature::SizedConversions,
        (Scalar::Uint, Scalar::Int64) => Feature::SizedConversions,
        (Scalar::Int, Scalar::Uint) => Feature::IntToUint,
        _ => Feature::ImplicitConversions,
    })
}

impl Checker<'_> {
    pub(super) fn scalar_converts(&self, from: Scalar, to: Scalar) -> bool {
        from == to || needed_feature(from, to).is_some_and(|feature| self.has(feature))
    }

    pub(super) fn conversion(&self, from: Type, to: Type) -> Option<Conversion> {
        if from == to || from == Type::Error || to == Type::Error {
            return Some(Conversion::Exact);
        }
        let (from, to) = (from.numeric()?, to.numeric()?);
        if from.with_scalar(to.scalar) != to || !self.scalar_converts(from.scalar, to.scalar) {
            return None;
        }
        Some(match (from.scalar, to.scalar) {
            (Scalar::Float, Scalar::Double) | (Scalar::Float16, Scalar::Float) => {
                Conversion::Promotion
            }
            (small, Scalar::Int) if small.bits() < 32 => Conversion::Promotion,
            (small, Scalar::Float) if small.is_compact_float() => Conversion::Promotion,
            (small, _) if small.is_float() => Conversion::Other,
            (_, Scalar::Float | Scalar::Float16) => Conversion::IntegerToFloat,
            (_, Scalar::Double) => Conversion::IntegerToDouble,
            _ => Conversion::Other,
        })
    }

    /// The scalar type that both operands of an operator convert to.
    pub(super) fn common_scalar(&self, a: Scalar, b: Scalar) -> Option<Scalar> {
        let wider = [Scalar::Float, Scalar::Double]
            .into_iter()
            .filter(|_| self.has(Feature::SizedConversions));
        [a, b]
            .into_iter()
            .chain(wider)
            .find(|&it| self.scalar_converts(a, it) && self.scalar_converts(b, it))
    }

    /// Writes out a conversion that is known to be allowed.
    pub(super) fn convert(&mut self, expr: ExprId, scalar: Scalar) -> ExprId {
        let Some(from) = self.module[expr].ty.numeric().filter(|from| from.scalar != scalar) else {
            return expr;
        };
        let values: Option<Values> = self
            .module
            .value(expr)
            .map(|values| values.iter().map(|value| value.convert(scalar)).collect());
        let ty = Type::Numeric(from.with_scalar(scalar));
        self.folded(ExprKind::Convert(expr), ty, self.module[expr].span, values)
    }

    /// Converts a value to the type that its place needs, or reports that it cannot be.
    pub(super) fn coerce(&mut self, expr: ExprId, wanted: Type) -> ExprId {
        let (found, span) = (self.module[expr].ty, self.module[expr].span);
        if self.conversion(found, wanted).is_some() {
            return wanted.numeric().map_or(expr, |wanted| self.convert(expr, wanted.scalar));
        }
        let message =
            format!("expected `{}`, found `{}`", self.name_of(wanted), self.name_of(found));
        let error = Diagnostic::error(Code::TypeMismatch, span, message);
        self.report(self.explain_mismatch(error, expr, wanted));
        self.error_expr(span)
    }

    pub(super) fn explain_mismatch(
        &self,
        mut error: Diagnostic,
        expr: ExprId,
        wanted: Type,
    ) -> Diagnostic {
        let (Some(from), Some(to)) = (self.module[expr].ty.numeric(), wanted.numeric()) else {
            return error;
        };
        let span = self.module[expr].span;
        let same_shape = from.with_scalar(to.scalar) == to;
        if same_shape && needed_feature(from.scalar, to.scalar).is_some() {
            error.help.push(format!(
                "{} does not convert `{from}` to `{to}` by itself",
                self.dialect_name()
            ));
        }
        let written = self.unit.sources.text(span);
        if same_shape && let Some(fix) = self.retype_literal(expr, to.scalar) {
            error.with_fix(fix)
        } else if (same_shape || from.is_scalar()) && self.is_written_out(expr) {
            let fix =
                Fix::replace(format!("Convert with `{to}(…)`"), span, format!("{to}({written})"));
            error.with_help(format!("convert it with the constructor `{to}(…)`")).with_fix(fix)
        } else if from.is_vector() && !to.is_matrix() && to.rows < from.rows {
            error.with_help(format!(
                "pick the components with a swizzle, such as `.{}`",
                &"xyzw"[..to.rows.into()]
            ))
        } else {
            error
        }
    }

    /// Whether the text under an expression's span is all of it, with balanced parentheses.
    fn is_written_out(&self, expr: ExprId) -> bool {
        let text = self.unit.sources.text(self.module[expr].span);
        let depth = text.bytes().try_fold(0_u32, |depth, byte| match byte {
            b'(' => Some(depth + 1),
            b')' => depth.checked_sub(1),
            _ => Some(depth),
        });
        depth == Some(0) && !matches!(self.module[expr].kind, ExprKind::Comma(..))
    }

    /// The fix from `1` to `1.0` or `1u`.
    pub(super) fn retype_literal(&self, expr: ExprId, scalar: Scalar) -> Option<Fix> {
        let literal = match self.module[expr].kind {
            ExprKind::Unary(UnaryOp::Negate | UnaryOp::Plus, operand)
                if scalar == Scalar::Float =>
            {
                operand
            }
            _ => expr,
        };
        let span = self.module[literal].span;
        let written = self.unit.sources.text(span);
        let is_decimal = written.bytes().all(|it| it.is_ascii_digit())
            && (written == "0" || !written.starts_with('0'));
        let suffix = match scalar {
            Scalar::Float => ".0",
            Scalar::Uint => "u",
            _ => return None,
        };
        let text = format!("{written}{suffix}");
        (is_decimal && !written.is_empty())
            .then(|| Fix::replace(format!("Change to `{text}`"), span, text).safe())
    }
}
