//! The geometry of a vector of wedges.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use fearless_simd::prelude::*;

use super::Ping;
use crate::wedge::edge::Edge;
use quadrature::vector::{along, cross, dot, minus};

/// (atan x/x − 1)/x² as a polynomial in x², for |x| ≤ tan(π/8): its Chebyshev interpolant.
const ATAN: [f64; 11] = [
    -0.3333333333333333,
    0.19999999999995513,
    -0.1428571428466518,
    0.11111111015146714,
    -0.0909090457366906,
    0.07692183087342026,
    -0.06664509989818045,
    0.058581362519061465,
    -0.05085383488842831,
    0.03922974453661223,
    -0.019174543572021332,
];

pub type Point<S> = [<S as Simd>::f64s; 3];

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f64) -> S::f64s {
    S::f64s::splat(simd, value)
}

#[inline(always)]
pub fn splat_point<S: Simd>(simd: S, [x, y, z]: [f64; 3]) -> Point<S> {
    [splat(simd, x), splat(simd, y), splat(simd, z)]
}

/// The angle of (x, y), from −π to π.
#[inline(always)]
fn atan2<S: Simd>(simd: S, y: S::f64s, x: S::f64s) -> S::f64s {
    let (small, large) = (x.abs().min(y.abs()), x.abs().max(y.abs()));
    let shifted = small.simd_gt(large * (SQRT_2 - 1.0));
    let t = shifted.select(small - large, small) / shifted.select(small + large, large);
    let (square, fourth) = (t * t, (t * t) * (t * t));
    let (mut even, mut odd) = (splat(simd, ATAN[10]), splat(simd, ATAN[9]));
    for k in (0..4).rev() {
        (even, odd) = (even.mul_add(fourth, ATAN[2 * k + 2]), odd.mul_add(fourth, ATAN[2 * k + 1]));
    }
    let angle = (t * square).mul_add(even.mul_add(square, odd).mul_add(square, ATAN[0]), t);
    let angle = shifted.select(angle + FRAC_PI_4, angle);
    let angle = y.abs().simd_gt(x.abs()).select(-angle + FRAC_PI_2, angle);
    x.simd_lt(0.0).select(-angle + PI, angle).copysign(y)
}

/// From `point` to the source, and to where the receiver is when the echo of that point arrives.
#[inline(always)]
pub fn sight_lines<S: Simd>(simd: S, ping: &Ping, point: Point<S>) -> [Point<S>; 2] {
    let source = minus(splat_point(simd, ping.source), point);
    let receiver = minus(splat_point(simd, ping.receiver), point);
    if ping.mach == [0.0; 3] {
        return [source, receiver];
    }
    let (mach, slack) = (splat_point(simd, ping.mach), 1.0 - dot(ping.mach, ping.mach));
    let at_impact = along(receiver, mach, dot(source, source).sqrt());
    let lead = dot(at_impact, mach);
    let way_back = (lead + (lead * lead + dot(at_impact, at_impact) * slack).sqrt()) / slack;
    [source, along(at_impact, mach, way_back)]
}

/// One wedge in each lane. z runs along the edge from its midpoint.
#[derive(Clone, Copy)]
pub struct Wedges<S: Simd> {
    /// Half of the edge's length.
    pub half: S::f64s,
    pub per_half: S::f64s,
    /// θw − π.
    pub bend: S::f64s,
    /// (r, θ, z).
    pub source: Point<S>,
    pub receiver: Point<S>,
    /// The lanes that diffract.
    pub live: S::mask64s,
}

/// A vector of edges, each in the frame of its left face: across it, along its normal, and along
/// the edge.
#[derive(Clone, Copy)]
pub struct Frames<S: Simd> {
    half: S::f64s,
    per_half: S::f64s,
    /// The direction of the right face.
    right: [S::f64s; 2],
    source: Point<S>,
    receiver: Point<S>,
}

