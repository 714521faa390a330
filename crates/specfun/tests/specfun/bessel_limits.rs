//! Isolated traps of real order, with values from Arb, and the edges of the range.

use std::f64::consts::PI;

use specfun::bessel::{self, Kind, MAX_ORDER};
use specfun::{Complex64, Scaled, spherical};

use crate::support::*;

#[test]
fn a_continued_fraction_with_a_zero_denominator() {
    let (x, want) = (224f64.sqrt(), c(0.028099885144514128, -0.21733228481429356));
    close(bessel::h1(7.0, x), want, 1e-14, "H₇(√224)");
}

#[test]
fn values_beyond_the_range_of_doubles() {
    let j = spherical::scaled(Kind::J, 1000, 1e-20);
    close(j.in_units_of(-75974).value, 1.8434562015362361, 1e-13, "j₁₀₀₀(1e-20)");
    let y = spherical::scaled(Kind::Y, 720, 3.0);
    close(y.in_units_of(5373).value, -1.1021075161196778, 1e-13, "y₇₂₀(3)");
    assert_eq!(spherical::j(1000, 1e-20), Complex64::ZERO);
    assert_eq!(spherical::y(720, 3.0), c(f64::NEG_INFINITY, 0.0));
}

#[test]
fn a_tiny_real_part_beside_a_huge_imaginary_one() {
    let h = bessel::h1(1.0, 2e-32);
    close(h.re, 1e-32, 1e-15, "Re H₁(2e-32)");
    close(h.im, -1e32 / PI, 1e-15, "Im H₁(2e-32)");
}

#[test]
fn a_high_order_far_from_the_real_axis() {
    let k = bessel::scaled(Kind::K, 961.0 + 1.0 / 3.0, c(332.287, -814.503));
    close(k.in_units_of(-109).value, c(-0.7211765949593059, 1.1389485007300308), 1e-13, "K");
}

#[test]
fn zero_and_infinity_give_the_limits() {
    let infinity = f64::INFINITY;
    assert_eq!([bessel::j(0.0, 0.0), bessel::j(2.5, 0.0)], [Complex64::ONE, Complex64::ZERO]);
    assert_eq!(bessel::with_derivative(Kind::J, 1.0, 0.0).derivative, c(0.5, 0.0));
    assert_eq!(bessel::h1(0.0, 0.0), c(1.0, -infinity));
    assert_eq!([spherical::j(0, 0.0), spherical::y(3, 0.0)], [Complex64::ONE, c(-infinity, 0.0)]);
    close(spherical::with_derivative(Kind::J, 1, 0.0).derivative, 1.0 / 3.0, 1e-15, "j₁′(0)");
    assert_eq!([bessel::j(3.0, infinity), bessel::k(3.0, infinity)], [Complex64::ZERO; 2]);
    assert!(bessel::i(3.0, infinity).is_infinite());
}

#[test]
fn huge_orders() {
    // DLMF 10.19.8, whose next term is smaller by ν^(−4/3)/70.
    close(bessel::j(1e12, 1e12) * 1e4, 0.447_307_318_396_472_3, 1e-11, "the turning point");
    assert_eq!(bessel::j(1e300, 5.0), Complex64::ZERO);
    assert!(bessel::y(1e300, 5.0).is_infinite() && bessel::j(1e300, 1e300).is_nan());
    assert_eq!(spherical::j(usize::MAX, 5.0), Complex64::ZERO);
}

#[test]
fn extremes_give_nan_only_where_documented() {
    let orders = EXTREMES.into_iter().chain([0.3, 200.0, -4000.5, 1e9]);
    for (order, kind) in orders.flat_map(|order| KINDS.map(|kind| (order, kind))) {
        for z in EXTREMES.iter().flat_map(|&x| EXTREMES.map(|y| c(x, y))) {
            let mut run = [Scaled::default(); 3];
            bessel::run_scaled(kind, order, z, &mut run);
            let (value, case) = (bessel::value(kind, order, z), (kind, order, z));
            if order.is_nan() || order == f64::NEG_INFINITY || z.is_nan() {
                assert!(value.is_nan(), "{case:?}");
            } else if order.abs() <= MAX_ORDER || z.norm() < 0.6 * order.abs() {
                assert!(!value.is_nan() && run.iter().all(|f| !f.value.is_nan()), "{case:?}");
            }
        }
    }
}
