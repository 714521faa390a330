//! The field of a ring of sources: the azimuthal modes of G = exp(ikR)/(4πR) and of ∂G/∂n′,
//!
//! `∫ G·cos mφ dφ` over a turn, with `R² = d² + 4ρρ′·sin²(φ/2)`.
//!
//! One quadrature in φ serves all modes: the integrand is sampled in vectors over φ, and multiplied
//! by a table of weighted cosines in vectors over m.

mod rule;

use std::ops::Range;
use std::sync::OnceLock;

use fearless_simd::{Level, dispatch, prelude::*};
use num_complex::Complex64;
use specfun::kernels::lanes;

use crate::geometry::{Point, dot};
use rule::{LANES, Table};

/// The range of log₂(d²/ρρ′) that has rules of its own.
const CLOSEST: i32 = -160;
const FARTHEST: i32 = 12;
/// The most classes of how fast the phase kR turns with φ.
const MAX_BANDS: f64 = 8.0;

/// A target, and a ring with its normal.
pub struct Pair {
    pub target_rho: f64,
    pub rho: f64,
    /// From the ring to the target in the meridian plane; its length is d.
    pub separation: Point,
    pub normal: Point,
}

/// The kernels for one wavenumber and a range of modes. Rules are made as they are first needed.
pub struct Rings {
    k: Complex64,
    modes: Range<usize>,
    digits: f64,
    bands: usize,
    /// The width of a band in metres: bands class the greatest dR/dφ.
    band: f64,
    tables: Vec<OnceLock<Table>>,
    level: Level,
}

impl Rings {
    /// For rings no wider than `radius`, to so many decimal `digits`.
    pub fn new(k: Complex64, modes: Range<usize>, radius: f64, digits: f64) -> Self {
        let bands = (k.norm() * radius / 4.0).ceil().clamp(1.0, MAX_BANDS) as usize;
        let tables = (0..(FARTHEST - CLOSEST + 1) as usize * bands).map(|_| OnceLock::new());
        let (band, level) = (radius / bands as f64, specfun::simd::level());
        Self { k, modes, digits: digits.min(16.0), bands, band, tables: tables.collect(), level }
    }

    pub fn wavenumber(&self) -> Complex64 {
        self.k
    }

    pub fn modes(&self) -> Range<usize> {
        self.modes.clone()
    }

    /// The numbers in one slot of sums: four parts for each mode, in blocks of `LANES` modes.
    pub fn width(&self) -> usize {
        4 * self.modes.len().next_multiple_of(LANES)
    }

    /// The single and the double layer in a `slot` of `sums`, for the mode at `index` of the range.
    #[inline]
    pub fn read(&self, sums: &[f64], slot: usize, index: usize) -> [Complex64; 2] {
        let parts = &sums[slot * self.width() + 4 * LANES * (index / LANES) + index % LANES..];
        [0, 2].map(|part| Complex64::new(parts[part * LANES], parts[(part + 1) * LANES]))
    }

    /// Adds the kernels, times each of `weights`, to successive slots of `sums`.
    pub fn add(&self, pair: &Pair, weights: &[f64], sums: &mut [f64], scratch: &mut Vec<f64>) {
        let table = self.table(pair);
        let length = 4 * table.squared_sines.len();
        if scratch.len() < length {
            scratch.resize(length, 0.0);
        }
        let (samples, width) = (&mut scratch[..length], self.width());
        dispatch!(self.level, simd => {
            sample(simd, self.k, pair, &table.squared_sines, samples);
            transform(simd, samples, &table.cosines, weights, sums, width);
        });
    }

    fn table(&self, pair: &Pair) -> &Table {
        let (square, product) = (dot(pair.separation, pair.separation), pair.target_rho * pair.rho);
        let exponent = ((square / product).abs().to_bits() >> 52) as i32 - 1023;
        // Close rings need few classes, as their rules grow only with the logarithm.
        let exponent =
            if exponent < -4 { exponent & !3 } else { exponent }.clamp(CLOSEST, FARTHEST);
        let mut band = 0;
        if self.bands > 1 {
            let rate = pair.rho.min(pair.target_rho).min(product / square.sqrt());
            band = ((rate / self.band) as usize).min(self.bands - 1);
        }
        self.tables[(exponent - CLOSEST) as usize * self.bands + band].get_or_init(|| {
            let distance = 2.0 * (0.5 * 2f64.powi(exponent).sqrt()).asinh();
            let rate = self.k.norm() * self.band * (band + 1) as f64;
            Table::new(distance, rate, self.modes(), self.digits)
        })
    }
}

