//! The settings of the fixed functions.

use glsl_lens_vm::Compare;

pub const MAX_CLIP_DISTANCES: usize = 8;

/// The default is OpenGL's, except that what a shader writes takes effect without being enabled:
/// clip distances and the point size.
#[derive(Clone, Debug)]
pub struct State {
    /// By `gl_ViewportIndex`. A missing one covers the framebuffer.
    pub viewports: Vec<Viewport>,
    /// Vulkan's view volume, where z runs from 0 to w.
    pub zero_to_one_depth: bool,
    /// One bit for each clip distance that clips.
    pub clip_distances: u8,
    /// For shaders that write no `gl_ClipDistance`. They apply to `gl_ClipVertex` if that is
    /// written, and else to `gl_Position`.
    pub clip_planes: [[f32; 4]; MAX_CLIP_DISTANCES],
    /// Whether front faces wind clockwise, with y up.
    pub front_clockwise: bool,
    pub cull: Option<Face>,
    pub polygon_mode: PolygonMode,
    pub provoking_vertex: ProvokingVertex,
    /// Whether `gl_PointSize` counts. Otherwise points are one pixel wide.
    pub program_point_size: bool,
    /// Whether `gl_Color` and `gl_SecondaryColor` are flat unless they say otherwise.
    pub flat_colors: bool,
    /// Whether back faces get `gl_BackColor` and `gl_BackSecondaryColor`.
    pub two_sided_colors: bool,
    /// The tessellation levels of a program without a control shader.
    pub outer_levels: [f32; 4],
    pub inner_levels: [f32; 2],
    /// Fragments that pass also write their depth.
    pub depth_test: Option<Compare>,
    pub blend: Option<Blend>,
}

impl Default for State {
    fn default() -> State {
        State {
            viewports: Vec::new(),
            zero_to_one_depth: false,
            clip_distances: u8::MAX,
            clip_planes: Default::default(),
            front_clockwise: false,
            cull: None,
            polygon_mode: PolygonMode::Fill,
            provoking_vertex: ProvokingVertex::Last,
            program_point_size: true,
            flat_colors: false,
            two_sided_colors: false,
            outer_levels: [1.0; 4],
            inner_levels: [1.0; 2],
            depth_test: None,
            blend: None,
        }
    }
}

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub origin: [f32; 2],
    pub size: [f32; 2],
}

impl Viewport {
    pub fn covering(size: [u32; 2]) -> Viewport {
        Viewport { origin: [0.0; 2], size: size.map(|side| side as f32) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Front,
    Back,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PolygonMode {
    Fill,
    /// A wireframe.
    Line,
    Point,
}

/// The vertex of a primitive that gives flat inputs their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProvokingVertex {
    First,
    Last,
}

/// Integer targets are never blended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blend {
    pub color: Equation,
    pub alpha: Equation,
}

impl Blend {
    /// As `glBlendFunc`.
    pub fn add(source: Factor, destination: Factor) -> Blend {
        let equation = Equation::Add(source, destination);
        Blend { color: equation, alpha: equation }
    }
}

/// With the factors of the source and of the destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equation {
    Add(Factor, Factor),
    Subtract(Factor, Factor),
    ReverseSubtract(Factor, Factor),
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    Zero,
    One,
    SourceColor,
    OneMinusSourceColor,
    SourceAlpha,
    OneMinusSourceAlpha,
    DestinationColor,
    OneMinusDestinationColor,
    DestinationAlpha,
    OneMinusDestinationAlpha,
}
