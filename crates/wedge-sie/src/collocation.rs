//! Betti's equations across one sector, at one node.
//!
//! The two unknowns of a node and a side are F_p and F_s − jF_p, each scaled to a displacement. The
//! second would cancel like q², so it is written with a divided difference of Y.

use num_complex::Complex64;

use crate::fan::{Sector, Side};
use crate::grid::Grid;
use crate::matrix::{Vector, add_scaled, dot, scale};
use crate::medium::{Direction, P, S};
use crate::poles::Pole;

pub struct Collocation {
    q: Complex64,
    /// The two unknowns, as rows that act on Y(q) of their own ray.
    pub rows: [Vector; 2],
    /// The same in terms of the next ray: for its poles, and for its corrected sum over nodes.
    exact: Functional,
    pub summed: Functional,
}

/// `first·Y(q_p)`, and `second·Y(q_p) + slope·Y[q_p, q_s]`.
pub struct Functional {
    points: [Complex64; 2],
    first: Vector,
    second: Vector,
    slope: Vector,
}

impl Collocation {
    /// At q = iy, y > 0.
    pub fn new(grid: &Grid, y: f64, side: Side, sector: &Sector) -> Self {
        let (medium, sign, (sin, cos)) = (&sector.medium, side.sign(), sector.sin_cos);
        let (q, j) = (Complex64::new(0.0, y), Complex64::new(0.0, -sign));
        let here = medium.wavenumbers.map(|k| Direction { k, q, s: k.hypot(y).into() });
        let excess = here.map(|wave| sign * wave.k * wave.k / (wave.s.re + y));
        let there = here.map(|wave| wave.turned(sector.sin_cos));
        let points = there.map(|wave| wave.q);
        let gap = Complex64::from(-sign * sin * (excess[S] - excess[P]));
        let turned_excess = excess.map(|excess| excess * Complex64::new(cos, -sin));

        let size = here[S].s.re;
        let (small, large) =
            (Complex64::from(1.0 / size), Complex64::from(size / here[S].k.powi(2)));
        let difference = medium.row_difference(j, [q; 2], excess.map(Into::into), Complex64::ZERO);
        let rows = [scale(&medium.row(P, &here[P], sign), small), scale(&difference, large)];
        let first = scale(&medium.row(P, &there[P], sign), small);
        let second = scale(&medium.row_difference(j, points, turned_excess, gap), large);
        let shear = scale(&medium.row(S, &there[S], sign), large);

        let [at_p, at_s, change] = grid.corrections(points[P], gap);
        let summed = Functional {
            points,
            first: scale(&first, at_p),
            second: add_scaled(&scale(&second, at_p), change, &shear),
            slope: scale(&shear, gap * at_s),
        };
        let exact = Functional { points, first, second, slope: scale(&shear, gap) };
        Self { q, rows, exact, summed }
    }

    /// What the poles of the next ray give to the unknowns, less what this ray's own poles hold.
    pub fn forcing(
        &self,
        own: impl Iterator<Item = Pole>,
        next: impl Iterator<Item = Pole>,
    ) -> [Complex64; 2] {
        let mut sum = [Complex64::ZERO; 2];
        for pole in own {
            let kernel = (pole.position - self.q).inv();
            (0..2).for_each(|i| sum[i] += kernel * dot(&self.rows[i], &pole.residue));
        }
        for pole in next {
            let rows = self.exact.of_kernel(pole.position, -1.0);
            (0..2).for_each(|i| sum[i] += dot(&rows[i], &pole.residue));
        }
        sum
    }
}

impl Functional {
    /// The two rows that act on v, where Y(q) = `weight`·v/(`position` − q).
    #[inline(always)]
    pub fn of_kernel(&self, position: Complex64, weight: f64) -> [Vector; 2] {
        let [at_p, at_s] = self.points.map(|point| {
            let distance = position - point;
            distance.conj() * distance.norm_sqr().recip()
        });
        let at_p = weight * at_p;
        [scale(&self.first, at_p), add_scaled(&scale(&self.second, at_p), at_p * at_s, &self.slope)]
    }
}
