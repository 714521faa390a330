//! Harmonics in a frame whose pole has been moved.

use std::f64::consts::FRAC_1_SQRT_2;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, s};

use super::Mode;

/// A rotation by θ about the y axis: for each degree, the matrices of the cosines and of the sines.
pub struct Tilt(Vec<[Array2<f64>; 2]>);

impl Tilt {
    pub fn new(degree: usize, theta: f64) -> Self {
        let (sin, cos) = (0.5 * theta).sin_cos();
        let roots: Vec<f64> = (0..=2 * degree).map(|n| (n as f64).sqrt()).collect();
        // Wigner's d of degree n/2, by Risbo's (1996) half steps; row and column i stand for m = n/2 − i.
        let (mut wigner, mut blocks) = (vec![1.0], vec![real_blocks(&[1.0], 0)]);
        for n in 1..=2 * degree {
            let mut next = vec![0.0; (n + 1) * (n + 1)];
            for (i, old) in wigner.chunks_exact(n).enumerate() {
                let (stay, down) = (roots[n - i] / n as f64, roots[i + 1] / n as f64);
                for (row, same, right) in
                    [(i, stay * cos, -stay * sin), (i + 1, down * sin, down * cos)]
                {
                    let row = &mut next[row * (n + 1)..][..=n];
                    for ((entry, old), root) in
                        row.iter_mut().zip(old).zip(roots[..=n].iter().rev())
                    {
                        *entry += same * root * old;
                    }
                    for ((entry, old), root) in row[1..].iter_mut().zip(old).zip(&roots[1..]) {
                        *entry += right * root * old;
                    }
                }
            }
            wigner = next;
            if n % 2 == 0 {
                blocks.push(real_blocks(&wigner, n / 2));
            }
        }
        Self(blocks)
    }

    /// From integrals against Y(v) to those against Y(R_z(φ)·R_y(θ)·v).
    pub fn turn(&self, local: &Array2<f64>, phi: f64) -> Array2<f64> {
        let mut turned = Array2::zeros(local.dim());
        let phases: Vec<_> = (0..self.0.len()).map(|m| (m as f64 * phi).sin_cos()).collect();
        for (l, blocks) in self.0.iter().enumerate() {
            for (block, first) in
                blocks.iter().zip([l * l, l * l + l + 1]).filter(|(b, _)| !b.is_empty())
            {
                let rows = s![first..first + block.nrows(), ..];
                general_mat_mul(1.0, block, &local.slice(rows), 0.0, &mut turned.slice_mut(rows));
            }
            for (m, (sin, cos)) in (1..).zip(&phases[1..=l]) {
                let [even, odd] = [m, -m].map(|m| Mode { l, m }.row());
                for column in 0..turned.ncols() {
                    let (a, b) = (turned[[even, column]], turned[[odd, column]]);
                    (turned[[even, column]], turned[[odd, column]]) =
                        (cos * a - sin * b, sin * a + cos * b);
                }
            }
        }
        turned
    }
}

fn real_blocks(wigner: &[f64], l: usize) -> [Array2<f64>; 2] {
    let sign = |n: usize| if n.is_multiple_of(2) { 1.0 } else { -1.0 };
    let norm = |m: usize| if m == 0 { FRAC_1_SQRT_2 } else { 1.0 };
    let entry = |m: usize, k: usize, parity: f64| {
        let row = &wigner[(l - m) * (2 * l + 1)..];
        sign(m + k) * norm(m) * norm(k) * (row[l - k] + parity * sign(k) * row[l + k])
    };
    [
        Array2::from_shape_fn((l + 1, l + 1), |(m, k)| entry(m, k, 1.0)),
        Array2::from_shape_fn((l, l), |(m, k)| entry(m + 1, k + 1, -1.0)),
    ]
}
