//! What can be written to.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Stage;

use crate::check::Checker;
use crate::check::arrayed::is_arrayed;
use crate::check::usage::written_parts;
use crate::hir::{Access, ExprId, ExprKind, Storage, Type, VariableId};
use crate::record::Write;

impl Checker<'_> {
    /// Checks a write to `place`, and records it. Returns whether it is allowed.
    pub(super) fn write_to(&mut self, place: ExprId, write: Write) -> bool {
        let span = self.module[place].span;
        if self.ty(place) == Type::Error {
            return false;
        }
        let fault = self.why_not_writable(place, span);
        self.module.record.writes.push((place, write));
        for part in written_parts(&self.module, place) {
            let is_field = self.module.selected_field(part).is_some();
            if is_field || matches!(self.module[part].kind, ExprKind::Variable(_)) {
                self.mark_reference_written(part);
            }
        }
        fault.map(|error| self.report(error)).is_none()
    }

    /// The name that ends `expr` was recorded as a read.
    fn mark_reference_written(&mut self, expr: ExprId) {
        let Span { file, start, end } = self.module[expr].span;
        let tokens = &self.unit.tokens;
        let recent = self
            .module
            .references
            .iter_mut()
            .rev()
            .take_while(|it| it.token >= self.first_token)
            .take(4096);
        let mut names = recent.map(|reference| (tokens[reference.token as usize].span, reference));
        if let Some((_, reference)) =
            names.find(|(span, _)| span.file == file && span.start >= start && span.end == end)
        {
            reference.access = Access::Write;
        }
    }

    fn why_not_writable(&self, place: ExprId, span: Span) -> Option<Diagnostic> {
        let refuse = |message: String| Some(Diagnostic::error(Code::NotAssignable, span, message));
        let ty = self.ty(place);
        if ty.numeric().is_none() && !ty.is_ray_state() && self.is_unassignable_opaque(ty) {
            return refuse(format!("`{}` is opaque, so it cannot be written", self.name_of(ty)));
        }
        let mut vertex_index: Option<ExprId> = None;
        for part in self.module.access_path(place) {
            match self.module[part].kind {
                ExprKind::Swizzle { lanes, .. } => {
                    let lanes = lanes.as_slice();
                    if (1..lanes.len()).any(|at| lanes[..at].contains(&lanes[at])) {
                        return refuse(
                            "a swizzle that repeats a component cannot be written".to_owned(),
                        );
                    }
                }
                ExprKind::Field { base, .. } => {
                    let field = self.module.field(part)?;
                    if field.qualifiers.memory.readonly
                        && !self.module.types.innermost(field.ty).is_image()
                    {
                        return refuse(format!("`{}` is `readonly`", field.name))
                            .map(|it| it.with_related(field.span, "declared here"));
                    }
                    if matches!(self.ty(base), Type::Reference(_)) {
                        return None;
                    }
                }
                ExprKind::Index { index, .. } => vertex_index = Some(index),
                ExprKind::Variable(id) => {
                    return self.why_variable_not_writable(id, vertex_index, span);
                }
                _ if self.ty(part) == Type::Error => return None,
                _ => return refuse("only a variable, or a part of one, can be written".to_owned()),
            }
        }
        None
    }

    fn why_variable_not_writable(
        &self,
        id: VariableId,
        first_index: Option<ExprId>,
        span: Span,
    ) -> Option<Diagnostic> {
        let variable = &self.module[id];
        let name = if variable.name.is_empty() {
            "this".to_owned()
        } else {
            format!("`{}`", variable.name)
        };
        let what = match variable.storage {
            _ if variable.qualifiers.is_const => "a constant",
            Storage::In | Storage::Uniform => variable.storage.noun(),
            Storage::Buffer if variable.qualifiers.layout.has("shaderRecordEXT") => {
                "in the shader record"
            }
            Storage::HitAttribute
                if self.dialect.stage.is_some_and(|it| it != Stage::Intersection) =>
            {
                "a hit attribute"
            }
            Storage::TaskPayload if self.in_stage(Stage::Mesh) => "the task payload",
            Storage::Out
                if self.in_stage(Stage::TessControl)
                    && is_arrayed(self.dialect.stage, variable) =>
            {
                let is_own = |index: ExprId| match self.module[index].kind {
                    ExprKind::Variable(index) => self.module[index].name == "gl_InvocationID",
                    _ => self.ty(index) == Type::Error,
                };
                let error = Diagnostic::error(
                    Code::OutputIndex,
                    span,
                    "a tessellation control shader may only write its own output vertex",
                );
                let help = format!(
                    "index it with exactly `gl_InvocationID`: `{}[gl_InvocationID]`",
                    variable.name
                );
                return (!first_index.is_some_and(is_own)).then(|| error.with_help(help));
            }
            _ => return None,
        };
        let message = format!("{name} is {what}, so it cannot be written");
        Some(match variable.builtin {
            Some(_) => Diagnostic::error(Code::BuiltinReadonly, span, message)
                .with_help("copy it to a variable of your own"),
            None => Diagnostic::error(Code::NotAssignable, span, message)
                .with_related(variable.span, "declared here"),
        })
    }
}
