//! From the name of a type to the type.

use std::collections::HashMap;

use crate::Result;
use crate::types::{BasicType, Dimension, Handle, Numeric, Sampler, SamplerKind, Scalar};

/// Every name that could be put together. keywords.txt says which of them exist.
pub(crate) struct TypeNames(HashMap<String, BasicType>);

/// The sized spellings of the ordinary types.
const ALIASES: [(&str, &str); 9] = [
    ("float32_t", "float"),
    ("float64_t", "double"),
    ("int32_t", "int"),
    ("uint32_t", "uint"),
    ("f32", ""),
    ("f64", "d"),
    ("i32", "i"),
    ("u32", "u"),
    // Only `unsigned int` is valid, and it is a `uint`.
    ("unsigned", "uint"),
];

impl TypeNames {
    pub(crate) fn new() -> TypeNames {
        use Handle::*;
        let handles = [
            AtomicUint,
            Sampler,
            SamplerShadow,
            AccelerationStructure,
            RayQuery,
            HitObject,
            CooperativeMatrix,
        ];
        let mut types = vec![BasicType::Void];
        types.extend(handles.map(BasicType::Handle));
        for scalar in Scalar::ALL {
            let shapes = (1..=4).flat_map(|columns| (1..=4).map(move |rows| (columns, rows)));
            let numerics = shapes.map(|(columns, rows)| Numeric::matrix(scalar, columns, rows));
            types.extend(numerics.map(BasicType::Numeric));
            types.extend(samplers(scalar).into_iter().map(BasicType::Sampler));
        }
        TypeNames(types.into_iter().map(|ty| (ty.to_string(), ty)).collect())
    }

    pub(crate) fn get(&self, name: &str) -> Result<BasicType> {
        let alias = ALIASES.iter().find(|(alias, _)| name.starts_with(alias));
        let plain = alias.map_or(name.to_owned(), |(alias, plain)| name.replacen(alias, plain, 1));
        let plain = plain.replace("2x2", "2").replace("3x3", "3").replace("4x4", "4");
        self.0.get(&plain).copied().ok_or_else(|| format!("`{name}` is not a type"))
    }
}

fn samplers(scalar: Scalar) -> Vec<Sampler> {
    use Dimension::*;
    let mut samplers = Vec::new();
    let kinds = [SamplerKind::Combined, SamplerKind::Texture, SamplerKind::Image];
    let shapes = kinds
        .into_iter()
        .flat_map(|kind| [D1, D2, D3, Cube, Rect, Buffer, External].map(|it| (kind, it)))
        .chain([(SamplerKind::SubpassInput, D2), (SamplerKind::Attachment, D2)]);
    for (kind, dimension) in shapes {
        for flags in 0..8 {
            let [arrayed, multisample, shadow] = [1, 2, 4].map(|bit| flags & bit != 0);
            samplers.push(Sampler { kind, scalar, dimension, arrayed, multisample, shadow });
        }
    }
    samplers
}
