//! The benchmarks, one module a crate.

mod quadrature;
mod specfun;

use super::Benchmark;

/// Each crate with its benchmark.
pub const ALL: &[(&str, Benchmark)] = &[("quadrature", quadrature::run), ("specfun", specfun::run)];
