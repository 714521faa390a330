//! The loop over a frozen surface, which makes its edges as it goes.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use rayon::prelude::*;

use super::directivity::{Directivity, Probe};
use super::elementary::exp;
use super::lanes::{Frames, Wedges, splat};
use super::{Ping, mirrors};
use crate::Error;
use crate::surface::Frozen;
use crate::wedge::edge::Edge;

/// Vectors that pass through each stage together, so that their chains of operations overlap.
const BATCH: usize = 8;
/// The most doubles that the strips' sums hold between them.
const MAX_PARTIAL_SUMS: usize = 1 << 22;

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
    let mut frames: Vec<Frames<S>> = Vec::with_capacity(BATCH);
    let mut middles = [[ramp; 3]; BATCH];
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
                frames.clear();
                for i in (first..count.min(first + BATCH * lanes)).step_by(lanes) {
                    let x = (ramp + (i as f64 + origin[0] - 0.5 * nx as f64)) * dx;
                    let start = [x, y, S::f64s::from_slice(simd, &heights[i..i + lanes])];
                    let mut sides = [start; 3];
                    for (side, (place, heights)) in sides.iter_mut().zip(others) {
                        *side = [
                            splat(simd, (place[0] - origin[0]) * dx),
                            splat(simd, (place[1] - origin[1]) * dy),
                            S::f64s::from_slice(simd, &heights[i..i + lanes]) - start[2],
                        ];
                    }
                    frames.push(Frames::new(simd, ping, start, sides));
                }
                wedges.clear();
                for (index, frames) in frames.iter().enumerate() {
                    let mut vector = Wedges::new(simd, ping, frames);
                    vector.live &= ramp.simd_lt((count - first - index * lanes) as f64);
                    if vector.live.any_true() {
                        wedges.push(vector);
                    }
                }
                directivities.clear();
                for vector in &wedges {
                    directivities.push(Directivity::new(simd, ping, vector));
                }
                let (middles, zero) = (&mut middles[..wedges.len()], splat(simd, 0.0));
                for ((middle, vector), directivity) in
                    middles.iter_mut().zip(&wedges).zip(&directivities)
                {
                    let legs @ [m, l] = vector.legs(ping, zero);
                    *middle = [m, l, directivity.exponent(simd, vector.growth(zero, legs))];
                }
                for middle in middles.iter_mut() {
                    middle[2] = exp(simd, middle[2]);
                }
                probes.clear();
                for ((vector, directivity), middle) in
                    wedges.iter().zip(&directivities).zip(&*middles)
                {
                    probes.push(directivity.probe(simd, ping, vector, *middle));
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
