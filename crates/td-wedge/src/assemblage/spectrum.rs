//! The transfer function of one ping, at every frequency up to a highest.
//!
//! Each Gauss node of each edge is an arrival. Short bins of path length keep the moments of their
//! arrivals, and so a Taylor series in the wavenumber: a further frequency costs no further edges.

use std::sync::LazyLock;

use fearless_simd::{dispatch, prelude::*};
use quadrature::{Complex64, Estimate, Rule};
use specfun::kernels::lanes::sin_cos;

use super::Ping;
use super::directivity::{Directivity, Probe};
use super::lanes::{Wedges, splat};
use super::samples::WHOLE;
use super::sweep::Collector;
use crate::Error;
use crate::wedge::edge::Edge;

const MOMENTS: usize = 8;
const FACTORIALS: [f64; MOMENTS + 1] = [1.0, 1.0, 2.0, 6.0, 24.0, 120.0, 720.0, 5040.0, 40320.0];
const MAX_NODES: usize = 40;
/// The scalar path's nodes on a panel, and the most radians of phase along one.
const PANEL: (usize, f64) = (16, 6.0);
/// Bins between two fresh evaluations of the phase, which is recurred in between.
const RUN: usize = 16;

/// Gauss rules of 1, 2, … nodes.
static RULES: LazyLock<Vec<Rule>> =
    LazyLock::new(|| (1..=MAX_NODES).flat_map(Rule::gauss_legendre).collect());

#[derive(Clone)]
pub struct Spectrum {
    /// The highest wavenumber.
    wavenumber: f64,
    accuracy: f64,
    /// The path at the centre of the first bin.
    start: f64,
    width: f64,
    /// Σ amplitude·xᵖ, x being the distance from the bin's centre in bins.
    bins: Vec<[f64; MOMENTS]>,
    /// Over the edges: their error bounds, their sizes, and the squares of those.
    totals: [f64; 3],
    /// The relative error of the surface's waves.
    pub surface_error: f64,
}

impl Spectrum {
    /// For paths within `range`. `accuracy` is that of each edge, relative to its own size.
    pub fn new(range: [f64; 2], wavenumber: f64, accuracy: f64) -> Self {
        let phase = (0.1 * accuracy * FACTORIALS[MOMENTS]).powf(1.0 / MOMENTS as f64).min(0.5);
        let width = (2.0 * phase / wavenumber).min(range[1] - range[0]);
        let bins = vec![[0.0; MOMENTS]; ((range[1] - range[0]) / width) as usize + 2];
        Self {
            wavenumber,
            accuracy,
            start: range[0],
            width,
            bins,
            totals: [0.0; 3],
            surface_error: 0.0,
        }
    }

    /// Drops the empty bins at both ends.
    pub fn trimmed(mut self) -> Self {
        let is_used = |bin: &[f64; MOMENTS]| *bin != [0.0; MOMENTS];
        let first = self.bins.iter().position(is_used).unwrap_or(0);
        let last = self.bins.iter().rposition(is_used).unwrap_or(0);
        self.bins = self.bins[first..=last].to_vec();
        self.start += first as f64 * self.width;
        self
    }

    /// The shortest and the longest path.
    pub fn range(&self) -> [f64; 2] {
        [-0.5, self.bins.len() as f64 - 0.5].map(|place| self.start + place * self.width)
    }

    /// H·exp(−ik·`origin`) at each of the `wavenumbers`.
    pub fn at(&self, wavenumbers: &[f64], origin: f64) -> Vec<Estimate<Complex64>> {
        let values = dispatch!(specfun::simd::level(), simd => self.sum(simd, wavenumbers));
        let [bound, size, squares] = self.totals;
        let estimate = |(value, k): (Complex64, &f64)| {
            let series = (0.5 * k * self.width).powi(MOMENTS as i32) / FACTORIALS[MOMENTS];
            // Errors in the paths and heights have a common part, and parts that add as squares.
            let turned = (2.0 * f64::EPSILON * k.abs() * self.range()[1]).min(2.0);
            let error = bound
                + series * size
                + (turned + self.surface_error) * (value.norm() + squares.sqrt());
            Estimate::new(value * Complex64::cis(k * (self.start - origin)), error)
        };
        values.into_iter().zip(wavenumbers).map(estimate).collect()
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, wavenumbers: &[f64]) -> Vec<Complex64> {
        let (zero, mut values) = (splat(simd, 0.0), Vec::with_capacity(wavenumbers.len()));
        for chunk in wavenumbers.chunks(S::f64s::LEN) {
            let step = S::f64s::from_fn(simd, |lane| chunk[lane.min(chunk.len() - 1)]) * self.width;
            // (i·step)ᵖ/p!, without the i of the odd ones.
            let mut terms = [zero + 1.0; MOMENTS];
            for p in 1..MOMENTS {
                terms[p] = terms[p - 1] * step * (if p % 2 == 0 { -1.0 } else { 1.0 } / p as f64);
            }
            let ((sin, cos), mut total) = (sin_cos(simd, step), [zero; 2]);
            for (run, bins) in self.bins.chunks(RUN).enumerate() {
                let (mut re, mut im) = (zero, zero);
                for bin in bins.iter().rev() {
                    let (mut even, mut odd) = (zero, zero);
                    for p in (0..MOMENTS).step_by(2) {
                        (even, odd) =
                            (terms[p].mul_add(bin[p], even), terms[p + 1].mul_add(bin[p + 1], odd));
                    }
                    (re, im) = (
                        re.mul_add(cos, im.mul_add(-sin, even)),
                        re.mul_add(sin, im.mul_add(cos, odd)),
                    );
                }
                let (s, c) = sin_cos(simd, step * (run * RUN) as f64);
                total = [total[0] + re * c - im * s, total[1] + re * s + im * c];
            }
            values.extend(
                (0..chunk.len()).map(|lane| Complex64::new(total[0][lane], total[1][lane])),
            );
        }
        values
    }

