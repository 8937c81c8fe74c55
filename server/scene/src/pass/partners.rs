//! The stages that a program lacks, written to fit those that it has.
//!
//! Their own names have a doubled prefix, which keeps them apart from the user's varyings and still
//! lets the scene feed them by name.

use std::collections::BTreeMap;
use std::fmt::Write;

use glsl_lens_facts::{Numeric, Stage};
use glsl_lens_pipeline::Program;
use glsl_lens_vm::{Interface, Shader, Varying};

use crate::SceneError;
use crate::names::{Attribute, words};

/// What a default vertex shader does to positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Transform {
    None,
    Camera,
    /// Keeps a picture upright under Vulkan.
    FlipY,
}

/// Adds a vertex, an evaluation and a fragment shader where one is needed.
pub(super) fn complete(program: &mut Program, transform: Transform) -> Result<(), SceneError> {
    if let (Some(control), None) =
        (program.stage(Stage::TessControl), program.stage(Stage::TessEvaluation))
    {
        let text = evaluation_shader(control.interface());
        program.attach(compile(Stage::TessEvaluation, &text)?);
    }
    if let Some(first) = program.stages().first().filter(|it| it.shader.stage() != Stage::Vertex) {
        let text = vertex_shader(first.interface(), transform);
        program.attach(compile(Stage::Vertex, &text)?);
    }
    if let (Some(last), None) = (program.last_vertex_stage(), program.stage(Stage::Fragment)) {
        let text = fragment_shader(last.interface());
        program.attach(compile(Stage::Fragment, &text)?);
    }
    Ok(())
}

fn compile(stage: Stage, text: &str) -> Result<Shader, SceneError> {
    let options = glsl_lens_syntax::Options { stage: Some(stage), ..Default::default() };
    let unit =
        glsl_lens_syntax::parse_text(&format!("#version 450 compatibility\n{text}"), &options);
    let module = glsl_lens_sema::check(&unit, &Default::default());
    let fail = |message: &str| {
        SceneError::Setup(format!(
            "no default {} shader fits, so write one: {message}",
            stage.name()
        ))
    };
    match unit.diagnostics.iter().chain(&module.diagnostics).find(|it| it.is_error()) {
        Some(error) => Err(fail(&error.message)),
        None => {
            Shader::compile(stage, &[&module], &Default::default()).map_err(|it| fail(&it.message))
        }
    }
}

/// Declarations of the same varyings for the stage on the other side.
#[derive(Default)]
struct Declarations {
    /// The members of each block. Those outside blocks are under the empty name.
    members: BTreeMap<String, Vec<String>>,
}

impl Declarations {
    /// Gives the expression that names it, or `None` for a part of an array or a nested struct.
    fn add(&mut self, varying: &Varying, direction: &str) -> Option<String> {
        let Varying { name, ty, location, component, .. } = varying;
        let (block, member) = name.split_once('.').unwrap_or(("", name));
        if name.contains('[') || member.contains('.') {
            return None;
        }
        let layout = match (location, component) {
            (None, _) => String::new(),
            (Some(location), 0) => format!("layout(location = {location}) "),
            (Some(location), _) => {
                format!("layout(location = {location}, component = {component}) ")
            }
        };
        let declaration = format!("{layout}{direction} {ty} {member};");
        self.members.entry(block.to_owned()).or_default().push(declaration);
        Some(if block.is_empty() { name.clone() } else { format!("v_v{name}") })
    }

    fn text(&self, direction: &str) -> String {
        let declare = |(block, members): (&String, &Vec<String>)| match members.join("\n") {
            members if block.is_empty() => format!("{members}\n"),
            members => format!("{direction} {block} {{ {members} }} v_v{block};\n"),
        };
        self.members.iter().map(declare).collect()
    }
}

fn role(varying: &Varying) -> Option<Attribute> {
    let is_pair = varying.ty == Numeric::vector(glsl_lens_facts::Scalar::Float, 2);
    let is_single = varying.ty.scalar.bits() == 32 && !varying.patch;
    Attribute::of(&varying.name, varying.ty)
        .or(is_pair.then_some(Attribute::Uv))
        .filter(|_| varying.used && is_single)
}

