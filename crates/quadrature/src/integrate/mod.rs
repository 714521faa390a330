//! Adaptive integration with an error estimate.

mod bisection;
mod kronrod;
mod path;
mod principal_value;
mod tanh_sinh;

use num_complex::Complex64;

use self::bisection::{Sample, Span};
use self::path::Curve;
pub use self::path::Path;
use self::tanh_sinh::Argument;
use crate::{ComplexValue, Error, Estimate, InvalidInput, Tolerance, Value};

/// Integrates to a tolerance: real, complex and vector functions, on finite and infinite ranges.
///
/// It stops once the error is below the relative tolerance times the modulus of the integral (for
/// a vector, of its largest entry), or below the absolute tolerance, or when rounding or the limit
/// on evaluations allows no more.
///
/// ```
/// use quadrature::{Integrator, Tolerance};
///
/// let integrator = Integrator::new(Tolerance::new(1e-12)?);
/// let integral = integrator.gauss_kronrod(&[0.0, f64::INFINITY], |x| (-x).exp() * x.cos())?;
/// assert!(integral.met_tolerance() && (integral.value - 0.5).abs() <= integral.error);
/// # Ok::<(), quadrature::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integrator {
    tolerance: Tolerance,
    absolute_tolerance: f64,
    decay_length: f64,
    max_evaluations: usize,
}

/// An integral with its error estimate.
#[derive(Clone, Debug, PartialEq)]
pub struct Integral<T> {
    /// The value.
    pub value: T,
    /// Its absolute error, rounding included; for a vector, that of the worst entry.
    pub error: f64,
    /// The integral of the modulus. Its ratio to the value tells how much has cancelled.
    pub magnitude: f64,
    /// How often the function was called.
    pub evaluations: usize,
    met_tolerance: bool,
}

impl<T> Integral<T> {
    /// Whether the error is within the relative or the absolute tolerance.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }

    /// The value and its error alone.
    pub fn estimate(self) -> Estimate<T> {
        Estimate::new(self.value, self.error)
    }
}

impl Default for Integrator {
    fn default() -> Self {
        Self::new(Tolerance::default())
    }
}

impl Integrator {
    /// Integrates to a relative tolerance, with at most about 500,000 evaluations.
    pub const fn new(tolerance: Tolerance) -> Self {
        Self { tolerance, absolute_tolerance: 0.0, decay_length: 1.0, max_evaluations: 500_000 }
    }

    /// Also accepts this absolute error. An integral that may vanish needs one.
    pub const fn with_absolute_tolerance(self, absolute_tolerance: f64) -> Self {
        Self { absolute_tolerance, ..self }
    }

    /// The length, by default 1, on which the function varies along an infinite range.
    pub const fn with_decay_length(self, decay_length: f64) -> Self {
        Self { decay_length, ..self }
    }

    /// Stops refining after this many evaluations.
    pub const fn with_max_evaluations(self, max_evaluations: usize) -> Self {
        Self { max_evaluations, ..self }
    }

