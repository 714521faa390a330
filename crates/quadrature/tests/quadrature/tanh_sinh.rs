//! The tanh-sinh rule against closed forms: the error is never understated.

use std::f64::consts::PI;

use fastrand::Rng;
use quadrature::{Complex64, Error, Integrator};

use crate::integrals::{check, integrator, tolerances};

#[test]
fn powers_at_either_end() -> Result<(), Error> {
    let mut rng = Rng::with_seed(1);
    for tolerance in tolerances().flat_map(|tolerance| [tolerance; 30]) {
        let (rule, power) = (integrator(tolerance), 10_f64.powf(3.0 * rng.f64() - 2.0) - 1.0);
        let (want, reachable) = (1.0 / (1.0 + power), power > -0.85 && tolerance > 3e-14);
        let at_zero = rule.tanh_sinh(&[0.0, 1.0], |x| x.powf(power))?;
        assert!(at_zero.evaluations < 400 || !reachable, "{at_zero:?}");
        assert!(check(at_zero, want) || !reachable, "{power}, {tolerance}");
        check(rule.tanh_sinh(&[0.0, 1.0], |x| (1.0 - x).powf(power))?, want);
        let at_three =
            |x: f64, offset: f64| if offset < 0.0 { -offset } else { 3.0 - x }.powf(power);
        let met = check(rule.tanh_sinh_with_offset(&[2.0, 3.0], at_three)?, want);
        assert!(met || !reachable, "{power}, {tolerance}");
        let tail = rule.tanh_sinh(&[1.0, f64::INFINITY], |x| x.powf(-2.0 - power))?;
        assert!(check(tail, want) || !reachable, "{power}, {tolerance}");
    }
    Ok(())
}

#[test]
fn peaks_oscillations_and_kinks() -> Result<(), Error> {
    let mut rng = Rng::with_seed(2);
    for tolerance in tolerances().flat_map(|tolerance| [tolerance; 40]) {
        let rule = integrator(tolerance).with_max_evaluations(20_000);
        let (c, width) = (0.05 + 0.9 * rng.f64(), 10_f64.powf(-2.0 * rng.f64()));
        let peak = rule.tanh_sinh(&[0.0, 1.0], |x| width / ((x - c).powi(2) + width * width))?;
        assert!(check(peak, ((1.0 - c) / width).atan() + (c / width).atan()) || tolerance < 1e-12);

        let (kink, want) =
            (|x: f64| (x - c).abs().sqrt(), (c.powf(1.5) + (1.0 - c).powf(1.5)) / 1.5);
        check(rule.tanh_sinh(&[0.0, 1.0], kink)?, want);
        assert!(check(rule.tanh_sinh(&[0.0, c, 1.0], kink)?, want) || tolerance < 1e-14);

        let k = 10_f64.powf(3.0 * rng.f64());
        let wave = rule.tanh_sinh(&[0.0, 1.0], |x| Complex64::cis(k * x))?;
        assert!(
            check(wave, (Complex64::cis(k) - 1.0) / Complex64::new(0.0, k)) || tolerance < 1e-7
        );
    }
    Ok(())
}

#[test]
fn no_kink_passes_for_converged() -> Result<(), Error> {
    // Among this many, some change falls by five digits by chance.
    let rule = integrator(1e-7).with_max_evaluations(1000);
    for c in (0..40_000).map(|k| 0.1 + 2e-5 * f64::from(k)) {
        let integral = rule.tanh_sinh(&[0.0, 1.0], |x| (x - c).abs().sqrt())?;
        assert!(!integral.met_tolerance(), "{c}: {integral:?}");
    }
    Ok(())
}

#[test]
fn vectors_and_infinite_reversed_and_empty_ranges() -> Result<(), Error> {
    let (fine, infinity) = (integrator(1e-13), f64::INFINITY);
    assert!(check(fine.tanh_sinh(&[-infinity, infinity], |x| (-x * x).exp())?, PI.sqrt()));
    let moments = |x: f64| [x.powf(-0.5), x.powi(6) / 720.0].map(|power| power * (-x).exp());
    assert!(check(fine.tanh_sinh(&[infinity, 0.0], moments)?, [-PI.sqrt(), -1.0]));
    assert!(check(fine.tanh_sinh(&[2.0, 2.0], f64::exp)?, 0.0));
    Ok(())
}

#[test]
fn what_is_out_of_reach_says_so() -> Result<(), Error> {
    let default = Integrator::default();
    assert!(!default.tanh_sinh(&[0.0, 1.0], |x| 1.0 / x)?.met_tolerance());
    assert!(!default.tanh_sinh(&[0.0, f64::INFINITY], f64::sin)?.met_tolerance());
    assert!(matches!(default.tanh_sinh(&[-1.0, 1.0], f64::ln), Err(Error::NotFinite { .. })));
    assert!(default.tanh_sinh_with_offset(&[0.0, f64::INFINITY], |x, _| x).is_err());
    Ok(())
}
