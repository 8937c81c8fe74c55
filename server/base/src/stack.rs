//! The stack that the recursive passes need.

/// Enough for the deepest tree that the parser lets through. Untouched pages cost no memory.
pub const STACK_SIZE: usize = 256 << 20;

/// Runs `work` on a thread with [`STACK_SIZE`], and passes its panic on.
pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        let result = thread.expect("the system refused a new thread").join();
        result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
