//! Adaptive integrals against closed forms: the error is never understated.

use std::f64::consts::PI;

use fastrand::Rng;
use quadrature::{Complex64, Error, Integral, Integrator, Tolerance, Value};

const INFINITY: f64 = f64::INFINITY;

pub fn integrator(tolerance: f64) -> Integrator {
    Integrator::new(Tolerance::new(tolerance).unwrap())
}

/// The estimate covers the true error; returns whether the tolerance was met.
#[track_caller]
pub fn check<T: Value + std::fmt::Debug>(integral: Integral<T>, want: T) -> bool {
    let mut miss = integral.value.clone();
    miss.add_scaled(-1.0, &want);
    let allowed = integral.error + 4.0 * f64::EPSILON * want.max_norm();
    assert!(miss.max_norm() <= allowed, "got {integral:?}, want {want:?}");
    integral.met_tolerance()
}

pub fn tolerances() -> impl Iterator<Item = f64> {
    (2..=17).map(|digits| 10_f64.powi(-digits))
}

#[test]
fn kronrod_panel_is_exact_to_degree_31() -> Result<(), Error> {
    let one_panel = integrator(0.1).with_max_evaluations(0);
    for degree in 0..=31 {
        let integral = one_panel.gauss_kronrod(&[0.0, 1.0], |x| x.powi(degree))?;
        assert_eq!(integral.evaluations, 21);
        assert!((integral.value * f64::from(degree + 1) - 1.0).abs() < 2e-15);
    }
    Ok(())
}

#[test]
fn peaks_oscillations_and_kinks() -> Result<(), Error> {
    let mut rng = Rng::with_seed(1);
    for tolerance in tolerances().flat_map(|tolerance| [tolerance; 40]) {
        let integrate =
            |f: &dyn Fn(f64) -> f64| integrator(tolerance).gauss_kronrod(&[0.0, 1.0], f);
        let (c, width) = (0.05 + 0.9 * rng.f64(), 10_f64.powf(-4.0 * rng.f64()));
        let peak = integrate(&|x| width / ((x - c).powi(2) + width * width))?;
        let met = check(peak, ((1.0 - c) / width).atan() + (c / width).atan());
        assert!(met || tolerance < 1e-11);

        let kink = integrate(&|x| (x - c).abs().sqrt())?;
        let met = check(kink, (c.powf(1.5) + (1.0 - c).powf(1.5)) / 1.5);
        assert!(met || tolerance < 1e-14);

        let k = 10_f64.powf(3.5 * rng.f64());
        let wave = integrator(tolerance).gauss_kronrod(&[0.0, 1.0], |x| Complex64::cis(k * x))?;
        assert!(wave.evaluations < 200 + 20 * k as usize, "{wave:?} at {k}");
        let met = check(wave, (Complex64::cis(k) - 1.0) / Complex64::new(0.0, k));
        assert!(met || tolerance < 1e-8);
    }
    Ok(())
}

#[test]
fn singular_ends() -> Result<(), Error> {
    for tolerance in tolerances() {
        for power in [-0.99, -0.9, -0.7, -0.5, -0.1, 0.3, 2.5] {
            let want = 1.0 / (1.0 + power);
            let at_zero = integrator(tolerance).gauss_kronrod(&[0.0, 1.0], |x| x.powf(power))?;
            assert!(check(at_zero, want) || power < -0.9 || tolerance < 1e-12);
            let at_one = |x: f64| (1.0 - x).powf(power);
            check(integrator(tolerance).gauss_kronrod(&[0.0, 1.0], at_one)?, want);
        }
        let met = check(integrator(tolerance).gauss_kronrod(&[0.0, 1.0], f64::ln)?, -1.0);
        assert!(met || tolerance < 1e-14);
    }
    Ok(())
}

#[test]
fn infinite_reversed_and_empty_ranges() -> Result<(), Error> {
    let fine = integrator(1e-13);
    let gaussian = |x: f64| (-x * x).exp();
    assert!(check(fine.gauss_kronrod(&[-INFINITY, INFINITY], gaussian)?, PI.sqrt()));
    assert!(check(fine.gauss_kronrod(&[INFINITY, 3.0, 3.0, 0.0], gaussian)?, -PI.sqrt() / 2.0));
    assert!(check(fine.gauss_kronrod(&[-INFINITY, -4.0], |x| (-x).powf(-1.5))?, 1.0));
    assert!(check(fine.gauss_kronrod(&[2.0, 2.0], gaussian)?, 0.0));
    let short = fine.with_decay_length(1e-9);
    assert!(check(short.gauss_kronrod(&[0.0, INFINITY], |x| (-1e9 * x).exp())?, 1e-9));
    Ok(())
}

#[test]
fn vectors_share_one_mesh() -> Result<(), Error> {
    let powers = |x: f64| (0..40).map(|k| x.powf(0.5 * f64::from(k))).collect::<Vec<_>>();
    let want = (0..40).map(|k| 2.0 / f64::from(k + 2)).collect();
    assert!(check(integrator(1e-13).gauss_kronrod(&[0.0, 1.0], powers)?, want));
    assert!(check(
        integrator(1e-13).gauss_kronrod(&[0.0, PI], |x| [x.sin(), x.cos()])?,
        [2.0, 0.0]
    ));
    Ok(())
}

#[test]
fn what_is_out_of_reach_says_so() -> Result<(), Error> {
    let default = Integrator::default();
    assert!(!default.gauss_kronrod(&[0.0, 1.0], |x| 1.0 / x)?.met_tolerance());
    assert!(!default.gauss_kronrod(&[0.0, INFINITY], f64::sin)?.met_tolerance());
    assert!(!check(default.gauss_kronrod(&[-1.0, 1.0], f64::sin)?, 0.0));
    assert!(check(
        default.with_absolute_tolerance(1e-14).gauss_kronrod(&[-1.0, 1.0], f64::sin)?,
        0.0
    ));
    assert_eq!(default.gauss_kronrod(&[0.0, 1e308], |_| 3.0), Err(Error::Overflow));
    let nan = default.gauss_kronrod(&[-1.0, 1.0], |x| [x.sqrt(), 1.0]);
    assert!(matches!(nan, Err(Error::NotFinite { .. })));
    for points in [&[][..], &[0.0], &[0.0, f64::NAN], &[0.0, 2.0, 1.0], &[INFINITY, INFINITY]] {
        assert!(matches!(default.gauss_kronrod(points, f64::sin), Err(Error::Invalid(_))));
    }
    Ok(())
}
