use ensemble_waves::{Estimate, Method, Species};

use crate::{assert_agree, circles, log_uniform, random_kind, strong, tolerance};

#[test]
fn the_exact_methods_agree_at_opposite_angles_for_any_radii() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..6 {
        let radii = [1.0, log_uniform(&mut random, 0.05, 1.0)];
        let problem = circles(radii.map(|radius| random_kind(&mut random)(radius, 0.08)));
        let problem = problem.with_order(2).unwrap();
        let (k, angle) = (log_uniform(&mut random, 0.05, 2.0), 1.5 * random.f64());
        let matching = problem.solve(k, angle, tolerance(1e-8)).unwrap();
        let discrete =
            problem.with_method(Method::Discrete).solve(k, -angle, tolerance(1e-6)).unwrap();
        assert!(matching.met_tolerance() && discrete.met_tolerance());
        assert_agree(matching.reflection(), discrete.reflection());
    }
}

#[test]
fn every_tolerance_is_met_with_an_honest_error() {
    // The second wave has Re K < 0, which turns the sign of its odd harmonics.
    let problem = circles([strong(1.0, 0.2)]);
    let best = problem.solve(0.4, 0.4, tolerance(1e-12)).unwrap().reflection();
    for digits in [2, 5, 8, 10] {
        let solution = problem.solve(0.4, 0.4, tolerance(0.1_f64.powi(digits))).unwrap();
        assert!(solution.met_tolerance());
        assert_agree(solution.reflection(), best);
    }
}

#[test]
fn the_field_is_mirrored_with_the_incident_wave() {
    let problem = circles([strong(1.0, 0.15)]).with_order(3).unwrap();
    let depths = [0.0, 0.7, 2.0, 5.1, 23.0, 90.0];
    let [up, down] = [(Method::Matching, 0.6), (Method::Discrete, -0.6)].map(|(method, angle)| {
        let field = problem.clone().with_method(method).field(0.5, angle, tolerance(1e-8)).unwrap();
        assert!(field.met_tolerance());
        field.at(&depths).unwrap()
    });
    for (up, down) in up.iter().zip(down) {
        for n in -4..=4 {
            let Estimate { value, error } = down.get(0, -n);
            assert_agree(up.get(0, n), Estimate::new(value * (-1.0_f64).powi(n), error));
        }
    }
}

#[test]
fn splitting_a_species_changes_no_reflection() {
    for method in [Method::Matching, Method::OneWave, Method::LowVolumeFraction] {
        let [whole, split] = [vec![strong(1.0, 0.2)], vec![strong(1.0, 0.05), strong(1.0, 0.15)]]
            .map(|species| {
                circles(species).with_method(method).solve(0.6, 0.3, tolerance(1e-7)).unwrap()
            });
        assert_agree(whole.reflection(), split.reflection());
    }
}

#[test]
fn all_methods_meet_in_a_very_dilute_mixture() {
    let problem = circles([Species::rigid(1.0, 1e-10).unwrap()]);
    let [exact, one_wave, dilute] = [Method::Matching, Method::OneWave, Method::LowVolumeFraction]
        .map(|method| {
            problem
                .clone()
                .with_method(method)
                .solve(1.0, 0.5, tolerance(1e-9))
                .unwrap()
                .reflection()
                .value
        });
    assert!((exact / dilute - 1.0).norm() < 1e-8 && (one_wave / dilute - 1.0).norm() < 1e-12);
}

#[test]
fn a_backward_wave_reflects_the_reciprocal() {
    let solution = circles([strong(1.0, 0.3)]).solve(1e-3, 0.4, tolerance(1e-6)).unwrap();
    assert!(solution.is_backward() && (solution.reflection().value.re + 2.906).abs() < 1e-3);
}

#[test]
fn the_error_covers_the_slow_series_of_very_unequal_neighbours() {
    let problem = circles([strong(1.0, 0.1), Species::rigid(0.05, 0.1).unwrap()]);
    let free = problem.solve(0.5, 0.35, tolerance(1e-5)).unwrap().reflection();
    let high = problem.with_order(16).unwrap().solve(0.5, 0.35, tolerance(1e-6)).unwrap();
    assert!((free.value - high.reflection().value).norm() < free.error);
}

#[test]
fn the_error_of_a_field_that_soft_particles_shield_is_honest() {
    let problem = circles([Species::soft(1.0, 2.6e-6).unwrap()]).with_order(3).unwrap();
    let [loose, tight] = [1e-4, 1e-10].map(|relative| {
        problem.field(5.9e-5, -0.22, tolerance(relative)).unwrap().at(&[0.0]).unwrap()[0].get(0, 0)
    });
    assert_agree(loose, tight);
}
