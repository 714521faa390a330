//! The benchmarks, one module a crate.

mod prony;
mod quadrature;
mod specfun;

use super::Benchmark;

/// Each crate with its benchmark.
pub const ALL: &[(&str, Benchmark)] =
    &[("prony", prony::run), ("quadrature", quadrature::run), ("specfun", specfun::run)];
