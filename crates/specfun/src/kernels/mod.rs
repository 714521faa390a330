//! Vector kernels over slices, for the inner loops of boundary integrals.
//!
//! They run at the width that [`crate::simd::level`] picks, and allocate nothing. To fuse one with
//! your own arithmetic, call its form in [`lanes`].
//!
//! ```
//! use specfun::{Complex64, bessel, kernels};
//!
//! let x = [0.01, 2.5, 70.0];
//! let (mut h0, mut h1) = ([Complex64::ZERO; 3], [Complex64::ZERO; 3]);
//! kernels::hankel_01(&x, &mut h0, &mut h1);
//! assert!((h1[2] - bessel::h1(1.0, 70.0)).norm() < 1e-15);
//! ```
//!
//! # Panics
//!
//! Each panics if its slices differ in length.

mod coefficients;
pub mod lanes;

use fearless_simd::{Level, dispatch, prelude::*};
use num_complex::Complex64;

use crate::simd::level;

/// J₀, J₁, Y₀ and Y₁ of each x ≥ 0, as [`lanes::bessel_01`] gives them.
pub fn bessel_01(x: &[f64], j0: &mut [f64], j1: &mut [f64], y0: &mut [f64], y1: &mut [f64]) {
    Kernels::new(level()).bessel_01(x, j0, j1, y0, y1);
}

/// H₀⁽¹⁾ and H₁⁽¹⁾ of each x ≥ 0.
pub fn hankel_01(x: &[f64], h0: &mut [Complex64], h1: &mut [Complex64]) {
    Kernels::new(level()).hankel_01(x, h0, h1);
}

/// exp(ix) of each x.
pub fn cis(x: &[f64], out: &mut [Complex64]) {
    Kernels::new(level()).cis(x, out);
}

/// sin x and cos x of each x.
pub fn sin_cos(x: &[f64], sin: &mut [f64], cos: &mut [f64]) {
    Kernels::new(level()).sin_cos(x, sin, cos);
}

/// The same kernels at a chosen instruction set.
#[derive(Clone, Copy, Debug)]
pub struct Kernels(Level);

impl Kernels {
    /// The kernels at `level`, one of [`crate::simd::available_levels`].
    pub fn new(level: Level) -> Self {
        Self(level)
    }

    /// See [`bessel_01`].
    pub fn bessel_01(
        self,
        x: &[f64],
        j0: &mut [f64],
        j1: &mut [f64],
        y0: &mut [f64],
        y1: &mut [f64],
    ) {
        dispatch!(self.0, simd => apply::<_, Bessel, _, 4>(simd, x, [j0, j1, y0, y1]));
    }

    /// See [`hankel_01`].
    pub fn hankel_01(self, x: &[f64], h0: &mut [Complex64], h1: &mut [Complex64]) {
        dispatch!(self.0, simd => apply::<_, Bessel, _, 2>(simd, x, [h0, h1]));
    }

    /// See [`cis`].
    pub fn cis(self, x: &[f64], out: &mut [Complex64]) {
        dispatch!(self.0, simd => apply::<_, Circular, _, 1>(simd, x, [out]));
    }

    /// See [`sin_cos`].
    pub fn sin_cos(self, x: &[f64], sin: &mut [f64], cos: &mut [f64]) {
        dispatch!(self.0, simd => apply::<_, Circular, _, 2>(simd, x, [cos, sin]));
    }
}

/// A function with several results: the real parts of its complex forms, then the imaginary parts.
trait Function {
    fn evaluate<S: Simd>(simd: S, x: S::f64s) -> impl AsRef<[S::f64s]>;
}

struct Bessel;
struct Circular;

impl Function for Bessel {
    #[inline(always)]
    fn evaluate<S: Simd>(simd: S, x: S::f64s) -> impl AsRef<[S::f64s]> {
        lanes::bessel_01(simd, x)
    }
}

impl Function for Circular {
    #[inline(always)]
    fn evaluate<S: Simd>(simd: S, x: S::f64s) -> impl AsRef<[S::f64s]> {
        let (sin, cos) = lanes::sin_cos(simd, x);
        [cos, sin]
    }
}

/// An element of an output slice.
trait Output: Copy + Default {
    /// Fills one vector's length of the slice numbered `index`.
    fn store<S: Simd>(results: &[S::f64s], index: usize, out: &mut [Self]);
}

impl Output for f64 {
    #[inline(always)]
    fn store<S: Simd>(results: &[S::f64s], index: usize, out: &mut [Self]) {
        results[index].store_slice(out);
    }
}

impl Output for Complex64 {
    #[inline(always)]
    fn store<S: Simd>(results: &[S::f64s], index: usize, out: &mut [Self]) {
        let (low, high) = results[index].interleave(results[index + results.len() / 2]);
        let half = S::f64s::LEN / 2;
        for lane in 0..half {
            out[lane] = Complex64::new(low[2 * lane], low[2 * lane + 1]);
            out[half + lane] = Complex64::new(high[2 * lane], high[2 * lane + 1]);
        }
    }
}

#[inline(always)]
fn apply<S: Simd, F: Function, T: Output, const N: usize>(
    simd: S,
    x: &[f64],
    mut outputs: [&mut [T]; N],
) {
    const MAX_LANES: usize = 8;
    for out in &outputs {
        assert_eq!(out.len(), x.len(), "an output slice must be as long as the input");
    }
    let width = S::f64s::LEN;
    let whole = x.len() - x.len() % width;
    for start in (0..whole).step_by(width) {
        let results = F::evaluate(simd, S::f64s::from_slice(simd, &x[start..start + width]));
        for (index, out) in outputs.iter_mut().enumerate() {
            T::store::<S>(results.as_ref(), index, &mut out[start..start + width]);
        }
    }
    // The rest is padded, so a result does not depend on its place in the slice.
    if let rest @ [first, ..] = &x[whole..] {
        let mut padded = [*first; MAX_LANES];
        padded[..rest.len()].copy_from_slice(rest);
        let results = F::evaluate(simd, S::f64s::from_slice(simd, &padded[..width]));
        for (index, out) in outputs.iter_mut().enumerate() {
            let mut padded = [T::default(); MAX_LANES];
            T::store::<S>(results.as_ref(), index, &mut padded[..width]);
            out[whole..].copy_from_slice(&padded[..rest.len()]);
        }
    }
}
