//! The two-dimensional space of states that the inner layers allow, by its 2 × 2 minors.
//!
//! Unlike an impedance matrix the minors have no poles, and unlike two columns they cannot
//! collapse onto the wave that grows faster (Dunkin 1965).

use std::ops::{Add, Mul};

use crate::series::acoustic::Line;
use crate::series::number::{Number, Real};

/// (u, v, s, t).
pub type State<N> = [N; 4];

/// The minors of these pairs of rows. By reciprocity the sixth, us, is −L·vt, with L = n(n + 1).
#[derive(Clone, Copy)]
pub struct Plane<N> {
    pub uv: N,
    pub ut: N,
    pub vs: N,
    pub vt: N,
    pub st: N,
}

impl<N: Number> Plane<N> {
    #[inline(always)]
    pub fn through(a: &State<N>, b: &State<N>) -> Self {
        Self {
            uv: a[0] * b[1] - a[1] * b[0],
            ut: a[0] * b[3] - a[3] * b[0],
            vs: a[1] * b[2] - a[2] * b[1],
            vt: a[1] * b[3] - a[3] * b[1],
            st: a[2] * b[3] - a[3] * b[2],
        }
    }

    /// On a fluid, over which the solid slides freely.
    #[inline(always)]
    pub fn sliding(line: Line<N>) -> Self {
        let zero = line.u.zero();
        Self { uv: line.u, ut: zero, vs: -line.s, vt: zero, st: zero }
    }

    /// On a fixed body.
    #[inline(always)]
    pub fn clamped(any: N) -> Self {
        let zero = any.zero();
        Self { uv: zero, ut: zero, vs: zero, vt: zero, st: any.one() }
    }

    /// The states without shear stress, which are what a fluid outside meets.
    #[inline(always)]
    pub fn line(&self) -> Line<N> {
        Line { u: self.ut, s: self.st }
    }

    /// The same plane with its displacements and its stresses in other units.
    #[inline(always)]
    pub fn rescaled(self, displacement: N, stress: N) -> Self {
        let mixed = displacement * stress;
        Self {
            uv: self.uv * (displacement * displacement),
            ut: self.ut * mixed,
            vs: self.vs * mixed,
            vt: self.vt * mixed,
            st: self.st * (stress * stress),
        }
    }

    /// The same plane at a size near 1, and the factor that takes it there.
    #[inline(always)]
    pub fn normalised(self) -> (Self, N::Real) {
        let size = self.uv.size() + self.ut.size() + self.vs.size() + self.st.size();
        let factor = size.normaliser();
        (self * N::from_parts(factor, factor.splat(0.0)), factor)
    }

    /// The determinant of the reciprocity products of the two planes' columns, over L.
    #[inline(always)]
    pub fn pair(&self, other: &Self, l: f64) -> N {
        (self.uv * other.st + self.st * other.uv)
            + (self.ut * other.vs + self.vs * other.ut)
            + self.vt * other.vt * (2.0 * l)
    }
}

/// The reciprocity product, which over r is the same at every radius of a layer.
pub fn reciprocity<N: Number>(a: &State<N>, b: &State<N>, l: f64) -> N {
    a[0] * b[2] - a[2] * b[0] + (a[1] * b[3] - a[3] * b[1]) * l
}

impl<N: Number> Add for Plane<N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            uv: self.uv + other.uv,
            ut: self.ut + other.ut,
            vs: self.vs + other.vs,
            vt: self.vt + other.vt,
            st: self.st + other.st,
        }
    }
}

impl<N: Number> Mul<N> for Plane<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: N) -> Self {
        Self {
            uv: self.uv * factor,
            ut: self.ut * factor,
            vs: self.vs * factor,
            vt: self.vt * factor,
            st: self.st * factor,
        }
    }
}
