//! Settings of the whole process.

use std::ffi::c_int;

// Links OpenBLAS.
use openblas_src as _;

/// Sets the system libraries up for solving, for the rest of the process.
///
/// OpenBLAS is kept to the thread that calls it: rayon spreads the outer loops, and OpenBLAS's threads
/// would fight it for the cores and make the last digits depend on their number. The C library keeps
/// freed memory, since a sweep would else pay for fresh pages at every frequency.
#[doc(hidden)]
#[allow(unsafe_code)]
pub fn prepare_process() {
    unsafe extern "C" {
        safe fn openblas_set_num_threads(count: c_int);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        openblas_set_num_threads(1);
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        {
            const TRIM_THRESHOLD: c_int = -1;
            const MMAP_THRESHOLD: c_int = -3;
            mallopt(TRIM_THRESHOLD, 32 << 20);
            mallopt(MMAP_THRESHOLD, 16 << 20);
        }
    });
}
