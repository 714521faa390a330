//! Complex paths and principal values against residues.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use quadrature::{Complex64, Error, Integrator, Path};

use crate::integrals::{check, integrator, tolerances};

const I: Complex64 = Complex64::I;
const ONE: Complex64 = Complex64::ONE;

#[test]
fn closed_paths_give_residues() -> Result<(), Error> {
    let mut rng = Rng::with_seed(1);
    for tolerance in tolerances().flat_map(|tolerance| [tolerance; 10]) {
        let centre = 10_f64.powf(6.0 * rng.f64() - 2.0) * Complex64::cis(TAU * rng.f64());
        let pole = centre + Complex64::new(rng.f64() - 0.5, 0.02 + 0.7 * rng.f64());
        let f = |z: Complex64| [ONE, (z - pole).exp()].map(|top| top / (z - pole));
        let half_disc = Path::starting_at(centre - 1.0).line_to(centre + 1.0).arc_about(centre, PI);
        for path in [Path::circle(centre, 1.0), half_disc] {
            let rule = integrator(tolerance);
            for integral in [rule.along(&path, f)?, rule.tanh_sinh_along(&path, f)?] {
                assert!(check(integral, [I * TAU; 2]) || tolerance < 1e-9);
            }
        }
    }
    Ok(())
}

#[test]
fn rays_and_singular_joints() -> Result<(), Error> {
    let fine = integrator(1e-13);
    // Hankel's loop round the negative axis gives 2πi/Γ(½).
    let hankel = Path::from_infinity(-I, -ONE).arc_about(Complex64::ZERO, PI).to_infinity(-ONE);
    let f = |z: Complex64| z.exp() / z.sqrt();
    assert!(check(fine.along(&hankel, f)?, 2.0 * I * PI.sqrt()));
    assert!(check(fine.tanh_sinh_along(&hankel, f)?, 2.0 * I * PI.sqrt()));
    let corner = Path::starting_at(I).line_to(Complex64::ZERO).line_to(ONE);
    assert!(check(fine.tanh_sinh_along(&corner, |z| z.sqrt().finv())?, 2.0 - 2.0 * I.sqrt()));
    Ok(())
}

#[test]
fn bad_paths_are_refused() {
    let start = || Path::starting_at(ONE);
    for path in [
        start(),
        start().line_to(f64::NAN.into()),
        start().arc_about(I, 1e300),
        start().to_infinity(Complex64::ZERO),
        start().to_infinity(I).line_to(I),
        Path::circle(I, -1.0),
    ] {
        assert!(matches!(Integrator::default().along(&path, |z| z), Err(Error::Invalid(_))));
    }
}

#[test]
fn principal_values() -> Result<(), Error> {
    let mut rng = Rng::with_seed(2);
    for tolerance in tolerances().flat_map(|tolerance| [tolerance; 20]) {
        let (rule, c) = (integrator(tolerance), 10_f64.powf(5.0 * rng.f64() - 3.0));
        let line = [f64::NEG_INFINITY, f64::INFINITY];
        let hilbert = rule.principal_value(&line, c, |x| 1.0 / (1.0 + x * x))?;
        assert!(check(hilbert, -PI * c / (1.0 + c * c)) || tolerance < 1e-10);

        let c = 1.0 - 10_f64.powf(-6.0 * rng.f64());
        let reversed = rule.principal_value(&[1.0, 0.0, -1.0], c, |x| x * x)?;
        let want = -2.0 * c - c * c * ((1.0 - c) / (1.0 + c)).ln();
        assert!(check(reversed, want) || tolerance < 1e-8);
    }
    for pole in [0.0, 1.0, 2.0, f64::NAN, f64::INFINITY] {
        assert!(Integrator::default().principal_value(&[0.0, 1.0], pole, f64::exp).is_err());
    }
    Ok(())
}
