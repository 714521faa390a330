//! Wigner's 3j symbols (DLMF 34.2), by the recurrence of Schulten and Gordon (1975),
//! J. Math. Phys. 16, 1961.
//!
//! The arguments are whole or half-odd numbers, as `i32` or `f64`. A symbol that breaks a selection
//! rule is zero. Any other argument, a negative j, or one above [`MAX_J`], gives NaN.
//!
//! ```
//! use specfun::wigner::three_j;
//!
//! assert!((three_j([2, 2, 2], [0, 0, 0]) + (2.0_f64 / 35.0).sqrt()).abs() < 1e-15);
//! assert!((three_j([0.5, 0.5, 1.0], [0.5, -0.5, 0.0]) - 6.0_f64.sqrt().recip()).abs() < 1e-15);
//! ```

use crate::number::{nearest_whole, power_of_two, shift};

/// The largest j. The cost of a symbol, or of a whole run, grows in proportion.
pub const MAX_J: f64 = 1e6;

/// The symbol with the upper row `j` and the lower row `m`.
pub fn three_j<T: Into<f64>>(j: [T; 3], m: [T; 3]) -> f64 {
    let ([j1, j2, j3], [m1, m2, m3]) = (j.map(T::into), m.map(T::into));
    if !(is_valid(j1, m1) && is_valid(j2, m2) && is_valid(j3, m3)) {
        return f64::NAN;
    }
    let mut symbol = 0.0;
    if m1 + m2 + m3 == 0.0 {
        Family { j2, j3, m2, m3 }.visit(|j, value| symbol = if j == j1 { value } else { symbol });
    }
    symbol
}

/// Sets `out[n]` to the symbol (j₁ j₂ j₃; −m₂−m₃ m₂ m₃) at j₁ = n, or at n + ½ if j₂ + j₃ is
/// half-odd, given `j` = [j₂, j₃] and `m` = [m₂, m₃].
pub fn three_j_run<T: Into<f64>>(j: [T; 2], m: [T; 2], out: &mut [f64]) {
    let ([j2, j3], [m2, m3]) = (j.map(T::into), m.map(T::into));
    if !(is_valid(j2, m2) && is_valid(j3, m3)) {
        return out.fill(f64::NAN);
    }
    out.fill(0.0);
    Family { j2, j3, m2, m3 }.visit(|j, value| {
        if let Some(slot) = out.get_mut(j as usize) {
            *slot = value;
        }
    });
}

fn is_whole(x: f64) -> bool {
    x.is_finite() && nearest_whole(x) == x
}

fn is_valid(j: f64, m: f64) -> bool {
    (0.0..=MAX_J).contains(&j) && is_whole(2.0 * j) && is_whole(2.0 * m)
}

/// The symbols that differ only in j₁.
struct Family {
    j2: f64,
    j3: f64,
    m2: f64,
    m3: f64,
}

/// Where a sweep ended: its last two values, and Σ (2j + 1)f² before the last, over 2^`exponent`
/// and its square.
struct End {
    values: [f64; 2],
    norm: f64,
    exponent: i64,
}

impl Family {
    /// Shows `visit` each j₁ that the triangle rule allows, with its symbol.
    fn visit(&self, mut visit: impl FnMut(f64, f64)) {
        let Self { j2, j3, m2, m3 } = *self;
        if m2.abs() > j2 || m3.abs() > j3 || !is_whole(j2 + m2) || !is_whole(j3 + m3) {
            return;
        }
        let (first, last) = ((j2 - j3).abs().max((m2 + m3).abs()), j2 + j3);
        let sign = if is_whole(0.5 * (j2 - j3 + m2 + m3)) { 1.0 } else { -1.0 };
        if first == last {
            return visit(last, sign / (2.0 * last + 1.0).sqrt());
        }
        // The symbols grow from both ends, and oscillate about this j₁ of the vector model.
        let centre = (j2 * (j2 + 1.0) + j3 * (j3 + 1.0) + 2.0 * m2 * m3 + 0.25).sqrt() - 0.5;
        let low = (first + (centre - first).floor()).clamp(first, last - 1.0);
        let below = self.sweep(first, low + 1.0, |_, _, _| ());
        let above = self.sweep(last, low, |_, _, _| ());
        // Both reach j₁ = low and low + 1, where at least one value is far from zero.
        let ([a, b], [d, c]) = (below.values, above.values);
        let join = (a * c + b * d) / (a * a + b * b);
        let factor = sign / (above.norm + join * join * below.norm).sqrt();
        self.sweep(first, low + 1.0, |j, f, n| {
            visit(j, shift(f * join * factor, n - below.exponent))
        });
        self.sweep(last, low, |j, f, n| visit(j, shift(f * factor, n - above.exponent)));
    }

    /// Recurs from an end of the range to `to`, and shows `visit` each j before that, with a
    /// mantissa and its power of two.
    fn sweep(&self, from: f64, to: f64, mut visit: impl FnMut(f64, f64, i64)) -> End {
        let Self { j2, j3, m2, m3 } = *self;
        let m1 = -m2 - m3;
        let link = |j: f64| {
            let span = |x: f64| (j - x) * (j + x);
            (-span(j2 - j3) * span(j2 + j3 + 1.0) * span(m1)).sqrt()
        };
        let upwards = to > from;
        let (mut previous, mut current, mut norm, mut exponent) = (0.0, 1.0, 0.0, 0);
        let (mut j, mut behind) = (from, 0.0);
        while j != to {
            visit(j, current, exponent);
            norm += (2.0 * j + 1.0) * current * current;
            let middle =
                (2.0 * j + 1.0) * ((j2 - j3) * (j2 + j3 + 1.0) * m1 - j * (j + 1.0) * (m3 - m2));
            let (ahead, forward, backward) =
                if upwards { (link(j + 1.0), j, j + 1.0) } else { (link(j), j + 1.0, j) };
            let next = match j {
                0.0 => current * m2 / (j2 * (j2 + 1.0)).sqrt(),
                _ => (middle * current - backward * behind * previous) / (forward * ahead),
            };
            (previous, current, behind) = (current, next, ahead);
            if current.abs() > 1e30 {
                let unit = power_of_two(-100);
                (previous, current) = (previous * unit, current * unit);
                (norm, exponent) = (norm * unit * unit, exponent + 100);
            }
            j += if upwards { 1.0 } else { -1.0 };
        }
        End { values: [previous, current], norm, exponent }
    }
}
