//! Statements.

use glsl_lens_ir::{Op, Routine, Value};
use glsl_lens_sema::hir::{Case, ExprId, Stmt};

use super::Lowerer;
use super::flow::Jump;
use super::number::Words;
use crate::limits::Result;

impl Lowerer<'_, '_> {
    pub(super) fn block(&mut self, statements: &[Stmt]) -> Result<()> {
        self.scoped(|this| {
            this.sequence(statements.len(), |this, index| this.statement(&statements[index]))
        })
    }

    fn statement(&mut self, statement: &Stmt) -> Result<()> {
        self.nested(|this| {
            match statement {
                Stmt::Declare(variable) => this.declare_local(*variable)?,
                Stmt::Expr(expr) => drop(this.expression(*expr)?),
                Stmt::Block(statements) => this.block(statements)?,
                Stmt::If { condition, then, otherwise } => {
                    let condition = this.condition(*condition)?;
                    this.branch(condition, &mut |this, holds| {
                        this.block(if holds { then } else { otherwise }).map(|()| Words::new())
                    })?;
                }
                Stmt::Switch { selector, cases } => {
                    this.scoped(|this| this.switch(*selector, cases))?
                }
                Stmt::Loop(looped) => this.lower_loop(looped)?,
                Stmt::Return { value, span } => {
                    if let Some(value) = value {
                        let words = this.expression(*value)?;
                        let result =
                            this.calls.last().expect("statements are in functions").1.clone();
                        this.assign(&result, &words, *span)?;
                    }
                    this.jump_if(Jump::Return, Value::ALL);
                }
                Stmt::Break => this.jump_if(Jump::Break, Value::ALL),
                Stmt::Continue => this.jump_if(Jump::Continue, Value::ALL),
                Stmt::Discard => {
                    this.demote();
                    this.jump_if(Jump::Discard, Value::ALL);
                }
                Stmt::Demote => this.demote(),
            }
            Ok(())
        })
    }

    fn demote(&mut self) {
        // A watched value is shown even where the fragment would be discarded.
        if !self.observer.is_watching() {
            self.run(Routine::Demote, &[]);
        }
    }

    fn switch(&mut self, selector: ExprId, cases: &[Case]) -> Result<()> {
        let selector = self.tensor(selector)?.at(0);
        // A later case sees the variables of an earlier one, even when it is entered directly.
        for statement in cases.iter().flat_map(|case| &case.body) {
            if let Stmt::Declare(variable) = statement {
                self.reserve_local(*variable)?;
            }
        }
        let mut unmatched = self.state.mask;
        let mut matches: Vec<Option<Value>> = Vec::with_capacity(cases.len());
        for case in cases {
            let label = case.label.map(|label| self.tensor(label)).transpose()?;
            let matched =
                label.map(|label| selector.equals(label.at(0).convert(selector.scalar)).mask());
            matches
                .push(matched.map(|matched| self.code.op(Op::MaskAnd, self.state.mask, matched)));
            unmatched = self.code.op(Op::MaskAndNot, unmatched, matched.unwrap_or(Value::NONE));
        }
        self.with_target(Jump::Break, |this| {
            let mut entry = this.snapshot(unmatched, this.state.cells.len());
            this.state.mask = Value::NONE;
            for (case, matched) in cases.iter().zip(&matches) {
                entry.mask = matched.unwrap_or(unmatched);
                this.join(entry.clone());
                let body = &case.body;
                this.skippable(|this| {
                    this.sequence(body.len(), |this, index| this.statement(&body[index]))
                })?;
            }
            if !matches.contains(&None) {
                entry.mask = unmatched;
                this.join(entry);
            }
            Ok(())
        })
    }
}
