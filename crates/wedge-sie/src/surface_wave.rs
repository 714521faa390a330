//! A Rayleigh or Stoneley wave: a null vector of a ray's equations.

use num_complex::Complex64;
use quadrature::Estimate;

use crate::fan::Fan;
use crate::matrix::{Vector, ZERO, adjugate, dot, scale};
use crate::medium::{Direction, P, S};

#[derive(Clone, Debug)]
pub struct SurfaceWave {
    pub ray: usize,
    /// The outgoing wave, at q = k − i0.
    pub direction: Direction,
    /// Takes the right sides of the ray's equations to the outgoing amplitude.
    pub receiver: Vector,
    /// The residue of Y at q = −k for an incoming wave of amplitude 1.
    pub incoming: Vector,
    /// The power of a wave of amplitude 1, over ω/2.
    pub power: f64,
    /// The relative error of these, which grows where the wave is barely confined.
    pub rounding: f64,
}

impl SurfaceWave {
    /// `decay` is √(1 − c²/c_s²) in the slowest solid beside the ray.
    pub fn new(fan: &Fan, ray: usize, decay: Estimate<f64>) -> Self {
        let k = fan.beside(ray).map(|(_, sector)| sector.medium.wavenumbers[S]).fold(0.0, f64::max);
        let q = k / ((1.0 - decay.value) * (1.0 + decay.value)).sqrt();
        let direction = Direction { k, q: q.into(), s: Complex64::new(0.0, q * decay.value) };
        let normal = if ray == 0 { 1.0 } else { -1.0 };

        let equations = fan.plain_equations(ray, &direction);
        let mut slopes = [ZERO; 4];
        for (side, sector) in fan.beside(ray) {
            for wave in [P, S] {
                let refracted = direction.refracted(sector.medium.wavenumbers[wave]);
                slopes[side.offset() + wave] =
                    sector.medium.row_slope(wave, &refracted, side.sign());
            }
        }
        // The residue of the inverse is the adjugate over the slope of the determinant.
        let cofactors = adjugate(&equations);
        let column = |j: usize| cofactors.map(|row| row[j]);
        let slope: Complex64 = (0..4).map(|j| dot(&slopes[j], &column(j))).sum();
        let receiver = scale(&cofactors[1], normal / slope);
        let rows = fan.beside(ray).flat_map(|(side, _)| [side.offset() + P, side.offset() + S]);
        let size = |j: &usize| cofactors[1][*j].norm();
        let best = rows.max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        let mode = scale(&column(best), normal / cofactors[1][best]);

        // The power is (ω/4) u†(dZ/dk)u, Z being the sum of the surface impedances.
        let flux = fan.beside(ray).map(|(side, _)| {
            let [p, s] = [P, S].map(|wave| equations[side.offset() + wave]);
            let [f, g] = [P, S].map(|wave| dot(&slopes[side.offset() + wave], &mode));
            let work =
                mode[0].conj() * (f * s[3] - g * p[3]) + mode[1].conj() * (g * p[2] - f * s[2]);
            side.sign() * work / (p[2] * s[3] - p[3] * s[2])
        });
        Self {
            ray,
            direction,
            receiver,
            // The mirror image in r: u_r and σ_rθ change sign.
            incoming: [-mode[0], mode[1], -mode[2], mode[3]],
            power: 0.5 * flux.sum::<Complex64>().norm(),
            rounding: decay.error / decay.value,
        }
    }
}
