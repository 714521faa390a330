//! The shapes of bodies.

use quadrature::InvalidInput;

use super::{Piece, Point, cross, dot, minus, norm, profile};
use crate::Error;

/// The greatest ratio of a shape's two dimensions.
const MAX_ASPECT: f64 = 1e4;

/// A surface of revolution about z. Lengths are in metres, from 1e-9 to 1e9.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape(Outline);

#[derive(Clone, Debug, PartialEq)]
enum Outline {
    /// Centred on the axis, or a torus.
    Ellipse { centre: Point, axes: Point },
    /// From the lower end on the axis to the upper.
    Polygon(Vec<Point>),
}

/// An edge, or a tip on the axis.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub point: Point,
    /// The angle by which the surface turns.
    pub turn: f64,
}

fn length(name: &'static str, value: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within(name, InvalidInput::positive(name, value)?, 1e-9, 1e9)
}

fn beside(name: &'static str, value: f64, other: f64) -> Result<f64, InvalidInput> {
    let valid = (1.0 / MAX_ASPECT..=MAX_ASPECT).contains(&(length(name, value)? / other));
    InvalidInput::unless(valid, name, value, "within a factor 1e4 of the body's other dimension")
}

impl Shape {
    /// A sphere about the origin.
    pub fn sphere(radius: f64) -> Result<Self, Error> {
        Ok(Self(Outline::Ellipse { centre: [0.0; 2], axes: [length("radius", radius)?; 2] }))
    }

    /// A prolate or oblate spheroid about the origin, with `polar_radius` along z.
    pub fn spheroid(polar_radius: f64, equatorial_radius: f64) -> Result<Self, Error> {
        let polar = length("polar_radius", polar_radius)?;
        let axes = [beside("equatorial_radius", equatorial_radius, polar)?, polar];
        Ok(Self(Outline::Ellipse { centre: [0.0; 2], axes }))
    }

    /// A cylinder about the origin, with flat ends `full_length` apart.
    pub fn cylinder(radius: f64, full_length: f64) -> Result<Self, Error> {
        let half = 0.5 * beside("length", full_length, length("radius", radius)?)?;
        Ok(Self(Outline::Polygon(vec![[0.0, -half], [radius, -half], [radius, half], [0.0, half]])))
    }

    /// A torus about the origin: a tube of `minor_radius`, centred `major_radius` from the axis.
    pub fn torus(major_radius: f64, minor_radius: f64) -> Result<Self, Error> {
        let minor = beside("minor_radius", minor_radius, length("major_radius", major_radius)?)?;
        let open = minor < major_radius * (1.0 - 1e-9);
        InvalidInput::unless(open, "minor_radius", minor, "less than major_radius")?;
        Ok(Self(Outline::Ellipse { centre: [major_radius, 0.0], axes: [minor; 2] }))
    }

    /// Up to 500 points [ρ, z] joined by straight lines, from one end on the axis to the other.
    pub fn profile(points: &[[f64; 2]]) -> Result<Self, Error> {
        Ok(Self(Outline::Polygon(profile::checked(points)?)))
    }

    /// The same shape moved along z, by a million times its size at most.
    pub fn shifted(mut self, center_z: f64) -> Result<Self, Error> {
        let reach = 1e6 * self.size();
        InvalidInput::within("center_z", center_z, -reach, reach)?;
        match &mut self.0 {
            Outline::Ellipse { centre, .. } => centre[1] += center_z,
            Outline::Polygon(points) => points.iter_mut().for_each(|point| point[1] += center_z),
        }
        Ok(self)
    }

    /// The points [ρ, z] at `fractions`, 0 to 1, of the way along the generating curve. It runs from
    /// the lower pole to the upper; on a torus, outwards from the lowest point and back to it.
    pub fn points_along(&self, fractions: &[f64]) -> Vec<[f64; 2]> {
        let pieces = self.pieces();
        let table = |piece: &Piece| piece.lengths(if piece.curved { 4096 } else { 1 });
        let tables: Vec<_> = pieces.iter().map(table).collect();
        let lengths: Vec<f64> = tables.iter().map(|table| table[table.len() - 1]).collect();
        let total: f64 = lengths.iter().sum();
        let at = |fraction: &f64| {
            let (mut rest, mut i) = (fraction * total, 0);
            while i + 1 < pieces.len() && rest > lengths[i] {
                (rest, i) = (rest - lengths[i], i + 1);
            }
            let part = if *fraction < 1.0 { (rest / lengths[i]).clamp(0.0, 1.0) } else { 1.0 };
            let part = if pieces[i].side > 0.0 { part } else { 1.0 - part };
            pieces[i].point(pieces[i].parameter_at(&tables[i], part))
        };
        fractions.iter().map(at).collect()
    }

