//! The stack that the recursive passes need.

/// Enough for the deepest tree that the parser lets through. Untouched pages cost no memory.
pub const STACK_SIZE: usize = 256 << 20;

/// Runs `work` on a stack of [`STACK_SIZE`], and passes its panic on.
///
/// It stays on this thread: a new one, with its own heap, adds a seventh to a small `check`.
#[cfg(target_os = "linux")]
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    stacker::grow(STACK_SIZE, work)
}

/// Runs `work` on a thread with [`STACK_SIZE`], and passes its panic on.
#[cfg(not(target_os = "linux"))]
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        let result = thread.expect("the system refused a new thread").join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    fn descend(depth: usize) -> usize {
        let frame = black_box([1u8; 4096]);
        if depth == 0 { 0 } else { descend(depth - 1) + usize::from(black_box(&frame)[0]) }
    }

    #[test]
    fn the_stack_is_deeper_than_a_main_threads() {
        assert_eq!(with_deep_stack(|| descend(5000)), 5000);
    }

    #[test]
    fn a_panic_is_passed_on() {
        let panic = std::panic::catch_unwind(|| with_deep_stack(|| panic!("inner"))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&"inner"));
    }
}
