//! A guard for the solvers that call LAPACK.

/// Runs an LU factorisation of this `order`. From order 100 on, an OpenBLAS that has several threads
/// recurses with frames that overflow the 2 MB stack of a Rust thread, so it gets a thread of its own.
#[doc(hidden)]
pub fn with_deep_stack<T: Send>(order: usize, factorise: impl FnOnce() -> T + Send) -> T {
    if order < 100 {
        return factorise();
    }
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, factorise);
        let outcome = thread.expect("the system starts a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
