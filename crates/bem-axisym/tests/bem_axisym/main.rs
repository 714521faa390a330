//! What must hold for any input. The reference cases run through the command line's tests.

mod draw;
mod identities;
mod random;
mod refusals;

use std::f64::consts::TAU;

use bem_axisym::{Body, Complex64, Error, Estimate, Fluid, Output, Problem, Source, Tolerance};

type Outcome = Result<(), Error>;

/// In a medium whose frequency is its wavenumber.
fn problem(bodies: Vec<Body>) -> Result<Problem, Error> {
    Problem::new(Fluid::new(1.0, TAU)?, bodies)
}

/// The values for one source, which must meet 1e-9.
fn solve(
    problem: &Problem,
    k: f64,
    source: Source,
    output: Output,
) -> Result<Vec<Complex64>, Error> {
    let solution = problem.solve(k, &[source], &output, Tolerance::new(1e-9)?)?;
    assert!(solution.met_tolerance(), "{solution:?}");
    Ok(solution.values(0).iter().map(|estimate| estimate.value).collect())
}

#[track_caller]
fn assert_close(got: Complex64, want: Complex64) {
    assert!((got - want).norm() < 1e-8 * want.norm(), "got {got}, want {want}");
}

/// The greatest difference over the sum of the two errors.
fn discord(first: &[Estimate<Complex64>], second: &[Estimate<Complex64>]) -> f64 {
    let each = first.iter().zip(second).filter(|(a, b)| a.value != b.value);
    each.map(|(a, b)| (a.value - b.value).norm() / (a.error + b.error)).fold(0.0, f64::max)
}
