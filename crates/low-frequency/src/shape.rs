//! The body, as a smooth image of the unit sphere.

use std::f64::consts::PI;

use quadrature::InvalidInput;
use quadrature::vector::{self, Vector, along, dot, minus, norm, scaled};

use crate::Error;
use crate::frame::{angles, frame};
use crate::harmonics::Schmidt;
use crate::symmetry::Symmetry;

const SIZES: [f64; 2] = [1e-12, 1e9];
/// The largest radius or semi-axis over the smallest.
const MAX_ASPECT: f64 = 30.0;
const MAX_DEGREE: usize = 32;
/// A point this far under the surface, in units of the body's size, is on it.
const SKIN: f64 = 1e-12;

/// An ellipsoid or a star-shaped body about the origin, whose largest radius lies between 1e-12 and
/// 1e9 m and is at most 30 times its smallest.
#[derive(Clone, Debug)]
pub struct Shape {
    /// In units of `size`.
    form: Form,
    /// The largest radius, near enough: the unit of length inside the solver.
    pub(crate) size: f64,
}

#[derive(Clone, Debug)]
enum Form {
    Ellipsoid(Vector),
    Star(Vec<(Schmidt, f64)>),
}

/// A point of the surface.
#[derive(Clone, Copy)]
pub struct Patch {
    pub position: Vector,
    /// The outward normal, times the area that belongs to a unit solid angle of the sphere.
    pub normal: Vector,
}

impl Shape {
    /// An ellipsoid, spheroid or sphere by its semi-axes along x, y and z, in metres.
    pub fn ellipsoid(semi_axes: [f64; 3]) -> Result<Self, InvalidInput> {
        let size = semi_axes.into_iter().fold(0.0, f64::max);
        for axis in semi_axes {
            InvalidInput::within(
                "semi_axes",
                InvalidInput::positive("semi_axes", axis)?,
                SIZES[0],
                SIZES[1],
            )?;
            let stout = axis * MAX_ASPECT >= size;
            InvalidInput::unless(stout, "semi_axes", axis, "at least a thirtieth of the longest")?;
        }
        Ok(Self { form: Form::Ellipsoid(semi_axes.map(|axis| axis / size)), size })
    }

    /// r = `radius`·(1 + Σ size·S_lm), from entries (l, m, size) with l up to 32.
    ///
    /// S_lm are the real Schmidt harmonics without the phase (−1)ᵐ: S₁₁ = sin θ cos φ, and a
    /// negative m takes the sine.
    pub fn star(radius: f64, harmonics: &[(usize, i32, f64)]) -> Result<Self, InvalidInput> {
        InvalidInput::within(
            "radius",
            InvalidInput::positive("radius", radius)?,
            SIZES[0],
            SIZES[1],
        )?;
        let mut sizes = std::collections::BTreeMap::from([((0, 0), 1.0)]);
        for &(l, m, size) in harmonics {
            InvalidInput::unless(l <= MAX_DEGREE, "harmonics", l as f64, "of degree l up to 32")?;
            let fits = m.unsigned_abs() as usize <= l;
            InvalidInput::unless(fits, "harmonics", m.into(), "of an order m between −l and l")?;
            *sizes.entry((l, m)).or_insert(0.0) +=
                InvalidInput::within("harmonics", size, -1e3, 1e3)?;
        }
        let terms = sizes.into_iter().filter(|&(_, size)| size != 0.0);
        let mut terms: Vec<_> = terms.map(|((l, m), size)| (Schmidt::new(l, m), size)).collect();
        let degree = terms.iter().map(|(harmonic, _)| harmonic.degree).max().unwrap_or(0);
        let radii = samples(6 * degree + 12).map(|unit| star_radius(&terms, unit).0);
        let (least, most) = radii.fold((f64::MAX, 0.0_f64), |(a, b), r| (a.min(r), b.max(r)));
        let requirement =
            "such that the radius stays positive, and above a thirtieth of its largest";
        InvalidInput::unless(least * MAX_ASPECT > most, "harmonics", least * radius, requirement)?;
        terms.iter_mut().for_each(|(_, size)| *size /= most);
        let form = if degree == 0 { Form::Ellipsoid([1.0; 3]) } else { Form::Star(terms) };
        Ok(Self { form, size: radius * most })
    }

    /// Whether a point, in metres, lies inside by more than rounding.
    pub fn contains(&self, point: [f64; 3]) -> bool {
        let point = scaled(point, 1.0 / self.size);
        norm(point) < SKIN || norm(point) < norm(self.at(self.beneath(point)).position) - SKIN
    }

