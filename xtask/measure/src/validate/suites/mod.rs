//! The suites, one module a crate.

mod specfun;

use super::Suite;

/// Each crate with its suites.
pub const ALL: &[(&str, &[Suite])] = &[("specfun", specfun::SUITES)];
