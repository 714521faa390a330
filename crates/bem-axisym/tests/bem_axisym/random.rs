//! Error estimates held to their word on random problems. `SEEDS=100..400` draws others.

use std::ops::Range;

use bem_axisym::{Method, Output, Source, Tolerance};

use crate::draw::Draw;
use crate::{Outcome, discord};

fn seeds(default: Range<u64>) -> Range<u64> {
    let given = std::env::var("SEEDS").ok().and_then(|text| {
        let (from, to) = text.split_once("..")?;
        Some(from.parse().ok()?..to.parse().ok()?)
    });
    given.unwrap_or(default)
}

/// Compares a loose solution with a tight one: by multipoles if the bodies are `spheres`.
fn check(seed: u64, spheres: bool) -> Outcome {
    let mut draw = Draw(fastrand::Rng::with_seed(seed));
    let problem = draw.problem(spheres)?;
    let k = if draw.0.usize(..4) == 0 { draw.log(1e-4, 1.0) } else { draw.log(1.0, 15.0) };
    let (source, output) = ([draw.source(&problem)?], draw.output(&problem));
    let loose = if spheres { draw.log(1e-10, 1e-3) } else { draw.log(1e-6, 1e-2) };
    let got = problem.solve(k, &source, &output, Tolerance::new(loose)?)?;
    let method = if spheres { Method::Multipole } else { Method::Bem };
    let want =
        problem.with_method(method)?.solve(k, &source, &output, Tolerance::new(loose / 100.0)?)?;
    let ratio = discord(got.values(0), want.values(0));
    assert!(ratio < 10.0, "seed {seed}: the difference is {ratio} times the errors");
    Ok(())
}

#[test]
fn elements_agree_with_multipoles() -> Outcome {
    seeds(0..12).try_for_each(|seed| check(seed, true))
}

#[test]
fn a_loose_solution_agrees_with_a_tight_one() -> Outcome {
    seeds(0..10).try_for_each(|seed| check(seed, false))
}

#[test]
fn any_shape_radiates_the_monopole_inside_it() -> Outcome {
    // Seed 8 has a point just beneath the surface; the rest leave only the error of quadrature.
    for seed in seeds(0..6).chain([8, 57, 105, 141]) {
        let mut draw = Draw(fastrand::Rng::with_seed(seed));
        let body = bem_axisym::Body::new(draw.shape(false)?.0, bem_axisym::Boundary::Rigid)?;
        // The origin lies in the hole of a torus.
        let Ok(body) = body.with_monopole(0.0) else { continue };
        let (problem, k) = (crate::problem(vec![body])?, draw.log(1e-3, 30.0));
        let points = [0.0, 1e-10, 1e-3, 1.0].map(|nearest| draw.point(&problem, nearest));
        let output = Output::Field(points.into());
        let solution = problem.solve(k, &[Source::NONE], &output, Tolerance::new(1e-8)?)?;
        assert!(solution.met_tolerance(), "seed {seed}");
        for (got, [x, y, z]) in solution.values(0).iter().zip(points) {
            let r = x.hypot(y).hypot(z);
            let want = bem_axisym::Complex64::cis(k * r) / (4.0 * std::f64::consts::PI * r);
            assert!((got.value - want).norm() < 10.0 * got.error, "seed {seed}: {got:?}, {want}");
        }
    }
    Ok(())
}
