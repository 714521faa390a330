//! Random arguments, and comparisons in which NaN fails.

use std::f64::consts::PI;
use std::fmt::Debug;

use specfun::bessel::Kind;
use specfun::{Complex64, Scaled};

pub const KINDS: [Kind; 6] = [Kind::J, Kind::Y, Kind::H1, Kind::H2, Kind::I, Kind::K];

/// Numbers at the edges of the range of doubles.
pub const EXTREMES: [f64; 13] = [
    0.0,
    -0.0,
    5e-324,
    1e-300,
    -1e-160,
    1.0,
    -2.5,
    1e18,
    -1e160,
    f64::MAX,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

pub const fn c(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

pub struct Draw(fastrand::Rng);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn logarithmic(&mut self, low: f64, high: f64) -> f64 {
        self.uniform(low.ln(), high.ln()).exp()
    }

    pub fn whole(&mut self, low: i64, high: i64) -> i64 {
        self.0.i64(low..=high)
    }

    pub fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    /// A number of this modulus: on an axis, near one, or anywhere.
    pub fn turned(&mut self, modulus: f64) -> Complex64 {
        let axis = self.one_of(&[c(1.0, 0.0), c(0.0, 1.0), c(-1.0, 0.0), c(0.0, -1.0)]) * modulus;
        let spread = self.one_of(&[0.0, 0.05, PI]);
        axis * Complex64::cis(self.uniform(-spread, spread))
    }

    pub fn in_disc(&mut self, radius: f64) -> Complex64 {
        let modulus = self.uniform(0.0, radius);
        self.turned(modulus)
    }
}

/// Asserts |`got` − `want`| ≤ `bound`.
#[track_caller]
pub fn near(got: impl Into<Complex64>, want: impl Into<Complex64>, bound: f64, case: impl Debug) {
    let (got, want) = (got.into(), want.into());
    let error = (got - want).norm();
    assert!(error <= bound, "{case:?}: got {got:e}, want {want:e}, off by {error:e} > {bound:e}");
}

/// Asserts a relative error of at most `bound`.
#[track_caller]
pub fn close(got: impl Into<Complex64>, want: impl Into<Complex64>, bound: f64, case: impl Debug) {
    let want = want.into();
    near(got, want, bound * want.norm(), case);
}

/// Asserts that Σ weight·f vanishes, with its derivative, against the largest term's envelope
/// max(|f|, |f′|/`rate`).
#[track_caller]
pub fn cancels(terms: &[(Complex64, Scaled)], rate: f64, bound: f64, case: impl Debug) {
    let unit = terms.iter().map(|(_, f)| f.exponent).max().unwrap_or(0);
    let (mut value, mut derivative, mut size) = (Complex64::ZERO, Complex64::ZERO, 0.0_f64);
    for (weight, f) in terms {
        let f = f.in_units_of(unit);
        (value, derivative) = (value + weight * f.value, derivative + weight * f.derivative / rate);
        size = size.max(weight.norm() * f.value.norm().max(f.derivative.norm() / rate));
    }
    near(value, 0.0, bound * size, &case);
    near(derivative, 0.0, bound * size, &case);
}

/// Asserts that two results are the same, against their envelope.
#[track_caller]
pub fn same(got: Scaled, want: Scaled, rate: f64, bound: f64, case: impl Debug) {
    cancels(&[(c(1.0, 0.0), got), (c(-1.0, 0.0), want)], rate, bound, case);
}

/// Asserts f·g′ − f′·g = `want`, against the product of the two envelopes.
#[track_caller]
pub fn wronskian(f: Scaled, g: Scaled, want: Complex64, rate: f64, bound: f64, case: impl Debug) {
    let want = Scaled::new(want, Complex64::ZERO, 0).in_units_of(f.exponent + g.exponent).value;
    let size = |f: Scaled| f.value.norm().max(f.derivative.norm() / rate);
    let got = f.value * g.derivative - f.derivative * g.value;
    near(got, want, bound * rate * size(f) * size(g), case);
}

/// How fast a Bessel function can change.
pub fn bessel_rate(order: impl Into<Complex64>, z: Complex64) -> f64 {
    1.0 + (1.0 + order.into().norm()) / z.norm()
}

pub fn conjugate(f: Scaled) -> Scaled {
    Scaled::new(f.value.conj(), f.derivative.conj(), f.exponent)
}
