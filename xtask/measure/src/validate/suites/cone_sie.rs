//! The cone's three methods against one another, against Sommerfeld's integral, and in limits.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use anyhow::Result;
use cone_sie::Method::{Grid, KontorovichLebedev, Series};
use cone_sie::{Boundary, Complex64, Cone, Fluid, Method, Problem, Source, Tolerance};
use quadrature::{Integrator, Path};
use specfun::bessel;

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "cone-methods", run: methods },
    Suite { name: "cone-reciprocity", run: reciprocity },
    Suite { name: "cone-plane", run: plane },
    Suite { name: "cone-limits", run: limits },
    Suite { name: "cone-cases", run: || cases::compare("cone-sie") },
];

/// A fluid cone by its density and refractive index. In the medium the frequency is the wavenumber.
fn fluid(density: f64, index: f64) -> Result<Boundary> {
    Ok(Boundary::Fluid(Fluid::new(density, TAU / index)?))
}

/// Angles are in degrees here.
fn problem(half_angle: f64, boundary: Boundary, [r, theta]: [f64; 2]) -> Result<Problem> {
    let cone = Cone::new(Fluid::new(1.0, TAU)?, half_angle.to_radians(), boundary)?;
    Ok(Problem::new(cone, Source::ring(r, theta.to_radians())?)?)
}

/// The field at `radii`, or the far field if there are none.
fn values(problem: Problem, k: f64, radii: &[f64], degrees: &[f64]) -> Result<Vec<Complex64>> {
    let angles: Vec<f64> = degrees.iter().map(|theta| theta.to_radians()).collect();
    let (tolerance, width) = (Tolerance::new(1e-9)?, angles.len());
    if radii.is_empty() {
        let pattern = problem.solve_far_field(k, &angles, tolerance)?;
        return (0..width).map(|j| Ok(pattern.far_field(j)?.value)).collect();
    }
    let solution = problem.solve(k, radii, &angles, tolerance)?;
    (0..radii.len() * width).map(|n| Ok(solution.pressure(n / width, n % width)?.value)).collect()
}

/// Records each difference over the peak of `want`.
fn record(comparison: &mut Comparison, at: f64, got: &[Complex64], want: &[Complex64]) {
    let peak = want.iter().map(|p| p.norm()).fold(0.0, f64::max);
    got.iter().zip(want).for_each(|(a, b)| comparison.record(at, (a - b).norm() / peak));
}

fn methods() -> Result<Vec<Comparison>> {
    let separable = [Boundary::Rigid, Boundary::Soft, fluid(3.0, 1.0)?];
    let refracting = [fluid(2.0, 1.5)?, fluid(0.7, 0.6)?];
    let (all_round, in_front) = ([0.0, 50.0, 80.0, 100.0], [0.0, 20.0, 45.0]);
    let compare = |pair: [Method; 2], cones: &[Boundary], source, ks: &[f64], angles: &[f64]| {
        let [first, second] = pair.map(|method| format!("{method:?}"));
        let range = format!("{} cones, field and far field", cones.len());
        let mut comparison = Comparison::new(first, second, 1e-8).over("kr₀", range);
        for (&boundary, &k) in cones.iter().flat_map(|cone| ks.iter().map(move |k| (cone, k))) {
            let problem = problem(30.0, boundary, [1.0, source])?;
            for radii in [&[0.3, 1.7][..], &[]] {
                let [got, want] = pair.map(|m| values(problem.with_method(m), k, radii, angles));
                record(&mut comparison, k, &got?, &want?);
            }
        }
        Ok(comparison)
    };
    [
        compare([Grid, Series], &separable, 110.0, &[0.01, 2.0, 15.0], &all_round),
        compare([KontorovichLebedev, Series], &separable, 10.0, &[0.5, 4.0], &in_front),
        compare([KontorovichLebedev, Grid], &refracting, 10.0, &[2.0], &in_front),
    ]
    .into_iter()
    .collect()
}

