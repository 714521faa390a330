//! Specular reflection from single facets.

use std::f64::consts::{PI, TAU};

use fearless_simd::prelude::*;

use super::Ping;
use super::lanes::{self, sight_lines, splat};
use super::sweep::{Collector, Vertex};
use crate::Grid;
use crate::wedge::edge::ON_BOUNDARY;
use quadrature::vector::{along, cross, dot, minus, norm, scaled, unit};

/// Adds the mirrors in row `j`, whose cells have these `corners`, anticlockwise from above.
///
/// Only a facet whose normal nearly bisects the lines of sight is looked at closely.
#[inline(always)]
pub fn add_row<S: Simd>(
    simd: S,
    ping: &Ping,
    grid: Grid,
    j: usize,
    corners: [Vertex; 4],
    centres: &[f64],
    sum: &mut impl Collector,
) {
    let (nx, lanes, dx, dy) = (grid.cells[0], S::f64s::LEN, grid.step(0), grid.step(1));
    let ramp = S::f64s::from_fn(simd, |lane| lane as f64);
    for i in (0..nx).step_by(lanes) {
        let cell = ramp + i as f64;
        let centre = [
            (cell + (0.5 - 0.5 * nx as f64)) * dx,
            splat(simd, grid.coordinate(1, j) + 0.5 * dy),
            S::f64s::from_slice(simd, &centres[i..i + lanes]),
        ];
        let [source, receiver] = sight_lines(simd, ping, centre);
        let to_source = splat(simd, 1.0) / lanes::dot::<S>(source, source).sqrt();
        let to_receiver = if ping.monostatic {
            to_source
        } else {
            splat(simd, 1.0) / lanes::dot::<S>(receiver, receiver).sqrt()
        };
        let bisector = along(scaled(source, to_source), receiver, to_receiver);
        let slack = (to_source + to_receiver) * 8.0;
        let mut spokes = [centre; 4];
        for (spoke, (place, heights)) in spokes.iter_mut().zip(corners) {
            let rise = S::f64s::from_slice(simd, &heights[i..i + lanes]) - centre[2];
            *spoke = [splat(simd, (place[0] - 0.5) * dx), splat(simd, (place[1] - 0.5) * dy), rise];
        }
        // A facet that passes the test below has both spokes nearly square to the bisector, and one
        // of them is the first or the third.
        let (mut longest, mut least) = (splat(simd, 0.0), splat(simd, f64::INFINITY));
        for spoke in spokes {
            longest = longest.max(lanes::dot::<S>(spoke, spoke));
        }
        for spoke in [spokes[0], spokes[2]] {
            least = least.min(lanes::dot::<S>(spoke, bisector).abs());
        }
        if least.simd_gt(longest * slack).all_true() {
            continue;
        }
        for side in 0..4 {
            let (a, b) = (spokes[side], spokes[(side + 1) % 4]);
            let normal = cross(a, b);
            let miss = cross(normal, bisector);
            let allowed = dot(normal, normal) * dot(a, a).max(dot(b, b)) * slack * slack;
            let mut near =
                (dot(miss, miss).simd_le(allowed) & cell.simd_lt(nx as f64)).to_bitmask();
            while near != 0 {
                let lane = near.trailing_zeros() as usize;
                let [centre, a, b] = [centre, a, b].map(|point| point.map(|part| part[lane]));
                if let Some((path, weight)) = reflection(ping, centre, [[0.0; 3], b, a]) {
                    sum.add_arrival(path, ping.sign * weight / (4.0 * PI * path));
                }
                near &= near - 1;
            }
        }
    }
}

/// The path and the share of a facet's reflection. Its vertices, from `origin`, run clockwise as
/// seen from above. Each side is judged by the angle that makes its wedge's spike.
#[inline(never)]
fn reflection(ping: &Ping, origin: [f64; 3], vertices: [[f64; 3]; 3]) -> Option<(f64, f64)> {
    let centroid = along(along(origin, vertices[1], 1.0 / 3.0), vertices[2], 1.0 / 3.0);
    let source = minus(ping.source, origin);
    let receiver = minus(ping.receiver_for(centroid), origin);
    let normal = unit(cross(vertices[1], vertices[2]));
    if dot(source, normal) <= 0.0 || dot(receiver, normal) <= 0.0 {
        return None;
    }
    let ray = minus(receiver, along(source, normal, -2.0 * dot(source, normal)));
    let mut touched = Vec::new();
    for side in 0..3 {
        let axis = unit(minus(vertices[(side + 1) % 3], vertices[side]));
        let inward = cross(normal, axis);
        let angle = |point| {
            let point = minus(point, vertices[side]);
            dot(point, normal).atan2(dot(point, inward))
        };
        let margin = PI - angle(source) - angle(receiver);
        if margin < -ON_BOUNDARY {
            return None;
        } else if margin <= ON_BOUNDARY {
            touched.push(cross(axis, ray));
        }
    }
    let share = match touched[..] {
        [] => 1.0,
        // At a vertex, the facet's angle as the ray sees it: the share that keeps the field continuous.
        [a, b] => norm(cross(a, b)).atan2(-dot(a, b)) / TAU,
        _ => 0.5,
    };
    Some((norm(ray), share))
}
