//! The radial part of each order at one radius.

use num_complex::Complex64;

use super::amplitudes::{Amplitudes, Expansion, Probed, Shell};
use crate::series::acoustic;
use crate::series::elastic::basis::Face;
use crate::series::elastic::plane::State;
use crate::series::elastic::transfer::Descent;
use crate::series::interior::{compliance, monopole};
use crate::series::model::Matter;
use crate::series::number::Number;
use crate::series::waves::{Decay, Waves};

const ZERO: Complex64 = Complex64::ZERO;

/// One order at one radius.
pub struct Profile {
    pub pressure: Complex64,
    /// ρ₀ω²rU, ρ₀ω²rV, S and T.
    pub state: State<Complex64>,
    /// 2μV/r, which gives σ_θθ − σ_φφ.
    pub skew: Complex64,
    /// The change of the pressure under each probe.
    pub changes: [Complex64; 2],
    /// The square of its independent error.
    pub variance: f64,
}

impl Profile {
    /// The pressure as a sum of amplitudes times factors, at the argument `size` = |kr|.
    fn new(parts: &[(&Probed, Complex64)], state: State<Complex64>, n: usize, size: f64) -> Self {
        let mut profile =
            Self { pressure: ZERO, state, skew: ZERO, changes: [ZERO; 2], variance: 0.0 };
        for (amplitude, factor) in parts {
            let part = amplitude.value * factor;
            profile.pressure += part;
            // Both kr and (r/b)ⁿ magnify the rounding of r.
            profile.variance += part.norm_sqr() * (f64::EPSILON * (4.0 + n as f64 + size)).powi(2);
            for (sum, change) in profile.changes.iter_mut().zip(amplitude.changes) {
                *sum += change * factor;
                profile.variance += (change * factor).norm_sqr() / 64.0;
            }
        }
        profile
    }
}

impl Expansion {
    pub fn scattered_profiles(&self, radius: f64, count: usize) -> Vec<Profile> {
        let mut here = Waves::new(ZERO);
        here.fill_singular(self.wavenumber * radius, count);
        let mut decay = Decay::new(&self.surface, &here);
        let ratio = self.shells[0].zone.radius / radius;
        let profile = |n: usize| {
            decay.advance(n);
            let (amplitude, factor) = (&self.scattered[n], decay.value * ratio);
            let pressure = amplitude.value * factor;
            let slope = pressure * (here.singular[n] - (n + 1) as f64);
            Profile::new(&[(amplitude, factor)], [slope, pressure, -pressure, ZERO], n, 0.0)
        };
        (0..count).map(profile).collect()
    }
}

impl Shell {
    /// Closer to the centre than this, the field no longer changes.
    pub fn least_radius(&self) -> f64 {
        1e-18 * self.zone.radius / self.p[1].size.max(self.s[1].size).max(1.0)
    }

    pub fn profiles(&self, radius: f64, count: usize) -> Vec<Profile> {
        let kinds = if matches!(self.zone.matter, Matter::Solid { .. }) { 2 } else { 1 };
        let mut here = [Waves::new(ZERO), Waves::new(ZERO)];
        for (here, outer) in here.iter_mut().zip([&self.p[1], &self.s[1]]).take(kinds) {
            here.fill(outer.x * (radius / self.zone.radius), count);
        }
        let mut place = Place {
            matter: self.zone.matter,
            faces: [
                Face { p: &self.p[0], s: &self.s[0] },
                Face { p: &here[0], s: &here[1] },
                Face { p: &self.p[1], s: &self.s[1] },
            ],
            from_inner: [Decay::new(&self.p[0], &here[0]), Decay::new(&self.s[0], &here[1])],
            to_outer: [Decay::new(&here[0], &self.p[1]), Decay::new(&here[1], &self.s[1])],
            ratio: self.inner_radius.map(|inner| inner / radius),
        };
        let profile = |n: usize| {
            for kind in 0..kinds {
                place.to_outer[kind].advance(n);
                if place.ratio.is_some() {
                    place.from_inner[kind].advance(n);
                }
            }
            place.profile(&self.orders[n], n)
        };
        (0..count).map(profile).collect()
    }
}

/// A radius r in a layer from a to b.
struct Place<'a> {
    matter: Matter,
    /// At a, r and b.
    faces: [Face<'a, Complex64>; 3],
    from_inner: [Decay<'a, Complex64>; 2],
    to_outer: [Decay<'a, Complex64>; 2],
    /// a/r; none in the core.
    ratio: Option<f64>,
}

impl Place<'_> {
    fn profile(&self, order: &Amplitudes, n: usize) -> Profile {
        let here = &self.faces[1];
        // What takes the two potentials to this radius.
        let regular = self.to_outer[0].value * here.p.gap(n).recip();
        let singular = self.ratio.map_or(ZERO, |ratio| self.from_inner[0].value * ratio);
        let potentials =
            [order.regular_potential.value * regular, order.singular_potential.value * singular];
        let scalar = |face: acoustic::Face<Complex64>| {
            let line = face.join(potentials, n);
            [line.u, potentials[0] + potentials[1], line.s, ZERO]
        };
        // The pressure is the potential times the density, and in a solid times K/(λ + 2μ).
        let (state, modulus, skew) = match self.matter {
            Matter::Solid { density, beta, .. } => {
                let unit = compliance(here, density).finv();
                let state = if n == 0 {
                    scalar(monopole(here, density))
                } else {
                    self.elastic(order, unit, n)
                };
                (state, density * (1.0 - 4.0 / 3.0 * beta), state[1] * unit)
            }
            Matter::Fluid { density, .. } => {
                (scalar(acoustic::Face { waves: here.p, density, hoop: None }), density, ZERO)
            }
            _ => ([ZERO; 4], 0.0, ZERO),
        };
        let parts = [
            (&order.regular_potential, regular * modulus),
            (&order.singular_potential, singular * modulus),
        ];
        Profile { skew, ..Profile::new(&parts, state, n, here.p.size) }
    }

    /// `unit` turns the solid's own stress into pascals.
    fn elastic(&self, order: &Amplitudes, unit: Complex64, n: usize) -> State<Complex64> {
        let [inner, here, outer] = self.faces;
        let combine = |waves: [State<Complex64>; 2], [first, second]: [Complex64; 2]| {
            [0, 1, 2, 3].map(|i| waves[0][i] * first + waves[1][i] * second)
        };
        let regular = Descent::new(&[here, outer], &self.to_outer, n).inward(order.regular);
        let mut state = combine(here.regular(n), regular);
        if let Some(ratio) = self.ratio {
            let singular =
                Descent::new(&[inner, here], &self.from_inner, n).outward(order.singular);
            let part = combine(here.singular(n), singular);
            state = [0, 1, 2, 3].map(|i| state[i] + part[i] / ratio);
        }
        let [u, v, s, t] = state;
        if n == 1 { [u, v + u, (s - 2.0 * t) * unit, t * unit] } else { [u, v, s * unit, t * unit] }
    }
}
