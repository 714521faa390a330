//! The suites, one module a crate.

mod bem_axisym;
mod cone_sie;
mod conformal_cylinder;
mod ensemble_waves;
mod low_frequency;
mod multilayer_sphere;
mod prony;
mod quadrature;
mod specfun;
mod td_wedge;
mod wedge_sie;
mod wedge_valley;

use super::Suite;

/// Each crate with its suites.
#[rustfmt::skip]
pub const ALL: &[(&str, &[Suite])] = &[
    ("bem-axisym", bem_axisym::SUITES),
    ("cone-sie", cone_sie::SUITES),
    ("conformal-cylinder", conformal_cylinder::SUITES),
    ("ensemble-waves", ensemble_waves::SUITES),
    ("low-frequency", low_frequency::SUITES),
    ("multilayer-sphere", multilayer_sphere::SUITES),
    ("prony", prony::SUITES),
    ("quadrature", quadrature::SUITES),
    ("specfun", specfun::SUITES),
    ("td-wedge", td_wedge::SUITES),
    ("wedge-sie", wedge_sie::SUITES),
    ("wedge-valley", wedge_valley::SUITES),
];