    #[inline(always)]
    fn deposit(&mut self, bin: usize, x: f64, amplitude: f64) {
        let (square, sums) = (x * x, &mut self.bins[bin]);
        let low = [amplitude, amplitude * x, amplitude * square, amplitude * x * square];
        for p in 0..4 {
            sums[p] += low[p];
            sums[p + 4] += low[p] * (square * square);
        }
    }

    fn deposit_at(&mut self, path: f64, amplitude: f64) {
        let place = (path - self.start) / self.width;
        let bin = (place.round() as usize).min(self.bins.len() - 1);
        self.deposit(bin, place - bin as f64, amplitude);
    }

    fn count(&mut self, size: f64, error: f64) {
        self.totals = [self.totals[0] + error, self.totals[1] + size, self.totals[2] + size * size];
    }
}

impl Collector for Spectrum {
    fn size(&self) -> usize {
        MOMENTS * self.bins.len()
    }

    #[inline(always)]
    fn add_lanes<S: Simd>(
        &mut self,
        simd: S,
        ping: &Ping,
        wedges: &Wedges<S>,
        directivity: &Directivity<S>,
        probe: &Probe<S>,
    ) -> S::mask64s {
        let (Probe { size, path, .. }, zero) = (*probe, splat(simd, 0.0));
        let (decay, rounding) = probe.decay_and_rounding();
        // The Chebyshev coefficients of exp(i(κx + αx²)) are below the Taylor coefficients of
        // exp(κy/2 + αy²/4). A rule of n nodes first misses that of degree 2n in the product with β.
        let (slope, curve) =
            (path[1].abs() * (0.5 * self.wavenumber), path[2] * (0.25 * self.wavenumber));
        let mut live = wedges.live & decay.simd_lt(0.3);
        let (mut earlier, mut term, mut tail, mut count) = (zero, zero + 1.0, zero + 1.0, 0);
        while count < MAX_NODES && (live & !tail.simd_le(self.accuracy)).any_true() {
            count += 1;
            for degree in [2 * count - 1, 2 * count] {
                (earlier, term) = (term, (slope * term + curve * earlier) * (1.0 / degree as f64));
                tail = tail.mul_add(decay, term);
            }
        }
        live &= tail.simd_le(self.accuracy);
        if live.all_false() {
            return wedges.live;
        }
        for (node, weight) in RULES[count - 1].iter() {
            let (value, path) = directivity.at(simd, ping, wedges, node);
            let place = live.select((path - self.start) * (1.0 / self.width), zero);
            let bin = place.max(0.0).min((self.bins.len() - 1) as f64) + WHOLE;
            let (x, amplitude) = (place - (bin - WHOLE), live.select(value * weight, zero));
            for (lane, bin) in bin.to_bits().as_slice().iter().enumerate() {
                self.deposit(*bin as u32 as usize, x[lane], amplitude[lane]);
            }
        }
        let size = live.select(size, zero);
        self.totals[0] += live.select(size * (tail + rounding), zero).reduce_sum();
        self.totals[1] += size.reduce_sum();
        self.totals[2] += (size * size).reduce_sum();
        wedges.live & !live
    }

    /// Graded panels, on which the rule is exact to rounding.
    #[inline(never)]
    fn add_edge(&mut self, edge: &Edge) -> Result<(), Error> {
        let mut size = 0.0;
        for (range, count) in edge.stretches() {
            for panel in edge.breaks(range, PANEL.1 / self.wavenumber).windows(2) {
                for (eta, weight) in RULES[PANEL.0 - 1].iter_on(panel[0], panel[1]) {
                    let [value, modulus] = edge.density(eta);
                    self.deposit_at(edge.path(eta), count * weight * value);
                    size += count * weight * modulus;
                }
            }
        }
        self.count(size, 16.0 * f64::EPSILON * size);
        Ok(())
    }

    fn add_arrival(&mut self, path: f64, amplitude: f64) {
        self.deposit_at(path, amplitude);
        self.count(amplitude.abs(), 4.0 * f64::EPSILON * amplitude.abs());
    }

    fn absorb(&mut self, other: &Self) {
        let sums = self.bins.as_flattened_mut().iter_mut().chain(&mut self.totals);
        for (sum, part) in sums.zip(other.bins.as_flattened().iter().chain(&other.totals)) {
            *sum += part;
        }
    }
}
