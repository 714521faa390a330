//! The suites, one module a crate.

mod prony;
mod quadrature;
mod specfun;

use super::Suite;

/// Each crate with its suites.
pub const ALL: &[(&str, &[Suite])] =
    &[("prony", prony::SUITES), ("quadrature", quadrature::SUITES), ("specfun", specfun::SUITES)];
