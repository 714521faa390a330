//! The loop over a frozen surface, which makes its edges as it goes.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use super::lanes::{Directivity, Node, Wedges, splat};
use super::{Ping, mirrors};
use crate::Error;
use crate::surface::Frozen;
use crate::wedge::edge::Edge;

/// Vectors that pass through each stage together, so that their chains of operations overlap.
const BATCH: usize = 8;
/// The nodes of the two-point Gauss rule are ± this.
pub const GAUSS_2: f64 = 0.577_350_269_189_625_7;
/// The most doubles that the strips' sums hold between them.
const MAX_PARTIAL_SUMS: usize = 1 << 22;

/// A vector of edges after a first look at two points of each.
#[derive(Clone, Copy)]
pub struct Probe<S: Simd> {
    pub nodes: [Node<S>; 2],
    /// The factor by which the Chebyshev coefficients of the integrand fall with each degree.
    pub decay: S::f64s,
    /// The integrand's relative rounding.
    pub rounding: S::f64s,
}

/// Adds up arrivals: into samples, or into a spectrum.
pub trait Collector: Clone + Send + Sync {
    /// The doubles that it holds.
    fn size(&self) -> usize;
    /// Adds the live lanes that a polynomial serves, and returns the other live ones.
    fn add_lanes<S: Simd>(
        &mut self,
        simd: S,
        ping: &Ping,
        wedges: &Wedges<S>,
        directivity: &Directivity<S>,
        probe: &Probe<S>,
    ) -> S::mask64s;
    fn add_edge(&mut self, edge: &Edge) -> Result<(), Error>;
    fn add_arrival(&mut self, path: f64, amplitude: f64);
    fn absorb(&mut self, other: &Self);
}

/// Adds the whole echo to `empty`. The strips are fixed by the problem, not by the threads.
pub fn collect<C: Collector>(
    level: Level,
    ping: &Ping,
    frozen: &Frozen,
    empty: C,
) -> Result<C, Error> {
    let [nx, ny] = frozen.grid.cells;
    let strips = (MAX_PARTIAL_SUMS / empty.size()).min(nx * ny / 256).clamp(1, ny.min(64));
    let strip = |index: usize| {
        let (rows, mut sum) = (index * ny / strips..(index + 1) * ny / strips, empty.clone());
        dispatch!(level, simd => add_rows(simd, ping, frozen, rows, &mut sum)).map(|()| sum)
    };
    let sums: Vec<C> =
        (0..strips).into_par_iter().with_max_len(1).map(strip).collect::<Result<_, _>>()?;
    let mut total = empty;
    sums.iter().for_each(|sum| total.absorb(sum));
    Ok(total)
}

/// One vertex of each cell in a row: its place in the cell, in cells, and its heights.
pub type Vertex<'a> = ([f64; 2], &'a [f64]);

#[inline(always)]
fn add_rows<S: Simd, C: Collector>(
    simd: S,
    ping: &Ping,
    frozen: &Frozen,
    rows: Range<usize>,
    sum: &mut C,
) -> Result<(), Error> {
    let (grid, lanes) = (frozen.grid, S::f64s::LEN);
    let (nx, dx, dy) = (grid.cells[0], grid.step(0), grid.step(1));
    let ramp = S::f64s::from_fn(simd, |lane| lane as f64);
    let mut wedges: Vec<Wedges<S>> = Vec::with_capacity(BATCH);
    let mut directivities: Vec<Directivity<S>> = Vec::with_capacity(BATCH);
    let mut probes: Vec<Probe<S>> = Vec::with_capacity(BATCH);
    let mut before = frozen.centres(rows.start.saturating_sub(1));
    for j in rows {
        let (low, high, centres) = (frozen.row(j), frozen.row(j + 1), frozen.centres(j));
        let [a, b, c, d, centre]: [Vertex; 5] = [
            ([0.0, 0.0], low),
            ([1.0, 0.0], &low[1..]),
            ([1.0, 1.0], &high[1..]),
            ([0.0, 1.0], high),
            ([0.5, 0.5], &centres),
        ];
        mirrors::add_row(simd, ping, grid, j, [a, b, c, d], &centres, sum);
        // The start, end, left vertex and right vertex of each kind of edge, and how many there are.
        let families = [
            ([a, centre, d, b], nx),
            ([b, centre, a, c], nx),
            ([c, centre, b, d], nx),
            ([d, centre, c, a], nx),
            ([a, b, centre, ([0.5, -0.5], &before[..])], if j > 0 { nx } else { 0 }),
            ([b, c, centre, ([1.5, 0.5], &centres[1..])], nx - 1),
        ];
        for ([(origin, heights), others @ ..], count) in families {
            let y = splat(simd, grid.coordinate(1, j) + origin[1] * dy);
            for first in (0..count).step_by(BATCH * lanes) {
                wedges.clear();
                for i in (first..count.min(first + BATCH * lanes)).step_by(lanes) {
                    let cell = ramp + i as f64;
                    let x = (cell + (origin[0] - 0.5 * nx as f64)) * dx;
                    let start = [x, y, S::f64s::from_slice(simd, &heights[i..i + lanes])];
                    let mut sides = [start; 3];
                    for (side, (place, heights)) in sides.iter_mut().zip(others) {
                        *side = [
                            splat(simd, (place[0] - origin[0]) * dx),
                            splat(simd, (place[1] - origin[1]) * dy),
                            S::f64s::from_slice(simd, &heights[i..i + lanes]) - start[2],
                        ];
                    }
                    let mut vector = Wedges::new(simd, ping, start, sides);
                    vector.live &= cell.simd_lt(count as f64);
                    if vector.live.any_true() {
                        wedges.push(vector);
                    }
                }
                directivities.clear();
                for vector in &wedges {
                    directivities.push(Directivity::new(simd, ping, vector));
                }
                probes.clear();
                for (vector, directivity) in wedges.iter().zip(&directivities) {
                    probes.push(probe(simd, ping, vector, directivity));
                }
                for ((vector, directivity), probe) in wedges.iter().zip(&directivities).zip(&probes)
                {
                    let mut rest =
                        sum.add_lanes(simd, ping, vector, directivity, probe).to_bitmask();
                    while rest != 0 {
                        sum.add_edge(&vector.edge(rest.trailing_zeros() as usize, ping.sign))?;
                        rest &= rest - 1;
                    }
                }
            }
        }
        before = centres;
    }
    Ok(())
}

/// The integrand's nearest singularity is a pole of β, at about √(2·gap)/ν in η, or a branch point
/// of m or l. From a distance d, the coefficients on an edge of half-length h fall by h/2d.
#[inline(always)]
fn probe<S: Simd>(
    simd: S,
    ping: &Ping,
    wedges: &Wedges<S>,
    directivity: &Directivity<S>,
) -> Probe<S> {
    let nodes =
        [directivity.at(simd, ping, wedges, -GAUSS_2), directivity.at(simd, ping, wedges, GAUSS_2)];
    let ([m, l], index) = (nodes[0].legs, directivity.index);
    let pole = (nodes[0].gap.min(nodes[1].gap).min(1.0) * 2.0).sqrt().min(index);
    let nearness = index / (pole * m * l);
    let decay = wedges.half * (m + l) * nearness * 0.7;
    Probe { nodes, decay, rounding: nearness * m * l * (4.0 * f64::EPSILON) }
}
