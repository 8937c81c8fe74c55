//! Stopping an analysis that nobody waits for any more.
//!
//! It stops by unwinding, so no half-made result can reach a caller or a cache.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

struct Cancelled;

thread_local! {
    static CURRENT: RefCell<Option<Cancellation>> = const { RefCell::new(None) };
}

impl Cancellation {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// `None` if `work` met a [`checkpoint`] after the cancellation.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = CURRENT.replace(Some(self.clone()));
        let result = catch_unwind(AssertUnwindSafe(work));
        CURRENT.set(outer);
        match result {
            Ok(value) => Some(value),
            Err(payload) if payload.is::<Cancelled>() => None,
            Err(payload) => resume_unwind(payload),
        }
    }
}

/// Leaves the [`Cancellation::run`] around it, if there is one and it is cancelled.
pub fn checkpoint() {
    if CURRENT.with_borrow(|it| it.as_ref().is_some_and(|it| it.0.load(Ordering::Relaxed))) {
        resume_unwind(Box::new(Cancelled));
    }
}

/// Catches a panic, and lets a cancellation pass.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Err(payload) if payload.is::<Cancelled>() => resume_unwind(payload),
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_at_the_first_checkpoint_after_its_cancellation() {
        let (cancellation, mut passed) = (Cancellation::default(), 0);
        let result = cancellation.run(|| {
            catch_panic(|| {
                for _ in 0..3 {
                    checkpoint();
                    passed += 1;
                    cancellation.cancel();
                }
            })
        });
        assert!(result.is_none());
        checkpoint();
        assert_eq!(passed, 1);
    }
}
