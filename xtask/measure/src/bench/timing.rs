//! Clocks, thread pools and the yardstick.

use std::hint::black_box;
use std::time::Instant;

use anyhow::Result;
use ndarray::{Array2, ShapeBuilder};
use ndarray_linalg::FactorizeInto;
use num_complex::Complex64;

/// The shortest time of `runs` runs of `work`, in seconds, and its last result.
pub fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let mut timed = || {
        let start = Instant::now();
        let result = black_box(work());
        (start.elapsed().as_secs_f64(), result)
    };
    let first = timed();
    (1..runs).fold(first, |(best, _), _| {
        let (seconds, result) = timed();
        (best.min(seconds), result)
    })
}

/// Runs `work` with this many threads for rayon.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Result<T> {
    Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(work))
}

/// Seconds for one LU factorisation of a random complex matrix of order 1000, by OpenBLAS on one
/// thread, best of 15: the measure of this machine where a peer cannot be installed by name.
pub fn yardstick() -> Result<f64> {
    const ORDER: usize = 1000;
    let mut random = fastrand::Rng::with_seed(1);
    let matrix = Array2::from_shape_simple_fn((ORDER, ORDER).f(), || {
        Complex64::new(random.f64() - 0.5, random.f64() - 0.5)
    });
    let mut best = f64::INFINITY;
    for _ in 0..15 {
        let copy = matrix.clone();
        let start = Instant::now();
        let factors = copy.factorize_into()?;
        best = best.min(start.elapsed().as_secs_f64());
        black_box(factors);
    }
    Ok(best)
}
