//! Cylinders against the exact circle, the thesis's method, and identities.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use anyhow::Result;
use conformal_cylinder::{Boundary, Complex64, Fluid, Method, Problem, Shape, Solution, Tolerance};
use specfun::bessel::{Kind, with_derivative};

use crate::validate::{Comparison, Suite, cases};

pub const SUITES: &[Suite] = &[
    Suite { name: "cylinder-circle", run: circle },
    Suite { name: "cylinder-fourier-matching", run: matching },
    Suite { name: "cylinder-polygons", run: polygons },
    Suite { name: "cylinder-near-field", run: near_field },
    Suite { name: "cylinder-approximations", run: approximations },
    Suite { name: "cylinder-cases", run: || cases::compare("conformal-cylinder") },
];

/// In a host where k is the frequency.
fn problem(shape: &Shape, boundary: Boundary) -> Result<Problem> {
    Ok(Problem::new(Fluid::new(1.0, TAU)?, shape.clone(), boundary)?)
}

fn boundaries(loss_factor: f64) -> Result<[Boundary; 4]> {
    let fluid = Fluid::new(2.0, 0.8 * TAU)?.with_loss_factor(loss_factor)?;
    Ok([
        Boundary::Soft,
        Boundary::Rigid,
        Boundary::Impedance(Complex64::new(12.0, 5.0)),
        Boundary::Fluid(fluid),
    ])
}

/// Tₙ of the unit circle.
fn coefficient(boundary: Boundary, k: f64, n: f64) -> Complex64 {
    // The surface's p and ∂p/∂r.
    let (p, q) = match boundary {
        Boundary::Soft => (Complex64::ZERO, Complex64::ONE),
        Boundary::Impedance(impedance) => (impedance, Complex64::new(0.0, -TAU * k)),
        Boundary::Fluid(fluid) => {
            let inner = with_derivative(Kind::J, n, fluid.wavenumber(k));
            (
                Complex64::ONE,
                inner.derivative.fdiv(inner.value) * fluid.wavenumber(k) / fluid.density(),
            )
        }
        _ => (Complex64::ONE, Complex64::ZERO),
    };
    let [j, h] = [Kind::J, Kind::H1]
        .map(|kind| with_derivative(kind, n, k))
        .map(|z| q * z.value - p * k * z.derivative);
    -j.fdiv(h)
}

fn circle() -> Result<Vec<Comparison>> {
    let range = "four boundaries, ka from 0.001 to 300 with two interior resonances";
    let mut comparison =
        Comparison::new("a circle's far field", "the exact series", 1e-10).over("ka", range);
    let shape = Shape::ellipse([1.0; 2])?;
    for boundary in boundaries(0.2)? {
        for k in [1e-3, 1.841_183_781_340_659, 2.404_825_557_695_773, 20.0, 300.0_f64] {
            let solution = problem(&shape, boundary)?.solve(k, &[0.3], Tolerance::default())?;
            let orders = (0..(k + 8.0 * k.cbrt()) as u32 + 6).map(f64::from);
            let terms: Vec<_> =
                orders.map(|n| (n, coefficient(boundary, k, n) * n.clamp(0.5, 1.0))).collect();
            let exact = |angle: f64| {
                let sum: Complex64 = terms.iter().map(|(n, term)| term * (n * angle).cos()).sum();
                2.0 * Complex64::from_polar((2.0 / (PI * k)).sqrt(), -FRAC_PI_4) * sum
            };
            for angle in [0.0, 1.0, 2.0, PI] {
                let miss = (solution.far_field(0, 0.3 + angle).value - exact(angle)).norm();
                comparison.record(k, miss / exact(PI).norm());
            }
        }
    }
    Ok(vec![comparison])
}

fn matching() -> Result<Vec<Comparison>> {
    let range = "the thesis's ellipse, rounded square and clover; soft, rigid and fluid; ka to 4";
    let mut comparison =
        Comparison::new("sources on the outline", "Fourier matching", 1e-8).over("k", range);
    let shapes: [&[f64]; 3] = [
        &[1.0, 0.0, 0.367_879_441_171_442_33],
        &[1.0, 0.0, 0.0, 0.0, -1.0 / 6.0, 0.0, 0.0, 0.0, 1.0 / 56.0],
        &[1.0, 0.0, 0.0, -0.2, 0.0, 0.0, -0.05],
    ];
    let [soft, rigid, _, fluid] = boundaries(0.0)?;
    for coefficients in shapes {
        let shape = Shape::laurent(&coefficients.iter().map(Complex64::from).collect::<Vec<_>>())?;
        for (boundary, k) in [(soft, 3.0), (rigid, 0.1), (rigid, 3.0), (fluid, 1.0)] {
            let solve = |method| -> Result<Solution> {
                Ok(problem(&shape, boundary)?.with_method(method)?.solve(
                    k,
                    &[0.5],
                    Tolerance::default(),
                )?)
            };
            let (ours, thesis) =
                (solve(Method::BoundaryIntegral)?, solve(Method::FourierMatching)?);
            let peak = ours.far_field(0, 0.5).value.norm().max(ours.backscatter(0).value.norm());
            for angle in (0..6).map(f64::from) {
                comparison.record(
                    k,
                    (ours.far_field(0, angle).value - thesis.far_field(0, angle).value).norm()
                        / peak,
                );
            }
        }
    }
    Ok(vec![comparison])
}

