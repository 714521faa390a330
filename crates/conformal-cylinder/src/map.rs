//! Conformal maps from the unit circle, by Symm's equation.
//!
//! The angle v on the circle grows along the outline as the equilibrium charge does (exterior), or as
//! the harmonic measure of the centre (interior). Either is the density of a logarithmic potential,
//! so one linear solve gives it, on polygons too. The coefficients are the harmonics of z in v.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::geometry::mesh::{Demand, Mesh};
use crate::geometry::shape::Curve;
use crate::spectral::harmonic;
use crate::{Error, Shape, linalg};

const MAX_COEFFICIENTS: usize = 4096;
const MAX_NODES: usize = 5000;

/// The first terms of a conformal map, in metres.
#[derive(Clone, Debug)]
pub struct Map {
    coefficients: Vec<Estimate<Complex64>>,
    is_exterior: bool,
    met_tolerance: bool,
}

impl Map {
    /// g₋₁w + g₀ + g₁/w + …, which takes |w| > 1 onto the outside, with g₋₁ > 0; 1 to 4096 terms.
    pub fn exterior(shape: &Shape, count: usize, tolerance: Tolerance) -> Result<Self, Error> {
        Self::new(shape, None, count, tolerance)
    }

    /// f₀ + f₁w + f₂w² + …, which takes |w| < 1 onto the inside, with f₀ = `centre` and f₁ > 0.
    pub fn interior(
        shape: &Shape,
        centre: [f64; 2],
        count: usize,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        if !shape.contains(centre)? {
            return Err(Error::WrongSide { point: centre, side: "inside" });
        }
        Self::new(shape, Some(shape.local(centre)?), count, tolerance)
    }

    /// From g₋₁ on, or from f₀ on.
    pub fn coefficients(&self) -> &[Estimate<Complex64>] {
        &self.coefficients
    }

    /// Whether each error is within the tolerance of the shape's size.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }

    /// The sum of these terms at `w`, as x + iy.
    pub fn at(&self, w: Complex64) -> Complex64 {
        let (power, factor) = if self.is_exterior { (w.finv(), w) } else { (w, Complex64::ONE) };
        factor
            * self
                .coefficients
                .iter()
                .rev()
                .fold(Complex64::ZERO, |sum, term| sum * power + term.value)
    }

    fn new(
        shape: &Shape,
        centre: Option<Complex64>,
        count: usize,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        InvalidInput::within("count", count as f64, 1.0, MAX_COEFFICIENTS as f64)?;
        let (mut values, mut error) = (vec![Complex64::ZERO; count], f64::EPSILON);
        match &shape.curve {
            // A simple curve of this form is its own map.
            Curve::Fourier(terms) if centre.is_none() && terms.iter().all(|term| term.0 <= 1) => {
                let turn = terms.iter().find(|term| term.0 == 1).map_or(0.0, |term| term.1.arg());
                for &(m, term) in terms.iter().filter(|term| ((1 - term.0) as usize) < count) {
                    values[(1 - m) as usize] = term * Complex64::cis(-f64::from(m) * turn);
                }
            }
            _ => (values, error) = refine(shape, centre, count, tolerance)?,
        }
        let constant = usize::from(centre.is_none());
        let in_metres = |(index, value): (usize, Complex64)| {
            let value =
                value * shape.size + if index == constant { shape.centre } else { Complex64::ZERO };
            Estimate::new(value, error * shape.size + f64::EPSILON * value.norm())
        };
        let coefficients = values.into_iter().enumerate().map(in_metres).collect();
        Ok(Self {
            coefficients,
            is_exterior: centre.is_none(),
            met_tolerance: tolerance.is_met(error, 1.0),
        })
    }
}

impl Shape {
    /// Whether a point, in metres, lies inside by more than rounding.
    pub fn contains(&self, point: [f64; 2]) -> Result<bool, InvalidInput> {
        let mesh = Mesh::new(self, &Demand::new(self, 1e-2).counts(0.0, 1.0));
        Ok(mesh.approach(self.local(point)?).is_inside)
    }
}

