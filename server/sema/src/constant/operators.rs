//! Operators and constructors on constants. What GLSL leaves undefined comes out as zero.

use glsl_lens_facts::{Numeric, Scalar};

use super::{Operand, Values};
use crate::hir::{BinaryOp, UnaryOp, Value};

pub(crate) fn unary(op: UnaryOp, operand: Operand<'_>) -> Option<Values> {
    let scalar = operand.ty.scalar;
    let apply = |&value: &Value| match (op, value) {
        (UnaryOp::Plus, _) => Some(value),
        (UnaryOp::Negate, Value::Float(value)) => Some(Value::Float(-value)),
        (UnaryOp::Negate, _) => Some(Value::from_i128(-value.to_i128(), scalar)),
        (UnaryOp::Not, _) => Some(Value::Bool(!value.to_bool())),
        (UnaryOp::Complement, _) => Some(Value::from_i128(!value.to_i128(), scalar)),
        _ => None,
    };
    operand.values.iter().map(apply).collect()
}

pub(crate) fn binary(
    op: BinaryOp,
    left: Operand<'_>,
    right: Operand<'_>,
    result: Numeric,
) -> Values {
    let is_product = op == BinaryOp::Multiply
        && (left.ty.is_matrix() || right.ty.is_matrix())
        && !(left.ty.is_scalar() || right.ty.is_scalar());
    if is_product {
        return product(left, right, result.scalar);
    }
    (0..result.components()).map(|i| scalar(op, left.at(i), right.at(i), result.scalar)).collect()
}

/// The product of linear algebra. A vector on the left is a row.
fn product(left: Operand<'_>, right: Operand<'_>, scalar: Scalar) -> Values {
    let inner = usize::from(right.ty.rows);
    let rows = left.values.len() / inner;
    let cell = |index: usize| {
        let (column, row) = (index / rows, index % rows);
        let term =
            |k: usize| left.at(k * rows + row).to_f64() * right.at(column * inner + k).to_f64();
        Value::from_f64((0..inner).map(term).sum(), scalar)
    };
    (0..rows * usize::from(right.ty.columns)).map(cell).collect()
}

pub(crate) fn compare(op: BinaryOp, left: Value, right: Value) -> bool {
    scalar(op, left, right, Scalar::Bool).to_bool()
}

fn scalar(op: BinaryOp, left: Value, right: Value, result: Scalar) -> Value {
    use BinaryOp::*;
    let order = match (left, right) {
        (Value::Float(left), Value::Float(right)) => left.partial_cmp(&right),
        _ => Some(left.to_i128().cmp(&right.to_i128())),
    };
    let (a, b) = (left.to_i128(), right.to_i128());
    let arithmetic = |float: fn(f64, f64) -> f64, integer: fn(i128, i128) -> i128| match left {
        Value::Float(left) => Value::from_f64(float(left, right.to_f64()), result),
        _ => Value::from_i128(integer(a, b), result),
    };
    let shift = (b as u32) % result.bits();
    match op {
        Add => arithmetic(|a, b| a + b, i128::wrapping_add),
        Subtract => arithmetic(|a, b| a - b, i128::wrapping_sub),
        Multiply => arithmetic(|a, b| a * b, i128::wrapping_mul),
        Divide => arithmetic(|a, b| a / b, |a, b| a.checked_div(b).unwrap_or(0)),
        Remainder => arithmetic(|a, b| a % b, |a, b| a.checked_rem(b).unwrap_or(0)),
        ShiftLeft => Value::from_i128(a << shift, result),
        ShiftRight => Value::from_i128(a >> shift, result),
        BitAnd | And => Value::from_i128(a & b, result),
        BitOr | Or => Value::from_i128(a | b, result),
        BitXor | Xor => Value::from_i128(a ^ b, result),
        Less => Value::Bool(order.is_some_and(|it| it.is_lt())),
        Greater => Value::Bool(order.is_some_and(|it| it.is_gt())),
        LessOrEqual => Value::Bool(order.is_some_and(|it| it.is_le())),
        GreaterOrEqual => Value::Bool(order.is_some_and(|it| it.is_ge())),
        Equal => Value::Bool(order.is_some_and(|it| it.is_eq())),
        NotEqual => Value::Bool(!order.is_some_and(|it| it.is_eq())),
    }
}

pub(crate) fn construct(result: Numeric, arguments: &[Operand<'_>]) -> Values {
    let rows = usize::from(result.rows);
    let cells = (0..result.components()).map(|index| (index / rows, index % rows));
    let values: Values = match *arguments {
        [one] if result.is_matrix() && one.ty.is_scalar() => cells
            .map(|(column, row)| if column == row { one.at(0) } else { Value::Int(0) })
            .collect(),
        [one] if result.is_matrix() && one.ty.is_matrix() => {
            let (columns, rows) = (usize::from(one.ty.columns), usize::from(one.ty.rows));
            let cell = |(column, row): (usize, usize)| match column < columns && row < rows {
                true => one.at(column * rows + row),
                false => Value::Int((column == row).into()),
            };
            cells.map(cell).collect()
        }
        [one] if one.ty.is_scalar() => cells.map(|_| one.at(0)).collect(),
        _ => arguments.iter().flat_map(|it| it.values).copied().take(result.components()).collect(),
    };
    values.into_iter().map(|value| value.convert(result.scalar)).collect()
}
