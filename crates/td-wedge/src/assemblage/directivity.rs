//! The integrand along a vector of edges, each mapped to (−1, 1).

use std::f64::consts::PI;

use fearless_simd::prelude::*;

use super::Ping;
use super::elementary::{exp, ln_ratio, unsigned_sin_cos};
use super::lanes::{Wedges, splat};

/// What β needs of the angles. With C = cosh νη − 1 and s± = sin(ν(π ± δ)/2), its terms pair up as
/// D(π + δ) + D(π − δ) = 2 sin νπ · (C cos νδ + 2s₊s₋)/((C + 2s₊²)(C + 2s₋²)),
/// so that nothing cancels at an edge that is nearly flat.
#[derive(Clone, Copy)]
pub struct Directivity<S: Simd> {
    /// ν.
    pub index: S::f64s,
    /// −2ν sin νπ/(16π²), times half the edge's length.
    factor: S::f64s,
    /// [cos νδ, 2s₊s₋, 2s₊², 2s₋²] for δ = θs − θr and θs + θr.
    pairs: [[S::f64s; 4]; 2],
}

/// A first look at the edges, from their midpoints.
#[derive(Clone, Copy)]
pub struct Probe<S: Simd> {
    /// The integrand and its derivative.
    pub taylor: [S::f64s; 2],
    /// The integral, if nothing cancelled.
    pub size: S::f64s,
    /// The path, its first derivative, and a bound on its second.
    pub path: [S::f64s; 3],
    /// The square of the factor by which the integrand's Chebyshev coefficients fall with each degree.
    pub decay_squared: S::f64s,
    /// The square of the factor by which a pole's nearness amplifies rounding.
    pub nearness_squared: S::f64s,
}

/// The integrand's relative rounding, far from any pole.
pub const ROUNDING: f64 = 4.0 * f64::EPSILON;

impl<S: Simd> Probe<S> {
    /// The fall of the coefficients with each degree, and the integrand's relative rounding.
    #[inline(always)]
    pub fn decay_and_rounding(&self) -> (S::f64s, S::f64s) {
        (self.decay_squared.sqrt(), self.nearness_squared.sqrt() * ROUNDING)
    }
}

impl<S: Simd> Directivity<S> {
    #[inline(always)]
    pub fn new(simd: S, ping: &Ping, wedges: &Wedges<S>) -> Self {
        let index = splat(simd, PI) / (wedges.bend + PI);
        // νπ/2 = π/2 − ν·bend/2. All that follows is even in each pair of a sine and a cosine.
        let half_index = index * 0.5;
        let (cos, sin) = unsigned_sin_cos(simd, half_index * wedges.bend);
        let (source, receiver) = (wedges.source[1], wedges.receiver[1]);
        let difference = if ping.monostatic {
            let square = sin * (sin + sin);
            [splat(simd, 1.0), square, square, square]
        } else {
            Self::pair(sin, cos, unsigned_sin_cos(simd, half_index * (source - receiver)))
        };
        let sum = Self::pair(sin, cos, unsigned_sin_cos(simd, half_index * (source + receiver)));
        let factor = (index * wedges.half * (-0.25 / (PI * PI))) * (sin * cos);
        Self { index, factor, pairs: [difference, sum] }
    }

    #[inline(always)]
    fn pair(sin: S::f64s, cos: S::f64s, (s, c): (S::f64s, S::f64s)) -> [S::f64s; 4] {
        let (plus, minus) = (sin.mul_add(c, cos * s), sin.mul_sub(c, cos * s));
        [c.mul_sub(c, s * s), (plus + plus) * minus, (plus + plus) * plus, (minus + minus) * minus]
    }

    /// ν|η|, from exp(±η). It stops where β is far below rounding.
    #[inline(always)]
    pub fn exponent(&self, simd: S, growth: [S::f64s; 2]) -> S::f64s {
        (self.index * ln_ratio(simd, growth)).abs().min(100.0)
    }

    /// The integrand and the path at `x`.
    #[inline(always)]
    pub fn at(&self, simd: S, ping: &Ping, wedges: &Wedges<S>, x: f64) -> (S::f64s, S::f64s) {
        let z = wedges.half * x;
        let legs @ [m, l] = wedges.legs(ping, z);
        let power = exp(simd, self.exponent(simd, wedges.growth(z, legs)));
        let c = (power - 1.0) * (power - 1.0) / (power + power);
        let [a, b] = self.pairs;
        let (first, second) = ((c + a[2]) * (c + a[3]), (c + b[2]) * (c + b[3]));
        let sum = c.mul_add(a[0], a[1]) * second + c.mul_add(b[0], b[1]) * first * ping.sign;
        (self.factor * sum / (first * second * m * l), m + l)
    }

    /// The look from the midpoints, where the legs are m and l and `power` is exp(ν|η|).
    #[inline(always)]
    pub fn probe(
        &self,
        simd: S,
        ping: &Ping,
        wedges: &Wedges<S>,
        [m, l, power]: [S::f64s; 3],
    ) -> Probe<S> {
        let ([rs, _, zs], [rr, _, zr], half) = (wedges.source, wedges.receiver, wedges.half);
        let inverse = splat(simd, 0.5) / (power * m * l);
        let (per_legs, ratio) = (inverse * (power + power), (power - 1.0) * inverse * (m * l));
        let (c, sinh) = (ratio * (power - 1.0), ratio * (power + 1.0));
        let (per_m, per_l) = (per_legs * l, per_legs * m);
        let eta_rate = half * (per_m + per_l);
        let c_fall = (sinh * self.index * eta_rate).copysign(zs.mul_add(rr, zr * rs));
        let [a, b] = self.pairs;
        let (first, second) = ((c + a[2]) * (c + a[3]), (c + b[2]) * (c + b[3]));
        let both = splat(simd, 1.0) / (first * second);
        let (per_first, per_second) = (both * second, both * first);
        let (one, two) = (c.mul_add(a[0], a[1]) * per_first, c.mul_add(b[0], b[1]) * per_second);
        let sum = two.mul_add(ping.sign, one);
        let fall = (two.mul_sub((c + b[2]) + (c + b[3]), b[0]) * per_second)
            .mul_add(ping.sign, one.mul_sub((c + a[2]) + (c + a[3]), a[0]) * per_first);
        let (from_source, from_receiver) = (zs * half * per_m, zr * half * per_l);
        let spreading = from_source.mul_add(per_m, from_receiver * per_l);
        let scale = self.factor * per_legs;
        // The nearest singularity is a pole of β, at about √(2·gap)/ν in η, or a branch point of m or
        // l. From a distance d, the coefficients on an edge of half-length h fall by h/2d.
        let gap = c + a[2].min(a[3]).min(b[2].min(b[3]));
        let nearness_squared =
            (self.index * self.index * (gap.min(1.0) * 2.0).approximate_recip()).max(1.0);
        let size = (c + a[1].abs()).mul_add(per_first, (c + b[1].abs()) * per_second);
        Probe {
            taylor: [scale * sum, scale * fall.mul_add(c_fall, sum * spreading)],
            size: scale.abs() * size * 2.0,
            path: [m + l, -(from_source + from_receiver), eta_rate * half],
            decay_squared: eta_rate * eta_rate * nearness_squared * 0.5,
            nearness_squared,
        }
    }
}
