//! Identities of complex order.

use std::f64::consts::{FRAC_2_PI, PI};

use specfun::bessel::complex_order::{MAX_ORDER, scaled, value};
use specfun::bessel::{self, Kind};
use specfun::complex::recip;
use specfun::{Complex64, Scaled};

use crate::support::*;

const BOUND: f64 = 5e-12;

fn cases(seed: u64, count: usize) -> impl Iterator<Item = (Complex64, Complex64)> {
    let mut draw = Draw::new(seed);
    (0..count).map(move |_| {
        let radius = draw.one_of(&[1.0, 10.0, 50.0, 250.0]);
        let order = draw.in_disc(radius);
        let order = match order.im {
            0.0 => c((2.0 * order.re).round() / 2.0, draw.logarithmic(1e-12, 1.0)),
            _ => c((1024.0 * order.re).round() / 1024.0, order.im),
        };
        let moduli = [
            draw.logarithmic(1e-8, 3.0),
            draw.uniform(1.0, 40.0),
            draw.logarithmic(20.0, 1e5),
            order.norm() * draw.uniform(0.3, 2.5) + 0.1,
        ];
        let modulus = draw.one_of(&moduli);
        (order, draw.turned(modulus))
    })
}

#[test]
fn wronskians() {
    for (order, z) in cases(1, 1500) {
        let (f, rate) = (|kind| scaled(kind, order, z), bessel_rate(order, z));
        let unit = recip(z) * FRAC_2_PI;
        for (first, second, want) in [
            (Kind::J, Kind::Y, unit),
            (Kind::J, Kind::H2, -unit * Complex64::I),
            (Kind::H1, Kind::H2, unit * c(0.0, -2.0)),
            (Kind::K, Kind::I, recip(z)),
        ] {
            wronskian(f(first), f(second), want, rate, BOUND, (first, second, order, z));
        }
    }
}

#[test]
fn recurrences_and_conjugates() {
    for (order, z) in cases(2, 800) {
        let rate = bessel_rate(order, z);
        for (kind, mirror) in KINDS.into_iter().zip([0, 1, 3, 2, 4, 5].map(|n| KINDS[n])) {
            let [f, next] = [order, order + 1.0].map(|order| scaled(kind, order, z));
            let next =
                next.in_units_of(f.exponent).value * if kind == Kind::I { 1.0 } else { -1.0 };
            let size = rate * f.value.norm() + f.derivative.norm();
            near(f.derivative, f.value * order / z + next, BOUND * size, (kind, order, z));
            if z.im != 0.0 {
                let image = conjugate(scaled(mirror, order.conj(), z.conj()));
                same(image, f, rate, BOUND, (kind, order, z));
            }
        }
    }
}

#[test]
fn a_nearly_real_order_meets_the_methods_of_real_order() {
    for (order, z) in cases(3, 600) {
        // A negative whole order is infinitely sensitive at small z.
        let order = order.re.abs();
        for kind in KINDS {
            let (got, want) = (scaled(kind, c(order, 1e-18), z), bessel::scaled(kind, order, z));
            same(got, want, bessel_rate(order, z), BOUND, (kind, order, z));
        }
    }
}

#[test]
fn macdonald_function_equals_its_integral() {
    // DLMF 10.32.9, by the trapezoidal rule.
    for (tau, x) in [(0.1, 0.01), (1.0, 1.9), (2.0, 2.1), (5.0, 9.0), (3.0, 40.0)] {
        let integrand = |t: f64| (-x * t.cosh()).exp() * (tau * t).cos();
        let sum: f64 = (1..1000).map(|n| integrand(f64::from(n) / 64.0)).sum();
        let got = value(Kind::K, c(0.0, tau), x);
        close(got, (sum + 0.5 * integrand(0.0)) / 64.0, 1e-13, (tau, x));
        assert_eq!(got.im, 0.0);
    }
}

#[test]
fn past_failures() {
    // Hankel's expansion just short of rounding; a nearly whole order at tiny z; a dip at order 0.
    let tiny = c(-5.8e-76, -2.4e-75);
    for (order, z) in [
        (c(0.0, -0.0122), c(0.0, 22.06)),
        (c(-3.89, 0.23), tiny),
        (c(-100.0, 1.5e-5), c(1.6, 0.0)),
        (c(0.0, 120.025), c(240.443, 0.0)),
    ] {
        // DLMF 10.4.7.
        let sin = (c(order.re % 2.0, order.im) * PI).sin();
        let phase = (c(order.im, -(order.re % 2.0)) * PI).exp();
        let terms = [
            (-Complex64::I * sin, scaled(Kind::H1, order, z)),
            (Complex64::ONE, scaled(Kind::J, -order, z)),
            (-phase, scaled(Kind::J, order, z)),
        ];
        cancels(&terms, bessel_rate(order, z), 1e-12, (order, z));
    }
}

#[test]
fn extremes_have_a_defined_answer() {
    let tau = c(0.0, 3.0);
    assert_eq!(scaled(Kind::J, tau + 2.0, 0.0), Scaled::default());
    assert!(value(Kind::K, tau + 2.0, 0.0).is_infinite());
    assert!(value(Kind::K, tau, 0.0).is_nan());
    assert_eq!(value(Kind::K, tau, f64::INFINITY), Complex64::ZERO);
    assert!(value(Kind::K, c(0.0, 2.0 * MAX_ORDER), 1.0).is_nan());
    for (kind, re, im) in
        KINDS.iter().flat_map(|&k| EXTREMES.map(|x| EXTREMES.map(|y| (k, x, y)))).flatten()
    {
        let z = c(re, im);
        if z.is_finite() && z != Complex64::ZERO {
            for order in [tau, c(2.1, 0.1), c(-7.0, 30.0)] {
                assert!(scaled(kind, order, z).value.is_finite(), "{kind:?} {order} {z:e}");
            }
        }
        let f = scaled(kind, z, 1.5);
        assert!(f.value.is_finite() || z.is_nan() || z.norm() > MAX_ORDER, "{kind:?} {z:e}");
    }
}
