//! Expressions: their types, and the values of the constant ones.

mod builtin_calls;
mod calls;
mod constructors;
mod initializers;
mod members;
mod memory_semantics;
mod operators;
mod overloads;
mod places;
mod subscripts;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Feature, Scalar};
use glsl_lens_syntax::ast::{self, TokenRef};
use glsl_lens_syntax::{NumberValue, TokenKind};

use super::Checker;
use super::names::Wanted;
use super::scope::Meaning;
use crate::constant::{Operand, Values};
use crate::hir::{
    Access, Definition, Expr, ExprId, ExprKind, Storage, Type, Value, ValueRange, VariableId,
};
use crate::limits::MAX_CONSTANT_COMPONENTS;

impl Checker<'_> {
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> ExprId {
        let span = self.span(expr.range);
        if !self.has_steps_left() {
            return self.error_expr(span);
        }
        let id = self.expr_by_kind(expr, span);
        if !matches!(self.ty(id), Type::Numeric(_)) {
            self.spend_on_type(self.ty(id), span);
            self.spend(self.module.value(id).map_or(0, |values| values.len() / 8), span);
        }
        id
    }

    fn expr_by_kind(&mut self, expr: &ast::Expr, span: Span) -> ExprId {
        match &expr.kind {
            ast::ExprKind::Missing => self.error_expr(span),
            ast::ExprKind::Literal(token) => self.literal(*token, span),
            ast::ExprKind::Name(name) => self.name(*name, span),
            ast::ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ast::ExprKind::Binary { op, operator, left, right } => {
                self.binary(*op, *operator, left, right, span)
            }
            ast::ExprKind::Assign { op, operator, target, value } => {
                self.assign(*op, *operator, target, value, span)
            }
            ast::ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise, span)
            }
            ast::ExprKind::Comma(first, second) => {
                let (first, second) = (self.expr(first), self.expr(second));
                self.check_sequence([first, second], span);
                let id =
                    self.new_expr(ExprKind::Comma(first, second), self.module[second].ty, span);
                if self.module[first].value.is_some() && self.has(Feature::ConstantSequences) {
                    self.module.exprs[id].value = self.module[second].value;
                }
                id
            }
            ast::ExprKind::Index { base, index } => {
                let (base, index) = (self.expr(base), self.expr(index));
                self.subscript(base, index, span)
            }
            ast::ExprKind::Member { base, name } => self.member(base, *name, span),
            ast::ExprKind::Call { callee, arguments } => self.call(callee, arguments, span),
            ast::ExprKind::List(items) => {
                items.iter().for_each(|item| _ = self.expr(item));
                self.error(
                    Code::Syntax,
                    span,
                    "a list in braces can only initialise a declaration",
                );
                self.error_expr(span)
            }
        }
    }

    pub(super) fn new_expr(&mut self, kind: ExprKind, ty: Type, span: Span) -> ExprId {
        self.module.exprs.alloc(Expr { kind, ty, span, value: None })
    }

    pub(super) fn error_expr(&mut self, span: Span) -> ExprId {
        self.new_expr(ExprKind::Error, Type::Error, span)
    }

    fn fail(&mut self, error: Diagnostic, span: Span) -> ExprId {
        self.report(error);
        self.error_expr(span)
    }

    pub(super) fn constant(
        &mut self,
        kind: ExprKind,
        ty: Type,
        span: Span,
        values: &[Value],
    ) -> ExprId {
        let pool = &mut self.module.values;
        if pool.len() + values.len() > MAX_CONSTANT_COMPONENTS {
            let message = format!(
                "the constants of a shader may hold at most {MAX_CONSTANT_COMPONENTS} scalars"
            );
            return self.fail(Diagnostic::error(Code::Limit, span, message), span);
        }
        let start = pool.len() as u32;
        pool.extend_from_slice(values);
        let value = Some(ValueRange { start, end: pool.len() as u32 });
        self.module.exprs.alloc(Expr { kind, ty, span, value })
    }

    /// A constant when there are values, and otherwise a plain expression.
    pub(super) fn folded(
        &mut self,
        kind: ExprKind,
        ty: Type,
        span: Span,
        values: Option<Values>,
    ) -> ExprId {
        match values {
            Some(values) => self.constant(kind, ty, span, &values),
            None => self.new_expr(kind, ty, span),
        }
    }

    fn operand(&self, expr: ExprId) -> Option<Operand<'_>> {
        Some(Operand { ty: self.module[expr].ty.numeric()?, values: self.module.value(expr)? })
    }

    fn ty(&self, expr: ExprId) -> Type {
        self.module[expr].ty
    }

    /// Whether the expression, or a part that it is made of, was not understood.
    pub(super) fn is_doubtful(&self, expr: ExprId) -> bool {
        if self.reporter.is_clean() || self.module[expr].value.is_some() {
            return false;
        }
        let mut is_doubtful = self.ty(expr) == Type::Error;
        match self.module[expr].kind {
            ExprKind::Variable(id) if self.module[id].qualifiers.is_const => {
                is_doubtful |=
                    self.module[id].initializer.is_some_and(|it| self.ty(it) == Type::Error);
            }
            ref kind => kind
                .for_each_operand(|operand| is_doubtful = is_doubtful || self.is_doubtful(operand)),
        }
        is_doubtful
    }

    pub(super) fn constant_integer(&mut self, expr: &ast::Expr, subject: &str) -> Option<i128> {
        let expr = self.expr(expr);
        self.integer_value(expr, subject)
    }

    /// The value of what must be a constant integer. Reports what is not one.
    pub(super) fn integer_value(&mut self, expr: ExprId, subject: &str) -> Option<i128> {
        let Expr { ty, span, .. } = self.module[expr];
        match self.module.value(expr) {
            Some([value]) if ty.is_integer_scalar() => return Some(value.to_i128()),
            _ if self.is_doubtful(expr) || ty == Type::Error => {}
            _ if !ty.is_integer_scalar() => {
                self.error(
                    Code::TypeMismatch,
                    span,
                    format!("{subject} must be an integer, not `{}`", self.name_of(ty)),
                );
            }
            _ => self.error(
                Code::NotConstant,
                span,
                format!("{subject} must be a constant expression"),
            ),
        }
        None
    }

    fn literal(&mut self, token: TokenRef, span: Span) -> ExprId {
        let text = self.text(token);
        let (scalar, value) = match self.token(token).kind {
            TokenKind::BoolLiteral => (Scalar::Bool, Value::Bool(text == "true")),
            TokenKind::StringLiteral => {
                return self.new_expr(ExprKind::Literal, Type::String, span);
            }
            _ => match glsl_lens_syntax::number(text).map(|number| (number.scalar, number.value)) {
                Ok((scalar, NumberValue::Integer(value))) => (scalar, Value::Uint(value)),
                Ok((scalar, NumberValue::Float(value))) => (scalar, Value::Float(value)),
                Err(_) => return self.error_expr(span),
            },
        };
        self.constant(ExprKind::Literal, Type::scalar(scalar), span, &[value.convert(scalar)])
    }

    fn name(&mut self, name: TokenRef, span: Span) -> ExprId {
        let text = self.text(name);
        let mut meanings =
            self.scopes.bindings_of(self.symbol(name)).map(|binding| binding.meaning);
        let first = meanings.next();
        let variable = match first {
            Some(Meaning::Function(_)) if self.has(Feature::FunctionNamespace) => {
                meanings.find(|it| matches!(it, Meaning::Variable(_)))
            }
            _ => None,
        };
        drop(meanings);
        let what = match variable.or(first) {
            Some(Meaning::Variable(id)) => {
                self.refer(name, Definition::Variable(id), Access::Read);
                return self.variable_expr(id, span);
            }
            Some(Meaning::Member(block, index)) => {
                let base = self.variable_expr(block, span);
                return self.select_field(base, index, name, span);
            }
            Some(Meaning::Unknown) => return self.error_expr(span),
            Some(Meaning::Function(_)) => "a function: call it with `(…)`",
            Some(Meaning::BlockName(_)) => {
                "the name of a block: use its instance name or its members"
            }
            Some(_) => "a type, not a value",
            None if !facts::variables(text).is_empty() => {
                let Some(id) = self.use_builtin(name) else { return self.error_expr(span) };
                self.refer(name, Definition::Variable(id), Access::Read);
                return self.variable_expr(id, span);
            }
            None if self.token(name).kind == TokenKind::TypeName => "a type, not a value",
            None => {
                self.unknown_name(name, Wanted::Variable);
                return self.error_expr(span);
            }
        };
        self.fail(Diagnostic::error(Code::UnknownName, span, format!("`{text}` is {what}")), span)
    }

    fn variable_expr(&mut self, id: VariableId, span: Span) -> ExprId {
        let variable = &self.module[id];
        let value = variable
            .initializer
            .filter(|_| variable.qualifiers.is_const)
            .and_then(|it| self.module[it].value);
        if !matches!(variable.storage, Storage::Parameter(_)) {
            self.used.insert(id);
        }
        self.module.exprs.alloc(Expr { kind: ExprKind::Variable(id), ty: variable.ty, span, value })
    }

    /// The part of a constant that starts at `offset` components.
    fn part_of_constant(&mut self, part: ExprId, whole: ExprId, offset: usize) {
        let length = self.module.types.components(self.ty(part)) as u32;
        let narrow = |whole: ValueRange| {
            let start = whole.start + offset as u32;
            (start + length <= whole.end).then_some(ValueRange { start, end: start + length })
        };
        self.module.exprs[part].value = self.module[whole].value.and_then(narrow);
    }
}
