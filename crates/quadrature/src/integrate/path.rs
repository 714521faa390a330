//! Paths in the complex plane.

use std::f64::consts::{FRAC_PI_2, TAU};

use num_complex::Complex64;

use super::bisection::{Sample, Span};
use crate::{ComplexValue, Error, InvalidInput};

/// A path of lines, arcs and rays. It is checked when it is used.
///
/// ```
/// use quadrature::{Complex64, Integrator, Path};
///
/// // Fresnel's integral, turned on to the ray of steepest descent.
/// let diagonal = Complex64::cis(std::f64::consts::FRAC_PI_4);
/// let path = Path::starting_at(Complex64::ZERO).to_infinity(diagonal);
/// let integral = Integrator::default().along(&path, |z| (Complex64::I * z * z).exp())?;
/// assert!((integral.value - 0.5 * std::f64::consts::PI.sqrt() * diagonal).norm() < 1e-10);
/// # Ok::<(), quadrature::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Path {
    spans: Vec<Span<Curve>>,
    /// The last finite point.
    end: Complex64,
    ends_at_infinity: bool,
    fault: Option<InvalidInput>,
}

impl Path {
    /// A path that starts at `start`.
    pub fn starting_at(start: Complex64) -> Self {
        Self { spans: Vec::new(), end: start, ends_at_infinity: false, fault: None }
            .step("start", start)
    }

    /// A path that comes to `point` along the ray `point` + t·`direction`, from t = ∞.
    ///
    /// The modulus of `direction` is the length on which the function varies.
    pub fn from_infinity(point: Complex64, direction: Complex64) -> Self {
        let mut path = Self::starting_at(point).to_infinity(direction);
        path.spans.iter_mut().for_each(|span| std::mem::swap(&mut span.from, &mut span.to));
        Self { ends_at_infinity: false, ..path }
    }

    /// A circle, once anticlockwise from its rightmost point.
    pub fn circle(centre: Complex64, radius: f64) -> Self {
        let mut path = Self::starting_at(centre + radius);
        path.note(InvalidInput::positive("radius", radius));
        path.arc_about(centre, TAU)
    }

    /// Goes on straight to `point`. Put one at each singularity and each narrow peak.
    pub fn line_to(self, point: Complex64) -> Self {
        let mut path = self.step("point", point);
        if point != path.end {
            // Each half is measured from its own end, so that nodes can come close to both.
            let half = 0.5 * point - 0.5 * path.end;
            path.push_line(path.end, half, [0.0, 1.0]);
            path.push_line(point, -half, [1.0, 0.0]);
        }
        Self { end: point, ..path }
    }

    /// Goes on round `centre` by `angle` radians, anticlockwise if that is positive.
    pub fn arc_about(self, centre: Complex64, angle: f64) -> Self {
        let mut path = self.step("centre", centre);
        path.note(InvalidInput::within("angle", angle, -1e4, 1e4));
        let arm = path.end - centre;
        if path.fault.is_none() && angle != 0.0 && arm != Complex64::ZERO {
            let (piece, jitter) = (Curve::Arc { centre, arm }, 1.0 + centre.norm() / arm.norm());
            let count = (angle.abs() / FRAC_PI_2).ceil();
            let at = |k: usize| angle * (k as f64 / count);
            let span = |k| Span { piece, from: at(k), to: at(k + 1), jitter };
            path.spans.extend((0..count as usize).map(span));
            path.end = piece.at(angle).0;
        }
        path
    }

    /// Ends along the ray in `direction`, whose modulus is the length on which the function varies.
    pub fn to_infinity(self, direction: Complex64) -> Self {
        let mut path = self.step("direction", direction);
        path.note(InvalidInput::positive("the modulus of direction", direction.norm()));
        path.push_line(path.end, direction, [0.0, 1.0]);
        let piece = Curve::Tail { origin: path.end, direction };
        path.spans.push(Span { piece, from: 1.0, to: 0.0, jitter: 0.0 });
        Self { ends_at_infinity: true, ..path }
    }

    pub(super) fn spans(&self) -> Result<&[Span<Curve>], InvalidInput> {
        match &self.fault {
            Some(fault) => Err(fault.clone()),
            None if self.spans.is_empty() => {
                Err(InvalidInput::new("the length of the path", 0.0, "positive"))
            }
            None => Ok(&self.spans),
        }
    }

    /// Checks the argument of a further step, and that one may follow.
    fn step(mut self, name: &'static str, z: Complex64) -> Self {
        self.note(InvalidInput::finite(name, z.re).and(InvalidInput::finite(name, z.im)));
        let open = !self.ends_at_infinity;
        self.note(InvalidInput::unless(open, name, z.re, "given before the path goes to infinity"));
        self
    }

    fn note(&mut self, check: Result<f64, InvalidInput>) {
        self.fault = self.fault.take().or(check.err());
    }

    fn push_line(&mut self, origin: Complex64, direction: Complex64, [from, to]: [f64; 2]) {
        let jitter = origin.norm() / direction.norm();
        self.spans.push(Span { piece: Curve::Line { origin, direction }, from, to, jitter });
    }
}

/// How z depends on the parameter t.
#[derive(Clone, Copy, Debug)]
pub(super) enum Curve {
    /// z = origin + direction·t.
    Line { origin: Complex64, direction: Complex64 },
    /// z = centre + arm·exp(it).
    Arc { centre: Complex64, arm: Complex64 },
    /// z = origin + direction/t.
    Tail { origin: Complex64, direction: Complex64 },
}

impl Curve {
    /// f(z)·dz/dt.
    #[inline]
    pub fn sample<T: ComplexValue>(
        self,
        t: f64,
        f: impl FnOnce(Complex64) -> T,
    ) -> Result<Sample<T>, Error> {
        let (z, slope) = self.at(t);
        let mut value = f(z);
        value.scale_complex(slope);
        Sample::new(value, z)
    }

    /// z and dz/dt.
    #[inline]
    fn at(self, t: f64) -> (Complex64, Complex64) {
        match self {
            Self::Line { origin, direction } => (origin + direction * t, direction),
            Self::Arc { centre, arm } => {
                let turned = arm * Complex64::cis(t);
                (centre + turned, Complex64::I * turned)
            }
            Self::Tail { origin, direction } => (origin + direction / t, -direction / (t * t)),
        }
    }
}
