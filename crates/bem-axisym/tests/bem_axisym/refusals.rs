//! Bad input is refused by name.

use std::fmt::Debug;

use bem_axisym::{Body, Boundary, Error, Method, Output, Shape, Source, Tolerance};

use crate::{Outcome, problem};

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn numbers_out_of_range() -> Outcome {
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY, 1e300, 1e-300] {
        assert_refused(Shape::sphere(bad), "radius");
        assert_refused(Shape::spheroid(1.0, bad), "equatorial_radius");
        assert_refused(Shape::cylinder(1.0, bad), "length");
        assert_refused(Shape::torus(1.0, bad), "minor_radius");
        assert_refused(
            Body::new(Shape::sphere(1.0)?, Boundary::Impedance(bad.into())),
            "impedance",
        );
        let sphere = problem(vec![Body::new(Shape::sphere(1.0)?, Boundary::Soft)?])?;
        assert_refused(
            sphere.solve(bad, &[Source::NONE], &Output::Power, Tolerance::default()),
            "frequency",
        );
    }
    assert_refused(Shape::torus(1.0, 1.0), "less than major_radius");
    assert_refused(Shape::sphere(1.0)?.shifted(f64::NAN), "center_z");
    assert_refused(Body::new(Shape::sphere(1.0)?, Boundary::Rigid)?.with_monopole(1.0), "inside");
    assert_refused(
        Body::new(Shape::sphere(1.0)?, Boundary::Soft)?.with_axial_velocity(1.0.into()),
        "rigid",
    );
    Ok(())
}

#[test]
fn profiles_that_bound_nothing() {
    let knot = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    assert_refused(Shape::profile(&knot), "crosses itself at point 3");
    assert_refused(Shape::profile(&[[0.0, 0.0], [-1.0, 1.0], [0.0, 2.0]]), "crosses the axis");
    assert_refused(Shape::profile(&[[0.0, 0.0], [1.0, 1.0], [1.0, 2.0]]), "must end on the axis");
    assert_refused(Shape::profile(&[[0.0, 0.0], [1.0, 0.0], [0.0, 0.0]]), "crosses itself");
    assert_refused(Shape::profile(&[[0.0, 0.0]; 3]), "encloses nothing");
}

#[test]
fn bodies_that_overlap() -> Outcome {
    let both = |a: Shape, b: Shape| {
        problem(vec![Body::new(a, Boundary::Rigid)?, Body::new(b, Boundary::Soft)?])
    };
    let (sphere, drum) = (Shape::sphere(1.0)?, Shape::cylinder(1.0, 2.0)?);
    for other in [
        sphere.clone(),
        Shape::sphere(0.1)?,
        sphere.clone().shifted(1.999_999)?,
        Shape::torus(1.2, 0.21)?,
    ] {
        assert_refused(both(sphere.clone(), other), "bodies 1 and 2 overlap");
    }
    assert_refused(both(drum.clone(), drum.clone().shifted(2.0)?), "overlap");
    both(sphere.clone(), Shape::torus(1.2, 0.19)?)?;
    both(drum, sphere.shifted(2.0)?).map(drop)
}

#[test]
fn sources_points_and_methods_that_do_not_fit() -> Outcome {
    let drum = problem(vec![Body::new(Shape::cylinder(1.0, 2.0)?, Boundary::Rigid)?])?;
    let solve = |k, source, output| drum.solve(k, &[source], &output, Tolerance::default());
    let (inside, outside) = ([0.0, 0.5, 0.9], [0.0, 0.0, 2.0]);
    assert_refused(solve(1.0, Source::point(inside)?, Output::Power), "source lies inside");
    assert_refused(solve(1.0, Source::NONE, Output::Field(vec![inside])), "inside body 1");
    assert_refused(
        solve(1.0, Source::point(outside)?, Output::Field(vec![outside])),
        "at the source",
    );
    assert_refused(solve(1.0, Source::NONE, Output::Backscatter), "plane wave");
    assert_refused(solve(1e5, Source::plane(1.0)?, Output::Backscatter), "too large");
    assert_refused(drum.with_method(Method::Multipole), "not a sphere");
    Ok(())
}
