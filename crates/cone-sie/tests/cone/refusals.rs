//! What cannot be computed is refused, with the reason.

use std::f64::consts::PI;

use cone_sie::{Boundary, Cone, Error, Fluid, Method, Problem, Source, Tolerance};

use crate::draw::medium;

fn slow_cone() -> Result<Problem, Error> {
    let cone = Cone::new(medium(), 0.5, Boundary::Fluid(Fluid::new(2.0, 4.0)?))?;
    Problem::new(cone, Source::ring(1.0, 1.0)?)
}

#[test]
fn impossible_geometry() -> Result<(), Error> {
    for half_angle in [0.0, -1.0, PI, 4.0, f64::NAN] {
        assert!(Cone::new(medium(), half_angle, Boundary::Soft).is_err());
    }
    assert!(Source::point(0.0).is_err() && Source::ring(1.0, f64::NAN).is_err());
    let cone = Cone::new(medium(), 0.5, Boundary::Rigid)?;
    assert_eq!(Problem::new(cone, Source::ring(1.0, PI - 0.5)?), Err(Error::SourceOnSurface));
    assert_eq!(Problem::new(cone, Source::point(-1.0)?), Err(Error::SourceInside));
    Ok(())
}

#[test]
fn impossible_receivers_and_frequencies() -> Result<(), Error> {
    let problem = slow_cone()?;
    let solve = |k, r, theta| problem.solve(k, &[r], &[theta], Tolerance::default()).err();
    assert_eq!(solve(1.0, 1.0, 1.0), Some(Error::AtSource));
    for bad in [-1.0, f64::NAN, f64::INFINITY, 1e8] {
        for error in [solve(bad, 2.0, 0.0), solve(1.0, bad, 0.0), solve(1.0, 2.0, bad)] {
            assert!(matches!(error, Some(Error::Invalid(_))), "{bad}: {error:?}");
        }
    }
    Ok(())
}

#[test]
fn methods_outside_their_range() -> Result<(), Error> {
    let (problem, tolerance) = (slow_cone()?, Tolerance::new(1e-6)?);
    let solve = |method| problem.with_method(method).solve(1.0, &[2.0], &[1.2], tolerance).err();
    assert_eq!(solve(Method::Series), Some(Error::Unsupported));
    assert!(matches!(solve(Method::KontorovichLebedev), Some(Error::Diverges { .. })));

    let pattern = problem.solve_far_field(1.0, &[0.5, PI - 0.5, 3.0], tolerance)?;
    assert!(pattern.far_field(0).is_ok() && !pattern.met_tolerance());
    assert_eq!(pattern.far_field(1), Err(Error::OutOfReach));
    assert_eq!(pattern.far_field(2), Err(Error::PointInside));
    Ok(())
}
