//! The impulse response of one ping.
//!
//! The integrand along an edge is a polynomial, and the stretch of edge whose path is below a
//! sample's border is known in closed form; so a sample gets a difference of antiderivatives.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use quadrature::{Rule, Tolerance};

use super::Ping;
use super::directivity::{Directivity, Probe, ROUNDING};
use super::lanes::{Wedges, splat};
use super::sweep::Collector;
use crate::Error;
use crate::sampling::Slots;
use crate::wedge::edge::Edge;

const MAX_NODES: usize = 12;
/// Adding this leaves a whole number in the lowest bits.
pub const WHOLE: f64 = (1_u64 << 52) as f64;

/// Gauss nodes, each with the antiderivative of its Lagrange polynomial as coefficients of x, x², ….
type Basis = Vec<(f64, Vec<f64>)>;

/// The basis of each number of nodes.
static BASES: LazyLock<Vec<Basis>> = LazyLock::new(|| {
    let basis = |count: usize| {
        let nodes = Rule::gauss_legendre(count).map_or(Vec::new(), |rule| rule.nodes().to_vec());
        let antiderivative = |node: f64| {
            let mut powers = vec![1.0];
            for other in nodes.iter().filter(|&&other| other != node) {
                powers.push(0.0);
                for k in (0..powers.len()).rev() {
                    let lower = if k > 0 { powers[k - 1] } else { 0.0 };
                    powers[k] = (lower - other * powers[k]) / (node - other);
                }
            }
            powers.iter().zip(1..).map(|(power, degree)| power / f64::from(degree)).collect()
        };
        nodes.iter().map(|&node| (node, antiderivative(node))).collect()
    };
    (0..=MAX_NODES).map(basis).collect()
});

#[derive(Clone)]
pub struct Samples {
    slots: Slots,
    accuracy: f64,
    /// The integral over each slot, and a bound on its error.
    pub sums: Vec<[f64; 2]>,
}

impl Samples {
    /// `accuracy` is that of each edge, relative to its own size.
    pub fn new(slots: Slots, accuracy: f64) -> Self {
        Self { slots, accuracy, sums: vec![[0.0; 2]; slots.last + 1] }
    }

    #[inline(always)]
    fn slot_of<S: Simd>(&self, path: S::f64s) -> S::f64s {
        let Slots { width, offset, last } = self.slots;
        (path * (1.0 / width) - offset).floor().max(0.0).min(last as f64)
    }

    /// Shares out the antiderivative Σ `powers[k]`·xᵏ⁺¹ among the slots.
    #[inline(always)]
    fn spread<S: Simd>(
        &mut self,
        simd: S,
        ping: &Ping,
        wedges: &Wedges<S>,
        powers: &[S::f64s],
        probe: &Probe<S>,
        error: S::f64s,
    ) {
        let (zero, inverse, live) = (splat(simd, 0.0), wedges.per_half, wedges.live);
        let ([rs, _, zs], [rr, _, zr]) = (wedges.source, wedges.receiver);
        let (rise, middle) = (zr - zs, (zr + zs) * 0.5);
        let (outer, inner) =
            ((rs + rr) * (rs + rr) + rise * rise, (rs - rr) * (rs - rr) + rise * rise);
        // The path is convex along the edge, so these hold it between them.
        let Probe { path: [path, slope, curve], size, .. } = *probe;
        let (shortest, longest) = (path - slope.abs(), path + slope.abs() + curve);
        let mut slot = live.select(self.slot_of::<S>(shortest), zero);
        let last = live.select(self.slot_of::<S>(longest), zero).max(slot);
        // The rounding of the path moves this much across a border.
        let moved =
            size * (longest * f64::EPSILON * (longest - shortest).approximate_recip()).min(1.0);
        let error = last.simd_gt(slot).select(error + moved, error);
        let whole =
            antiderivative::<S>(powers, zero + 1.0) - antiderivative::<S>(powers, zero - 1.0);
        let (mut before, mut active) = (zero, live);
        loop {
            let goes_on = active & slot.simd_lt(last);
            let mut below = whole;
            if goes_on.any_true() {
                // The two roots z of m + l = border.
                let border = (slot + (1.0 + self.slots.offset)) * self.slots.width;
                let square = (border * border).max(outer);
                let (centre, reach) = if ping.monostatic {
                    (middle, (square - outer).sqrt() * 0.5)
                } else {
                    let root = ((square - outer) * (square - inner)).sqrt();
                    let scale = splat(simd, 0.5) / (square - rise * rise);
                    (middle + rise * (rs - rr) * (rs + rr) * scale, border * root * scale)
                };
                let low = ((centre - reach) * inverse).max(-1.0).min(1.0);
                let high = ((centre + reach) * inverse).max(-1.0).min(1.0);
                let part = antiderivative::<S>(powers, high) - antiderivative::<S>(powers, low);
                below = goes_on.select(part, whole);
            }
            let (first, second) =
                active.select(below - before, zero).interleave(active.select(error, zero));
            let places = (slot + WHOLE).to_bits();
            let pairs = first.as_slice().chunks_exact(2).chain(second.as_slice().chunks_exact(2));
            for (place, pair) in places.as_slice().iter().zip(pairs) {
                let sum = &mut self.sums[*place as u32 as usize];
                *sum = [sum[0] + pair[0], sum[1] + pair[1]];
            }
            if goes_on.all_false() {
                return;
            }
            (before, active, slot) = (below, goes_on, (slot + 1.0).min(last));
        }
    }
}

