//! The `probe` and `relative probe` commands.

use glsl_lens_facts::{Numeric, Scalar};

use super::words::{Parsed, Words, bits};
use crate::command::{BufferId, BufferKind, Probe, Region};

pub(super) const SCALARS: [(&str, Scalar); 6] = [
    ("int", Scalar::Int),
    ("uint", Scalar::Uint),
    ("int64", Scalar::Int64),
    ("uint64", Scalar::Uint64),
    ("float", Scalar::Float),
    ("double", Scalar::Double),
];

const RELATIONS: [(&str, [bool; 3]); 6] = [
    ("==", [false, true, false]),
    ("!=", [true, false, true]),
    ("<", [true, false, false]),
    ("<=", [true, true, false]),
    (">", [false, false, true]),
    (">=", [false, true, true]),
];

const CHANNELS: [(&str, usize); 2] = [("rgb", 3), ("rgba", 4)];

pub(super) fn absolute(line: &mut Words) -> Parsed<Probe> {
    if line.eat("depth") {
        return Ok(Probe::Depth { pixel: line.counts()?, wanted: line.float()? });
    }
    if line.eat("atomic counter buffer") {
        let (id, offset) = ((BufferKind::Counters, line.count()?), byte_offset(line)?);
        return buffer(line, id, offset, Scalar::Uint);
    }
    if line.eat("atomic counter") {
        let offset = (line.count()? as usize).saturating_mul(4);
        return buffer(line, (BufferKind::Counters, 0), offset, Scalar::Uint);
    }
    if line.eat("ssbo") {
        let (scalar, binding, offset) = (line.choice(&SCALARS)?, line.count()?, byte_offset(line)?);
        return buffer(line, (BufferKind::Storage, binding), offset, scalar);
    }
    let (only_warns, all, rect) = (line.eat("warn"), line.eat("all"), line.eat("rect"));
    let channels = line.choice(&CHANNELS)?;
    let region = match (all, rect) {
        (true, _) => Region::All,
        (_, true) => Region::Pixels(line.counts()?),
        _ => Region::Pixels([line.count()?, line.count()?, 1, 1]),
    };
    Ok(Probe::Color { region, wanted: color(line, channels)?, only_warns })
}

pub(super) fn relative(line: &mut Words) -> Parsed<Probe> {
    if line.eat("rect rgba int") {
        let region = Region::Relative(line.floats()?);
        let integer =
            |line: &mut Words| line.read("a number", |it| Some(bits(it, Scalar::Int)? as u32));
        return Ok(Probe::Integers { region, wanted: line.several(integer)? });
    }
    let (rect, channels) = (line.eat("rect"), line.choice(&CHANNELS)?);
    let region =
        if rect { Region::Relative(line.floats()?) } else { Region::RelativePixel(line.floats()?) };
    Ok(Probe::Color { region, wanted: color(line, channels)?, only_warns: false })
}

pub(super) fn byte_offset(line: &mut Words) -> Parsed<usize> {
    match line.count()? {
        offset if offset % 4 == 0 => Ok(offset as usize),
        _ => Err(line.expected("an offset that is a multiple of 4")),
    }
}

fn color(line: &mut Words, channels: usize) -> Parsed<Vec<f32>> {
    (0..channels).map(|_| line.float()).collect()
}

fn buffer(line: &mut Words, id: BufferId, offset: usize, scalar: Scalar) -> Parsed<Probe> {
    let relation = line.choice(&RELATIONS.map(|relation| (relation.0, relation)))?;
    Ok(Probe::Buffer { id, offset, scalar, relation, wanted: line.value(Numeric::scalar(scalar))? })
}
