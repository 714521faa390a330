use std::f64::consts::PI;

use fastrand::Rng;
use multilayer_sphere::{Complex64, Error, Fluid, Layer, Problem, Solid, Source, Tolerance};
use quadrature::Rule;

use crate::draw::{Outcome, frequency, log_uniform, problem, split, stack, water};

#[test]
fn splitting_the_layers_changes_nothing_beyond_the_error() -> Outcome {
    let mut rng = Rng::with_seed(1);
    for round in 0..1000 {
        let (whole, size) = (stack(&mut rng, round % 2 == 0)?, log_uniform(&mut rng, 1e-6, 300.0));
        let angle = PI * rng.f64();
        let solve = |layers| problem(layers)?.solve(frequency(size), Tolerance::new(1e-7)?);
        let halves = split(&mut rng, &whole);
        let (one, other) = (solve(&whole)?, solve(&halves)?);
        assert!(one.met_tolerance(), "ka {size}, {whole:?}");
        let (one, other) = (one.far_field(angle), other.far_field(angle));
        let miss = (one.value - other.value).norm();
        assert!(
            miss <= 2.0 * (one.error + other.error),
            "ka {size}: {one:?}, {other:?}, {halves:?}"
        );
    }
    Ok(())
}

#[test]
fn energy_is_kept_without_loss_and_absorbed_with_it() -> Outcome {
    let mut rng = Rng::with_seed(2);
    for round in 0..200 {
        let (layers, size) = (stack(&mut rng, round % 2 == 0)?, log_uniform(&mut rng, 0.1, 30.0));
        let solution = problem(&layers)?.solve(frequency(size), Tolerance::default())?;
        let sections = solution.cross_sections()?;
        let rule = Rule::gauss_legendre(80)?;
        let power = 2.0 * PI * rule.integrate(|x| solution.far_field(x.acos()).value.norm_sqr());
        assert!((power / sections.scattering.value - 1.0).abs() < 1e-11, "{layers:?}");
        // The optical theorem.
        let forward = solution.far_field(0.0);
        let absorbed = 4.0 * PI / size * forward.value.im - power;
        let slack = 1e-11 * power + 40.0 * forward.error / size;
        assert!((absorbed - sections.absorption.value).abs() < slack, "{layers:?}");
        assert!(
            if round % 2 == 0 { absorbed > slack } else { absorbed.abs() < slack },
            "{layers:?}"
        );
    }
    Ok(())
}

#[test]
fn layers_of_the_medium_do_not_scatter() -> Outcome {
    let layers = [Layer::fluid(1.0, water()?)?, Layer::fluid(0.4, water()?)?];
    // Multiples of π/2 put a zero of j₀ or y₀ on the surface.
    for size in [1e-6, 0.5 * PI, PI, 2.5 * PI, 100.0] {
        let solution =
            Problem::new(water()?, layers)?.solve(frequency(size), Tolerance::default())?;
        let echo = solution.far_field(PI);
        assert!(echo.value.norm() <= echo.error && echo.error < 1e-11, "ka {size}: {echo:?}");
    }
    Ok(())
}

#[test]
fn a_distant_point_source_is_a_plane_wave() -> Outcome {
    let mut rng = Rng::with_seed(3);
    for _ in 0..50 {
        let sphere = problem(&stack(&mut rng, true)?)?;
        let (size, distance) = (log_uniform(&mut rng, 0.5, 5.0), 1e8);
        let plane = sphere.far_field_sweep(&[frequency(size)], 2.0)?[0].value;
        let near = sphere.with_source(Source::point([0.0, distance, 0.0])?)?;
        let point = near.far_field_sweep(&[frequency(size)], 2.0)?[0].value;
        let level = Complex64::cis(size * distance) / (4.0 * PI * distance);
        assert!((point / level / plane - 1.0).norm() < 1e-5);
    }
    Ok(())
}

#[test]
fn a_shell_at_the_largest_size_keeps_its_digits() -> Outcome {
    let steel = Solid::new(7850.0, 6000.0, 3200.0)?.with_loss_factor(1e-3)?;
    let echo = |radii: &[f64]| -> Outcome<_> {
        let mut layers =
            radii.iter().map(|&r| Layer::solid(r, steel)).collect::<Result<Vec<_>, _>>()?;
        layers.push(Layer::fluid(0.99, Fluid::new(1.2, 340.0)?)?);
        Ok(Problem::new(water()?, layers)?.far_field_sweep(&[frequency(1e5)], PI)?[0])
    };
    let (whole, cut) = (echo(&[1.0])?, echo(&[1.0, 0.999_995])?);
    assert!((whole.value - cut.value).norm() < whole.error + cut.error, "{whole:?}, {cut:?}");
    // One rounding of the air's kr = 4.4e5 moves each of 1e5 terms by itself.
    let conditioning = f64::EPSILON * 4.4e5 * 1e5_f64.sqrt();
    assert!(whole.error < 100.0 * conditioning * whole.value.norm(), "{whole:?}");
    Ok(())
}

#[test]
fn a_band_average_finds_a_resonance_far_narrower_than_the_band() -> Outcome {
    // A bubble at ka ≪ 1 has |f|² = a²/((ν₀²/ν² − 1)² + δ²), whose integral is πa²ν₀/(2δ), δ = ka.
    let gas = Fluid::new(1e-8, 340.0)?;
    let size = (3.0 * 1e-8 * 340.0_f64.powi(2) / 2.25e9).sqrt();
    let bubble = Problem::new(water()?, [Layer::fluid(1.0, gas)?])?;
    let centre = frequency(size);
    let mean = bubble.band_average(1.0137 * centre, centre, Tolerance::default())?;
    assert!((mean.value / (0.5 * PI / size) - 1.0).abs() < 1e-5, "{mean:?}");
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused() -> Outcome {
    let (outer, inner) = (Layer::fluid(1.0, water()?)?, Layer::rigid(0.5)?);
    assert!(matches!(Problem::new(water()?, [outer, outer]), Err(Error::Layer { index: 1, .. })));
    let buried = Problem::new(water()?, [inner, Layer::soft(0.1)?]);
    assert!(matches!(buried, Err(Error::BuriedLayers { index: 0, .. })));
    assert!(Problem::new(water()?, []).is_err());
    assert!(Layer::impedance(1.0, Complex64::new(-1.0, 0.0)).is_err());
    let sphere = Problem::new(water()?, [outer, inner])?;
    for frequency in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-20, 1e20] {
        assert!(sphere.solve(frequency, Tolerance::default()).is_err());
        assert!(sphere.far_field_sweep(&[100.0, frequency], PI).is_err());
        assert!(sphere.field(frequency).is_err());
    }
    assert!(sphere.with_source(Source::point([0.0, 0.9, 0.0])?).is_err());
    Ok(())
}
