//! What must hold for any input. The reference cases are run by `scatter`'s tests.

mod draw;
mod identities;
mod refusals;
mod seismograms;

use wedge_valley::{Problem, Solid, Tolerance};

/// Poisson's ratio is 1/4.
fn solid(s_speed: f64) -> Solid {
    Solid::new(1800.0, s_speed * 3_f64.sqrt(), s_speed).unwrap()
}

fn bare(slope_deg: f64) -> Problem {
    Problem::new(solid(400.0), slope_deg.to_radians()).unwrap()
}

fn valley(slope_deg: f64) -> Problem {
    bare(slope_deg).with_valley(100.0, solid(200.0)).unwrap()
}

fn tolerance(relative: f64) -> Tolerance {
    Tolerance::new(relative).unwrap()
}
