//! The benchmarks, one module a crate.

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

use super::Benchmark;

/// Each crate with its benchmark.
#[rustfmt::skip]
pub const ALL: &[(&str, Benchmark)] = &[
    ("bem-axisym", bem_axisym::run),
    ("cone-sie", cone_sie::run),
    ("conformal-cylinder", conformal_cylinder::run),
    ("ensemble-waves", ensemble_waves::run),
    ("low-frequency", low_frequency::run),
    ("multilayer-sphere", multilayer_sphere::run),
    ("prony", prony::run),
    ("quadrature", quadrature::run),
    ("specfun", specfun::run),
    ("td-wedge", td_wedge::run),
    ("wedge-sie", wedge_sie::run),
    ("wedge-valley", wedge_valley::run),
];
