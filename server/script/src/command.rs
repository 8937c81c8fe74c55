//! A script once it is read.

use glam::DMat4;
use glsl_lens_base::{FileId, Span};
use glsl_lens_facts::{Numeric, Scalar, Stage, Version};
use glsl_lens_pipeline::{Blend, PolygonMode, ProvokingVertex, Topology, Viewport};
use glsl_lens_vm::{Compare, Filter, Format, Swizzle, Wrap};

pub(crate) type Color = [f32; 4];

#[derive(Debug, Default)]
pub(crate) struct Script<'a> {
    pub(crate) file: FileId,
    pub(crate) requirements: Requirements,
    pub(crate) shaders: Vec<ShaderSection<'a>>,
    /// Each with the path that includes it.
    pub(crate) named_includes: Vec<(&'a str, Section<'a>)>,
    pub(crate) include_paths: Vec<&'a str>,
    pub(crate) columns: Vec<Column<'a>>,
    pub(crate) commands: Vec<(Span, Command<'a>)>,
}

#[derive(Debug, Default)]
pub(crate) struct Requirements {
    /// Of shaders without `#version`.
    pub(crate) version: Option<Version>,
    pub(crate) size: Option<([u32; 2], Span)>,
    pub(crate) compatibility: bool,
    pub(crate) linking: Linking,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Linking {
    #[default]
    Whole,
    /// One program, which may lack stages.
    Separable,
    /// A program for each stage.
    EachStage,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Section<'a> {
    pub(crate) header: Span,
    pub(crate) body: &'a str,
    /// Where the body starts in the script.
    pub(crate) offset: u32,
}

#[derive(Debug)]
pub(crate) struct ShaderSection<'a> {
    pub(crate) stage: Stage,
    pub(crate) section: Section<'a>,
    pub(crate) is_passthrough: bool,
}

/// The values of one attribute, or of one column of a matrix.
#[derive(Clone, Debug)]
pub(crate) struct Column<'a> {
    pub(crate) span: Span,
    /// An input's name or location.
    pub(crate) name: &'a str,
    pub(crate) scalar: Scalar,
    /// The column of a matrix, or the element of an array.
    pub(crate) matrix_column: usize,
    /// The words of one value.
    pub(crate) size: usize,
    pub(crate) words: Vec<u32>,
}

