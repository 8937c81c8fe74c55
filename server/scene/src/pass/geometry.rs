//! The vertices and primitives that a pass draws.

use glsl_lens_facts::Stage;
use glsl_lens_pipeline::{self as pipeline, Program, Topology};
use glsl_lens_vm::Varying;

use super::Shaders;
use crate::mesh::Bounds;
use crate::names::Attribute;
use crate::{Mesh, Orbit};

#[derive(Debug)]
pub(crate) struct Geometry {
    pub(super) topology: Topology,
    pub(super) vertex_count: u32,
    pub(super) indices: Option<Vec<u32>>,
    /// By the input that each feeds.
    values: Vec<(String, Vec<[f32; 4]>)>,
    /// Matrix inputs, which get the identity.
    matrices: Vec<String>,
    /// The inputs that nothing feeds.
    pub(crate) unfed: Vec<String>,
    pub(super) bounds: Bounds,
    pub(crate) first_orbit: Orbit,
}

const IDENTITY: [[f32; 4]; 4] = glam::Mat4::IDENTITY.to_cols_array_2d();

impl Geometry {
    pub(super) fn new(
        program: &Program,
        shaders: &Shaders,
        mesh: &Mesh,
        is_flat: bool,
    ) -> Geometry {
        let inputs = program.stage(Stage::Vertex).map_or(&[][..], |it| &it.interface().inputs);
        let is_attribute =
            |it: &&Varying| it.used && (!it.name.starts_with("gl_") || it.ty.scalar.is_float());
        let inputs: Vec<&Varying> = inputs.iter().filter(is_attribute).collect();
        let mut roles: Vec<Option<Attribute>> =
            inputs.iter().map(|it| Attribute::of(&it.name, it.ty)).collect();
        if !roles.contains(&Some(Attribute::Position)) {
            // Whatever it is called, the first vector is nearly always the position.
            let is_candidate =
                |&index: &usize| inputs[index].ty.is_vector() && inputs[index].ty.scalar.is_float();
            let by_rank = |&index: &usize| {
                (roles[index].is_some(), inputs[index].location.unwrap_or(u32::MAX))
            };
            let first = (0..inputs.len()).filter(is_candidate).min_by_key(by_rank);
            if let Some(index) = first.filter(|&index| roles[index].is_none()) {
                roles[index] = Some(Attribute::Position);
            }
        }

        let (topology, indices) = primitives(program, mesh);
        let mut geometry = Geometry {
            topology,
            vertex_count: mesh.vertex_count(),
            indices: Some(indices),
            values: Vec::new(),
            matrices: Vec::new(),
            unfed: Vec::new(),
            // A flat mesh fills the picture's height.
            bounds: if is_flat { Bounds { radius: 1.0, ..mesh.bounds() } } else { mesh.bounds() },
            first_orbit: if is_flat { Orbit::FRONT } else { Orbit::THREE_QUARTERS },
        };
        for (input, role) in inputs.iter().zip(roles) {
            match role.filter(|_| input.ty.scalar.bits() <= 32) {
                Some(role) => geometry.values.push((input.name.clone(), mesh.attribute(role))),
                None if input.ty.is_matrix() => geometry.matrices.push(input.name.clone()),
                None => geometry.unfed.push(input.name.clone()),
            }
        }
        if inputs.is_empty() {
            (geometry.vertex_count, geometry.indices) = (shaders.own_vertex_count(), None);
            if topology == Topology::Triangles && !geometry.vertex_count.is_multiple_of(3) {
                geometry.topology = Topology::TriangleStrip;
            }
        }
        geometry
    }

    pub(super) fn attributes(&self) -> Vec<pipeline::Attribute<'_>> {
        let values =
            self.values.iter().map(|(input, values)| pipeline::Attribute::floats(input, values));
        let columns = self.matrices.iter().flat_map(|input| {
            (IDENTITY.iter().enumerate()).map(|(column, value)| pipeline::Attribute {
                column,
                ..pipeline::Attribute::constant(input, value)
            })
        });
        values.chain(columns).collect()
    }
}

/// The mesh as the primitives that the stage after the vertex shader takes.
fn primitives(program: &Program, mesh: &Mesh) -> (Topology, Vec<u32>) {
    let interface = |stage: Stage| program.stage(stage).map(|it| it.interface());
    if let Some(evaluation) = interface(Stage::TessEvaluation) {
        let declared =
            interface(Stage::TessControl).and_then(|it| it.output_layout.value("vertices"));
        let by_domain = if evaluation.input_layout.has("triangles") { 3 } else { 4 };
        return match declared.filter(|&count| count <= 4).unwrap_or(by_domain) {
            1 => (Topology::Patches(1), mesh.points()),
            2 => (Topology::Patches(2), mesh.lines()),
            3 => (Topology::Patches(3), mesh.triangles()),
            _ => (Topology::Patches(4), mesh.quads()),
        };
    }
    let takes = |name: &str| interface(Stage::Geometry).is_some_and(|it| it.input_layout.has(name));
    let reads_point = interface(Stage::Fragment)
        .and_then(|it| it.input("gl_PointCoord"))
        .is_some_and(|it| it.used);
    let sizes_points =
        interface(Stage::Vertex).and_then(|it| it.output("gl_PointSize")).is_some_and(|it| it.used);
    if takes("points") || interface(Stage::Geometry).is_none() && reads_point && sizes_points {
        (Topology::Points, mesh.points())
    } else if takes("lines") {
        (Topology::Lines, mesh.lines())
    } else if takes("lines_adjacency") {
        (Topology::LinesAdjacency, mesh.lines_with_adjacency())
    } else if takes("triangles_adjacency") {
        (Topology::TrianglesAdjacency, mesh.triangles_with_adjacency())
    } else {
        (Topology::Triangles, mesh.triangles())
    }
}
