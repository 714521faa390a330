//! One term c·exp(s·(n − a)) of the model, in units of the sampling interval.
//!
//! The anchor a is the sample at which the term is largest, the first or the last, so that nothing
//! overflows. For a real signal the term stands for its real part.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

/// π − `PI`.
const PI_TAIL: f64 = 1.224_646_799_147_353_2e-16;
/// The range of Re s. Faster decay leaves one sample only; faster growth spoils the Gram sums.
const RATES: (f64, f64) = (-30.0, 3.0);

#[derive(Clone, Copy, Debug)]
pub struct Term {
    /// The exponent s.
    pub exponent: Complex64,
    /// The digits of s that `exponent` cannot hold. Without them the phase at sample n would move
    /// in steps of n roundings, far more than the noise of a clean record.
    tail: Complex64,
    /// The amplitude c.
    pub amplitude: Complex64,
    /// A real signal's term at frequency 0 or half the sample rate: c and exp(s) stay real.
    pub on_axis: bool,
}

impl Term {
    /// A term whose amplitude is still to be found.
    pub fn new(exponent: Complex64) -> Self {
        let exponent = Complex64::new(exponent.re.clamp(RATES.0, RATES.1), exponent.im);
        Self { exponent, tail: Complex64::ZERO, amplitude: Complex64::ZERO, on_axis: false }
    }

    /// The nearest term with a real exp(s).
    pub fn on_axis(exponent: Complex64) -> Self {
        let half_turns = if exponent.im.cos() < 0.0 { 1.0 } else { 0.0 };
        let term = Self::new(Complex64::new(exponent.re, half_turns * PI));
        Self { tail: Complex64::new(0.0, half_turns * PI_TAIL), on_axis: true, ..term }
    }

    /// The directions, 1 and i, in which c and s may move.
    pub fn directions(&self) -> &'static [Complex64] {
        if self.on_axis { &[Complex64::ONE] } else { &[Complex64::ONE, Complex64::I] }
    }

    pub fn grows(&self) -> bool {
        self.exponent.re > 0.0
    }

    /// The anchor in a record of `len` samples.
    pub fn anchor(&self, len: usize) -> f64 {
        if self.grows() { len as f64 - 1.0 } else { 0.0 }
    }

    /// The half-width of the term's spectral line, in radians a sample.
    pub fn width(&self, len: usize) -> f64 {
        self.exponent.re.abs().max(2.0 / len as f64).min(1.0)
    }

    /// Σ|exp(s·(n − a))|²: the number of samples for which the term lasts.
    pub fn life(&self, len: usize) -> f64 {
        let rate = -2.0 * self.exponent.re.abs();
        if rate == 0.0 { len as f64 } else { (rate * len as f64).exp_m1() / rate.exp_m1() }
    }

    /// exp(s·n) to a few roundings, however large n is.
    pub fn power(&self, n: f64) -> Complex64 {
        let (s, product) = (self.exponent, self.exponent * n);
        if product.re < -100.0 {
            return Complex64::ZERO; // Subnormal numbers would slow the matrix products.
        }
        let lost = Complex64::new(s.re.mul_add(n, -product.re), s.im.mul_add(n, -product.im));
        product.exp() * (1.0 + lost + self.tail * n)
    }

    /// The term with s moved by `step` and c by `change`, about its present anchor.
    pub fn moved(&self, step: Complex64, change: Complex64, len: usize) -> Self {
        let step = step + self.tail;
        let exponent = self.exponent + step;
        let mut moved = Self { on_axis: self.on_axis, ..Self::new(exponent) };
        moved.tail = step - (exponent - self.exponent);
        let shift = moved.anchor(len) - self.anchor(len);
        moved.amplitude = (self.amplitude + change) * moved.power(shift);
        moved
    }

    pub fn conj(&self) -> Self {
        let (exponent, tail) = (self.exponent.conj(), self.tail.conj());
        Self { exponent, tail, amplitude: self.amplitude.conj(), ..*self }
    }

    /// The exponent of the product of two terms, with its imaginary part in [−π, π].
    pub fn product_exponent(&self, other: &Self) -> Complex64 {
        let turns = ((self.exponent.im + other.exponent.im) / TAU).round();
        let part = |term: &Self| term.exponent - Complex64::I * (turns * PI);
        part(self) + part(other) + (self.tail + other.tail - Complex64::I * (2.0 * turns * PI_TAIL))
    }
}

/// An angle brought into [−π, π].
pub fn wrapped(angle: f64) -> f64 {
    angle - (angle / TAU).round() * TAU
}
