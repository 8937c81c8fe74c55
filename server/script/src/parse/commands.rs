//! The commands of the `[test]` section.

use glam::DMat4;
use glsl_lens_facts::{Numeric, Scalar, Stage};
use glsl_lens_pipeline::{
    Blend, Factor, MAX_CLIP_DISTANCES, PolygonMode, ProvokingVertex, Topology, Viewport,
};
use glsl_lens_vm::{Compare, Filter, word_count};

use super::words::{Parsed, Words};
use super::{probes, textures};
use crate::command::{
    BufferKind, Capability, Column, Command, ListCommand, Rect, Resource, Setting,
};
use crate::run::VIEWPORTS;

const WITHOUT_EFFECT: [&str; 8] = [
    "memory barrier",
    "blend barrier",
    "fbfetch barrier",
    "hint",
    // These four stand in for the names that SPIR-V lacks.
    "block binding",
    "block offset",
    "block matrix stride",
    "block row major",
];

const TOPOLOGIES: [(&str, Topology); 15] = [
    ("GL_POINTS", Topology::Points),
    ("GL_LINES", Topology::Lines),
    ("GL_LINE_STRIP", Topology::LineStrip),
    ("GL_LINE_LOOP", Topology::LineLoop),
    ("GL_TRIANGLES", Topology::Triangles),
    ("GL_TRIANGLE_STRIP", Topology::TriangleStrip),
    ("GL_TRIANGLE_FAN", Topology::TriangleFan),
    ("GL_QUADS", Topology::Quads),
    ("GL_QUAD_STRIP", Topology::QuadStrip),
    ("GL_POLYGON", Topology::Polygon),
    ("GL_LINES_ADJACENCY", Topology::LinesAdjacency),
    ("GL_LINE_STRIP_ADJACENCY", Topology::LineStripAdjacency),
    ("GL_TRIANGLES_ADJACENCY", Topology::TrianglesAdjacency),
    ("GL_TRIANGLE_STRIP_ADJACENCY", Topology::TriangleStripAdjacency),
    // The size is that of `patch parameter vertices` when the draw runs.
    ("GL_PATCHES", Topology::Patches(0)),
];

const STAGES: [(&str, Stage); 6] = [
    ("GL_VERTEX_SHADER", Stage::Vertex),
    ("GL_TESS_CONTROL_SHADER", Stage::TessControl),
    ("GL_TESS_EVALUATION_SHADER", Stage::TessEvaluation),
    ("GL_GEOMETRY_SHADER", Stage::Geometry),
    ("GL_FRAGMENT_SHADER", Stage::Fragment),
    ("GL_COMPUTE_SHADER", Stage::Compute),
];

const CAPABILITIES: [(&str, Capability); 5] = [
    ("GL_DEPTH_TEST", Capability::DepthTest),
    ("GL_BLEND", Capability::Blend),
    ("GL_CULL_FACE", Capability::CullFace),
    ("GL_PROGRAM_POINT_SIZE", Capability::ProgramPointSize),
    ("GL_VERTEX_PROGRAM_TWO_SIDE", Capability::TwoSidedColors),
];

const FACTORS: [(&str, Factor); 10] = [
    ("GL_ZERO", Factor::Zero),
    ("GL_ONE", Factor::One),
    ("GL_SRC_COLOR", Factor::SourceColor),
    ("GL_ONE_MINUS_SRC_COLOR", Factor::OneMinusSourceColor),
    ("GL_SRC_ALPHA", Factor::SourceAlpha),
    ("GL_ONE_MINUS_SRC_ALPHA", Factor::OneMinusSourceAlpha),
    ("GL_DST_COLOR", Factor::DestinationColor),
    ("GL_ONE_MINUS_DST_COLOR", Factor::OneMinusDestinationColor),
    ("GL_DST_ALPHA", Factor::DestinationAlpha),
    ("GL_ONE_MINUS_DST_ALPHA", Factor::OneMinusDestinationAlpha),
];

