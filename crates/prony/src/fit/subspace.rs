//! First estimates of the exponents: the matrix pencil of the samples, by sub-bands if need be.
//!
//! A long record's Hankel matrices xₐ₊ᵦ and xₐ₊ᵦ₊₁ are taken to the Fourier basis, where a term
//! fills only the entries near its frequency. Small blocks along the diagonal then serve one band
//! each. No filter is involved, so no samples are lost to its transient: terms outside a band raise
//! the block's rank by a few, and come out as exponents outside the band.

use std::f64::consts::{PI, TAU};

use ndarray::Array2;
use num_complex::Complex64;
use rayon::prelude::*;
use rustfft::FftPlanner;

use super::pencil;
use super::term::{Term, wrapped};
use crate::mirror::is_own_image;

/// The most samples that are taken as one pencil.
pub const WHOLE: usize = 600;
/// Fewer samples than this do not show a pencil their noise.
pub const TINY: usize = 12;
/// The Fourier basis vectors in a band, and how many of them at either end only guard it.
const BAND: usize = 64;
const GUARD: f64 = 12.0;

/// The terms that the samples seem to hold, above noise of at least `floor`.
pub fn candidates(samples: &[Complex64], real: bool, floor: f64) -> Vec<Term> {
    let size = samples.len() / 2;
    let floor = 2.0 * floor * (size as f64).sqrt();
    if samples.len() > WHOLE {
        return by_bands(samples, real, floor * size as f64);
    }
    // An empty border gives a short record's pencil the one singular value that shows the noise.
    let border = usize::from(samples.len() < TINY);
    let hankel = |shift: usize| {
        Array2::from_shape_fn((size + border, size + border), |(a, b)| {
            if a.max(b) < size { samples[a + b + shift] } else { Complex64::ZERO }
        })
    };
    let mut terms =
        as_terms(&pencil::exponents(&hankel(0), &hankel(1), floor).unwrap_or_default(), real);
    terms.retain(|term| !real || term.on_axis || term.exponent.im > 0.0);
    terms
}

/// For a real signal, marks the exponents that have no conjugate partner.
pub fn as_terms(exponents: &[Complex64], real: bool) -> Vec<Term> {
    let ratios: Vec<Complex64> = exponents.iter().map(|s| s.exp()).collect();
    let term = |(j, &s): (usize, &Complex64)| {
        let on_axis = real && is_own_image(&ratios, j, ratios[j].conj());
        if on_axis { Term::on_axis(s) } else { Term::new(s) }
    };
    exponents.iter().enumerate().map(term).collect()
}

fn by_bands(samples: &[Complex64], real: bool, floor: f64) -> Vec<Term> {
    let size = samples.len() / 4 * 2;
    let spacing = TAU / size as f64;
    let matrices = [0, 1].map(|shift| FourierHankel::new(&samples[shift..], size));
    let span = if real { size / 2 } else { size };
    let steps = (span as f64 / (BAND as f64 - 2.0 * GUARD)).ceil() as usize;
    let centre = |band: usize| band * span / steps;
    // A real signal has bands centred on both ends, where conjugates meet. A complex one's close up.
    let bands: Vec<Vec<Term>> = (0..steps + usize::from(real))
        .into_par_iter()
        .map(|band| {
            let first = centre(band) + size - BAND / 2;
            let [matrix, shifted] = matrices.each_ref().map(|matrix| matrix.block(first));
            let mut found = pencil::exponents(&matrix, &shifted, floor).unwrap_or_default();
            found.retain(|s| s.re.abs() < 0.5 * BAND as f64 * spacing);
            let at_end = real && (band == 0 || band == steps);
            let mut terms = as_terms(&found, at_end);
            let middle = centre(band) as f64 * spacing;
            let offset = |s: &Complex64| wrapped(s.im - middle).abs() / spacing;
            // Towards a band's edge an exponent may lack its partner without being real.
            for (term, s) in terms.iter_mut().zip(&found).filter(|(_, s)| offset(s) > 0.5 * GUARD) {
                *term = Term::new(*s);
            }
            terms.retain(|term| !real || term.on_axis || term.exponent.im > 0.0);
            terms
        })
        .collect();
    // Neighbours meet where neither has a term, so that none is taken twice or not at all.
    let cuts: Vec<f64> = (0..steps)
        .map(|band| {
            let middle = 0.5 * (centre(band) + centre(band + 1)) as f64 * spacing;
            let both = bands[band].iter().chain(&bands[(band + 1) % bands.len()]);
            middle
                + widest_gap(both.map(|t| wrapped(t.exponent.im - middle)), GUARD / 3.0 * spacing)
        })
        .collect();
    let mut terms = Vec::new();
    for (band, found) in bands.iter().enumerate() {
        let middle = centre(band) as f64 * spacing;
        let first = if real { -spacing } else { cuts[steps - 1] - TAU };
        let low = band.checked_sub(1).map_or(first, |before| cuts[before]);
        let range = low - middle..cuts.get(band).copied().unwrap_or(PI + spacing) - middle;
        terms.extend(found.iter().filter(|t| range.contains(&wrapped(t.exponent.im - middle))));
    }
    terms
}

/// The middle of the widest gap between the points, within ±`reach`.
fn widest_gap(points: impl Iterator<Item = f64>, reach: f64) -> f64 {
    let mut points: Vec<f64> = points.filter(|x| x.abs() < reach).chain([-reach, reach]).collect();
    points.sort_by(f64::total_cmp);
    let widest = points.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or(0.0, |gap| 0.5 * (gap[0] + gap[1]))
}

/// Uⱼₖ = Σ uⱼᵃ·uₖᵇ·xₐ₊ᵦ over a, b < M, with uⱼ = exp(−2πij/M). Off the diagonal it is the divided
/// difference (Gⱼ − Gₖ)/(uⱼ − uₖ) of Gⱼ = Σ uⱼᵐ⁺¹·(xₘ − xₘ₊M), so two FFTs give all of it.
struct FourierHankel {
    /// Gⱼ/uⱼ.
    differences: Vec<Complex64>,
    diagonal: Vec<Complex64>,
    /// 1/(1 − uₔ) for 0 < d < `BAND`.
    kernel: Vec<Complex64>,
}

impl FourierHankel {
    fn new(samples: &[Complex64], size: usize) -> Self {
        // The sample 2M − 1 is in neither sum: it would add the same to every Gⱼ.
        let late = |m: usize| if m + 1 < size { samples[m + size] } else { samples[m] };
        let mut differences: Vec<_> = (0..size).map(|m| samples[m] - late(m)).collect();
        let mut diagonal: Vec<_> = (0..size)
            .map(|m| (m + 1) as f64 * samples[m] + (size - 1 - m) as f64 * late(m))
            .collect();
        let transform = FftPlanner::new().plan_fft_forward(size);
        transform.process(&mut differences);
        transform.process(&mut diagonal);
        let kernel = |d: usize| Complex64::new(0.5, -0.5 / (PI * d as f64 / size as f64).tan());
        Self { differences, diagonal, kernel: (0..BAND).map(kernel).collect() }
    }

    fn block(&self, first: usize) -> Array2<Complex64> {
        let size = self.diagonal.len();
        let differences: Vec<_> =
            (first..first + BAND).map(|j| self.differences[j % size]).collect();
        Array2::from_shape_fn((BAND, BAND), |(j, k)| {
            let (j, k) = (j.min(k), j.max(k));
            if j == k {
                self.diagonal[(first + j) % size]
            } else {
                differences[k] + (differences[j] - differences[k]) * self.kernel[k - j]
            }
        })
    }
}
