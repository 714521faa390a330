//! Complete elliptic integrals, and Carlson's symmetric integrals, of real arguments.
//!
//! The parameter is m = k². Outside its domain a function is NaN, and where its integral diverges
//! it is infinite.

use std::f64::consts::FRAC_PI_2;

use crate::number::{exponent_of, shift};

/// The complete integrals of the first and second kinds at one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Complete {
    /// K(m).
    pub k: f64,
    /// E(m).
    pub e: f64,
    /// D(m) = (K − E)/m, free of the cancellation at small m.
    pub d: f64,
}

/// K, E and D at m ≤ 1.
///
/// ```
/// // Legendre's relation at m = ½.
/// let half = specfun::elliptic::complete(0.5);
/// assert!((half.k * (2.0 * half.e - half.k) - std::f64::consts::FRAC_PI_2).abs() < 1e-15);
/// ```
pub fn complete(m: f64) -> Complete {
    from_both(m, 1.0 - m)
}

/// K, E and D at m = 1 − `complement`: the form for a ring kernel near its singularity, where
/// 1 − m is known to full accuracy and m is not.
pub fn complete_from_complement(complement: f64) -> Complete {
    from_both(1.0 - complement, complement)
}

fn from_both(m: f64, complement: f64) -> Complete {
    if complement.is_nan() || complement < 0.0 {
        Complete { k: f64::NAN, e: f64::NAN, d: f64::NAN }
    } else if complement == 0.0 {
        Complete { k: f64::INFINITY, e: 1.0, d: f64::INFINITY }
    } else if complement == f64::INFINITY {
        Complete { k: 0.0, e: f64::INFINITY, d: 0.0 }
    } else if m < -1.0 {
        // The imaginary-modulus transformation, DLMF 19.7.2.
        let (root, image) = (complement.sqrt(), from_both(-m / complement, 1.0 / complement));
        let (k, e) = (image.k / root, image.e * root);
        Complete { k, e, d: (k - e) / m }
    } else if m <= 0.5 {
        let (mean, sum) = gauss_mean(m, complement);
        let k = FRAC_PI_2 / mean;
        Complete { k, e: k * (1.0 - m * sum), d: k * sum }
    } else {
        // K(1 − m·sum) would cancel. Legendre's relation gives E as a sum of positive terms.
        let k = FRAC_PI_2 / gauss_mean(m, complement).0;
        let (mean, sum) = gauss_mean(complement, m);
        let e = mean + k * complement * sum;
        Complete { k, e, d: (k - e) / m }
    }
}

/// The arithmetic-geometric mean of 1 and √(1 − m), and Σ 2ⁿ⁻¹cₙ²/m (DLMF 19.8.6).
#[inline]
fn gauss_mean(m: f64, complement: f64) -> (f64, f64) {
    let (mut a, mut b) = (1.0, complement.sqrt());
    let (mut share, mut weight, mut sum) = (1.0, 0.5, 0.5);
    for _ in 0..16 {
        let (mean, gap) = (0.5 * (a + b), a - b);
        // cₙ₊₁ = cₙ²/(4aₙ₊₁), with share = cₙ²/m.
        share *= share * m / (16.0 * mean * mean);
        weight *= 2.0;
        sum += weight * share;
        if gap.abs() < 1e-8 * a {
            return (mean, sum);
        }
        (a, b) = (mean, (a * b).sqrt());
    }
    (a, sum)
}

/// The complete integral of the third kind Π(n, m) for m < 1; a principal value if n > 1.
pub fn complete_third_kind(n: f64, m: f64) -> f64 {
    let complement = 1.0 - m;
    if n > 1.0 && m < 1.0 {
        // DLMF 19.6.5: K − Π(m/n), in which K cancels exactly.
        -m / (3.0 * n) * carlson_rj(0.0, complement, 1.0, (n - m) / n)
    } else if n < -1.0 && n < m && m < 1.0 {
        // The change of parameter, DLMF 19.21.12: the plain form would cancel as n → −∞.
        let rj = carlson_rj(0.0, complement, 1.0, complement / (1.0 - n));
        (complete(m).k - n / (1.0 - n) * complement * rj / 3.0) / (1.0 - n)
    } else if m == 1.0 {
        f64::INFINITY * (1.0 - n).signum()
    } else {
        complete(m).k + n / 3.0 * carlson_rj(0.0, complement, 1.0, 1.0 - n)
    }
}

/// The duplication theorem brings any doubles this close together within `MAX_DUPLICATIONS`.
const CLOSE: f64 = 4e-3;
const MAX_DUPLICATIONS: usize = 1100;

/// The answer that needs no work, if there is one.
fn limit(arguments: &[f64], diverges: bool) -> Option<f64> {
    if !arguments.iter().all(|&x| x >= 0.0) {
        Some(f64::NAN)
    } else if diverges {
        Some(f64::INFINITY)
    } else {
        arguments.contains(&f64::INFINITY).then_some(0.0)
    }
}

/// Divides the arguments by 4ⁿ, so that the largest is near 2⁵⁰⁰, and returns n.
fn rescale<const N: usize>(arguments: [f64; N]) -> ([f64; N], i64) {
    let n = (exponent_of(arguments.into_iter().fold(0.0, f64::max)) - 500) / 2;
    (arguments.map(|x| shift(x, -2 * n)), n)
}

