//! Closed forms and symmetries.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use cone_sie::{Boundary, Complex64, Cone, Error, Fluid, Method, Problem, Source, Tolerance};

use crate::draw::medium;

fn green(k: f64, r: f64, theta: f64, height: f64) -> Complex64 {
    let distance = (r * theta.sin()).hypot(r * theta.cos() - height);
    Complex64::cis(k * distance) / (4.0 * PI * distance)
}

#[test]
fn a_plane_of_equal_speed_has_an_image_source() -> Result<(), Error> {
    let dense = Boundary::Fluid(Fluid::new(3.0, TAU)?);
    let (k, radii, angles) = (4.0, [0.0, 0.3, 0.7, 2.0], [0.2, 1.0, FRAC_PI_2, 2.5]);
    for (boundary, reflection) in [(Boundary::Rigid, 1.0), (Boundary::Soft, -1.0), (dense, 0.5)] {
        let problem = Problem::new(Cone::new(medium(), FRAC_PI_2, boundary)?, Source::point(0.7)?)?;
        for method in [Method::Automatic, Method::Grid] {
            let solution =
                problem.with_method(method).solve(k, &radii, &angles, Tolerance::default())?;
            assert!(solution.met_tolerance());
            for (i, j) in (0..16).map(|n| (n / 4, n % 4)) {
                let [direct, image] =
                    [0.7, -0.7].map(|height| green(k, radii[i], angles[j], height));
                if j == 3 && boundary != dense {
                    assert_eq!(solution.pressure(i, j), Err(Error::PointInside));
                    continue;
                }
                let want = direct + reflection * if j == 3 { direct } else { image };
                let miss = (solution.pressure(i, j)?.value - want).norm();
                assert!(miss < 1e-10, "{boundary:?} by {method:?} at {i}, {j}: {miss:e}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_plane_reflects_by_fresnels_formula_in_the_far_field() -> Result<(), Error> {
    let (k, density, angles) = (3.0, 1.8, [0.0, 0.3, 0.5]);
    for index in [0.8, 1.5] {
        let cone =
            Cone::new(medium(), FRAC_PI_2, Boundary::Fluid(Fluid::new(density, TAU / index)?))?;
        let problem = Problem::new(cone, Source::point(1.0)?)?;
        let pattern = problem.solve_far_field(k, &angles, Tolerance::new(1e-9)?)?;
        for (j, theta) in angles.into_iter().enumerate() {
            let (upper, lower) =
                (density * theta.cos(), (index * index - theta.sin().powi(2)).sqrt());
            let want =
                Complex64::cis(k * theta.cos()) * (upper - lower) / (upper + lower) / (4.0 * PI);
            assert!((pattern.far_field(j)?.value - want).norm() < 1e-10);
        }
    }
    Ok(())
}

#[test]
fn the_two_fluids_can_change_places() -> Result<(), Error> {
    let other = Fluid::new(0.4, 4.0)?.with_loss_factor(0.1)?;
    let field = |outer, inner, turn: fn(f64) -> f64| {
        let cone = Cone::new(outer, turn(0.8), Boundary::Fluid(inner))?;
        let problem = Problem::new(cone, Source::ring(1.0, turn(1.5))?)?;
        problem.solve(3.0, &[1.4], &[0.3, 2.9].map(turn), Tolerance::default())
    };
    let (one, two) = (field(medium(), other, |a| a)?, field(other, medium(), |a| PI - a)?);
    for j in 0..2 {
        assert!((one.pressure(0, j)?.value - two.pressure(0, j)?.value).norm() < 1e-12);
    }
    Ok(())
}

#[test]
fn exponents_are_whole_without_contrast_and_at_a_plane() -> Result<(), Error> {
    let (same, dense) = (Boundary::Fluid(medium()), Boundary::Fluid(Fluid::new(50.0, 1.0)?));
    let cones = [
        (0.01, same, 0, 1),
        (1.0, same, 0, 1),
        (2.9, same, 0, 1),
        (FRAC_PI_2, dense, 0, 1),
        (FRAC_PI_2, Boundary::Rigid, 0, 2),
        (FRAC_PI_2, Boundary::Soft, 1, 2),
    ];
    for (half_angle, boundary, first, step) in cones {
        for order in [0, 1, 7, 60] {
            let exponents = Cone::new(medium(), half_angle, boundary)?.tip_exponents(order, 12)?;
            for (n, s) in exponents.iter().enumerate() {
                let miss = (s.value - (order + first + step * n) as f64).abs();
                assert!(miss <= 3.0 * s.error && s.error < 1e-10, "{half_angle}, {order}: {s:?}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_narrow_soft_horn_is_silent_to_within_the_error() -> Result<(), Error> {
    for opening in [2e-6, 5e-6, 2e-5, 1e-4, 1e-3] {
        let horn = Cone::new(medium(), PI - opening, Boundary::Soft)?;
        let problem = Problem::new(horn, Source::point(1.0)?)?.with_method(Method::Grid);
        // Far below cut-off the field falls like (r/r₀)^(2.4/opening).
        let got = problem.solve(1.0, &[0.1], &[0.0], Tolerance::new(1e-8)?)?.pressure(0, 0)?;
        assert!(got.value.norm() <= got.error, "{opening}: {got:?}");
    }
    Ok(())
}

#[test]
fn the_grid_counts_the_rounding_of_a_source_beside_the_surface() -> Result<(), Error> {
    let cone = Cone::new(medium(), 163.508_756_937_735_f64.to_radians(), Boundary::Rigid)?;
    for step in 0..12 {
        let theta = cone.surface_angle() - 2.2e-6 * 1.5_f64.powi(step);
        let problem = Problem::new(cone, Source::ring(1.0, theta)?)?;
        let at = |method| {
            problem
                .with_method(method)
                .solve(4.9, &[0.21], &[0.13], Tolerance::new(1e-8)?)?
                .pressure(0, 0)
        };
        let (got, want) = (at(Method::Grid)?, at(Method::Series)?);
        assert!((got.value - want.value).norm() <= 3.0 * got.error, "{step}: {got:?}, {want:?}");
    }
    Ok(())
}
