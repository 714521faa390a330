//! The match of the interior to the incident and the outgoing wave.

use num_complex::Complex64;

use super::interior::Interior;
use super::model::Model;
use super::number::{Number, Real};
use super::waves::{Waves, each_lane, rise, rough_cube_root};

pub type Complex<N> = <<N as Number>::Real as Real>::Complex;

/// Orders that bring jₙ/hₙ at this |ka| below rounding. A resonance of a higher order is narrower
/// than the spacing of doubles, which is why no looser tolerance may shorten the series.
pub fn far_orders(size: f64) -> usize {
    (size + 7.6 * rough_cube_root(size)) as usize + 4
}

/// Orders that bring jₙ itself below rounding.
pub fn near_orders(size: f64) -> usize {
    (size + 12.5 * rough_cube_root(size)) as usize + 6
}

/// The terms of the far field of one model: Tₙ for a plane wave, and Tₙ·iⁿhₙ(kd)/h₀(kd) for a point
/// source at the distance d.
pub struct Terms<N: Number> {
    pub values: Vec<Complex<N>>,
    /// The square of what each term would be without cancellation in its numerator.
    pub bounds: Vec<N::Real>,
    interior: Interior<N>,
    surface: Waves<N>,
    source: Waves<N>,
}

impl<N: Number> Terms<N> {
    #[inline(always)]
    pub fn new(any: N) -> Self {
        let (surface, source) = (Waves::new(any), Waves::new(any));
        Self { values: vec![], bounds: vec![], interior: Interior::new(any), surface, source }
    }

    /// A `distance` needs a complex type.
    #[inline(always)]
    pub fn fill(&mut self, model: &Model, frequency: N, distance: Option<f64>, count: usize) {
        self.interior.ascend(model, frequency, count);
        let k = frequency * frequency.constant(model.medium);
        let x = k * model.radius();
        self.surface.fill_regular(x, count);
        let mut v = self.surface.first_singular();
        // jₙ/zₙ is `inverse`/Δₙ, where `inverse` = 1/(x·yₙ²) or i/(x·hₙ²).
        let mut inverse = if N::IS_REAL {
            x.over(self.surface.cosine * self.surface.cosine)
        } else {
            let turn = |x: Complex64| -Complex64::I * (-2.0 * Complex64::I * x).exp();
            x * x.pack(each_lane::<N>(x.unpack(), turn))
        };
        if let Some(distance) = distance {
            self.source.fill_singular(k * distance, count + 1);
        }
        self.values.resize(count, Complex::<N>::from_parts(x.re(), x.re()));
        self.bounds.resize(count, x.re());
        let inputs = self.interior.lines.iter().zip(&self.surface.regular);
        let outputs = self.values.iter_mut().zip(&mut self.bounds);
        for (n, ((line, &w), (value, bound))) in inputs.zip(outputs).enumerate() {
            // The pressure is −S; these are its products with x·jₙ′/jₙ and x·zₙ′/zₙ.
            let (with_j, with_z) = (line.s * (w + -(n as f64)), line.s * (-v + (n + 1) as f64));
            let gap = w + v + -((2 * n + 1) as f64);
            let (above, below) = (inverse * (line.u - with_j), (with_z - line.u) * gap);
            let whole = inverse.size() * (line.u.size() + with_j.size());
            let (term, share) = if N::IS_REAL {
                // h = j + iy.
                let (above, below) = (above.re(), below.re());
                let share = (above * above + below * below).recip();
                (Complex::<N>::from_parts(-above, -below).scale(above * share), share)
            } else {
                let share = below.size_squared().recip();
                let term = above * N::from_parts(below.re(), -below.im()).scale(share);
                (Complex::<N>::from_parts(term.re(), term.im()), share)
            };
            (*value, *bound) = (term, whole * share * whole);
            // Dividing by x² instead would repeat one rounding n times.
            let fall = rise(v, n).recip();
            v = self.surface.square * fall;
            inverse = inverse * (v * fall);
            if distance.is_some() {
                inverse = inverse * self.source.singular[0].over(self.source.singular[n + 1]);
            }
        }
    }
}
