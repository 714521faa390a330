//! The vector kernels at every width of this machine, against the scalar functions.

use fearless_simd::{dispatch, prelude::*};
use specfun::kernels::{Kernels, lanes};
use specfun::simd::available_levels;
use specfun::{Complex64, bessel, elliptic};

use crate::support::*;

/// Positive numbers, in a count that no width divides.
fn arguments() -> Vec<f64> {
    let mut draw = Draw::new(1);
    let mut next = || {
        let choices =
            [draw.uniform(0.0, 12.0), draw.logarithmic(1.0, 1e8), draw.logarithmic(1e-300, 1e300)];
        draw.one_of(&choices)
    };
    (0..6001).map(|_| next()).collect()
}

#[test]
fn bessel_kernels_equal_the_scalar_functions() {
    let x = arguments();
    for level in available_levels() {
        let [mut h0, mut h1] = [(); 2].map(|()| vec![Complex64::ZERO; x.len()]);
        let [mut j0, mut j1, mut y0, mut y1] = [(); 4].map(|()| vec![0.0; x.len()]);
        Kernels::new(level).hankel_01(&x, &mut h0, &mut h1);
        Kernels::new(level).bessel_01(&x, &mut j0, &mut j1, &mut y0, &mut y1);
        for (n, &x) in x.iter().enumerate() {
            close(h0[n], bessel::h1(0.0, x), 1e-14, (level, x));
            close(h1[n], bessel::h1(1.0, x), 1e-14, (level, x));
            assert_eq!([h0[n], h1[n]], [c(j0[n], y0[n]), c(j1[n], y1[n])]);
            if x < 1.0 {
                close(j1[n], bessel::j(1.0, x), 1e-14, (level, x));
            }
        }
    }
}

#[test]
fn bessel_kernels_at_the_edges() {
    for level in available_levels() {
        let [mut h0, mut h1] = [[Complex64::ZERO; 4]; 2];
        Kernels::new(level).hankel_01(&[0.0, f64::INFINITY, -1.0, f64::NAN], &mut h0, &mut h1);
        near(h0[0].re, 1.0, 1e-15, level);
        assert_eq!((h0[0].im, h1[0]), (f64::NEG_INFINITY, c(0.0, f64::NEG_INFINITY)));
        assert_eq!([h0[1], h1[1]], [Complex64::ZERO; 2]);
        assert!(h0[2..].iter().chain(&h1[2..]).all(|h| h.is_nan()));
    }
}

#[test]
fn circular_kernels_equal_the_scalar_functions() {
    let x: Vec<f64> =
        arguments().iter().zip([1.0, -1.0].iter().cycle()).map(|(x, s)| x * s).collect();
    for level in available_levels() {
        let (mut cis, mut sin, mut cos) = (vec![Complex64::ZERO; x.len()], x.clone(), x.clone());
        Kernels::new(level).cis(&x, &mut cis);
        Kernels::new(level).sin_cos(&x, &mut sin, &mut cos);
        for (n, &x) in x.iter().enumerate() {
            near(cis[n], Complex64::cis(x), 3.3e-16, (level, x));
            assert_eq!(cis[n], c(cos[n], sin[n]));
        }
    }
}

/// exp x, ln x, and K and E at the complement x.
#[inline(always)]
fn first_lane<S: Simd>(simd: S, x: f64) -> [f64; 4] {
    let x = S::f64s::splat(simd, x);
    let (k, e) = lanes::elliptic_ke(simd, x);
    [lanes::exp(simd, x)[0], lanes::ln(simd, x)[0], k[0], e[0]]
}

#[test]
fn lane_functions_equal_the_scalar_functions() {
    let mut draw = Draw::new(2);
    let exponents: Vec<f64> = (0..3000).map(|_| draw.uniform(-760.0, 720.0)).collect();
    for level in available_levels() {
        for &x in arguments().iter().chain(&exponents).chain(&EXTREMES) {
            let [exp, ln, k, e] = dispatch!(level, simd => first_lane(simd, x));
            for (got, want) in [(exp, x.exp()), (ln, x.ln())] {
                if want.is_finite() {
                    near(got, want, 2.3e-16 * want.abs() + 5e-324, (level, x));
                } else {
                    assert!(got == want || (got.is_nan() && want.is_nan()), "{level:?} {x:e}");
                }
            }
            if x > 0.0 && x <= 1.0 {
                let want = elliptic::complete_from_complement(x);
                close(k, want.k, 2e-15, (level, x));
                near(e, want.e, 2e-15 * want.k, (level, x));
            }
        }
    }
}
