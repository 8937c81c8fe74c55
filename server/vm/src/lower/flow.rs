//! Paths that part and meet.

use glsl_lens_ir::{Op, Value};

use super::Lowerer;
use super::number::Words;
use crate::limits::Result;

/// Copying so many cells counts as one unit of work.
const CELLS_PER_WORK: usize = 32;

/// The lanes on one path, and their variables. With no lanes, the path cannot be reached.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub(super) mask: Value,
    pub(super) cells: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Jump {
    Discard,
    Return,
    Break,
    Continue,
}

/// Where one kind of jump leads.
#[derive(Debug)]
pub(super) struct Target {
    jump: Jump,
    /// How many cells are in scope there.
    cells: usize,
    pub(super) arrivals: Vec<State>,
}

impl Target {
    pub(super) fn new(jump: Jump, cells: usize) -> Target {
        Target { jump, cells, arrivals: Vec::new() }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn is_reachable(&self) -> bool {
        self.state.mask != Value::NONE
    }

    /// The first cells as they are now, for some lanes.
    pub(super) fn snapshot(&mut self, mask: Value, cells: usize) -> State {
        self.work += cells / CELLS_PER_WORK;
        State { mask, cells: self.state.cells[..cells].to_vec() }
    }

    /// Sends away the running lanes that are in `condition`.
    pub(super) fn jump_if(&mut self, jump: Jump, condition: Value) {
        let Some(target) = self.targets.iter().rposition(|it| it.jump == jump) else { return };
        let leaving = self.code.op(Op::MaskAnd, self.state.mask, condition);
        self.state.mask = self.code.op(Op::MaskAndNot, self.state.mask, condition);
        if leaving != Value::NONE {
            let arrival = self.snapshot(leaving, self.targets[target].cells);
            self.targets[target].arrivals.push(arrival);
        }
    }

    pub(super) fn arrival_counts(&self) -> Vec<usize> {
        self.targets.iter().map(|target| target.arrivals.len()).collect()
    }

    /// It grows whenever lanes leave for a target that is open now.
    fn jump_count(&self) -> usize {
        self.targets.iter().map(|target| target.arrivals.len()).sum()
    }

    /// Lowers code in which `jump` leads to just after it.
    pub(super) fn with_target(
        &mut self,
        jump: Jump,
        lower: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (entry, jumps) = (self.state.mask, self.jump_count());
        self.targets.push(Target::new(jump, self.state.cells.len()));
        lower(self)?;
        let target = self.targets.pop().expect("it was just pushed");
        for arrival in target.arrivals.into_iter().rev() {
            self.check_work()?;
            self.join(arrival);
        }
        if self.is_reachable() && self.jump_count() == jumps {
            self.state.mask = entry;
        }
        Ok(())
    }

    /// Takes in the lanes of another path with the same cells.
    pub(super) fn join(&mut self, other: State) {
        self.join_by(other.mask, other);
    }

    /// As [`Lowerer::join`], with a condition that holds in the other's lanes and not in ours.
    fn join_by(&mut self, condition: Value, other: State) {
        self.work += other.cells.len() / CELLS_PER_WORK;
        if !self.is_reachable() {
            self.state = other;
        } else if other.mask != Value::NONE {
            self.state.mask = self.code.op(Op::MaskOr, self.state.mask, other.mask);
            for (ours, theirs) in self.state.cells.iter_mut().zip(other.cells) {
                if *ours != theirs {
                    *ours = self.code.select(condition, theirs, *ours);
                }
            }
        }
    }

    /// Lowers code that need not run when no lane is running.
    pub(super) fn skippable<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.code.builder().begin_skip(self.state.mask);
        let result = lower(self);
        self.code.builder().end_skip();
        result
    }

    /// Lowers the arm for true and the arm for false, and gives each lane the words of its own.
    pub(super) fn branch(
        &mut self,
        condition: Value,
        arm: &mut dyn FnMut(&mut Self, bool) -> Result<Words>,
    ) -> Result<Words> {
        if let Some(known) = self.code.bits(condition) {
            return arm(self, known != 0);
        }
        let (entry, jumps) = (self.state.mask, self.jump_count());
        let others =
            self.snapshot(self.code.op(Op::MaskAndNot, entry, condition), self.state.cells.len());
        self.state.mask = self.code.op(Op::MaskAnd, entry, condition);
        let then = self.skippable(|this| arm(this, true))?;
        let taken = std::mem::replace(&mut self.state, others);
        let otherwise = self.skippable(|this| arm(this, false))?;
        self.join_by(condition, taken);
        if self.jump_count() == jumps {
            self.state.mask = entry;
        }
        Ok(then
            .into_iter()
            .zip(otherwise)
            .map(|(a, b)| self.code.select(condition, a, b))
            .collect())
    }

    /// Lowers `count` pieces in turn. Whenever lanes have left, the rest is made skippable.
    pub(super) fn sequence(
        &mut self,
        count: usize,
        mut piece: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        // Each skip must clear all that comes out of those in it, so they nest only this deep.
        const MAX_NESTED: usize = 6;
        let (mut open, mut mask) = (0, self.state.mask);
        for index in 0..count {
            if !self.is_reachable() {
                break;
            }
            if std::mem::replace(&mut mask, self.state.mask) != mask {
                let mut builder = self.code.builder();
                if open == MAX_NESTED {
                    builder.end_skip();
                }
                builder.begin_skip(mask);
                open = MAX_NESTED.min(open + 1);
            }
            piece(self, index)?;
        }
        (0..open).for_each(|_| self.code.builder().end_skip());
        Ok(())
    }
}
