//! The suites, one module a crate.

use super::Suite;

/// Each crate with its suites.
pub const ALL: &[(&str, &[Suite])] = &[];
