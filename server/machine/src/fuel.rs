//! What ends loops that would not end, and draws that would take far too long.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The fuel between two looks at the cancel flag.
const PORTION: i64 = 1 << 17;
/// The fuel that one run may spend, in units of [`Inst::cost`](glsl_lens_ir::Inst::cost).
const BUDGET: i64 = 1 << 30;
/// Costs are estimates, so a run also has a limit in time.
const PATIENCE: Duration = Duration::from_secs(4);
/// The fuel that is spent past the budget to see which loop is to blame.
const GRACE: i64 = 1 << 24;
/// A batch that spends less is never blamed for its time, however slow or busy the machine is.
const LIGHT: i64 = 1 << 20;
/// Code that runs only once counts this many times, since no cache holds a lot of it.
const UNCACHED: i64 = 8;
/// The time for each heavier batch. What they take beyond it may add up to [`PATIENCE`].
const ALLOWANCE: Duration = Duration::from_millis(2);

/// Stops the runs that were given it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why a run ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// With the loop's id.
    EndlessLoop(u32),
    /// Too many runs took too long, and not in loops.
    TooSlow,
    Cancelled,
}

/// Before a loop repeats, a back end takes the cost of its body off `remaining`, and calls
/// [`Fuel::refill`] if that leaves less than zero.
#[derive(Debug)]
pub struct Fuel {
    pub remaining: i64,
    /// What one run may spend.
    pub budget: i64,
    spent: i64,
    /// Short runs never look at the clock.
    timed_since: Option<Instant>,
    /// Of the runs before this one.
    overtime: Duration,
    /// The outermost loop that needed more fuel; past the budget, of those that still repeat.
    blamed: Option<u32>,
    /// What was spent past the budget.
    excess: Option<i64>,
    cancel: Cancel,
}

impl Fuel {
    pub fn new(cancel: Cancel) -> Fuel {
        let (remaining, spent, timed_since, overtime, blamed, excess) = Default::default();
        Fuel { remaining, budget: BUDGET, spent, timed_since, overtime, blamed, excess, cancel }
    }

    /// Begins a run that has this cost if no loop repeats.
    #[inline]
    pub fn begin(&mut self, cost: i64) -> Result<(), Stop> {
        (self.remaining, self.blamed, self.excess) = (PORTION, None, None);
        self.spent = (cost * UNCACHED).min(BUDGET / 2);
        self.timed_since = (self.spent > LIGHT).then(Instant::now);
        if self.cancel.is_cancelled() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Ends a run of so many batches.
    #[inline]
    pub fn end(&mut self, batches: u32) -> Result<(), Stop> {
        if let Some(start) = self.timed_since.filter(|_| self.spent > LIGHT * i64::from(batches)) {
            self.overtime += start.elapsed();
        } else if self.overtime.is_zero() {
            return Ok(());
        }
        self.overtime = self.overtime.saturating_sub(ALLOWANCE * batches);
        if self.overtime <= PATIENCE {
            return Ok(());
        }
        Err(self.blamed.map_or(Stop::TooSlow, Stop::EndlessLoop))
    }

    /// A loop's id must be greater than those of the loops in it.
    #[cold]
    pub fn refill(&mut self, id: u32) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        // Loops around the endless one never repeat, and those in it end again and again.
        let blamed = *self.blamed.insert(self.blamed.map_or(id, |other| id.max(other)));
        if let Some(excess) = &mut self.excess {
            *excess -= std::mem::take(&mut self.remaining);
            return if *excess > GRACE { Err(Stop::EndlessLoop(blamed)) } else { Ok(()) };
        }
        self.spent += PORTION - std::mem::replace(&mut self.remaining, PORTION);
        let elapsed = self.timed_since.get_or_insert_with(Instant::now).elapsed();
        if self.spent > self.budget || elapsed > PATIENCE {
            (self.remaining, self.excess, self.blamed) = (0, Some(0), Some(id));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first of a thousand runs that fails, when each seems to take a second.
    fn first_stop(cost: i64, refills: usize) -> Option<(usize, Stop)> {
        let mut fuel = Fuel::new(Cancel::default());
        (0..1000).find_map(|run| {
            fuel.begin(cost).unwrap();
            for _ in 0..refills {
                fuel.remaining = -1;
                fuel.refill(7).unwrap();
            }
            fuel.timed_since = fuel.timed_since.map(|start| start - Duration::from_secs(1));
            fuel.end(1).err().map(|stop| (run, stop))
        })
    }

    #[test]
    fn slow_runs_add_up() {
        assert!(matches!(first_stop(100, 20), Some((..=4, Stop::EndlessLoop(7)))));
        assert!(matches!(first_stop(2 * LIGHT, 0), Some((..=4, Stop::TooSlow))));
    }

    #[test]
    fn light_runs_may_take_any_time() {
        assert_eq!(first_stop(100, 3), None);
    }
}
