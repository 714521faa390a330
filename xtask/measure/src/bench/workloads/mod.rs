//! The benchmarks, one module a crate.

use super::Benchmark;

/// Each crate with its benchmark.
pub const ALL: &[(&str, Benchmark)] = &[];
