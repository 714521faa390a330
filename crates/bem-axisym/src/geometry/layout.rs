//! All the bodies together: overlaps, narrow gaps and mirror symmetry.

use quadrature::InvalidInput;

use super::{Piece, Point, Shape, minus, norm};
use crate::{Body, Error};

const MAX_BODIES: usize = 100;
const MAX_PIECES: usize = 1000;
/// Samples of the distance along a piece, before its minima are polished.
const SAMPLES: usize = 16;

#[derive(Clone, Debug)]
pub struct Layout {
    /// Each piece with its body. With a mirror, the second half are the images of the first.
    pub pieces: Vec<(Piece, usize)>,
    /// The z of a plane of symmetry of the shapes and the boundary conditions.
    pub mirror: Option<f64>,
    pub gaps: Vec<Gap>,
    /// The greatest ρ, and the least and greatest z.
    pub bounds: [f64; 3],
}

/// Where a curved surface comes close to another. The field varies over √(width·radius).
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub point: Point,
    pub width: f64,
    pub radius: f64,
}

impl Layout {
    pub fn new(bodies: &[Body]) -> Result<Self, Error> {
        let count = bodies.len();
        let valid = (1..=MAX_BODIES).contains(&count);
        InvalidInput::unless(valid, "body", count as f64, "given 1 to 100 times")?;
        let mut pieces = Vec::new();
        let mut bounds = [0.0, f64::MAX, f64::MIN];
        for (index, body) in bodies.iter().enumerate() {
            pieces.extend(body.shape.pieces().into_iter().map(|piece| (piece, index)));
            let [rho, low, high] = body.shape.bounds();
            bounds = [bounds[0].max(rho), bounds[1].min(low), bounds[2].max(high)];
        }
        let (valid, segments) = (pieces.len() <= MAX_PIECES, (pieces.len() / 2) as f64);
        InvalidInput::unless(valid, "body", segments, "made of 500 segments at most in all")?;
        let gaps = gaps(&pieces, bodies)?;
        let rounding = |body: usize| bodies[body].shape.rounding();
        // Poles that touch but for rounding are made to touch exactly.
        for i in 0..pieces.len() {
            for j in 0..i {
                let ((a, first), (b, second)) = (pieces[i], pieces[j]);
                let apart = norm(minus(a.anchor, b.anchor));
                if first != second && apart <= rounding(first) + rounding(second) {
                    pieces[i].0.anchor = b.anchor;
                }
            }
        }
        let middle = 0.5 * (bounds[1] + bounds[2]);
        Ok(match paired(&pieces, bodies, middle) {
            Some(pieces) => Self { pieces, mirror: Some(middle), gaps, bounds },
            None => Self { pieces, mirror: None, gaps, bounds },
        })
    }

    /// The pieces whose unknowns are solved for: all, or the lower half.
    pub fn independent(&self) -> usize {
        self.pieces.len() / self.parities()
    }

    /// The number of systems into which each mode splits.
    pub fn parities(&self) -> usize {
        if self.mirror.is_some() { 2 } else { 1 }
    }

    pub fn image(&self, [rho, z]: Point) -> Option<Point> {
        self.mirror.map(|middle| [rho, 2.0 * middle - z])
    }

    pub fn size(&self) -> f64 {
        self.bounds[0].max(0.5 * (self.bounds[2] - self.bounds[1]))
    }
}

/// The pieces below z = `middle` and then their images, if every piece has one.
fn paired(pieces: &[(Piece, usize)], bodies: &[Body], middle: f64) -> Option<Vec<(Piece, usize)>> {
    let below = |(piece, _): &(Piece, usize)| piece.anchor[1] + 0.5 * piece.span[1] < middle;
    let (mut lower, mut upper): (Vec<_>, Vec<_>) = pieces.iter().copied().partition(below);
    for i in 0..lower.len() {
        let (piece, body) = lower[i];
        let anchor = [piece.anchor[0], 2.0 * middle - piece.anchor[1]];
        let found = upper.iter().position(|&(other, its_body)| {
            let apart = norm(minus(other.anchor, anchor))
                + norm(minus(other.span, [piece.span[0], -piece.span[1]]));
            apart <= 0.5 * bodies[body].shape.rounding()
                && (other.curved, other.side) == (piece.curved, -piece.side)
                && bodies[its_body].boundary == bodies[body].boundary
        })?;
        lower.push(upper.swap_remove(found));
    }
    upper.is_empty().then_some(lower)
}

fn gaps(pieces: &[(Piece, usize)], bodies: &[Body]) -> Result<Vec<Gap>, Error> {
    let mut gaps = Vec::new();
    for &(piece, body) in pieces {
        let shape = &bodies[body].shape;
        if piece.curved && piece.span[0] < 0.0 {
            // The hole of a torus is a gap between the tube and itself.
            let point = piece.point(piece.end());
            gaps.push(Gap { point, width: 2.0 * point[0], radius: -piece.span[0] });
        }
        for (index, other) in bodies.iter().enumerate().filter(|&(index, _)| index != body) {
            let (other, [_, low, high]) = (&other.shape, other.shape.bounds());
            if (low - piece.anchor[1]).max(piece.anchor[1] - high) > 2.0 * norm(piece.span) {
                continue;
            }
            let rounding = shape.rounding() + other.rounding();
            let off_axis = (1e-4 * shape.size()).max(1e3 * (rounding * shape.size()).sqrt());
            for (t, width) in approaches(&piece, other, rounding) {
                let point = piece.point(t);
                if width < -rounding
                    || width <= rounding && point[0] > off_axis.min(0.01 * shape.size())
                {
                    return Err(Error::Overlap { first: body.min(index), second: body.max(index) });
                }
                let radius = piece.radius_of_curvature(t).min(shape.size()).min(other.size());
                if piece.curved && width < shape.size() {
                    gaps.push(Gap { point, width: width.max(0.0), radius });
                }
            }
        }
    }
    Ok(gaps)
}

/// The local minima of the distance from `other`, and any samples that touch it, as (t, distance).
fn approaches(piece: &Piece, other: &Shape, rounding: f64) -> Vec<(f64, f64)> {
    let at = |t: f64| (t, other.distance(piece.point(t)));
    if at(0.0).1 > 2.0 * norm(piece.span) {
        return Vec::new();
    }
    let samples: Vec<_> =
        (0..=SAMPLES).map(|i| at(piece.end() * i as f64 / SAMPLES as f64)).collect();
    let mut found = Vec::new();
    for (i, &sample) in samples.iter().enumerate() {
        let (left, right) = (samples[i.saturating_sub(1)], samples[SAMPLES.min(i + 1)]);
        if sample.1 <= rounding {
            found.push(sample);
        }
        if sample.1 <= left.1.min(right.1) {
            let (mut low, mut high) = (left.0, right.0);
            for _ in 0..48 {
                let (a, b) = (at(0.55 * low + 0.45 * high), at(0.45 * low + 0.55 * high));
                if a.1 <= b.1 { high = b.0 } else { low = a.0 }
            }
            let polished = at(low);
            found.push(if polished.1 < sample.1 - rounding { polished } else { sample });
        }
    }
    found
}
