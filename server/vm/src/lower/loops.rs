//! Loops, unrolled or not.

use glsl_lens_ir::{Op, Value};
use glsl_lens_sema::hir::Loop;

use super::Lowerer;
use super::flow::{Jump, State};
use super::place::Store;
use super::summary::Summary;
use crate::limits::Result;

const MAX_UNROLLED_TRIPS: usize = 32;
/// In the units of [`Summary::cost`].
const MAX_UNROLLED_COST: usize = 1500;
/// Past so many instructions, a program gains nothing from growing.
const MAX_UNROLLED_PROGRAM: usize = 30_000;

impl Lowerer<'_, '_> {
    pub(super) fn lower_loop(&mut self, looped: &Loop) -> Result<()> {
        let (header, body) = self.summaries.of_loop(self.linked, self.module, looped);
        let trips = self.trips_to_unroll(looped, &header, &body)?;
        self.with_target(Jump::Break, |this| match trips {
            // The last time round, the condition fails.
            Some(trips) => this.sequence(trips + 1, |this, _| this.iteration(looped)),
            None => {
                let mut changing = this.cells_written(&header);
                changing.extend(this.cells_written(&body).into_iter().chain(this.observer.cells()));
                changing.sort_unstable();
                changing.dedup();
                this.repeat(looped, &changing)
            }
        })
    }

    fn iteration(&mut self, looped: &Loop) -> Result<()> {
        self.sequence(3, |this, part| match (part, looped.tests_first) {
            (0, true) | (2, false) => this.test_condition(looped),
            (1, true) | (0, false) => {
                this.with_target(Jump::Continue, |this| this.block(&looped.body))
            }
            _ => looped.step.map_or(Ok(()), |step| this.expression(step).map(drop)),
        })
    }

    fn test_condition(&mut self, looped: &Loop) -> Result<()> {
        if let Some(condition) = looped.condition {
            let holds = self.condition(condition)?;
            self.jump_if(Jump::Break, self.code.op(Op::MaskXor, holds, Value::ALL));
        }
        Ok(())
    }

    fn cells_written(&self, summary: &Summary) -> Vec<usize> {
        let mut cells = Vec::new();
        let places = summary.written.iter().filter_map(|variable| self.variables.get(variable));
        for place in places.filter(|place| matches!(place.store, Store::Cells)) {
            cells.extend(place.word_offsets().into_iter().map(|offset| offset as usize));
        }
        cells
    }

    /// How often the body runs at most, if that is known and unrolling is worth it.
    fn trips_to_unroll(
        &mut self,
        looped: &Loop,
        header: &Summary,
        body: &Summary,
    ) -> Result<Option<usize>> {
        let is_in_cells =
            |it| self.variables.get(it).is_some_and(|it| matches!(it.store, Store::Cells));
        let can_rehearse =
            looped.tests_first && !header.has_calls && header.written.iter().all(is_in_cells);
        let has_room = self.code.builder().position().index() < MAX_UNROLLED_PROGRAM;
        let Some(condition) =
            looped.condition.filter(|_| can_rehearse && has_room && !self.observer.is_on())
        else {
            return Ok(None);
        };
        // The header alone is rehearsed, with all that the body changes unknown.
        let before = self.snapshot(self.state.mask, self.state.cells.len());
        let unknown = self.code.builder().input(u32::MAX);
        let changed = self.cells_written(body);
        let mut found = None;
        for trips in 0..=MAX_UNROLLED_TRIPS.min(MAX_UNROLLED_COST / body.cost.max(1)).max(1) {
            let holds = self.condition(condition)?;
            if holds != Value::ALL {
                found = (holds == Value::NONE).then_some(trips);
                break;
            }
            changed.iter().for_each(|&cell| self.state.cells[cell] = unknown);
            looped.step.map(|step| self.expression(step)).transpose()?;
        }
        self.state = before;
        Ok(found)
    }

    fn repeat(&mut self, looped: &Loop, changing: &[usize]) -> Result<()> {
        let code = self.code;
        let earlier: Vec<usize> = self.targets.iter().map(|target| target.arrivals.len()).collect();
        let start = code.builder().position();
        code.builder().begin_loop();
        let running = code.builder().phi(self.state.mask);
        self.state.mask = running;
        let mut phis: Vec<Value> = Vec::with_capacity(changing.len());
        for &cell in changing {
            self.state.cells[cell] = code.builder().phi(self.state.cells[cell]);
            phis.push(self.state.cells[cell]);
        }

        self.observer.enter_loop(code);
        self.iteration(looped)?;
        self.observer.leave_loop();

        code.builder().set_next(running, self.state.mask);
        for (&cell, phi) in changing.iter().zip(phis) {
            code.builder().set_next(phi, self.state.cells[cell]);
        }
        for (target, earlier) in earlier.into_iter().enumerate() {
            let leaving = self.targets[target].arrivals.split_off(earlier);
            let gathered = self.gather(&leaving, start);
            self.targets[target].arrivals.extend(gathered);
        }
        code.builder().end_loop(self.state.mask, self.annex.loops.len() as u32);
        self.annex.loops.push(looped.span);
        self.state.mask = Value::NONE;
        Ok(())
    }

    /// All the lanes that have left a loop for one target so far, each with the values that it
    /// had then. Lanes that left go on computing, so these values must be put aside.
    fn gather(&mut self, leaving: &[State], loop_start: Value) -> Option<State> {
        let first = leaving.first()?;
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
                return value;
            }
            accumulate(Value::ZERO, &|kept, state| code.select(state.mask, state.cells[cell], kept))
        });
        let cells: Vec<Value> = cells.collect();
        Some(State {
            mask: accumulate(Value::NONE, &|left, state| code.op(Op::MaskOr, left, state.mask)),
            cells,
        })
    }
}