/// Fills `samples` with 4π times the real and imaginary parts of G and ∂G/∂n′, in blocks of `LANES`.
#[inline(always)]
fn sample<S: Simd>(simd: S, k: Complex64, pair: &Pair, squared_sines: &[f64], samples: &mut [f64]) {
    let splat = |x: f64| S::f64s::splat(simd, x);
    let square = splat(dot(pair.separation, pair.separation));
    let height = splat(dot(pair.separation, pair.normal));
    let (spread, tilt) =
        (4.0 * pair.target_rho * pair.rho, -2.0 * pair.normal[0] * pair.target_rho);
    let length = S::f64s::LEN;
    for (sines, out) in squared_sines.chunks_exact(LANES).zip(samples.chunks_exact_mut(4 * LANES)) {
        for lane in (0..LANES).step_by(length) {
            let sine = S::f64s::from_slice(simd, &sines[lane..lane + length]);
            let distance = sine.mul_add(spread, square).sqrt();
            let inverse = splat(1.0) / distance;
            let phase = distance * k.re;
            let (sin, cos) = lanes::sin_cos(simd, phase);
            let decay = distance * k.im;
            let size = if k.im == 0.0 { inverse } else { inverse * lanes::exp(simd, -decay) };
            let (re, im) = (cos * size, sin * size);
            // ∂G/∂n′ = G·(1 − ikR)·n′·(x − x′)/R².
            let slope = sine.mul_add(tilt, height) * inverse * inverse;
            let real = decay + 1.0;
            let double = [re.mul_add(real, im * phase), im.mul_sub(real, re * phase)];
            let parts = [re, im, double[0] * slope, double[1] * slope];
            for (part, values) in parts.into_iter().enumerate() {
                values.store_slice(&mut out[part * LANES + lane..][..length]);
            }
        }
    }
}

/// Sums the samples against the cosines of each mode.
#[inline(always)]
fn transform<S: Simd>(
    simd: S,
    samples: &[f64],
    cosines: &[f64],
    weights: &[f64],
    sums: &mut [f64],
    width: usize,
) {
    let length = S::f64s::LEN;
    for (block, cosines) in cosines.chunks_exact(samples.len() / 4 * LANES).enumerate() {
        for lane in (0..LANES).step_by(length) {
            // Two sets of sums hide the latency of the additions.
            let mut totals = [[S::f64s::splat(simd, 0.0); 4]; 2];
            for (samples, cosines) in
                samples.chunks_exact(4 * LANES).zip(cosines.chunks_exact(LANES * LANES))
            {
                for node in 0..LANES {
                    let cosine =
                        S::f64s::from_slice(simd, &cosines[node * LANES + lane..][..length]);
                    for (part, total) in totals[node % 2].iter_mut().enumerate() {
                        *total = cosine.mul_add(samples[part * LANES + node], *total);
                    }
                }
            }
            let [even, odd] = totals;
            let totals = [even[0] + odd[0], even[1] + odd[1], even[2] + odd[2], even[3] + odd[3]];
            for (slot, &weight) in weights.iter().enumerate() {
                let sums = &mut sums[slot * width + block * 4 * LANES..][..4 * LANES];
                for (part, total) in totals.iter().enumerate() {
                    let sum = &mut sums[part * LANES + lane..][..length];
                    total.mul_add(weight, S::f64s::from_slice(simd, sum)).store_slice(sum);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use quadrature::{Rule, panels};

    use super::*;

    #[test]
    fn every_vector_width_matches_a_scalar_sum() -> Result<(), quadrature::InvalidInput> {
        let rule =
            Rule::gauss_legendre(20)?.composite(&panels::graded(0.0, PI, 0.5, 1e-9, 0.1)?)?;
        let cases = [(0.3, 0.0, 1e-7), (25.0, 0.0, 0.02), (25.0, 2.0, 0.4), (60.0, 0.0, 5.0)];
        for (level, (re, im, gap)) in
            specfun::simd::available_levels().into_iter().flat_map(|l| cases.map(|case| (l, case)))
        {
            let k = Complex64::new(re, im);
            let rings = Rings { level, ..Rings::new(k, 3..22, 1.0, 14.0) };
            let pair =
                Pair { target_rho: 1.0, rho: 1.0, separation: [0.0, gap], normal: [0.6, 0.8] };
            let mut sums = vec![0.0; rings.width()];
            rings.add(&pair, &[1.0], &mut sums, &mut Vec::new());
            for (index, m) in rings.modes().enumerate() {
                let want = [false, true].map(|double| {
                    rule.integrate(|phi| {
                        let chord = 2.0 * (0.5 * phi).sin();
                        let (r, height) = (gap.hypot(chord), 0.8 * gap - 0.3 * chord * chord);
                        let ikr = Complex64::I * k * r;
                        let g = ikr.exp() / (2.0 * PI * r) * (m as f64 * phi).cos();
                        if double { g * (1.0 - ikr) * height / (r * r) } else { g }
                    })
                });
                for (got, want) in rings.read(&sums, 0, index).into_iter().zip(want) {
                    assert!((got - want).norm() < 1e-12 * (1.0 + want.norm()), "{k} {gap} {m}");
                }
            }
        }
        Ok(())
    }
}
