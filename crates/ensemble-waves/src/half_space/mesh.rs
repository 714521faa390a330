//! The panels of each species.
//!
//! The kernel's square-root points carry the edge at x = 0 to every sum and difference of the holes'
//! radii, and make it smoother by the power 3/2 at each step. Panels end at the roughest of these.

use std::ops::Range;

use quadrature::InvalidInput;

use super::panel::Panel;
use crate::mixture::{Mixture, pair};

/// Break points closer than this share of the smallest hole are one.
const COINCIDENT: f64 = 1e-7;

/// Every species ends in the same two plain panels, as long as the widest hole: the last on which
/// the equation is solved, and the first of the tail.
#[derive(Clone, Debug)]
pub struct Mesh {
    pub panels: Vec<Vec<Panel>>,
    /// The running number of each panel's first node, and one more for the end of the species.
    firsts: Vec<Vec<usize>>,
}

impl Mesh {
    /// The mesh of this `level`, from 0. Each level gains two digits or so.
    pub fn new(mixture: &Mixture, level: usize) -> Result<Self, InvalidInput> {
        let [least, greatest] = mixture.hole_range();
        let nodes = 5 + 3 * level;
        let depth = 2 + level;
        let last_start = (depth - 1) as f64 * greatest;
        let (mut panels, mut firsts, mut total) = (Vec::new(), Vec::new(), 0);
        for (species, mut breaks) in rough_points(mixture, nodes).into_iter().enumerate() {
            let own = mixture.holes[pair(species, species)].radius;
            // Beyond the rough points: panels that widen from the species' own scale to the largest.
            let widening = (1..).map(|step| own * 3.0_f64.powi(step)).take_while(|&x| x < greatest);
            for x in widening.chain((1..depth).map(|step| step as f64 * greatest)) {
                if breaks.iter().all(|other| (other - x).abs() > 0.3 * x.min(greatest)) {
                    breaks.push(x);
                }
            }
            breaks.retain(|&x| x < last_start - COINCIDENT * least);
            breaks.extend([0.0, last_start]);
            breaks.sort_by(f64::total_cmp);
            breaks.dedup_by(|a, b| *a - *b < COINCIDENT * least);
            let mut list = Vec::new();
            for ends in breaks.windows(2) {
                let length = ends[1] - ends[0];
                let scale = ends[0].clamp(own, greatest);
                let share = (length / scale).cbrt().clamp(0.55, 1.0);
                let clustered = ends[0] < 0.99 * greatest * if level < 5 { 2.0 } else { 3.0 };
                let count = if clustered {
                    share * nodes as f64 + length
                } else {
                    0.7 * (share * nodes as f64 + length)
                };
                list.push(Panel::new(
                    ends[0],
                    ends[1],
                    (count.round() as usize).max(3),
                    clustered,
                )?);
            }
            let count = (0.6 * nodes as f64 + 0.8 * greatest).round() as usize + 1;
            let last = Panel::new(last_start, last_start + greatest, count, false)?;
            list.extend([last.clone(), last.shifted(greatest)]);
            let mut numbers = vec![total];
            for panel in &list {
                total += panel.count();
                numbers.push(total);
            }
            panels.push(list);
            firsts.push(numbers);
        }
        Ok(Self { panels, firsts })
    }

    pub fn node_count(&self) -> usize {
        self.firsts.iter().flatten().last().copied().unwrap_or(0)
    }

    /// The running numbers of the nodes of some panels of a species.
    pub fn nodes(&self, species: usize, panels: Range<usize>) -> Range<usize> {
        self.firsts[species][panels.start]..self.firsts[species][panels.end]
    }

    /// The number of the last panel on which the equation is solved.
    pub fn last_index(&self, species: usize) -> usize {
        self.panels[species].len() - 2
    }

    pub fn last(&self) -> &Panel {
        &self.panels[0][self.last_index(0)]
    }

    /// The panels of `species` that come within `radius` of `target`.
    pub fn window(&self, species: usize, target: &Panel, radius: f64) -> Range<usize> {
        let (panels, reach) = (&self.panels[species], radius * (1.0 - 1e-12));
        panels.partition_point(|panel| panel.end <= target.start - reach)
            ..panels.partition_point(|panel| panel.start < target.end + reach)
    }
}

/// For each species, the depths reached from 0 in a few steps: as many steps as keep their number
/// within `budget`, and at least one.
fn rough_points(mixture: &Mixture, budget: usize) -> Vec<Vec<f64>> {
    let (count, gap) = (mixture.species_count(), COINCIDENT * mixture.hole_range()[0]);
    let mut points = vec![vec![0.0]; count];
    for step in 0..4 {
        let spread = |i: usize| {
            let mut reached = vec![0.0];
            for (j, from) in points.iter().enumerate() {
                let radius = mixture.holes[pair(i, j)].radius;
                reached.extend(
                    from.iter().flat_map(|x| [x - radius, x + radius]).filter(|&x| x > gap),
                );
            }
            reached.sort_by(f64::total_cmp);
            reached.dedup_by(|a, b| *a - *b < gap);
            reached
        };
        let next: Vec<_> = (0..count).map(spread).collect();
        if step > 0 && next.iter().any(|reached| reached.len() > budget) {
            break;
        }
        points = next;
    }
    points
}
