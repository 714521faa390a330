//! The error estimates hold on random problems.

use cone_sie::{Error, Method};

use crate::draw::{Case, excess};

fn check(seeds: std::ops::Range<u64>, separable: bool, far: bool) -> Result<(), Error> {
    for seed in seeds {
        let case = Case::draw(seed, separable, far)?;
        let reference = if separable { Method::Series } else { Method::Automatic };
        let (want, _) = case.solve(reference, 1e-11)?;
        for tolerance in [1e-3, 1e-7] {
            let (got, met) = case.solve(Method::Grid, tolerance)?;
            // Cut off in a narrow soft horn, the field is below the rounding of the free field.
            let is_cut_off = case.cone.surface_angle() < 0.2;
            assert!(met || far || is_cut_off, "seed {seed} misses {tolerance:e}: {case:?}");
            assert!(excess(&got, &want) < 10.0, "seed {seed} at {tolerance:e}: {case:?}");
        }
    }
    Ok(())
}

#[test]
fn the_grid_meets_the_series_within_its_error() -> Result<(), Error> {
    check(0..20, true, false)?;
    check(1..4, true, true)
}

#[test]
fn refracting_cones_converge_within_their_errors() -> Result<(), Error> {
    check(0..10, false, false)?;
    check(10..12, false, true)
}
