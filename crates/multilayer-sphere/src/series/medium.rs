//! The match of the interior to the incident and the outgoing wave.

use num_complex::Complex64;

use super::acoustic::Face;
use super::interior::Interior;
use super::model::Model;
use super::number::{Number, Real};
use super::waves::{Waves, each_lane};

pub type Complex<N> = <<N as Number>::Real as Real>::Complex;

/// Orders that bring jₙ/hₙ at this |ka| below rounding. A resonance of a higher order is narrower
/// than the spacing of doubles, which is why no looser tolerance may shorten the series.
pub fn far_orders(size: f64) -> usize {
    (size + 7.6 * size.cbrt()) as usize + 4
}

/// Orders that bring jₙ itself below rounding.
pub fn near_orders(size: f64) -> usize {
    (size + 12.5 * size.cbrt()) as usize + 6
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
        self.surface.fill(x, count);
        let face = Face { waves: &self.surface, density: 1.0, hoop: None };
        // jₙ/zₙ is `inverse`/Δₙ, where `inverse` = 1/(x·yₙ²) or i/(x·hₙ²).
        let mut inverse = if N::IS_REAL {
            x * (self.surface.cosine * self.surface.cosine).recip()
        } else {
            let turn = |x: Complex64| -Complex64::I * (-2.0 * Complex64::I * x).exp();
            x * x.pack(each_lane::<N>(x.unpack(), turn))
        };
        let mut step = self.surface.square.recip();
        if let Some(distance) = distance {
            self.source.fill_singular(k * distance, count);
            step = step * self.source.singular[0];
        }
        self.values.clear();
        self.bounds.clear();
        for (n, &line) in self.interior.lines.iter().enumerate() {
            if n > 0 {
                let v = self.surface.singular[n];
                inverse = inverse * (v * v * step);
                if distance.is_some() {
                    inverse = inverse * self.source.singular[n].recip();
                }
            }
            let [incident, outgoing] = face.split(line, n);
            let (above, below) = (inverse * outgoing, incident * self.surface.gap(n));
            let whole = inverse.size() * (line.u.size() + (outgoing - line.u).size());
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
            self.values.push(term);
            self.bounds.push(whole * share * whole);
        }
    }
}
