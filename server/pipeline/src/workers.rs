//! Shares jobs between the threads of the current rayon pool, each with a state that lasts.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::DrawError;

/// Made when it gets its first job. It shares no cache line with another thread's.
#[repr(align(128))]
struct State<W>(Option<W>);

pub(crate) struct Workers<W> {
    states: Vec<State<W>>,
}

impl<W: Send> Workers<W> {
    /// With `in_order`, one worker does all jobs, so that side effects keep their order.
    pub(crate) fn new(in_order: bool) -> Workers<W> {
        let count = if in_order { 1 } else { rayon::current_num_threads() };
        Workers { states: (0..count).map(|_| State(None)).collect() }
    }

    pub(crate) fn states(&self) -> impl Iterator<Item = &W> {
        self.states.iter().flat_map(|state| &state.0)
    }

    /// No job starts after one has failed.
    pub(crate) fn run<J>(
        &mut self,
        jobs: impl Iterator<Item = J> + Send,
        create: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, J) -> Result<(), DrawError> + Sync,
    ) -> Result<(), DrawError> {
        let count = self.states.len().min(jobs.size_hint().1.unwrap_or(usize::MAX));
        let jobs = Mutex::new(Some(jobs));
        let queue = || jobs.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || queue().as_mut()?.next();
        let drain = |State(state): &mut State<W>| {
            while let Some(job) = next() {
                work(state.get_or_insert_with(&create), job).inspect_err(|_| *queue() = None)?;
            }
            Ok(())
        };
        match &mut self.states[..count] {
            [only] => drain(only),
            states => states.par_iter_mut().with_max_len(1).try_for_each(drain),
        }
    }
}
