//! Bit fields, reinterpretation and packing.

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_ir::{Function, Op, Value};

use crate::lower::number::{Number, Words};
use crate::lower::tensor::Tensor;

/// The functions of one component.
pub(super) fn lower<'a>(name: &str, parts: &[Number<'a>], result: Scalar) -> Option<Number<'a>> {
    let width = |x: Number| f64::from(x.scalar.bits().max(32));
    Some(match (name, parts) {
        ("bitCount", &[x]) => x.call(Function::BitCount, &[]).convert(result),
        ("findLSB", &[x]) => x.call(Function::FindLsb, &[]).convert(result),
        ("findMSB", &[x]) => x.call(Function::FindMsb, &[]).convert(result),
        ("bitfieldReverse", &[x]) => x.call(Function::BitReverse, &[]),
        ("bitfieldExtract", &[x, offset, count]) => {
            let spare = count.constant(width(x)) - count;
            count.equals(0.0).choose(x.constant(0.0), (x << (spare - offset)) >> spare)
        }
        ("bitfieldInsert", &[base, insert, offset, count]) => {
            let ones = base.constant(-1.0);
            let field = count.less(width(base)).choose(!(ones << count), ones) << offset;
            (base & !field) | ((insert << offset) & field)
        }
        (_, &[x]) if name.contains("BitsTo") => from_bits(to_bits(x), result),
        _ => return None,
    })
}

/// The bits of a number as it is stored, with zeros above them.
fn to_bits(x: Number) -> Number {
    match x.scalar.bits() {
        _ if x.scalar == Scalar::Float16 => x.call(Function::PackHalf, &[]),
        64 => x.reinterpret(Scalar::Uint64),
        bits => x.reinterpret(Scalar::Uint).with(Op::And, u32::MAX >> (32 - bits)),
    }
}

/// The number in the lowest bits.
fn from_bits(bits: Number, scalar: Scalar) -> Number {
    match scalar {
        Scalar::Float16 => bits.call(Function::UnpackHalf, &[]).reinterpret(scalar),
        _ => bits.reinterpret(scalar).wrapped(),
    }
}

/// The `pack…` and `unpack…` functions.
pub(super) fn pack<'a>(name: &str, input: &Tensor<'a>, result: Numeric) -> Option<Tensor<'a>> {
    let (is_packing, format) = match name.strip_prefix("pack") {
        Some(format) => (true, format),
        None => (false, name.strip_prefix("unpack")?),
    };
    // The type of the packed fields, and for normalised ones, their least value and their scale.
    let (field, range): (Scalar, Option<(f64, f64)>) = match format {
        "Unorm4x8" => (Scalar::Uint8, Some((0.0, 255.0))),
        "Snorm4x8" => (Scalar::Int8, Some((-1.0, 127.0))),
        "Unorm2x16" => (Scalar::Uint16, Some((0.0, 65535.0))),
        "Snorm2x16" => (Scalar::Int16, Some((-1.0, 32767.0))),
        "Half2x16" => (Scalar::Float16, None),
        _ => (if is_packing { input.ty.scalar } else { result.scalar }, None),
    };
    Some(match (is_packing, range) {
        (true, Some((least, scale))) => regroup(
            &input.map(|x| (x.clamp(least, 1.0) * scale).round_even().convert(field)),
            result,
        ),
        (true, None) => regroup(&input.convert(field), result),
        (false, Some((least, scale))) => regroup(input, result.with_scalar(field))
            .map(|x| (x.convert(result.scalar) / scale).max(least)),
        (false, None) => regroup(input, result.with_scalar(field)).convert(result.scalar),
    })
}

/// The same bits, cut into the components of another type. The first are the lowest.
fn regroup<'a>(input: &Tensor<'a>, result: Numeric) -> Tensor<'a> {
    let code = input.at(0).code;
    let mut words = Words::from_elem(Value::ZERO, 2);
    for (index, &part) in (0..).zip(&input.parts) {
        let position = index * part.scalar.bits();
        for (word, bits) in words[position as usize / 32..].iter_mut().zip(to_bits(part).words()) {
            *word = code.op(Op::Or, *word, code.op(Op::Shl, bits, code.word(position % 32)));
        }
    }
    let part = |index: u32| {
        let position = index * result.scalar.bits();
        let kind = if result.scalar.bits() == 64 { Scalar::Uint64 } else { Scalar::Uint };
        let bits =
            code.number(kind, &words[position as usize / 32..]).with(Op::ShrU, position % 32);
        from_bits(bits, result.scalar)
    };
    (0..result.rows.into()).map(part).collect()
}
