//! A problem at one frequency and one order, with k = 1.

use std::f64::consts::PI;

use num_complex::Complex64;
use specfun::WithDerivative;
use specfun::bessel::Kind;

use crate::Problem;
use crate::species::Shape;

/// The unknowns are a = νA/w with w = √(νT), which makes every matrix symmetric in its weights
/// and of moderate size, although T and the Hankel functions span hundreds of decades.
#[derive(Clone, Debug)]
pub struct Mixture {
    pub shape: Shape,
    pub order: usize,
    /// The number density ν of each species.
    pub densities: Vec<f64>,
    /// w of each species at the orders from 0.
    pub weights: Vec<Vec<Complex64>>,
    /// One for each pair of species, at the place that [`pair`] gives.
    pub holes: Vec<Hole>,
    /// The relative rounding error of the coefficients T.
    pub noise: f64,
}

/// The disc round one centre that holds no other.
#[derive(Clone, Debug)]
pub struct Hole {
    pub radius: f64,
    /// At the radius, up to twice the order.
    pub hankel: Vec<WithDerivative>,
}

/// Where the species `i` and `j`, in either order, are in a list of pairs.
pub fn pair(i: usize, j: usize) -> usize {
    i.max(j) * (i.max(j) + 1) / 2 + i.min(j)
}

impl Mixture {
    pub fn new(problem: &Problem, frequency: f64, order: usize) -> Self {
        let (shape, k) = (problem.shape, problem.wavenumber(frequency));
        let unit_volume = if shape == Shape::Circle { PI } else { 4.0 / 3.0 * PI };
        let (mut densities, mut weights, mut holes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut size, mut error) = (f64::MIN_POSITIVE, 0.0);
        for (index, one) in problem.species.iter().enumerate() {
            let volume = unit_volume * (k * one.radius).powi(shape.dimension());
            let density = one.volume_fraction / volume;
            let coefficients = one.coefficients(shape, &problem.medium, frequency, order);
            for coefficient in &coefficients {
                size += density * coefficient.value.norm();
                error += density * coefficient.error;
            }
            let root = |t| specfun::complex::sqrt(density * t);
            weights.push(coefficients.iter().map(|t| root(t.value)).collect());
            densities.push(density);
            for other in &problem.species[..=index] {
                let radius = 0.5 * problem.separation * k * (one.radius + other.radius);
                holes.push(Hole { radius, hankel: shape.table(Kind::H1, radius, 2 * order) });
            }
        }
        Self { shape, order, densities, weights, holes, noise: (error / size).min(1.0) }
    }

    pub fn species_count(&self) -> usize {
        self.densities.len()
    }

    /// The least and the greatest radius of a hole.
    pub fn hole_range(&self) -> [f64; 2] {
        let radii = self.holes.iter().map(|hole| hole.radius);
        [radii.clone().fold(f64::MAX, f64::min), radii.fold(0.0, f64::max)]
    }

    /// The harmonics of a circle, from −order to order.
    pub fn harmonics(&self) -> impl Iterator<Item = i32> + Clone + use<> {
        -(self.order as i32)..=self.order as i32
    }

    pub fn weight(&self, species: usize, harmonic: i32) -> Complex64 {
        self.weights[species][harmonic.unsigned_abs() as usize]
    }
}
