//! Statements, and the scopes that they open.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Feature, Scalar};
use glsl_lens_syntax::ast::{self, StmtKind, TokenRef};

use super::Checker;
use super::scope::Meaning;
use crate::hir::{ExprId, ExprKind, FunctionId, Loop, Stmt, Type};

/// Where we are in the function being checked.
pub(super) struct Body {
    pub(super) function: FunctionId,
    loops: u32,
    pub(super) switches: u32,
    /// How many `if`s, loops, switches and conditional operators are around us.
    pub(super) branches: u32,
    pub(super) has_return: bool,
    /// How many of the two interlock calls have been made.
    pub(super) interlock_calls: u32,
}

impl Body {
    pub(super) fn new(function: FunctionId) -> Body {
        Body { function, loops: 0, switches: 0, branches: 0, has_return: false, interlock_calls: 0 }
    }
}

impl Checker<'_> {
    /// Checks something in a scope of its own, which ends at the token `end`.
    pub(super) fn scoped<T>(&mut self, end: u32, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.enter();
        let result = check(self);
        self.leave_scope(end);
        result
    }

    pub(super) fn leave_scope(&mut self, end: u32) {
        let (end, module) = (self.index(TokenRef(end)), &mut self.module);
        self.scopes.leave(|meaning| match meaning {
            Meaning::Variable(id) => module.variables[id].visible.end = end,
            Meaning::Struct(id) => module.types.structs[id].visible.end = end,
            _ => {}
        });
        self.precisions.forget_deeper_than(self.scopes.depth());
    }

    /// Checks something that may or may not run.
    pub(super) fn in_branch<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.nested(|body| &mut body.branches, check)
    }

    pub(super) fn nested<T>(
        &mut self,
        counter: fn(&mut Body) -> &mut u32,
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.body.iter_mut().for_each(|body| *counter(body) += 1);
        let result = check(self);
        self.body.iter_mut().for_each(|body| *counter(body) -= 1);
        result
    }

    pub(super) fn statements(&mut self, list: &[ast::Stmt]) -> Vec<Stmt> {
        let mut checked: Vec<Stmt> = Vec::with_capacity(list.len());
        for statement in list {
            self.statement(statement, &mut checked);
        }
        checked
    }

    /// The statement under an `if` or a loop, in the current scope.
    fn substatement(&mut self, statement: &ast::Stmt) -> Vec<Stmt> {
        match &statement.kind {
            StmtKind::Block(block) => self.statements(&block.statements),
            _ => self.statements(std::slice::from_ref(statement)),
        }
    }

    fn branch(&mut self, statement: &ast::Stmt) -> Vec<Stmt> {
        self.in_branch(|checker| {
            checker.scoped(statement.range.end, |checker| checker.substatement(statement))
        })
    }

    pub(super) fn statement(&mut self, statement: &ast::Stmt, into: &mut Vec<Stmt>) {
        if !self.has_steps_left() {
            return;
        }
        let first = TokenRef(statement.range.start);
        self.follow_extensions(first);
        let checked = match &statement.kind {
            StmtKind::Empty => return,
            StmtKind::Broken => {
                self.body.iter_mut().for_each(|body| body.has_return = true);
                return self.assume_declared(statement.range);
            }
            StmtKind::Declaration(declaration) => return self.declaration(declaration, into),
            StmtKind::Label(_) => {
                return self.error(
                    Code::ControlFlow,
                    self.span(first),
                    format!("`{}` must stand directly inside a `switch`", self.text(first)),
                );
            }
            StmtKind::Expr(expr) => Stmt::Expr(self.expr(expr)),
            StmtKind::Block(block) => Stmt::Block(
                self.scoped(block.range.end, |checker| checker.statements(&block.statements)),
            ),
            StmtKind::If { condition, then, otherwise } => Stmt::If {
                condition: self.condition(condition),
                then: self.branch(then),
                otherwise: otherwise.as_ref().map(|it| self.branch(it)).unwrap_or_default(),
            },
            StmtKind::Switch { selector, body } => self.switch(selector, body, self.span(first)),
            StmtKind::While { condition, body } => {
                self.for_loop(statement, None, Some(condition), None, body)
            }
            StmtKind::For { init, condition, step, body } => {
                self.for_loop(statement, Some(init), condition.as_ref(), step.as_ref(), body)
            }
            StmtKind::DoWhile { body, condition } => {
                let body = self.nested(|body| &mut body.loops, |checker| checker.branch(body));
                let condition = Some(self.condition(condition));
                Stmt::Loop(Box::new(Loop {
                    condition,
                    tests_first: false,
                    step: None,
                    body,
                    span: self.span(first),
                }))
            }
            StmtKind::Return(value) => self.return_statement(value.as_ref(), self.span(first)),
            StmtKind::Break => {
                if self.body.as_ref().is_none_or(|body| body.loops + body.switches == 0) {
                    self.misplaced_jump(first, "`break` must be inside a loop or a `switch`");
                }
                Stmt::Break
            }
            StmtKind::Continue => {
                if self.body.as_ref().is_none_or(|body| body.loops == 0) {
                    self.misplaced_jump(first, "`continue` must be inside a loop");
                }
                Stmt::Continue
            }
            StmtKind::Discard(word) => self.discard(*word),
        };
        into.push(checked);
    }

    pub(super) fn misplaced_jump(&mut self, word: TokenRef, message: &str) {
        // A repair may have taken the loop away.
        if !self.reporter.has_repairs() {
            self.error(Code::ControlFlow, self.span(word), message);
        }
    }

    pub(super) fn condition(&mut self, condition: &ast::Expr) -> ExprId {
        let value = self.expr(condition);
        self.expect_bool(value)
    }

    fn expect_bool(&mut self, value: ExprId) -> ExprId {
        let (ty, span) = (self.module[value].ty, self.module[value].span);
        if matches!(ty, Type::BOOL | Type::Error) {
            return value;
        }
        let error = Diagnostic::error(
            Code::TypeMismatch,
            span,
            format!("a condition must be a `bool`, not `{}`", self.name_of(ty)),
        );
        self.report(match (ty.numeric(), &self.module[value].kind) {
            (_, ExprKind::Assign { op: None, .. }) => {
                error.with_help("`=` assigns: compare with `==`")
            }
            (Some(numeric), _) if numeric.scalar == Scalar::Bool => {
                error.with_help("reduce it with `any(…)` or `all(…)`")
            }
            (Some(numeric), _) if numeric.is_scalar() => error.with_help("compare it with zero"),
            _ => error,
        });
        self.error_expr(span)
    }

    /// `for` and `while`. The body shares the scope of the header.
    fn for_loop(
        &mut self,
        whole: &ast::Stmt,
        init: Option<&ast::Stmt>,
        condition: Option<&ast::Condition>,
        step: Option<&ast::Expr>,
        body: &ast::Stmt,
    ) -> Stmt {
        self.scoped(whole.range.end, |checker| {
            let mut before: Vec<Stmt> = Vec::new();
            init.inspect(|init| checker.statement(init, &mut before));
            let (condition, step, body) = checker.in_branch(|checker| {
                let condition = condition.map(|it| checker.loop_condition(it, &mut before));
                let step = step.map(|step| checker.expr(step));
                let body = checker.nested(
                    |body| &mut body.loops,
                    |checker| match checker.has(Feature::LocalsHideLoopVariables) {
                        true => checker.branch(body),
                        false => checker.substatement(body),
                    },
                );
                (condition, step, body)
            });
            let span = checker.span(TokenRef(whole.range.start));
            before.push(Stmt::Loop(Box::new(Loop {
                condition,
                tests_first: true,
                step,
                body,
                span,
            })));
            Stmt::Block(before)
        })
    }

    fn loop_condition(&mut self, condition: &ast::Condition, before: &mut Vec<Stmt>) -> ExprId {
        let (ty, declarator) = match condition {
            ast::Condition::Expr(expr) => return self.condition(expr),
            ast::Condition::Declaration(declaration) => &**declaration,
        };
        let (span, count) = (self.span(declarator.name), before.len());
        self.variables(ty, std::slice::from_ref(declarator), before);
        let Some(&Stmt::Declare(variable)) = before.get(count) else {
            return self.error_expr(span);
        };
        let Some(value) = self.module.variables[variable].initializer.take() else {
            return self.error_expr(span);
        };
        let ty = self.module[variable].ty;
        let target = self.new_expr(ExprKind::Variable(variable), ty, span);
        let assignment = self.new_expr(ExprKind::Assign { op: None, target, value }, ty, span);
        self.expect_bool(assignment)
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> Stmt {
        let value = value.map(|value| self.expr(value));
        let Some(body) = &mut self.body else { return Stmt::Return { value, span } };
        body.has_return = true;
        let function = &self.module[body.function];
        let (name, result) = (function.name.clone(), function.result);
        let value = match value {
            None if !matches!(result, Type::Void | Type::Error) => {
                self.error(
                    Code::TypeMismatch,
                    span,
                    format!("`{name}` must return a `{}`", self.name_of(result)),
                );
                None
            }
            Some(value) if result == Type::Void && self.module[value].ty != Type::Error => {
                self.error(
                    Code::TypeMismatch,
                    self.module[value].span,
                    format!("`{name}` returns `void`, so `return` takes no value"),
                );
                None
            }
            Some(value) => {
                let converted = self.coerce(value, result);
                if converted != value
                    && self.module[converted].ty != Type::Error
                    && !self.has(Feature::ReturnConversions)
                {
                    let message = format!(
                        "expected `{}`, found `{}`",
                        self.name_of(result),
                        self.name_of(self.module[value].ty)
                    );
                    let error =
                        Diagnostic::error(Code::TypeMismatch, self.module[value].span, message);
                    self.pedantic(self.explain_mismatch(error, value, result));
                }
                Some(converted)
            }
            None => None,
        };
        Stmt::Return { value, span }
    }

    fn discard(&mut self, word: TokenRef) -> Stmt {
        let text = self.text(word);
        if let Some(keyword) =
            facts::keyword(text).filter(|it| !it.availability.allows(&self.dialect))
        {
            let error = self.unavailable(
                Code::ControlFlow,
                &format!("`{text}`"),
                keyword.availability,
                self.span(word),
            );
            self.report(error);
        }
        if text == "demote" { Stmt::Demote } else { Stmt::Discard }
    }
}
