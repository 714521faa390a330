//! From the inner radius a of a solid layer to the outer, b, by Bessel functions.

use super::basis::Face;
use super::plane::{Plane, State};
use crate::series::number::{Number, Real};
use crate::series::waves::Decay;

/// The matrix N = [[p, mixed], [0, s]] that takes the amplitudes of the regular waves at b to those
/// at a. Those of the singular waves go from a to b by (b/a)·Nᵀ.
pub struct Descent<N> {
    pub p: N,
    pub mixed: N,
    pub s: N,
}

impl<N: Number> Descent<N> {
    #[inline(always)]
    pub fn new([inner, outer]: &[Face<N>; 2], decays: &[Decay<N>; 2], n: usize) -> Self {
        let (p, s) = (decays[0].descent(n), decays[1].descent(n));
        let mixed = if outer.is_evanescent(n) && outer.s.size.powi(2) < (n + 2) as f64 {
            // κ(s − p), where both are (a/b)ⁿ but for terms in x², which the power series keeps.
            let (pa, pb) = (excess(inner.p.square, outer, n), excess(outer.p.square, outer, n));
            let (sa, sb) = (excess(inner.s.square, outer, n), excess(outer.s.square, outer, n));
            let difference = (sa - sb) - (pa - pb) + (sa * pb - sb * pa);
            s * difference * ((sa + 1.0) * (pb + 1.0)).recip() * outer.shift(n)
        } else {
            s * inner.shift(n) - p * outer.shift(n)
        };
        Self { p, mixed, s }
    }

    pub fn inward(&self, [first, second]: [N; 2]) -> [N; 2] {
        [self.p * first + self.mixed * second, self.s * second]
    }

    /// Without the factor b/a.
    pub fn outward(&self, [first, second]: [N; 2]) -> [N; 2] {
        [self.p * first, self.mixed * first + self.s * second]
    }
}

/// (2n + 1)!!·jₙ(x)/xⁿ − 1, for an x no larger than that of the S wave at `outer`.
#[inline(always)]
fn excess<N: Number>(square: N, outer: &Face<N>, n: usize) -> N {
    let share = |k: usize| -1.0 / (2 * k * (2 * (n + k) + 1)) as f64;
    let mut term = square * share(1);
    let (mut sum, mut bound, mut k) = (term, 1.0, 2);
    while bound > 1e-16 {
        let share = share(k);
        term = term * square * share;
        sum = sum + term;
        bound *= -share * outer.s.size * outer.s.size;
        k += 1;
    }
    sum
}

/// A plane in terms of waves: with regular amplitudes α it has the singular ones Rα/`regular`.
pub struct Reflection<N> {
    pub regular: N,
    /// R₁₁, R₁₂ = R₂₁ and R₂₂.
    pub matrix: [N; 3],
    /// det R/`regular`.
    pub singular: N,
}

/// The five planes that the waves at one radius span.
pub struct Frame<N>([Plane<N>; 5]);

impl<N: Number> Frame<N> {
    fn at(face: &Face<N>, n: usize) -> Self {
        face.p.x.re().apart(
            #[inline(always)]
            || Self::new(&face.regular(n), &face.singular(n)),
        )
    }

    #[inline(always)]
    pub fn new([e1, e2]: &[State<N>; 2], [f1, f2]: &[State<N>; 2]) -> Self {
        Self([
            Plane::through(e1, e2),
            Plane::through(f1, e2),
            Plane::through(e1, f1) + Plane::through(f2, e2),
            Plane::through(e1, f2),
            Plane::through(f1, f2),
        ])
    }

    /// `plane` in terms of waves, over L.
    #[inline(always)]
    pub fn split(&self, plane: &Plane<N>, l: f64) -> Reflection<N> {
        let [regular, first, cross, second, singular] = &self.0;
        Reflection {
            regular: plane.pair(singular, l),
            matrix: [-plane.pair(second, l), plane.pair(cross, l) * 0.5, -plane.pair(first, l)],
            singular: plane.pair(regular, l),
        }
    }

    #[inline(always)]
    fn join(&self, waves: &Reflection<N>) -> Plane<N> {
        let [regular, first, cross, second, singular] = self.0;
        let [r11, r12, r22] = waves.matrix;
        regular * waves.regular
            + singular * waves.singular
            + first * r11
            + cross * r12
            + second * r22
    }
}

/// Carries `plane` from the inner face to the outer, whose radii are in the `ratio` b/a.
///
/// The result is the continued solution times det N/L.
#[inline(always)]
pub fn cross<N: Number>(
    plane: &Plane<N>,
    faces: &[Face<N>; 2],
    ratio: f64,
    decays: &[Decay<N>; 2],
    n: usize,
) -> Plane<N> {
    let [inner, outer] = faces;
    let l = (n * (n + 1)) as f64;
    let waves = Frame::at(inner, n).split(plane, l);
    let Descent { p, mixed, s } = Descent::new(faces, decays, n);
    // R becomes (b/a)·NᵀRN.
    let [r11, r12, r22] = waves.matrix;
    let (upper, lower) = (r11 * mixed + r12 * s, r12 * mixed + r22 * s);
    let determinant = p * s * ratio;
    let carried = Reflection {
        regular: waves.regular,
        matrix: [r11 * p * p * ratio, p * upper * ratio, (mixed * upper + s * lower) * ratio],
        singular: waves.singular * determinant * determinant,
    };
    Frame::at(outer, n).join(&carried)
}
