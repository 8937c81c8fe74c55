//! The fixed functions' settings, as commands change them.

use glam::{DMat4, DVec3};
use glsl_lens_pipeline::{Blend, Face, Factor, Framebuffer, Program, State, Viewport};
use glsl_lens_vm::Compare;

use crate::command::{Capability, Color, Setting};

pub(crate) const VIEWPORTS: usize = 16;

/// From the left, right, bottom and top.
pub(crate) fn orthographic([left, right, bottom, top]: [f64; 4]) -> DMat4 {
    let scale = DVec3::new(2.0 / (right - left), 2.0 / (top - bottom), -1.0);
    let centre = DVec3::new(left + right, bottom + top, 0.0) / 2.0;
    DMat4::from_scale(scale) * DMat4::from_translation(-centre)
}

pub(super) struct Settings {
    /// Its depth test and blending say only whether they are on.
    state: State,
    depth_function: Compare,
    blend_function: Blend,
    projection: DMat4,
    /// `clear` clears only what has been given a value.
    clear_color: Option<Color>,
    clear_depth: Option<f32>,
    pub(super) patch_vertices: u32,
}

impl Settings {
    pub(super) fn new(size: [u32; 2], is_es: bool) -> Settings {
        let viewports = vec![Viewport::covering(size); VIEWPORTS];
        Settings {
            state: State {
                viewports,
                clip_distances: 0,
                program_point_size: is_es,
                ..State::default()
            },
            depth_function: Compare::Less,
            blend_function: Blend::add(Factor::One, Factor::Zero),
            projection: DMat4::IDENTITY,
            clear_color: None,
            clear_depth: None,
            patch_vertices: 3,
        }
    }

    pub(super) fn apply(&mut self, setting: Setting, [width, height]: [u32; 2]) {
        let state = &mut self.state;
        match setting {
            Setting::ClearColor(color) => self.clear_color = Some(color),
            Setting::ClearDepth(depth) => self.clear_depth = Some(depth),
            Setting::Enable(capability, on) => self.enable(capability, on),
            Setting::ClipPlane(index, plane) => state.clip_planes[index] = plane,
            Setting::DepthFunction(compare) => self.depth_function = compare,
            Setting::BlendFunction(blend) => self.blend_function = blend,
            Setting::Projection(matrix) => {
                self.projection =
                    matrix.unwrap_or(orthographic([0, width, 0, height].map(f64::from)));
            }
            Setting::Viewport(index, viewport) => state.viewports[index] = viewport,
            Setting::PolygonMode(mode) => state.polygon_mode = mode,
            Setting::ProvokingVertex(vertex) => state.provoking_vertex = vertex,
            Setting::FlatColors(flat) => state.flat_colors = flat,
            Setting::PatchVertices(count) => self.patch_vertices = count,
            Setting::OuterLevels(levels) => state.outer_levels = levels,
            Setting::InnerLevels(levels) => state.inner_levels = levels,
        }
    }

    fn enable(&mut self, capability: Capability, on: bool) {
        let state = &mut self.state;
        match capability {
            Capability::ClipDistance(index) => {
                state.clip_distances = state.clip_distances & !(1 << index) | u8::from(on) << index;
            }
            Capability::DepthTest => state.depth_test = on.then_some(self.depth_function),
            Capability::Blend => state.blend = on.then_some(self.blend_function),
            Capability::CullFace => state.cull = on.then_some(Face::Back),
            Capability::ProgramPointSize => state.program_point_size = on,
            Capability::TwoSidedColors => state.two_sided_colors = on,
        }
    }

    pub(super) fn clear(&self, framebuffer: &mut Framebuffer) {
        self.clear_color.into_iter().for_each(|color| framebuffer.clear_color(color));
        self.clear_depth.into_iter().for_each(|depth| framebuffer.clear_depth(depth));
    }

    pub(super) fn bind(&self, program: &mut Program) {
        program.set_matrices(DMat4::IDENTITY, self.projection);
        for (index, plane) in self.state.clip_planes.iter().enumerate() {
            program.set_uniform(&format!("gl_ClipPlane[{index}]"), &plane.map(f64::from));
        }
    }

    pub(super) fn state(&self) -> State {
        let depth_test = self.state.depth_test.and(Some(self.depth_function));
        let blend = self.state.blend.and(Some(self.blend_function));
        State { depth_test, blend, ..self.state.clone() }
    }
}
