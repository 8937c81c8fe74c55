//! Reads a glTF file's JSON, and refuses the damage that the gltf crate would panic on.

use std::fmt::Display;

use gltf::accessor::DataType::{F32, U8, U16, U32};
use gltf::accessor::Dimensions::{Scalar, Vec2, Vec3, Vec4};
use gltf::buffer::View;
use gltf::mesh::Semantic;
use gltf::{Accessor, Document, Glb, Primitive};

use crate::limits::{MAX_ASSET_BYTES, MAX_JSON_VALUES, MAX_TRIANGLES};
use crate::mesh::{decode_text, too_many_triangles};

const GLB_HEADER_BYTES: u32 = 12;

fn invalid(cause: impl Display) -> String {
    format!("it is not valid glTF ({cause:.200})", cause = cause.to_string())
}

/// With the binary chunk of a `.glb` file.
pub(super) fn read(bytes: &[u8]) -> Result<(Document, Option<Vec<u8>>), String> {
    if !bytes.starts_with(b"glTF") {
        return Ok((read_json(bytes)?, None));
    }
    let length = bytes.get(8..).and_then(<[u8]>::first_chunk).copied().map(u32::from_le_bytes);
    if length.is_none_or(|length| length < GLB_HEADER_BYTES) {
        return Err(invalid("its header is damaged"));
    }
    let Glb { json, bin, .. } = Glb::from_slice(bytes).map_err(invalid)?;
    Ok((read_json(&json)?, bin.map(Into::into)))
}

fn read_json(bytes: &[u8]) -> Result<Document, String> {
    let text = decode_text(bytes)?;
    // Two bytes of JSON can become a hundred times as many in memory.
    if text.bytes().filter(|it| matches!(it, b',' | b'{' | b'[')).count() > MAX_JSON_VALUES {
        return Err(format!("its JSON has more than {MAX_JSON_VALUES} values"));
    }
    let root: gltf::json::Root = serde_json::from_str(&text).map_err(invalid)?;
    let mut attributes =
        root.meshes.iter().flat_map(|it| &it.primitives).flat_map(|it| it.attributes.values());
    if let Some(index) = attributes.find(|it| it.value() >= root.accessors.len()) {
        return Err(invalid(format_args!("it has no accessor {index}")));
    }
    Document::from_json(root).map_err(|error| match error {
        gltf::Error::Validation(faults) => {
            invalid(format_args!("{}: {}", faults[0].0, faults[0].1))
        }
        other => invalid(other),
    })
}

/// Checks the accessors that are read of a primitive.
pub(super) fn check(part: &Primitive) -> Result<(), String> {
    let attribute = |semantic: Semantic| part.get(&semantic);
    let uses: [(&str, Option<Accessor>, &[_], &[_]); 5] = [
        ("positions", attribute(Semantic::Positions), &[F32], &[Vec3]),
        ("normals", attribute(Semantic::Normals), &[F32], &[Vec3]),
        ("texture coordinates", attribute(Semantic::TexCoords(0)), &[U8, U16, F32], &[Vec2]),
        ("colours", attribute(Semantic::Colors(0)), &[U8, U16, F32], &[Vec3, Vec4]),
        ("indices", part.indices(), &[U8, U16, U32], &[Scalar]),
    ];
    for (name, accessor, types, dimensions) in uses {
        let Some(accessor) = accessor else { continue };
        if accessor.count() > 3 * MAX_TRIANGLES {
            return Err(too_many_triangles());
        }
        if !types.contains(&accessor.data_type()) || !dimensions.contains(&accessor.dimensions()) {
            return Err(invalid(format_args!("its {name} have the wrong type")));
        }
        if !is_laid_out(&accessor) {
            return Err(invalid(format_args!("its {name} have a wrong count, offset or stride")));
        }
    }
    Ok(())
}

fn is_laid_out(accessor: &Accessor) -> bool {
    let fits = |view: View, offset: usize, item_bytes: usize| {
        let is_small =
            [view.offset(), view.length(), offset].map(|it| it as u64 <= MAX_ASSET_BYTES);
        !is_small.contains(&false) && view.stride().is_none_or(|stride| stride >= item_bytes)
    };
    accessor.count() > 0
        && accessor.view().is_none_or(|view| fits(view, accessor.offset(), accessor.size()))
        && accessor.sparse().is_none_or(|sparse| {
            let (indices, values) = (sparse.indices(), sparse.values());
            (1..=accessor.count()).contains(&sparse.count())
                && fits(indices.view(), indices.offset(), indices.index_type().size())
                && fits(values.view(), values.offset(), accessor.size())
        })
}