/// R_F(x, y, z) = ½∫₀^∞ dt/√((t + x)(t + y)(t + z)), for x, y, z ≥ 0.
pub fn carlson_rf(x: f64, y: f64, z: f64) -> f64 {
    if let Some(value) = limit(&[x, y, z], x + y == 0.0 || y + z == 0.0 || z + x == 0.0) {
        return value;
    }
    let (mut v, n) = rescale([x, y, z]);
    for _ in 0..MAX_DUPLICATIONS {
        let mean = (v[0] + v[1] + v[2]) / 3.0;
        if v.iter().all(|x| (x - mean).abs() < CLOSE * mean) {
            // DLMF 19.36.1.
            let [dx, dy, dz] = v.map(|x| (mean - x) / mean);
            let (e2, e3) = (dx * dy - dz * dz, dx * dy * dz);
            let tail = e2 * (-0.1 + e2 / 24.0 - 3.0 * e3 / 44.0 - 5.0 * e2 * e2 / 208.0)
                + e3 * (1.0 / 14.0 + 3.0 * e3 / 104.0 + e2 * e2 / 16.0);
            return shift((1.0 + tail) / mean.sqrt(), -n);
        }
        let [a, b, c] = v.map(f64::sqrt);
        v = v.map(|x| 0.25 * (x + (a * b + b * c + c * a)));
    }
    f64::NAN
}

/// R_C(x, y) = R_F(x, y, y), for x ≥ 0; a principal value if y < 0.
pub fn carlson_rc(x: f64, y: f64) -> f64 {
    if let Some(value) = limit(&[x, y.abs()], y == 0.0) {
        return value;
    }
    // DLMF 19.2.18 to 19.2.20.
    let gap = (x - y).abs().sqrt();
    if x == y {
        1.0 / x.sqrt()
    } else if x < y {
        gap.atan2(x.sqrt()) / gap
    } else if y > 0.0 {
        (gap / y.sqrt()).asinh() / gap
    } else {
        (x.sqrt() / (-y).sqrt()).asinh() / gap
    }
}

/// R_D(x, y, z) = R_J(x, y, z, z), for x, y, z ≥ 0.
pub fn carlson_rd(x: f64, y: f64, z: f64) -> f64 {
    if z < 0.0 { f64::NAN } else { carlson_rj(x, y, z, z) }
}

/// R_J(x, y, z, p) = (3/2)∫₀^∞ dt/((t + p)√((t + x)(t + y)(t + z))), for x, y, z ≥ 0; a principal
/// value if p < 0.
pub fn carlson_rj(x: f64, y: f64, z: f64, p: f64) -> f64 {
    let diverges = x + y == 0.0 || y + z == 0.0 || z + x == 0.0 || p == 0.0;
    if let Some(value) = limit(&[x, y, z, p.abs()], diverges) {
        return if p < 0.0 { -value } else { value };
    }
    if p < 0.0 {
        // DLMF 19.20.14, with y the middle argument.
        let [x, y, z] = sorted([x, y, z]);
        let step = (z - y) * ((y - x) / (y - p));
        let q = y + step;
        let rc = carlson_rc(x * (z / y), p * (q / y));
        return (step * carlson_rj(x, y, z, q) + 3.0 * (rc - carlson_rf(x, y, z))) / (y - p);
    }
    let (mut v, mut weight, mut sum) = ([x, y, z, p], 1.0, 0.0);
    for _ in 0..MAX_DUPLICATIONS {
        let mean = 0.2 * v[0] + 0.2 * v[1] + 0.2 * v[2] + 0.4 * v[3];
        if v.iter().all(|x| (x - mean).abs() < 0.5 * CLOSE * mean) {
            // DLMF 19.36.2.
            let [dx, dy, dz, dp] = v.map(|x| (mean - x) / mean);
            let (triple, square) = (dx * dy * dz, dp * dp);
            let e2 = dx * dy + dy * dz + dz * dx - 3.0 * square;
            let e3 = triple + dp * (2.0 * e2 + 4.0 * square);
            let e4 = dp * (2.0 * triple + dp * (e2 + 3.0 * square));
            let tail = e2 * (-3.0 / 14.0 + 9.0 * e2 / 88.0 - 9.0 * e3 / 52.0) + e3 / 6.0
                - 3.0 * e4 / 22.0
                + 3.0 * triple * square / 26.0;
            return 6.0 * sum + weight * (1.0 + tail) / mean / mean.sqrt();
        }
        // Carlson (1995), with 1 + e written as a quotient of positive terms.
        let [a, b, c, d] = v.map(f64::sqrt);
        let quarter = 0.25 * a * b + 0.25 * b * c + 0.25 * c * a;
        let next = 0.25 * v[3] + quarter;
        let [near, middle, far] = sorted([d + a, d + b, d + c]);
        let rc = if v[3] == v[2] {
            1.0
        } else {
            carlson_rc(1.0, 8.0 * (d / near) * (next / far / middle))
        };
        sum += weight * rc / (near * far) / middle;
        weight *= 0.25;
        v = v.map(|x| 0.25 * x + quarter);
    }
    f64::NAN
}

/// R_G(x, y, z), the mean of √(x n₁² + y n₂² + z n₃²) over unit vectors n, for x, y, z ≥ 0.
pub fn carlson_rg(x: f64, y: f64, z: f64) -> f64 {
    if let Some(value) = limit(&[x, y, z], x.max(y).max(z) == f64::INFINITY) {
        return value;
    }
    // DLMF 19.21.10, with z the middle argument so that no term is negative.
    let [x, z, y] = sorted([x, y, z]);
    if z <= 1e-40 * y {
        return 0.5 * y.sqrt();
    }
    let (x, z) = (x / y, z / y);
    let rd = (z - x) * (1.0 - z) * carlson_rd(x, 1.0, z) / 3.0;
    0.5 * y.sqrt() * (z * carlson_rf(x, 1.0, z) + rd + (x / z).sqrt())
}

fn sorted(mut values: [f64; 3]) -> [f64; 3] {
    values.sort_unstable_by(f64::total_cmp);
    values
}