fn vertex_shader(next: &Interface, transform: Transform) -> String {
    let (mut declarations, mut body) = (Declarations::default(), String::new());
    for input in &next.inputs {
        let in_view = transform == Transform::Camera
            && words(&input.name).iter().any(|it| matches!(&**it, "view" | "eye"));
        let value = match role(input) {
            None => continue,
            Some(_) if input.name == "surfacePosition" => {
                "(a_a_uv - 0.5) * vec4(u_u_aspect, 1, 0, 0)"
            }
            Some(Attribute::Position) if in_view => "u_u_modelView * a_a_position",
            Some(Attribute::Normal) if in_view => "u_u_modelView * a_a_normal",
            Some(Attribute::Position) => "a_a_position",
            Some(Attribute::Normal) => "a_a_normal",
            Some(Attribute::Uv) => "a_a_uv",
            Some(Attribute::Color) => "a_a_color",
            Some(Attribute::Tangent) => "a_a_tangent",
            Some(Attribute::Bitangent) => "a_a_bitangent",
        };
        let target = match input.name.as_str() {
            "gl_Color" | "gl_FrontColor" => Some("gl_FrontColor".to_owned()),
            name if name.starts_with("gl_TexCoord[") => Some(name.to_owned()),
            name if name.starts_with("gl_") => None,
            _ => declarations.add(input, "out"),
        };
        if let Some(target) = target {
            let _ = writeln!(body, "{target} = {}({value});", input.ty);
        }
    }
    let transform = match transform {
        Transform::None => "",
        Transform::Camera => "u_u_mvp * ",
        Transform::FlipY => "vec4(1, -1, 1, 1) * ",
    };
    format!(
        "in vec4 a_a_position, a_a_normal, a_a_uv, a_a_color, a_a_tangent, a_a_bitangent;
        uniform mat4 u_u_mvp, u_u_modelView;
        uniform float u_u_aspect;
        {}
        void main() {{ {body} gl_Position = {transform}a_a_position; }}",
        declarations.text("out"),
    )
}

fn evaluation_shader(control: &Interface) -> String {
    let (domain, position) = match control.output_layout.value("vertices") {
        Some(4) => ("quads", "mix(mix(P(0), P(1), t.x), mix(P(3), P(2), t.x), t.y)"),
        Some(2) => ("isolines", "mix(P(0), P(1), t.x)"),
        _ => ("triangles", "t.x * P(0) + t.y * P(1) + t.z * P(2)"),
    };
    format!(
        "#define P(i) gl_in[i].gl_Position
        layout({domain}) in;
        void main() {{ vec3 t = gl_TessCoord; gl_Position = {position}; }}"
    )
}

/// Shows the colour, or else a chequer by the texture coordinate, lit by the normal or else by each face's slope.
fn fragment_shader(last: &Interface) -> String {
    let mut declarations = Declarations::default();
    let mut input = |wanted: Attribute, rows: u8| {
        let mut fitting =
            last.outputs.iter().filter(|it| role(it) == Some(wanted) && it.ty.rows >= rows);
        fitting.find_map(|output| match output.name.as_str() {
            "gl_FrontColor" => Some("gl_Color".to_owned()),
            name if name.starts_with("gl_") => None,
            _ => declarations.add(output, "in"),
        })
    };
    let (color, uv, normal) =
        (input(Attribute::Color, 3), input(Attribute::Uv, 2), input(Attribute::Normal, 3));
    // A surface that faces the screen shows the user's own colours as they are.
    let light = if color.is_some() { "vec3(0, 0, 1)" } else { "normalize(vec3(0.3, 0.5, 0.8))" };
    let slope = "vec3(u_u_resolution.y * vec2(dFdx(v_v_depth), dFdy(v_v_depth)), 0.73 * v_v_depth)";
    let normal = normal.map_or(slope.to_owned(), |normal| format!("{normal}.xyz"));
    let color = match (color, uv) {
        (Some(color), _) => format!("{color}.rgb"),
        (None, Some(uv)) => format!(
            "mix(vec3(0.5, 0.52, 0.9), vec3(0.9), mod(dot(floor(12.0 * {uv}.xy), vec2(1)), 2.0))"
        ),
        (None, None) => "vec3(0.78, 0.8, 0.95)".to_owned(),
    };
    format!(
        "uniform vec2 u_u_resolution;
        out vec4 o_o_color;
        {}
        void main() {{
            float v_v_depth = 1.0 / gl_FragCoord.w;
            float v_v_light = dot(normalize({normal} + 1e-9), {light});
            o_o_color = vec4({color} * (0.6 + 0.4 * v_v_light), 1.0);
        }}",
        declarations.text("in"),
    )
}
