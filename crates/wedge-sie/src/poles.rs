//! The incident wave and its reflections, which are the poles of the transforms.

use num_complex::Complex64;

use crate::fan::{Fan, Side};
use crate::matrix::{Vector, dot, inverse, scale};
use crate::medium::{Direction, P, S};
use crate::surface_wave::SurfaceWave;

/// A pole is followed while Re arccos q exceeds this. What is left of Y is then analytic within 70°
/// of the imaginary axis, which sets the trapezoid rule's rate of convergence.
const LEAST_ANGLE: f64 = 0.35;

/// The term residue/(q − position) of Y.
#[derive(Clone, Copy, Debug)]
pub struct Pole {
    pub position: Complex64,
    pub residue: Vector,
}

/// The poles on each ray.
pub fn trace(fan: &Fan, source: &SurfaceWave) -> Vec<Vec<Pole>> {
    let mut poles = vec![Vec::new(); fan.last_ray() + 1];
    let incident = Direction { q: -source.direction.q, ..source.direction };
    let mut pending = vec![(source.ray, incident, source.incoming, None::<(Side, usize)>)];
    // Each step raises Re q or turns ψ by a sector's angle, so every chain ends.
    while let Some((ray, at, residue, arrival)) = pending.pop() {
        poles[ray].push(Pole { position: at.q, residue });
        for (side, sector) in fan.beside(ray) {
            for wave in [P, S] {
                if fan.is_transparent(ray) && arrival != Some((side, wave)) {
                    continue;
                }
                let here = at.refracted(sector.medium.wavenumbers[wave]);
                let there = here.turned((-sector.sin_cos.0, sector.sin_cos.1));
                if there.s.re <= 0.0 || there.q.acos().re <= LEAST_ANGLE {
                    continue;
                }
                let (next, back) = (side.of(ray), side.opposite());
                let strength = dot(&sector.medium.row(wave, &here, back.sign()), &residue);
                let response =
                    inverse(fan.plain_equations(next, &there)).map(|row| row[back.offset() + wave]);
                let residue = scale(&response, strength * there.s / here.s);
                pending.push((next, there, residue, Some((side, wave))));
            }
        }
    }
    poles
}
