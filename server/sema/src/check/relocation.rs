//! Copying the parts of a function body into a new module, where ids and places have moved.

use glsl_lens_base::Splice;
use glsl_lens_syntax::Patch;
use la_arena::Idx;

use crate::hir::{
    Callee, Case, Definition, Expr, ExprId, ExprKind, Loop, Module, Reference, Stmt, ValueRange,
    Variable, VariableId,
};
use crate::record::{ItemRecord, Sizes};

/// The default is for bodies before the edit, where nothing has moved.
#[derive(Default)]
pub(super) struct Relocation {
    pub(super) patch: Patch,
    variables: Splice,
    exprs: Splice,
    values: Splice,
    /// The built-ins that the edited function was first to use, by their old and new ids.
    builtins: Vec<(VariableId, VariableId)>,
}

fn moved<T>(splice: Splice, id: Idx<T>) -> Idx<T> {
    Idx::from_raw(splice.moved(id.into_raw().into_u32()).into())
}

impl Relocation {
    /// For the items after the edited one, given its old and its new record.
    pub(super) fn past(old: &Module, was: &ItemRecord, new: &Module, is: &ItemRecord) -> Self {
        let splice = |size: fn(Sizes) -> u32| Splice {
            start: size(was.start),
            old_end: size(was.end),
            new_end: size(is.end),
        };
        let globals = is.start.shared.globals as usize..is.end.shared.globals as usize;
        Relocation {
            patch: Patch::default(),
            variables: splice(|it| it.variables),
            exprs: splice(|it| it.exprs),
            values: splice(|it| it.values),
            builtins: globals.map(|at| (old.globals[at], new.globals[at])).collect(),
        }
    }

    /// Whether a new module's lists are as long as the edit alone would make the old ones.
    pub(super) fn explains(&self, old: Sizes, new: Sizes) -> bool {
        old.shared == new.shared
            && self.variables.moved(old.variables) == new.variables
            && self.exprs.moved(old.exprs) == new.exprs
            && self.values.moved(old.values) == new.values
    }

    pub(super) fn expr_id(&self, id: ExprId) -> ExprId {
        moved(self.exprs, id)
    }

    fn variable_id(&self, id: VariableId) -> VariableId {
        let builtin = self.builtins.iter().find(|it| it.0 == id);
        builtin.map_or_else(|| moved(self.variables, id), |it| it.1)
    }

    pub(super) fn local(&self, local: &Variable) -> Variable {
        let tokens = self.patch.tokens;
        Variable {
            initializer: local.initializer.map(|it| self.expr_id(it)),
            span: self.patch.span(local.span),
            visible: tokens.moved(local.visible.start)..tokens.moved(local.visible.end),
            first_read: None,
            first_write: None,
            ..local.clone()
        }
    }

    pub(super) fn reference(&self, reference: Reference) -> Reference {
        let target = match reference.target {
            Definition::Variable(id) => Definition::Variable(self.variable_id(id)),
            other => other,
        };
        Reference { token: self.patch.tokens.moved(reference.token), target, ..reference }
    }

    pub(super) fn expr(&self, expr: &Expr) -> Expr {
        let mut kind = expr.kind.clone();
        let relocate = |id: &mut ExprId| *id = self.expr_id(*id);
        match &mut kind {
            ExprKind::Error | ExprKind::Literal => {}
            ExprKind::Variable(id) => *id = self.variable_id(*id),
            ExprKind::Field { base: only, .. }
            | ExprKind::Swizzle { base: only, .. }
            | ExprKind::Unary(_, only)
            | ExprKind::Convert(only)
            | ExprKind::Length(only) => relocate(only),
            ExprKind::Index { base: first, index: second }
            | ExprKind::Binary(_, first, second)
            | ExprKind::Assign { target: first, value: second, .. }
            | ExprKind::Comma(first, second) => [first, second].into_iter().for_each(relocate),
            ExprKind::Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(relocate)
            }
            ExprKind::Call { callee: Callee::Subroutine(callee), arguments } => {
                arguments.iter_mut().chain([callee]).for_each(relocate)
            }
            ExprKind::Construct(arguments) | ExprKind::Call { arguments, .. } => {
                arguments.iter_mut().for_each(relocate)
            }
        }
        let value = expr.value.map(|ValueRange { start, end }| {
            let moved = self.values.moved(start);
            ValueRange { start: moved, end: moved + (end - start) }
        });
        Expr { kind, ty: expr.ty, span: self.patch.span(expr.span), value }
    }

    pub(super) fn statements(&self, statements: &[Stmt]) -> Vec<Stmt> {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&self, statement: &Stmt) -> Stmt {
        let expr = |id: ExprId| self.expr_id(id);
        match statement {
            Stmt::Declare(id) => Stmt::Declare(self.variable_id(*id)),
            Stmt::Expr(id) => Stmt::Expr(expr(*id)),
            Stmt::Block(statements) => Stmt::Block(self.statements(statements)),
            Stmt::If { condition, then, otherwise } => Stmt::If {
                condition: expr(*condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            Stmt::Switch { selector, cases } => {
                let case =
                    |it: &Case| Case { label: it.label.map(expr), body: self.statements(&it.body) };
                Stmt::Switch { selector: expr(*selector), cases: cases.iter().map(case).collect() }
            }
            Stmt::Loop(repeat) => Stmt::Loop(Box::new(Loop {
                condition: repeat.condition.map(expr),
                tests_first: repeat.tests_first,
                step: repeat.step.map(expr),
                body: self.statements(&repeat.body),
                span: self.patch.span(repeat.span),
            })),
            Stmt::Return { value, span } => {
                Stmt::Return { value: value.map(expr), span: self.patch.span(*span) }
            }
            Stmt::Break | Stmt::Continue | Stmt::Discard | Stmt::Demote => statement.clone(),
        }
    }
}