#[derive(Clone, Debug)]
pub(crate) enum Command<'a> {
    /// A barrier or a hint. Commands finish before the next begins, so these have nothing to do.
    Nothing,
    ExpectLink(bool),
    Set(Setting),
    Clear,
    DrawRect(Rect),
    DrawArrays {
        topology: Topology,
        first: u32,
        count: u32,
        instances: u32,
    },
    Compute([u32; 3]),
    /// The value of an attribute that has no array.
    Attribute(Column<'a>),
    Resource(Resource<'a>),
    Texture(TextureCommand),
    Bind {
        draw: bool,
        read: bool,
        surface: SurfaceChoice,
    },
    Blit(Filter),
    Tolerance(Color),
    Probe(Probe),
    List(ListCommand),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Setting {
    ClearColor(Color),
    ClearDepth(f32),
    Enable(Capability, bool),
    ClipPlane(usize, Color),
    DepthFunction(Compare),
    BlendFunction(Blend),
    /// `None` maps coordinates to the pixels of the draw target.
    Projection(Option<DMat4>),
    Viewport(usize, Viewport),
    PolygonMode(PolygonMode),
    ProvokingVertex(ProvokingVertex),
    FlatColors(bool),
    PatchVertices(u32),
    OuterLevels([f32; 4]),
    InnerLevels([f32; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Capability {
    ClipDistance(usize),
    DepthTest,
    Blend,
    CullFace,
    ProgramPointSize,
    TwoSidedColors,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    /// x, y, width and height.
    pub(crate) area: [f32; 4],
    pub(crate) in_pixels: bool,
    pub(crate) texture_area: Option<[f32; 4]>,
    pub(crate) as_patch: bool,
    pub(crate) instances: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum BufferKind {
    Storage,
    Counters,
}

/// A binding point.
pub(crate) type BufferId = (BufferKind, u32);

#[derive(Clone, Debug)]
pub(crate) enum Resource<'a> {
    /// By its name or its location. The last words may be missing.
    Uniform {
        name: &'a str,
        ty: Numeric,
        words: Vec<u32>,
    },
    Light {
        name: String,
        numbers: Vec<f64>,
    },
    Subroutine {
        stage: Stage,
        uniform: &'a str,
        function: &'a str,
    },
    /// The element of an array of uniform blocks that later `uniform` commands write.
    BlockIndex(u32),
    /// The one stage that later `uniform` commands write.
    ActiveStage(Stage),
    /// Those outside blocks go back to their first values.
    ResetUniforms,
    Buffer {
        id: BufferId,
        bytes: usize,
    },
    Write {
        id: BufferId,
        offset: usize,
        words: Vec<u32>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TextureTarget {
    D1,
    D2,
    D3,
    Rect,
    Cube,
    D1Array,
    D2Array,
    CubeArray,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TexelFormat {
    pub(crate) format: Format,
    /// The others read as those of (0, 0, 0, 1).
    pub(crate) channels: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TextureCommand {
    Create(NewTexture),
    /// For the texture of this target on the unit that was named last.
    Parameter(TextureTarget, Parameter),
    /// Binds a unit's texture to the image unit of the same number.
    Image(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NewTexture {
    pub(crate) unit: u32,
    pub(crate) target: TextureTarget,
    pub(crate) size: [u32; 3],
    pub(crate) levels: u32,
    pub(crate) format: TexelFormat,
    pub(crate) pattern: Pattern,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pattern {
    Zeros,
    /// Bottom left, bottom right, top left and top right, repeated in cells of this size.
    Cells {
        colors: [Color; 4],
        size: [u32; 2],
    },
    /// Red, green, blue and white quarters.
    Quarters,
    /// A colour for each texel.
    Texels,
    Layers,
    Levels,
    /// x, y and these two, which are folded into the others when channels are too few.
    Coordinates([u32; 2]),
    /// Depths from 0 at the left to 1 at the right.
    DepthRamp,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Parameter {
    Compare(Compare),
    DepthMode([Swizzle; 4]),
    Minify(Filter, Option<Filter>),
    Magnify(Filter),
    Wrap(usize, Wrap),
    RedSource(Swizzle),
    LodBias(f32),
    BaseLevel(u32),
    MaxLevel(u32),
    Border(Color),
}

#[derive(Clone, Debug)]
pub(crate) enum SurfaceChoice {
    Window,
    /// Their units, one for each output. Without a layer, all layers are attached.
    Textures {
        units: Vec<u32>,
        level: usize,
        layer: Option<u32>,
    },
    Multisample {
        format: Format,
        size: [u32; 2],
        samples: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Region {
    All,
    /// x, y, width and height.
    Pixels([u32; 4]),
    /// In fractions of the size, as is the next.
    RelativePixel([f32; 2]),
    Relative([f32; 4]),
}

#[derive(Clone, Debug)]
pub(crate) enum Probe {
    /// Three or four channels.
    Color {
        region: Region,
        wanted: Vec<f32>,
        only_warns: bool,
    },
    Integers {
        region: Region,
        wanted: [u32; 4],
    },
    Depth {
        pixel: [u32; 2],
        wanted: f32,
    },
    Buffer {
        id: BufferId,
        offset: usize,
        scalar: Scalar,
        relation: Relation,
        wanted: Vec<u32>,
    },
}

/// An operator, with whether it holds for less, equal and greater.
pub(crate) type Relation = (&'static str, [bool; 3]);

/// Commands for the one display list.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ListCommand {
    Begin { also_run: bool },
    End,
    Call,
    Delete,
}
