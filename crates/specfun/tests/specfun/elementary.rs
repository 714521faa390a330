//! Complex arithmetic and the gamma function.

use std::f64::consts::{FRAC_PI_2, PI};

use specfun::Complex64;
use specfun::complex::{abs, cis_pi, cot, div, exp_m1, ln_1p, recip, sqrt, tan};
use specfun::gamma::{gamma, ln_gamma, recip_gamma};

use crate::support::*;

#[test]
fn division_and_roots_hold_over_the_whole_range() {
    let mut draw = Draw::new(1);
    for _ in 0..5000 {
        let (a, b) = (draw.in_disc(2.0), draw.turned(1.5));
        let half = 2f64.powi(draw.whole(-490, 510) as i32);
        let scale = half * half;
        close(div(a * scale, b * scale), a / b, 1e-15, (a, b, scale));
        close(recip(b * scale) * scale, b.inv(), 1e-15, (b, scale));
        close(abs(a * scale), a.norm() * scale, 1e-15, (a, scale));
        close(sqrt(a * scale), c(a.re, a.im + 0.0).sqrt() * half, 1e-15, (a, scale));
    }
    close(div(c(f64::MAX, f64::MAX), c(f64::MAX, -f64::MAX)), Complex64::I, 1e-15, "largest");
    close(div(c(5e-324, 0.0), c(0.0, 1e-323)), c(0.0, -0.5), 1e-15, "smallest");
    assert!(recip(Complex64::ZERO).is_infinite() && div(c(0.0, 0.0), c(0.0, 0.0)).is_nan());
    assert_eq!(recip(c(f64::INFINITY, 1.0)), Complex64::ZERO);
}

#[test]
fn tangents_do_not_overflow() {
    let mut draw = Draw::new(2);
    for _ in 0..2000 {
        let z = draw.in_disc(30.0);
        close(tan(z), z.sin() / z.cos(), 2e-15, z);
        close(cot(z), z.cos() / z.sin(), 2e-15, z);
    }
    assert_eq!((tan(c(1.0, 1e3)), cot(c(1.0, 1e300))), (c(0.0, 1.0), c(0.0, -1.0)));
    close(cot(c(1e-200, 1e-200)), c(5e199, -5e199), 1e-15, "near the pole");
    assert!(cot(Complex64::ZERO).is_infinite() && tan(FRAC_PI_2.into()).is_finite());
}

#[test]
fn small_arguments_and_quarter_turns() {
    let z = c(3e-9, -4e-9);
    close(exp_m1(z), z + z * z / 2.0, 1e-15, z);
    close(ln_1p(z), z - z * z / 2.0, 1e-15, z);
    assert_eq!([1e15 + 0.5, -3.0, 1e300].map(cis_pi), [c(0.0, 1.0), c(-1.0, 0.0), c(1.0, 0.0)]);
}

#[test]
fn gamma_obeys_recurrence_duplication_and_reflection() {
    let mut draw = Draw::new(3);
    for _ in 0..10_000 {
        let radius = draw.one_of(&[3.0, 10.0, 60.0]);
        let z = draw.in_disc(radius);
        // On a grid that misses the poles, so that adding ½ or 1 is exact.
        let z = c(((z.re * 1048576.0).floor() + 0.5) / 1048576.0, z.im + 0.0);
        let bound = 1e-14 * (1.0 + z.norm() * (2.0 + z.norm()).ln());
        near(ln_gamma(z + 1.0) - ln_gamma(z), z.ln(), bound, z);
        let doubled = ln_gamma(z) + ln_gamma(z + 0.5) + (2.0 * z - 1.0) * 2f64.ln();
        near(ln_gamma(2.0 * z), doubled - 0.5 * PI.ln(), bound, z);
        let (turn, y) = (cis_pi(z.re), PI * z.im);
        let sin = c(turn.im * y.cosh(), turn.re * y.sinh());
        close(gamma(z) * sin, recip_gamma(1.0 - z) * PI, bound, z);
    }
}

#[test]
fn gamma_at_its_edges() {
    assert_eq!(gamma(21.0).re, 2_432_902_008_176_640_000.0);
    close(gamma(-0.5), -2.0 * PI.sqrt(), 1e-15, "−½");
    assert!(gamma(-3.0).is_infinite() && gamma(172.0).is_infinite() && gamma(1e300).is_infinite());
    assert_eq!(recip_gamma(0.0), Complex64::ZERO);
    assert!(ln_gamma(f64::NAN).is_nan() && gamma(f64::NAN).is_nan());
}
