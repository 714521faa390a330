//! A rectangle whose zeros have been counted.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Rectangle;
use super::edge::{Edge, Function, Line, Stop};

/// An inner line gives way to another rather than pass a zero closer than this share of its length.
const INNER_CLEARANCE: f64 = 1e-5;

pub(super) struct Cell {
    pub region: Rectangle,
    /// `edges[axis][end]` lies where that coordinate has that bound, and runs along the other axis.
    edges: [[Edge; 2]; 2],
    /// Zeros less poles.
    pub count: i64,
    /// The sums of w and w² over the zeros, where w = (z − centre)/diagonal, to about 1e-3.
    power_sums: [Complex64; 2],
}

fn side(region: &Rectangle, axis: usize, level: f64) -> Line {
    Line { axis: 1 - axis, level, range: region.bounds[1 - axis] }
}

impl Cell {
    fn new(region: Rectangle, edges: [[Edge; 2]; 2]) -> Self {
        let mut sums = [Complex64::ZERO; 3];
        let [[left, right], [bottom, top]] = &edges;
        for (edge, sense) in [(bottom, 1.0), (right, 1.0), (top, -1.0), (left, -1.0)] {
            let moments = edge.moments(region.centre(), region.diagonal());
            for (sum, moment) in sums.iter_mut().zip(moments) {
                *sum += moment * Complex64::new(0.0, -sense / TAU);
            }
        }
        Self { region, edges, count: sums[0].re.round() as i64, power_sums: [sums[1], sums[2]] }
    }

    /// The whole region of a search. A side with a zero on it moves outwards until it is clear.
    pub fn outermost(f: &mut Function, requested: Rectangle) -> Result<Self, Stop> {
        const MARGINS: [f64; 5] = [1e-11, 1e-8, 1e-6, 1e-4, 1e-2];
        let mut region = requested;
        let mut moves = [[0; 2]; 2];
        let mut first_obstacle = None;
        'attempt: loop {
            let mut edges = Vec::new();
            for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let line = side(&region, axis, region.bounds[axis][end]);
                let pieces = (4.0 / f.leniency) as u32;
                match Edge::trace(f, line, pieces, 1e-13 * region.width(1 - axis)) {
                    Ok(edge) => edges.push(edge),
                    Err(Stop::Blocked(at)) => {
                        let obstacle = *first_obstacle.get_or_insert(at);
                        let share = MARGINS.get(moves[axis][end]).ok_or(Stop::Blocked(obstacle))?;
                        let margin = share * requested.diagonal().max(1e-3 * at.norm());
                        moves[axis][end] += 1;
                        region.bounds[axis][end] += if end == 0 { -margin } else { margin };
                        continue 'attempt;
                    }
                    Err(failure) => return Err(failure),
                }
            }
            return Ok(Self::new(region, [0, 2].map(|k| [edges[k].clone(), edges[k + 1].clone()])));
        }
    }

    /// A cell inside the outermost.
    pub fn inner(f: &mut Function, region: Rectangle) -> Result<Self, Stop> {
        let mut edge =
            |axis: usize, end: usize| inner_edge(f, &region, axis, region.bounds[axis][end]);
        Ok(Self::new(region, [[edge(0, 0)?, edge(0, 1)?], [edge(1, 0)?, edge(1, 1)?]]))
    }

    /// The two cells on either side of a cut at this `share` of the width along `axis`.
    pub fn cut(&self, f: &mut Function, axis: usize, share: f64) -> Result<[Self; 2], Stop> {
        let [low, high] = self.region.bounds[axis];
        let level = low + share * (high - low);
        if level <= low || level >= high {
            return Err(Stop::Blocked(self.region.centre()));
        }
        let divider = inner_edge(f, &self.region, axis, level)?;
        let [first_low, first_high] = self.edges[1 - axis][0].split(f, level)?;
        let [second_low, second_high] = self.edges[1 - axis][1].split(f, level)?;
        let part = |range: [f64; 2], ends: [Edge; 2], sides: [Edge; 2]| {
            let mut region = self.region;
            region.bounds[axis] = range;
            Self::new(region, if axis == 0 { [ends, sides] } else { [sides, ends] })
        };
        let [low_end, high_end] = self.edges[axis].clone();
        Ok([
            part([low, level], [low_end, divider.clone()], [first_low, second_low]),
            part([level, high], [divider, high_end], [first_high, second_high]),
        ])
    }

    /// Σ (z − centre)/diagonal over the zeros, less that over the poles.
    pub fn first_moment(&self) -> Complex64 {
        self.power_sums[0]
    }

    /// The mean of the zeros, of which there is at least one.
    pub fn centroid(&self) -> Complex64 {
        let offset = self.power_sums[0] * (self.region.diagonal() / self.count as f64);
        self.region.nearest(self.region.centre() + offset)
    }

    /// How far the zeros lie from their mean, as a share of the diagonal. Symmetry can hide it.
    pub fn spread(&self) -> f64 {
        let [mean, mean_square] = self.power_sums.map(|sum| sum / self.count as f64);
        (mean_square - mean * mean).norm().sqrt()
    }
}

fn inner_edge(f: &mut Function, region: &Rectangle, axis: usize, level: f64) -> Result<Edge, Stop> {
    let shortest = INNER_CLEARANCE * region.width(0).min(region.width(1));
    Edge::trace(f, side(region, axis, level), 1, shortest)
}
