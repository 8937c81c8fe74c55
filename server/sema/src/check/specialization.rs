//! Specialisation constants, whose values the application may replace.
//!
//! They are folded with their default values like other constants. These rules say where such a
//! value must not be relied on, and which operations a pipeline cannot redo.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Feature;
use rustc_hash::FxHashMap;

use super::Checker;
use crate::hir::{ExprId, ExprKind, Layout, Storage, Type, VariableId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Constness {
    Fixed,
    Specialized,
    /// The operation here makes a run-time value of a specialisation constant.
    Lost(Span),
}

#[derive(Default)]
pub(super) struct Specialization {
    /// The constants that are not [`Constness::Fixed`].
    constants: FxHashMap<VariableId, Constness>,
    /// Where each `constant_id` was given.
    ids: FxHashMap<u32, Span>,
}

impl Checker<'_> {
    /// Notes what a newly declared constant depends on.
    pub(super) fn record_constant(&mut self, id: VariableId) {
        let variable = &self.module[id];
        let (layout, is_global) =
            (variable.qualifiers.layout.clone(), variable.storage == Storage::Global);
        if let Some(value) = variable.initializer.filter(|&it| self.module.value(it).is_some()) {
            match self.constness(value) {
                Constness::Fixed => {}
                Constness::Lost(span) if is_global => self.report_lost(span),
                constness => _ = self.specialization.constants.insert(id, constness),
            }
        }
        self.give_constant_id(id, &layout);
    }

    /// `layout(constant_id = 1) gl_MaxDrawBuffers;`
    pub(super) fn specialize_builtin(&mut self, id: VariableId, layout: &Layout, span: Span) {
        let variable = &self.module[id];
        let is_scalar = variable.ty.is_integer_scalar();
        if variable.builtin.is_none() || !variable.qualifiers.is_const || !is_scalar {
            self.error(
                Code::Layout,
                span,
                "only a built-in scalar constant can be given a `constant_id` afterwards",
            );
        } else if self.used.contains(&id) {
            let message =
                format!("`{}` must get its `constant_id` before its first use", variable.name);
            self.error(Code::Layout, span, message);
        } else {
            self.give_constant_id(id, layout);
        }
    }

    fn give_constant_id(&mut self, id: VariableId, layout: &Layout) {
        let Some(entry) = layout.entry("constant_id") else { return };
        self.mark_specialized(id);
        let first = *self.specialization.ids.entry(entry.value.unwrap_or(0)).or_insert(entry.span);
        if first != entry.span {
            let error = Diagnostic::error(
                Code::Layout,
                entry.span,
                format!("another constant has `{entry}`"),
            );
            self.pedantic(error.with_related(first, "given here"));
        }
    }

    pub(super) fn mark_specialized(&mut self, id: VariableId) {
        self.specialization.constants.insert(id, Constness::Specialized);
    }

    /// Whether a constant expression depends on a specialisation constant.
    pub(super) fn is_specialized(&self, expr: ExprId) -> bool {
        self.constness(expr) != Constness::Fixed
    }

    /// The same, where the expression must stay constant.
    pub(super) fn check_specialized(&mut self, expr: ExprId) -> bool {
        let constness = self.constness(expr);
        if let Constness::Lost(span) = constness {
            self.report_lost(span);
        }
        constness != Constness::Fixed
    }

    fn report_lost(&mut self, span: Span) {
        let message = "this operation on a specialisation constant does not give a constant";
        let help = "operators on integers and booleans do; compute the rest inside a function";
        self.pedantic(Diagnostic::error(Code::NotConstant, span, message).with_help(help));
    }

    fn constness(&self, expr: ExprId) -> Constness {
        let constants = &self.specialization.constants;
        let mut constness = Constness::Fixed;
        match self.module[expr].kind {
            _ if constants.is_empty() => {}
            ExprKind::Variable(id) => constness = constants.get(&id).copied().unwrap_or(constness),
            ExprKind::Length(array) => {
                if self
                    .module
                    .types
                    .array(self.module[array].ty)
                    .is_some_and(|it| it.is_specialized)
                {
                    constness = Constness::Specialized;
                }
            }
            ref kind => kind.for_each_operand(|operand| {
                constness = constness.max(match self.constness(operand) {
                    Constness::Specialized if !self.keeps_specialized(expr, operand) => {
                        Constness::Lost(self.module[expr].span)
                    }
                    other => other,
                });
            }),
        }
        constness
    }

    /// Whether a pipeline can redo `expr` for another value of `operand`.
    fn keeps_specialized(&self, expr: ExprId, operand: ExprId) -> bool {
        let is_float =
            |expr: ExprId| self.module[expr].ty.numeric().is_some_and(|it| it.scalar.is_float());
        let ty = self.module[expr].ty;
        match self.module[expr].kind {
            ExprKind::Call { .. } => false,
            ExprKind::Unary(..) | ExprKind::Binary(..) => !is_float(operand),
            ExprKind::Convert(_) => is_float(expr) == is_float(operand),
            ExprKind::Construct(_) => match ty {
                Type::Numeric(it) if it.is_scalar() => is_float(expr) == is_float(operand),
                Type::Reference(_) => true,
                _ if self.has(Feature::SpecializedComposites) => true,
                Type::Numeric(it) => it.is_vector() && is_float(expr) == is_float(operand),
                _ => false,
            },
            _ => true,
        }
    }

    /// Reports a whole value that holds an array of a specialised size. Returns whether it is one.
    pub(super) fn refuse_specialized_size(&mut self, ty: Type, verb: &str, span: Span) -> bool {
        let types = &self.module.types;
        let is_specialized = |ty: Type| types.array(ty).is_some_and(|it| it.is_specialized);
        let is_refused =
            !self.specialization.constants.is_empty() && types.contains(ty, &is_specialized);
        if is_refused {
            let message =
                format!("an array whose size is a specialisation constant cannot be {verb}");
            self.report(
                Diagnostic::error(Code::ArraySize, span, message)
                    .with_help("go through its elements in a loop"),
            );
        }
        is_refused
    }
}
