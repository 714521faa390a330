//! The suites, one module a crate.

mod quadrature;
mod specfun;

use super::Suite;

/// Each crate with its suites.
pub const ALL: &[(&str, &[Suite])] =
    &[("quadrature", quadrature::SUITES), ("specfun", specfun::SUITES)];
