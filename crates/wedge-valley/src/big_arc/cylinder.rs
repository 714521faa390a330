//! Cylindrical P and S waves: potentials Cₙ(kr)·exp(inφ), with u = ∇Φ + ∇×(Ψ e) for the plane's normal e.

use num_complex::Complex64;
use specfun::Scaled;
use specfun::bessel::{Kind, run_scaled};

use crate::model::{Medium, Vector};

/// Bessel functions of one argument, at orders of either sign.
pub struct Orders(Vec<Scaled>);

impl Orders {
    pub fn new(kind: Kind, z: Complex64, last: isize) -> Self {
        let mut values = vec![Scaled::default(); last as usize + 1];
        run_scaled(kind, 0.0, z, &mut values);
        Self(values)
    }

    pub fn get(&self, n: isize) -> Scaled {
        let f = self.0[n.unsigned_abs()];
        let odd = n < 0 && n % 2 != 0;
        if odd { Scaled { value: -f.value, derivative: -f.derivative, ..f } } else { f }
    }
}

/// The P waves (part 0) and S waves (part 1) of orders −`last` to `last`. Each is divided by its
/// power of two on one circle, so that no coefficient overflows.
pub struct Family {
    medium: Medium,
    kind: Kind,
    radius: f64,
    pub last: isize,
    on_circle: [Orders; 2],
}

impl Family {
    pub fn new(medium: Medium, kind: Kind, radius: f64, last: isize) -> Self {
        let on_circle = [medium.kp, medium.ks].map(|k| Orders::new(kind, k * radius, last));
        Self { medium, kind, radius, last, on_circle }
    }

    /// The number of orders.
    pub fn count(&self) -> usize {
        2 * self.last as usize + 1
    }

    /// The part and the order of each wave, as coefficients are laid out.
    pub fn waves(&self) -> impl Iterator<Item = (usize, isize)> + use<> {
        let last = self.last;
        (0..2).flat_map(move |part| (-last..=last).map(move |n| (part, n)))
    }

    pub fn exponent(&self, part: usize, n: isize) -> i64 {
        self.on_circle[part].get(n).exponent
    }

    /// (u_r, u_φ, σ_rr, σ_rφ) on the circle.
    pub fn state(&self, part: usize, n: isize) -> [Complex64; 4] {
        self.state_of(self.on_circle[part].get(n), part, n, self.radius)
    }

    fn state_of(&self, f: Scaled, part: usize, n: isize, r: f64) -> [Complex64; 4] {
        let Medium { kp, ks, mu, .. } = self.medium;
        let f = f.in_units_of(self.exponent(part, n));
        let (slope, turn) = ([kp, ks][part] * f.derivative, Complex64::new(0.0, n as f64 / r));
        let direct = mu * ((-2.0 * turn * turn - ks * ks) * f.value - 2.0 * slope / r);
        let cross = 2.0 * mu * turn * (slope - f.value / r);
        match part {
            0 => [slope, turn * f.value, direct, cross],
            _ => [turn * f.value, -slope, cross, -direct],
        }
    }

    /// The displacement of each wave at a point, in the order of [`Self::waves`].
    pub fn displacements(&self, r: f64, phi: f64) -> Vec<Vector> {
        let r = r.max(1e-14 * self.radius);
        let here =
            [self.medium.kp, self.medium.ks].map(|k| Orders::new(self.kind, k * r, self.last));
        let wave = |(part, n): (usize, isize)| {
            let [u, v, ..] = self.state_of(here[part].get(n), part, n, r);
            [u, v].map(|component| component * Complex64::cis(n as f64 * phi))
        };
        self.waves().map(wave).collect()
    }
}
