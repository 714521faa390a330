use ensemble_waves::{Error, Method, Problem, Species, Tolerance};

use crate::{circles, host, strong};

#[test]
fn mixtures_that_cannot_be_packed_are_refused() {
    let refused =
        |species: &[Species]| Problem::circles(host(), species.to_vec()).err().map(|e| e.name);
    assert_eq!(refused(&[strong(1.0, 0.5), strong(1.0, 0.41)]), Some("volume_fraction"));
    assert_eq!(refused(&[strong(1.0, 0.8), strong(0.01, 0.15)]), None);
    assert_eq!(refused(&[strong(1.0, 0.8), strong(0.01, 0.2)]), Some("volume_fraction"));
    assert_eq!(refused(&[]), Some("species"));
    assert!(Problem::spheres(host(), [strong(1.0, 0.75)]).is_err());
    assert_eq!(circles([strong(1.0, 0.3)]).with_separation(3.5).unwrap_err().name, "separation");
}

#[test]
fn absurd_numbers_are_refused() {
    let problem = circles([strong(1.0, 0.2)]);
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e300] {
        assert!(Species::rigid(bad, 0.1).is_err() && Species::soft(1.0, bad).is_err());
        assert!(problem.clone().with_separation(bad).is_err());
        assert_eq!(problem.check_coefficients(bad).unwrap_err().name, "frequency");
        assert_eq!(problem.check_wavenumbers(1.0, bad).unwrap_err().name, "max_attenuation");
    }
    assert!(problem.clone().with_order(3).unwrap().check_wavenumbers(0.4, 12.0).is_err());
    assert!(problem.check(1.0, std::f64::consts::FRAC_PI_2).is_err());
    let many = circles((1..=32).map(|step| strong(f64::from(step).sqrt(), 0.005)));
    assert_eq!(many.check(1.0, 0.0).unwrap_err().name, "species");
    assert!(problem.check_depth(1.0, -1.0).is_err());
}

#[test]
fn particles_of_the_host_do_nothing() {
    let problem = circles([Species::fluid(1.0, 0.2, host()).unwrap()]);
    let roots = problem.wavenumbers(0.5, 2.0, Tolerance::default()).unwrap();
    assert!(matches!(roots.values(), [root] if (root.value - 0.5).norm() < 1e-15), "{roots:?}");
    for method in [Method::Matching, Method::Discrete, Method::OneWave, Method::LowVolumeFraction] {
        let solution =
            problem.clone().with_method(method).solve(0.5, 0.3, Tolerance::default()).unwrap();
        assert!(
            solution.reflection().value.norm() == 0.0 && solution.met_tolerance(),
            "{method:?}"
        );
    }
}

#[test]
fn the_discrete_method_declines_a_wave_that_hardly_decays() {
    let problem = circles([strong(1.0, 0.2)]).with_order(1).unwrap().with_method(Method::Discrete);
    assert_eq!(problem.solve(1e-7, 0.0, Tolerance::default()), Err(Error::SlowDecay));
}
