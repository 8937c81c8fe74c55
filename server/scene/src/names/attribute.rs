//! The names of vertex attributes, and of the varyings that carry them on.

use glsl_lens_facts::Numeric;

use super::{stem, words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Attribute {
    Position,
    Normal,
    Uv,
    Color,
    Tangent,
    Bitangent,
}

/// Parts of names, in the order in which to look for them.
const PARTS: &[(Attribute, &[&str])] = &[
    (Attribute::Bitangent, &["bitan", "binorm"]),
    (Attribute::Tangent, &["tangent"]),
    (Attribute::Uv, &["tex", "uv", "normcoord"]),
    (Attribute::Normal, &["norm", "nrm"]),
    (Attribute::Color, &["colo"]),
    (Attribute::Position, &["pos"]),
];

impl Attribute {
    pub(crate) fn of(name: &str, ty: Numeric) -> Option<Attribute> {
        let is_per_instance = words(name).iter().any(|word| word.starts_with("inst"));
        if !ty.is_vector() || !ty.scalar.is_float() || is_per_instance {
            return None;
        }
        let stem = stem(name).replace("vertex", "");
        if ["light", "camera", "secondary"].iter().any(|part| stem.contains(part)) {
            return None;
        }
        let is_named = |parts: &[&str]| parts.iter().any(|part| stem.contains(part));
        match stem.as_str() {
            "st" | "coord" | "coords" => Some(Attribute::Uv),
            "n" | "nor" => Some(Attribute::Normal),
            "c" | "col" | "rgb" | "rgba" => Some(Attribute::Color),
            "p" | "point" | "vp" | "xy" | "xyz" => Some(Attribute::Position),
            "" if words(name).last().is_some_and(|word| word == "tc") => Some(Attribute::Uv),
            "" => Some(Attribute::Position),
            _ if words(name).last().is_some_and(|word| word == "vertex") => {
                Some(Attribute::Position)
            }
            _ => PARTS.iter().find(|(_, parts)| is_named(parts)).map(|&(attribute, _)| attribute),
        }
    }
}
