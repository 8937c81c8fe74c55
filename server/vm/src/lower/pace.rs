//! How to lower a loop, found by lowering parts of it on trial.

use std::rc::Rc;

use glsl_lens_ir::Value;
use glsl_lens_sema::hir::{ExprId, Loop};

use super::Lowerer;
use super::place::Store;
use super::summary::Summary;
use crate::limits::Result;

/// A loop within both of these is always unrolled. Costs are those of [`Summary::cost`].
const SHORT_TRIPS: usize = 32;
const SHORT_COST: usize = 1500;
/// One within these is unrolled if much of its work can then be done once for the draw.
const LONG_TRIPS: usize = 256;
const LONG_COST: usize = 30_000;
const LONG_INSTRUCTIONS: usize = 8000;
/// Past so many instructions, a program gains nothing from growing.
const FULL_PROGRAM: usize = 40_000;

#[derive(Clone, Copy)]
pub(super) enum Pace {
    /// With the most times that the body runs.
    Unrolled(usize),
    /// Its condition is the same in all lanes, as when it counts up to a uniform.
    Together,
    Apart,
}

/// What a loop writes to, of the cells that are there before it.
pub(super) struct Changes {
    header: Rc<Summary>,
    body: Rc<Summary>,
    by_header: Vec<usize>,
    by_body: Vec<usize>,
}

impl Changes {
    pub(super) fn all(&self) -> Vec<usize> {
        let mut cells = [&self.by_header[..], &self.by_body].concat();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn changes(&mut self, looped: &Loop) -> Changes {
        let (header, body) = self.summaries.of_loop(self.linked, self.module, looped);
        let cells_of = |summary: &Summary| -> Vec<usize> {
            let places = summary.written.iter().filter_map(|variable| self.variables.get(variable));
            let in_cells = places.filter(|place| matches!(place.store, Store::Cells));
            in_cells.flat_map(|place| place.word_offsets()).map(|cell| cell as usize).collect()
        };
        let (by_header, mut by_body) = (cells_of(&header), cells_of(&body));
        by_body.extend(self.observer.cells());
        self.work += body.written.len() + by_body.len();
        Changes { header, body, by_header, by_body }
    }

    pub(super) fn pace(&mut self, looped: &Loop, changes: &Changes) -> Result<Pace> {
        // A trace shows the loop as it is written.
        let is_plain = looped.tests_first && !changes.header.has_calls && !self.observer.is_on();
        let Some(condition) = looped.condition.filter(|_| is_plain) else { return Ok(Pace::Apart) };
        if self.code.builder().position().index() < FULL_PROGRAM
            && let Some(trips) =
                self.rehearse(|this| this.count_trips(looped, condition, changes))?
        {
            let is_short =
                trips <= 1 || (trips <= SHORT_TRIPS && trips * changes.body.cost <= SHORT_COST);
            if is_short || self.unrolling_pays(looped, changes, trips)? {
                return Ok(Pace::Unrolled(trips));
            }
        }
        let together =
            self.rehearse(|this| this.is_same_in_all_lanes(looped, condition, changes))?;
        Ok(if together { Pace::Together } else { Pace::Apart })
    }

    /// Lowers something only to learn from it.
    fn rehearse<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let state = self.snapshot(self.state.mask, self.state.cells.len());
        let (position, arrivals, work) =
            (self.code.builder().position(), self.arrival_counts(), self.work);
        let learned = lower(self)?;
        self.code.builder().rewind(position);
        self.targets
            .iter_mut()
            .zip(arrivals)
            .for_each(|(target, count)| target.arrivals.truncate(count));
        (self.state, self.work) = (state, work + (self.work - work) / 8);
        Ok(learned)
    }

    /// In a rehearsal, gives each cell a value of its own about which nothing is known.
    fn forget(&mut self, cells: &[usize]) {
        for &cell in cells {
            self.state.cells[cell] = self.code.builder().input(u32::MAX - cell as u32);
        }
    }

    fn count_trips(
        &mut self,
        looped: &Loop,
        condition: ExprId,
        changes: &Changes,
    ) -> Result<Option<usize>> {
        for trips in 0..=(LONG_COST / changes.body.cost.max(1)).clamp(1, LONG_TRIPS) {
            let holds = self.condition(condition)?;
            if holds != Value::ALL {
                return Ok((holds == Value::NONE).then_some(trips));
            }
            self.forget(&changes.by_body);
            self.step(looped)?;
        }
        Ok(None)
    }

    /// Whether uniform counters stay uniform through the header, and so does the condition.
    fn is_same_in_all_lanes(
        &mut self,
        looped: &Loop,
        condition: ExprId,
        changes: &Changes,
    ) -> Result<bool> {
        let are_uniform = |this: &Self| {
            changes.by_header.iter().all(|&it| this.code.builder().is_uniform(this.state.cells[it]))
        };
        let start_uniform = are_uniform(self);
        for &cell in &changes.by_header {
            self.state.cells[cell] = self.code.builder().uniform(u32::MAX - cell as u32);
        }
        self.forget(&changes.by_body);
        let unchanged_by_body = are_uniform(self);
        self.step(looped)?;
        let holds = self.condition(condition)?;
        Ok(start_uniform
            && unchanged_by_body
            && are_uniform(self)
            && self.code.builder().is_uniform(holds))
    }

    /// Compares a late iteration with one in which the counters could be anything. The first ones
    /// would mislead, since all rays of a marcher start at one place.
    fn unrolling_pays(&mut self, looped: &Loop, changes: &Changes, trips: usize) -> Result<bool> {
        if let Some(&known) = self.unrolling_pays.get(&std::ptr::from_ref(looped)) {
            return Ok(known);
        }
        let (unrolled, rolled) = self.rehearse(|this| {
            this.measure_iteration(looped)?;
            if trips > 2 {
                this.measure_iteration(looped)?;
            }
            let unrolled = this.measure_iteration(looped)?;
            this.forget(&changes.all());
            Ok((unrolled, this.measure_iteration(looped)?))
        })?;
        let pays =
            unrolled.cost * 4 < rolled.cost * 3 && unrolled.count * trips <= LONG_INSTRUCTIONS;
        self.unrolling_pays.insert(looped, pays);
        Ok(pays)
    }

    fn measure_iteration(&mut self, looped: &Loop) -> Result<Size> {
        let start = self.code.builder().position();
        self.iteration(looped, true)?;
        let builder = self.code.builder();
        let varying =
            (start.0..builder.position().0).map(Value).filter(|&it| !builder.is_uniform(it));
        Ok(varying.fold(Size::default(), |size, it| Size {
            count: size.count + 1,
            cost: size.cost + builder.program()[it].cost() as usize,
        }))
    }
}

/// Of the instructions that would run for each batch.
#[derive(Default)]
struct Size {
    count: usize,
    cost: usize,
}