fn polygons() -> Result<Vec<Comparison>> {
    let range = "a triangle and an L; soft, rigid, impedance and lossy fluid; tolerance 1e-8";
    let mut optical =
        Comparison::new("scattering plus absorption", "the optical theorem", 1e-8).over("k", range);
    let mut reciprocity =
        Comparison::new("the far field", "incidence and observation exchanged", 1e-8)
            .over("k", range);
    let triangle = Shape::polygon(&[[0.0, 0.0], [1.3, 0.2], [0.4, 1.0]])?;
    let corner =
        Shape::polygon(&[[0.0, 0.0], [0.0, 1.0], [0.5, 1.0], [0.5, 0.5], [1.0, 0.5], [1.0, 0.0]])?;
    for (shape, k) in [(triangle, 9.0), (corner, 2.0)] {
        for boundary in boundaries(0.05)? {
            let solution =
                problem(&shape, boundary)?.solve(k, &[0.4, 2.0 + PI], Tolerance::new(1e-8)?)?;
            let forward = solution.far_field(0, 0.4).value;
            let extinction = -(8.0 * PI / k).sqrt() * (Complex64::cis(FRAC_PI_4) * forward).re;
            optical.record(k, solution.cross_sections(0).extinction.value / extinction - 1.0);
            let miss = solution.far_field(0, 2.0).value - solution.far_field(1, 0.4 + PI).value;
            reciprocity.record(k, miss.norm() / forward.norm());
        }
    }
    Ok(vec![optical, reciprocity])
}

fn near_field() -> Result<Vec<Comparison>> {
    let mut comparison = Comparison::new("the field round a circle", "the exact series", 1e-9)
        .over("gap", "four boundaries, ka = 5, from 1e-9 to 1 radius off the outline");
    let (k, angle) = (5.0, 2.2_f64);
    let gaps = (0..10).map(|digits| 0.1_f64.powi(digits));
    let point = |gap: f64| [angle.cos(), angle.sin()].map(|x| x * (1.0 + gap));
    for boundary in boundaries(0.2)? {
        let circle = problem(&Shape::ellipse([1.0; 2])?, boundary)?;
        let circle = circle.with_points(gaps.clone().map(point))?;
        let solution = circle.solve(k, &[0.0], Tolerance::default())?;
        for gap in gaps.clone() {
            let term = |n: f64| {
                let outgoing = with_derivative(Kind::H1, n, k * (1.0 + gap)).value;
                let weight = 2.0 * n.clamp(0.5, 1.0) * (n * angle).cos();
                weight * Complex64::I.powf(n) * coefficient(boundary, k, n) * outgoing
            };
            let scattered: Complex64 = (0..30).map(f64::from).map(term).sum();
            let want = Complex64::cis(k * point(gap)[0]) + scattered;
            comparison.record(gap, (solution.pressure(point(gap))?[0].value - want).norm());
        }
    }
    Ok(vec![comparison])
}

/// Each where it should hold, as a relative difference.
fn approximations() -> Result<Vec<Comparison>> {
    let difference = |boundary, method, k: f64| -> Result<f64> {
        let circle = problem(&Shape::ellipse([1.0; 2])?, boundary)?.with_method(method)?;
        let got = circle.solve(k, &[0.0], Tolerance::default())?.backscatter(0).value;
        let term = |n: f64| coefficient(boundary, k, n) * n.clamp(0.5, 1.0) * (n * PI).cos();
        let sum: Complex64 = (0..(k + 8.0 * k.cbrt()) as u32 + 6).map(f64::from).map(term).sum();
        let want = 2.0 * Complex64::from_polar((2.0 / (PI * k)).sqrt(), -FRAC_PI_4) * sum;
        Ok((got / want - 1.0).norm())
    };
    let mut optics = Comparison::new("physical optics", "the exact series", 0.02)
        .over("ka", "a soft, a rigid and an impedance circle's echo, ka from 100 to 300");
    for boundary in &boundaries(0.0)?[..3] {
        for k in [100.0, 300.0] {
            optics.record(k, difference(*boundary, Method::PhysicalOptics, k)?);
        }
    }
    let mut born = Comparison::new("the distorted Born approximation", "the exact series", 0.01)
        .over("ka", "the echo of a circle with contrasts of 1e-4, ka from 0.1 to 6");
    let weak = Boundary::Fluid(Fluid::new(1.0002, 1.0001 * TAU)?);
    for k in [0.1, 1.0, 2.6, 6.0] {
        born.record(k, difference(weak, Method::DistortedBorn, k)?);
    }
    Ok(vec![optics, born])
}
