//! glTF 2.0, as JSON or binary: the triangles of the default scene, in its world space.

mod document;

use std::path::Path;

use base64::Engine;
use glam::{Mat3, Mat4, Vec3, Vec4, vec2};
use gltf::mesh::Mode;
use gltf::{Node, Primitive};

use super::{Mesh, Vertex};
use crate::asset;
use crate::limits::{MAX_ASSET_BYTES, MAX_PARTS};

pub(super) fn parse(bytes: &[u8], folder: Option<&Path>) -> Result<Mesh, String> {
    let (document, mut blob) = document::read(bytes)?;
    let mut buffers: Vec<Vec<u8>> = Vec::new();
    let mut total_bytes = 0;
    for buffer in document.buffers() {
        let data = match buffer.source() {
            gltf::buffer::Source::Bin => blob.take().ok_or("its binary chunk is missing")?,
            gltf::buffer::Source::Uri(uri) => read_buffer(uri, folder)?,
        };
        total_bytes += data.len() as u64;
        if total_bytes > MAX_ASSET_BYTES {
            return Err(format!("its buffers are larger than {} MiB", MAX_ASSET_BYTES >> 20));
        }
        buffers.push(data);
    }

    let mut mesh = Mesh::default();
    let mut part_count = 0;
    let mut add = |parts: gltf::Mesh, transform: Mat4| {
        part_count += parts.primitives().len();
        if part_count > MAX_PARTS {
            return Err(format!("it draws more than {MAX_PARTS} primitives"));
        }
        parts.primitives().try_for_each(|part| add_part(&mut mesh, &part, transform, &buffers))
    };
    match document.default_scene().or_else(|| document.scenes().next()) {
        None => document.meshes().try_for_each(|parts| add(parts, Mat4::IDENTITY))?,
        Some(scene) => {
            let mut nodes: Vec<(Node, Mat4)> =
                scene.nodes().map(|it| (it, Mat4::IDENTITY)).collect();
            let mut next = 0;
            while let Some((node, parent)) = nodes.get(next).cloned() {
                if nodes.len() > MAX_PARTS {
                    return Err(format!("its nodes form a cycle, or are more than {MAX_PARTS}"));
                }
                let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
                nodes.extend(node.children().map(|child| (child, transform)));
                node.mesh().map(|parts| add(parts, transform)).transpose()?;
                next += 1;
            }
        }
    }
    Ok(mesh)
}

fn read_buffer(uri: &str, folder: Option<&Path>) -> Result<Vec<u8>, String> {
    if let Some((_, encoded)) = uri.strip_prefix("data:").and_then(|it| it.split_once(";base64,")) {
        return base64::engine::general_purpose::STANDARD
            .decode(encoded)
            .map_err(|error| format!("an embedded buffer is damaged ({error})"));
    }
    let name = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
    let folder = folder.ok_or_else(|| format!("it needs the file `{name}`; use a .glb file"))?;
    asset::read(&folder.join(&*name)).map_err(|cause| format!("its buffer `{name}`: {cause}"))
}

fn add_part(
    mesh: &mut Mesh,
    part: &Primitive,
    transform: Mat4,
    buffers: &[Vec<u8>],
) -> Result<(), String> {
    if !matches!(part.mode(), Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
        return Ok(());
    }
    document::check(part)?;
    let reader = part.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let cut_short = || "a buffer is shorter than its accessors say".to_owned();
    let positions = reader.read_positions().ok_or_else(cut_short)?;
    let mut vertices: Vec<Vertex> =
        positions.map(|it| Vertex::at(transform.transform_point3(it.into()))).collect();
    let normal_matrix = Mat3::from_mat4(transform).inverse().transpose();
    for (vertex, normal) in vertices.iter_mut().zip(reader.read_normals().into_iter().flatten()) {
        vertex.normal = normal_matrix * Vec3::from(normal);
    }
    let uvs = reader.read_tex_coords(0).into_iter().flat_map(|it| it.into_f32());
    for (vertex, [u, v]) in vertices.iter_mut().zip(uvs) {
        // glTF counts v from the top.
        vertex.uv = vec2(u, 1.0 - v);
    }
    let colors = reader.read_colors(0).into_iter().flat_map(|it| it.into_rgba_f32());
    for (vertex, color) in vertices.iter_mut().zip(colors) {
        vertex.color = Vec4::from(color);
    }

    let order: Vec<u32> = match part.indices() {
        Some(_) => reader.read_indices().ok_or_else(cut_short)?.into_u32().collect(),
        None => (0..vertices.len() as u32).collect(),
    };
    let mut triangles: Vec<[u32; 3]> = match part.mode() {
        Mode::TriangleStrip => (order.windows(3).enumerate())
            .map(|(index, it)| [it[index % 2], it[1 - index % 2], it[2]])
            .collect(),
        Mode::TriangleFan => order.windows(3).map(|it| [order[0], it[1], it[2]]).collect(),
        _ => order.as_chunks().0.to_vec(),
    };
    if transform.determinant() < 0.0 {
        triangles.iter_mut().for_each(|corners| corners.swap(1, 2));
    }
    mesh.append(vertices, triangles.as_flattened())
}
