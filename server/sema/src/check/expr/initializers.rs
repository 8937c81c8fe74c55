//! Initialisers, with their lists in braces.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Feature;
use glsl_lens_syntax::ast;

use crate::check::Checker;
use crate::constant::Values;
use crate::hir::{ExprId, ExprKind, Type, Value};
use crate::limits::MAX_CONSTANT_COMPONENTS;

impl Checker<'_> {
    /// The converted value, and the declared type with the sizes that the value gives it.
    pub(in crate::check) fn initializer(
        &mut self,
        initializer: &ast::Expr,
        declared: Type,
    ) -> (ExprId, Type) {
        if matches!(&initializer.kind, ast::ExprKind::List(items) if !items.is_empty()) {
            self.require(Feature::InitializerLists, self.span(initializer.range));
        }
        let value = self.initial_value(initializer, declared);
        let span = self.module[value].span;
        // `= {}` fits any length.
        let is_null = matches!(&initializer.kind, ast::ExprKind::List(items) if items.is_empty());
        if !is_null
            && (self.refuse_specialized_size(declared, "initialised", span)
                || self.refuse_specialized_size(self.ty(value), "an initialiser", span))
        {
            return (self.error_expr(span), Type::Error);
        }
        let ty = self.sized_like(declared, self.ty(value));
        if self.module.types.is_unsized(self.ty(value)) {
            return (
                self.fail(
                    Diagnostic::error(
                        Code::ArraySize,
                        span,
                        "an array without a size cannot be a value",
                    ),
                    span,
                ),
                Type::Error,
            );
        }
        let value = self.coerce(value, ty);
        (value, if self.module.types.is_unsized(ty) { Type::Error } else { ty })
    }

    fn initial_value(&mut self, initializer: &ast::Expr, ty: Type) -> ExprId {
        let ast::ExprKind::List(items) = &initializer.kind else { return self.expr(initializer) };
        let span = self.span(initializer.range);
        if items.is_empty() {
            return self.zeros(ty, span);
        }
        let parts: Vec<ExprId> = (items.iter().enumerate())
            .map(|(index, item)| self.initial_value(item, self.part_type(ty, index)))
            .collect();
        match ty {
            Type::Error => self.error_expr(span),
            _ if ty.is_array() || self.part_count(ty).0 > 0 => self.aggregate(ty, parts, span),
            _ => self.fail(
                Diagnostic::error(
                    Code::TypeMismatch,
                    span,
                    format!("`{}` cannot be initialised with a list", self.name_of(ty)),
                ),
                span,
            ),
        }
    }

    /// `= {}`
    fn zeros(&mut self, ty: Type, span: Span) -> ExprId {
        if !self.require(Feature::NullInitializers, span) || ty == Type::Error {
            return self.error_expr(span);
        }
        let mut values = Values::new();
        if self.module.types.components(ty) <= MAX_CONSTANT_COMPONENTS {
            self.push_zeros(ty, &mut values);
        }
        self.folded(ExprKind::Literal, ty, span, Some(values).filter(|it| !it.is_empty()))
    }

    fn push_zeros(&self, ty: Type, values: &mut Values) {
        match ty {
            Type::Numeric(numeric) => values.extend(std::iter::repeat_n(
                Value::Int(0).convert(numeric.scalar),
                numeric.components(),
            )),
            Type::Array(_) | Type::Struct(_) => (0..self.part_count(ty).0)
                .for_each(|index| self.push_zeros(self.part_type(ty, index), values)),
            _ => values.push(Value::Uint(0)),
        }
    }
}
