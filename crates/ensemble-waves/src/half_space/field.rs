//! The average amplitudes inside the half-space.

use ndarray::{Array2, s};
use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput};

use super::refine::Refined;

/// The greatest k times depth, beyond which rounding takes the phase.
const MAX_DEPTH: f64 = 1e12;

/// The half-space, solved finely enough for its amplitudes.
#[derive(Clone, Debug)]
pub struct Field {
    pub(super) refined: Refined,
    pub(super) wavenumber: f64,
    pub(super) met_tolerance: bool,
}

/// What the particles centred at one depth scatter on average: Σₙ Aₙ·Hₙ(kr)·e^(inα).
#[derive(Clone, Debug, PartialEq)]
pub struct Amplitudes {
    values: Array2<Complex64>,
    errors: Vec<f64>,
}

impl Amplitudes {
    /// Aₙ of a species, counted from 0, at y = 0. Beyond the order in use it is 0.
    ///
    /// # Panics
    /// If there is no such species.
    pub fn get(&self, species: usize, harmonic: i32) -> Estimate<Complex64> {
        let column = (self.values.ncols() / 2).checked_add_signed(harmonic as isize);
        let value = column.and_then(|column| self.values.get((species, column)));
        Estimate::new(value.copied().unwrap_or_default(), self.errors[species])
    }
}

impl Field {
    /// The amplitudes at each of these depths, in metres.
    pub fn at(&self, depths: &[f64]) -> Result<Vec<Amplitudes>, InvalidInput> {
        let scaled = |&depth: &f64| check_depth(self.wavenumber, depth);
        Ok(amplitudes(&self.refined, &depths.iter().map(scaled).collect::<Result<Vec<_>, _>>()?))
    }

    /// Whether the errors near the boundary are within the tolerance of the largest amplitude.
    pub fn met_tolerance(&self) -> bool {
        self.met_tolerance
    }

    /// As [`Wavenumbers::is_backward`](crate::Wavenumbers::is_backward).
    pub fn is_backward(&self) -> bool {
        self.refined.is_backward
    }
}

/// k times the depth.
pub fn check_depth(wavenumber: f64, depth: f64) -> Result<f64, InvalidInput> {
    Ok(wavenumber * InvalidInput::within("depth", depth, 0.0, MAX_DEPTH / wavenumber)?)
}

fn largest<'a>(values: impl IntoIterator<Item = &'a Complex64>) -> f64 {
    values.into_iter().map(|&value| specfun::complex::abs(value)).fold(0.0, f64::max)
}

fn amplitudes(refined @ Refined { fine, coarse, .. }: &Refined, depths: &[f64]) -> Vec<Amplitudes> {
    // Two interpolants cross, so they are also compared a little further in.
    let offset = 0.023 * fine.mixture.hole_range()[0];
    let places: Vec<f64> = depths.iter().flat_map(|&x| [x, x + offset]).collect();
    let [values, others] = [fine, coarse].map(|profile| {
        let scales = profile.scales();
        profile.at(&places).into_iter().map(|values| values * &scales).collect::<Vec<_>>()
    });
    let gap = fine.mixture.order - coarse.mixture.order;
    let combine = |(index, x): (usize, &f64)| {
        let (values, others) = (&values[2 * index..][..2], &others[2 * index..][..2]);
        let mut errors = vec![0.0_f64; values[0].nrows()];
        for (values, others) in values.iter().zip(others) {
            let mut difference = values.clone();
            let mut shared = difference.slice_mut(s![.., gap..gap + others.ncols()]);
            shared -= others;
            for (species, error) in errors.iter_mut().enumerate() {
                let rounding = fine.noise * (fine.shielding + x) * largest(values.row(species));
                *error =
                    error.max(refined.tail_factor() * largest(difference.row(species)) + rounding);
            }
        }
        Amplitudes { values: values[0].clone(), errors }
    };
    depths.iter().enumerate().map(combine).collect()
}

/// The largest error over the largest amplitude, at depths spread over the boundary layer.
pub fn misfit(refined: &Refined) -> f64 {
    let [least, greatest] = refined.fine.mixture.hole_range();
    let steps = (0..48).map(|step| 0.13 * f64::from(step));
    let depths: Vec<f64> = steps.flat_map(|step| [0.5 * step * least, step * greatest]).collect();
    let all = amplitudes(refined, &depths);
    let error = all.iter().flat_map(|at| &at.errors).fold(0.0, |a: f64, &b| a.max(b));
    error / largest(all.iter().flat_map(|at| &at.values)).max(f64::MIN_POSITIVE)
}
