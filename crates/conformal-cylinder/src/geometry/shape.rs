//! A checked cross-section.

use std::f64::consts::TAU;

use num_complex::Complex64;
use quadrature::InvalidInput;

use super::{cross, crossing};
use crate::Error;
use crate::spectral::{Transform, harmonic};

const MAX_TERMS: usize = 4096;
const MAX_VERTICES: usize = 200;
/// Rotations beyond this many save no further time.
const MAX_SYMMETRY: usize = 64;
/// A coefficient or a distance below this share of the size is rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A simple closed outline, in metres, whose size lies between 1e-12 and 1e9.
#[derive(Clone, Debug)]
pub struct Shape {
    /// About `centre`, anticlockwise, and in units of `size`.
    pub(crate) curve: Curve,
    pub(crate) centre: Complex64,
    /// The largest distance from the centre.
    pub(crate) size: f64,
    /// The number of rotations about the centre that leave it as it is.
    pub(crate) symmetry: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum Curve {
    /// Σ c·exp(imt), as pairs (m, c) with m ≠ 0.
    Fourier(Vec<(i32, Complex64)>),
    Polygon(Vec<Complex64>),
}

impl Shape {
    /// An ellipse or a circle about the origin, by its semi-axes along x and y.
    pub fn ellipse([a, b]: [f64; 2]) -> Result<Self, Error> {
        InvalidInput::positive("semi_axes", a)?;
        InvalidInput::positive("semi_axes", b)?;
        let stout = a.max(b) <= 500.0 * a.min(b);
        InvalidInput::unless(stout, "semi_axes", a.min(b), "at least a 500th of the longer")?;
        Self::fourier("semi_axes", vec![(1, (0.5 * (a + b)).into()), (-1, (0.5 * (a - b)).into())])
    }

    /// The image of |w| = 1 under g₋₁w + g₀ + g₁/w + …, which must be one to one outside it.
    pub fn laurent(coefficients: &[Complex64]) -> Result<Self, Error> {
        count("coefficients", coefficients.len(), 1, MAX_TERMS)?;
        let terms: Vec<_> =
            (0..).map(|index| 1 - index).zip(coefficients.iter().copied()).collect();
        let shape = Self::fourier("coefficients", terms.clone())?;
        if area(&terms) < 0.0 {
            let near = [shape.centre.re, shape.centre.im];
            return Err(Error::NotSimple { fault: "is turned inside out", near });
        }
        Ok(shape)
    }

    /// r(φ) = `radius` + Σ cosₙ·cos nφ + sinₙ·sin nφ, from n = 1, which must stay positive.
    pub fn polar(radius: f64, cos: &[f64], sin: &[f64]) -> Result<Self, Error> {
        let degree = cos.len().max(sin.len());
        count("cos", degree, 0, MAX_TERMS / 2)?;
        let mut terms = vec![(1, InvalidInput::positive("radius", radius)?.into())];
        for n in 1..=degree {
            let of =
                |name, list: &[f64]| InvalidInput::finite(name, *list.get(n - 1).unwrap_or(&0.0));
            let half = 0.5 * Complex64::new(of("cos", cos)?, -of("sin", sin)?);
            terms.extend([(1 + n as i32, half), (1 - n as i32, half.conj())]);
        }
        let points = samples(&terms, 0);
        let along = |(step, z): (usize, &Complex64)| {
            (z * Complex64::cis(-TAU * step as f64 / points.len() as f64)).re
        };
        let least = points.iter().enumerate().map(along).fold(f64::MAX, f64::min);
        InvalidInput::unless(
            least > 0.0,
            "radius",
            radius,
            "large enough that r(φ) stays positive",
        )?;
        Self::fourier("radius", terms)
    }

    /// The trigonometric interpolant through 3 to 4096 points at equal steps of its parameter, in
    /// either sense. For an even number the top harmonic is a cosine.
    pub fn outline(points: &[[f64; 2]]) -> Result<Self, Error> {
        let mut values = ring("points", points, MAX_TERMS)?;
        let length = values.len();
        Transform::new(length).forward.process(&mut values);
        let mut terms = Vec::new();
        for (index, value) in values.into_iter().enumerate() {
            let (m, value) = (harmonic(index, length) as i32, value / length as f64);
            if 2 * index == length {
                terms.extend([(m, 0.5 * value), (-m, 0.5 * value)])
            } else {
                terms.push((m, value))
            }
        }
        Self::fourier("points", terms)
    }

    /// A polygon with sharp corners, of 3 to 200 vertices in either sense.
    pub fn polygon(vertices: &[[f64; 2]]) -> Result<Self, Error> {
        let mut vertices = ring("vertices", vertices, MAX_VERTICES)?;
        let sides = |all: &[Complex64]| -> Vec<_> {
            (0..all.len()).map(|i| [all[i], all[(i + 1) % all.len()]]).collect()
        };
        let mean = vertices.iter().sum::<Complex64>() / vertices.len() as f64;
        let size = check_size("vertices", mean, vertices.iter().map(|vertex| vertex - mean))?;
        if let Some([near, _]) =
            sides(&vertices).into_iter().find(|[a, b]| (a - b).norm() < 1e-9 * size)
        {
            return Err(not_simple("repeats a vertex", near));
        }
        if let Some(near) = crossing::find(&vertices) {
            return Err(not_simple("meets itself", near));
        }
        vertices.iter_mut().for_each(|vertex| *vertex = (*vertex - mean) / size);
        if sides(&vertices).into_iter().map(|[a, b]| cross(a, b)).sum::<f64>() < 0.0 {
            vertices.reverse();
        }
        let length = vertices.len();
        let repeats = |&order: &usize| {
            let turn = Complex64::cis(TAU / order as f64);
            let fits = |i: usize| {
                (vertices[i] * turn - vertices[(i + length / order) % length]).norm()
                    < 2.0 * ROUNDING
            };
            length.is_multiple_of(order) && (0..length).all(fits)
        };
        let symmetry = (2..=length).rev().find(repeats).unwrap_or(1);
        Ok(Self { curve: Curve::Polygon(vertices), centre: mean, size, symmetry })
    }