/// The coefficients, and their largest change from a coarser mesh.
fn refine(
    shape: &Shape,
    centre: Option<Complex64>,
    count: usize,
    tolerance: Tolerance,
) -> Result<(Vec<Complex64>, f64), Error> {
    let demand = Demand::new(shape, tolerance.get());
    let fits = |growth: f64| demand.counts(0.0, growth).iter().sum::<usize>() <= MAX_NODES;
    let at =
        |growth: f64| coefficients(&Mesh::new(shape, &demand.counts(0.0, growth)), centre, count);
    const STEP: f64 = 1.35;
    let mut growth = 1.0;
    while growth > 0.01 && !fits(growth * STEP) {
        growth /= 1.05;
    }
    let mut coarse = at(growth)?;
    loop {
        growth *= STEP;
        let fine = at(growth)?;
        let change = fine.iter().zip(&coarse).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max);
        if tolerance.is_met(2.0 * change, 1.0) || change < 1e-14 || !fits(growth * STEP) {
            return Ok((fine, change + 8.0 * f64::EPSILON));
        }
        coarse = fine;
    }
}

/// dv/dt at the nodes: ∮ ln|x − y| dv/2π + C is 0 or ln|x − centre| on the outline, and ∮ dv = 2π.
fn angle_rates(mesh: &Mesh, centre: Option<Complex64>) -> Result<Vec<Complex64>, Error> {
    let (count, step) = (mesh.len(), mesh.step());
    let entry = |at: usize| match (at % (count + 1), at / (count + 1)) {
        (i, j) if i == count || j == count => {
            if i == j {
                0.0
            } else {
                step
            }
        }
        (i, j) if i == j => step * mesh.speeds[i].ln() + 0.5 * mesh.corrections[0],
        (i, j) => {
            0.5 * (step * mesh.nodes[i].minus(&mesh.nodes[j]).norm_sqr().ln()
                + mesh.corrections[i.abs_diff(j)])
        }
    };
    let mut matrix: Vec<Complex64> = (0..(count + 1).pow(2)).map(|at| entry(at).into()).collect();
    let potentials = mesh
        .nodes
        .iter()
        .map(|node| centre.map_or(0.0, |centre| TAU * (node.position() - centre).norm().ln()));
    let mut rates: Vec<Complex64> = potentials.chain([TAU]).map(Complex64::from).collect();
    linalg::solve(&mut matrix, &mut rates)?;
    rates.pop();
    Ok(rates)
}

fn coefficients(
    mesh: &Mesh,
    centre: Option<Complex64>,
    count: usize,
) -> Result<Vec<Complex64>, Error> {
    let (rates, nodes) = (angle_rates(mesh, centre)?, mesh.len());
    // v − t, which is periodic.
    let mut leads = rates.clone();
    mesh.whole.filter(&mut leads, |index| {
        if index == 0 { Complex64::ZERO } else { -Complex64::I / harmonic(index, nodes) }
    });
    // The harmonic m is exp(−imv), from m = 1 down outside, and from m = 0 up inside.
    let (first, sense) = if centre.is_none() { (1.0, -1.0) } else { (0.0, 1.0) };
    let fastest = rates.iter().map(|rate| rate.norm()).fold(1.0, f64::max);
    let shifts = (3 + (2.0 * fastest * count as f64 / nodes as f64) as usize).min(2000);
    let mut sums = vec![Complex64::ZERO; count.max(2)];
    for shift in (0..shifts).map(|index| (index as f64 + 0.5) / shifts as f64 - 0.5) {
        let [rates, leads] = [&rates, &leads].map(|values| {
            let mut values = values.clone();
            mesh.whole.shift(&mut values, shift);
            values
        });
        for (index, (rate, lead)) in rates.iter().zip(leads).enumerate() {
            let angle = mesh.step() * (index as f64 + shift) - PI + lead.re;
            let mut term = mesh.node(index, shift).position()
                * Complex64::from_polar(rate.re / (nodes * shifts) as f64, -first * angle);
            let turn = Complex64::cis(-sense * angle);
            for sum in &mut sums {
                *sum += term;
                term *= turn;
            }
        }
    }
    let turn = sums[usize::from(centre.is_some())].arg();
    let turned = sums
        .iter()
        .zip(0..)
        .map(|(sum, index)| sum * Complex64::cis(-(first + sense * f64::from(index)) * turn));
    Ok(turned.take(count).collect())
}
