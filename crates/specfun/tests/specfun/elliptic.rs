//! Complete and symmetric elliptic integrals against each other.

use std::f64::consts::{FRAC_PI_2, PI};

use specfun::elliptic::*;

use crate::support::*;

#[test]
fn complete_integrals_obey_legendre_and_equal_carlson() {
    let mut draw = Draw::new(1);
    for _ in 0..2000 {
        let m = draw.logarithmic(1e-12, 1.0);
        let (f, g) = (complete(m), complete_from_complement(m));
        close(g.e * f.k - m * f.d * g.k, FRAC_PI_2, 1e-14, m);
        let complement = draw.logarithmic(1e-100, 1e100).powf(draw.one_of(&[1.0, 0.01]));
        let f = complete_from_complement(complement);
        close(f.k, carlson_rf(0.0, complement, 1.0), 1e-14, complement);
        close(f.e, 2.0 * carlson_rg(0.0, complement, 1.0), 1e-14, complement);
        close(f.d, carlson_rd(0.0, complement, 1.0) / 3.0, 1e-14, complement);
    }
}

#[test]
fn symmetric_integrals_equal_their_definitions() {
    // The trapezoidal rule in ln t.
    let integral = |f: &dyn Fn(f64) -> f64| {
        (-400..=400).map(|n| (f64::from(n) / 4.0).exp()).map(|t| t * f(t) / 4.0).sum::<f64>()
    };
    let mut draw = Draw::new(2);
    for _ in 0..300 {
        let case @ [x, y, z, p] = [(); 4].map(|()| draw.logarithmic(1e-6, 1e6));
        let weight = |t: f64| ((t + x) * (t + y) * (t + z)).sqrt().recip();
        close(carlson_rf(x, y, z), 0.5 * integral(&weight), 1e-14, case);
        close(carlson_rj(x, y, z, p), 1.5 * integral(&|t| weight(t) / (t + p)), 1e-14, case);
        close(carlson_rc(x, y), carlson_rf(x, y, y), 1e-14, case);
        let moment = |t: f64| t * (x / (t + x) + y / (t + y) + z / (t + z)) * weight(t);
        close(carlson_rg(x, y, z), 0.25 * integral(&moment), 1e-14, case);
    }
}

#[test]
fn third_kind_and_principal_values() {
    for (n, m) in [(0.3, 0.5), (-40.0, 0.2), (-2.0, -5.0), (0.9, -1.0)] {
        let integrand = |k: i32| {
            let square = (PI * f64::from(k) / 512.0).sin().powi(2);
            1.0 / ((1.0 - n * square) * (1.0 - m * square).sqrt())
        };
        let want = (0..512).map(integrand).sum::<f64>() * FRAC_PI_2 / 512.0;
        close(complete_third_kind(n, m), want, 1e-14, (n, m));
    }
    // DLMF 19.6.5.
    let want = complete(0.6).k - complete_third_kind(0.2, 0.6);
    close(complete_third_kind(3.0, 0.6), want, 1e-14, "n > 1");
    // Carlson (1995), Numer. Algorithms 10, 13.
    close(carlson_rc(0.25, -2.0), 2f64.ln() / 3.0, 1e-15, "R_C");
    close(carlson_rj(2.0, 3.0, 4.0, -0.5), 0.247_238_197_030_52, 1e-13, "R_J");
    close(carlson_rj(2.0, 3.0, 4.0, -5.0), -0.127_112_300_429_64, 1e-13, "R_J");
}

#[test]
fn edges_of_the_domain() {
    assert!(complete(1.0).k.is_infinite() && complete(1.0).e == 1.0 && complete(1.5).k.is_nan());
    assert!(carlson_rf(0.0, 0.0, 1.0).is_infinite() && carlson_rf(-1.0, 1.0, 1.0).is_nan());
    for (x, y) in EXTREMES.iter().flat_map(|&x| EXTREMES.map(|y| (x, y))) {
        let values = [carlson_rf(x, y, 1.0), carlson_rd(x, y, 1.0), carlson_rg(x, y, 1.0)];
        assert!(values.iter().all(|f| f.is_nan() != (x >= 0.0 && y >= 0.0)), "{x:e} {y:e}");
    }
}
