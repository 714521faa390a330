//! `ensemble-waves` against its second method, the paper, closed forms and the layered sphere.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use ensemble_waves::{Complex64, Fluid, Method, Problem, Species, Tolerance};
use multilayer_sphere::Layer;
use quadrature::Rule;
use rayon::prelude::*;

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "ensemble-methods", run: methods },
    Suite { name: "ensemble-one-wave", run: one_wave },
    Suite { name: "ensemble-static", run: static_limit },
    Suite { name: "ensemble-extinction", run: extinction },
    Suite { name: "ensemble-coefficients", run: coefficients },
    Suite { name: "ensemble-cases", run: || cases::compare("ensemble-waves") },
];

/// The paper's particles: their density and sound speed over the host's.
const STRONG: [f64; 2] = [0.5, 0.5];
const WEAK: [f64; 2] = [8.0, 1.1];

/// A host in which k equals the frequency.
fn host() -> Result<Fluid> {
    Ok(Fluid::new(1.0, TAU)?)
}

fn particles(radius: f64, fraction: f64, [density, speed]: [f64; 2]) -> Result<Species> {
    Ok(Species::fluid(radius, fraction, Fluid::new(density, speed * TAU)?)?)
}

fn rods(fraction: f64, material: [f64; 2]) -> Result<Problem> {
    Ok(Problem::circles(host()?, [particles(1.0, fraction, material)?])?)
}

fn reflection(
    problem: &Problem,
    method: Method,
    ka: f64,
    angle: f64,
    goal: f64,
) -> Result<Complex64> {
    let solution = problem.clone().with_method(method).solve(ka, angle, Tolerance::new(goal)?)?;
    Ok(solution.reflection().value)
}

fn methods() -> Result<Vec<Comparison>> {
    let unequal = [particles(1.0, 0.12, STRONG)?, Species::rigid(0.437, 0.1)?];
    let unequal = Problem::circles(host()?, unequal)?.with_order(2)?;
    let cases = [
        (rods(0.2, STRONG)?, 0.0, &[0.05, 0.4, 0.7, 1.0][..], "strong, 20%, ka from 0.05 to 1"),
        (rods(0.25, WEAK)?, 0.4, &[0.5, 1.5, 3.0], "weak, 25%, 0.4 rad, ka from 0.5 to 3"),
        (unequal, 0.7, &[0.8], "radii 1 : 0.437, order 2, ka = 0.8"),
    ];
    let compare = |(problem, angle, sizes, range): &(Problem, f64, &[f64], &str)| {
        let mut comparison =
            Comparison::new("R by `matching`, relatively", "`discrete`", 1e-9).over("ka", *range);
        for &ka in *sizes {
            let matching = reflection(problem, Method::Matching, ka, *angle, 1e-10)?;
            let discrete = reflection(problem, Method::Discrete, ka, *angle, 3e-8)?;
            comparison.record(ka, (matching / discrete - 1.0).norm());
        }
        Ok(comparison)
    };
    cases.par_iter().map(compare).collect()
}

fn one_wave() -> Result<Vec<Comparison>> {
    let problem = rods(0.2, STRONG)?;
    let mut worst = (0.0, 0.0);
    for ka in (1..=14).map(|step| 0.05 * f64::from(step)) {
        let exact = reflection(&problem, Method::Matching, ka, 0.0, 1e-4)?;
        let shortfall =
            1.0 - reflection(&problem, Method::OneWave, ka, 0.0, 1e-4)?.norm() / exact.norm();
        if shortfall > worst.1 {
            worst = (ka, shortfall);
        }
    }
    let mut comparison =
        Comparison::new("the greatest shortfall of the one-wave modulus", "the paper's 0.20", 0.03)
            .over("ka", "strong, 20%, ka to 0.7");
    comparison.record(worst.0, worst.1 - 0.2);
    Ok(vec![comparison])
}

