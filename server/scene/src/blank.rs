//! Why a picture is blank, from the pipeline's counters.

use glsl_lens_base::Span;
use glsl_lens_facts::Stage;
use glsl_lens_pipeline::{ClipPlane, Counters};
use serde::Serialize;

use crate::pass::{Pass, Uniform};
use crate::{Finding, Picture, Scene, Shot};

#[derive(Clone, Debug, Serialize)]
pub struct Blank {
    #[serde(flatten)]
    pub finding: Finding,
    /// A matrix that is zero, and probably should not be.
    pub matrix: Option<String>,
}

/// What is wrong, what to do about it, and where.
type Reason = (String, String, Option<Span>);

impl Scene {
    /// `None` when there is something to see in the picture that this shot gave.
    pub fn why_blank(&self, shot: &Shot, picture: &Picture) -> Option<Blank> {
        let (pass, counters) = (&self.passes[self.shown(shot)], self.counters(shot));
        let zero_matrix = (pass.uniforms.all.iter())
            .find(|it| it.ty.is_matrix() && it.is_zero())
            .filter(|_| counters.fragments == 0 && writes_position(pass));
        let (message, help, span) = match zero_matrix {
            Some(Uniform { name, span, .. }) => (
                format!("Nothing is drawn: the matrix `{name}` is zero"),
                "Uniforms start at zero, and only matrices with usual names, such as `mvp` or `projection`, follow the camera.".to_owned(),
                Some(*span),
            ),
            None if counters.written == 0 => {
                let (message, help, span) = nothing_written(pass, counters);
                (format!("Nothing is drawn: {message}"), help, span)
            }
            None if picture.is_black() => all_black(self, pass),
            None => return None,
        };
        let place = span.and_then(|span| self.place(span));
        let finding = Finding { message, help: vec![help], place };
        Some(Blank { finding, matrix: zero_matrix.map(|it| it.name.clone()) })
    }
}

fn writes_position(pass: &Pass) -> bool {
    let position =
        pass.program().last_vertex_stage().and_then(|it| it.interface().output("gl_Position"));
    position.is_some_and(|it| it.used)
}

fn quoted<'a>(names: impl Iterator<Item = &'a str>) -> Option<String> {
    let names: Vec<String> = names.take(7).map(|name| format!("`{name}`")).collect();
    match names.as_slice() {
        [] => None,
        [shown @ .., _] if names.len() == 7 => Some(format!("{} and more", shown.join(", "))),
        _ => Some(names.join(", ")),
    }
}

fn nothing_written(pass: &Pass, counters: &Counters) -> Reason {
    let last = pass.program().last_vertex_stage().map_or(Stage::Vertex, |it| it.shader.stage());
    let main = pass.shaders.main(last);
    let say = |message: &str, help: &str, span| (message.to_owned(), help.to_owned(), span);
    let unfed = quoted(pass.geometry.unfed.iter().map(String::as_str))
        .map(|names| format!("No attribute of the mesh feeds {names}."));
    let or_unfed = |help: &str| unfed.clone().unwrap_or(help.to_owned());
    let Counters { vertices, zero_positions, zero_w, primitives, .. } = *counters;

    if !writes_position(pass) {
        (
            format!("the {} shader never writes `gl_Position`", last.name()),
            "Every vertex needs a position in clip space.".to_owned(),
            main,
        )
    } else if primitives == 0 && last == Stage::Geometry {
        let help = "A triangle takes three calls of `EmitVertex()` before `EndPrimitive()`, and `max_vertices` must allow them.";
        say("the geometry shader emits no whole primitive", help, main)
    } else if primitives == 0 && last == Stage::TessEvaluation {
        let help = "A patch with an outer level of zero is dropped, and levels that are not written are zero.";
        say("the tessellation levels are zero", help, pass.shaders.main(Stage::TessControl))
    } else if counters.fragments > 0 {
        fragments_lost(pass, counters)
    } else if zero_positions == vertices {
        say(
            "`gl_Position` is zero for every vertex",
            &or_unfed("Either the write does not run, or a factor is zero."),
            main,
        )
    } else if zero_w + zero_positions == vertices {
        say(
            "`gl_Position.w` is zero for every vertex",
            "A point has a w of 1, as in `vec4(position, 1.0)`.",
            main,
        )
    } else if counters.non_finite_positions * 2 >= vertices {
        let help = or_unfed("Look for a division by zero, or `normalize` of a zero vector.");
        say("`gl_Position` is NaN or infinite", &help, main)
    } else if counters.culled > 0 {
        say(
            "every triangle in view is culled",
            "They wind clockwise on the screen, so they face away. A mirroring transform does that.",
            main,
        )
    } else if counters.degenerate == primitives {
        say(
            "no primitive has any area",
            &or_unfed("All their vertices land on one point or one line."),
            main,
        )
    } else if counters.clipped.iter().sum::<u64>() + counters.degenerate == primitives {
        clipped(counters, main)
    } else {
        say(
            "the primitives cover no pixel",
            "They are too small or too thin, or lie past the picture's corners.",
            main,
        )
    }
}

fn fragments_lost(pass: &Pass, counters: &Counters) -> Reason {
    let (message, help) = if counters.discarded >= counters.depth_failed {
        ("every fragment is discarded", "Trace a pixel to see the values that lead to `discard`.")
    } else {
        (
            "every fragment fails the depth test",
            "Their depth is 1, that of the far plane, and only what is nearer passes.",
        )
    };
    (message.to_owned(), help.to_owned(), pass.shaders.main(Stage::Fragment))
}

fn clipped(counters: &Counters, main: Option<Span>) -> Reason {
    let describe = |plane: ClipPlane| match plane {
        ClipPlane::Eye => ("the eye's plane", "w is not above zero, so they are behind the camera"),
        ClipPlane::Near => ("the near plane", "z is too small"),
        ClipPlane::Far => ("the far plane", "z is above w"),
        ClipPlane::Left => ("the left plane", "x is below -w"),
        ClipPlane::Right => ("the right plane", "x is above w"),
        ClipPlane::Bottom => ("the bottom plane", "y is below -w"),
        ClipPlane::Top => ("the top plane", "y is above w"),
        ClipPlane::User => ("the shader's own planes", "a clip or cull distance is negative"),
    };
    let planes = ClipPlane::ALL.into_iter().filter(|&plane| counters.clipped_by(plane) > 0);
    let (names, causes): (Vec<&str>, Vec<&str>) = planes.map(describe).unzip();
    (
        format!("everything is clipped by {}", names.join(" or ")),
        format!("In `gl_Position`, {}.", causes.join(", or ")),
        main,
    )
}

fn all_black(scene: &Scene, pass: &Pass) -> Reason {
    let outputs =
        pass.program().stage(Stage::Fragment).map_or(&[][..], |it| &it.interface().outputs);
    if !outputs.iter().any(|it| it.used && (it.ty.is_vector() || !it.name.starts_with("gl_"))) {
        let help = "Write to an `out vec4`, or to `gl_FragColor`.".to_owned();
        return (
            "The picture is black: the shader writes no colour".to_owned(),
            help,
            pass.shaders.main(Stage::Fragment),
        );
    }
    let uniforms = scene.passes.iter().flat_map(|it| &it.uniforms.all);
    let zeros = uniforms.filter(|it| it.is_zero() && it.chosen.is_none());
    let help = match quoted(zeros.map(|it| it.name.as_str())) {
        Some(names) => format!("Uniforms start at zero, and nothing has set {names}."),
        None => "The shader ran. Trace a pixel to see where its colour is lost.".to_owned(),
    };
    ("Every pixel is black".to_owned(), help, None)
}
