//! What a compiled shader takes and gives.
//!
//! Structs, blocks and arrays are taken apart: each entry is one scalar, vector, matrix or opaque
//! value, under its OpenGL name (`lights[1].color`, `weights[0]`, `gl_ClipDistance[2]`).
//! Built-in variables are entries like any other.

use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Sampler};
use glsl_lens_sema::hir::{self, Interpolation};

/// A `vec2` input of fragment shaders that call `interpolateAtCentroid`: from the pixel's centre
/// to the centroid. Zero is right without multisampling.
pub const CENTROID_OFFSET: &str = "gl_CentroidOffset";

/// Where `interpolateAtSample` takes the samples to be when the uniform `gl_NumSamples` is 4.
pub const SAMPLE_POSITIONS: [[f32; 2]; 4] =
    [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]];

/// The length of `gl_in` in tessellation shaders.
pub const MAX_PATCH_VERTICES: u32 = 32;

/// The 32-bit words that hold a value: column by column, and two for a 64-bit component.
pub fn word_count(ty: Numeric) -> usize {
    ty.components() * if ty.scalar.bits() == 64 { 2 } else { 1 }
}

#[derive(Clone, Debug, Default)]
pub struct Interface {
    pub inputs: Vec<Varying>,
    pub outputs: Vec<Varying>,
    pub input_slots: usize,
    pub output_slots: usize,
    /// Those outside blocks, and the members of a push constant block.
    pub uniforms: Vec<Uniform>,
    pub blocks: Vec<Block>,
    /// Samplers, images, and Vulkan's textures and subpass inputs.
    pub textures: Vec<TextureUniform>,
    pub counters: Vec<Counter>,
    pub subroutine_uniforms: Vec<SubroutineUniform>,
    pub subroutines: Vec<Subroutine>,
    /// What the modules say in `layout(…) in;` and on a redeclared `gl_FragCoord`.
    pub input_layout: StageQualifiers,
    /// What they say in `layout(…) out;`.
    pub output_layout: StageQualifiers,
    /// Whether some lane may be discarded.
    pub discards: bool,
    /// Whether it writes to buffers, images or counters.
    pub has_side_effects: bool,
    /// Whether lanes read their quad's other lanes, so that helper lanes need true inputs.
    pub needs_helpers: bool,
}

impl Interface {
    pub fn input(&self, name: &str) -> Option<&Varying> {
        self.inputs.iter().find(|it| it.name == name)
    }

    pub fn output(&self, name: &str) -> Option<&Varying> {
        self.outputs.iter().find(|it| it.name == name)
    }

    /// An array's name alone means its first element.
    pub fn uniform(&self, name: &str) -> Option<&Uniform> {
        self.uniforms.iter().find(|it| it.name == name || it.name.strip_suffix("[0]") == Some(name))
    }

    /// A compute shader's work group size.
    pub fn local_size(&self) -> [u32; 3] {
        ["local_size_x", "local_size_y", "local_size_z"]
            .map(|name| self.input_layout.value(name).unwrap_or(1))
    }
}

/// Layout qualifiers by their lower-case names.
#[derive(Clone, Debug, Default)]
pub struct StageQualifiers(pub(crate) Vec<(&'static str, Option<u32>)>);

impl StageQualifiers {
    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|entry| entry.0 == name)
    }

    pub fn value(&self, name: &str) -> Option<u32> {
        self.0.iter().find(|entry| entry.0 == name)?.1
    }
}

/// An input or an output.
#[derive(Clone, Debug)]
pub struct Varying {
    /// Without the index of the vertex. A block's member is `Block.member` or `Block[1].member`,
    /// by the block's name and not its instance's; a member of `gl_PerVertex` has its bare name.
    pub name: String,
    pub ty: Numeric,
    /// The first of its [`word_count`] slots, for the first vertex.
    pub slot: usize,
    /// For an array with an element for each vertex, its length.
    pub vertices: Option<u32>,
    /// The slots from one vertex to the next.
    pub vertex_stride: usize,
    /// Of this very element or member, when the shader gives one.
    pub location: Option<u32>,
    pub component: u32,
    /// `layout(index = …)` of a fragment output.
    pub index: u32,
    pub stream: u32,
    /// As written.
    pub interpolation: Option<Interpolation>,
    pub sampling: Option<hir::Sampling>,
    pub patch: bool,
    /// For an input, whether the compiled code reads it. For an output, whether the text writes it.
    pub used: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Uniform {
    pub name: String,
    pub ty: Numeric,
    /// Of this very element or member, when the shader gives one.
    pub location: Option<u32>,
    /// Its first word in [`Bindings`](crate::Bindings). The elements of an array follow each other.
    pub offset: usize,
    /// The elements from this one to the end of its innermost array; 1 outside arrays.
    pub remaining: usize,
    /// The words of its initialiser.
    pub initial: Option<Vec<u32>>,
    /// Whether the text reads the variable that it is part of.
    pub used: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    Uniform,
    Storage,
}

/// A uniform or storage block, or one element of an array of them.
#[derive(Clone, Debug)]
pub struct Block {
    /// `Lights`, or `Lights[1]`.
    pub name: String,
    pub kind: BlockKind,
    pub binding: Option<u32>,
    pub set: Option<u32>,
    /// In bytes, with one element in an array that its buffer sizes.
    pub size: usize,
    /// Unlike elsewhere, an innermost array of numbers is one entry, without `[0]`.
    pub members: Vec<BlockMember>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct BlockMember {
    /// `Lights.color` when the block has an instance name, else `color`.
    pub name: String,
    pub ty: Numeric,
    /// In bytes, as are the strides.
    pub offset: usize,
    /// For an array, its length: 0 when the buffer sizes it.
    pub length: Option<u32>,
    pub array_stride: usize,
    pub matrix_stride: usize,
    pub row_major: bool,
}

#[derive(Clone, Debug)]
pub struct TextureUniform {
    pub name: String,
    pub ty: Sampler,
    pub binding: Option<u32>,
    pub set: Option<u32>,
    pub location: Option<u32>,
    /// Whether the text uses the variable that it is part of.
    pub used: bool,
    pub span: Span,
}

/// An `atomic_uint`.
#[derive(Clone, Debug)]
pub struct Counter {
    pub name: String,
    pub binding: u32,
    /// In bytes.
    pub offset: u32,
}

#[derive(Clone, Debug)]
pub struct SubroutineUniform {
    pub name: String,
    pub location: Option<u32>,
    /// Indices into [`Interface::subroutines`]. It starts as the first.
    pub compatible: Vec<usize>,
    pub(crate) offset: usize,
}

#[derive(Clone, Debug)]
pub struct Subroutine {
    pub name: String,
    /// Its `layout(index = …)`.
    pub index: Option<u32>,
}
