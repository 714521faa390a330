//! Searches for zeros that are known in closed form.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use quadrature::{Complex64, Error, Rectangle, Tolerance, Zero, ZeroSearch};

const I: Complex64 = Complex64::I;

fn search(re: [f64; 2], im: [f64; 2]) -> ZeroSearch {
    ZeroSearch::new(Rectangle::new(re, im).unwrap())
}

/// Each wanted zero lies within the error of one found, and no error is above `worst`.
#[track_caller]
fn check(found: &[Zero], wanted: &[Complex64], worst: f64) {
    let mut left: Vec<usize> = found.iter().map(|zero| zero.multiplicity).collect();
    assert_eq!(left.iter().sum::<usize>(), wanted.len(), "found {found:?}, wanted {wanted:?}");
    for want in wanted {
        let holds = |k: usize| {
            let position = found[k].position;
            (position.value - want).norm() <= position.error + f64::EPSILON * want.norm()
        };
        let Some(k) = (0..found.len()).find(|&k| left[k] > 0 && holds(k)) else {
            panic!("{want} is not among {found:?}");
        };
        assert!(found[k].position.error <= worst, "{:?} is vague", found[k]);
        left[k] -= 1;
    }
}

fn product(zeros: &[Complex64], z: Complex64) -> Complex64 {
    zeros.iter().map(|zero| z - zero).product()
}

fn point(rng: &mut Rng, reach: f64) -> Complex64 {
    reach * Complex64::new(2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0)
}

#[test]
fn scattered_close_and_grazing_zeros_under_a_huge_exponential() -> Result<(), Error> {
    let mut rng = Rng::with_seed(1);
    let region = Rectangle::new([-1.0, 1.0], [-1.0, 1.0])?;
    for _ in 0..1500 {
        let mut zeros = Vec::new();
        for _ in 0..rng.usize(0..8) {
            let mut z = point(&mut rng, 1.2);
            if rng.bool() {
                let gap = 10_f64.powf(-14.0 * rng.f64());
                z.im = if rng.bool() { 1.0 + gap } else { 1.0 - gap };
            }
            zeros.push(z);
            if rng.bool() {
                zeros.push(z + 10_f64.powf(-9.0 * rng.f64()));
            }
        }
        let reach = 10_f64.powf(5.0 * rng.f64() - 1.0);
        let (linear, square) = (point(&mut rng, reach), point(&mut rng, 5.0));
        let found = ZeroSearch::new(region)
            .find_from_logarithm(|z| product(&zeros, z).ln() + z * (linear + z * square))?;
        zeros.retain(|&z| region.contains(z));
        check(&found, &zeros, 1e-14);
    }
    Ok(())
}

#[test]
fn long_periodic_rows_beside_and_on_the_boundary() -> Result<(), Error> {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let count = rng.u32(1..400);
        let depth = if rng.bool() { 0.0 } else { 10_f64.powf(1.0 - 10.0 * rng.f64()) };
        let search = search([0.5, f64::from(count) + 0.5], [-20.0, 0.0]);
        let f = |z: Complex64| (PI * (z + I * depth)).sin();
        let wanted: Vec<_> = (1..=count).map(|k| f64::from(k) - I * depth).collect();
        assert_eq!(search.count(f)?, wanted.len());
        check(&search.find(f)?, &wanted, 1e-12);
    }
    Ok(())
}

#[test]
fn zeros_at_corners_and_at_the_origin_are_inside() -> Result<(), Error> {
    let found = search([0.0, 1.0], [0.0, 2.0 * TAU]).find(|z| z.exp() - 1.0)?;
    check(&found, &[0.0.into(), I * TAU, 2.0 * I * TAU], 1e-13);
    assert!(found.iter().all(Zero::met_tolerance));
    check(&search([-1.0, 1.0], [-1.0, 1.0]).find(|z| z)?, &[Complex64::ZERO], 1e-15);
    Ok(())
}

#[test]
fn exact_multiple_zeros_meet_the_tolerance() -> Result<(), Error> {
    let (a, b) = (Complex64::new(0.3, 0.4), Complex64::new(-0.5, 0.0));
    let zeros = [a, a, a, a, a, b, b, Complex64::ZERO, Complex64::ZERO, I / 2.0];
    let search = search([-1.0, 1.0], [-1.0, 1.0]).with_tolerance(Tolerance::new(1e-12)?);
    let found = search.find(|z| product(&zeros, z))?;
    check(&found, &zeros, 1e-12);
    assert!(found.len() == 4 && found.iter().all(Zero::met_tolerance));
    Ok(())
}

