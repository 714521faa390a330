use ensemble_waves::{Problem, Species, Tolerance};

use crate::{assert_agree, circles, host, log_uniform, random_kind, strong, tolerance};

#[test]
fn splitting_a_species_changes_no_root() {
    let mut random = fastrand::Rng::with_seed(1);
    for trial in 0..16 {
        let (kind, k) = (random_kind(&mut random), log_uniform(&mut random, 0.01, 3.0));
        let [whole, split] =
            [vec![kind(1.0, 0.2)], vec![kind(1.0, 0.05), kind(1.0, 0.15)]].map(|species| {
                let problem = if trial % 2 == 0 {
                    Ok(circles(species))
                } else {
                    Problem::spheres(host(), species)
                };
                problem
                    .unwrap()
                    .with_order(3)
                    .unwrap()
                    .wavenumbers(k, 3.0, tolerance(1e-12))
                    .unwrap()
            });
        assert!(whole.met_tolerance() && !whole.values().is_empty());
        assert_eq!(whole.values().len(), split.values().len());
        whole.values().iter().zip(split.values()).for_each(|(&a, &b)| assert_agree(a, b));
    }
}

#[test]
fn the_number_of_roots_grows_with_the_bound() {
    // Counted in 200-bit arithmetic.
    let count = |order, bound| {
        let problem = circles([strong(0.4, 0.2)]).with_order(order).unwrap();
        problem.wavenumbers(1.0, bound, Tolerance::default()).unwrap().values().len()
    };
    assert_eq!([count(3, 7.5), count(3, 12.0), count(0, 12.0)], [11, 165, 119]);
}

#[test]
fn the_default_order_is_the_limit_of_high_order() {
    let problem = circles([strong(1.0, 0.2)]);
    let [limit, high] = [problem.clone(), problem.with_order(40).unwrap()]
        .map(|problem| problem.wavenumbers(0.8, 2.2, tolerance(1e-12)).unwrap());
    assert!(limit.met_tolerance() && limit.values().len() > 2);
    assert_eq!(limit.values().len(), high.values().len());
    limit.values().iter().zip(high.values()).for_each(|(&a, &b)| assert_agree(a, b));
}

#[test]
fn the_dilute_wavenumber_errs_by_the_cube_of_the_volume_fraction() {
    for spheres in [false, true] {
        let [coarse, fine] = [2e-3, 1e-3].map(|fraction| {
            let species = [strong(1.0, fraction), Species::rigid(0.6, fraction).unwrap()];
            let problem =
                if spheres { Problem::spheres(host(), species).unwrap() } else { circles(species) };
            let exact = problem.wavenumbers(0.7, 0.1, Tolerance::default()).unwrap();
            let dilute = problem.dilute_wavenumber(0.7, Tolerance::default()).unwrap();
            (exact.values()[0].value - dilute.values()[0].value).norm()
        });
        assert!((coarse / fine - 8.0).abs() < 0.2, "{coarse:e}, {fine:e}");
    }
}

#[test]
fn a_backward_first_root_is_flagged() {
    let is_backward = |fraction| {
        circles([strong(1.0, fraction)])
            .wavenumbers(0.01, 0.5, Tolerance::default())
            .unwrap()
            .is_backward()
    };
    assert!(is_backward(0.3) && !is_backward(0.2));
}
