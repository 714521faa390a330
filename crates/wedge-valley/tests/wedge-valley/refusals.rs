//! Bad input is refused by name.

use wedge_valley::{Error, Method, Problem, Ricker, Survey, Wave};

use crate::{bare, solid, tolerance, valley};

fn refused(
    problem: Problem,
    frequency: f64,
    wave: Wave,
    degrees: f64,
    position: f64,
) -> &'static str {
    let survey = Survey::new(wave, [degrees.to_radians()], [position]).unwrap();
    match problem.check(frequency, &survey, tolerance(1e-6)) {
        Err(Error::Invalid(invalid)) => invalid.name,
        Err(_) => "method",
        Ok(()) => "nothing",
    }
}

#[test]
fn waves_come_from_inside_the_ground() {
    for degrees in [90.0, -30.0, 91.0, -31.0, 400.0] {
        assert_eq!(refused(valley(60.0), 1.0, Wave::P, degrees, 0.0), "incidence_deg");
    }
    assert_eq!(refused(valley(60.0), 1.0, Wave::Sh, 90.0, 0.0), "nothing");
    assert_eq!(refused(valley(60.0), 1.0, Wave::Sh, -31.0, 0.0), "incidence_deg");
}

#[test]
fn only_sh_takes_any_slope() {
    for slope in [-46.0, 91.0] {
        assert_eq!(refused(valley(slope), 1.0, Wave::Sv, 45.0, 0.0), "slope_deg");
        assert_eq!(refused(valley(slope), 1.0, Wave::Sh, 45.0, 0.0), "nothing");
    }
    for slope in [f64::NAN, 3.2, -3.2] {
        assert_eq!(Problem::new(solid(1.0), slope).unwrap_err().name, "slope_deg");
    }
}

#[test]
fn absurd_sizes_are_refused() {
    for frequency in [0.0, -1.0, f64::NAN, 1e-11, 500.0, 1e300] {
        assert_eq!(refused(valley(0.0), frequency, Wave::P, 0.0, 0.0), "frequency");
    }
    for position in [1e5, 1e300] {
        assert_eq!(refused(bare(0.0), 1.0, Wave::P, 0.0, position), "frequency");
    }
    for radius in [0.0, -1.0, f64::NAN, 1e300] {
        assert_eq!(bare(0.0).with_canyon(radius).unwrap_err().name, "radius");
    }
    assert_eq!(bare(0.0).with_valley(1.0, solid(1e-3)).unwrap_err().name, "s_speed");
    assert_eq!(Survey::new(Wave::P, [0.0], []).unwrap_err().name, "position");
    assert_eq!(Survey::new(Wave::P, [f64::NAN], [0.0]).unwrap_err().name, "incidence_deg");
    let (pulse, survey) = (Ricker::new(2.0).unwrap(), Survey::new(Wave::P, [0.0], [0.0]).unwrap());
    let late = valley(0.0).check_seismograms(pulse, &survey, [1e300], tolerance(1e-3));
    assert!(matches!(late, Err(Error::Invalid(invalid)) if invalid.name == "time"));
}

#[test]
fn the_big_arc_method_has_its_own_limits() {
    let arcs = |problem: Problem, arc_radius| problem.with_method(Method::BigArc { arc_radius });
    assert_eq!(refused(arcs(valley(0.0), 5e3), 1.0, Wave::Sh, 0.0, 0.0), "method");
    assert_eq!(refused(arcs(bare(0.0), 5e3), 1.0, Wave::P, 0.0, 0.0), "method");
    for radius in [100.0, 1e9, f64::NAN] {
        assert_eq!(refused(arcs(valley(0.0), radius), 1.0, Wave::P, 0.0, 0.0), "arc_radius");
    }
}