const LIGHT_MEMBERS: [(&str, (&str, usize)); 10] = [
    ("GL_AMBIENT", ("ambient", 4)),
    ("GL_DIFFUSE", ("diffuse", 4)),
    ("GL_SPECULAR", ("specular", 4)),
    ("GL_POSITION", ("position", 4)),
    ("GL_SPOT_DIRECTION", ("spotDirection", 3)),
    ("GL_SPOT_EXPONENT", ("spotExponent", 1)),
    ("GL_SPOT_CUTOFF", ("spotCutoff", 1)),
    ("GL_CONSTANT_ATTENUATION", ("constantAttenuation", 1)),
    ("GL_LINEAR_ATTENUATION", ("linearAttenuation", 1)),
    ("GL_QUADRATIC_ATTENUATION", ("quadraticAttenuation", 1)),
];

const TEXTURE_COORDINATES: [&str; 8] = [
    "gl_MultiTexCoord0",
    "gl_MultiTexCoord1",
    "gl_MultiTexCoord2",
    "gl_MultiTexCoord3",
    "gl_MultiTexCoord4",
    "gl_MultiTexCoord5",
    "gl_MultiTexCoord6",
    "gl_MultiTexCoord7",
];

const COMPARISONS: [(&str, Compare); 8] = [
    ("never", Compare::Never),
    ("less", Compare::Less),
    ("equal", Compare::Equal),
    ("lequal", Compare::LessOrEqual),
    ("greater", Compare::Greater),
    ("notequal", Compare::NotEqual),
    ("gequal", Compare::GreaterOrEqual),
    ("always", Compare::Always),
];

pub(super) const FILTERS: [(&str, Filter); 2] =
    [("nearest", Filter::Nearest), ("linear", Filter::Linear)];

/// Reads what follows a command's first words.
type Reader = for<'a> fn(&mut Words<'a>) -> Parsed<Command<'a>>;

