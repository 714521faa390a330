//! The geometry of a vector of wedges.

use std::f64::consts::{PI, TAU};

use fearless_simd::prelude::*;

use super::Ping;
use super::elementary::{atan2, likely_small_atan2};
use crate::wedge::edge::Edge;
use quadrature::vector::{self, along, minus};

pub type Point<S> = [<S as Simd>::f64s; 3];

#[inline(always)]
pub fn splat<S: Simd>(simd: S, value: f64) -> S::f64s {
    S::f64s::splat(simd, value)
}

#[inline(always)]
pub fn splat_point<S: Simd>(simd: S, [x, y, z]: [f64; 3]) -> Point<S> {
    [splat(simd, x), splat(simd, y), splat(simd, z)]
}

#[inline(always)]
pub fn dot<S: Simd>(a: Point<S>, b: Point<S>) -> S::f64s {
    a[2].mul_add(b[2], a[0].mul_add(b[0], a[1] * b[1]))
}

#[inline(always)]
pub fn cross<S: Simd>(a: Point<S>, b: Point<S>) -> Point<S> {
    [
        a[1].mul_sub(b[2], a[2] * b[1]),
        a[2].mul_sub(b[0], a[0] * b[2]),
        a[0].mul_sub(b[1], a[1] * b[0]),
    ]
}

/// From `point` to the source, and to where the receiver is when the echo of that point arrives.
#[inline(always)]
pub fn sight_lines<S: Simd>(simd: S, ping: &Ping, point: Point<S>) -> [Point<S>; 2] {
    let source = minus(splat_point(simd, ping.source), point);
    let receiver = minus(splat_point(simd, ping.receiver), point);
    if ping.mach == [0.0; 3] {
        return [source, receiver];
    }
    let (mach, slack) = (splat_point(simd, ping.mach), 1.0 - vector::dot(ping.mach, ping.mach));
    let at_impact = along(receiver, mach, dot::<S>(source, source).sqrt());
    let lead = dot::<S>(at_impact, mach);
    let way_back = (lead + (lead * lead + dot::<S>(at_impact, at_impact) * slack).sqrt()) / slack;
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
    /// The direction in which the right face would run on beyond the edge.
    onward: [S::f64s; 2],
    /// Their first two coordinates are yet to be multiplied by the root of `scale`.
    source: Point<S>,
    receiver: Point<S>,
    scale: S::f64s,
}

impl<S: Simd> Frames<S> {
    /// The edges from `start` to `start + edge`. `left` and `right` lead from `start` to the third
    /// vertex of each face, as seen from above.
    #[inline(always)]
    pub fn new(simd: S, ping: &Ping, start: Point<S>, [edge, left, right]: [Point<S>; 3]) -> Self {
        let normal = cross::<S>(left, edge);
        let (square, area_squared) = (dot::<S>(edge, edge), dot::<S>(normal, normal));
        // `face` is as long as both factors together.
        let (face, length) = (cross::<S>(edge, normal), square.sqrt());
        let scale = splat(simd, 1.0) / (square * area_squared);
        let per_length = scale * (area_squared * length);
        let [s, r] = sight_lines(simd, ping, along(start, edge, splat(simd, 0.5)));
        let source =
            [dot::<S>(s, face), dot::<S>(s, normal) * length, dot::<S>(s, edge) * per_length];
        let receiver = if ping.monostatic {
            source
        } else {
            [dot::<S>(r, face), dot::<S>(r, normal) * length, dot::<S>(r, edge) * per_length]
        };
        let onward = [-dot::<S>(right, face), -dot::<S>(right, normal) * length];
        Self { half: length * 0.5, per_half: per_length * 2.0, onward, source, receiver, scale }
    }
}

impl<S: Simd> Wedges<S> {
    #[inline(always)]
    pub fn new(simd: S, ping: &Ping, frames: &Frames<S>) -> Self {
        let bend = likely_small_atan2(simd, frames.onward[1], frames.onward[0]);
        let source = cylindrical(simd, frames.source, frames.scale);
        let receiver =
            if ping.monostatic { source } else { cylindrical(simd, frames.receiver, frames.scale) };
        let live = bend.abs().simd_gt(0.0)
            & source[1].simd_gt(0.0)
            & receiver[1].simd_gt(0.0)
            & source[1].simd_lt(bend + PI)
            & receiver[1].simd_lt(bend + PI);
        Self { half: frames.half, per_half: frames.per_half, bend, source, receiver, live }
    }

    /// exp(±η) as a ratio, at the point z, whose `legs` are given. No factor suffers cancellation.
    #[inline(always)]
    pub fn growth(&self, z: S::f64s, [m, l]: [S::f64s; 2]) -> [S::f64s; 2] {
        let ([rs, _, zs], [rr, _, zr]) = (self.source, self.receiver);
        let (u, v) = ((z - zs).abs() + m, (z - zr).abs() + l);
        let alike = ((z - zs) * (z - zr)).simd_ge(0.0);
        [u * alike.select(v, rr), rs * alike.select(rr, v)]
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
fn cylindrical<S: Simd>(simd: S, [x, y, z]: Point<S>, scale: S::f64s) -> Point<S> {
    let angle = atan2(simd, y, x);
    [(x.mul_add(x, y * y) * scale).sqrt(), angle.simd_lt(0.0).select(angle + TAU, angle), z]
}