fn reciprocity() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("ρ·p", "source and receiver exchanged", 1e-8)
        .over("half-angle", "a lossy slow and a fast cone, rings on either side");
    let lossy = Boundary::Fluid(Fluid::new(2.5, TAU / 1.6)?.with_loss_factor(0.05)?);
    for (half_angle, boundary) in [(25.0, lossy), (125.0, fluid(2.5, 0.55)?)] {
        for (other, density) in [([1.7, 20.0], 1.0), ([0.6, 168.0], 2.5)] {
            let own = [1.0, 48.0];
            let [there, back] = [[own, other], [other, own]].map(|[from, to]| {
                values(problem(half_angle, boundary, from)?, 6.0, &to[..1], &to[1..])
            });
            record(&mut comparison, half_angle, &there?, &[back?[0] * density]);
        }
    }
    Ok(vec![comparison])
}

fn plane() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("a half-angle of 90°", "Sommerfeld's integral", 1e-8)
        .over("refractive index", "above, on and below the plane");
    let (k, density) = (5.0, 1.9);
    let (radii, degrees) = ([0.0, 0.4, 2.5], [10.0, 60.0, 90.0, 120.0, 180.0]);
    for index in [0.6, 1.7] {
        let problem = problem(90.0, fluid(density, index)?, [1.0, 0.0])?;
        let points = radii.iter().flat_map(|&r| degrees.map(|theta: f64| (r, theta.to_radians())));
        let want = points.map(|(r, theta)| sommerfeld([k, k * index], density, r, theta));
        let want = want.collect::<Result<Vec<_>>>()?;
        record(&mut comparison, index, &values(problem, k, &radii, &degrees)?, &want);
    }
    Ok(vec![comparison])
}

/// The field of a point source at height 1 over a fluid half-space, as a sum of conical waves.
fn sommerfeld(k: [f64; 2], density: f64, r: f64, theta: f64) -> Result<Complex64> {
    let (i, offset, z) = (Complex64::I, r * theta.sin(), r * theta.cos());
    let above = theta <= FRAC_PI_2;
    let integrand = |q: Complex64| {
        let [upper, lower] = k.map(|k| i * (q * q - k * k).sqrt());
        let reflection = (density * upper - lower) / (density * upper + lower);
        let wave = if above {
            reflection * (i * upper * (1.0 + z)).exp()
        } else {
            (1.0 + reflection) * (i * (upper - lower * z)).exp()
        };
        i * q / upper * bessel::j(0.0, q * offset) * wave / (4.0 * PI)
    };
    // The path passes below both branch points.
    let path = Path::starting_at(Complex64::ZERO).line_to(1.0 - 0.7 * i).line_to(50.0 - 0.7 * i);
    let integrator = Integrator::new(Tolerance::new(1e-12)?);
    let integral = integrator.along(&path, integrand)?.value;
    let distance = offset.hypot(z - 1.0);
    Ok(integral
        + if above { Complex64::cis(k[0] * distance) / (4.0 * PI * distance) } else { 0.0.into() })
}

fn limits() -> Result<Vec<Comparison>> {
    let (radii, degrees) = ([0.2, 0.6, 1.8], [0.0, 70.0, 120.0, 140.0]);
    let limit = |(name, density, boundary): (&str, f64, Boundary)| {
        let method = format!("a fluid cone of density {density:e}, on the grid");
        let mut comparison = Comparison::new(method, format!("the {name} cone's series"), 1e-8)
            .over("refractive index", "a half-angle of 40°, kr₀ = 5");
        let exact = problem(40.0, boundary, [1.0, 95.0])?.with_method(Series);
        let want = values(exact, 5.0, &radii, &degrees)?;
        for index in [0.7, 1.4] {
            let problem = problem(40.0, fluid(density, index)?, [1.0, 95.0])?;
            record(&mut comparison, index, &values(problem, 5.0, &radii, &degrees)?, &want);
        }
        Ok(comparison)
    };
    [("rigid", 1e11, Boundary::Rigid), ("soft", 1e-11, Boundary::Soft)]
        .into_iter()
        .map(limit)
        .collect()
}