/// A phrase comes before those that it starts with.
const COMMANDS: &[(&str, Reader)] = &[
    ("uniform", uniform),
    ("draw", draw),
    ("probe", |line| probes::absolute(line).map(Command::Probe)),
    ("relative probe", |line| probes::relative(line).map(Command::Probe)),
    ("tolerance", |line| line.floats().map(Command::Tolerance)),
    ("link", |line| line.choice(&[("success", true), ("error", false)]).map(Command::ExpectLink)),
    ("clear color", |line| set(Setting::ClearColor(line.floats()?))),
    ("clear depth", |line| set(Setting::ClearDepth(line.float()?))),
    ("clear", |line| if line.is_empty() { Ok(Command::Clear) } else { Err(unknown(line)) }),
    ("compute group size", |line| Err(unknown(line))),
    ("compute", |line| line.counts().map(Command::Compute)),
    ("enable", |line| set(Setting::Enable(capability(line)?, true))),
    ("disable", |line| set(Setting::Enable(capability(line)?, false))),
    ("clip plane", |line| set(Setting::ClipPlane(line.index(MAX_CLIP_DISTANCES)?, line.floats()?))),
    ("depthfunc", |line| set(Setting::DepthFunction(comparison(line)?))),
    ("blend func", |line| {
        set(Setting::BlendFunction(Blend::add(line.choice(&FACTORS)?, line.choice(&FACTORS)?)))
    }),
    ("ortho", ortho),
    ("frustum", frustum),
    ("viewport indexed", |line| {
        let index = line.index(VIEWPORTS)?;
        set(Setting::Viewport(index, Viewport { origin: line.floats()?, size: line.floats()? }))
    }),
    ("polygon mode GL_FRONT_AND_BACK", |line| {
        use PolygonMode::{Fill, Line, Point};
        set(Setting::PolygonMode(line.choice(&[
            ("GL_FILL", Fill),
            ("GL_LINE", Line),
            ("GL_POINT", Point),
        ])?))
    }),
    ("provoking vertex", |line| {
        let choices = [("first", ProvokingVertex::First), ("last", ProvokingVertex::Last)];
        set(Setting::ProvokingVertex(line.choice(&choices)?))
    }),
    ("shade model", |line| {
        set(Setting::FlatColors(line.choice(&[("flat", true), ("smooth", false)])?))
    }),
    ("patch parameter vertices", |line| set(Setting::PatchVertices(line.count()?))),
    ("patch parameter default level outer", |line| set(Setting::OuterLevels(line.floats()?))),
    ("patch parameter default level inner", |line| set(Setting::InnerLevels(line.floats()?))),
    ("color", |line| attribute(line, "gl_Color", VEC4)),
    ("texcoord", |line| {
        let name = TEXTURE_COORDINATES[line.index(TEXTURE_COORDINATES.len())?];
        attribute(line, name, VEC4)
    }),
    ("vertex attrib", |line| {
        let (ty, name) = (line.numeric_type()?, line.name()?);
        attribute(line, name, Numeric::vector(ty.scalar, ty.rows))
    }),
    ("light", light),
    ("subuniform", |line| {
        let (stage, uniform, function) = (line.choice(&STAGES)?, line.name()?, line.name()?);
        resource(Resource::Subroutine { stage, uniform, function })
    }),
    ("ubo array index", |line| resource(Resource::BlockIndex(line.count()?))),
    ("block array index", |line| resource(Resource::BlockIndex(line.count()?))),
    ("active shader program", |line| resource(Resource::ActiveStage(line.choice(&STAGES)?))),
    ("program binary save restore", |_| resource(Resource::ResetUniforms)),
    ("ssbo", storage_buffer),
    ("atomic counters", |line| counters(0, line.count()?)),
    ("atomic counter buffer", |line| counters(line.count()?, line.count()?)),
    ("atomic counter", |line| {
        let [binding, index, value] = line.counts()?;
        let (id, offset) = ((BufferKind::Counters, binding), (index as usize).saturating_mul(4));
        resource(Resource::Write { id, offset, words: vec![value] })
    }),
    ("texture", |line| textures::create(line).map(Command::Texture)),
    ("texparameter", |line| textures::parameter(line).map(Command::Texture)),
    ("image texture", |line| textures::image(line).map(Command::Texture)),
    ("fb", |line| {
        let (draw, read) =
            line.pick(&[("draw", (true, false)), ("read", (false, true))]).unwrap_or((true, true));
        Ok(Command::Bind { draw, read, surface: textures::surface(line)? })
    }),
    ("blit color", |line| line.choice(&FILTERS).map(Command::Blit)),
    ("newlist", |line| {
        let also_run = line.choice(&[("GL_COMPILE", false), ("GL_COMPILE_AND_EXECUTE", true)])?;
        Ok(Command::List(ListCommand::Begin { also_run }))
    }),
    ("endlist", |_| Ok(Command::List(ListCommand::End))),
    ("calllist", |_| Ok(Command::List(ListCommand::Call))),
    ("deletelist", |_| Ok(Command::List(ListCommand::Delete))),
];

const VEC4: Numeric = Numeric::vector(Scalar::Float, 4);

/// As in piglit, words after the last that a command needs are passed over.
pub(super) fn command<'a>(line: &mut Words<'a>) -> Parsed<Command<'a>> {
    if WITHOUT_EFFECT.iter().any(|phrase| line.eat(phrase)) {
        return Ok(Command::Nothing);
    }
    line.pick(COMMANDS).ok_or_else(|| unknown(line))?(line)
}

fn unknown(line: &Words) -> Box<glsl_lens_base::Diagnostic> {
    let words = line.text().split_whitespace().take(3);
    let name: Vec<&str> = words.take_while(|word| word.starts_with(char::is_alphabetic)).collect();
    match name.is_empty() {
        true => line.error("expected a command"),
        false => line.error(format!("unknown command `{}`", name.join(" "))),
    }
}

fn set<'a>(setting: Setting) -> Parsed<Command<'a>> {
    Ok(Command::Set(setting))
}

fn resource(resource: Resource) -> Parsed<Command> {
    Ok(Command::Resource(resource))
}

/// `lequal` or `GL_LEQUAL`.
pub(super) fn comparison(line: &mut Words) -> Parsed<Compare> {
    line.read("a comparison such as `GL_LESS` or `gequal`", |word| {
        let name = word.strip_prefix("GL_").unwrap_or(word);
        COMPARISONS.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
    })
}

