//! Across a thin solid layer by one Taylor step.
//!
//! A thin shell's stiffness is a small difference of waves, but a leading term of this series. With
//! β = μ/(λ + 2μ), g = 1 − 2β, e = 2g + 1, Q = (k_s·r)²/2 and a prime for r·d/dr,
//!
//! ```text
//! u′ = (1 − 2g)u + gLv + 2βs               v′ = −u + 2v + 2t
//! s′ = (2e − Q)u − eLv + 2gs + Lt          t′ = −eu + ((g + 1)L − 1 − Q)v − gs − t
//! ```
//!
//! and the minors obey the linear system that follows from it.

use super::plane::Plane;
use crate::series::number::Number;

/// A layer from a to b, of relative thickness h = (b − a)/a.
pub struct Step<N> {
    pub thickness: f64,
    pub beta: f64,
    /// Q at a.
    pub inertia: N,
    /// The largest |k_s·a| of the lanes.
    pub size: f64,
}

impl<N: Number> Step<N> {
    /// Whether the series converges fast: the layer is thin against its radius and every wave.
    #[inline(always)]
    pub fn suits(&self, n: usize) -> bool {
        self.thickness < 0.2 && self.thickness * self.size.max(n as f64) < 1.0
    }

    /// The continued solution at b.
    #[inline(always)]
    pub fn cross(&self, plane: &Plane<N>, n: usize) -> Plane<N> {
        let h = self.thickness;
        let system = System::new(self.beta, n);
        let zero = *plane * self.inertia.zero();
        // The terms yₖhᵏ of the series in (r − a)/a: the latest, and the two before it.
        let (mut term, mut last, mut before) = (*plane, zero, zero);
        let mut sum = zero;
        // A minor grows no faster than two waves together. Bending enters at the fourth term.
        let rate = 2.0 * self.size.max(n as f64) + 2.0;
        let mut bound = 1.0;
        for k in 0..MOST_TERMS {
            let k = k as f64;
            let slope = system.slope(&term, k, self.inertia, h, [&last, &before]);
            (before, last) = (last, term);
            term = slope * self.inertia.constant((h / (k + 1.0)).into());
            sum = sum + term;
            if k >= 3.0 {
                bound *= h.abs() * (rate + k) / (k + 1.0);
            }
            if bound < 1e-17 {
                break;
            }
        }
        *plane + sum
    }
}

/// More than the thickest layer that [`Step::suits`] needs.
const MOST_TERMS: usize = 60;

/// The constant part of the system of the minors.
struct System {
    is_dipole: bool,
    beta: f64,
    g: f64,
    l: f64,
}

impl System {
    #[inline(always)]
    fn new(beta: f64, n: usize) -> Self {
        Self { is_dipole: n == 1, beta, g: 1.0 - 2.0 * beta, l: (n * (n + 1)) as f64 }
    }

    /// (k + 1)·yₖ₊₁, from (1 + τ)y′ = (A + Q(1 + τ)²B)y with τ = (r − a)/a.
    #[inline(always)]
    fn slope<N: Number>(
        &self,
        y: &Plane<N>,
        k: f64,
        inertia: N,
        h: f64,
        [last, before]: [&Plane<N>; 2],
    ) -> Plane<N> {
        let Self { beta, g, l, .. } = *self;
        let e = 2.0 * g + 1.0;
        let quv = inertia * (y.uv + last.uv * (2.0 * h) + before.uv * (h * h));
        let qut = inertia * (y.ut + last.ut * (2.0 * h) + before.ut * (h * h));
        let qvs = inertia * (y.vs + last.vs * (2.0 * h) + before.vs * (h * h));
        if self.is_dipole {
            let qvt = inertia * (y.vt + last.vt * (2.0 * h) + before.vt * (h * h));
            let shear = 2.0 + 4.0 * beta;
            return Plane {
                uv: y.uv * (3.0 - 2.0 * g - k) + (y.vt * 4.0 - y.vs) * (2.0 * beta) + y.ut * shear,
                ut: y.ut * (2.0 * g - k) + y.vt * (4.0 * g) + y.st * (2.0 * beta) + y.uv * e - quv,
                vs: y.vs * (2.0 - 2.0 * g - k) - y.st * shear + quv * 3.0,
                vt: y.vt * (1.0 - k) - y.st * (2.0 * beta) - y.vs * g + quv,
                st: y.st * (2.0 * g - 1.0 - k) - y.vs * e + qvs - qut * 3.0 - qvt * 4.0,
            };
        }
        let stretch = (g + 1.0) * l - 1.0;
        Plane {
            uv: y.uv * (3.0 - 2.0 * g - k) - y.vs * (2.0 * beta) + y.ut * 2.0,
            ut: y.ut * (-2.0 * g - k) + y.vt * (2.0 * g * l) + y.st * (2.0 * beta) + y.uv * stretch
                - quv,
            vs: y.vs * (2.0 + 2.0 * g - k) + y.vt * (2.0 * l) - y.st * 2.0 - y.uv * (2.0 * e) + quv,
            vt: y.vt * (1.0 - k) - y.ut + y.uv * e - y.vs * g,
            st: y.st * (2.0 * g - 1.0 - k) + (y.ut - y.vt * l) * (2.0 * e) - y.vs * stretch + qvs
                - qut,
        }
    }
}
