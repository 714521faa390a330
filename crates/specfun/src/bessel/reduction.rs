//! Reduces every kind, sign of order and quadrant to one problem: a combination of J and of the
//! recessive Hankel function, at orders ≥ 0 and Re z ≥ 0.
//!
//! The recessive function R is H⁽¹⁾ above the real axis and H⁽²⁾ below it. J and R are never both
//! large, so no combination of them cancels except at its own zeros.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::slot::Slot;
use super::{Kind, MAX_ORDER, limits, sweep};
use crate::complex::{self, cis_pi, turn};
use crate::{Scaled, WithDerivative};

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Cylindrical,
    /// Times √(π/2z).
    Spherical,
}

impl Family {
    /// The power of z that multiplies the cylindrical function.
    pub fn power(self) -> f64 {
        if self == Self::Spherical { -0.5 } else { 0.0 }
    }
}

/// A run as the caller states it. `order` is that of the first cylindrical function.
#[derive(Clone, Copy)]
pub struct Request {
    pub family: Family,
    pub kind: Kind,
    pub order: f64,
    pub z: Complex64,
}

/// `regular`·J + `singular`·S at orders from `order` ≥ 0 and Re z ≥ 0. S is Y on the real axis,
/// which keeps J and Y apart, and R off it.
#[derive(Clone, Copy)]
pub struct Combination {
    pub family: Family,
    pub order: f64,
    pub z: Complex64,
    pub regular: Complex64,
    pub singular: Complex64,
}

impl Request {
    pub fn values(self, out: &mut [Complex64]) {
        self.fill(out);
    }

    pub fn with_derivatives(self, out: &mut [WithDerivative]) {
        self.fill(out);
    }

    pub fn scaled(self, out: &mut [Scaled]) {
        self.fill(out);
    }

    pub fn ratios(self, out: &mut [Complex64]) {
        const CHUNK: usize = 512;
        let mut buffer = [Scaled::default(); CHUNK + 1];
        for (index, chunk) in out.chunks_mut(CHUNK).enumerate() {
            let run = &mut buffer[..=chunk.len()];
            Self { order: self.order + (index * CHUNK) as f64, ..self }.scaled(run);
            for (ratio, pair) in chunk.iter_mut().zip(run.windows(2)) {
                *ratio = pair[1].ratio(pair[0]);
            }
        }
    }

    #[inline(always)]
    fn fill<S: Slot>(self, out: &mut [S]) {
        if self.order.is_nan() || self.z.is_nan() {
            return out.fill(S::from_scaled(Scaled::NAN));
        }
        if self.z == Complex64::ZERO || self.order.abs() > MAX_ORDER {
            return limits::without_argument(self, out);
        }
        let negative = if self.order < 0.0 { (-self.order).ceil() as usize } else { 0 };
        let (below, above) = out.split_at_mut(negative.min(out.len()));
        if !below.is_empty() {
            Self { order: self.order + (below.len() - 1) as f64, ..self }.fill_outward(below);
            below.reverse();
        }
        if !above.is_empty() {
            Self { order: self.order + below.len() as f64, ..self }.fill_outward(above);
        }
    }

    /// Fills `out` with orders that run from `self.order` away from zero.
    fn fill_outward<S: Slot>(self, out: &mut [S]) {
        let (combination, per_order, of_derivative) = self.reduce();
        if (limits::TINY..=f64::MAX).contains(&self.z.re.abs().max(self.z.im.abs())) {
            sweep::fill(&combination, out);
        } else {
            limits::extreme_argument(combination, out);
        }
        if (per_order | of_derivative) & 3 != 0 {
            for (n, slot) in out.iter_mut().enumerate() {
                *slot = slot.turned(n as i64 * per_order, of_derivative);
            }
        }
        if matches!(self.kind, Kind::I | Kind::K) && self.z.im == 0.0 && self.z.re > 0.0 {
            out.iter_mut().for_each(|slot| *slot = slot.real_part());
        }
    }

    /// The combination, and the quarter turns still owed: by each further order, and by the
    /// derivative.
    #[inline]
    fn reduce(self) -> (Combination, i64, i64) {
        let Self { family, mut kind, order, mut z } = self;
        let side_of = |z: Complex64| if z.im >= 0.0 { 1 } else { -1 };
        let (mut per_order, mut of_derivative) = (0, 0);
        let mut factor = Complex64::ONE;
        if matches!(kind, Kind::I | Kind::K) {
            // DLMF 10.27.6 and 10.27.8.
            let side = side_of(z);
            let sense = if kind == Kind::I { side } else { -side };
            factor = cis_pi(0.5 * sense as f64 * order);
            if kind == Kind::K {
                factor = turn(factor, -side) * FRAC_PI_2;
            }
            kind = match (kind, side) {
                (Kind::I, _) => Kind::J,
                (_, 1) => Kind::H2,
                _ => Kind::H1,
            };
            (z, of_derivative) = (turn(z, -side), -side);
            per_order = if order < 0.0 { -sense } else { sense };
        }

        let mut side = side_of(z);
        let (zero, one) = (Complex64::ZERO, Complex64::ONE);
        let (mut regular, mut singular) = match (kind, side) {
            (Kind::J, _) => (one, zero),
            (Kind::Y, _) => (turn(one, side), turn(one, -side)),
            (Kind::H1, 1) | (Kind::H2, -1) => (zero, one),
            _ => (2.0 * one, -one),
        };
        if order < 0.0 || z.re < 0.0 {
            let phase = cis_pi(side as f64 * order.abs());
            if order < 0.0 {
                // DLMF 10.4.6 to 10.4.8.
                singular = singular * phase + turn(regular, 1) * phase.im;
                regular *= phase.conj();
                per_order += 2;
            }
            if z.re < 0.0 {
                // DLMF 10.11.1 and 10.11.5.
                (regular, singular) = (regular * phase, -singular * phase.conj());
                (z, side) = (-z, -side);
                (per_order, of_derivative) = (per_order + 2, of_derivative + 2);
            }
        }
        if z.im == 0.0 {
            (regular, singular) = (regular + singular, turn(singular, side));
        }
        if family == Family::Spherical && z.is_finite() {
            factor *= complex::recip(complex::sqrt(self.z)) * FRAC_PI_2.sqrt();
        }
        let (regular, singular) = (regular * factor, singular * factor);
        (Combination { family, order: order.abs(), z, regular, singular }, per_order, of_derivative)
    }
}
