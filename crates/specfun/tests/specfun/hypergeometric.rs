//! ₂F₁ against its transformations and closed forms.

use specfun::Complex64;
use specfun::elliptic::complete;
use specfun::hypergeometric::{hyp2f1, hyp2f1_scaled, hyp2f1_with_derivative};

use crate::support::*;

/// Parameters on a grid, so that their sums are exact, and arguments all over the plane.
fn cases(seed: u64, count: usize) -> impl Iterator<Item = [Complex64; 4]> {
    let mut draw = Draw::new(seed);
    (0..count).map(move |_| {
        let (radius, grid) = (draw.one_of(&[3.0, 10.0, 30.0]), draw.one_of(&[2.0, 1024.0]));
        let [a, b, third] = [(); 3]
            .map(|()| draw.in_disc(radius) * grid)
            .map(|p| c(p.re.round(), p.im.round()) / grid);
        let logarithmic = a + b + draw.whole(-3, 3) as f64 + draw.one_of(&[0.0, 2f64.powi(-30)]);
        let third = draw.one_of(&[third, logarithmic]);
        let third = if third.im == 0.0 && third.re <= 0.0 { 0.25 - third } else { third };
        let (far, gap) = (draw.logarithmic(1.0, 1e3), draw.logarithmic(1e-10, 1.0));
        let choices = [draw.in_disc(1.2), draw.turned(far), 1.0 + draw.turned(gap)];
        let z = draw.one_of(&choices);
        [a, b, third, if z.im == 0.0 && z.re > 1.0 { z.inv() } else { z }]
    })
}

#[test]
fn euler_transformation_and_derivative() {
    for case @ [a, b, c, z] in cases(1, 800) {
        let f = hyp2f1_scaled(a, b, c, z);
        let g = hyp2f1_scaled(c - a, c - b, c, z);
        let logarithm = (c - a - b) * (1.0 - z).ln() - (f.exponent - g.exponent) as f64 * 2f64.ln();
        close(f.value / g.value, logarithm.exp(), 1e-11, case);
        // DLMF 15.5.1.
        let raised = hyp2f1_scaled(a + 1.0, b + 1.0, c + 1.0, z).in_units_of(f.exponent).value;
        close(f.derivative, a * b / c * raised, 1e-11, case);
    }
}

#[test]
fn closed_forms() {
    for x in [-1e200, -30.0, -0.9, 1e-200, 0.5, 0.84, 0.86, 1.0 - 1e-15_f64] {
        close(hyp2f1(1.0, 1.0, 2.0, x), -(-x).ln_1p() / x, 1e-12, x);
        close(hyp2f1(0.5, 0.5, 1.0, x), complete(x).k * std::f64::consts::FRAC_2_PI, 1e-12, x);
    }
    // The upper side of the cut.
    close(hyp2f1(1.0, 1.0, 2.0, 3.0), c(-2f64.ln(), std::f64::consts::PI) / 3.0, 1e-14, "cut");
    close(hyp2f1(0.5, 2.5, 2.5, 5.0), c(0.0, 0.5), 1e-14, "a power on the cut");
    let gap = 2f64.powi(-20);
    close(hyp2f1(-30.5, 2.2, 2.2, 1.0 - gap), 2f64.powi(-610), 1e-12, "the small solution");
}

#[test]
fn a_series_that_cancels() {
    close(hyp2f1(100.0, 100.0, 300.0, -0.5), 3.950425914539975e-7, 1e-13, "trap");
}

#[test]
fn polynomials_poles_and_unit_argument() {
    close(hyp2f1(-2.0, 3.0, -4.0, 2.0), 8.0, 1e-15, "ends before its pole");
    assert!(hyp2f1(1.0, 3.0, -4.0, 0.5).is_infinite());
    near(hyp2f1(-1.0, 2.0, 1.0, 0.5), 0.0, 1e-30, "an exact zero");
    near(hyp2f1(-5.0, 0.3, 0.3, 1.0), 0.0, 1e-30, "a multiple zero");
    close(hyp2f1(-3.0, 2.0, 5.0, 1.0), 2.0 / 7.0, 1e-14, "Chu and Vandermonde");
    let (a, b, third) = (c(0.3, 1.0), c(-1.2, 0.4), c(3.0, -2.0));
    let [at, before] = [1.0, 1.0 - 1e-15].map(|x| hyp2f1_with_derivative(a, b, third, x));
    close(at.value, before.value, 1e-13, "Gauss's sum");
    close(at.derivative, before.derivative, 1e-13, "its derivative");
    assert!(hyp2f1(1.0, 1.0, 2.0, 1.0).is_infinite());
}

#[test]
fn extremes_have_a_defined_answer() {
    for z in EXTREMES.iter().flat_map(|&x| [c(x, 0.0), c(1.0, x)]) {
        let f = hyp2f1_scaled(0.3, c(0.5, 1.0), 2.0, z);
        assert_eq!(f.value.is_finite(), z.is_finite() && z != c(1.0, 5e-324), "z = {z:e}");
        let f = hyp2f1(z, 0.7, 1.5, 0.9);
        assert_eq!(f.is_finite(), z.norm() < 1e6, "a = {z:e}");
    }
}
