//! The plane waves with which Betti's theorem tests the field in a sector.
//!
//! A P or S wave at the angle ψ to a ray has q = k cos ψ and s = k sin ψ. Its reciprocity integral
//! along the ray is F(ψ) = row·Y(q), and is the same on both rays of a sector:
//! `F_lower(ψ) = F_upper(ψ + A)`.

use num_complex::Complex64;

use crate::matrix::Vector;

/// The indices of the two bulk waves.
pub const P: usize = 0;
pub const S: usize = 1;

/// A solid, in units in which the least wavenumber and the first wedge's shear modulus are 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Medium {
    pub wavenumbers: [f64; 2],
    pub shear_modulus: f64,
}

/// A wave vector (q, s) of length k. Holding s keeps its digits at grazing angles.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    pub k: f64,
    pub q: Complex64,
    pub s: Complex64,
}

impl Direction {
    pub fn at_angle(k: f64, angle: f64) -> Self {
        Self { k, q: (k * angle.cos()).into(), s: (k * angle.sin()).into() }
    }

    /// The wave of length `k` with the same q and 0 ≤ Re ψ ≤ π; Im s ≥ 0 if it is evanescent.
    pub fn refracted(&self, k: f64) -> Self {
        let square = self.s * self.s + (k - self.k) * (k + self.k);
        let root = (0.5 * (square.norm() + square.re.abs())).sqrt();
        let other = if root == 0.0 { 0.0 } else { 0.5 * square.im.abs() / root };
        let (re, im) = if square.re >= 0.0 { (root, other) } else { (other, root) };
        Self { k, q: self.q, s: Complex64::new(re, if square.im < 0.0 { -im } else { im }) }
    }

    /// ψ + A, given (sin A, cos A).
    pub fn turned(&self, (sin, cos): (f64, f64)) -> Self {
        Self { k: self.k, q: self.q * cos - self.s * sin, s: self.s * cos + self.q * sin }
    }
}

impl Medium {
    /// The row of kF/μ at the angle `sign`·ψ.
    pub fn row(&self, wave: usize, direction: &Direction, sign: f64) -> Vector {
        let (q, s) = (direction.q, sign * direction.s);
        let (even, odd) = (2.0 * q * q - self.wavenumbers[S].powi(2), 2.0 * q * s);
        let (q, s) = (q / self.shear_modulus, s / self.shear_modulus);
        if wave == P { [odd, even, -q, s] } else { [-even, odd, -s, -q] }
    }

    /// The derivative of [`Self::row`] by q.
    pub fn row_slope(&self, wave: usize, direction: &Direction, sign: f64) -> Vector {
        let (q, s) = (direction.q, sign * direction.s);
        let (even, odd) = (4.0 * q, 2.0 * (s - q * q / s));
        let (q, s) = (Complex64::from(1.0 / self.shear_modulus), -q / s / self.shear_modulus);
        if wave == P { [odd, even, -q, s] } else { [-even, odd, -s, -q] }
    }

    /// The S row at q_s = q_p + `gap` less j times the P row at q_p, where j = ±i and each wave has
    /// s = jq + e. For large q the rows become parallel; this form has no cancellation.
    pub fn row_difference(
        &self,
        j: Complex64,
        [q_p, q_s]: [Complex64; 2],
        [e_p, e_s]: [Complex64; 2],
        gap: Complex64,
    ) -> Vector {
        let square = self.wavenumbers[S].powi(2);
        let spread = 2.0 * gap * (q_p + q_s);
        [
            square - 2.0 * j * q_p * e_p - spread,
            2.0 * q_s * e_s + j * (square + spread),
            -(e_s + j * gap) / self.shear_modulus,
            -(j * e_p + gap) / self.shear_modulus,
        ]
    }
}
