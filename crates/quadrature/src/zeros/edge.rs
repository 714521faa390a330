//! Follows ln f continuously along a horizontal or vertical line.
//!
//! Values alone cannot tell a turn of the phase from none, so each node also measures the slope of
//! ln f by a short step. A segment passes if the slope changes little across it and predicts the
//! change of ln f. A zero nearby fails the first test even where the phase hides it, while a factor
//! exp(ikz) passes both with steps of many wavelengths.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::Error;

/// Why a line could not be followed.
pub(super) enum Stop {
    /// A zero, a jump or noise lies on it, at this point. Another line may do.
    Blocked(Complex64),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The function under search, and how closely it is sampled.
pub(super) struct Function<'a> {
    pub logarithm: &'a mut dyn FnMut(Complex64) -> Complex64,
    pub evaluations: usize,
    pub max_evaluations: usize,
    pub max_step: f64,
    /// Scales the tests of a segment: 1 at first, less on a second attempt.
    pub leniency: f64,
    /// Lengths near the origin are resolved down to ε times this.
    pub least_scale: f64,
}

impl Function<'_> {
    /// ln f on any branch. Its real part is −∞ at a zero.
    pub fn ln(&mut self, z: Complex64) -> Result<Complex64, Error> {
        if self.evaluations >= self.max_evaluations {
            return Err(Error::TooManyEvaluations { limit: self.max_evaluations });
        }
        self.evaluations += 1;
        let ln = (self.logarithm)(z);
        if ln.re == f64::NEG_INFINITY {
            Ok(f64::NEG_INFINITY.into())
        } else if ln.is_finite() {
            Ok(ln)
        } else {
            Err(Error::NotFinite { at: z })
        }
    }

    /// About the spacing of doubles at `z`.
    pub fn resolution(&self, z: Complex64) -> f64 {
        f64::EPSILON * z.l1_norm().max(self.least_scale)
    }
}

/// The same logarithm on the principal branch.
fn principal(ln: Complex64) -> Complex64 {
    Complex64::new(ln.re, ln.im - TAU * (ln.im / TAU).round())
}

#[derive(Clone, Copy)]
struct Node {
    t: f64,
    ln: Complex64,
    /// d(ln f)/dt, measured over a step of length `probe`.
    slope: Complex64,
    probe: f64,
}

impl Node {
    /// The change of ln f up to `next`, on the branch that the slopes predict.
    fn change_to(&self, next: &Self) -> Complex64 {
        let predicted = 0.5 * (next.t - self.t) * (self.slope + next.slope);
        predicted + principal(next.ln - self.ln - predicted)
    }

    fn is_smooth_to(&self, next: &Self, leniency: f64) -> bool {
        let length = next.t - self.t;
        let bend = length * (next.slope - self.slope);
        let surprise = self.change_to(next) - 0.5 * length * (self.slope + next.slope);
        bend.norm_sqr() <= (1.5 * leniency).powi(2)
            && surprise.norm_sqr() <= (0.2 * leniency).powi(2)
    }
}

/// A straight stretch: the coordinate along `axis` runs over `range`, and the other is `level`.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub axis: usize,
    pub level: f64,
    pub range: [f64; 2],
}

impl Line {
    fn point(&self, t: f64) -> Complex64 {
        if self.axis == 0 { Complex64::new(t, self.level) } else { Complex64::new(self.level, t) }
    }

    /// A node for segments of about this `length`.
    fn node(&self, f: &mut Function, t: f64, length: f64) -> Result<Node, Stop> {
        let ln = f.ln(self.point(t))?;
        self.probe(f, t, ln, length)
    }

    fn probe(&self, f: &mut Function, t: f64, ln: Complex64, length: f64) -> Result<Node, Stop> {
        let shortest = f.resolution(self.point(t));
        let inwards = 0.5 * (self.range[0] + self.range[1]) - t;
        let mut probe = (length / 128.0).max(shortest);
        while ln.is_finite() && probe >= shortest {
            let beside = t + probe.copysign(inwards);
            let change = principal(f.ln(self.point(beside))? - ln);
            if change.norm_sqr() < 1.0 {
                return Ok(Node { t, ln, slope: change / (beside - t), probe });
            }
            probe /= 7.3;
        }
        Err(Stop::Blocked(self.point(t)))
    }

