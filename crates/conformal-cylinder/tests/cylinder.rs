//! What must hold for any cylinder.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use conformal_cylinder::{
    Boundary, Complex64, Error, Estimate, Fluid, Map, Method, Problem, Shape, Solution, Tolerance,
};
use fastrand::Rng;

type Outcome<T = ()> = Result<T, Error>;

const SQUARE: [[f64; 2]; 4] = [[0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]];

/// In a host where k is the frequency.
fn problem(shape: Shape, boundary: Boundary) -> Outcome<Problem> {
    Problem::new(Fluid::new(1.0, TAU)?, shape, boundary)
}

fn solve(shape: Shape, boundary: Boundary, k: f64, tolerance: f64) -> Outcome<Solution> {
    problem(shape, boundary)?.solve(k, &[0.7], Tolerance::new(tolerance)?)
}

fn random_boundary(rng: &mut Rng) -> Outcome<Boundary> {
    let (density, speed) = (10_f64.powf(4.0 * rng.f64() - 3.0), TAU * (0.5 + 2.0 * rng.f64()));
    Ok(match rng.u8(0..5) {
        0 => Boundary::Soft,
        1 => Boundary::Rigid,
        2 => Boundary::Impedance(Complex64::from_polar(
            10.0 * speed * rng.f64(),
            3.0 * rng.f64() - 1.5,
        )),
        3 => Boundary::Fluid(Fluid::new(density, speed)?),
        _ => Boundary::Fluid(Fluid::new(density, speed)?.with_loss_factor(2.0 * rng.f64())?),
    })
}

#[track_caller]
fn assert_agree(one: Estimate<Complex64>, other: Estimate<Complex64>, what: impl std::fmt::Debug) {
    assert!(
        (one.value - other.value).norm() <= 3.0 * (one.error + other.error),
        "{one:?}, {other:?}: {what:?}"
    );
}

#[test]
fn an_outline_has_one_answer_however_it_is_given() -> Outcome {
    let mut rng = Rng::with_seed(9);
    for _ in 0..30 {
        let (boundary, k) = (random_boundary(&mut rng)?, 10_f64.powf(4.0 * rng.f64() - 3.0));
        let (a, b, shift) = (0.3 + rng.f64(), 0.3 + rng.f64(), Complex64::new(rng.f64(), 3.0));
        // Backwards, moved, and at a parameter that breaks the symmetry.
        let point = |step: u32| {
            let t = -TAU * f64::from(step % 48) / 48.0;
            [shift.re + a * (t + 0.2 * t.sin()).cos(), shift.im + b * (t + 0.2 * t.sin()).sin()]
        };
        let centred = solve(Shape::ellipse([a, b])?, boundary, k, 1e-11)?;
        let moved =
            solve(Shape::outline(&(0..=48).map(point).collect::<Vec<_>>())?, boundary, k, 1e-6)?;
        assert!(moved.met_tolerance(), "{boundary:?} at {k}");
        let phase = |way: Complex64| Complex64::cis(k * (shift.conj() * way).re);
        let Estimate { value, error } = centred.far_field(0, 2.0);
        let turned = value * phase(Complex64::cis(0.7) - Complex64::cis(2.0));
        assert_agree(Estimate::new(turned, error), moved.far_field(0, 2.0), (boundary, k));
        for scale in [1.0, 1.0 + 1e-9, 1.01, 4.0] {
            let [x, y] = [scale * a * 0.6, scale * b * 0.8];
            let Estimate { value, error } = centred.pressure([x, y])?[0];
            let got = moved.pressure([x + shift.re, y + shift.im])?[0];
            assert_agree(
                Estimate::new(value * phase(Complex64::cis(0.7)), error),
                got,
                (boundary, k, scale),
            );
        }
    }
    Ok(())
}

#[test]
fn a_polygons_error_covers_a_finer_solution() -> Outcome {
    let mut rng = Rng::with_seed(4);
    for _ in 0..12 {
        let (count, boundary, k) =
            (rng.u32(3..6), random_boundary(&mut rng)?, 0.1 + 6.0 * rng.f64());
        let vertex = |step: u32| {
            let z = Complex64::from_polar(
                0.4 + rng.f64(),
                TAU * (f64::from(step) + 0.4 * rng.f64()) / f64::from(count),
            );
            [z.re, z.im]
        };
        let vertices: Vec<_> = (0..count).map(vertex).collect();
        let [rough, fine] =
            [1e-3, 1e-7].map(|tolerance| solve(Shape::polygon(&vertices)?, boundary, k, tolerance));
        let (rough, fine) = (rough?, fine?);
        assert!(rough.met_tolerance() && fine.met_tolerance(), "{boundary:?}, {vertices:?}");
        assert_agree(rough.far_field(0, 1.0), fine.far_field(0, 1.0), (boundary, &vertices));
        let beside = vertices[0].map(|x| 1.001 * x);
        assert_agree(rough.pressure(beside)?[0], fine.pressure(beside)?[0], (boundary, &vertices));
    }
    Ok(())
}