    fn fourier(name: &'static str, mut terms: Vec<(i32, Complex64)>) -> Result<Self, Error> {
        for (_, term) in &terms {
            InvalidInput::finite(name, term.l1_norm())?;
        }
        let centre = terms.iter().filter(|term| term.0 == 0).map(|term| term.1).sum();
        terms.retain(|term| term.0 != 0);
        let size = check_size(name, centre, samples(&terms, 0).into_iter())?;
        let sense = if area(&terms) < 0.0 { -1 } else { 1 };
        terms.iter_mut().for_each(|(m, term)| (*m, *term) = (sense * *m, *term / size));
        terms.retain(|term| term.1.norm() > 0.25 * ROUNDING);

        let (points, tangents) = (samples(&terms, 0), samples(&terms, 1));
        let place = |z: Complex64| centre + z * size;
        if let Some(near) = crossing::find(&points) {
            return Err(not_simple("meets itself", place(near)));
        }
        // A loop too small for the samples still stops the parameter, or turns the tangent back.
        let is_cusp = |&i: &usize| {
            tangents[i].norm() < 1e-4
                || super::dot(tangents[i], tangents[(i + 1) % points.len()]) < 0.0
        };
        if let Some(i) = (0..points.len()).find(is_cusp) {
            return Err(not_simple("has a cusp", place(points[i])));
        }
        let repeats = |&order: &usize| terms.iter().all(|term| (term.0 - 1) % order as i32 == 0);
        let symmetry = (2..=MAX_SYMMETRY).rev().find(repeats).unwrap_or(1);
        Ok(Self { curve: Curve::Fourier(terms), centre, size, symmetry })
    }

    /// Points along the outline, for drawing it; the last repeats the first.
    pub fn points(&self) -> Vec<[f64; 2]> {
        let points = match &self.curve {
            Curve::Fourier(terms) => samples(terms, 0),
            Curve::Polygon(vertices) => vertices.clone(),
        };
        points
            .iter()
            .chain(points.first())
            .map(|z| self.centre + z * self.size)
            .map(|z| [z.re, z.im])
            .collect()
    }

    /// A point in metres, about the centre and in units of the size.
    pub(crate) fn local(&self, [x, y]: [f64; 2]) -> Result<Complex64, InvalidInput> {
        let local = (Complex64::new(x, y) - self.centre) / self.size;
        let near = local.norm() < 1e9;
        InvalidInput::unless(near, "points", x.hypot(y), "within 1e9 radii of the cylinder")
            .map(|_| local)
    }
}

fn not_simple(fault: &'static str, near: Complex64) -> Error {
    Error::NotSimple { fault, near: [near.re, near.im] }
}

fn count(name: &'static str, count: usize, least: usize, most: usize) -> Result<(), InvalidInput> {
    let requirement = format!("{least} to {most} in number");
    if (least..=most).contains(&count) {
        Ok(())
    } else {
        Err(InvalidInput::new(name, count as f64, requirement))
    }
}

/// The points, without a last one that repeats the first.
fn ring(
    name: &'static str,
    points: &[[f64; 2]],
    most: usize,
) -> Result<Vec<Complex64>, InvalidInput> {
    let point = |&[x, y]: &[f64; 2]| {
        InvalidInput::finite(name, x.abs() + y.abs()).map(|_| Complex64::new(x, y))
    };
    let mut ring: Vec<Complex64> = points.iter().map(point).collect::<Result<_, _>>()?;
    if let [first, second, .., last] = ring[..]
        && (last - first).norm() <= 1e-6 * (second - first).norm()
    {
        ring.pop();
    }
    count(name, ring.len(), 3, most).map(|()| ring)
}

fn check_size(
    name: &'static str,
    centre: Complex64,
    offsets: impl Iterator<Item = Complex64>,
) -> Result<f64, InvalidInput> {
    let size = offsets.map(Complex64::norm).fold(0.0, f64::max);
    InvalidInput::unless(
        (1e-12..=1e9).contains(&size),
        name,
        size,
        "of a size between 1e-12 and 1e9 m",
    )?;
    InvalidInput::unless(
        centre.norm() < 1e6 * size,
        name,
        centre.norm(),
        "within 1e6 radii of the origin",
    )?;
    Ok(size)
}

/// The signed area over π.
fn area(terms: &[(i32, Complex64)]) -> f64 {
    terms.iter().map(|(m, term)| f64::from(*m) * term.norm_sqr()).sum()
}

/// A derivative of the curve, at many equal steps.
pub(crate) fn samples(terms: &[(i32, Complex64)], derivative: i32) -> Vec<Complex64> {
    let degree = terms.iter().map(|term| term.0.unsigned_abs()).max().unwrap_or(0) as usize;
    let length = (16 * degree).next_power_of_two().max(4096);
    let mut values = vec![Complex64::ZERO; length];
    for &(m, term) in terms {
        values[m.rem_euclid(length as i32) as usize] +=
            term * Complex64::new(0.0, m.into()).powi(derivative);
    }
    Transform::new(length).inverse.process(&mut values);
    values
}
