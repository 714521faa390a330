//! Prony's method as Wei, Majda and Strauss use it (their sections 2.2 and 2.3).
//!
//! The samples obey Σ αₖ·fₖ₊ₘ = 0 with αₙ = 1. A truncated SVD gives the αₖ of least norm, and the
//! roots of Σ αₖ·zᵏ are the ratios exp(s). The order n is only presumed, so most roots are
//! extraneous: those count that repeat when n and the samples change.

use ndarray::{Array1, Array2};
use ndarray_linalg::{EigVals, JobSvd, SVDDCInto};
use num_complex::Complex64;
use quadrature::Estimate;

use super::pencil::rank;
use super::term::wrapped;
use crate::Error;

/// The exponents s of Prony's polynomial of the given `order`, for noise of at least `floor`.
pub fn exponents(samples: &[Complex64], order: usize, floor: f64) -> Result<Vec<Complex64>, Error> {
    let rows = samples.len() - order;
    let matrix = Array2::from_shape_fn((rows, order), |(m, k)| samples[k + m]);
    let (Some(left), singular, Some(right)) = matrix.svddc_into(JobSvd::Some)? else {
        return Err(Error::Breakdown("the SVD gave no vectors".into()));
    };
    let next = Array1::from(samples[order..].to_vec());
    let along = left.t().mapv(|entry| entry.conj()).dot(&next);
    // What the prediction leaves stands for one more singular value, which shows the noise.
    let unexplained = (&next - &left.dot(&along)).iter().map(Complex64::norm_sqr).sum();
    let powers: Vec<f64> = singular.iter().map(|s| s * s).chain([unexplained]).collect();
    let kept = rank(&powers, powers.len(), 4.0, 2.0 * floor * (rows as f64).sqrt());
    if kept == 0 {
        return Ok(Vec::new());
    }
    let mut companion = Array2::zeros((order, order));
    for k in 0..order {
        companion[[order - 1, k]] =
            (0..kept).map(|j| right[[j, k]].conj() * along[j] / singular[j]).sum();
        if k > 0 {
            companion[[k - 1, k]] = Complex64::ONE;
        }
    }
    Ok(companion.eigvals()?.iter().map(|z: &Complex64| z.ln()).filter(|s| s.is_finite()).collect())
}

/// The exponents of the first run that recur in a `share` of the other runs, to within `agreement`
/// times their size or times `least_size`, each with the largest of those differences.
pub fn repeated(
    runs: &[Vec<Complex64>],
    share: f64,
    agreement: f64,
    least_size: f64,
) -> Vec<Estimate<Complex64>> {
    let Some((first, others)) = runs.split_first() else { return Vec::new() };
    let needed = (share * others.len() as f64).ceil() as usize;
    let recurring = |&s: &Complex64| {
        let distance = |t: &Complex64| (s.re - t.re).hypot(wrapped(s.im - t.im));
        let mut gaps: Vec<f64> = others
            .iter()
            .map(|run| run.iter().map(distance).fold(f64::INFINITY, f64::min))
            .collect();
        gaps.sort_by(f64::total_cmp);
        let spread = *gaps.get(needed.checked_sub(1)?)?;
        (spread <= agreement * s.norm().max(least_size)).then_some(Estimate::new(s, spread))
    };
    first.iter().filter_map(recurring).collect()
}
