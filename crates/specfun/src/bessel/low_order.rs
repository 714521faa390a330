//! Where the recurrences start: orders μ and μ + 1 with |μ| ≤ ½, at Re z ≥ 0.
//!
//! The series and the recurrence for K are those of Temme (1975), J. Comput. Phys. 19, 324.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, LN_2};

use num_complex::Complex64;

use super::recurrence::State;
use crate::complex::{self, cis_pi, turn};
use crate::gamma::{recip_gamma_1p, recip_gamma_parts};
use crate::number::{Number, exponent_of, polynomial, power_of_two, shift, split, split_exp};

/// From this |z| on, Hankel's expansion reaches rounding before it diverges.
pub const FAR: f64 = 18.5;

/// A term this small, relative to its sum, ends a series.
pub const NEGLIGIBLE: f64 = 4e-17;

/// 1/8k.
pub const STEPS: [f64; 40] = {
    let (mut table, mut k) = ([0.0; 40], 0);
    while k < table.len() {
        table[k] = 0.125 / (k + 1) as f64;
        k += 1;
    }
    table
};

/// +1 where the recessive function is H⁽¹⁾, and −1 where it is H⁽²⁾.
#[inline(always)]
fn side(z: Complex64) -> i64 {
    if z.im >= 0.0 { 1 } else { -1 }
}

/// The recessive Hankel function.
#[inline]
pub fn recessive(mu: f64, z: Complex64) -> State {
    let modulus = complex::abs(z);
    if modulus >= FAR || mu == -0.5 {
        return hankel_expansion(mu, z).1;
    }
    // The series cancels by exp(reach), and the recurrence needs a multiple of 1/reach terms.
    let reach = modulus + z.im.abs();
    if reach <= 4.0 {
        let [lower, moment] = hankel_series(mu, z);
        State { lower, upper: moment * z.inverse(), exponent: 0 }
    } else {
        by_recurrence(mu, z, reach)
    }
}

/// √(2/πz)·exp(∓iπ(2μ + 1)/4) and its counterpart for the dominant function.
#[inline(always)]
pub fn amplitudes(mu: f64, z: Complex64) -> [Complex64; 2] {
    let root = complex::sqrt(complex::recip(z) * FRAC_2_PI);
    let phase = match mu {
        0.0 => Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2),
        _ => cis_pi(0.5 * mu + 0.25),
    };
    let wave = Complex64::cis(z.re) * phase.conj();
    let wave = if side(z) > 0 { wave } else { wave.conj() };
    [root * wave, root * wave.conj()]
}

/// J and the recessive function by Hankel's expansion (DLMF 10.17.5), which ends if μ = −½.
#[inline]
pub fn hankel_expansion(mu: f64, z: Complex64) -> (State, State) {
    let inverse = complex::recip(z);
    let step = -inverse * inverse;
    let squares = [4.0 * mu * mu, 4.0 * (mu + 1.0) * (mu + 1.0)];
    let (mut p, mut q) = ([Complex64::ONE; 2], [Complex64::ZERO; 2]);
    let (mut terms, mut power, mut odd) = ([1.0; 2], Complex64::ONE, 1.0);
    for pair in STEPS.chunks_exact(2) {
        let next = power * step;
        for i in 0..2 {
            terms[i] *= (squares[i] - odd * odd) * pair[0];
            q[i] += power * terms[i];
            terms[i] *= (squares[i] - (odd + 2.0) * (odd + 2.0)) * pair[1];
            p[i] += next * terms[i];
        }
        (power, odd) = (next, odd + 4.0);
        if (terms[0].abs() + terms[1].abs()) * power.size() < 2.0 * NEGLIGIBLE {
            break;
        }
    }
    let side = side(z);
    let q = q.map(|q| q * turn(inverse, side));
    let (growth, exponent) = if z.im == 0.0 { (1.0, 0) } else { split_exp(z.im.abs()) };
    let [falling, rising] = amplitudes(mu, z);
    let (falling, rising) = (falling * (1.0 / growth), rising * growth);
    let [lower, upper] = [falling * (p[0] + q[0]), turn(falling, -side) * (p[1] + q[1])];
    let j = State {
        lower: (rising * (p[0] - q[0]) + shift(lower, -2 * exponent)) * 0.5,
        upper: (turn(rising, side) * (p[1] - q[1]) + shift(upper, -2 * exponent)) * 0.5,
        exponent,
    };
    (j, State { lower, upper, exponent: -exponent })
}

/// The recessive function from the minimal solution U(μ + ½ + n, 2μ + 1, 2w) at w = ∓iz.
fn by_recurrence(mu: f64, z: Complex64, reach: f64) -> State {
    let w = turn(z, -side(z));
    let mut n = f64::from(((34.0 + w.re) * (34.0 + w.re) / (4.0 * reach)) as u32 + 4);
    let (mut current, mut previous) = (Complex64::new(1e-100, 0.0), Complex64::ZERO);
    let (mut sum, mut weight) = (current, 0.0);
    while n > 0.0 {
        let next = ((w + n) * 2.0).times_minus(current, previous * weight);
        weight = (n - 0.5 - mu) * (n - 0.5 + mu);
        (current, previous, sum) = (next, current, next + sum * (weight / n));
        n -= 1.0;
    }
    let factor = amplitudes(mu, z)[0] * (-w.re).exp() * sum.inverse();
    let moment = current * (w + (mu + 0.5)) - previous * weight;
    State { lower: factor * current, upper: factor * moment * z.inverse(), exponent: 0 }
}

