//! Hypergeometric series at any precision, with a measure of what their cancellation costs.

use num_complex::Complex64;

use super::Field;

/// A function and a multiple of its derivative, both times 2^`exponent`.
#[derive(Clone, Copy)]
pub struct Pair<F> {
    pub value: F,
    pub slope: F,
    pub exponent: i64,
    /// The magnitudes of the largest terms that went into each. Their errors are a rounding of those.
    pub peaks: [i64; 2],
}

impl<F: Field> Pair<F> {
    /// The bits that cancelled in the value and in the slope.
    pub fn losses(&self) -> [i64; 2] {
        [self.peaks[0] - self.value.magnitude(), self.peaks[1] - self.slope.magnitude()]
    }

    /// Moves a factor 2ⁿ from the mantissas to the exponent.
    #[inline(always)]
    pub fn in_units_of(self, n: i64) -> Self {
        Self {
            value: self.value.shifted(-n),
            slope: self.slope.shifted(-n),
            exponent: self.exponent + n,
            peaks: self.peaks.map(|peak| peak - n),
        }
    }

    /// The value and slope as doubles, with their power of two.
    pub fn rounded(self) -> (Complex64, Complex64, i64) {
        let unit = self.value.magnitude().max(self.slope.magnitude()).max(-(1 << 40));
        (self.value.in_units_of(unit), self.slope.in_units_of(unit), self.exponent + unit)
    }
}

/// Σ (a₁)ₙ…(a_P)ₙ/((b₁)ₙ…(b_Q)ₙ)·xⁿ/n! (DLMF 16.2.1).
pub struct Series<F, const P: usize, const Q: usize> {
    pub upper: [F; P],
    pub lower: [F; Q],
    pub x: F,
}

impl<F: Field, const P: usize, const Q: usize> Series<F, P, Q> {
    /// The sum and its derivative by x, to `bits` bits, unless that takes over `limit` terms.
    ///
    /// Terms can shrink and then grow again, so a small one ends the sum only where
    /// `keeps_falling(n)` vouches for those that follow.
    #[inline]
    pub fn sum(
        &self,
        bits: i64,
        limit: u32,
        keeps_falling: impl Fn(f64) -> bool,
    ) -> Option<Pair<F>> {
        let (zero, mut term) = (F::new(0.0), F::new(1.0));
        let mut sum = Pair { value: term, slope: zero, exponent: 0, peaks: [0, zero.magnitude()] };
        for n in (0..limit.min(F::BUDGET)).map(f64::from) {
            let shift = F::new(n);
            let product = |of: &[F]| of.iter().map(|&a| a + shift).reduce(|p, factor| p * factor);
            let ratio = match (product(&self.upper), product(&self.lower)) {
                (Some(above), _) if above.magnitude() < -1000 && above.is_zero() => {
                    return Some(sum);
                }
                (Some(above), Some(below)) => below.recip() * above,
                (None, Some(below)) => below.recip(),
                (above, None) => above?,
            };
            let slope_term = term * ratio;
            term = term * (ratio * self.x).over(n + 1.0);
            (sum.value, sum.slope) = (sum.value + term, sum.slope + slope_term);
            let sizes = [term.magnitude(), slope_term.magnitude()];
            sum.peaks = [sum.peaks[0].max(sizes[0]), sum.peaks[1].max(sizes[1])];
            if sizes[0] < sum.value.magnitude() - bits && sizes[1] < sum.slope.magnitude() - bits {
                if keeps_falling(n + 1.0) {
                    sum.peaks[0] = sum.peaks[0].max(sum.value.magnitude());
                    sum.peaks[1] = sum.peaks[1].max(sum.slope.magnitude());
                    return Some(sum);
                }
                if F::BITS == Complex64::BITS && sizes[0] < -1000 {
                    // The term is about to underflow, and may yet matter.
                    return None;
                }
            } else if sizes[0] > 200 {
                if F::BITS == Complex64::BITS && sizes[0] > 1000 {
                    return None;
                }
                (sum, term) = (sum.in_units_of(sizes[0]), term.shifted(-sizes[0]));
            }
        }
        None
    }
}