fn static_limit() -> Result<Vec<Comparison>> {
    const K: f64 = 1e-7;
    let mixture = [(1.0, 0.1, STRONG), (0.5, 0.08, WEAK)];
    let species =
        mixture.iter().map(|&(radius, fraction, material)| particles(radius, fraction, material));
    let species: Vec<_> = species.collect::<Result<_>>()?;
    // The density and the wavenumber of the effective fluid, over the host's.
    let effective = |dimension: f64| {
        let (mut compressibility, mut dipole) = (1.0, 0.0);
        for (_, fraction, [density, speed]) in mixture {
            compressibility += fraction * (1.0 / (density * speed * speed) - 1.0);
            dipole += fraction * (1.0 - density) / (1.0 + (dimension - 1.0) * density);
        }
        let density = (1.0 - dipole) / (1.0 + (dimension - 1.0) * dipole);
        (density, f64::sqrt(density * compressibility))
    };
    let circles = Problem::circles(host()?, species.clone())?;
    let mut roots = Comparison::new("K, relatively", "the static effective fluid", 1e-11)
        .over("dimension", "two species, 2D and 3D, ka = 1e-7");
    for (dimension, problem) in [(2.0, &circles), (3.0, &Problem::spheres(host()?, species)?)] {
        let found = problem.wavenumbers(K, 0.1, Tolerance::default())?;
        let first = found.values().first().map_or(f64::NAN.into(), |root| root.value);
        roots.record(dimension, (first / (K * effective(dimension).1) - 1.0).norm());
    }
    // The boundary layer leaves a difference of the order of ka.
    let mut fresnel = Comparison::new("R", "Fresnel's formula for that fluid", K)
        .over("incidence", "the same in 2D, 0 to 1.2 rad");
    let (density, wavenumber) = effective(2.0);
    for angle in [0.0, 0.6, 1.2_f64] {
        let (outer, inner) =
            (density * angle.cos(), (wavenumber.powi(2) - angle.sin().powi(2)).sqrt());
        let got = reflection(&circles, Method::Matching, K, angle, 1e-9)?;
        fresnel.record(angle, (got - (outer - inner) / (outer + inner)).norm());
    }
    Ok(vec![roots, fresnel])
}

/// 1 + (2ν/kc)·Σ (−i)ⁿ·e^(inθ) ∫ Aₙ·e^(−ikxc) dx = 0, which no exact method imposes.
fn extinction() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("the field's integral", "the extinction identity", 1e-10)
        .over("ka", "strong, 20%, order 4, 0.4 rad, ka from 0.4 to 1.2");
    let (problem, angle) = (rods(0.2, STRONG)?.with_order(4)?, 0.4_f64);
    // Panels of one diameter, with nodes that crowd towards the rough points at their ends.
    let rule = Rule::gauss_legendre(30)?.on(0.0, 0.5 * PI);
    let panel = |start: f64| {
        rule.iter().map(move |(t, w)| (start + 2.0 * t.sin().powi(2), 2.0 * w * (2.0 * t).sin()))
    };
    let (depths, weights): (Vec<f64>, Vec<f64>) =
        (0..200).flat_map(|step| panel(2.0 * f64::from(step))).unzip();
    for k in [0.4, 0.8, 1.2] {
        let field = problem.field(k, angle, Tolerance::default())?.at(&depths)?;
        let mut integral = Complex64::ZERO;
        for ((x, weight), amplitudes) in depths.iter().zip(&weights).zip(field) {
            for n in -4..=4 {
                let phase = f64::from(n) * (angle - 0.5 * PI) - k * x * angle.cos();
                integral += weight * Complex64::cis(phase) * amplitudes.get(0, n).value;
            }
        }
        comparison.record(k, (1.0 + 2.0 * (0.2 / PI) / (k * angle.cos()) * integral).norm());
    }
    Ok(vec![comparison])
}

fn coefficients() -> Result<Vec<Comparison>> {
    let mut comparison =
        Comparison::new("a sphere's Tₙ, over the largest", "`multilayer-sphere`", 1e-12)
            .over("ka", "fluid, lossy, rigid and soft; ka from 0.001 to 20");
    let mut pairs = vec![
        (Species::rigid(1.0, 0.1)?, Layer::rigid(1.0)?),
        (Species::soft(1.0, 0.1)?, Layer::soft(1.0)?),
    ];
    for ([density, speed], loss) in [(STRONG, 0.0), (WEAK, 0.0), ([0.9, 0.7], 0.05)] {
        let fluid = Fluid::new(density, speed * TAU)?.with_loss_factor(loss)?;
        pairs.push((Species::fluid(1.0, 0.1, fluid)?, Layer::fluid(1.0, fluid)?));
    }
    for (species, layer) in pairs {
        let ours = Problem::spheres(host()?, [species])?;
        let theirs = multilayer_sphere::Problem::new(host()?, [layer])?;
        for ka in [0.001, 0.4, 3.0, 20.0] {
            let want: Vec<_> = theirs.solve(ka, Tolerance::ROUNDING)?.coefficients().collect();
            let largest = want.iter().map(|t| t.value.norm()).fold(0.0, f64::max);
            for (got, want) in ours.coefficients(ka, 25)?[0].iter().zip(want) {
                comparison.record(ka, (got.value - want.value).norm() / largest);
            }
        }
    }
    Ok(vec![comparison])
}
