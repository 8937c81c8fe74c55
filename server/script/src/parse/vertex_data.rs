//! The `[vertex data]` section: a line of column heads, then a line for each vertex.

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_vm::word_count;

use super::words::{Parsed, Words, bits, hexadecimal, numeric_type, push_bits};
use crate::command::Column;

const STORED_TYPES: [(&str, Scalar); 11] = [
    ("byte", Scalar::Int8),
    ("ubyte", Scalar::Uint8),
    ("short", Scalar::Int16),
    ("ushort", Scalar::Uint16),
    ("int", Scalar::Int),
    ("uint", Scalar::Uint),
    ("int64", Scalar::Int64),
    ("uint64", Scalar::Uint64),
    ("half", Scalar::Float16),
    ("float", Scalar::Float),
    ("double", Scalar::Double),
];

struct Head<'a> {
    name: &'a str,
    /// The type that the numbers are written in.
    stored: Scalar,
    /// The vector that the shader gets.
    ty: Numeric,
    matrix_column: usize,
}

pub(super) fn columns<'a>(mut lines: impl Iterator<Item = Words<'a>>) -> Parsed<Vec<Column<'a>>> {
    let Some(mut line) = lines.next() else { return Ok(Vec::new()) };
    let mut columns = Vec::new();
    while !line.is_empty() {
        let head = line.read("a column head such as `position/float/vec3`", head)?;
        let Head { name, ty, matrix_column, .. } = head;
        let (span, scalar, size) = (line.last_span(), ty.scalar, word_count(ty));
        columns.push((head, Column { span, name, scalar, matrix_column, size, words: Vec::new() }));
    }
    for mut line in lines {
        for (head, column) in &mut columns {
            for _ in 0..head.ty.rows {
                let bits =
                    line.read("a number", |word| datum(word, head.stored, head.ty.scalar))?;
                push_bits(&mut column.words, bits, head.ty.scalar);
            }
        }
    }
    Ok(columns.into_iter().map(|it| it.1).collect())
}

/// `name/stored/type`, `name/stored/matrix/column` or `name/stored/count`.
fn head(word: &str) -> Option<Head<'_>> {
    let mut parts = word.split('/');
    let (name, stored, ty) = (parts.next()?, parts.next()?, parts.next()?);
    let stored = STORED_TYPES.iter().find(|it| it.0 == stored)?.1;
    let ty = match ty.parse() {
        Ok(count @ 1..=4) if stored.bits() >= 32 => Numeric::vector(stored, count),
        Ok(count @ 1..=4) => Numeric::vector(Scalar::Float, count),
        _ => numeric_type(ty)?,
    };
    let matrix_column = parts.next().map_or(Some(0), |it| it.parse().ok().filter(|&it| it < 4))?;
    Some(Head { name, stored, ty: Numeric::vector(ty.scalar, ty.rows), matrix_column })
}

/// Reads a number in one type, and converts it to another. Integers are not normalised.
fn datum(word: &str, stored: Scalar, wanted: Scalar) -> Option<u64> {
    let bits = bits(word, stored)?;
    let spare = 64 - stored.bits();
    let integer: i128 = match stored.is_signed() {
        true => ((bits << spare) as i64 >> spare).into(),
        false => (bits << spare >> spare).into(),
    };
    let real = match stored {
        _ if stored == wanted => return Some(bits),
        Scalar::Double => f64::from_bits(bits),
        Scalar::Float16 if hexadecimal(word).is_some() => half::f16::from_bits(bits as u16).into(),
        _ if stored.is_float() => f32::from_bits(bits as u32).into(),
        _ if wanted.is_integer() => return Some(integer as u64),
        _ => integer as f64,
    };
    Some(match wanted {
        Scalar::Double => real.to_bits(),
        _ if wanted.is_float() => (real as f32).to_bits().into(),
        _ => real as i64 as u64,
    })
}
