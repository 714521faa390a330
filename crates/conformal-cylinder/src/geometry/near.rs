//! Integration over the outline for a point off it, however close.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use num_complex::Complex64;
use quadrature::{Interpolator, Rule};

use super::dot;
use super::mesh::{Mesh, Node};

/// Gauss nodes on each step.
pub const ORDER: usize = 12;
/// Halvings of a step towards a point.
const MAX_DEPTH: usize = 48;
/// A point this close to the outline, in units of its size, is on it, and counts as outside.
const SKIN: f64 = 1e-13;

/// The Gauss rule on a step, from −½ to ½.
pub static GAUSS: LazyLock<(Rule, Interpolator)> = LazyLock::new(|| {
    let rule = Rule::gauss_legendre(ORDER).expect("the order is valid").on(-0.5, 0.5);
    let interpolator = Interpolator::new(rule.nodes()).expect("Gauss nodes ascend");
    (rule, interpolator)
});

/// A node of the rule for one point.
pub struct Sample {
    pub index: usize,
    /// Its number in [`GAUSS`], unless its step was halved.
    pub slot: Option<usize>,
    pub shift: f64,
    /// From the node to the point.
    pub offset: Complex64,
    pub normal: Complex64,
    /// In t.
    pub weight: f64,
}

/// The rule for one point, and the side that the point is on.
pub struct Approach {
    pub samples: Vec<Sample>,
    /// Whether the samples are the mesh's own nodes.
    pub is_plain: bool,
    pub is_inside: bool,
    /// The sample nearest to the point, and what the rule lacks of Gauss's solid angle.
    pub nearest: usize,
    pub defect: f64,
}

impl Mesh {
    /// The Gauss nodes of every step.
    pub fn panels(&self) -> &[Node] {
        let on_step = |index| GAUSS.0.nodes().iter().map(move |&shift| self.node(index, shift));
        self.panels.get_or_init(|| (0..self.len()).flat_map(on_step).collect())
    }

    pub fn approach(&self, point: Complex64) -> Approach {
        let step = self.step();
        let from = |node: &Node| (point - node.corner) - node.offset;
        // The plain sum is off by exp(−2π·distance/spacing), times the growth of the density's harmonics.
        let is_far =
            |(node, speed): (&Node, &f64)| from(node).norm_sqr() > (12.0 * step * speed).powi(2);
        let is_plain = self.nodes.iter().zip(&self.speeds).all(is_far);
        let mut samples = Vec::with_capacity(self.len() * if is_plain { 1 } else { ORDER + 1 });
        for (index, node) in self.nodes.iter().enumerate() {
            let sample = |node: &Node, slot, shift, weight: f64| Sample {
                index,
                slot,
                shift,
                offset: from(node),
                normal: node.normal,
                weight: step * weight,
            };
            if is_plain {
                samples.push(sample(node, None, 0.0, 1.0));
                continue;
            }
            let mut pieces = vec![(0.0, 1.0, 0)];
            while let Some((middle, width, depth)) = pieces.pop() {
                let shifts = GAUSS.0.nodes().iter().map(|shift| middle + width * shift);
                let nodes: Vec<Node> = match depth {
                    0 => self.panels()[ORDER * index..][..ORDER].to_vec(),
                    _ => shifts.clone().map(|shift| self.node(index, shift)).collect(),
                };
                let length = nodes[ORDER - 1].minus(&nodes[0]).norm_sqr();
                if depth < MAX_DEPTH
                    && length > SKIN * SKIN
                    && nodes.iter().any(|node| from(node).norm_sqr() < length)
                {
                    pieces.extend(
                        [-0.25, 0.25].map(|side| (middle + side * width, 0.5 * width, depth + 1)),
                    );
                    continue;
                }
                for (slot, ((node, shift), weight)) in
                    nodes.iter().zip(shifts).zip(GAUSS.0.weights()).enumerate()
                {
                    samples.push(sample(node, (depth == 0).then_some(slot), shift, width * weight));
                }
            }
        }
        let closest =
            samples.iter().map(|sample| sample.offset.norm_sqr()).fold(f64::MAX, f64::min);
        samples.retain(|sample| sample.offset.norm_sqr() > (0.01 * SKIN).powi(2));
        let squares = samples.iter().map(|sample| sample.offset.norm_sqr()).enumerate();
        let nearest = squares.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        let share = |sample: &Sample| {
            sample.weight * dot(sample.offset, sample.normal) / (TAU * sample.offset.norm_sqr())
        };
        let angle: f64 = samples.iter().map(share).sum();
        let is_inside = angle < -0.5 && closest > SKIN * SKIN;
        Approach {
            samples,
            is_plain,
            is_inside,
            nearest,
            defect: -f64::from(u8::from(is_inside)) - angle,
        }
    }
}
