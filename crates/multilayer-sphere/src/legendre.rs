//! Legendre polynomials of an angle. Rounding cos θ alone would cost n²ε beside the axis, so the
//! recurrence runs in the distance from the nearer pole.

use std::f64::consts::{FRAC_PI_2, PI};

/// Yields Pₙ(cos θ) and its derivative by cos θ, for n = 0, 1, 2, …
#[derive(Clone, Copy)]
pub struct Legendre {
    /// ±1: cos θ at the nearer pole.
    pole: f64,
    /// 1 − |cos θ|.
    versine: f64,
    order: f64,
    value: f64,
    slope: f64,
    /// Pₙ − pole·Pₙ₋₁.
    step: f64,
}

impl Legendre {
    pub fn at_angle(angle: f64) -> Self {
        // The double nearest π stands for π itself.
        let angle =
            if (0.0..=PI).contains(&angle) { angle } else { angle.sin().abs().atan2(angle.cos()) };
        let (pole, offset) = if angle <= FRAC_PI_2 { (1.0, angle) } else { (-1.0, PI - angle) };
        Self::new(pole, 2.0 * (0.5 * offset).sin().powi(2))
    }

    pub fn at(cos: f64, sin: f64) -> Self {
        Self::new(cos.signum(), sin * sin / (1.0 + cos.abs()))
    }

    fn new(pole: f64, versine: f64) -> Self {
        Self { pole, versine, order: 0.0, value: 1.0, slope: 0.0, step: 0.0 }
    }
}

impl Iterator for Legendre {
    type Item = [f64; 2];

    #[inline]
    fn next(&mut self) -> Option<[f64; 2]> {
        let Self { pole, versine, order: n, value, slope, step } = *self;
        let share = n / (n + 1.0);
        self.step = pole * (share * step - (1.0 + share) * versine * value);
        self.value = pole * value + self.step;
        self.slope = pole * (slope - versine * slope) + (n + 1.0) * value;
        self.order = n + 1.0;
        Some([value, slope])
    }
}
