//! Inputs and outputs with one element for each vertex, whose size the stage's layout gives.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::Stage;

use super::Checker;
use crate::hir::{Layout, Length, Module, Storage, Variable, VariableId};
use crate::limits;

/// Whether the variable's outermost dimension counts vertices or primitives.
pub(crate) fn is_arrayed(stage: Option<Stage>, variable: &Variable) -> bool {
    let by_stage = match (stage, variable.storage) {
        (Some(Stage::Geometry | Stage::TessControl | Stage::TessEvaluation), Storage::In) => true,
        (Some(Stage::TessControl | Stage::Mesh), Storage::Out) => true,
        (Some(Stage::Fragment), Storage::In) => variable.qualifiers.per_vertex,
        _ => false,
    };
    let is_plain_builtin = variable.builtin.is_some()
        && stage != Some(Stage::Mesh)
        && !matches!(&*variable.name, "gl_in" | "gl_out");
    by_stage && !variable.qualifiers.patch && !is_plain_builtin
}

/// The vertices of a geometry shader's input primitive.
pub(crate) fn vertices_in(input: &Layout) -> Option<u32> {
    input.entries().iter().find_map(|entry| match entry.name {
        "points" => Some(1),
        "lines" => Some(2),
        "triangles" => Some(3),
        "lines_adjacency" => Some(4),
        "triangles_adjacency" => Some(6),
        _ => None,
    })
}

/// The length that an arrayed variable must have, and what says so.
fn required_length(
    module: &Module,
    stage: Stage,
    variable: &Variable,
) -> Option<(u32, &'static str)> {
    let output = |name: &'static str| Some((module.layout.output.value(name)?, name));
    match (stage, variable.storage) {
        (Stage::Geometry, _) => Some((vertices_in(&module.layout.input)?, "the input primitive")),
        (Stage::Fragment, _) => Some((3, "a triangle")),
        (Stage::Mesh, _)
            if variable.qualifiers.per_primitive || variable.name.contains("Primitive") =>
        {
            output("max_primitives")
        }
        (Stage::Mesh, _) => output("max_vertices"),
        (_, Storage::Out) => output("vertices"),
        _ => Some((limits::implementation("gl_MaxPatchVertices"), "gl_MaxPatchVertices")),
    }
}

impl Checker<'_> {
    pub(super) fn size_all_arrayed(&mut self) {
        for index in 0..self.module.globals.len() {
            self.size_arrayed(self.module.globals[index]);
        }
    }

    /// Gives an arrayed variable its length, or reports that it has another.
    pub(super) fn size_arrayed(&mut self, id: VariableId) {
        let variable = &self.module[id];
        let Some(stage) = self.dialect.stage.filter(|&stage| is_arrayed(Some(stage), variable))
        else {
            return;
        };
        let Some(array) = self.module.types.array(variable.ty) else { return };
        let (span, name) = (variable.span, variable.name.clone());
        let Some((required, cause)) = required_length(&self.module, stage, variable) else {
            return self.check_same_length_as_others(id, array.length);
        };
        let cause = if cause.contains(' ') { cause.to_owned() } else { format!("`{cause}`") };
        match array.length {
            Length::Fixed(length)
                if length == required || (stage == Stage::Fragment && length < required) => {}
            Length::Fixed(length) => {
                let message =
                    format!("`{name}` has {length} elements, but {cause} makes it {required}");
                let error = Diagnostic::error(Code::ArraySize, span, message);
                self.report(error.with_help("leave the size out: `[]`"));
            }
            _ => {
                if variable.used_length > required {
                    let message = format!(
                        "`{name}[{}]` is used, but {cause} gives it {required} elements",
                        variable.used_length - 1
                    );
                    self.error(Code::ArraySize, span, message);
                }
                self.module.variables[id].ty =
                    self.module.types.array_of(array.element, Length::Fixed(required));
            }
        }
    }

    /// Before the layout is known, those that have a size must agree on it.
    fn check_same_length_as_others(&mut self, id: VariableId, length: Length) {
        let (Length::Fixed(length), false) = (length, self.in_stage(Stage::Mesh)) else { return };
        let module = &self.module;
        let peers = module.globals.iter().map(|&other| &module[other]);
        let mut peers = peers
            .filter(|it| it.storage == module[id].storage && is_arrayed(self.dialect.stage, it));
        let first =
            peers.find_map(|it| Some((it.span, module.types.array(it.ty)?.length.fixed()?)));
        if let Some((span, other)) = first.filter(|first| first.1 != length) {
            let message = format!(
                "`{}` has {length} elements, but an earlier per-vertex array has {other}",
                module[id].name
            );
            self.report(
                Diagnostic::error(Code::ArraySize, module[id].span, message)
                    .with_related(span, "declared here"),
            );
        }
    }
}
