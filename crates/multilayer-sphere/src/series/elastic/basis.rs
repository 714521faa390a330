//! The four waves of a solid at one radius, each over its own Bessel function.
//!
//! With Q = (k_s·r)²/2, L = m(m + 1) and w = m − x·z′/z, the P and S waves are
//!
//! ```text
//! p = (m − w, 1,         m(m − 1) − Q + 2w, m − 1 − w)
//! s = (L,     m + 1 − w, L(m − 1 − w),      m² − 1 − Q + w)
//! ```
//!
//! where m = n for the regular kind and −n − 1 for the singular. Where k_s·r < n they tend to the
//! same static field, and s − (m + 1)p, written out without cancellation, takes the place of s.

use super::plane::State;
use crate::series::number::Number;
use crate::series::waves::Waves;

/// k_s·r below this share of n + ½ lies before the first zero of either kind. The odd digits keep
/// round inputs off the switch.
const EVANESCENT: f64 = 0.913_700_1;

/// The P and S waves at one radius.
#[derive(Clone, Copy)]
pub struct Face<'a, N> {
    pub p: &'a Waves<N>,
    pub s: &'a Waves<N>,
}

impl<N: Number> Face<'_, N> {
    /// Q.
    #[inline(always)]
    pub fn inertia(&self) -> N {
        self.s.square * 0.5
    }

    #[inline(always)]
    pub fn is_evanescent(&self, n: usize) -> bool {
        self.s.size < EVANESCENT * (n as f64 + 0.5)
    }

    /// κ, where the second regular wave is s − κp.
    #[inline(always)]
    pub fn shift(&self, n: usize) -> f64 {
        if self.is_evanescent(n) { (n + 1) as f64 } else { 0.0 }
    }

    #[inline(always)]
    pub fn regular(&self, n: usize) -> [State<N>; 2] {
        let kind = self.kind(n, n as f64, self.p.regular[n], self.s.regular[n]);
        [kind.p(), if self.is_evanescent(n) { kind.difference() } else { kind.s() }]
    }

    /// The singular waves whose reciprocity products with [`Self::regular`] form the unit matrix.
    #[inline(always)]
    pub fn singular(&self, n: usize) -> [State<N>; 2] {
        let order = n as f64;
        let kind = self.kind(n, -order - 1.0, -self.p.singular[n], -self.s.singular[n]);
        // The products of a regular and a singular wave are QΔ for P, and LQΔ for S.
        let (gap_p, gap_s) = (self.p.gap(n), self.s.gap(n));
        let inverse = (self.inertia() * gap_p * gap_s).recip();
        let second = times(kind.s(), inverse * gap_p * (1.0 / (order * (order + 1.0))));
        if !self.is_evanescent(n) {
            return [times(kind.p(), inverse * gap_s), second];
        }
        let spread =
            (self.s.regular[n] - self.p.regular[n]) + (self.s.singular[n] - self.p.singular[n]);
        let p = times(kind.p(), inverse * spread);
        let rest = times(kind.difference(), inverse * gap_p * (1.0 / order));
        [[p[0] + rest[0], p[1] + rest[1], p[2] + rest[2], p[3] + rest[3]], second]
    }

    #[inline(always)]
    fn kind(&self, n: usize, m: f64, wp: N, ws: N) -> Kind<N> {
        Kind { is_dipole: n == 1, m, wp, ws, q: self.inertia() }
    }
}

#[inline(always)]
fn times<N: Number>(state: State<N>, factor: N) -> State<N> {
    [state[0] * factor, state[1] * factor, state[2] * factor, state[3] * factor]
}

/// The regular or the singular waves.
struct Kind<N> {
    is_dipole: bool,
    m: f64,
    wp: N,
    ws: N,
    q: N,
}

impl<N: Number> Kind<N> {
    #[inline(always)]
    fn p(&self) -> State<N> {
        let Self { m, wp: w, q, .. } = *self;
        let (u, t) = (-w + m, -w + (m - 1.0));
        if self.is_dipole { [u, -t, -q, t] } else { [u, w.one(), w * 2.0 - q + m * (m - 1.0), t] }
    }

    #[inline(always)]
    fn s(&self) -> State<N> {
        let Self { m, ws: w, q, .. } = *self;
        let l = m * (m + 1.0);
        let (u, t) = (w.constant(l.into()), w - q + (m * m - 1.0));
        if self.is_dipole {
            [u, -w + (m - 1.0), q * -2.0, t]
        } else {
            [u, -w + (m + 1.0), (-w + (m - 1.0)) * l, t]
        }
    }

    /// s − (m + 1)p.
    #[inline(always)]
    fn difference(&self) -> State<N> {
        let Self { m, wp, ws, q, .. } = *self;
        let u = wp * (m + 1.0);
        let t = u + ws - q;
        if self.is_dipole {
            [u, -ws - u, q * (m - 1.0), t]
        } else {
            [u, -ws, (q - wp * 2.0 - ws * m) * (m + 1.0), t]
        }
    }
}
