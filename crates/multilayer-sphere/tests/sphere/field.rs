use std::f64::consts::PI;

use fastrand::Rng;
use multilayer_sphere::{Complex64, Error, Fluid, Layer, Problem, Source};

use crate::draw::{Filling, Outcome, frequency, log_uniform, problem, split, stack, water};

fn norm(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

#[test]
fn splitting_the_layers_changes_no_field() -> Outcome {
    let mut rng = Rng::with_seed(4);
    for round in 0..300 {
        let (whole, size) = (stack(&mut rng, round % 2 == 0)?, log_uniform(&mut rng, 1e-5, 50.0));
        let halves = split(&mut rng, &whole);
        let fields =
            [problem(&whole)?.field(frequency(size))?, problem(&halves)?.field(frequency(size))?];
        for &(radius, _) in &halves {
            let point = [0.6 * radius, 0.0, 0.8 * radius];
            let (one, other) = (fields[0].at(point)?.pressure, fields[1].at(point)?.pressure);
            let miss = (one.value - other.value).norm();
            assert!(
                miss <= 3.0 * (one.error + other.error) + 1e-300,
                "{one:?}, {other:?}, {halves:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn traction_and_normal_displacement_cross_every_interface() -> Outcome {
    let mut rng = Rng::with_seed(5);
    for _ in 0..200 {
        let (layers, size) = (stack(&mut rng, true)?, log_uniform(&mut rng, 0.01, 5.0));
        let source = Source::plane([1.0, 2.0, -1.0])?;
        let field = problem(&layers)?.with_source(source)?.field(frequency(size))?;
        for (index, &(radius, filling)) in layers.iter().enumerate() {
            let (on, under) = ([radius, 0.0, 0.0], [radius * (1.0 - 1e-15), 0.0, 0.0]);
            assert_eq!([field.layer(on), field.layer(under)], [index, index + 1]);
            if matches!(filling, Filling::Rigid | Filling::Impedance(_)) {
                assert_eq!(field.at(under), Err(Error::PointInside));
                continue;
            }
            let (on, under) = (field.at(on)?, field.at(under)?);
            let jump = [0, 4, 5].map(|entry| on.stress[entry] - under.stress[entry]);
            assert!(norm(&jump) <= 1e-9 * (norm(&on.stress) + norm(&under.stress)), "{layers:?}");
            let gap = (on.displacement[0] - under.displacement[0]).norm();
            assert!(
                gap <= 1e-9 * (norm(&on.displacement) + norm(&under.displacement)),
                "{layers:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_point_source_passes_through_layers_of_a_lossy_medium() -> Outcome {
    let medium = water()?.with_loss_factor(0.05)?;
    let layers = [Layer::fluid(1.0, medium)?, Layer::fluid(0.5, medium)?];
    let sphere = Problem::new(medium, layers)?.with_source(Source::point([1.05, 0.0, 0.0])?)?;
    let field = sphere.field(frequency(20.0))?;
    for [x, y] in [[0.0, 0.0], [0.3, 0.1], [0.99, 0.0], [-0.7, 0.5], [1.0, 0.1]] {
        let range = f64::hypot(x - 1.05, y);
        let want =
            (Complex64::I * medium.wavenumber(frequency(20.0)) * range).exp() / (4.0 * PI * range);
        let got = field.at([x, y, 0.0])?.pressure;
        assert!(
            (got.value - want).norm() <= 2.0 * got.error && got.error < 1e-12,
            "{got:?}, {want}"
        );
    }
    assert_eq!(field.at([1.05, 0.0, 0.0]), Err(Error::AtSource));
    Ok(())
}

#[test]
fn a_zero_of_a_bessel_function_on_the_surface_does_no_harm() -> Outcome {
    // Inside, kr = π, and the centre has the pressure i/(x·h₀·(x·h₀′/h₀·j₀ − (ρ₀/ρ)·π·j₀′)), x = ka.
    let sphere = Problem::new(water()?, [Layer::fluid(1.0, Fluid::new(2000.0, 1000.0)?)?])?;
    let got = sphere.field(500.0)?.at([0.0; 3])?.pressure;
    let want = -2.0 * Complex64::cis(-2.0 * PI / 3.0);
    assert!((got.value - want).norm() <= got.error && got.error < 1e-13, "{got:?}, {want}");
    Ok(())
}
