//! A layer that carries one scalar wave: a fluid, or a solid at order 0.

use super::number::{Number, Real};
use super::waves::{Decay, Waves};

/// A radial displacement ρ₀ω²rU and the normal stress S that goes with it, up to a common factor.
#[derive(Clone, Copy)]
pub struct Line<N> {
    pub u: N,
    pub s: N,
}

impl<N: Number> Line<N> {
    /// The same line at a size near 1, and the factor that takes it there.
    #[inline(always)]
    pub fn normalised(self) -> (Self, N::Real) {
        let factor = (self.u.size() + self.s.size()).normaliser();
        (Self { u: self.u.scale(factor), s: self.s.scale(factor) }, factor)
    }
}

/// One radius of a layer whose displacement is the gradient of a potential φ: u = rφ′, and
/// S = −(ρ/ρ₀)(φ + hoop·u).
#[derive(Clone, Copy)]
pub struct Face<'a, N> {
    pub waves: &'a Waves<N>,
    /// ρ/ρ₀.
    pub density: f64,
    /// 4/(k_s·r)² in a solid; none in a fluid.
    pub hoop: Option<N>,
}

impl<N: Number> Face<'_, N> {
    /// The line of the regular wave.
    #[inline(always)]
    pub fn regular(&self, n: usize) -> Line<N> {
        self.line(self.waves.x.one(), -self.waves.regular[n] + n as f64)
    }

    /// The parts of φ in `line` that belong to the regular and the singular wave, each times Δₙ.
    #[inline(always)]
    pub fn split(&self, line: Line<N>, n: usize) -> [N; 2] {
        let mut potential = line.s * (-1.0 / self.density);
        if let Some(hoop) = self.hoop {
            potential = potential - hoop * line.u;
        }
        [
            potential * (self.waves.singular[n] + -((n + 1) as f64)) - line.u,
            potential * (self.waves.regular[n] + -(n as f64)) + line.u,
        ]
    }

    /// The line of these parts of φ.
    #[inline(always)]
    pub fn join(&self, [regular, singular]: [N; 2], n: usize) -> Line<N> {
        let slope = regular * (-self.waves.regular[n] + n as f64)
            + singular * (self.waves.singular[n] + -((n + 1) as f64));
        self.line(regular + singular, slope)
    }

    #[inline(always)]
    fn line(&self, potential: N, u: N) -> Line<N> {
        let pressure = match self.hoop {
            Some(hoop) => potential + hoop * u,
            None => potential,
        };
        Line { u, s: pressure * -self.density }
    }
}

/// Carries `line` from the inner face to the outer, whose radii are in the `ratio` a/b.
///
/// The result is the continued solution times Δₙ(a)²·jₙ(a)/jₙ(b).
#[inline(always)]
pub fn cross<N: Number>(
    line: Line<N>,
    [inner, outer]: &[Face<N>; 2],
    ratio: f64,
    decay: &Decay<N>,
    n: usize,
) -> Line<N> {
    let [regular, singular] = inner.split(line, n);
    let weight = decay.value * decay.value * outer.waves.gap(n) * ratio;
    outer.join([regular * inner.waves.gap(n), singular * weight], n)
}
