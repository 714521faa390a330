//! Identities of real order, drawn to fall on both sides of every switch of method.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use specfun::bessel::{self, Kind};
use specfun::complex::{cis_pi, recip, sqrt};
use specfun::{Complex64, Scaled, WithDerivative, spherical};

use crate::support::*;

/// Orders, arguments, and the error allowed there.
fn cases(seed: u64, count: usize) -> impl Iterator<Item = (f64, Complex64, f64)> {
    let mut draw = Draw::new(seed);
    (0..count).map(move |_| {
        let top = draw.one_of(&[2.0, 20.0, 100.0, 320.0, 1000.0, 8000.0, 1e6]);
        let order = draw.uniform(-0.3 * top, top);
        // On a grid, so that adding whole numbers is exact.
        let grid = draw.one_of(&[1.0, 2.0, 1048576.0]);
        let order = (order * grid).round() / grid;
        let moduli = [
            draw.logarithmic(1e-80, 1.0),
            draw.uniform(1.0, 25.0),
            draw.logarithmic(10.0, 1e7),
            2.0 * (order.abs() + 3.0).sqrt() * draw.uniform(0.9, 1.1),
            (order.abs() + 1.0) * draw.uniform(0.9, 1.1),
        ];
        let modulus = draw.one_of(&moduli);
        (order, draw.turned(modulus), if order.abs() <= 100.0 { 1e-13 } else { 1e-12 })
    })
}

#[test]
fn wronskians() {
    for (order, z, bound) in cases(1, 6000) {
        let (f, rate) = (|kind| bessel::scaled(kind, order, z), bessel_rate(order, z));
        let unit = recip(z) * FRAC_2_PI;
        for (first, second, want) in [
            (Kind::J, Kind::Y, unit),
            (Kind::J, Kind::H1, unit * Complex64::I),
            (Kind::H1, Kind::H2, unit * c(0.0, -2.0)),
            (Kind::K, Kind::I, recip(z)),
        ] {
            wronskian(f(first), f(second), want, rate, bound, (first, second, order, z));
        }
    }
}

#[test]
fn recurrences_link_separate_evaluations() {
    for (order, z, bound) in cases(2, 4000) {
        for kind in KINDS {
            // DLMF 10.6.2 and 10.29.2.
            let [f, next] = [order, order + 1.0].map(|order| bessel::scaled(kind, order, z));
            let next =
                next.in_units_of(f.exponent).value * if kind == Kind::I { 1.0 } else { -1.0 };
            let size = bessel_rate(order, z) * f.value.norm() + f.derivative.norm();
            near(f.derivative, f.value * order / z + next, bound * size, (kind, order, z));
        }
    }
}

#[test]
fn symmetries() {
    let one = Complex64::ONE;
    for (order, z, bound) in cases(3, 4000) {
        let (f, rate) = (|kind| bessel::scaled(kind, order, z), bessel_rate(order, z));
        let case = (order, z);
        let sum = [(one, f(Kind::J)), (Complex64::I, f(Kind::Y)), (-one, f(Kind::H1))];
        cancels(&sum, rate, bound, case);
        let opposite = |kind| bessel::scaled(kind, -order, z);
        cancels(&[(-one, opposite(Kind::H1)), (cis_pi(order), f(Kind::H1))], rate, bound, case);
        same(opposite(Kind::K), f(Kind::K), rate, bound, case);
        if z.im != 0.0 {
            same(
                conjugate(bessel::scaled(Kind::H2, order, z.conj())),
                f(Kind::H1),
                rate,
                bound,
                case,
            );
        }
    }
}

#[test]
fn runs_equal_single_values_in_every_form() {
    let mut draw = Draw::new(4);
    for (first, z, _) in cases(5, 1500) {
        let (kind, count) = (draw.one_of(&KINDS), draw.whole(2, 700) as usize);
        let mut scaled = vec![Scaled::default(); count];
        let mut pairs = vec![WithDerivative::default(); count];
        let (mut values, mut ratios) = (vec![Complex64::ZERO; count], vec![Complex64::ZERO; count]);
        bessel::run_scaled(kind, first, z, &mut scaled);
        bessel::run_with_derivatives(kind, first, z, &mut pairs);
        bessel::run(kind, first, z, &mut values);
        bessel::run_ratios(kind, first, z, &mut ratios);
        for n in [0, draw.whole(0, count as i64 - 1) as usize, count - 1] {
            let order = first + n as f64;
            let (rate, case) = (bessel_rate(order, z), (kind, first, count, n, z));
            let want = bessel::scaled(kind, order, z);
            same(scaled[n], want, rate, 1e-12, case);
            if want.exponent.abs() < 600 {
                same(Scaled::new(pairs[n].value, pairs[n].derivative, 0), want, rate, 1e-12, case);
                assert_eq!(values[n], pairs[n].value, "{case:?}");
            }
            close(ratios[n], bessel::scaled(kind, order + 1.0, z).ratio(want), 1e-8, case);
        }
    }
}

#[test]
fn the_short_cuts_for_one_value_equal_the_recurrences() {
    for (order, z, bound) in cases(8, 20_000) {
        for kind in KINDS {
            let want = bessel::with_derivative(kind, order, z);
            let size = want.value.norm().max(want.derivative.norm() / bessel_rate(order, z));
            if (1e-290..1e290).contains(&size) && want.derivative.is_finite() {
                near(bessel::value(kind, order, z), want.value, bound * size, (kind, order, z));
            }
        }
    }
}

#[test]
fn spherical_functions_are_those_of_half_odd_order() {
    for (order, z, bound) in cases(6, 2000) {
        let n = order.abs() as usize;
        let (f, rate) = (|kind| spherical::scaled(kind, n, z), bessel_rate(order, z));
        wronskian(f(Kind::J), f(Kind::Y), recip(z * z), rate, bound, (n, z));
        for kind in KINDS {
            let want = bessel::scaled(kind, n as f64 + 0.5, z).in_units_of(f(kind).exponent);
            let size = want.value.norm().max(want.derivative.norm() / rate);
            near(f(kind).value * sqrt(z / FRAC_PI_2), want.value, bound * size, (kind, n, z));
        }
    }
}

#[test]
fn hankel_functions_of_real_argument_hold_j_and_y_apart() {
    let mut draw = Draw::new(7);
    for _ in 0..2000 {
        let (order, x) = (draw.uniform(0.0, 40.0), draw.logarithmic(1e-5, 1e3));
        let (j, y, h) = (bessel::j(order, x), bessel::y(order, x), bessel::h1(order, x));
        assert!(j.im == 0.0 && y.im == 0.0);
        near(h.re, j, 1e-14 * if x < order { j.norm() } else { h.norm() }, (order, x));
        near(h.im, y, 1e-14 * h.norm(), (order, x));
    }
}
