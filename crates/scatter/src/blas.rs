//! OpenBLAS's own threads.

// Links OpenBLAS.
use openblas_src as _;

/// Keeps OpenBLAS to the thread that calls it, for the rest of the process.
///
/// Rayon spreads the outer loops. OpenBLAS's threads would fight it for the cores, and would make
/// the last digits depend on their number.
#[allow(unsafe_code)]
pub fn use_one_blas_thread() {
    unsafe extern "C" {
        safe fn openblas_set_num_threads(count: std::ffi::c_int);
    }
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| openblas_set_num_threads(1));
}
