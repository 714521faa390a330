//! The tip's exponents: the eigenvalues s(s + 1) of the angular problem.
//!
//! With a = P_s^(−m)(cos θ) at the surface of each region, they are the zeros of Σ a′/(ρa). That sum
//! falls from +∞ to −∞ between its poles, which are the exponents of each region with a soft wall.
//! So every zero has a bracket of its own, however close two of them lie.

use std::f64::consts::PI;

use quadrature::{Estimate, InvalidInput};
use specfun::legendre;

use crate::Error;

const GREATEST_EXPONENT: f64 = 5000.0;

pub struct Spectrum {
    /// The θ of the surface in each region.
    pub spans: [f64; 2],
    /// The density of region 1 over that of region 0: infinite if rigid, 0 if soft.
    pub contrast: f64,
    pub order: usize,
}

impl Spectrum {
    /// The least `count` exponents with their errors.
    pub fn first(&self, count: usize) -> Result<Vec<Estimate<f64>>, Error> {
        let mut limit = self.order as f64 + (count + 1) as f64 * self.spacing();
        loop {
            let found = self.below(limit.min(GREATEST_EXPONENT))?;
            if found.len() >= count {
                return Ok(found[..count].iter().map(|&s| self.with_error(s)).collect());
            }
            if limit >= GREATEST_EXPONENT {
                let requirement = format!("at most {}, the exponents below 5000", found.len());
                return Err(InvalidInput::new("count", count as f64, requirement).into());
            }
            limit *= 1.5;
        }
    }

    /// The mean distance between exponents.
    pub fn spacing(&self) -> f64 {
        if self.regions() == 2 { 1.0 } else { PI / self.spans[0] }
    }

    /// All exponents up to `limit`, ascending.
    pub fn below(&self, limit: f64) -> Result<Vec<f64>, Error> {
        let mut poles = Vec::new();
        for region in 0..self.regions() {
            poles.extend(self.soft_exponents(region, limit)?);
        }
        poles.sort_by(f64::total_cmp);
        if self.contrast == 0.0 {
            return Ok(poles);
        }
        // s(s + 1) ≥ m² bounds the first from below.
        let (mut from, mut sign) = (self.order as f64 - 0.5, 1.0);
        let mut exponents = Vec::new();
        for (index, to) in poles.iter().copied().chain([limit]).enumerate() {
            let falling = |s| sign * self.determinant(s);
            if index == 0 && self.order == 0 {
                exponents.push(0.0);
            } else if index < poles.len() || falling(limit) <= 0.0 {
                exponents.push(zero(falling, [from, to], [None; 2])?);
            }
            (from, sign) = (to, -sign);
        }
        Ok(exponents)
    }

    fn regions(&self) -> usize {
        if self.contrast > 0.0 && self.contrast.is_finite() { 2 } else { 1 }
    }

    /// The zeros of a, which lie about π/span apart or more, and above m.
    fn soft_exponents(&self, region: usize, limit: f64) -> Result<Vec<f64>, Error> {
        let step = 0.47 * PI / self.spans[region];
        let (mut from, mut sign, mut before) = (self.order as f64, 1.0, None);
        let mut zeros = Vec::new();
        while from < limit {
            let to = limit.min(from + step);
            let falling = |s| sign * self.at_surface(region, s)[0];
            let after = falling(to);
            if after < 0.0 {
                zeros.push(zero(falling, [from, to], [before, Some(after)])?);
                sign = -sign;
            }
            (from, before) = (to, Some(after.abs()));
        }
        Ok(zeros)
    }

    /// a and a′/(s + 1), as a unit vector.
    fn at_surface(&self, region: usize, s: f64) -> [f64; 2] {
        let (value, derivative) = if self.order == 0 {
            let p = crate::legendre::zonal(s, self.spans[region]);
            (p.value, p.derivative)
        } else {
            let p = legendre::complex_degree_scaled(s, -(self.order as i64), self.spans[region]);
            (p.value, p.derivative)
        };
        let (value, slope) = (value.re, derivative.re / (s + 1.0));
        [value, slope].map(|part| part / value.hypot(slope))
    }

    /// Vanishes at the exponents, and has no poles.
    fn determinant(&self, s: f64) -> f64 {
        let [value, slope] = self.at_surface(0, s);
        if self.regions() == 1 {
            return if self.contrast == 0.0 { value } else { slope };
        }
        let [other, other_slope] = self.at_surface(1, s);
        self.contrast * slope * other + value * other_slope
    }

    /// The error is the width over which the change of sign stands clear of rounding, and what
    /// the rounding of the half-angle adds.
    fn with_error(&self, s: f64) -> Estimate<f64> {
        let unit = f64::EPSILON * (s + 1.0);
        let is_clear = |width: f64| {
            let [a, b, c, d] = [-2.0, -1.0, 1.0, 2.0].map(|n| self.determinant(s + n * width));
            a * b > 0.0 && b * c < 0.0 && c * d > 0.0
        };
        if s == 0.0 {
            return Estimate::new(0.0, 0.0);
        }
        let width = (1..14).map(|n| unit * 4f64.powi(n)).find(|&width| is_clear(width));
        let angle = self.spans[0].min(self.spans[1]);
        Estimate::new(s, width.unwrap_or(1e-7 * (s + 1.0)) + 0.5 * unit / angle)
    }
}

/// The zero of a function that is positive at the first of `ends` and negative at the second, by
/// the Illinois rule. It bisects while an end's value is unknown, and whenever progress is slow.
fn zero(
    f: impl Fn(f64) -> f64,
    mut ends: [f64; 2],
    mut values: [Option<f64>; 2],
) -> Result<f64, Error> {
    let (mut last_side, mut earlier_width) = (2, f64::INFINITY);
    for step in 0..300 {
        let (width, least) = (ends[1] - ends[0], f64::EPSILON * ends[1].abs().max(0.1));
        if width <= 2.0 * least {
            break;
        }
        let is_slow = step % 4 == 3 && width > 0.5 * std::mem::replace(&mut earlier_width, width);
        let share = match values {
            [Some(low), Some(high)] if !is_slow && low > high => low / (low - high),
            _ => 0.5,
        };
        let s = (ends[0] + share * width).max(ends[0] + least).min(ends[1] - least);
        let value = f(s);
        if value.is_nan() {
            return Err(Error::Breakdown);
        }
        let side = usize::from(value < 0.0);
        if side == last_side {
            values[1 - side] = values[1 - side].map(|stale| 0.5 * stale);
        }
        (ends[side], values[side], last_side) = (s, Some(value), side);
    }
    Ok(0.5 * (ends[0] + ends[1]))
}
