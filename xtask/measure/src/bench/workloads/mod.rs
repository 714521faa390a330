//! The benchmarks, one module a crate.

mod specfun;

use super::Benchmark;

/// Each crate with its benchmark.
pub const ALL: &[(&str, Benchmark)] = &[("specfun", specfun::run)];