impl<S: Simd> Frames<S> {
    /// The edges from `start` to `start + edge`. `left` and `right` lead from `start` to the third
    /// vertex of each face, as seen from above.
    #[inline(always)]
    pub fn new(simd: S, ping: &Ping, start: Point<S>, [edge, left, right]: [Point<S>; 3]) -> Self {
        let (length, normal) = (dot(edge, edge).sqrt(), cross(left, edge));
        let area = dot(normal, normal).sqrt();
        let inverse = splat(simd, 1.0) / (length * area);
        // `face` is as long as both factors together.
        let face = cross(edge, normal);
        let [s, r] = sight_lines(simd, ping, along(start, edge, splat(simd, 0.5)));
        let (per_area, per_length) = (inverse * length, inverse * area);
        let source = [dot(s, face) * inverse, dot(s, normal) * per_area, dot(s, edge) * per_length];
        let receiver = if ping.monostatic {
            source
        } else {
            [dot(r, face) * inverse, dot(r, normal) * per_area, dot(r, edge) * per_length]
        };
        let right = [dot(right, face), dot(right, normal) * length];
        Self { half: length * 0.5, per_half: per_length * 2.0, right, source, receiver }
    }
}

impl<S: Simd> Wedges<S> {
    #[inline(always)]
    pub fn new(simd: S, ping: &Ping, frames: &Frames<S>) -> Self {
        let bend = atan2(simd, -frames.right[1], -frames.right[0]);
        let source = cylindrical(simd, frames.source);
        let receiver = if ping.monostatic { source } else { cylindrical(simd, frames.receiver) };
        let live = bend.abs().simd_gt(0.0)
            & source[1].simd_gt(0.0)
            & receiver[1].simd_gt(0.0)
            & source[1].simd_lt(bend + PI)
            & receiver[1].simd_lt(bend + PI);
        Self { half: frames.half, per_half: frames.per_half, bend, source, receiver, live }
    }

    /// exp(±η) at the point z, whose `legs` are given. Neither factor suffers cancellation.
    #[inline(always)]
    pub fn growth(&self, z: S::f64s, [m, l]: [S::f64s; 2]) -> S::f64s {
        let ([rs, _, zs], [rr, _, zr]) = (self.source, self.receiver);
        let (u, v) = ((z - zs).abs() + m, (z - zr).abs() + l);
        let alike = ((z - zs) * (z - zr)).simd_ge(0.0);
        (u * alike.select(v, rr)) / (rs * alike.select(rr, v))
    }

    #[inline(always)]
    pub fn with_live(&self, live: S::mask64s) -> Self {
        Self { live, ..*self }
    }

    /// One lane, for the scalar integrator.
    #[inline(always)]
    pub fn edge(&self, lane: usize, sign: f64) -> Edge {
        let of = |[r, theta, z]: &Point<S>| [r[lane], theta[lane], z[lane]];
        let ends = [-self.half[lane], self.half[lane]];
        Edge::new(PI + self.bend[lane], sign, of(&self.source), of(&self.receiver), ends)
    }

    /// m and l, the distances from the source and the receiver to the point z of the edge.
    #[inline(always)]
    pub fn legs(&self, ping: &Ping, z: S::f64s) -> [S::f64s; 2] {
        let (x, y) = (z - self.source[2], z - self.receiver[2]);
        let m = x.mul_add(x, self.source[0] * self.source[0]).sqrt();
        [
            m,
            if ping.monostatic {
                m
            } else {
                y.mul_add(y, self.receiver[0] * self.receiver[0]).sqrt()
            },
        ]
    }
}

#[inline(always)]
fn cylindrical<S: Simd>(simd: S, [x, y, z]: Point<S>) -> Point<S> {
    let angle = atan2(simd, y, x);
    [x.mul_add(x, y * y).sqrt(), angle.simd_lt(0.0).select(angle + TAU, angle), z]
}

#[cfg(test)]
mod tests {
    use fearless_simd::{dispatch, prelude::*};

    #[test]
    fn atan2_matches_the_scalar_at_every_width() {
        fn angle<S: Simd>(simd: S, y: f64, x: f64) -> f64 {
            super::atan2(simd, super::splat(simd, y), super::splat(simd, x))[0]
        }
        for level in specfun::simd::available_levels() {
            for step in -3141..=3141 {
                let (y, x) = (f64::from(step) * 1e-3).sin_cos();
                let (got, want) = (dispatch!(level, simd => angle(simd, y, x)), y.atan2(x));
                assert!((got - want).abs() <= 5e-16 * want.abs(), "{got}, not {want}");
            }
        }
    }
}