fn capability(line: &mut Words) -> Parsed<Capability> {
    let is_plane = |index: &usize| {
        ["PLANE", "DISTANCE"].iter().any(|it| line.eat(&format!("GL_CLIP_{it}{index}")))
    };
    match (0..MAX_CLIP_DISTANCES).find(is_plane) {
        Some(index) => Ok(Capability::ClipDistance(index)),
        None => line.choice(&CAPABILITIES),
    }
}

fn uniform<'a>(line: &mut Words<'a>) -> Parsed<Command<'a>> {
    let (ty, name) = (line.numeric_type()?, line.name()?);
    let mut words = Vec::new();
    while words.is_empty() || words.len() < word_count(ty) && !line.is_empty() {
        words.extend(line.value(Numeric::scalar(ty.scalar))?);
    }
    resource(Resource::Uniform { name, ty, words })
}

fn attribute<'a>(line: &mut Words, name: &'a str, ty: Numeric) -> Parsed<Command<'a>> {
    let (span, words) = (line.span(), line.value(ty)?);
    Ok(Command::Attribute(Column {
        span,
        name,
        scalar: ty.scalar,
        matrix_column: 0,
        size: words.len(),
        words,
    }))
}

fn light<'a>(line: &mut Words) -> Parsed<Command<'a>> {
    let (index, (member, count)) = (line.index(8)?, line.choice(&LIGHT_MEMBERS)?);
    line.choice(&[("float", ()), ("int", ())])?;
    let numbers = (0..count).map(|_| line.number()).collect::<Parsed<_>>()?;
    resource(Resource::Light { name: format!("gl_LightSource[{index}].{member}"), numbers })
}

fn draw<'a>(line: &mut Words) -> Parsed<Command<'a>> {
    if line.eat("arrays") {
        let (instanced, topology) = (line.eat("instanced"), line.choice(&TOPOLOGIES)?);
        let [first, count] = line.counts()?;
        let instances = if instanced { line.count()? } else { 1 };
        return Ok(Command::DrawArrays { topology, first, count, instances });
    }
    let Some(instanced) = line.pick(&[("instanced rect", true), ("rect", false)]) else {
        return Err(unknown(line));
    };
    let (textured, in_pixels, as_patch) = (line.eat("tex"), line.eat("ortho"), line.eat("patch"));
    let instances = if instanced { line.count()? } else { 1 };
    let (area, texture_area) = (line.floats()?, textured.then(|| line.floats()).transpose()?);
    Ok(Command::DrawRect(Rect { area, in_pixels, texture_area, as_patch, instances }))
}

fn ortho<'a>(line: &mut Words) -> Parsed<Command<'a>> {
    let sides: Option<[f64; 4]> =
        (!line.is_empty()).then(|| line.several(Words::number)).transpose()?;
    set(Setting::Projection(sides.map(crate::run::orthographic)))
}

fn frustum<'a>(line: &mut Words) -> Parsed<Command<'a>> {
    let [left, right, bottom, top, near, far] = line.several(Words::number)?;
    let (width, height, depth) = (right - left, top - bottom, far - near);
    set(Setting::Projection(Some(DMat4::from_cols_array_2d(&[
        [2.0 * near / width, 0.0, 0.0, 0.0],
        [0.0, 2.0 * near / height, 0.0, 0.0],
        [(right + left) / width, (top + bottom) / height, -(far + near) / depth, -1.0],
        [0.0, 0.0, -2.0 * far * near / depth, 0.0],
    ]))))
}

fn counters<'a>(binding: u32, count: u32) -> Parsed<Command<'a>> {
    let bytes = (count as usize).saturating_mul(4);
    resource(Resource::Buffer { id: (BufferKind::Counters, binding), bytes })
}

fn storage_buffer<'a>(line: &mut Words) -> Parsed<Command<'a>> {
    let id = (BufferKind::Storage, line.count()?);
    if !line.eat("subdata") {
        return resource(Resource::Buffer { id, bytes: line.count()? as usize });
    }
    let (scalar, offset) = (line.choice(&probes::SCALARS)?, probes::byte_offset(line)?);
    resource(Resource::Write { id, offset, words: line.value(Numeric::scalar(scalar))? })
}
