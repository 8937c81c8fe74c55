//! Compares pixels and buffers with what a script expects.

use std::cmp::Ordering;

use glsl_lens_facts::Scalar;
use glsl_lens_pipeline::Framebuffer;
use glsl_lens_vm::Format;

use super::Fault;
use super::resources::Resources;
use super::surface::pixels;
use crate::command::{Color, Probe, Region};

const DEPTH_TOLERANCE: f32 = 0.01;

pub(super) struct Mismatch {
    pub(super) message: String,
    pub(super) help: Option<String>,
}

/// `None` when the probe holds.
pub(super) fn check(
    probe: &Probe,
    framebuffer: &Framebuffer,
    resources: &Resources,
    tolerance: Color,
) -> Result<Option<Mismatch>, Fault> {
    let is_integer = framebuffer.layout().colors[0] == Format::Integer;
    let message = match *probe {
        Probe::Color { .. } if is_integer => return Err(Fault::new("this target holds integers")),
        Probe::Integers { .. } if !is_integer => {
            return Err(Fault::new("this target holds no integers"));
        }
        Probe::Color { region, ref wanted, .. } => {
            let holds = |texel: [u32; 4]| {
                let mut channels = wanted.iter().zip(texel.map(f32::from_bits)).zip(tolerance);
                channels.all(|((&wanted, found), limit)| {
                    wanted == found || (wanted - found).abs() <= limit
                })
            };
            let show = |texel: [u32; 4]| {
                tuple(texel[..wanted.len()].iter().map(|&it| short(f32::from_bits(it))))
            };
            return scan(
                framebuffer,
                region,
                holds,
                show,
                tuple(wanted.iter().copied().map(short)),
            );
        }
        Probe::Integers { region, wanted } => {
            let show = |texel: [u32; 4]| tuple(texel.iter().map(|&it| (it as i32).to_string()));
            return scan(framebuffer, region, |texel| texel == wanted, show, show(wanted));
        }
        Probe::Depth { pixel: [x, y], wanted } => {
            let found = framebuffer.depth([x, y, 0]);
            let found = found
                .ok_or_else(|| Fault::new(format!("the target has no depth at ({x}, {y})")))?;
            let holds = (found - wanted).abs() <= DEPTH_TOLERANCE;
            (!holds).then(|| {
                format!("the depth at ({x}, {y}) is {}, not {}", short(found), short(wanted))
            })
        }
        Probe::Buffer { id, offset, scalar, relation: (operator, accepts), ref wanted } => {
            let buffer = resources.buffer(id, offset, wanted.len())?;
            let found: Vec<u32> =
                (0..wanted.len()).map(|word| buffer.read(offset + 4 * word)).collect();
            let (found, wanted) = (Number::new(&found, scalar), Number::new(wanted, scalar));
            let holds = match found.partial_cmp(&wanted) {
                Some(Ordering::Less) => accepts[0],
                Some(Ordering::Equal) => accepts[1],
                Some(Ordering::Greater) => accepts[2],
                None => accepts[0] && accepts[2],
            };
            (!holds).then(|| {
                format!("the value at byte {offset} is {found}, which is not {operator} {wanted}")
            })
        }
    };
    Ok(message.map(|message| Mismatch { message, help: None }))
}

fn scan(
    framebuffer: &Framebuffer,
    region: Region,
    holds: impl Fn([u32; 4]) -> bool,
    show: impl Fn([u32; 4]) -> String,
    wanted: String,
) -> Result<Option<Mismatch>, Fault> {
    let area = area(region, framebuffer.layout().size)?;
    let texels = pixels(area).filter_map(|[x, y]| Some((x, y, framebuffer.texel(0, [x, y, 0])?)));
    let mut wrong = texels.filter(|it| !holds(it.2));
    Ok(wrong.next().map(|(x, y, texel)| {
        let total = area[2] * area[3];
        Mismatch {
            message: format!("pixel ({x}, {y}) is {}, not {wanted}", show(texel)),
            help: (total > 1).then(|| format!("wrong pixels: {} of {total}", 1 + wrong.count())),
        }
    }))
}

/// As x, y, width and height. A probe of no pixel could not fail, so it is refused.
fn area(region: Region, size: [u32; 2]) -> Result<[u32; 4], Fault> {
    let scale = |fraction: f32, axis: usize| (fraction * size[axis % 2] as f32) as u32;
    let area = match region {
        Region::All => [0, 0, size[0], size[1]],
        Region::Pixels(area) => area,
        Region::RelativePixel([x, y]) => {
            [scale(x, 0).min(size[0] - 1), scale(y, 1).min(size[1] - 1), 1, 1]
        }
        Region::Relative(area) => std::array::from_fn(|index| scale(area[index], index)),
    };
    let fits =
        |axis: usize| area[axis + 2] > 0 && area[axis].saturating_add(area[axis + 2]) <= size[axis];
    match fits(0) && fits(1) {
        true => Ok(area),
        false => Err(Fault::new(format!(
            "this area is empty, or not inside the {}x{} target",
            size[0], size[1]
        ))),
    }
}

fn tuple(items: impl Iterator<Item = String>) -> String {
    format!("({})", items.collect::<Vec<_>>().join(", "))
}

/// With enough digits to tell the steps of an 8-bit channel apart.
fn short(value: f32) -> String {
    format!("{value:.4}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Number {
    Integer(i128),
    Float(f32),
    Double(f64),
}

impl Number {
    fn new(words: &[u32], scalar: Scalar) -> Number {
        let bits = words.iter().rfold(0, |bits, &word| bits << 32 | u64::from(word));
        match scalar {
            Scalar::Float => Number::Float(f32::from_bits(bits as u32)),
            Scalar::Double => Number::Double(f64::from_bits(bits)),
            Scalar::Int => Number::Integer((bits as i32).into()),
            Scalar::Int64 => Number::Integer((bits as i64).into()),
            _ => Number::Integer(bits.into()),
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Number::Integer(value) => value.fmt(formatter),
            Number::Float(value) => value.fmt(formatter),
            Number::Double(value) => value.fmt(formatter),
        }
    }
}
