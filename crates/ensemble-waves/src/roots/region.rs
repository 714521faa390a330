//! A rectangle that holds every root below an attenuation.
//!
//! At a root M − δ has the eigenvalue −1. So there is none where a matrix of bounds on its
//! entries has a spectral radius below 1, and that holds for all large enough |Re K|.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{InvalidInput, Rectangle, ZeroSearch};
use specfun::complex::abs;

use super::dispersion::{Dispersion, Parity};
use crate::mixture::Mixture;

/// The most roots that a search lists in one block.
const MAX_ROOTS: usize = 10_000;
/// The most complex multiplications that a search is expected to take.
const MAX_WORK: f64 = 2e10;
/// Evaluations of the determinant for each root, roughly.
const EVALUATIONS: f64 = 150.0;

#[derive(Clone, Copy, Debug)]
pub struct Region {
    /// The bound on |Re K|.
    reach: f64,
    top: f64,
    /// The bottom lies this far below the real axis, clear of nearly real roots.
    pub margin: f64,
    /// A bound on the row of M − δ of the highest order, which says whether that order matters.
    pub last_row: f64,
    /// Complex multiplications in one evaluation.
    cost: f64,
}

impl Region {
    /// `None` if the search would be absurdly large.
    pub fn new(mixture: &Mixture, max_attenuation: f64) -> Option<Self> {
        let [least, greatest] = mixture.hole_range();
        let top = max_attenuation.max(0.5 / greatest);
        let mut even = Dispersion::new(mixture, Parity::Even);
        let size = even.size() as f64;
        let cost = size.powi(3) / 3.0 + 10.0 * size * size + 300.0 * mixture.holes.len() as f64;
        // A branch has a root every 2π/b, on each side, in each block.
        let most_roots = (MAX_WORK / (EVALUATIONS * cost)).min(0.25 * MAX_ROOTS as f64);
        if top * greatest > 50.0 || most_roots < 2.0 {
            return None;
        }
        // The bounds fall steadily once every Bessel function oscillates.
        let floor = 1.25 + 1.0 / greatest;
        let mut reach = floor + (2 * mixture.order + 2) as f64 / least;
        while bounds(&mut even, reach, top).0 >= 0.9 {
            reach *= 2.0;
            if reach * least > 1e5 {
                return None;
            }
        }
        loop {
            let radius = bounds(&mut even, reach, top).0;
            let next = reach / if radius < 0.1 { 1.5 } else { 1.1 };
            if next < floor || bounds(&mut even, next, top).0 >= 0.9 {
                break;
            }
            reach = next;
        }
        let last_row = bounds(&mut even, reach, top).1;
        let roots = 2.0 * reach * greatest / PI * (top * greatest / 4.0).min(1.0);
        let region = Self { reach, top, margin: 0.2371 / greatest, last_row, cost };
        (roots <= most_roots).then_some(region)
    }

    pub fn search(&self) -> Result<ZeroSearch, InvalidInput> {
        // Lopsided, so that no cut meets the roots ±K alike.
        let rectangle =
            Rectangle::new([-self.reach, 1.013 * self.reach], [-self.margin, self.top])?;
        let evaluations = (5.0 * MAX_WORK / self.cost).min(1e7) as usize;
        Ok(ZeroSearch::new(rectangle).with_max_zeros(MAX_ROOTS).with_max_evaluations(evaluations))
    }
}

/// Bounds on the spectral radius of M − δ and on its last rows, for Re K = `re`, |Im K| ≤ `im`.
fn bounds(even: &mut Dispersion, re: f64, im: f64) -> (f64, f64) {
    let (size, orders) = (even.size(), even.mixture.order + 1);
    let corner = Complex64::new(re, im);
    let modulus = abs(corner);
    // |Jₗ| and |Jₗ′| rise with |Im K|. Where they oscillate, their envelope stands for both.
    let matrix = even.assemble(corner, |l, hole, j| {
        let (mut value, mut slope) = (abs(j.value), abs(j.derivative));
        if modulus * hole.radius > l as f64 && im * hole.radius < 2.0 {
            value = value.hypot(slope);
            slope = value;
        }
        let h = hole.hankel[l];
        let bound = abs(h.derivative) * value + modulus * slope * abs(h.value);
        (hole.radius * bound / (re * re - 1.0)).into()
    });
    let matrix: Vec<f64> = matrix.iter().map(|&entry| abs(entry)).collect();
    let rows = || matrix.chunks_exact(size);
    let last_row = rows().skip(orders - 1).step_by(orders).flatten().sum();
    // For any positive v, the greatest (Av)ᵢ/vᵢ bounds the spectral radius (Collatz and Wielandt).
    let (mut vector, mut radius) = (vec![1.0; size], f64::INFINITY);
    for _ in 0..6 {
        let image: Vec<f64> =
            rows().map(|row| row.iter().zip(&vector).map(|(a, v)| a * v).sum()).collect();
        radius = radius.min(image.iter().zip(&vector).map(|(a, v)| a / v).fold(0.0, f64::max));
        let largest = image.iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
        vector = image.iter().map(|entry| entry / largest + 1e-12).collect();
    }
    (if matrix.iter().all(|entry| entry.is_finite()) { radius } else { f64::INFINITY }, last_row)
}