#[inline(always)]
fn antiderivative<S: Simd>(powers: &[S::f64s], x: S::f64s) -> S::f64s {
    let mut sum = powers[powers.len() - 1];
    for &power in powers.iter().rev().skip(1) {
        sum = sum.mul_add(x, power);
    }
    sum * x
}

impl Collector for Samples {
    fn size(&self) -> usize {
        2 * self.sums.len()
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
        let Probe { taylor: [mean, slope], size, decay_squared: mut tail, .. } = *probe;
        // Taylor coefficients fall half as fast as Chebyshev's.
        if (wedges.live & !(tail * 4.0).simd_le(self.accuracy)).all_false() {
            let error = size * tail.mul_add(4.0, probe.nearness_squared * ROUNDING);
            self.spread(simd, ping, wedges, &[mean, slope * 0.5], probe, error);
            return wedges.live & !wedges.live;
        }
        let (decay, rounding) = probe.decay_and_rounding();
        let sixth = tail * tail * tail;
        let live = wedges.live & (sixth * sixth).simd_le(self.accuracy) & decay.simd_lt(0.2);
        let mut count = 2;
        while count < MAX_NODES && (live & tail.simd_gt(self.accuracy)).any_true() {
            (count, tail) = (count + 1, tail * decay);
        }
        // The midpoint's value is taken out, since powers of x amplify rounding.
        let mut powers = [splat(simd, 0.0); MAX_NODES];
        for (node, basis) in &BASES[count] {
            let value = directivity.at(simd, ping, wedges, *node).0 - mean;
            for (power, &share) in powers.iter_mut().zip(basis) {
                *power = value.mul_add(share, *power);
            }
        }
        powers[0] += mean;
        let served = wedges.with_live(live);
        self.spread(simd, ping, &served, &powers[..count], probe, size * (tail + rounding));
        wedges.live & !live
    }

    #[inline(never)]
    fn add_edge(&mut self, edge: &Edge) -> Result<(), Error> {
        Ok(edge.sample(self.slots, Tolerance::new(self.accuracy)?, |slot, integral| {
            self.sums[slot][0] += integral.value;
            self.sums[slot][1] += integral.error;
        })?)
    }

    fn add_arrival(&mut self, path: f64, amplitude: f64) {
        let sum = &mut self.sums[self.slots.of(path)];
        *sum = [sum[0] + amplitude, sum[1] + 4.0 * f64::EPSILON * amplitude.abs()];
    }

    fn absorb(&mut self, other: &Self) {
        for (sum, part) in self.sums.iter_mut().zip(&other.sums) {
            *sum = [sum[0] + part[0], sum[1] + part[1]];
        }
    }
}
