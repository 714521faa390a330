//! Boundary elements against multipoles, the layered sphere and the paper of Morfey and others.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use bem_axisym::{
    Body, Boundary, Complex64, Fluid, Method, Output, Problem, Shape, Source, Tolerance,
};
use multilayer_sphere::Layer;

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "bem-two-spheres", run: two_spheres },
    Suite { name: "bem-one-sphere", run: one_sphere },
    Suite { name: "bem-cases", run: || cases::compare("bem-axisym") },
];

/// The frequency is the wavenumber, and ρc is 2π.
fn medium() -> Result<Fluid> {
    Ok(Fluid::new(1.0, TAU)?)
}

fn values(
    problem: &Problem,
    ka: f64,
    source: Source,
    output: &Output,
    tolerance: f64,
) -> Result<Vec<Complex64>> {
    let solution = problem.solve(ka, &[source], output, Tolerance::new(tolerance)?)?;
    Ok(solution.values(0).iter().map(|estimate| estimate.value).collect())
}

/// The greatest difference over the peak.
fn difference(got: &[Complex64], want: &[Complex64]) -> f64 {
    let worst = got.iter().zip(want).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max);
    worst / want.iter().map(|value| value.norm()).fold(0.0, f64::max)
}

/// p/(ρcu) of unit spheres that pulsate `apart`: at the paper's point, mid-plane and on the axis.
fn pulsating(apart: f64, method: Method, ka: f64, tolerance: f64) -> Result<Vec<Complex64>> {
    let sphere = |z| {
        Body::new(Shape::sphere(1.0)?.shifted(z)?, Boundary::Rigid)?
            .with_normal_velocity((1.0 / TAU).into())
    };
    let problem = Problem::new(medium()?, vec![sphere(-0.5 * apart)?, sphere(0.5 * apart)?])?;
    let output = Output::Field(vec![[2.0, 0.0, -0.5 * apart], [2.0, 0.0, 0.0], [0.0, 0.0, 4.0]]);
    values(&problem.with_method(method)?, ka, Source::NONE, &output, tolerance)
}

fn two_spheres() -> Result<Vec<Comparison>> {
    let range = "pulsating spheres, D = 3a, ka from 0.1 to 100";
    let mut elements = Comparison::new("boundary elements", "multipoles", 1e-10).over("ka", range);
    let mut fit = Comparison::new("least squares", "multipoles", 1e-10).over("ka", range);
    for ka in [0.1, 0.3, 1.0, PI, 4.493_409_457_909_064, 10.0, 20.0, 10.0 * PI, 60.0, 100.0] {
        let want = pulsating(3.0, Method::Multipole, ka, 1e-12)?;
        elements.record(ka, difference(&pulsating(3.0, Method::Bem, ka, 1e-10)?, &want));
        fit.record(ka, difference(&pulsating(3.0, Method::LeastSquares, ka, 1e-10)?, &want));
    }
    let mut touching = Comparison::new("boundary elements", "multipoles", 1e-6)
        .over("ka", "pulsating spheres in contact, ka from 0.1 to 100");
    for ka in [0.1, 1.0, 5.0, 20.0, 100.0] {
        let want = pulsating(2.0, Method::Multipole, ka, 1e-8)?;
        touching.record(ka, difference(&pulsating(2.0, Method::Bem, ka, 1e-7)?, &want));
    }
    Ok(vec![elements, fit, touching])
}

fn one_sphere() -> Result<Vec<Comparison>> {
    let (impedance, gas) = (Complex64::new(9.0, -4.0), Fluid::new(1.2e-3, 0.23 * TAU)?);
    let lossy = Fluid::new(1.4, 0.8 * TAU)?.with_loss_factor(0.05)?;
    let spheres = [
        ("rigid", Boundary::Rigid, Layer::rigid(1.0)?),
        ("soft", Boundary::Soft, Layer::soft(1.0)?),
        ("impedance", Boundary::Impedance(impedance), Layer::impedance(1.0, impedance)?),
        ("lossy fluid", Boundary::Fluid(lossy), Layer::fluid(1.0, lossy)?),
        ("gas", Boundary::Fluid(gas), Layer::fluid(1.0, gas)?),
    ];
    // Oblique incidence brings in every azimuthal mode.
    let (incidence, angles) = (1.0, [0.0, 0.8, 1.6, 2.4, PI]);
    let output = Output::FarField(angles.map(|angle| [incidence + angle, 0.0]).into());
    let mut comparisons = Vec::new();
    for (name, boundary, layer) in spheres {
        let ours = Problem::new(medium()?, vec![Body::new(Shape::sphere(1.0)?, boundary)?])?;
        let exact = multilayer_sphere::Problem::new(medium()?, [layer])?;
        let mut comparison =
            Comparison::new("boundary elements and multipoles", "multilayer-sphere", 1e-10)
                .over("ka", format!("far field of one sphere, {name}, ka from 0.1 to 13"));
        for ka in [0.1, 1.0, PI, 5.763_459_196_894_55, 4.0 * PI] {
            let series = exact.solve(ka, Tolerance::ROUNDING)?;
            let want = angles.map(|angle| series.far_field(angle).value);
            for method in [Method::Bem, Method::Multipole] {
                let got = values(
                    &ours.clone().with_method(method)?,
                    ka,
                    Source::plane(incidence)?,
                    &output,
                    1e-10,
                )?;
                comparison.record(ka, difference(&got, &want));
            }
        }
        comparisons.push(comparison);
    }
    Ok(comparisons)
}
