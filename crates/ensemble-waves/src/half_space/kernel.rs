//! The kernel ψₗ(x): an outgoing wave, integrated along a line at distance x but not in the hole.
//!
//! Outside the hole it is a plane wave. Inside, Green's identity moves the integral to the hole's
//! rim, where the Jacobi–Anger series does it in closed form. With x = b·cos α and c = cos θ,
//!
//! `ψₗ = (2/c)·iˡ·e^(icx − ilθ) + (−1)ˡ·(2b/c)·Σₚ (HₗJₚ′ − Hₗ′Jₚ)·sin(cx + pθ − pπ/2)·sin((l + p)α)/(l + p)`
//!
//! That is smooth in α, and is tabulated.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{Interpolator, InvalidInput, Rule};
use specfun::WithDerivative;
use specfun::bessel::Kind;

use crate::mixture::Hole;
use crate::species::Shape;

/// Nodes in each piece of the table.
const NODES: usize = 14;

/// The direction of the incident wave.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    pub sin: f64,
    pub cos: f64,
}

impl Direction {
    /// iⁿ·e^(−inθ): the incident wave's harmonic n, and the weight of a harmonic in the reflected
    /// wave. Its conjugate is the weight in the wave scattered forwards.
    pub fn phase(self, n: i32) -> Complex64 {
        Complex64::new(self.sin, self.cos).powi(n)
    }

    /// e^(ix·cos θ).
    pub fn wave(self, x: f64) -> Complex64 {
        Complex64::cis(self.cos * x)
    }
}

/// ψₗ of one hole, for l from −2·order to 2·order.
pub struct Kernel {
    pub radius: f64,
    /// The highest frequency in α.
    pub bandwidth: f64,
    /// The number of l.
    pub count: usize,
    pieces: usize,
    interpolator: Interpolator,
    /// By piece, node and l; the real and imaginary parts in turn.
    table: Vec<f64>,
}

/// The cylinder function of an order of either sign.
fn signed(table: &[WithDerivative], order: i32) -> WithDerivative {
    let entry = table[order.unsigned_abs() as usize];
    let sign = if order < 0 && order % 2 != 0 { -1.0 } else { 1.0 };
    WithDerivative { value: sign * entry.value, derivative: sign * entry.derivative }
}

impl Kernel {
    pub fn new(hole: &Hole, direction: Direction) -> Result<Self, InvalidInput> {
        let (radius, top) = (hole.radius, hole.hankel.len() as i32 - 1);
        let terms = (radius + 10.0 * radius.cbrt()) as i32 + 6;
        let bessel = Shape::Circle.table(Kind::J, radius, terms as usize);
        let bandwidth = f64::from(top) + 2.0 * radius + 2.0;
        let pieces = bandwidth as usize + 4;
        let rule = Rule::gauss_legendre(NODES)?.on(0.0, 1.0);
        let turns: Vec<_> = (-terms..=terms).map(|p| direction.phase(p).conj()).collect();
        let phases: Vec<_> = (-top..=top).map(|l| direction.phase(l)).collect();
        let mut table = Vec::new();
        for place in
            (0..pieces).flat_map(|piece| rule.nodes().iter().map(move |t| piece as f64 + t))
        {
            let angle = PI * place / pieces as f64;
            let wave = direction.wave(radius * angle.cos());
            let arc =
                |q: i32| if q == 0 { angle } else { (f64::from(q) * angle).sin() / f64::from(q) };
            let arcs: Vec<f64> = (0..=top + terms).map(arc).collect();
            let arcs: Vec<f64> = arcs[1..].iter().rev().chain(&arcs).copied().collect();
            let factor = |(p, turn): (i32, &Complex64)| {
                let (j, sine) = (signed(&bessel, p), (wave * turn).im);
                [j.value.re * sine, j.derivative.re * sine]
            };
            let factors: Vec<_> = (-terms..).zip(&turns).map(factor).collect();
            for ((l, arcs), phase) in (-top..).zip(arcs.windows(factors.len())).zip(&phases) {
                let [value, slope] =
                    factors.iter().zip(arcs).fold([0.0; 2], |sums, (factor, arc)| {
                        [sums[0] + factor[0] * arc, sums[1] + factor[1] * arc]
                    });
                let h = signed(&hole.hankel, l);
                let rim = (h.value * slope - h.derivative * value)
                    * if l % 2 == 0 { radius } else { -radius };
                let psi = 2.0 / direction.cos * (phase * wave + rim);
                table.extend([psi.re, psi.im]);
            }
        }
        let interpolator = Interpolator::new(rule.nodes())?;
        Ok(Self { radius, bandwidth, count: phases.len(), pieces, interpolator, table })
    }

    /// α at a distance `x` within the hole.
    pub fn angle(&self, x: f64) -> f64 {
        (x / self.radius).clamp(-1.0, 1.0).acos()
    }

    /// Adds every ψₗ(`x`) to `out`, the real and imaginary parts in turn.
    pub fn add_inside(&self, x: f64, out: &mut [f64]) {
        let place = self.angle(x) / PI * self.pieces as f64;
        let piece = (place as usize).min(self.pieces - 1);
        let mut basis = [0.0; NODES];
        self.interpolator.basis_into(place - piece as f64, &mut basis);
        let width = out.len();
        let rows = self.table[piece * NODES * width..].chunks_exact(2 * width);
        for (shares, rows) in basis.chunks_exact(2).zip(rows) {
            for ((entry, first), second) in out.iter_mut().zip(rows).zip(&rows[width..]) {
                *entry += shares[0] * first + shares[1] * second;
            }
        }
    }
}
