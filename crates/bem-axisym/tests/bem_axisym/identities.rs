//! Energy, reciprocity, symmetry and limits.

use std::f64::consts::{PI, TAU};

use bem_axisym::{
    Body, Boundary, Complex64, Error, Fluid, Method, Output, Problem, Shape, Source, Tolerance,
};

use crate::{Outcome, assert_close, problem, solve};

/// A lossless fluid spheroid under a soft torus.
fn pair(shift: f64) -> Result<Problem, Error> {
    let drop = Body::new(
        Shape::spheroid(0.5, 0.8)?.shifted(shift)?,
        Boundary::Fluid(Fluid::new(2.0, 5.0)?),
    )?;
    problem(vec![drop, Body::new(Shape::torus(0.7, 0.2)?.shifted(shift + 0.9)?, Boundary::Soft)?])
}

fn far(problem: &Problem, incidence: f64, theta: f64, phi: f64) -> Result<Complex64, Error> {
    Ok(solve(problem, 3.0, Source::plane(incidence)?, Output::FarField(vec![[theta, phi]]))?[0])
}

#[test]
fn scattered_power_obeys_the_optical_theorem() -> Outcome {
    let power = solve(&pair(0.0)?, 3.0, Source::plane(0.7)?, Output::Power)?[0];
    assert_close(power * 2.0 * TAU, (4.0 * PI / 3.0 * far(&pair(0.0)?, 0.7, 0.7, 0.0)?.im).into());
    Ok(())
}

#[test]
fn sources_and_receivers_can_be_exchanged() -> Outcome {
    let bodies = pair(0.0)?;
    assert_close(far(&bodies, 0.4, 2.0, 1.0)?, far(&bodies, PI - 2.0, PI - 0.4, 1.0)?);
    let field = |from, to| solve(&bodies, 3.0, Source::point(from)?, Output::Field(vec![to]));
    let (a, b) = ([0.1, 0.1, 0.8], [-1.5, 0.6, -0.4]);
    assert_close(field(a, b)?[0], field(b, a)?[0]);
    Ok(())
}

#[test]
fn a_shift_changes_only_the_phase() -> Outcome {
    let phase = Complex64::cis(3.0 * 40.0 * (0.4_f64.cos() - 2.0_f64.cos()));
    assert_close(far(&pair(40.0)?, 0.4, 2.0, 1.0)?, phase * far(&pair(0.0)?, 0.4, -2.0, 1.0 + PI)?);
    Ok(())
}

#[test]
fn a_body_of_the_medium_scatters_nothing() -> Outcome {
    let ghost = Body::new(Shape::spheroid(1.0, 0.4)?, Boundary::Fluid(Fluid::new(1.0, TAU)?))?;
    let field = solve(
        &problem(vec![ghost])?,
        3.0,
        Source::plane(1.0)?,
        Output::Field(vec![[0.4, 0.0, 0.0]]),
    )?;
    assert_close(field[0], Complex64::cis(1.2 * 1.0_f64.sin()));
    Ok(())
}

#[test]
fn extreme_impedances_are_rigid_and_soft() -> Outcome {
    let echo = |boundary| {
        far(&problem(vec![Body::new(Shape::spheroid(1.0, 0.4)?, boundary)?])?, 1.0, 2.0, 0.5)
    };
    assert_close(echo(Boundary::Impedance(1e13.into()))?, echo(Boundary::Rigid)?);
    assert_close(echo(Boundary::Impedance(1e-13.into()))?, echo(Boundary::Soft)?);
    Ok(())
}

#[test]
fn a_profile_may_run_either_way() -> Outcome {
    let echo = |shape| far(&problem(vec![Body::new(shape, Boundary::Rigid)?])?, 0.0, 2.0, 0.0);
    let downwards =
        Shape::profile(&[[0.0, 0.5], [0.3, 0.5], [0.3, 0.1], [0.3, -0.5], [0.0, -0.5]])?;
    assert_close(echo(downwards)?, echo(Shape::cylinder(0.3, 1.0)?)?);
    Ok(())
}

#[test]
fn every_method_gives_the_power_of_a_pulsating_sphere() -> Outcome {
    let sphere =
        Body::new(Shape::sphere(1.0)?, Boundary::Rigid)?.with_normal_velocity(Complex64::I)?;
    for method in [Method::Bem, Method::Multipole, Method::LeastSquares] {
        // Multiples of π are interior resonances.
        for k in [1e-6, PI, 10.0 * PI] {
            let power = solve(
                &problem(vec![sphere.clone()])?.with_method(method)?,
                k,
                Source::NONE,
                Output::Power,
            )?;
            assert_close(power[0], (TAU * TAU * k * k / (1.0 + k * k)).into());
        }
    }
    Ok(())
}

#[test]
fn values_beyond_the_output_carry_their_own_errors() -> Outcome {
    let sphere = problem(vec![Body::new(Shape::sphere(1.0)?, Boundary::Rigid)?])?;
    let (source, point) = (Source::plane(1.0)?, [0.6, 0.8, 0.0]);
    let solution = sphere.solve(4.0, &[source], &Output::Backscatter, Tolerance::new(1e-6)?)?;
    let want =
        solve(&sphere.with_method(Method::Multipole)?, 4.0, source, Output::Field(vec![point]))?[0];
    let got = solution.pressure(0, point)?;
    assert!((got.value - want).norm() < got.error && got.error < 1e-2, "{got:?}, {want}");
    let extinction = PI * solution.far_field(0, 1.0, 0.0)?.value.im;
    assert!((2.0 * TAU * solution.power(0)?.value / extinction - 1.0).abs() < 1e-6);
    Ok(())
}

#[test]
fn a_tolerance_out_of_reach_is_reported() -> Outcome {
    let sphere = problem(vec![Body::new(Shape::sphere(1.0)?, Boundary::Soft)?])?;
    let solution =
        sphere.solve(1.0, &[Source::plane(1.0)?], &Output::Backscatter, Tolerance::new(1e-18)?)?;
    assert!(!solution.met_tolerance() && solution.values(0)[0].error < 1e-12);
    Ok(())
}

#[test]
fn the_error_covers_the_digits_that_a_tiny_bubble_loses() -> Outcome {
    let bubble = Body::new(Shape::sphere(1.0)?, Boundary::Fluid(Fluid::new(1e-3, 1.5)?))?;
    let (bubble, source) = (problem(vec![bubble])?, Source::plane(0.9)?);
    let got = bubble.solve(1e-5, &[source], &Output::Backscatter, Tolerance::default())?;
    let want = solve(&bubble.with_method(Method::Multipole)?, 1e-5, source, Output::Backscatter)?;
    let got = got.values(0)[0];
    assert!((got.value - want[0]).norm() < got.error, "{got:?}, {want:?}");
    Ok(())
}

#[test]
fn results_do_not_depend_on_the_threads() -> Outcome {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| far(&pair(0.0)?, 0.4, 2.0, 1.0))
    };
    assert_eq!(on(1)?, on(3)?);
    Ok(())
}
