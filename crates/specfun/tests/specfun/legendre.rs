//! Legendre functions of whole and complex degree, and spherical harmonics.

use std::f64::consts::{FRAC_2_PI, PI};

use specfun::legendre::{self, complex_degree, complex_degree_scaled};
use specfun::{Complex64, Scaled, WithDerivative};

use crate::support::*;

/// Anywhere, or near a pole.
fn angle(draw: &mut Draw) -> f64 {
    let small = draw.logarithmic(1e-8, 1.0);
    let choices = [draw.uniform(0.0, PI), small, PI - small];
    draw.one_of(&choices)
}

fn degree(draw: &mut Draw) -> Complex64 {
    let radius = draw.one_of(&[3.0, 30.0, 300.0]);
    let any = draw.in_disc(radius);
    let choices = [
        c((any.re * 1024.0).round() / 1024.0, any.im),
        c(-0.5, any.norm()),
        c(any.re.round() + 2f64.powi(-draw.whole(5, 40) as i32), 0.0),
    ];
    draw.one_of(&choices)
}

#[test]
fn harmonics_obey_the_addition_theorem() {
    let mut draw = Draw::new(1);
    for _ in 0..100 {
        let case @ (n, first, second, phi) =
            (draw.whole(0, 300), angle(&mut draw), angle(&mut draw), draw.uniform(-4.0, 4.0));
        let y = |m, theta, phi| legendre::harmonic(n as usize, m, theta, phi);
        let sum: Complex64 = (-n..=n).map(|m| y(m, first, phi) * y(m, second, 0.0).conj()).sum();
        let p = legendre::p(
            n as usize,
            first.cos() * second.cos() + first.sin() * second.sin() * phi.cos(),
        );
        let bound = 1e-13 + 4e-16 * p.derivative.abs();
        near(sum * 4.0 * PI / (2 * n + 1) as f64, p.value, bound, case);
    }
}

#[test]
fn runs_equal_single_values() {
    let (mut values, mut pairs) = ([0.0; 50], [WithDerivative::default(); 50]);
    for x in [-1.0, -0.7, 0.2, 0.5, 3.0] {
        legendre::p_run(x, &mut values);
        legendre::p_run_with_derivatives(x, &mut pairs);
        assert_eq!((values[49], pairs[49]), (legendre::p(49, x).value, legendre::p(49, x)));
        close(pairs[3].value, 2.5 * x * x * x - 1.5 * x, 1e-14, x);
        close(pairs[3].derivative, 7.5 * x * x - 1.5, 1e-14, x);
    }
    legendre::normalised_run(-7, 2.0, &mut pairs);
    assert!((0..50).all(|n| pairs[n] == legendre::normalised(n, -7, 2.0)));
    // sinᵐθ alone underflows here.
    let sum: f64 = (-3000..=3000).map(|m| legendre::normalised(3000, m, 0.4).value.powi(2)).sum();
    close(sum * 4.0 * PI, 6001.0, 1e-12, "high order");
}

#[test]
fn whole_degrees_agree_by_recurrence_and_by_differential_equation() {
    let mut draw = Draw::new(2);
    for _ in 0..1500 {
        let n = draw.whole(0, 100);
        let case @ (m, theta, _) = (draw.whole(-n.min(20), n.min(20)), angle(&mut draw), n);
        let p = legendre::associated(n as usize, m, theta);
        let rate = 1.0 + n as f64 + (1 + m.abs()) as f64 / theta.sin();
        let want = Scaled::new(p.value.into(), p.derivative.into(), 0);
        same(complex_degree_scaled(n as f64, m, theta), want, rate, 1e-12, case);
    }
}

#[test]
fn complex_degree_obeys_recurrence_and_symmetry() {
    let mut draw = Draw::new(3);
    for _ in 0..1000 {
        let top = draw.one_of(&[1, 40]);
        let case @ (nu, m, theta) = (degree(&mut draw), draw.whole(-top, top), angle(&mut draw));
        let rate = 1.0 + nu.norm() + (1 + m.abs()) as f64 / theta.sin();
        let p = complex_degree_scaled(nu, m, theta);
        same(complex_degree_scaled(-1.0 - nu, m, theta), p, rate, 1e-11, case);
        let next = complex_degree_scaled(nu, m + 1, theta).in_units_of(p.exponent).value;
        let size = rate * p.value.norm() + p.derivative.norm();
        near(p.derivative, next + p.value * m as f64 / theta.tan(), 1e-11 * size, case);
    }
}

#[test]
fn wronskian_of_the_two_poles() {
    // DLMF 14.2.3.
    let mut draw = Draw::new(4);
    for _ in 0..500 {
        let (nu, theta) = (degree(&mut draw) * 0.5, draw.uniform(0.1, 3.0));
        let (p, q) =
            (complex_degree_scaled(nu, 0, theta), complex_degree_scaled(nu, 0, PI - theta));
        let q = Scaled { derivative: -q.derivative, ..q };
        let want = (c(nu.re % 2.0, nu.im) * PI).sin() * FRAC_2_PI / theta.sin();
        wronskian(p, q, want, nu.norm() + 1.0 / theta.sin(), 1e-11, (nu, theta));
    }
}

#[test]
fn poles_and_extremes() {
    let nu = c(2.5, 1.0);
    assert_eq!(complex_degree(nu, 0, 0.0).value, Complex64::ONE);
    close(complex_degree(nu, 1, 0.0).derivative, -0.5 * nu * (nu + 1.0), 1e-15, "m = 1");
    assert_eq!(complex_degree_scaled(nu, 2, 0.0), Scaled::default());
    assert_eq!(complex_degree_scaled(3.0, 4, 1.0), Scaled::default());
    assert!(complex_degree_scaled(c(-0.5, 1000.0), 60, PI).value.is_finite());
    for x in EXTREMES {
        assert_eq!(complex_degree(nu, 3, x).value.is_finite(), (0.0..=PI).contains(&x), "{x:e}");
        assert_eq!(legendre::conical(x, 1, 2.0).value.is_finite(), x.abs() < 1e4, "{x:e}");
    }
    assert!(complex_degree(nu, i64::MIN, 1.0).value.is_nan());
    assert!(legendre::p(usize::MAX, 0.5).value.is_nan());
    assert!(legendre::harmonic(usize::MAX, 0, 1.0, 1.0).is_nan());
}
