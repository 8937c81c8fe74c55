//! Subroutine types, their implementations and their uniforms.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::{Interface, Subject};
use glsl_lens_syntax::ast::TokenRef;

use super::Checker;
use super::names::Wanted;
use super::qualifiers::{Kind, Written};
use crate::hir::{Function, FunctionId, FunctionKind, Storage, Type, Variable, VariableId};
use crate::limits;

impl Checker<'_> {
    /// Takes `subroutine`, `subroutine(A, B)` and `layout(index = …)` from a function's qualifiers.
    pub(super) fn read_subroutine(
        &mut self,
        function: &mut Function,
        written: &mut Written<'_>,
        is_definition: bool,
    ) {
        let implements = !written.subroutine_types.is_empty();
        let place = if implements {
            Ok((Interface::Subroutine, Subject::Variable))
        } else {
            Err("a function")
        };
        self.place_layout(&mut written.qualifiers.layout, place, "");
        let Some(word) = written.word(Kind::Subroutine) else { return };
        match (implements, is_definition) {
            (false, false) => function.kind = FunctionKind::SubroutineType,
            (false, true) => self.error(
                Code::Declaration,
                word.span,
                "a subroutine's definition lists its types: `subroutine(Type)`",
            ),
            (true, false) => self.error(
                Code::Declaration,
                word.span,
                "`subroutine(…)` goes on a definition, not on a prototype",
            ),
            (true, true) => {
                let types = written.subroutine_types.iter();
                function.implements =
                    types.filter_map(|&name| self.implemented_type(name, function)).collect();
            }
        }
        let Some(index) = written.qualifiers.layout.entry("index") else { return };
        function.subroutine_index = index.value;
        let most = u64::from(limits::implementation("MAX_SUBROUTINES")) - 1;
        self.check_at_most("index", index.value.unwrap_or(0).into(), most, index.span);
        let other = self.module.functions.values().find(|it| it.subroutine_index == index.value);
        if let Some(other) = other {
            let error = Diagnostic::error(
                Code::Layout,
                index.span,
                format!("`{}` already has this index", other.name),
            );
            self.report(error.with_related(other.span, "declared here"));
        }
    }

    fn implemented_type(&mut self, name: TokenRef, function: &Function) -> Option<FunctionId> {
        let Some(Type::Subroutine(id)) = self.lookup_type(name) else {
            self.unknown_name(name, Wanted::Type);
            return None;
        };
        let ty = &self.module[id];
        let direction = |&id: &VariableId| self.module[id].storage;
        let same_directions =
            ty.parameters.iter().map(direction).eq(function.parameters.iter().map(direction));
        if ty.result != function.result
            || !self.same_parameter_types(ty, function)
            || !same_directions
        {
            let message = format!(
                "`{}` does not have the signature of `{}`",
                function.name,
                self.module.signature(id)
            );
            self.report(
                Diagnostic::error(Code::TypeMismatch, self.span(name), message)
                    .with_related(ty.span, "declared here"),
            );
        }
        Some(id)
    }

    pub(super) fn check_subroutine_overloads(&mut self, name: TokenRef, new: &Function) {
        let is_rival = |old: &&Function| {
            let is_subroutine = !old.implements.is_empty() || !new.implements.is_empty();
            is_subroutine && !self.same_parameter_types(old, new)
        };
        let rival = self
            .overloads_in_scope(name)
            .map(|it| &self.module[it.0])
            .find(is_rival)
            .map(|it| it.span);
        if rival.is_some() {
            self.report_redefinition(
                new.span,
                format!("`{}` is a subroutine, so it cannot be overloaded", new.name),
                rival,
            );
        }
    }

    pub(super) fn check_subroutine_variable(&mut self, variable: &Variable, written: &Written<'_>) {
        let element = self.module.types.innermost(variable.ty);
        let is_subroutine = matches!(element, Type::Subroutine(_));
        let is_declared_so = written.word(Kind::Subroutine).is_some();
        let is_uniform =
            variable.storage == Storage::Uniform && written.subroutine_types.is_empty();
        if element != Type::Error
            && (is_subroutine || is_declared_so)
            && !(is_subroutine && is_declared_so && is_uniform)
        {
            self.error(
                Code::Declaration,
                variable.span,
                "a subroutine variable is declared as `subroutine uniform Type name;`",
            );
        }
    }
}
