//! Links a script's shaders. Unlike files that are only checked, they must be all of the program.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::Stage;
use glsl_lens_sema::hir::{Storage, Variable};
use glsl_lens_sema::{self as sema, LinkInput};

use super::Checked;
use crate::command::Linking;

pub(super) fn errors(shaders: &[Checked], linking: Linking) -> Vec<Diagnostic> {
    let link = |only: Option<Stage>| {
        let chosen = shaders.iter().filter(|it| only.is_none_or(|stage| it.stage == stage));
        let inputs: Vec<LinkInput> =
            chosen.map(|it| LinkInput { unit: &it.unit, module: &it.module }).collect();
        sema::link(&inputs).diagnostics
    };
    let mut errors = match linking {
        Linking::EachStage => Stage::all().map(Some).flat_map(link).collect(),
        _ => link(None),
    };
    errors.retain(Diagnostic::is_error);
    if errors.is_empty() {
        let program = Shaders { all: shaders, linking };
        errors.extend(
            shaders.iter().find_map(|it| program.gap(it).or_else(|| program.unwritten(it))),
        );
    }
    errors
}

struct Shaders<'a> {
    all: &'a [Checked],
    linking: Linking,
}

impl Shaders<'_> {
    fn of(&self, stage: Stage) -> impl Iterator<Item = &Checked> {
        self.all.iter().filter(move |shader| shader.stage == stage)
    }

    fn has(&self, stage: Stage) -> bool {
        self.of(stage).next().is_some()
    }

    /// A `main` or a stage that is missing, or one too many.
    fn gap(&self, shader: &Checked) -> Option<Diagnostic> {
        let (stage, name) = (shader.stage, shader.stage.name());
        let needs: &[Stage] = match (stage, shader.module.dialect.is_es()) {
            _ if self.linking != Linking::Whole => &[],
            (Stage::TessControl, _) => &[Stage::Vertex, Stage::TessEvaluation],
            (Stage::TessEvaluation, true) => &[Stage::Vertex, Stage::TessControl],
            (Stage::TessEvaluation | Stage::Geometry, _) | (Stage::Fragment, true) => {
                &[Stage::Vertex]
            }
            (Stage::Vertex, true) => &[Stage::Fragment],
            _ => &[],
        };
        let mixed = self.linking != Linking::EachStage
            && stage != Stage::Compute
            && self.has(Stage::Compute);
        let (code, message) = match needs.iter().find(|&&needed| !self.has(needed)) {
            _ if self.of(stage).all(|it| it.module.definition("main").is_none()) => {
                (Code::LinkFunction, format!("no {name} shader defines `main`"))
            }
            _ if mixed => {
                (Code::LinkLayout, format!("a {name} shader cannot link with a compute shader"))
            }
            Some(needed) => (
                Code::LinkInterface,
                format!("this {name} shader needs a {} shader", needed.name()),
            ),
            None => return None,
        };
        Some(Diagnostic::error(code, shader.header, message))
    }

    /// Before GLSL 1.40 a vertex shader must write `gl_Position`, and before 1.30 every varying
    /// that the fragment shader reads.
    fn unwritten(&self, shader: &Checked) -> Option<Diagnostic> {
        let version = shader.module.dialect.version.filter(|it| !it.is_es())?.number;
        let is_unwritten = |name: &str| {
            let mut declared =
                self.of(Stage::Vertex).filter_map(|it| Some(&it.module[it.module.global(name)?]));
            self.has(Stage::Vertex) && declared.all(|variable| variable.first_write.is_none())
        };
        let is_read_varying = |it: &&Variable| {
            it.storage == Storage::In && it.builtin.is_none() && it.first_read.is_some()
        };
        let (name, span) = match shader.stage {
            Stage::Vertex if version < 140 && is_unwritten("gl_Position") => {
                ("gl_Position", shader.header)
            }
            Stage::Fragment
                if version < 130
                    && self.linking == Linking::Whole
                    && !self.has(Stage::Geometry) =>
            {
                let varying = shader
                    .module
                    .variables
                    .values()
                    .filter(is_read_varying)
                    .find(|it| is_unwritten(&it.name))?;
                (varying.name.as_str(), varying.span)
            }
            _ => return None,
        };
        let message = format!("in this version of GLSL, the vertex shader must write `{name}`");
        Some(Diagnostic::error(Code::LinkInterface, span, message))
    }
}
