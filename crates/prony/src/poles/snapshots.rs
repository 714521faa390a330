//! The matrix pencil of the pulses' snapshots at the two ends of a sampling interval.
//!
//! Over a long interval the fading waves would drown in the lasting ones. So the pulses are made
//! orthogonal after each step, which sorts them by decay within two intervals, and their sizes are kept
//! apart in a triangular matrix. The pencil is then graded by rows, and keeps its small eigenvalues.

use ndarray::{Array1, Array2};
use ndarray_linalg::{Eig, EigVals, FactorizeInto, QRSquareInto, Solve};
use num_complex::Complex64;

use crate::Error;
use quadrature::with_deep_stack;

/// The range of ln|eigenvalue| that one eigenproblem serves, and its margin on either side.
const BAND: f64 = 7.0;

/// A wave that an interval multiplies by exp(−ikΔt).
pub struct Ringing {
    /// −ikΔt, with an imaginary part from 0 to π. The ends are exact.
    pub exponent: Complex64,
    pub state: Vec<Complex64>,
}

struct Snapshots {
    /// In units of exp(`ln_scale`).
    pencil: Array2<f64>,
    ln_scale: f64,
    /// The logarithm of each pulse's growth, in the same unit.
    ln_sizes: Vec<f64>,
    /// The orthonormal pulses at the interval's end.
    pulses: Array2<f64>,
}

/// One of each conjugate pair of the waves that keep exp(`lowest`) of their size or more. `maps` are
/// the steps that make up the interval, of which there is at least one.
pub fn ringing(maps: &[Array2<f64>], lowest: f64) -> Result<Vec<Ringing>, Error> {
    let snapshots = Snapshots::new(maps)?;
    let lowest = lowest - snapshots.ln_scale;
    let (ratios, vectors) = snapshots.pencil.eig()?;
    let within = |ratio: &Complex64, top: f64, bottom: f64| {
        ratio.im >= 0.0 && (bottom.max(lowest)..top).contains(&ratio.norm().ln())
    };
    let mut found: Vec<_> = (ratios.into_iter().zip(vectors.columns()))
        .filter(|(ratio, _)| within(ratio, f64::INFINITY, -BAND))
        .map(|(ratio, vector)| (ratio, vector.to_owned()))
        .collect();
    let mut top = -BAND;
    while maps.len() > 1 && top > lowest {
        for ratio in snapshots.band(top)?.iter().filter(|ratio| within(ratio, top, top - BAND)) {
            found.push(snapshots.refine(*ratio)?);
        }
        top -= BAND;
    }
    let pulses = snapshots.pulses.mapv(Complex64::from);
    let wave = |(ratio, vector): (Complex64, Array1<Complex64>)| Ringing {
        exponent: Complex64::new(ratio.norm().ln() + snapshots.ln_scale, ratio.arg().abs()),
        state: pulses.dot(&vector).to_vec(),
    };
    Ok(found.into_iter().map(wave).collect())
}

impl Snapshots {
    fn new(maps: &[Array2<f64>]) -> Result<Self, Error> {
        let identity = Array2::eye(maps[0].nrows());
        let (mut before, mut after) = (identity.clone(), identity.clone());
        let (mut sizes, mut ln_scale) = (maps[0].clone(), 0.0);
        for _ in 0..if maps.len() > 1 { 3 } else { 0 } {
            (before, sizes, ln_scale) = (after.clone(), identity.clone(), 0.0);
            for map in maps {
                let (pulses, growth) = map.dot(&after).qr_square_into()?;
                (after, sizes) = (pulses, growth.dot(&sizes));
                let largest = sizes.iter().fold(0.0, |top, entry| entry.abs().max(top));
                sizes.mapv_inplace(|x| if x.abs() < 1e-250 * largest { 0.0 } else { x / largest });
                ln_scale += largest.ln();
            }
        }
        let pencil = sizes.dot(&before.t().dot(&after));
        if !pencil.iter().all(|entry| entry.is_finite()) {
            return Err(Error::Breakdown("the simulation overflowed".into()));
        }
        let ln_sizes = sizes.diag().iter().map(|size| size.abs().ln()).collect();
        Ok(Self { pencil, ln_scale, ln_sizes, pulses: after })
    }

    /// Rough eigenvalues in and about the band below `top`, from the pulses that fade at that rate.
    fn band(&self, top: f64) -> Result<Array1<Complex64>, Error> {
        let near = |ln: &f64| (top - 2.0 * BAND..top + BAND).contains(ln);
        let ends = (self.ln_sizes.iter().position(near), self.ln_sizes.iter().rposition(near));
        let (Some(first), Some(last)) = ends else { return Ok(Array1::zeros(0)) };
        let size = last + 1 - first;
        let block = Array2::from_shape_fn((size, size), |(i, j)| {
            self.pencil[[first + i, first + j]] / top.exp()
        });
        Ok(block.eigvals()? * top.exp())
    }

    /// Inverse iteration. With the rows brought to one size, it keeps a tiny eigenvalue's digits.
    fn refine(&self, rough: Complex64) -> Result<(Complex64, Array1<Complex64>), Error> {
        let shift = rough * (1.0 + 1e-9);
        let mut shifted = self.pencil.mapv(Complex64::from);
        shifted.diag_mut().map_inplace(|entry| *entry -= shift);
        let mut weights = Array1::zeros(shifted.nrows());
        for (mut row, weight) in shifted.rows_mut().into_iter().zip(&mut weights) {
            let largest = row.iter().fold(shift.norm(), |top, entry| entry.l1_norm().max(top));
            row.map_inplace(|entry| *entry /= largest);
            *weight = shift / largest;
        }
        let factors = with_deep_stack(weights.len(), || shifted.factorize_into())?;
        let (mut vector, mut ratio) = (Array1::<Complex64>::ones(weights.len()), rough);
        for _ in 0..6 {
            let next = factors.solve_into(&vector * &weights)?;
            let square: f64 = next.iter().map(Complex64::norm_sqr).sum();
            let overlap: Complex64 = next.iter().zip(&vector).map(|(a, b)| a.conj() * b).sum();
            (ratio, vector) = (shift * (1.0 + overlap / square), next / square.sqrt());
        }
        Ok((ratio, vector))
    }
}
