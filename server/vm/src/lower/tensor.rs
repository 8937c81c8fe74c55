//! Scalars, vectors and matrices of numbers, and the operators on them.

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_ir::{Op, Value};
use glsl_lens_sema::hir::BinaryOp;
use smallvec::SmallVec;

use super::number::{Code, Number, Words};
use crate::shape::scalar_words;

#[derive(Clone)]
pub(super) struct Tensor<'a> {
    pub(super) ty: Numeric,
    /// Column by column.
    pub(super) parts: SmallVec<[Number<'a>; 4]>,
}

impl<'a> From<Number<'a>> for Tensor<'a> {
    fn from(number: Number<'a>) -> Tensor<'a> {
        Tensor::from_iter([number])
    }
}

/// A vector.
impl<'a> FromIterator<Number<'a>> for Tensor<'a> {
    fn from_iter<I: IntoIterator<Item = Number<'a>>>(parts: I) -> Tensor<'a> {
        let parts: SmallVec<[Number; 4]> = parts.into_iter().collect();
        Tensor { ty: Numeric::vector(parts[0].scalar, parts.len() as u8), parts }
    }
}

impl<'a> Tensor<'a> {
    pub(super) fn new(code: &'a Code, ty: Numeric, words: &[Value]) -> Tensor<'a> {
        let parts =
            words.chunks(scalar_words(ty.scalar) as usize).map(|it| code.number(ty.scalar, it));
        Tensor { ty, parts: parts.collect() }
    }

    /// From a function of the column and the row.
    pub(super) fn from_fn(
        columns: u8,
        rows: u8,
        part: impl Fn(usize, usize) -> Number<'a>,
    ) -> Tensor<'a> {
        let (count, height) = (usize::from(columns * rows), usize::from(rows));
        let Tensor { ty, parts } =
            (0..count).map(|index| part(index / height, index % height)).collect();
        Tensor { ty: Numeric::matrix(ty.scalar, columns, rows), parts }
    }

    pub(super) fn words(&self) -> Words {
        self.parts.iter().flat_map(|part| part.words()).collect()
    }

    /// A scalar stands for itself at every index.
    pub(super) fn at(&self, index: usize) -> Number<'a> {
        self.parts[if self.parts.len() == 1 { 0 } else { index }]
    }

    pub(super) fn cell(&self, column: usize, row: usize) -> Number<'a> {
        self.parts[column * usize::from(self.ty.rows) + row]
    }

    pub(super) fn map(&self, change: impl Fn(Number<'a>) -> Number<'a>) -> Tensor<'a> {
        self.zip(self, |part, _| change(part))
    }

    /// Either of the two may be a scalar.
    pub(super) fn zip(
        &self,
        other: &Tensor<'a>,
        join: impl Fn(Number<'a>, Number<'a>) -> Number<'a>,
    ) -> Tensor<'a> {
        let Numeric { columns, rows, .. } = if self.ty.is_scalar() { other.ty } else { self.ty };
        Tensor::from_fn(columns, rows, |column, row| {
            let index = column * usize::from(rows) + row;
            join(self.at(index), other.at(index))
        })
    }

    pub(super) fn fold(&self, join: impl Fn(Number<'a>, Number<'a>) -> Number<'a>) -> Number<'a> {
        self.parts[1..].iter().copied().fold(self.parts[0], join)
    }

    pub(super) fn convert(&self, scalar: Scalar) -> Tensor<'a> {
        self.map(|part| part.convert(scalar))
    }

    pub(super) fn dot(&self, other: &Tensor<'a>) -> Number<'a> {
        self.zip(other, |a, b| a * b).fold(|a, b| a + b)
    }

    /// The linear-algebraic product. A vector on the left is a row.
    pub(super) fn product(&self, right: &Tensor<'a>) -> Tensor<'a> {
        let sum = |term: &dyn Fn(usize) -> Number<'a>| {
            (1..usize::from(right.ty.rows)).fold(term(0), |sum, index| sum + term(index))
        };
        if self.ty.is_vector() {
            return Tensor::from_fn(1, right.ty.columns, |_, row| {
                sum(&|k| self.at(k) * right.cell(row, k))
            });
        }
        Tensor::from_fn(right.ty.columns, self.ty.rows, |column, row| {
            sum(&|k| self.cell(k, row) * right.cell(column, k))
        })
    }

    /// Any operator but those that compare whole values or short-circuit.
    pub(super) fn binary(&self, op: BinaryOp, right: &Tensor<'a>) -> Tensor<'a> {
        let has_matrix = self.ty.is_matrix() || right.ty.is_matrix();
        if op == BinaryOp::Multiply && has_matrix && !self.ty.is_scalar() && !right.ty.is_scalar() {
            return self.product(right);
        }
        self.zip(right, |a, b| match op {
            BinaryOp::Add => a + b,
            BinaryOp::Subtract => a - b,
            BinaryOp::Multiply => a * b,
            BinaryOp::Divide => a / b,
            BinaryOp::Remainder => a % b,
            BinaryOp::ShiftLeft => a << b,
            BinaryOp::ShiftRight => a >> b,
            BinaryOp::BitAnd => a & b,
            BinaryOp::BitOr => a | b,
            BinaryOp::BitXor => a ^ b,
            BinaryOp::Less => a.less(b),
            BinaryOp::Greater => b.less(a),
            BinaryOp::LessOrEqual => a.less_or_equal(b),
            BinaryOp::GreaterOrEqual => b.less_or_equal(a),
            BinaryOp::Equal => a.equals(b),
            BinaryOp::NotEqual => !a.equals(b),
            BinaryOp::And => a.logic(Op::MaskAnd, b),
            BinaryOp::Or => a.logic(Op::MaskOr, b),
            BinaryOp::Xor => a.logic(Op::MaskXor, b),
        })
    }

    /// What a constructor of this type makes of its arguments.
    pub(super) fn construct(ty: Numeric, arguments: &[Tensor<'a>]) -> Tensor<'a> {
        let parts: Vec<Number> = arguments.iter().flat_map(|it| &it.parts).copied().collect();
        let first = &arguments[0];
        let constant = |number: f64| parts[0].code.constant(ty.scalar, number);
        Tensor::from_fn(ty.columns, ty.rows, |column, row| {
            let part = match parts[..] {
                [_] if ty.is_matrix() && column != row => constant(0.0),
                [scalar] => scalar,
                _ if ty.is_matrix() && first.ty.is_matrix() && arguments.len() == 1 => {
                    let is_inside = column < first.ty.columns.into() && row < first.ty.rows.into();
                    if is_inside {
                        first.cell(column, row)
                    } else {
                        constant(f64::from(column == row))
                    }
                }
                _ => parts[column * usize::from(ty.rows) + row],
            };
            part.convert(ty.scalar)
        })
    }
}
