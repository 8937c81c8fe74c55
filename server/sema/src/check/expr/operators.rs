//! Unary, binary, assignment and conditional operators.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Numeric, Scalar};
use glsl_lens_syntax::ast::{self, TokenRef};

use crate::check::Checker;
use crate::constant::{self, Values};
use crate::hir::{BinaryOp, ExprId, ExprKind, Type, UnaryOp, Value};
use crate::record::Write;

/// The shape of an arithmetic result: per component, or the product of linear algebra.
fn arithmetic_shape(op: BinaryOp, left: Numeric, right: Numeric) -> Option<Numeric> {
    if left.is_scalar() || right.is_scalar() {
        return Some(if left.is_scalar() { right } else { left });
    }
    match (op, left.is_matrix(), right.is_matrix()) {
        (BinaryOp::Multiply, false, true) => {
            (left.rows == right.rows).then_some(Numeric::vector(left.scalar, right.columns))
        }
        (BinaryOp::Multiply, true, _) => (left.columns == right.rows).then_some(Numeric::matrix(
            left.scalar,
            right.columns,
            left.rows,
        )),
        _ => (left == right).then_some(left),
    }
}

fn is_bitwise(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Remainder | ShiftLeft | ShiftRight | BitAnd | BitOr | BitXor)
}

