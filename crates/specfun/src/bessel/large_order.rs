//! Large orders by Debye's expansions (DLMF 10.19), at Re z ≥ 0.
//!
//! They fail within a multiple of ν^⅓ of the turning point z = ν. There a solution starts from an
//! order just outside, on the side from which its recurrence is stable.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::recurrence::State;
use crate::Scaled;
use crate::complex::{self, turn};
use crate::number::polynomial;
use crate::precision::{Field, WideComplex};

/// From this order on, the expansion is faster than recurrence from order 0.
pub const LARGE: f64 = 4000.0;

const TERMS: usize = 12;

/// Row k holds U_k(p)/pᵏ as a polynomial in p², by the recurrence DLMF 10.41.9.
const DEBYE: [[f64; TERMS]; TERMS] = {
    let mut table = [[0.0; TERMS]; TERMS];
    table[0][0] = 1.0;
    let mut k = 0;
    while k + 1 < TERMS {
        let mut j = 0;
        while j <= k {
            let power = (k + 2 * j) as f64;
            table[k + 1][j] += table[k][j] * (0.5 * power + 0.125 / (power + 1.0));
            table[k + 1][j + 1] -= table[k][j] * (0.5 * power + 0.625 / (power + 3.0));
            j += 1;
        }
        k += 1;
    }
    table
};

/// J at order n + μ.
pub fn regular(mu: f64, n: f64, z: Complex64) -> State {
    solution(mu, n, z, true)
}

/// The recessive Hankel function at order n + μ.
pub fn recessive(mu: f64, n: f64, z: Complex64) -> State {
    solution(mu, n, z, false)
}

fn solution(mu: f64, n: f64, z: Complex64, regular: bool) -> State {
    if z.im < 0.0 {
        return solution(mu, n, z.conj(), regular).map(|f| f.conj());
    }
    let margin = 16.0 * n.cbrt();
    let start = match ((z - n).norm() < margin, regular) {
        (false, _) => n,
        (true, true) => (z.re + margin).ceil(),
        (true, false) => (z.re - margin).floor(),
    };
    let [lower, upper] = [start, start + 1.0].map(|n| debye(mu, n, z, regular));
    let exponent = lower.exponent;
    let state = State { lower: lower.value, upper: upper.in_units_of(exponent).value, exponent };
    if start == n { state } else { cross_turning_point(state, start, n, mu, z) }
}

/// Carries a solution from order `from` + μ to `to` + μ.
///
/// Here 2ν/z is so near 2 that its rounding would cost a factor ν^⅔. So the recurrence is run on
/// f and its first difference, with the coefficient 2(ν − z)/z.
fn cross_turning_point(state: State, from: f64, to: f64, mu: f64, z: Complex64) -> State {
    let unit = complex::recip(z) * 2.0;
    let bend = |n: f64| (n - z + mu) * unit;
    let (mut value, mut difference) = (state.lower, state.upper - state.lower);
    for n in from as u64..to as u64 {
        value += difference;
        difference += bend((n + 1) as f64) * value;
    }
    for n in (to as u64..from as u64).rev() {
        difference -= bend((n + 1) as f64) * value;
        value -= difference;
    }
    State { lower: value, upper: value + difference, ..state }.normalised()
}

/// The value of J or H⁽¹⁾ in the first quadrant.
///
/// With s = √(ν² − z²) they are made of exp(±η), η = s + ν ln(z/(ν + s)). An error in η is a
/// relative error in the result, so η + iz is found to 30 digits, and exp(−iz) apart.
fn debye(mu: f64, n: f64, z: Complex64, regular: bool) -> Scaled {
    type Wide = WideComplex<2>;
    let (order, argument) = (Wide::new(n) + Wide::new(mu), Wide::new(z));
    // The branch with Re s ≥ 0 and Im s ≤ 0.
    let below = complex::sqrt((z.conj() - n - mu) * -1.0).conj();
    let guess = Wide::new(below) * Wide::new(complex::sqrt(z + n));
    let refine = |guess| ((order - argument) * (order + argument)).sqrt_near(guess);
    let root = refine(refine(guess));
    let excess = order * order * (root + Wide::new(turn(z, -1))).recip()
        + order * (argument * (order + root).recip()).ln();
    let power = excess.exp();

    let inverse = root.recip().in_units_of(0);
    let p = inverse * (n + mu);
    let amplitude =
        complex::sqrt(root.in_units_of(2) * TAU.recip()).conj() * (2.0 * complex::abs(inverse));
    let branch = |sign: f64, power: Wide| {
        let series = (DEBYE.iter().enumerate().rev()).fold(Complex64::ZERO, |sum, (k, row)| {
            sum * inverse * sign + polynomial(p * p, &row[..=k])
        });
        let exponent = power.magnitude();
        Scaled::new(power.in_units_of(exponent) * series * amplitude, Complex64::ZERO, exponent)
            .times_exp(turn(z, -1) * sign)
    };
    let half_hankel = || branch(-1.0, power.recip()).times(-Complex64::I);
    if !regular {
        half_hankel().times(2.0.into())
    } else if z.re > n && excess.in_units_of(0).im < z.re {
        // Beyond the Stokes line Im η = 0 the first branch is H⁽²⁾/2.
        branch(1.0, power).plus(half_hankel())
    } else {
        branch(1.0, power)
    }
}
