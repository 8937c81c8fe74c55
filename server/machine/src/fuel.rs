//! What ends loops that would not end.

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
    first_refill: Option<Instant>,
    /// Past the budget, the outermost loop that still repeats.
    blamed: Option<u32>,
    cancel: Cancel,
}

impl Fuel {
    pub fn new(cancel: Cancel) -> Fuel {
        Fuel { remaining: 0, budget: BUDGET, spent: 0, first_refill: None, blamed: None, cancel }
    }

    /// Begins a run.
    #[inline]
    pub fn reset(&mut self) -> Result<(), Stop> {
        (self.remaining, self.spent, self.first_refill, self.blamed) = (PORTION, 0, None, None);
        if self.cancel.is_cancelled() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// A loop's id must be greater than those of the loops in it.
    #[cold]
    pub fn refill(&mut self, id: u32) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        // Loops around the endless one never repeat, and those in it end again and again.
        if let Some(blamed) = &mut self.blamed {
            *blamed = id.max(*blamed);
            self.spent -= std::mem::take(&mut self.remaining);
            return if self.spent > GRACE { Err(Stop::EndlessLoop(*blamed)) } else { Ok(()) };
        }
        self.spent += PORTION - std::mem::replace(&mut self.remaining, PORTION);
        let elapsed = self.first_refill.get_or_insert_with(Instant::now).elapsed();
        if self.spent > self.budget || elapsed > PATIENCE {
            (self.remaining, self.spent, self.blamed) = (0, 0, Some(id));
        }
        Ok(())
    }
}
