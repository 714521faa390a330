//! Legendre polynomials.

use super::MAX_DEGREE;
use crate::WithDerivative;

/// Pₙ(x) and its derivative by x, for any real x.
pub fn p(degree: usize, x: f64) -> WithDerivative<f64> {
    let mut last = WithDerivative { value: f64::NAN, derivative: f64::NAN };
    if degree <= MAX_DEGREE {
        recur(x, degree + 1, |_, p| last = p);
    }
    last
}

/// Sets `out[n]` to Pₙ(x).
pub fn p_run(x: f64, out: &mut [f64]) {
    recur(x, out.len(), |n, p| out[n] = p.value);
}

/// Sets `out[n]` to Pₙ(x) and its derivative by x.
pub fn p_run_with_derivatives(x: f64, out: &mut [WithDerivative<f64>]) {
    recur(x, out.len(), |n, p| out[n] = p);
}

#[inline(always)]
fn recur(x: f64, count: usize, mut visit: impl FnMut(usize, WithDerivative<f64>)) {
    let (mut value, mut derivative) = (if x.is_nan() { x } else { 1.0 }, 0.0);
    // Near ±1 the recurrence is run on Pₙ ∓ Pₙ₋₁, in which rounding errors do not build up.
    let end = if x.abs() < 0.5 { 0.0 } else { x.signum() };
    let mut other = 0.0;
    for degree in 0..count {
        visit(degree, WithDerivative { value, derivative });
        let n = degree as f64;
        let share = n / (n + 1.0);
        derivative = (n + 1.0) * value + if degree == 0 { 0.0 } else { x * derivative };
        if end == 0.0 {
            (value, other) = ((1.0 + share) * x * value - share * other, value);
        } else {
            other = end * share * other + (1.0 + share) * (x - end) * value;
            value = end * value + other;
        }
    }
}