/// R_μ(z) and z·R_{μ+1}(z) for the recessive function R, at small z.
#[inline]
pub fn hankel_series(mu: f64, z: Complex64) -> [Complex64; 2] {
    // DLMF 10.27.8.
    let side = side(z);
    let factor = turn(cis_pi(-0.5 * side as f64 * mu), -side) * FRAC_2_PI;
    macdonald_series(mu, turn(z, -side)).map(|k| k * factor)
}

/// K_μ(w) and w·K_{μ+1}(w), for |μ| ≤ 1 away from ±1 and small w.
#[inline]
pub fn macdonald_series<T: Number>(mu: T, w: Complex64) -> [Complex64; 2] {
    /// sinh(x)/x in x².
    const SINHC: [f64; 7] = [
        1.0,
        1.0 / 6.0,
        1.0 / 120.0,
        1.0 / 5040.0,
        1.0 / 362_880.0,
        1.0 / 39_916_800.0,
        1.0 / 6_227_020_800.0,
    ];
    let logarithm = LN_2 - complex::ln(w);
    let (even, odd) = recip_gamma_parts(mu);
    let (gamma_plus, gamma_minus) = ((even + mu * odd).inverse(), (even - mu * odd).inverse());
    let (mut rising, mut falling, mut sinh_over_mu) = (Complex64::ONE, Complex64::ONE, logarithm);
    if mu.size() != 0.0 {
        let x = mu * logarithm;
        rising = x.exp();
        falling = complex::recip(rising);
        sinh_over_mu = if x.norm_sqr() < 0.25 {
            logarithm * polynomial(x * x, &SINHC)
        } else {
            mu.inverse() * (rising - falling) * 0.5
        };
    }
    let mut f = gamma_plus * gamma_minus * (even * sinh_over_mu - odd * (rising + falling) * 0.5);
    let (mut p, mut q) = (gamma_plus * rising * 0.5, gamma_minus * falling * 0.5);
    let (mut value, mut moment) = (f, p);
    let (step, mut power) = (w * w * 0.25, Complex64::ONE);
    for k in 1..40 {
        let k = f64::from(k);
        let divisor = ((mu + k) * (-mu + k)).inverse();
        f = divisor * (f * k + (p + q));
        (p, q) = (divisor * (mu + k) * p, divisor * (-mu + k) * q);
        power *= step * (1.0 / k);
        let terms = (power * f, power * (p - f * k));
        (value, moment) = (value + terms.0, moment + terms.1);
        if terms.0.size() < NEGLIGIBLE * value.size() && terms.1.size() < NEGLIGIBLE * moment.size()
        {
            break;
        }
    }
    [value, moment * 2.0]
}

/// Whether the power series of J at order n + μ cancels little, and zⁿ rounds little.
#[inline(always)]
pub fn series_is_safe(n: f64, z: Complex64) -> bool {
    n <= 300.0 && z.norm_sqr() <= 4.0 * (n + 2.0)
}

/// J at order n + μ by its power series (DLMF 10.2.2).
pub fn power_series(mu: f64, n: f64, z: Complex64) -> State {
    let (order, half) = (n + mu, z * 0.5);
    let step = -half * half;
    let (mut term, mut lower, mut upper) = (Complex64::ONE, Complex64::ONE, Complex64::ZERO);
    for k in 1..40 {
        let k = f64::from(k);
        let divisor = 1.0 / (k * (order + k));
        upper += term * (k * divisor);
        if term.size() < NEGLIGIBLE {
            break;
        }
        term *= step * divisor;
        lower += term;
    }
    let (mantissa, exponent) = split(half);
    let (rising, octaves) = rising_factorial(mu, n as u32);
    let mut factor = mantissa.powu(n as u32) * (1.0 / rising);
    if mu != 0.0 {
        factor *= recip_gamma_1p(mu)
            * if mu == -0.5 {
                complex::sqrt(half).inverse()
            } else {
                (complex::ln(half) * mu).exp()
            };
    }
    let (factor, more) = split(factor);
    State {
        lower: factor * lower,
        upper: factor * half * upper,
        exponent: exponent * n as i64 + more - octaves,
    }
}

/// (μ + 1)…(μ + n) for n ≤ 300, as a mantissa and a power of two.
#[inline]
fn rising_factorial(mu: f64, n: u32) -> (f64, i64) {
    // Four products at once, each within the range of doubles.
    let (mut products, mut factors) = ([1.0; 4], [1.0, 2.0, 3.0, 4.0]);
    for _ in 0..n / 4 {
        for (product, factor) in products.iter_mut().zip(&mut factors) {
            *product *= *factor + mu;
            *factor += 4.0;
        }
    }
    let rest: f64 = factors[..n as usize % 4].iter().map(|factor| factor + mu).product();
    let unit = power_of_two(-exponent_of(products[0]));
    (
        products.iter().fold(rest, |all, product| all * (product * unit)),
        4 * exponent_of(products[0]),
    )
}
