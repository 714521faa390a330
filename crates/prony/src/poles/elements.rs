//! Legendre elements in r, and the wave equation in the modes of the closed ball that they give.

use ndarray::{Array1, Array2, Axis};
use ndarray_linalg::{JobSvd, SVDDCInto};
use quadrature::Rule;

use super::potential::Piece;
use super::wave::Wave;
use crate::Error;
use crate::linalg;

/// Beyond so many pieces, elements no longer end on each.
const MAX_ALIGNED: usize = 48;

/// Elements, each with its ends and its degree.
pub struct Mesh(Vec<([f64; 2], usize)>);

/// η̈ + Ω²η + Q(t)·η = φ·v_r(1), for v = Σ ηⱼ·φⱼ(r) in the modes of q = 0 with a free end.
pub struct Modal {
    /// The diagonal of Ω.
    pub frequencies: Array1<f64>,
    /// The parts of Q that go with 1, sin νt and cos νt.
    pub potential: [Array2<f64>; 3],
    /// φⱼ(1).
    pub edge: Array1<f64>,
}

impl Mesh {
    /// Resolves frequencies up to `highest`, by about three more digits in the poles at each `level`.
    pub fn new(wave: Wave, highest: f64, level: usize) -> Self {
        let merged = wave.pieces.len() > MAX_ALIGNED;
        let [low, high] = wave.range();
        let wavenumber = (highest * highest - low).max(high).sqrt();
        let degree = wave.pieces.iter().map(|piece| piece.coefficients.len()).max().unwrap_or(0);
        let (mut elements, mut start) = (Vec::new(), 0.0);
        for &Piece { outer, .. } in wave.pieces {
            if merged && outer < 1.0 && (outer - start).min(1.0 - outer) < 1.0 / 16.0 {
                continue;
            }
            while start < outer {
                // Beyond a jump the solution has a part r⁻ˡ, so elements may only grow step by step.
                let graded = wave.l > 0 && start > 0.0;
                let stop = if graded && outer > 3.0 * start { 2.0 * start } else { outer };
                let parts = ((stop - start) * wavenumber / 40.0).ceil().max(1.0);
                let end = if parts == 1.0 { stop } else { start + (stop - start) / parts };
                let power = 0.6 * wave.l as f64 + degree as f64 / 3.0;
                let phase = 0.5 * (end - start) * (wavenumber + power / end);
                // The Legendre coefficients of exp(i·phase·x) fall like (phase/2)ᵖ/p!, and those of
                // r⁻ˡ geometrically. The poles feel their square.
                let target = 10_f64.powf(-5.0 - 1.5 * level as f64);
                let geometric = if graded { 0.6 * (end - start) / (end + start) } else { 0.0 };
                let (mut p, mut term) = (1, 0.5 * phase);
                while term.max(geometric.powi(p)) > target {
                    p += 1;
                    term *= 0.5 * phase / f64::from(p);
                }
                elements.push(([start, end], p as usize + 1 + level * if merged { 3 } else { 1 }));
                start = end;
            }
        }
        Self(elements)
    }

    /// The number of unknowns.
    pub fn len(&self) -> usize {
        self.0.iter().map(|&(_, degree)| degree).sum()
    }

    pub fn modal(&self, wave: Wave) -> Result<Modal, Error> {
        let [mass, stiffness, potential @ ..] = self.assemble(wave)?;
        let singular = || Error::Breakdown("a layer is too thin for the elements".into());
        // The SVD of this inverse gives the lowest modes the full precision, however fine the mesh.
        let mass = linalg::cholesky(mass).ok_or_else(singular)?;
        let stiffness = linalg::cholesky(stiffness).ok_or_else(singular)?;
        let compliance = linalg::invert_upper(&stiffness).ok_or_else(singular)?;
        let (_, periods, right) = mass.dot(&compliance).svddc_into(JobSvd::All)?;
        let frequencies = periods.mapv(f64::recip);
        let shapes = compliance.dot(&right.ok_or_else(singular)?.t()) * &frequencies;
        if !shapes.iter().all(|entry| entry.is_finite()) {
            return Err(singular());
        }
        Ok(Modal {
            potential: potential.map(|part| shapes.t().dot(&part.dot(&shapes))),
            edge: shapes.index_axis(Axis(0), self.len() - 1).to_owned(),
            frequencies,
        })
    }

    /// The mass, the stiffness with the centrifugal term, and the three parts of the potential.
    fn assemble(&self, wave: Wave) -> Result<[Array2<f64>; 5], Error> {
        let mut matrices = [(); 5].map(|()| linalg::zeros(self.len(), self.len()));
        let mut first = 0;
        for &([start, end], degree) in &self.0 {
            let half = 0.5 * (end - start);
            let (mut weights, mut shapes, mut slopes) = (Vec::new(), Vec::new(), Vec::new());
            let mut legendre = vec![0.0; degree + 1];
            for piece in wave.pieces.iter().filter(|p| p.outer > start && p.inner < end) {
                let rule = Rule::gauss_legendre(degree + 12 + piece.coefficients.len() / 2)?;
                let span = [piece.inner.max(start), piece.outer.min(end)];
                let [from, to] = span.map(|r| (r - start) / half - 1.0);
                for (x, weight) in rule.iter_on(from, to) {
                    let (r, m) = (start + half * (1.0 + x), piece.modulation);
                    let parts = [1.0, wave.centrifugal() / (r * r), piece.at(r), m.re, m.im];
                    weights.push(parts.map(|part| half * weight * part));
                    specfun::legendre::p_run(x, &mut legendre);
                    // A falling line, the integrals of P₁ … Pₚ₋₁, and a rising line.
                    shapes.push(0.5 * (1.0 - x));
                    slopes.push(-0.5 / half);
                    for n in 1..degree {
                        shapes.push((legendre[n + 1] - legendre[n - 1]) / (2 * n + 1) as f64);
                        slopes.push(legendre[n] / half);
                    }
                    shapes.push(0.5 * (1.0 + x));
                    slopes.push(0.5 / half);
                }
            }
            let product = |values: &[f64], part: usize| {
                let plain = Array2::from_shape_fn((weights.len(), degree + 1), |(i, j)| {
                    values[i * (degree + 1) + j]
                });
                let weights = Array2::from_shape_fn((weights.len(), 1), |(i, _)| weights[i][part]);
                plain.t().dot(&(&plain * &weights))
            };
            for (part, matrix) in matrices.iter_mut().enumerate() {
                let mut block = product(&shapes, part);
                if part == 1 {
                    block += &product(&slopes, 0);
                }
                // v(0) = 0 removes the first function.
                for ((i, j), entry) in block.indexed_iter() {
                    if first + i.min(j) > 0 {
                        matrix[[first + i - 1, first + j - 1]] += entry;
                    }
                }
            }
            first += degree;
        }
        Ok(matrices)
    }
}