#[test]
fn rounding_noise_shows_in_the_error() -> Result<(), Error> {
    // Dyadic zeros give exact coefficients, whose sum then cancels.
    // Seed 13 has a cut through the noise of a triple zero; in 53 noise splits a double one.
    for mut rng in [3, 13, 53].map(Rng::with_seed) {
        for _ in 0..600 {
            let mut zeros = Vec::new();
            while zeros.len() < 6 {
                let z = Complex64::new(rng.i8(-8..=8).into(), rng.i8(-2..=2).into()) / 4.0;
                zeros.extend(std::iter::repeat_n(z, rng.usize(1..4)));
            }
            let mut coefficients = vec![Complex64::ONE];
            for zero in &zeros {
                coefficients.push(Complex64::ZERO);
                for k in (1..coefficients.len()).rev() {
                    coefficients[k] = coefficients[k] - zero * coefficients[k - 1];
                }
            }
            let horner = |z| coefficients.iter().fold(Complex64::ZERO, |sum, c| sum * z + c);
            check(&search([-3.0, 3.0], [-1.0, 1.0]).find(horner)?, &zeros, 0.7);
        }
    }
    Ok(())
}

#[test]
fn a_noisy_function_gives_a_matching_error() -> Result<(), Error> {
    let mut rng = Rng::with_seed(4);
    let wanted: Vec<_> = (1..=30).map(|k| Complex64::from(f64::from(k) * PI)).collect();
    for noise in [1e-13, 1e-10, 1e-7, 1e-5] {
        let found = search([1.0, 95.0], [-1.0, 2.0]).find(|z| z.sin() + point(&mut rng, noise))?;
        check(&found, &wanted, 30.0 * noise);
        for zero in found {
            let allowed = 1e-10 * zero.position.value.norm();
            assert!(if zero.met_tolerance() { noise < allowed } else { 30.0 * noise > allowed });
        }
    }
    Ok(())
}

#[test]
fn regions_of_any_size_and_shape() -> Result<(), Error> {
    for scale in [1e-100, 1e-9, 1e9, 1e100] {
        let zeros = [1e-6, 1e-3, 0.5].map(|x| scale * Complex64::new(x, -1e-12 * x));
        for depth in [1e-9, 1.0, 1e6] {
            let found = search([1e-7 * scale, scale], [-depth * scale, 0.0]).find(|z| {
                zeros.iter().map(|zero| ((z - zero) / scale).fdiv(z / scale)).product()
            })?;
            check(&found, &zeros, 1e-14 * scale);
            assert!(found.iter().all(Zero::met_tolerance));
        }
    }
    Ok(())
}

#[test]
fn what_cannot_be_searched_is_refused() {
    let square = search([-1.0, 1.0], [-1.0, 1.0]);
    let not_analytic = |result| matches!(result, Err(Error::NotAnalytic { .. }));
    assert!(not_analytic(square.find(|z| 1.0 / (z - 0.3))));
    assert!(not_analytic(square.find(|z| (z + 0.3) / (z - 0.3))));
    assert!(not_analytic(square.find(|z| (z + 0.3) * (z - I / 2.0) / (z - 0.3))));
    assert!(not_analytic(square.find(|z| z.sqrt() - 0.5)));
    assert!(not_analytic(square.find(|_| Complex64::ZERO)));
    assert!(matches!(
        square.find(|z| (1e3 * z).exp()),
        Err(Error::NotFinite { .. } | Error::NotAnalytic { .. })
    ));
    assert!(matches!(square.find(|z| z * f64::NAN), Err(Error::NotFinite { .. })));
    let many = |z: Complex64| (100.0 * z).sin();
    assert_eq!(
        square.with_max_zeros(9).find(many),
        Err(Error::TooManyZeros { count: 63, limit: 9 })
    );
    assert_eq!(
        square.with_max_evaluations(9).find(many),
        Err(Error::TooManyEvaluations { limit: 9 })
    );
    assert!(square.with_max_step(f64::NAN).find(many).is_err());
    assert!(Rectangle::new([1.0, 1.0], [0.0, 1.0]).is_err());
    assert!(Rectangle::new([0.0, 1.0], [0.0, f64::NAN]).is_err());
}
