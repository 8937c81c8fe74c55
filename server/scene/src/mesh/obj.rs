//! Wavefront OBJ. Materials are ignored.

use glam::{Vec2, Vec3};

use super::{Mesh, Vertex};

pub(super) fn parse(bytes: &[u8]) -> Result<Mesh, String> {
    // Exporters write names and comments in any encoding.
    let text = String::from_utf8_lossy(bytes);
    let mut text = text.trim_start_matches('\u{feff}').as_bytes();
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

fn triples(values: &[f32]) -> impl Iterator<Item = Vec3> {
    values.chunks_exact(3).map(Vec3::from_slice)
}