    pub(crate) fn check_point(&self, point: Vector) -> Result<(), Error> {
        let near = norm(point) <= 1e6 * self.size;
        InvalidInput::unless(near, "points", norm(point), "within 1e6 body radii of the origin")?;
        if self.contains(point) { Err(Error::PointInside { point }) } else { Ok(()) }
    }

    pub(crate) fn at(&self, unit: Vector) -> Patch {
        match self.form {
            Form::Ellipsoid([a, b, c]) => Patch {
                position: [a * unit[0], b * unit[1], c * unit[2]],
                normal: [b * c * unit[0], a * c * unit[1], a * b * unit[2]],
            },
            Form::Star(ref terms) => {
                let (radius, gradient) = star_radius(terms, unit);
                let position = scaled(unit, radius);
                Patch { position, normal: scaled(minus(position, gradient), radius) }
            }
        }
    }

    /// The semi-axes in units of the size, if this is an ellipsoid.
    pub(crate) fn axes(&self) -> Option<Vector> {
        if let Form::Ellipsoid(axes) = self.form { Some(axes) } else { None }
    }

    /// The highest degree of the radius.
    pub(crate) fn degree(&self) -> usize {
        match &self.form {
            Form::Ellipsoid(_) => 0,
            Form::Star(terms) => terms.iter().map(|term| term.0.degree).max().unwrap_or(0),
        }
    }

    pub(crate) fn symmetry(&self) -> Symmetry {
        match &self.form {
            Form::Ellipsoid([a, b, _]) => Symmetry { is_axial: a == b, mirrors: [true; 3] },
            Form::Star(terms) => Symmetry::of(terms.iter().map(|(s, _)| (s.degree, s.order))),
        }
    }

    /// The unit vector whose image lies on the ray through `point`.
    fn beneath(&self, point: Vector) -> Vector {
        let axes = self.axes().unwrap_or([1.0; 3]);
        vector::unit([0, 1, 2].map(|i| point[i] / axes[i]))
    }

    /// The unit vector whose image is nearest to `point`, and that distance.
    pub(crate) fn nearest(&self, point: Vector) -> (Vector, f64) {
        let offset = |unit: Vector| minus(point, self.at(unit).position);
        let measured = |unit: Vector| (unit, norm(offset(unit)));
        let closer = |a: (Vector, f64), b: (Vector, f64)| if b.1 < a.1 { b } else { a };
        let start = measured(self.beneath(point));
        let mut best = samples(2 * self.degree() + 12).map(measured).fold(start, closer);
        // Gauss–Newton steps, shortened until they gain.
        for _ in 0..40 {
            let (unit, [theta, phi]) = (best.0, angles(best.0));
            let [east, north, _] = frame(theta, phi);
            let [a, b] = [east, north].map(|tangent| {
                let at = |step| self.at(vector::unit(along(unit, tangent, step))).position;
                scaled(minus(at(1e-5), at(-1e-5)), 0.5e5)
            });
            let (aa, ab, bb, miss) = (dot(a, a), dot(a, b), dot(b, b), offset(unit));
            let (p, q) = (dot(a, miss), dot(b, miss));
            let step = along(scaled(east, bb * p - ab * q), north, aa * q - ab * p);
            let share = |halvings| 0.5_f64.powi(halvings) / (aa * bb - ab * ab);
            let mut trials = (0..8).map(|n| measured(vector::unit(along(unit, step, share(n)))));
            match trials.find(|trial| trial.1 < 0.9999 * best.1) {
                Some(trial) => best = trial,
                None => break,
            }
        }
        best
    }
}

/// The radius, and its gradient along the unit sphere.
fn star_radius(terms: &[(Schmidt, f64)], unit: Vector) -> (f64, Vector) {
    terms.iter().fold((0.0, [0.0; 3]), |(radius, gradient), (harmonic, size)| {
        let (value, slope) = harmonic.at(unit);
        (radius + size * value, along(gradient, slope, *size))
    })
}

/// Unit vectors at this many steps from pole to pole.
pub fn samples(steps: usize) -> impl Iterator<Item = Vector> {
    let angle = move |step: usize| PI * step as f64 / steps as f64;
    (0..=steps).flat_map(move |i| (0..2 * steps).map(move |j| frame(angle(i), angle(j))[2]))
}