/// Operands that an operator takes, converted, with the type of its result.
struct Operation {
    left: ExprId,
    right: ExprId,
    result: Type,
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> ExprId {
        let operand = self.expr(operand);
        let ty = self.ty(operand);
        if ty == Type::Error
            || (op == UnaryOp::Complement && !self.require(Feature::IntegerOperators, span))
        {
            return self.error_expr(span);
        }
        let scalar = match ty {
            Type::Cooperative(matrix) if op == UnaryOp::Negate => Some(matrix.component),
            _ => ty.numeric().map(|it| it.scalar),
        };
        let is_number = scalar.is_some_and(|it| it != Scalar::Bool);
        let (symbol, fits) = match op {
            UnaryOp::Plus => ("+", is_number),
            UnaryOp::Negate => ("-", is_number),
            UnaryOp::Not => ("!", ty == Type::BOOL),
            UnaryOp::Complement => ("~", scalar.is_some_and(Scalar::is_integer)),
            UnaryOp::PreIncrement | UnaryOp::PostIncrement => ("++", is_number),
            UnaryOp::PreDecrement | UnaryOp::PostDecrement => ("--", is_number),
        };
        if !fits {
            let mut error = Diagnostic::error(
                Code::Operator,
                span,
                format!("`{symbol}` does not take `{}`", self.name_of(ty)),
            );
            error.help.extend(
                (op == UnaryOp::Not && scalar == Some(Scalar::Bool))
                    .then(|| "for a vector, use `not(…)`".to_owned()),
            );
            return self.fail(error, span);
        }
        self.require_arithmetic(ty, span);
        scalar.inspect(|&it| self.refuse_compact_float(it, span));
        if symbol.len() == 2 {
            self.write_to(operand, Write::Update);
        }
        let values = self.operand(operand).and_then(|operand| constant::unary(op, operand));
        self.folded(ExprKind::Unary(op, operand), ty, span, values)
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        operator: TokenRef,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> ExprId {
        let left = self.expr(left);
        let right = match op {
            BinaryOp::And | BinaryOp::Or => self.in_branch(|checker| checker.expr(right)),
            _ => self.expr(right),
        };
        let Some(Operation { left, right, result }) = self.operation(op, operator, left, right)
        else {
            return self.error_expr(span);
        };
        let values: Option<Values> = match op {
            BinaryOp::Equal | BinaryOp::NotEqual => {
                (self.module.value(left).zip(self.module.value(right))).map(|(left, right)| {
                    Values::from_elem(Value::Bool((left == right) == (op == BinaryOp::Equal)), 1)
                })
            }
            _ if matches!(self.ty(left), Type::Reference(_))
                || matches!(result, Type::Reference(_)) =>
            {
                self.fold_reference(op, left, right)
            }
            _ => self.operand(left).and_then(|left| {
                Some(constant::binary(op, left, self.operand(right)?, result.numeric()?))
            }),
        };
        self.folded(ExprKind::Binary(op, left, right), result, span, values)
    }

    /// Reports operands that the operator does not take.
    fn operation(
        &mut self,
        op: BinaryOp,
        operator: TokenRef,
        left: ExprId,
        right: ExprId,
    ) -> Option<Operation> {
        let (left_type, right_type, span) = (self.ty(left), self.ty(right), self.span(operator));
        if left_type == Type::Error
            || right_type == Type::Error
            || (is_bitwise(op) && !self.require(Feature::IntegerOperators, span))
        {
            return None;
        }
        let operation = match (left_type, right_type) {
            (Type::Numeric(a), Type::Numeric(b)) => {
                if a.scalar.bits() < 32 || b.scalar.bits() < 32 {
                    self.require_arithmetic(left_type, span);
                    self.require_arithmetic(right_type, span);
                    // Beside a wider float, a compact one is converted.
                    if a.scalar.bits().max(b.scalar.bits()) < 32
                        && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
                    {
                        self.refuse_compact_float(a.scalar, span);
                        self.refuse_compact_float(b.scalar, span);
                    } else if !a.scalar.is_float() || !b.scalar.is_float() {
                        self.refuse_compact_float(a.scalar.max(b.scalar), span);
                    }
                }
                self.numeric_operation(op, (left, a), (right, b))
            }
            _ => self.other_result(op, left_type, right_type, span).map(|result| Operation {
                left,
                right,
                result,
            }),
        };
        if operation.is_none() {
            let (symbol, a, b) =
                (self.text(operator), self.name_of(left_type), self.name_of(right_type));
            let error = Diagnostic::error(
                Code::Operator,
                span,
                format!("`{symbol}` does not take `{a}` and `{b}`"),
            );
            self.report(self.explain_operands(error, op, left, right));
        }
        operation
    }

    fn numeric_operation(
        &mut self,
        op: BinaryOp,
        (left, a): (ExprId, Numeric),
        (right, b): (ExprId, Numeric),
    ) -> Option<Operation> {
        use BinaryOp::*;
        if matches!(op, ShiftLeft | ShiftRight) {
            let fits = a.scalar.is_integer()
                && b.scalar.is_integer()
                && (b.is_scalar() || a.rows == b.rows);
            return fits.then_some(Operation { left, right, result: Type::Numeric(a) });
        }
        let scalar =
            if a.scalar == b.scalar { a.scalar } else { self.common_scalar(a.scalar, b.scalar)? };
        let (a, b) = (a.with_scalar(scalar), b.with_scalar(scalar));
        let both_scalars = a.is_scalar() && b.is_scalar();
        let result = match op {
            Equal | NotEqual => (a == b).then_some(Type::BOOL)?,
            And | Or | Xor => (both_scalars && scalar == Scalar::Bool).then_some(Type::BOOL)?,
            _ if scalar == Scalar::Bool || (is_bitwise(op) && !scalar.is_integer()) => return None,
            Less | Greater | LessOrEqual | GreaterOrEqual => both_scalars.then_some(Type::BOOL)?,
            _ => Type::Numeric(arithmetic_shape(op, a, b)?),
        };
        Some(Operation {
            left: self.convert(left, scalar),
            right: self.convert(right, scalar),
            result,
        })
    }

    /// Comparing arrays and structs, and arithmetic on buffer references and cooperative matrices.
    fn other_result(&mut self, op: BinaryOp, left: Type, right: Type, span: Span) -> Option<Type> {
        let has_arithmetic = self.has(Feature::ReferenceArithmetic);
        if let (BinaryOp::Add | BinaryOp::Subtract, Type::Reference(block), _)
        | (BinaryOp::Add, _, Type::Reference(block)) = (op, left, right)
            && has_arithmetic
        {
            self.check_referent_size(block, span);
        }
        match (op, left, right) {
            (BinaryOp::Equal | BinaryOp::NotEqual, Type::Array(_) | Type::Struct(_), _)
                if left == right =>
            {
                self.require_arithmetic(left, span);
                self.refuse_specialized_size(left, "compared", span);
                let types = &self.module.types;
                let has_no_equality = |ty: Type| {
                    ty.is_opaque() || matches!(ty, Type::Reference(_) | Type::Cooperative(_))
                };
                let is_comparable =
                    !types.contains(left, &has_no_equality) && !types.is_unsized(left);
                if is_comparable && types.contains(left, &Type::is_array) {
                    self.require(Feature::ArrayValues, span);
                }
                is_comparable.then_some(Type::BOOL)
            }
            (BinaryOp::Subtract, Type::Reference(_), Type::Reference(_))
                if has_arithmetic && left == right =>
            {
                Some(Type::scalar(Scalar::Int64))
            }
            (BinaryOp::Add | BinaryOp::Subtract, Type::Reference(_), _)
                if has_arithmetic && right.is_integer_scalar() =>
            {
                Some(left)
            }
            (BinaryOp::Add, _, Type::Reference(_))
                if has_arithmetic && left.is_integer_scalar() =>
            {
                Some(right)
            }
            _ => self.cooperative_result(op, left, right, span),
        }
    }

    fn explain_operands(
        &self,
        error: Diagnostic,
        op: BinaryOp,
        left: ExprId,
        right: ExprId,
    ) -> Diagnostic {
        let (Some(a), Some(b)) = (self.ty(left).numeric(), self.ty(right).numeric()) else {
            return error;
        };
        let relational = match op {
            BinaryOp::Less => Some("lessThan"),
            BinaryOp::Greater => Some("greaterThan"),
            BinaryOp::LessOrEqual => Some("lessThanEqual"),
            BinaryOp::GreaterOrEqual => Some("greaterThanEqual"),
            _ => None,
        };
        if let Some(function) = relational.filter(|_| a.is_vector() || b.is_vector()) {
            return error.with_help(format!("compare vectors with `{function}(…)`"));
        }
        if op == BinaryOp::Remainder && (a.scalar.is_float() || b.scalar.is_float()) {
            return error.with_help("for floats, use `mod(x, y)`");
        }
        if op == BinaryOp::BitXor && a.scalar.is_float() {
            return error.with_help("`^` is exclusive or: for a power, use `pow(x, y)`");
        }
        if self.common_scalar(a.scalar, b.scalar).is_some()
            || a.scalar == Scalar::Bool
            || b.scalar == Scalar::Bool
        {
            return error;
        }
        let (narrow, wide) = if a.scalar < b.scalar { (left, b.scalar) } else { (right, a.scalar) };
        let wanted =
            self.ty(narrow).numeric().map_or(Type::Error, |it| Type::Numeric(it.with_scalar(wide)));
        self.explain_mismatch(error, narrow, wanted)
    }

    pub(super) fn assign(
        &mut self,
        op: Option<BinaryOp>,
        operator: TokenRef,
        target: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> ExprId {
        let (target, mut value) = (self.expr(target), self.expr(value));
        let (ty, at) = (self.ty(target), self.span(operator));
        if !self.write_to(target, if op.is_some() { Write::Update } else { Write::Replace }) {
            return self.new_expr(ExprKind::Assign { op, target, value }, ty, span);
        }
        match op {
            None if self.module.types.is_unsized(ty) => {
                self.error(Code::ArraySize, at, "an array without a size cannot be assigned")
            }
            None if ty.is_ray_state() => {
                let message = format!("`{}` is opaque, so it cannot be assigned", self.name_of(ty));
                self.error(Code::NotAssignable, at, message)
            }
            None if self.refuse_specialized_size(ty, "assigned", at) => {}
            None => {
                if ty.is_array() {
                    self.require(Feature::ArrayValues, at);
                }
                if ty.numeric().is_none() {
                    self.require_arithmetic(ty, at);
                }
                value = self.coerce(value, ty);
            }
            Some(op) => {
                match self.operation(op, operator, target, value) {
                    Some(operation) if operation.result == ty => value = operation.right,
                    Some(operation) => {
                        let (symbol, result, wanted) =
                            (self.text(operator), self.name_of(operation.result), self.name_of(ty));
                        self.error(Code::TypeMismatch, at, format!("`{symbol}` gives `{result}` here, which cannot be stored in `{wanted}`"));
                    }
                    None => {}
                }
            }
        }
        self.new_expr(ExprKind::Assign { op, target, value }, ty, span)
    }

    pub(super) fn check_sequence(&mut self, operands: [ExprId; 2], span: Span) {
        let is_texture = |ty: Type| matches!(ty, Type::Sampler(_)) && !ty.is_image();
        if self.is_vulkan() && operands.into_iter().any(|it| is_texture(self.ty(it))) {
            self.error(Code::Operator, span, "in Vulkan, `,` does not take a texture");
        }
    }

    pub(super) fn conditional(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Expr,
        otherwise: &ast::Expr,
        span: Span,
    ) -> ExprId {
        let condition = self.condition(condition);
        let (mut then, mut otherwise) =
            self.in_branch(|checker| (checker.expr(then), checker.expr(otherwise)));
        if let (Some(a), Some(b)) = (self.ty(then).numeric(), self.ty(otherwise).numeric())
            && let Some(scalar) =
                self.common_scalar(a.scalar, b.scalar).filter(|_| a.with_scalar(b.scalar) == b)
        {
            (then, otherwise) = (self.convert(then, scalar), self.convert(otherwise, scalar));
        }
        let (ty, other) = (self.ty(then), self.ty(otherwise));
        if ty == Type::Error || other == Type::Error {
            return self.error_expr(span);
        }
        if ty != other {
            let message = format!(
                "the two sides of `?:` differ: `{}` and `{}`",
                self.name_of(ty),
                self.name_of(other)
            );
            let error = Diagnostic::error(Code::TypeMismatch, span, message);
            return self.fail(self.explain_operands(error, BinaryOp::Add, then, otherwise), span);
        }
        if ty.numeric().is_none() {
            if self.is_unassignable_opaque(ty) || self.module.types.is_unsized(ty) {
                return self.fail(
                    Diagnostic::error(
                        Code::Operator,
                        span,
                        format!("`?:` does not take `{}`", self.name_of(ty)),
                    ),
                    span,
                );
            }
            if ty.is_array() {
                self.require(Feature::ArrayValues, span);
            }
        }
        let id = self.new_expr(ExprKind::Conditional { condition, then, otherwise }, ty, span);
        if let (Some([choice]), Some(a), Some(b)) =
            (self.module.value(condition), self.module[then].value, self.module[otherwise].value)
        {
            self.module.exprs[id].value = Some(if choice.to_bool() { a } else { b });
        }
        id
    }
}
