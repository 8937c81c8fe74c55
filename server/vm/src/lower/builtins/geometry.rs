//! Functions of whole vectors and matrices.

use glsl_lens_ir::Op;

use crate::lower::number::Number;
use crate::lower::tensor::Tensor;

pub(super) fn lower<'a>(name: &str, inputs: &[Tensor<'a>]) -> Option<Tensor<'a>> {
    Some(match (name, inputs) {
        ("length", [x]) => length(x).into(),
        ("distance", [a, b]) => length(&a.zip(b, |a, b| a - b)).into(),
        ("dot", [a, b]) if a.ty.scalar.is_float() => a.dot(b).into(),
        ("cross", [a, b]) => [(1, 2), (2, 0), (0, 1)]
            .into_iter()
            .map(|(i, j)| a.at(i) * b.at(j) - b.at(i) * a.at(j))
            .collect(),
        ("normalize", [x]) => {
            let scale = length(x).reciprocal();
            x.map(|part| part * scale)
        }
        ("faceforward", [normal, incident, reference]) => {
            let is_facing = reference.dot(incident).less(0.0);
            normal.map(|part| is_facing.choose(part, -part))
        }
        ("reflect", [incident, normal]) => {
            let twice = normal.dot(incident) * 2.0;
            incident.zip(normal, |i, n| i - twice * n)
        }
        ("refract", [incident, normal, eta]) => {
            refract(incident, normal, eta.at(0).convert(normal.ty.scalar))
        }
        ("any", [x]) => x.fold(|a, b| a.logic(Op::MaskOr, b)).into(),
        ("all", [x]) => x.fold(|a, b| a.logic(Op::MaskAnd, b)).into(),
        ("outerProduct", [c, r]) => {
            Tensor::from_fn(r.ty.rows, c.ty.rows, |column, row| c.at(row) * r.at(column))
        }
        ("transpose", [m]) => {
            Tensor::from_fn(m.ty.rows, m.ty.columns, |column, row| m.cell(row, column))
        }
        ("determinant", [m]) => determinant(m).into(),
        ("inverse", [m]) => {
            let whole = determinant(m);
            Tensor::from_fn(m.ty.columns, m.ty.rows, |column, row| cofactor(m, row, column) / whole)
        }
        // The specification lets these be constant, and since GLSL 4.40 says that they are.
        ("noise1" | "noise2" | "noise3" | "noise4", [x]) => {
            (b'0'..name.as_bytes()[5]).map(|_| x.at(0).constant(0.0)).collect()
        }
        _ => return None,
    })
}

fn length<'a>(x: &Tensor<'a>) -> Number<'a> {
    if x.ty.is_scalar() { x.at(0).abs() } else { x.dot(x).sqrt() }
}

fn refract<'a>(incident: &Tensor<'a>, normal: &Tensor<'a>, eta: Number<'a>) -> Tensor<'a> {
    let (cosine, one) = (normal.dot(incident), eta.constant(1.0));
    let k = one - eta * eta * (one - cosine * cosine);
    let bend = eta * cosine + k.sqrt();
    incident.zip(normal, |i, n| k.less(0.0).choose(k.constant(0.0), eta * i - bend * n))
}

/// By expansion along the first column. The builder shares the minors that repeat.
fn determinant<'a>(m: &Tensor<'a>) -> Number<'a> {
    if m.ty.is_scalar() {
        return m.at(0);
    }
    let terms: Tensor =
        (0..m.ty.rows.into()).map(|row| m.cell(0, row) * cofactor(m, 0, row)).collect();
    terms.fold(|a, b| a + b)
}

fn cofactor<'a>(m: &Tensor<'a>, column: usize, row: usize) -> Number<'a> {
    let past = |index: usize, left_out: usize| index + usize::from(index >= left_out);
    let size = m.ty.rows - 1;
    let minor =
        determinant(&Tensor::from_fn(size, size, |c, r| m.cell(past(c, column), past(r, row))));
    if (column + row).is_multiple_of(2) { minor } else { -minor }
}
