//! Points on the way from 0 to z, held so that their distance from 1 is accurate too.

use num_complex::Complex64;

use crate::complex::abs;
use crate::precision::Field;

/// z and 1 − z. The one nearer to its singular point is exact, and defines the point.
#[derive(Clone, Copy, PartialEq)]
pub struct Point {
    pub z: Complex64,
    pub complement: Complex64,
    near_one: bool,
}

impl Point {
    pub fn new(z: Complex64) -> Self {
        Self::from_both(z, 1.0 - z)
    }

    /// From z and 1 − z, each to its own relative accuracy.
    pub fn from_both(z: Complex64, complement: Complex64) -> Self {
        if (0.5..=2.0).contains(&z.re) {
            Self { z: 1.0 - complement, complement, near_one: true }
        } else {
            Self { z, complement: 1.0 - z, near_one: false }
        }
    }

    /// z and 1 − z in `F`.
    pub fn exact<F: Field>(self) -> (F, F) {
        let (one, z, complement) = (F::new(1.0), F::new(self.z), F::new(self.complement));
        if self.near_one { (one - complement, complement) } else { (z, one - z) }
    }

    /// `other` − `self` in `F`.
    pub fn step_to<F: Field>(self, other: Self) -> F {
        let (from, to) = (self.exact::<F>(), other.exact::<F>());
        if self.near_one { from.1 - to.1 } else { to.0 - from.0 }
    }

    /// The point at most `length` further on the straight line to `goal`.
    pub fn towards(self, goal: Self, length: f64) -> Self {
        let rest: Complex64 = self.step_to(goal);
        let distance = abs(rest * 0.5);
        if distance <= 0.5 * length {
            return goal;
        }
        let step = rest / distance * (0.5 * length);
        Self::from_both(self.z + step, self.complement - step)
    }

    /// A corner that takes the way from 0 to here round z = 1, or else the point itself.
    pub fn corner(self) -> Self {
        if self.complement.re < 0.0 && self.z.im.abs() < 0.5 * self.z.re {
            Self::new(Complex64::new(1.0, if self.z.im < 0.0 { -0.5 } else { 0.5 }))
        } else {
            self
        }
    }
}
