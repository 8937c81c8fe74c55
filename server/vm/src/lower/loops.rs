//! Loops, unrolled or not.

use glsl_lens_ir::{Op, Value};
use glsl_lens_sema::hir::Loop;

use super::Lowerer;
use super::flow::{Jump, State};
use super::pace::{Changes, Pace};
use crate::limits::Result;

impl Lowerer<'_, '_> {
    pub(super) fn lower_loop(&mut self, looped: &Loop) -> Result<()> {
        self.with_target(Jump::Break, |this| {
            let changes = this.changes(looped);
            match this.pace(looped, &changes)? {
                // The last time round, the condition fails.
                Pace::Unrolled(trips) => {
                    this.sequence(trips + 1, |this, _| this.iteration(looped, true))
                }
                Pace::Together => this.sequence(2, |this, part| match part {
                    0 => this.test_condition(looped),
                    _ => this.repeat(looped, &changes, true),
                }),
                Pace::Apart => this.repeat(looped, &changes, false),
            }
        })
    }

    pub(super) fn iteration(&mut self, looped: &Loop, tests_first: bool) -> Result<()> {
        self.sequence(3, |this, part| match (part, tests_first) {
            (0, true) | (2, false) => this.test_condition(looped),
            (1, true) | (0, false) => {
                this.with_target(Jump::Continue, |this| this.block(&looped.body))
            }
            _ => this.step(looped),
        })
    }

    pub(super) fn step(&mut self, looped: &Loop) -> Result<()> {
        looped.step.map_or(Ok(()), |step| self.expression(step).map(drop))
    }

    fn test_condition(&mut self, looped: &Loop) -> Result<()> {
        if let Some(condition) = looped.condition {
            let holds = self.condition(condition)?;
            self.jump_if(Jump::Break, self.code.op(Op::MaskXor, holds, Value::ALL));
        }
        Ok(())
    }

    /// With `together`, the condition was just tested, and it fails for all lanes at once.
    fn repeat(&mut self, looped: &Loop, changes: &Changes, together: bool) -> Result<()> {
        let code = self.code;
        let earlier = self.arrival_counts();
        let start = code.builder().position();
        code.builder().begin_loop();
        let running = code.builder().phi(self.state.mask);
        self.state.mask = running;
        let mut phis: Vec<(usize, Value)> = Vec::new();
        for cell in changes.all() {
            self.state.cells[cell] = code.builder().phi(self.state.cells[cell]);
            phis.push((cell, self.state.cells[cell]));
        }

        self.observer.enter_loop(code);
        let mut finished = None;
        if together {
            self.with_target(Jump::Continue, |this| this.block(&looped.body))?;
            self.step(looped)?;
            let holds = looped.condition.map_or(Ok(Value::ALL), |it| self.condition(it))?;
            // These lanes leave in the last iteration, so their values need not be put aside.
            let mask = code.op(Op::MaskAndNot, self.state.mask, holds);
            finished = Some(self.snapshot(mask, self.state.cells.len()));
            self.state.mask = code.op(Op::MaskAnd, self.state.mask, holds);
        } else {
            self.iteration(looped, looped.tests_first)?;
        }
        self.observer.leave_loop();

        code.builder().set_next(running, self.state.mask);
        for (cell, phi) in phis {
            code.builder().set_next(phi, self.state.cells[cell]);
        }
        for (target, earlier) in earlier.into_iter().enumerate() {
            let leaving = self.targets[target].arrivals.split_off(earlier);
            let gathered = self.gather(&leaving, start)?;
            self.targets[target].arrivals.extend(gathered);
        }
        code.builder().end_loop(self.state.mask, self.annex.loops.len() as u32);
        self.annex.loops.push(looped.span);
        self.state.mask = Value::NONE;
        finished.into_iter().for_each(|state| self.join(state));
        Ok(())
    }

    /// All the lanes that have left a loop for one target so far, each with the values that it
    /// had then. Lanes that left go on computing, so these values must be put aside.
    fn gather(&self, leaving: &[State], loop_start: Value) -> Result<Option<State>> {
        let Some(first) = leaving.first() else { return Ok(None) };
        let code = self.code;
        let accumulate = |empty: Value, add: &dyn Fn(Value, &State) -> Value| {
            let phi = code.builder().phi(empty);
            let next = leaving.iter().fold(phi, add);
            code.builder().set_next(phi, next);
            next
        };
        let cells = first.cells.iter().enumerate().map(|(cell, &value)| {
            let is_unchanging = value < loop_start || code.builder().program()[value].is_fixed();
            if is_unchanging && leaving.iter().all(|state| state.cells[cell] == value) {
                return Ok(value);
            }
            self.check_work()?;
            Ok(accumulate(Value::ZERO, &|kept, it| code.select(it.mask, it.cells[cell], kept)))
        });
        let cells: Vec<Value> = cells.collect::<Result<_>>()?;
        let mask = accumulate(Value::NONE, &|left, state| code.op(Op::MaskOr, left, state.mask));
        Ok(Some(State { mask, cells }))
    }
}
