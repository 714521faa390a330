//! The transforms at one resolution, continued from the imaginary axis to wherever they are needed.

use std::f64::consts::{FRAC_PI_4, TAU};

use num_complex::Complex64;

use crate::fan::{Fan, Side};
use crate::grid::Grid;
use crate::matrix::{Vector, ZERO, add_scaled, apply, dot, inverse, scale};
use crate::medium::{Direction, P, S};
use crate::poles::Pole;
use crate::problem::SLACK;
use crate::surface_wave::SurfaceWave;
use crate::{Error, system};

/// Cauchy's sum serves this far past the imaginary axis, in radians. One more step across a sector
/// then stops short of the incident pole, where it would meet 0/0.
const OVERLAP: f64 = 0.03;

/// Directions keep this far from a ray, along which the equations can be singular.
const GRAZING: f64 = 1e-14;

#[derive(Clone, Debug)]
pub struct Field {
    fan: Fan,
    grid: Grid,
    poles: Vec<Vec<Pole>>,
    /// On each ray, Cauchy's sum written as poles.
    sums: Vec<Vec<Pole>>,
}

impl Field {
    pub fn new(fan: &Fan, grid: Grid, poles: &[Vec<Pole>]) -> Result<Self, Error> {
        let as_poles = |values: Vec<[Vector; 2]>| {
            let end = values[values.len() - 1].map(|y| [y[0], y[1], ZERO[2], ZERO[3]]);
            let tail = grid.tail.iter().map(|node| (node, end));
            let terms =
                grid.nodes.iter().zip(values).chain(tail).flat_map(|(&(y, weight), pair)| {
                    [(y, pair[0]), (-y, pair[1])].map(|(y, value)| Pole {
                        position: Complex64::new(0.0, y),
                        residue: scale(&value, (-weight).into()),
                    })
                });
            terms.collect()
        };
        let sums = system::solve(fan, &grid, poles)?.into_iter().map(as_poles).collect();
        Ok(Self { fan: fan.clone(), grid, poles: poles.to_vec(), sums })
    }

    /// The amplitude with which a surface wave leaves.
    pub fn amplitude(&self, wave: &SurfaceWave) -> Complex64 {
        dot(&wave.receiver, &self.right_sides(wave.ray, &wave.direction))
    }

    /// The pattern D(θ) of a bulk wave: the jump of F between the two rays round θ.
    pub fn pattern(&self, wave: usize, theta: f64) -> Complex64 {
        let sectors = &self.fan.sectors;
        let index = sectors[1..].iter().filter(|sector| sector.start + SLACK < theta).count();
        let sector = &sectors[index];
        let [k, k_s] = [wave, S].map(|wave| sector.medium.wavenumbers[wave]);
        let from = |ray, side: Side, angle: f64| {
            let direction = Direction::at_angle(k, angle.max(GRAZING));
            self.reciprocity(ray, side, wave, direction)
        };
        let inside = theta - sector.start;
        let jump =
            from(index + 1, Side::Above, sector.angle - inside) - from(index, Side::Below, inside);
        // The rows hold kF/μ, and the wave's modulus is μ k_s²/k².
        jump * Complex64::from_polar(k / (2.0 * TAU.sqrt() * k_s * k_s), -3.0 * FRAC_PI_4)
    }

    /// kF/μ on a ray, for a wave that has come across the sector opposite to `heading`.
    fn reciprocity(&self, ray: usize, heading: Side, wave: usize, at: Direction) -> Complex64 {
        let crossed = &self.fan.sectors[if heading == Side::Above { ray - 1 } else { ray }];
        // Re arccos q ≥ 90° − OVERLAP, inside a hyperbola.
        let transform = if at.q.re <= OVERLAP * (1.0 + at.q.im * at.q.im).sqrt() {
            let poles = sum(&self.poles[ray], at.q);
            add_scaled(&poles, Complex64::ONE, &self.remainder(ray, at.q))
        } else if let Some(next) = self.fan.sector(ray, heading)
            && self.fan.is_transparent(ray)
        {
            return self.reciprocity(heading.of(ray), heading, wave, at.turned(next.sin_cos));
        } else {
            apply(&inverse(self.fan.plain_equations(ray, &at)), &self.right_sides(ray, &at))
        };
        dot(&crossed.medium.row(wave, &at, heading.sign()), &transform)
    }

    /// The right sides of a ray's equations. Each step lowers Re q by the factor cos A or more.
    fn right_sides(&self, ray: usize, at: &Direction) -> Vector {
        let mut values = ZERO;
        for (side, sector) in self.fan.beside(ray) {
            for wave in [P, S] {
                let there = at.refracted(sector.medium.wavenumbers[wave]).turned(sector.sin_cos);
                values[side.offset() + wave] = self.reciprocity(side.of(ray), side, wave, there);
            }
        }
        values
    }

    /// Y less its poles. Beside a node it is the mean over a small circle.
    fn remainder(&self, ray: usize, q: Complex64) -> Vector {
        let at = |q| scale(&sum(&self.sums[ray], q), self.grid.correction(q));
        let Some(radius) = self.grid.detour(q) else { return at(q) };
        (0..8).fold(ZERO, |mean, index| {
            let point = q + Complex64::from_polar(radius, f64::from(index) * FRAC_PI_4);
            add_scaled(&mean, 0.125.into(), &at(point))
        })
    }
}

fn sum(poles: &[Pole], q: Complex64) -> Vector {
    poles.iter().fold(ZERO, |sum, pole| add_scaled(&sum, (q - pole.position).inv(), &pole.residue))
}
