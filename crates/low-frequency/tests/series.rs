//! What must hold for any body.

use std::f64::consts::PI;

use fastrand::Rng;
use low_frequency::{Boundary, Error, Estimate, Problem, Shape, Solution, Tolerance};

type Outcome<T = ()> = Result<T, Error>;

fn solve(
    body: Shape,
    boundary: Boundary,
    order: usize,
    way: [f64; 3],
    tolerance: f64,
) -> Outcome<Solution> {
    Problem::new(body, boundary, order)?.with_direction(way)?.solve(Tolerance::new(tolerance)?)
}

fn assert_agree(one: &[Estimate<f64>], other: &[Estimate<f64>]) {
    for (n, (one, other)) in one.iter().zip(other).enumerate() {
        let miss = (one.value - other.value).abs();
        assert!(miss <= 3.0 * (one.error + other.error), "order {n}: {one:?}, {other:?}");
    }
}

fn boundaries() -> Outcome<[Boundary; 4]> {
    Ok([Boundary::Soft, Boundary::Rigid, Boundary::Admittance(0.7), Boundary::Robin(1.5)])
}

#[test]
fn turning_the_axes_turns_the_answer() -> Outcome {
    // The two orientations have other symmetries, so they share no block of equations.
    let turn = |[x, y, z]: [f64; 3]| [z, x, y];
    let mut rng = Rng::with_seed(10);
    for boundary in boundaries()? {
        let mut vector = || [(); 3].map(|()| 2.0 * rng.f64() - 1.0);
        let (way, towards) = (vector(), vector());
        // S₂₀ about x is −S₂₀/2 + √3·S₂₂/2.
        let turned = [(1, 1, 0.1), (2, 0, -0.1), (2, 2, 0.1 * 3_f64.sqrt())];
        let bodies = [
            (Shape::ellipsoid([0.5, 0.5, 1.0])?, Shape::ellipsoid([1.0, 0.5, 0.5])?),
            (Shape::star(0.7, &[(1, 0, 0.1), (2, 0, 0.2)])?, Shape::star(0.7, &turned)?),
        ];
        for (upright, lying) in bodies {
            let (one, other) = (
                solve(upright, boundary, 5, way, 1e-11)?,
                solve(lying, boundary, 5, turn(way), 1e-6)?,
            );
            assert!(one.met_tolerance() && other.met_tolerance());
            assert_agree(
                one.far_field(towards)?.coefficients(),
                other.far_field(turn(towards))?.coefficients(),
            );
            for point in [[0.0, 0.0, 1.0], [0.4, -0.5, 0.3], [2.0, 1.0, -3.0]] {
                assert_agree(
                    one.field(point)?.coefficients(),
                    other.field(turn(point))?.coefficients(),
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_field_beside_a_thin_soft_ellipsoid_is_its_potential() -> Outcome {
    use specfun::elliptic::carlson_rf;
    let axes = [1.0, 0.6, 0.2];
    let solution = solve(Shape::ellipsoid(axes)?, Boundary::Soft, 3, [1.0, 1.0, 0.0], 1e-12)?;
    let mut rng = Rng::with_seed(11);
    for level in [0.0, 1e-13, 1e-9, 1e-6, 1e-3, 0.03, 1.0, 100.0] {
        for _ in 0..4 {
            // A point of the confocal ellipsoid of this level.
            let (z, (y, x)) = (2.0 * rng.f64() - 1.0, (7.0 * rng.f64()).sin_cos());
            let [a, b, c] = axes.map(|axis| axis * axis + level);
            let sin = (1.0 - z * z).sqrt();
            let got = solution
                .field([a.sqrt() * sin * x, b.sqrt() * sin * y, c.sqrt() * z])?
                .coefficients()[0];
            let want = 1.0 - carlson_rf(a, b, c) / carlson_rf(1.0, 0.36, 0.04);
            assert!(
                (got.value - want).abs() <= 3.0 * got.error && got.error < 1e-11,
                "{got:?}, {want} at {level}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_sphere_converges_up_to_its_nearest_pole() -> Outcome {
    // With s = ika, the pole of order 0 is at s = 1/(1 + ν), and a soft sphere's first at s = 1.
    // A Robin sphere's of order 1 solves s² − (2 + ha)s + 2 + ha = 0, here with ha = 3.
    let wanted = [1.0, 1.0, 1.0 / 1.7, 2.5 - 1.25_f64.sqrt()];
    for (boundary, want) in boundaries()?.into_iter().zip(wanted) {
        let radius = solve(Shape::ellipsoid([2.0; 3])?, boundary, 6, [0.0, 0.0, 1.0], 1e-10)?
            .convergence_radius()?;
        assert!(
            (radius.value - 0.5 * want).abs() <= radius.error && radius.error < 0.02,
            "{radius:?}"
        );
    }
    Ok(())
}

#[test]
fn the_error_of_a_sum_covers_the_orders_left_out() -> Outcome {
    for boundary in boundaries()? {
        let body = Shape::ellipsoid([1.0, 1.0, 0.6])?;
        let [short, long] =
            [3, 36].map(|order| solve(body.clone(), boundary, order, [1.0, 0.0, 1.0], 1e-9));
        let (short, long) = (short?, long?);
        let limit = long.convergence_radius()?.value;
        let places = [
            (short.far_field([0.0, 1.0, 0.5])?, long.far_field([0.0, 1.0, 0.5])?),
            (short.field([0.0, 3.0, 1.0])?, long.field([0.0, 3.0, 1.0])?),
        ];
        for (short, long) in &places {
            for share in [1e-2, 0.1, 0.5, 0.8] {
                let (got, want) = (short.sum(share * limit)?, long.sum(share * limit)?);
                let miss = (got.value - want.value).norm();
                assert!(
                    miss <= got.error && got.error < 300.0 * miss,
                    "{got:?}, {want:?} at {share}"
                );
            }
            let beyond = long.sum(1.1 * limit)?;
            assert!(beyond.error > beyond.value.norm());
        }
    }
    Ok(())
}

#[test]
fn the_first_multipole_weights_give_the_static_field() -> Outcome {
    let body = Shape::star(0.5, &[(1, -1, 0.2), (2, 0, 0.1)])?;
    let solution = solve(body, Boundary::Soft, 0, [0.0, 0.0, 1.0], 1e-10)?;
    let weights = solution.multipole_weights(12)?;
    // On the z axis only m = 0 is left, with Y = √((2l + 1)/4π).
    let term = |l: usize| {
        weights[l * l + l][0].value
            / (4.0 * PI * (2 * l + 1) as f64).sqrt()
            / 3_f64.powi(l as i32 + 1)
    };
    let got = solution.field([0.0, 0.0, 3.0])?.coefficients()[0].value;
    assert!((got - 1.0 - (0..=12).map(term).sum::<f64>()).abs() < 1e-11);
    Ok(())
}

#[test]
fn moving_a_body_keeps_its_statics() -> Outcome {
    // The unit sphere moved by 0.3 along z: r = 0.3 cos θ + √(1 − 0.09 sin²θ).
    let rule = quadrature::Rule::gauss_legendre(40)?;
    let radius = |z: f64| 0.3 * z + (0.91 + 0.09 * z * z).sqrt();
    let size = |l: usize| {
        (l as f64 + 0.5) * rule.integrate(|z| (radius(z) - 1.0) * specfun::legendre::p(l, z).value)
    };
    let harmonics: Vec<_> = (0..=16).map(|l| (l, 0, size(l))).collect();
    let statics = Shape::star(1.0, &harmonics)?.statics(Tolerance::default())?;
    assert!(statics.met_tolerance() && (statics.capacitance.value - 1.0).abs() < 1e-11);
    for (i, j) in [(0, 0), (2, 2), (0, 2)] {
        let volume = if i == j { 4.0 / 3.0 * PI } else { 0.0 };
        assert!((statics.soft_polarisability[i][j].value - 3.0 * volume).abs() < 1e-10);
        assert!((statics.rigid_polarisability[i][j].value - 1.5 * volume).abs() < 1e-10);
    }
    Ok(())
}

#[test]
fn what_is_no_body_is_refused() -> Outcome {
    assert!(Shape::star(1.0, &[(2, 0, -1.1)]).is_err());
    assert!(Shape::star(1.0, &[(2, 3, 0.1)]).is_err());
    for axis in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e-3] {
        assert!(Shape::ellipsoid([1.0, axis, 1.0]).is_err());
    }
    let ball = Shape::ellipsoid([1.0; 3])?;
    assert!(Problem::new(ball.clone(), Boundary::Soft, 41).is_err());
    let solution = solve(ball, Boundary::Soft, 1, [0.0, 0.0, 1.0], 1e-6)?;
    for point in [[0.0; 3], [0.0, 0.999, 0.0]] {
        assert!(matches!(solution.field(point), Err(Error::PointInside { .. })));
    }
    assert!(solution.field([f64::NAN; 3]).is_err());
    Ok(())
}

#[test]
fn an_order_that_nearly_vanishes_ends_at_its_rounding() -> Outcome {
    // f₁ = νa² is here 1e-9 of the terms that make it, so no mesh can give it twelve digits.
    let solution =
        solve(Shape::ellipsoid([1.0; 3])?, Boundary::Admittance(1e-9), 6, [1.0, 2.0, 2.0], 1e-12)?;
    let first = solution.far_field([0.0, 0.0, 1.0])?.coefficients()[1];
    assert!((first.value - 1e-9).abs() <= first.error && first.error < 1e-14, "{first:?}");
    Ok(())
}

#[test]
fn a_distant_point_beside_the_body_meets_the_tolerance() -> Outcome {
    let (way, point) = ([0.8, 0.0, -0.6], [5e4, 1.8e5, 2.3e4]);
    let problem = Problem::new(Shape::ellipsoid([1.0; 3])?, Boundary::Rigid, 10)?;
    let solution =
        problem.with_direction(way)?.with_points([point])?.solve(Tolerance::new(1e-8)?)?;
    assert!(solution.met_tolerance());
    // The scattered part is smaller by the cube of the distance.
    let last = solution.field(point)?.coefficients()[10];
    assert!((last.value / 26_200_f64.powi(10) - 1.0).abs() < 1e-5, "{last:?}");
    Ok(())
}
