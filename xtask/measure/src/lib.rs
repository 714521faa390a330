//! The validation suites and the peer benchmarks. This is the only place where two solvers meet.

use std::path::{Path, PathBuf};

// Links OpenBLAS.
use lapack_src as _;

pub mod bench;
mod manual;
pub mod validate;

/// A path in the workspace, given from its root.
pub fn workspace_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(relative)
}
