//! `switch` and its labels.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::Feature;
use glsl_lens_syntax::ast::{self, StmtKind, TokenRef};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::hir::{Case, ExprId, Stmt, Type};

impl Checker<'_> {
    pub(super) fn switch(
        &mut self,
        selector: &ast::Expr,
        body: &ast::Block,
        keyword: Span,
    ) -> Stmt {
        self.require(Feature::Switch, keyword);
        let mut selector = self.expr(selector);
        let (ty, span) = (self.module[selector].ty, self.module[selector].span);
        if !ty.is_integer_scalar() && ty != Type::Error {
            self.error(
                Code::TypeMismatch,
                span,
                format!("a `switch` needs an integer, not `{}`", self.name_of(ty)),
            );
            selector = self.error_expr(span);
        }
        let check_cases = |checker: &mut Self| {
            checker.scoped(body.range.end, |checker| checker.cases(body, &mut selector))
        };
        let mut cases =
            self.in_branch(|checker| checker.nested(|body| &mut body.switches, check_cases));
        if let Some(numeric) = self.module[selector].ty.numeric() {
            for label in cases.iter_mut().filter_map(|case| case.label.as_mut()) {
                *label = self.convert(*label, numeric.scalar);
            }
        }
        Stmt::Switch { selector, cases }
    }

    fn cases(&mut self, body: &ast::Block, selector: &mut ExprId) -> Vec<Case> {
        let mut cases: Vec<Case> = Vec::new();
        let mut seen: FxHashMap<Option<u64>, Span> = FxHashMap::default();
        for statement in &body.statements {
            let span = self.span(statement.range);
            match (&statement.kind, cases.last_mut()) {
                (StmtKind::Label(value), _) => {
                    let label = value.as_ref().map(|value| self.case_label(value, selector));
                    cases.push(Case { label, body: Vec::new() });
                    let bits = |label: ExprId| {
                        let scalar = self.module[label].ty.numeric()?.scalar;
                        Some(
                            self.module.value(label)?[0].to_i128() as u64
                                & (u64::MAX >> (64 - scalar.bits())),
                        )
                    };
                    let key = match label.map(bits) {
                        Some(None) => continue,
                        key => key.flatten(),
                    };
                    if let Some(first) = seen.insert(key, span) {
                        let error = Diagnostic::error(
                            Code::ControlFlow,
                            span,
                            "this `switch` already has this label",
                        );
                        self.report(error.with_related(first, "first used here"));
                    }
                }
                (_, Some(case)) => self.statement(statement, &mut case.body),
                (_, None) => {
                    self.misplaced_jump(
                        TokenRef(statement.range.start),
                        "a `switch` must start with a `case` or `default` label",
                    );
                    cases.push(Case { label: None, body: Vec::new() });
                }
            }
        }
        if let Some(last @ ast::Stmt { kind: StmtKind::Label(_), .. }) = body.statements.last() {
            let span = self.span(last.range);
            let error = Diagnostic::error(
                Code::ControlFlow,
                span,
                "the last label of a `switch` needs a statement after it",
            );
            if !self.has(Feature::EmptyLastCase) {
                self.pedantic(
                    error.with_fix(Fix::replace("Add `break;`", span.after(), " break;").safe()),
                );
            }
        }
        cases
    }

    /// A label may make the selector convert, as when an `int` meets a `uint`.
    fn case_label(&mut self, value: &ast::Expr, selector: &mut ExprId) -> ExprId {
        let label = self.expr(value);
        let span = self.module[label].span;
        if self.integer_value(label, "a `case` label").is_none() {
            return self.error_expr(span);
        }
        let scalar = |expr: ExprId| self.module[expr].ty.numeric().map(|it| it.scalar);
        match scalar(*selector).zip(scalar(label)).and_then(|(a, b)| self.common_scalar(a, b)) {
            Some(common) if common.is_integer() => {
                *selector = self.convert(*selector, common);
                label
            }
            _ => self.coerce(label, self.module[*selector].ty),
        }
    }
}
