//! The wedges, cut by welded rays into sectors of 90° at most.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use crate::Wedge;
use crate::matrix::{Matrix, ZERO};
use crate::medium::{Direction, Medium, P, S};

/// Sector i lies between the rays i and i + 1.
#[derive(Clone, Debug)]
pub struct Fan {
    pub sectors: Vec<Sector>,
}

#[derive(Clone, Copy, Debug)]
pub struct Sector {
    pub medium: Medium,
    /// The θ of its lower ray.
    pub start: f64,
    pub angle: f64,
    pub sin_cos: (f64, f64),
}

/// A side of a ray. Its equations are the rows `offset() + P` and `offset() + S`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Below,
    Above,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Below, Self::Above];

    pub fn sign(self) -> f64 {
        if self == Self::Above { 1.0 } else { -1.0 }
    }

    pub fn offset(self) -> usize {
        2 * self as usize
    }

    pub fn opposite(self) -> Self {
        if self == Self::Above { Self::Below } else { Self::Above }
    }

    /// The next ray on this side.
    pub fn of(self, ray: usize) -> usize {
        if self == Self::Above { ray + 1 } else { ray - 1 }
    }
}

impl Fan {
    pub fn new(wedges: &[Wedge]) -> Self {
        let fastest = wedges.iter().map(|wedge| wedge.solid.p_speed()).fold(0.0, f64::max);
        let (mut sectors, mut face) = (Vec::new(), 0.0);
        for Wedge { angle: opening, solid } in wedges {
            let medium = Medium {
                wavenumbers: [fastest / solid.p_speed(), fastest / solid.s_speed()],
                shear_modulus: solid.shear_modulus().re / wedges[0].solid.shear_modulus().re,
            };
            let count = (opening / FRAC_PI_2 - 1e-12).ceil();
            let angle = opening / count;
            sectors.extend((0..count as usize).map(|index| {
                let start = face + index as f64 * angle;
                Sector { medium, start, angle, sin_cos: angle.sin_cos() }
            }));
            face += opening;
        }
        Self { sectors }
    }

    pub fn last_ray(&self) -> usize {
        self.sectors.len()
    }

    pub fn sector(&self, ray: usize, side: Side) -> Option<&Sector> {
        self.sectors.get(if side == Side::Above { ray } else { ray.checked_sub(1)? })
    }

    /// The one or two sectors that adjoin a ray.
    pub fn beside(&self, ray: usize) -> impl Iterator<Item = (Side, &Sector)> {
        Side::BOTH.into_iter().filter_map(move |side| Some((side, self.sector(ray, side)?)))
    }

    /// Whether one solid lies on both sides, so that waves pass unchanged.
    pub fn is_transparent(&self, ray: usize) -> bool {
        let [below, above] = Side::BOTH.map(|side| self.sector(ray, side).map(|s| s.medium));
        below == above
    }

    /// The ray between two different solids.
    pub fn interface(&self) -> Option<usize> {
        (1..self.last_ray()).find(|&ray| !self.is_transparent(ray))
    }

    pub fn greatest_wavenumber(&self) -> f64 {
        self.sectors.iter().map(|sector| sector.medium.wavenumbers[S]).fold(0.0, f64::max)
    }

    /// A ray's four equations: the two `rows` of each adjoining sector, and T = 0 on a free side.
    pub fn equations(
        &self,
        ray: usize,
        mut rows: impl FnMut(Side, &Sector) -> [crate::matrix::Vector; 2],
    ) -> Matrix {
        let mut free = [ZERO; 2];
        (free[0][2], free[1][3]) = (Complex64::ONE, Complex64::ONE);
        let [[a, b], [c, d]] =
            Side::BOTH.map(|side| self.sector(ray, side).map_or(free, |sector| rows(side, sector)));
        [a, b, c, d]
    }

    /// The equations whose right sides are the F of the P and S waves with the q of `at`.
    pub fn plain_equations(&self, ray: usize, at: &Direction) -> Matrix {
        self.equations(ray, |side, Sector { medium, .. }| {
            [P, S]
                .map(|wave| medium.row(wave, &at.refracted(medium.wavenumbers[wave]), side.sign()))
        })
    }
}
