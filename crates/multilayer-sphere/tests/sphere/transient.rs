use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use multilayer_sphere::{Complex64, Layer, Problem, Pulse, Rectangle, Tolerance};
use quadrature::Integrator;

use crate::draw::{Filling, Outcome, frequency, problem, split, stack, water};

#[test]
fn splitting_the_layers_moves_no_pole() -> Outcome {
    let mut rng = Rng::with_seed(6);
    let region = Rectangle::new([0.0, frequency(3.0)], [-frequency(2.5), 0.0])?;
    let mut count = 0;
    for round in 0..120 {
        let (whole, order) = (stack(&mut rng, round % 2 == 0)?, rng.usize(0..6));
        let one = problem(&whole)?.resonances(order, region)?;
        let other = problem(&split(&mut rng, &whole))?.resonances(order, region)?;
        assert_eq!(one.len(), other.len(), "n = {order}, {whole:?}");
        for pole in &one {
            let is_same = |twin: &multilayer_sphere::Estimate<Complex64>| {
                (pole.value - twin.value).norm() <= 3.0 * (pole.error + twin.error)
            };
            assert!(
                other.iter().any(is_same),
                "{pole:?} is not in {other:?}; n = {order}, {whole:?}"
            );
            assert!(pole.error < 1e-9 * pole.value.norm(), "{pole:?}; n = {order}, {whole:?}");
        }
        count += one.len();
    }
    assert!(count > 200);
    Ok(())
}

#[test]
fn a_soft_sphere_has_the_zeros_of_the_hankel_function() -> Outcome {
    // h₂(x) ∝ x² + 3ix − 3, and hₙ has n zeros, in mirror pairs.
    let sphere = Problem::new(water()?, [Layer::soft(1.0)?])?;
    let region = Rectangle::new([0.0, frequency(60.0)], [-frequency(60.0), frequency(1.0)])?;
    let pole = sphere.resonances(2, region)?[0];
    let want = frequency(1.0) * Complex64::new(0.75_f64.sqrt(), -1.5);
    assert!((pole.value - want).norm() <= pole.error, "{pole:?}");
    for order in [0, 1, 2, 7, 40] {
        assert_eq!(sphere.resonances(order, region)?.len(), order.div_ceil(2));
    }
    Ok(())
}

#[test]
fn the_lifted_path_gives_the_integral_along_the_real_axis() -> Outcome {
    let mut rng = Rng::with_seed(7);
    let (carrier, width) = (frequency(1.0), 2e-3);
    for _ in 0..6 {
        // The spectrum reaches 0 Hz, where a constant loss is not causal.
        let mut layers = stack(&mut rng, true)?;
        layers.insert(0, (1.2, Filling::Fluid(water()?.with_loss_factor(0.5)?)));
        let sphere = problem(&layers)?;
        let echo = sphere.echo(Pulse::new(carrier, width)?, PI, 0.02)?;
        for time in [-0.02, -1e-3, 4e-3, 0.02] {
            let integrand = |at: f64| {
                let bell = |centre: f64| (-0.5 * (TAU * width * (at - centre)).powi(2)).exp();
                let spectrum = (0.5 * PI).sqrt() * width * (bell(carrier) + bell(-carrier));
                let far_field =
                    sphere.far_field_sweep(&[at], PI).map_or(f64::NAN.into(), |f| f[0].value);
                2.0 * spectrum * (far_field * Complex64::cis(-TAU * at * time)).re
            };
            let want = Integrator::new(Tolerance::new(1e-13)?)
                .with_absolute_tolerance(1e-14)
                .gauss_kronrod(&[1e-9, 1.0, 100.0, 400.0, 1100.0], integrand)?;
            let got = echo.at(time)?;
            let miss = (got.value - want.value).abs();
            assert!(
                miss <= got.error + want.error + 1e-13 && got.error < 1e-11,
                "{got:?}, {want:?}"
            );
        }
        assert!(echo.at(0.03).is_err());
    }
    Ok(())
}