    /// In order along the curve.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        match &self.0 {
            &Outline::Ellipse { centre: [rho, z], axes: [b, a] } => {
                let quarters = [(1.0, 1.0), (1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0)];
                let piece = |&(out, up): &(f64, f64)| Piece {
                    anchor: [rho, z - up * a],
                    span: [out * b, up * a],
                    curved: true,
                    side: out * up,
                };
                quarters[..if rho > 0.0 { 4 } else { 2 }].iter().map(piece).collect()
            }
            Outline::Polygon(points) => {
                let half = |anchor, other, side| {
                    let span = minus(other, anchor).map(|x| 0.5 * x);
                    Piece { anchor, span, curved: false, side }
                };
                let halves = |p: &[Point]| [half(p[0], p[1], 1.0), half(p[1], p[0], -1.0)];
                points.windows(2).flat_map(halves).collect()
            }
        }
    }

    pub(crate) fn corners(&self) -> Vec<Corner> {
        let Outline::Polygon(points) = &self.0 else { return Vec::new() };
        let corner = |i: usize| {
            let before = if i == 0 { [1.0, 0.0] } else { minus(points[i], points[i - 1]) };
            let after = points.get(i + 1).map_or([-1.0, 0.0], |&next| minus(next, points[i]));
            Corner { point: points[i], turn: cross(before, after).atan2(dot(before, after)).abs() }
        };
        (0..points.len()).map(corner).filter(|corner| corner.turn > 1e-12).collect()
    }

    /// The greatest ρ, and the least and greatest z.
    pub(crate) fn bounds(&self) -> [f64; 3] {
        match &self.0 {
            &Outline::Ellipse { centre: [rho, z], axes: [b, a] } => [rho + b, z - a, z + a],
            Outline::Polygon(points) => {
                points.iter().fold([0.0, f64::MAX, f64::MIN], |[rho, low, high], p| {
                    [rho.max(p[0]), low.min(p[1]), high.max(p[1])]
                })
            }
        }
    }

    pub(crate) fn size(&self) -> f64 {
        let [rho, low, high] = self.bounds();
        rho.max(0.5 * (high - low))
    }

    /// How far rounding may move a point of the surface.
    pub(crate) fn rounding(&self) -> f64 {
        8.0 * f64::EPSILON * self.bounds().into_iter().map(f64::abs).fold(0.0, f64::max)
    }

    /// The centre's z and the radius of a sphere.
    pub(crate) fn as_sphere(&self) -> Option<(f64, f64)> {
        match self.0 {
            Outline::Ellipse { centre: [0.0, z], axes: [b, a] } if a == b => Some((z, a)),
            _ => None,
        }
    }

    /// The distance from the surface, negative inside.
    pub(crate) fn distance(&self, point: Point) -> f64 {
        let nearest = |distance: f64, piece: &Piece| distance.min(piece.nearest(point).1);
        match &self.0 {
            &Outline::Ellipse { centre, axes: [b, a] } => {
                let x = minus(point, centre);
                if a == b {
                    return norm(x) - a;
                }
                let distance = self.pieces().iter().fold(f64::MAX, nearest);
                distance.copysign(norm([x[0] / b, x[1] / a]) - 1.0)
            }
            Outline::Polygon(points) => {
                let (mut distance, mut sign) = (f64::MAX, 1.0);
                for ends in points.windows(2) {
                    let (anchor, span) = (ends[0], minus(ends[1], ends[0]));
                    distance = nearest(distance, &Piece { anchor, span, curved: false, side: 1.0 });
                    // A ray away from the axis leaves the body once more often than it enters.
                    if (ends[0][1] > point[1]) != (ends[1][1] > point[1])
                        && cross(span, minus(point, anchor)) * span[1] > 0.0
                    {
                        sign = -sign;
                    }
                }
                sign * distance
            }
        }
    }
}
