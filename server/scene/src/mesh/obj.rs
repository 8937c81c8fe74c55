//! Wavefront OBJ. Materials are ignored.

use glam::{Vec2, Vec3};

use super::{Mesh, Vertex, decode_text, too_many_triangles};
use crate::limits::{MAX_PARTS, MAX_TRIANGLES};

pub(super) fn parse(bytes: &[u8]) -> Result<Mesh, String> {
    let text = decode_text(bytes)?.replace('\r', "\n");
    check(&text)?;
    let mut text = text.as_bytes();
    let no_materials = |_: &std::path::Path| Ok(Default::default());
    let (models, _) = tobj::load_obj_buf(&mut text, &tobj::GPU_LOAD_OPTIONS, no_materials)
        .map_err(|error| format!("it is not valid OBJ ({error})"))?;

    let mut mesh = Mesh::default();
    for tobj::Model { mesh: part, .. } in models {
        let mut vertices: Vec<Vertex> = triples(&part.positions).map(Vertex::at).collect();
        for (vertex, normal) in vertices.iter_mut().zip(triples(&part.normals)) {
            vertex.normal = normal;
        }
        for (vertex, uv) in vertices.iter_mut().zip(part.texcoords.chunks_exact(2)) {
            vertex.uv = Vec2::from_slice(uv);
        }
        for (vertex, color) in vertices.iter_mut().zip(triples(&part.vertex_color)) {
            vertex.color = color.extend(1.0);
        }
        mesh.append(vertices, &part.indices)?;
    }
    Ok(mesh)
}

/// Before tobj reads it, which takes many times the size of the text, and overflows on wild indices.
fn check(text: &str) -> Result<(), String> {
    let (mut triangles, mut parts) = (0, 0);
    // The positions, texture coordinates and normals so far.
    let mut counts = [0; 3];
    for mut words in text.lines().map(str::split_whitespace) {
        match words.next() {
            Some("v") => counts[0] += 1,
            Some("vt") => counts[1] += 1,
            Some("vn") => counts[2] += 1,
            Some("f" | "l") => {
                triangles += words.clone().count().saturating_sub(2).max(1);
                if let Some(corner) = words.find(|corner| is_wild(corner, counts)) {
                    return Err(format!("the corner `{corner:.40}` has an index out of range"));
                }
            }
            Some("o" | "g") => parts += 1,
            _ => {}
        }
        if triangles > MAX_TRIANGLES {
            return Err(too_many_triangles());
        }
        if parts > MAX_PARTS {
            return Err(format!("it has more than {MAX_PARTS} objects and groups"));
        }
    }
    Ok(())
}

/// A negative index counts back. A positive one may refer to a later line.
fn is_wild(corner: &str, counts: [i64; 3]) -> bool {
    corner.split('/').zip(counts).any(|(index, count)| {
        index.parse().is_ok_and(|index: i64| index < -count || index > i32::MAX.into())
    })
}

fn triples(values: &[f32]) -> impl Iterator<Item = Vec3> {
    values.chunks_exact(3).map(Vec3::from_slice)
}