#[test]
fn a_fluid_like_the_host_lets_the_wave_through() -> Outcome {
    let points = [[0.0, 0.0], [0.499_999, 0.2], [0.5, 0.1], [0.500_001, 0.5], [3.0, 1.0]];
    let problem = problem(Shape::polygon(&SQUARE)?, Boundary::Fluid(Fluid::new(1.0, TAU)?))?;
    let solution = problem.with_points(points)?.solve(5.0, &[0.0], Tolerance::new(1e-8)?)?;
    assert_agree(solution.backscatter(0), Estimate::default(), "far");
    for point in points {
        let got = solution.pressure(point)?[0];
        assert_agree(got, Estimate::new(Complex64::cis(5.0 * point[0]), 0.0), point);
        assert!(got.error < 1e-7, "{got:?}");
    }
    Ok(())
}

#[test]
fn the_approximations_meet_their_closed_forms_and_own_their_errors() -> Outcome {
    let by = |method, boundary, k| {
        problem(Shape::polygon(&SQUARE)?, boundary)?.with_method(method)?.solve(
            k,
            &[0.0],
            Tolerance::default(),
        )
    };
    let factor = |k: f64| Complex64::cis(FRAC_PI_4) / (8.0 * PI * k).sqrt();
    // The front face alone is lit.
    let echo = by(Method::PhysicalOptics, Boundary::Rigid, 40.0)?.backscatter(0);
    let want = factor(40.0) * Complex64::new(0.0, -80.0) * Complex64::cis(-40.0);
    assert!(
        (echo.value - want).norm() < 1e-11 && (1e-3..0.1).contains(&(echo.error / want.norm())),
        "{echo:?}"
    );
    // With 1% more density at the same speed, γ_κ − γ_ρ = −2γ_ρ.
    let echo =
        by(Method::DistortedBorn, Boundary::Fluid(Fluid::new(1.01, TAU)?), 2.0)?.backscatter(0);
    let want = factor(2.0) * 4.0 * (-0.02 / 1.01) * 2_f64.sin() / 2.0;
    assert!(
        (echo.value - want).norm() < 1e-13 && (1e-4..0.02).contains(&(echo.error / want.norm())),
        "{echo:?}"
    );
    Ok(())
}

#[test]
fn fourier_matching_shows_when_it_has_broken_down() -> Outcome {
    let slender = problem(Shape::ellipse([1.0, 0.1])?, Boundary::Rigid)?
        .with_method(Method::FourierMatching)?;
    let [low, high] = [0.01, 20.0].map(|k| slender.solve(k, &[0.5], Tolerance::new(1e-6)?));
    assert!(low?.met_tolerance());
    let high = high?;
    assert!(!high.met_tolerance() && high.backscatter(0).error > 1e-3);
    Ok(())
}

#[test]
fn the_maps_of_a_circle_and_a_square_have_their_closed_forms() -> Outcome {
    // From a centre c of the unit circle, (w + c)/(1 + c̄w).
    let centre = Complex64::new(0.3, -0.4);
    let map = Map::interior(
        &Shape::ellipse([1.0; 2])?,
        [centre.re, centre.im],
        60,
        Tolerance::default(),
    )?;
    let w = Complex64::new(0.5, 0.6);
    assert!(
        map.met_tolerance()
            && (map.at(w) - (w + centre) / (1.0 + centre.conj() * w)).norm() < 1e-10
    );
    // F′ = C/√(1 + w⁴), where C is the half diagonal over the lemniscate's ∫ dw/√(1 − w⁴).
    let map = Map::interior(&Shape::polygon(&SQUARE)?, [0.0; 2], 10, Tolerance::default())?;
    let scale = 0.5_f64.sqrt() / 1.311_028_777_146_06;
    for (n, share) in [(0, 0.0), (1, 1.0), (3, 0.0), (5, -0.1), (9, 1.0 / 24.0)] {
        assert_agree(map.coefficients()[n], Estimate::new((share * scale).into(), 1e-15), n);
    }
    assert!(map.met_tolerance());
    Ok(())
}

#[test]
fn what_is_no_simple_curve_is_refused() -> Outcome {
    let is_tangled = |shape: Outcome<Shape>| matches!(shape, Err(Error::NotSimple { .. }));
    assert!(is_tangled(Shape::polygon(&[[0.0, 0.0], [1.0, 1.0], [1.0, 0.0], [0.0, 1.0]])));
    assert!(is_tangled(Shape::polygon(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]])));
    for coefficients in
        [[1.0, 0.0, 1.0, 0.0], [1.0, 0.0, 1.5, 0.0], [1.0, 0.0, 0.0, 0.5], [1.0, 0.0, 0.0, 0.5001]]
    {
        assert!(is_tangled(Shape::laurent(&coefficients.map(Complex64::from))), "{coefficients:?}");
    }
    assert!(Shape::outline(&[[0.0, 0.0], [1.0, 0.0], [0.0, 0.0]]).is_err());
    assert!(Shape::polar(1.0, &[0.0, 1.2], &[]).is_err());
    // A vertex in the middle of a side is no fault.
    Shape::polygon(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0], [0.0, 1.0], [0.0, 0.0]])?;
    let soft = problem(Shape::polygon(&SQUARE)?, Boundary::Soft)?;
    for k in [0.0, f64::NAN, 1e-12, 1e7] {
        assert!(soft.solve(k, &[0.0], Tolerance::default()).is_err());
    }
    let inside = soft.solve(1.0, &[0.0], Tolerance::new(1e-3)?)?.pressure([0.49, 0.0]);
    assert!(matches!(inside, Err(Error::WrongSide { .. })));
    Ok(())
}
