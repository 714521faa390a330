//! Rules, integrals and zeros against closed forms and against each other.

use std::f64::consts::{PI, TAU};

use anyhow::{Result, ensure};
use quadrature::{
    Complex64, Integrator, LegendrePanel, Path, Rectangle, Rule, Tolerance, ZeroSearch,
};

use crate::validate::{Comparison, Suite};

pub const SUITES: &[Suite] = &[
    Suite { name: "quadrature-rules", run: rules },
    Suite { name: "quadrature-integrals", run: integrals },
    Suite { name: "quadrature-zeros", run: zeros },
];

fn rules() -> Result<Vec<Comparison>> {
    let range = "nodes and weights, relatively, n from 1 to 1000";
    let mut legendre =
        Comparison::new("Gauss–Legendre", "the Jacobi recurrence", 2e-15).over("n", range);
    let mut jacobi = Comparison::new("Gauss–Jacobi, α = −β = ½", "its closed form", 2e-15)
        .over("n", "nodes absolutely, weights relatively, n from 1 to 1000");
    for n in (1..=100).chain([251, 600, 1000]) {
        let (series, recurrence) = (Rule::gauss_legendre(n)?, Rule::gauss_jacobi(n, 0.0, 0.0)?);
        for ((x, w), (y, v)) in series.iter().zip(recurrence.iter()) {
            legendre.record(n as f64, (x - y) / y.abs().max(f64::MIN_POSITIVE));
            legendre.record(n as f64, w / v - 1.0);
        }
        let step = PI / (2 * n + 1) as f64;
        for ((x, w), k) in Rule::gauss_jacobi(n, 0.5, -0.5)?.iter().rev().zip(1..) {
            let angle = step * f64::from(k);
            jacobi.record(n as f64, x - (2.0 * angle).cos());
            jacobi.record(n as f64, w / (4.0 * step * angle.sin().powi(2)) - 1.0);
        }
    }
    Ok(vec![legendre, jacobi, product_weights()?])
}

fn product_weights() -> Result<Comparison> {
    let mut comparison = Comparison::new("logarithmic product weights", "tanh-sinh", 1e-14)
        .over("d", "∫ eˣ ln|x − 0.3 − id| dx on 16 nodes, d from 1e-14 to 10");
    let (panel, mut weights) = (LegendrePanel::new(16)?, [0.0; 16]);
    for d in (-14..=1).map(|digits| 10_f64.powi(digits)) {
        panel.log_weights(Complex64::new(0.3, d), &mut weights)?;
        let got: f64 = panel.rule().nodes().iter().zip(weights).map(|(x, w)| w * x.exp()).sum();
        let want = Integrator::new(Tolerance::ROUNDING)
            .tanh_sinh(&[-1.3, 0.0, 0.7], |t| (t + 0.3).exp() * t.hypot(d).ln())?;
        comparison.record(d, (got - want.value) / want.magnitude);
    }
    Ok(comparison)
}

/// A range, a function and its integral.
type Case = ([f64; 2], fn(f64) -> f64, f64);

fn integrals() -> Result<Vec<Comparison>> {
    let cases: [Case; 7] = [
        ([0.0, 1.0], |x| x.ln() / (1.0 + x), -PI * PI / 12.0),
        ([0.0, 1.0], |x| x.powf(-0.8), 5.0),
        ([0.0, 1.0], |x| (1.0 - x * x).sqrt(), PI / 4.0),
        ([0.0, PI], |x| x * (20.0 * x).sin(), -PI / 20.0),
        ([-1.0, 1.0], |x| 1.0 / (1.0 + 400.0 * x * x), 20_f64.atan() / 10.0),
        ([0.0, f64::INFINITY], |x| x / x.exp_m1(), PI * PI / 6.0),
        ([0.0, f64::INFINITY], |x| 1.0 / ((1.0 + x) * x.sqrt()), PI),
    ];
    let range =
        "seven singular, peaked, oscillating and infinite integrals, tolerance 1e-3 to 1e-12";
    let [mut kronrod, mut tanh_sinh] = ["Gauss–Kronrod", "tanh-sinh"].map(|name| {
        Comparison::new(format!("{name}, true error over estimate"), "closed forms", 1.0)
            .over("tolerance", range)
    });
    for tolerance in (3..=12).map(|digits| 10_f64.powi(-digits)) {
        let integrator = Integrator::new(Tolerance::new(tolerance)?);
        for (points, f, want) in cases {
            for (comparison, got) in [
                (&mut kronrod, integrator.gauss_kronrod(&points, f)?),
                (&mut tanh_sinh, integrator.tanh_sinh(&points, f)?),
            ] {
                ensure!(got.met_tolerance(), "{got:?} misses the tolerance {tolerance:e}");
                comparison.record(tolerance, (got.value - want) / got.error);
            }
        }
    }

    let fine = Integrator::new(Tolerance::new(1e-13)?);
    let range = "poles from 0.1 to 0.9";
    let mut contour =
        Comparison::new("an integral round a circle", "the residue", 1e-13).over("pole", range);
    let mut principal =
        Comparison::new("a principal value", "Hilbert's transform of a semicircle", 1e-13)
            .over("pole", range);
    for pole in (1..10).map(|k| 0.1 * f64::from(k)) {
        let got = fine.along(&Path::circle(Complex64::ZERO, 1.0), |z| z.exp() / (z - pole))?;
        contour.record(pole, (got.value / Complex64::new(0.0, TAU * pole.exp()) - 1.0).norm());
        let got = fine.principal_value(&[-1.0, 1.0], pole, |x| (1.0 - x * x).sqrt())?;
        principal.record(pole, got.value / (-PI * pole) - 1.0);
    }
    Ok(vec![kronrod, tanh_sinh, contour, principal])
}

fn zeros() -> Result<Vec<Comparison>> {
    // z·eᶻ = 1 has one root on each branch of z = 2πik − ln z, which can be iterated.
    let mut lambert = Comparison::new("zeros of z·eᶻ − 1", "iteration on each branch", 1e-15)
        .over("branch", "the first 100 in the upper half-plane, relatively");
    let region = Rectangle::new([-10.0, 2.0], [1.0, 100.0 * TAU])?;
    let found = ZeroSearch::new(region).find(|z| z * z.exp() - 1.0)?;
    ensure!(found.len() == 100, "{} zeros were found, not 100", found.len());
    for (zero, branch) in found.iter().rev().zip((1..).map(f64::from)) {
        let turn = Complex64::new(0.0, TAU * branch);
        let want = (0..60).fold(turn, |z, _| turn - z.ln());
        lambert.record(branch, (zero.position.value - want).norm() / want.norm());
    }

    let mut pairs = Comparison::new("close pairs of zeros", "their factors", 1e-15)
        .over("gap", "sin(z − 1)·sin(z − 1 − gap), gaps from 1e-9 to 0.1");
    for gap in (1..=9).map(|digits| 10_f64.powi(-digits)) {
        let search = ZeroSearch::new(Rectangle::new([0.0, 2.0], [-1.0, 1.0])?);
        let found = search.find(|z| (z - 1.0).sin() * (z - 1.0 - gap).sin())?;
        ensure!(found.len() == 2, "a gap of {gap:e} gave {found:?}");
        for (zero, want) in found.iter().zip([1.0, 1.0 + gap]) {
            pairs.record(gap, (zero.position.value - want).norm());
        }
    }
    Ok(vec![lambert, pairs])
}