    /// Integrates from the first of `points` to the last by adaptive 21-point Gauss–Kronrod.
    ///
    /// The points ascend or descend, and the outer two may be infinite. Put one at each kink,
    /// singularity and narrow peak: `f` is not called at the points themselves, and a peak that
    /// falls between all nodes is not seen.
    pub fn gauss_kronrod<T: Value>(
        &self,
        points: &[f64],
        mut f: impl FnMut(f64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        let spans = self.spans(points)?;
        bisection::integrate(self, &spans, |stretch, t| stretch.sample(t, &mut f))
    }

    /// Integrates over `points`, which are as for [`gauss_kronrod`](Self::gauss_kronrod), by the
    /// tanh-sinh rule. It suits a function that is singular at the points and analytic between.
    ///
    /// At a point other than 0, rounding of x hides part of a singularity, and the error says so:
    /// see [`tanh_sinh_with_offset`](Self::tanh_sinh_with_offset).
    pub fn tanh_sinh<T: Value>(
        &self,
        points: &[f64],
        mut f: impl FnMut(f64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        let sample = |stretch: &Stretch, t, _| stretch.sample(t, &mut f);
        tanh_sinh::integrate(self, &self.spans(points)?, Argument::Rounded, sample)
    }

    /// As [`tanh_sinh`](Self::tanh_sinh) over finite `points`, but `f` is given x and the offset of
    /// x from the nearest point. The offset keeps its digits where x has lost them.
    ///
    /// ```
    /// let integral = quadrature::Integrator::default().tanh_sinh_with_offset(
    ///     &[-1.0, 1.0],
    ///     |_, offset| 1.0 / (offset.abs() * (2.0 - offset.abs())).sqrt(), // 1/√(1 − x²)
    /// )?;
    /// assert!((integral.value - std::f64::consts::PI).abs() < 1e-14);
    /// # Ok::<(), quadrature::Error>(())
    /// ```
    pub fn tanh_sinh_with_offset<T: Value>(
        &self,
        points: &[f64],
        mut f: impl FnMut(f64, f64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        points.iter().try_for_each(|&x| InvalidInput::finite("points", x).map(drop))?;
        let sample = |_: &Stretch, x, offset| Sample::new(f(x, offset), Complex64::from(x));
        tanh_sinh::integrate(self, &self.spans(points)?, Argument::WithOffset, sample)
    }

    /// ∫ f(z) dz along `path`, by adaptive Gauss–Kronrod.
    pub fn along<T: ComplexValue>(
        &self,
        path: &Path,
        mut f: impl FnMut(Complex64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        bisection::integrate(self, path.spans()?, |curve, t| curve.sample(t, &mut f))
    }

    /// ∫ f(z) dz along `path` by the tanh-sinh rule, for singularities at the joints of the path.
    pub fn tanh_sinh_along<T: ComplexValue>(
        &self,
        path: &Path,
        mut f: impl FnMut(Complex64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        let sample = |curve: &Curve, t, _| curve.sample(t, &mut f);
        tanh_sinh::integrate(self, path.spans()?, Argument::Rounded, sample)
    }

    fn check(&self) -> Result<(), InvalidInput> {
        InvalidInput::non_negative("absolute_tolerance", self.absolute_tolerance)?;
        InvalidInput::positive("decay_length", self.decay_length).map(drop)
    }

    /// The error that is allowed in an integral of this modulus.
    fn allowed_error(&self, modulus: f64) -> f64 {
        (self.tolerance.get() * modulus).max(self.absolute_tolerance)
    }

    fn integral<T: Value>(
        &self,
        Estimate { value, error }: Estimate<T>,
        magnitude: f64,
        evaluations: usize,
    ) -> Result<Integral<T>, Error> {
        if !value.max_norm().is_finite() {
            return Err(Error::Overflow);
        }
        let error = if error.is_nan() { f64::INFINITY } else { error };
        let met_tolerance = error.is_finite() && error <= self.allowed_error(value.max_norm());
        Ok(Integral { value, error, magnitude, evaluations, met_tolerance })
    }

    /// Finite spans of a parameter that together cover the range.
    fn spans(&self, points: &[f64]) -> Result<Vec<Span<Stretch>>, InvalidInput> {
        check_points(points)?;
        let finite = |from, to| Span { piece: Stretch::None, from, to, jitter: 0.0 };
        let tail = |origin: f64, infinity: f64| {
            let length = self.decay_length.max(1e-8 * origin.abs()).copysign(infinity);
            (origin + length, Stretch::Reciprocal { origin, length })
        };
        let whole_line = [points[0], 0.0, points[1]];
        let points = if points.iter().all(|x| x.is_infinite()) { &whole_line } else { points };
        let mut spans = Vec::new();
        for pair in points.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            if a.is_infinite() {
                let (joint, piece) = tail(b, a);
                spans.extend([Span { piece, from: 0.0, to: 1.0, jitter: 0.0 }, finite(joint, b)]);
            } else if b.is_infinite() {
                let (joint, piece) = tail(a, b);
                spans.extend([finite(a, joint), Span { piece, from: 1.0, to: 0.0, jitter: 0.0 }]);
            } else if a != b {
                spans.push(finite(a, b));
            }
        }
        if spans.is_empty() {
            spans.push(finite(points[0], points[0]));
        }
        Ok(spans)
    }
}

fn check_points(points: &[f64]) -> Result<(), InvalidInput> {
    let count = points.len();
    InvalidInput::unless(count >= 2, "the number of points", count as f64, "at least 2")?;
    let ascending = points[0] <= points[count - 1];
    for pair in points.windows(2) {
        InvalidInput::unless(!pair[0].is_nan(), "points", pair[0], "numbers")?;
        let ordered = if ascending { pair[0] <= pair[1] } else { pair[0] >= pair[1] };
        InvalidInput::unless(ordered, "points", pair[1], "in ascending or descending order")?;
        let repeated = pair[0] == pair[1] && pair[0].is_infinite();
        InvalidInput::unless(!repeated, "points", pair[1], "distinct where they are infinite")?;
    }
    Ok(())
}

/// How the variable of integration x depends on the parameter t.
#[derive(Clone, Copy)]
enum Stretch {
    /// x = t.
    None,
    /// x = origin + length/t, which puts infinity at t = 0, where doubles are dense.
    Reciprocal { origin: f64, length: f64 },
}

impl Stretch {
    /// f(x)·dx/dt.
    #[inline]
    fn sample<T: Value>(self, t: f64, f: impl FnOnce(f64) -> T) -> Result<Sample<T>, Error> {
        let (x, slope) = self.at(t);
        let mut value = f(x);
        value.scale(slope);
        Sample::new(value, x.into())
    }

    /// x and dx/dt.
    #[inline]
    fn at(self, t: f64) -> (f64, f64) {
        match self {
            Self::None => (t, 1.0),
            Self::Reciprocal { origin, length } => (origin + length / t, -length / (t * t)),
        }
    }
}