    /// Appends the nodes after the last of `nodes`, up to `end`. No segment is below `shortest`.
    fn extend(
        &self,
        f: &mut Function,
        nodes: &mut Vec<Node>,
        end: Node,
        shortest: f64,
    ) -> Result<(), Stop> {
        let mut ahead = vec![end];
        while let (Some(a), Some(b)) = (nodes.last_mut(), ahead.last_mut()) {
            let length = b.t - a.t;
            for node in [&mut *a, &mut *b] {
                if node.probe > length / 12.0 {
                    *node = self.probe(f, node.t, node.ln, length)?;
                }
            }
            // Off centre, so that no periodic function looks the same at all three nodes.
            let middle = self.node(f, a.t + 0.463_647_609 * length, 0.5 * length)?;
            let detour = a.change_to(&middle) + middle.change_to(b) - a.change_to(b);
            let finest = 8.0 * f.resolution(self.point(middle.t));
            if a.is_smooth_to(&middle, f.leniency)
                && middle.is_smooth_to(b, f.leniency)
                && detour.im.abs() < 1.0
                && (length <= 2.0 * f.max_step || length < finest)
            {
                nodes.extend([middle, *b]);
                ahead.pop();
            } else if length < shortest.max(finest) {
                return Err(Stop::Blocked(self.point(middle.t)));
            } else {
                ahead.push(middle);
            }
        }
        Ok(())
    }
}

/// A line along which ln f has been followed.
#[derive(Clone)]
pub(super) struct Edge {
    line: Line,
    nodes: Vec<Node>,
}

impl Edge {
    /// Follows `line` in at least so many `pieces`, and gives up where it needs segments below
    /// `shortest`.
    pub fn trace(f: &mut Function, line: Line, pieces: u32, shortest: f64) -> Result<Self, Stop> {
        let [from, to] = line.range;
        let length = (to - from) / f64::from(pieces);
        let mut nodes = vec![line.node(f, from, length)?];
        for piece in (1..=pieces).map(f64::from) {
            let uneven = from + length * (piece + 0.3 * (2.4 * piece).sin());
            let end = line.node(f, if piece < f64::from(pieces) { uneven } else { to }, length)?;
            line.extend(f, &mut nodes, end, shortest)?;
        }
        Ok(Self { line, nodes })
    }

    /// The parts before and after `t`, which lies strictly inside.
    pub fn split(&self, f: &mut Function, t: f64) -> Result<[Self; 2], Stop> {
        let next = self.nodes.partition_point(|node| node.t <= t);
        let (a, b) = (self.nodes[next - 1], self.nodes[next]);
        let joint = self.line.node(f, t, b.t - a.t)?;
        let mut before = self.nodes[..next].to_vec();
        let mut after = vec![joint];
        // The new node is a further test of the segment that holds it.
        if a.is_smooth_to(&joint, 2.0) && joint.is_smooth_to(&b, 2.0) {
            before.push(joint);
            after.push(b);
        } else {
            // Without a floor, noise would be followed a few doubles at a time.
            let shortest = 1e-5 * (b.t - a.t);
            self.line.extend(f, &mut before, joint, shortest)?;
            self.line.extend(f, &mut after, b, shortest)?;
        }
        after.extend(&self.nodes[next + 1..]);
        let [from, to] = self.line.range;
        Ok([
            Self { line: Line { range: [from, t], ..self.line }, nodes: before },
            Self { line: Line { range: [t, to], ..self.line }, nodes: after },
        ])
    }

    /// ∫ wᵖ d(ln f) for p = 0, 1, 2, where w = (z − `centre`)/`scale`.
    ///
    /// On each segment ln f is taken as the cubic with the measured values and slopes.
    pub fn moments(&self, centre: Complex64, scale: f64) -> [Complex64; 3] {
        let mut sums = [Complex64::ZERO; 3];
        for pair in self.nodes.windows(2) {
            let (a, b) = (&pair[0], &pair[1]);
            let (change, length) = (a.change_to(b), b.t - a.t);
            let [start, end] = [a.t, b.t].map(|t| (self.line.point(t) - centre) / scale);
            let (middle, chord) = (0.5 * (start + end), end - start);
            let first = length * (b.slope - a.slope) / 12.0;
            let second = change / 20.0 + length * (a.slope + b.slope) / 60.0;
            sums[0] += change;
            sums[1] += middle * change + chord * first;
            sums[2] += middle * (middle * change + 2.0 * chord * first) + chord * chord * second;
        }
        sums
    }
}
