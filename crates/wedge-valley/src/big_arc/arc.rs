//! One face as a circle through the apex, on which the scattered waves' traction is cancelled.

use std::f64::consts::{FRAC_PI_2, PI};

use ndarray::{Array2, s};
use num_complex::Complex64;
use specfun::bessel::Kind;

use super::cylinder::{Family, Orders};
use crate::model::{Model, Point, Vector};

pub struct Arc {
    /// As r·exp(iφ).
    centre: Complex64,
    regular: Family,
    /// Takes the outgoing waves about the apex to the regular waves about the centre.
    pub response: Array2<Complex64>,
    /// J at k times the distance between the two, for P and S.
    shifts: [Orders; 2],
}

impl Arc {
    /// The circle of radius `d` that touches the face φ = `side`·`half`.
    pub fn new(model: &Model, side: f64, d: f64, scattered: &Family) -> Self {
        let ground = model.ground;
        let bearing = side * (model.half - FRAC_PI_2);
        let last = (ground.ks.norm() * d) as isize + 1;
        let [regular, outgoing] =
            [Kind::J, Kind::H1].map(|kind| Family::new(ground, kind, d, last));
        let shifts =
            [ground.kp, ground.ks].map(|k| Orders::new(Kind::J, k * d, last + scattered.last));
        let mut response = Array2::zeros((2 * regular.count(), 2 * scattered.count()));
        let cross = |a: [Complex64; 4], b: [Complex64; 4]| a[2] * b[3] - a[3] * b[2];
        for (row, m) in (-last..=last).enumerate() {
            let [p, s] = [0, 1].map(|part| regular.state(part, m));
            let cancelling = [0, 1].map(|part| {
                let own = outgoing.state(part, m);
                [cross(s, own), cross(own, p)].map(|top| top / cross(p, s))
            });
            for (column, (part, n)) in scattered.waves().enumerate() {
                // Graf's theorem.
                let units = scattered.exponent(part, n) - outgoing.exponent(part, m);
                let moved = shifts[part].get(n - m).in_units_of(units).value
                    * Complex64::cis((n - m) as f64 * bearing);
                response[[row, column]] = moved * cancelling[part][0];
                response[[row + regular.count(), column]] = moved * cancelling[part][1];
            }
        }
        Self { centre: Complex64::from_polar(d, bearing), regular, response, shifts }
    }

    /// Takes the outgoing waves about the apex to the waves `returning` about the apex.
    pub fn echo(&self, returning: &Family) -> Array2<Complex64> {
        let (near, far) = (returning.count(), self.regular.count());
        let bearing = self.centre.arg() + PI;
        let mut echo = Array2::zeros((2 * near, self.response.ncols()));
        for part in 0..2 {
            let back = Array2::from_shape_fn((near, far), |(row, column)| {
                let (l, m) = (row as isize - returning.last, column as isize - self.regular.last);
                let units = self.regular.exponent(part, m) - returning.exponent(part, l);
                self.shifts[part].get(m - l).in_units_of(units).value
                    * Complex64::cis((m - l) as f64 * bearing)
            });
            let block = back.dot(&self.response.slice(s![part * far..(part + 1) * far, ..]));
            echo.slice_mut(s![part * near..(part + 1) * near, ..]).assign(&block);
        }
        echo
    }

    /// The displacement of each regular wave at a point, in polar components about the apex.
    pub fn displacements(&self, point: Point) -> Vec<Vector> {
        let (r, phi) = (Complex64::from_polar(point.r, point.phi) - self.centre).to_polar();
        let (sin, cos) = (phi - point.phi).sin_cos();
        let turn = |[u, v]: Vector| [u * cos - v * sin, u * sin + v * cos];
        self.regular.displacements(r, phi).into_iter().map(turn).collect()
    }
}
