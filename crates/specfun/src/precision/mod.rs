//! Arithmetic beyond doubles, for phases that are large and sums that cancel.

mod field;
mod series;
mod wide;

pub use field::{Field, WideComplex};
pub use series::{Pair, Series};

use num_complex::Complex64;

/// The bits of a result that must survive, by a computation's own estimate of what it lost.
const KEPT_BITS: i64 = 44;

/// A computation that can run at any precision, and can tell whether that was enough.
pub trait Computation {
    type Output;

    /// The result, unless this precision loses too much of it or runs out of budget.
    fn attempt<F: Field>(&self) -> Option<Self::Output>;

    /// The result at the lowest precision that gives one, from doubles up to 2046 bits.
    fn evaluate(&self) -> Option<Self::Output> {
        self.attempt::<Complex64>().or_else(|| self.evaluate_wide())
    }

    #[cold]
    fn evaluate_wide(&self) -> Option<Self::Output> {
        self.attempt::<WideComplex<2>>()
            .or_else(|| self.attempt::<WideComplex<4>>())
            .or_else(|| self.attempt::<WideComplex<8>>())
            .or_else(|| self.attempt::<WideComplex<16>>())
            .or_else(|| self.attempt::<WideComplex<32>>())
    }
}

/// How many bits a computation in `F` may lose. Beyond doubles its steps are longer and its
/// estimate coarser, so some are held in reserve.
pub fn spare_bits<F: Field>() -> i64 {
    let spare = F::BITS - KEPT_BITS;
    if F::BITS == Complex64::BITS { spare } else { spare - (spare / 4).min(128) }
}
