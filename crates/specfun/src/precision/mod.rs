//! Arithmetic beyond doubles, for phases that are large and sums that cancel.

mod field;
mod wide;

pub use field::{Field, WideComplex};
