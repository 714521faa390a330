//! What lies beyond the mesh, as a linear map from the state of its last panel to that of the next.
//!
//! A panel's state is its amplitudes, by species, node and harmonic; then the plane wave that enters
//! at its start, going forwards; then the one that enters at its end, going backwards.

use ndarray::{Array1, Array2, ArrayView1};
use ndarray_linalg::{JobSvd, SVDDC};
use num_complex::Complex64;

use super::panel::Panel;
use super::wave::Wave;
use crate::Error;

#[derive(Clone, Debug)]
pub enum Tail {
    /// Effective waves, fitted by least squares to the last panel.
    Waves {
        waves: Vec<Wave>,
        /// From a state to the waves' amplitudes at the start of its panel.
        fit: Array2<Complex64>,
        /// From those to the next state.
        next: Array2<Complex64>,
    },
    /// Equal panels without end.
    Panels { step: Array2<Complex64> },
}

impl Tail {
    pub fn matched(waves: Vec<Wave>, last: &Panel) -> Result<Self, Error> {
        let (species, width) = waves.first().ok_or(Error::Breakdown)?.pattern.dim();
        let nodes: Vec<f64> = last.nodes().map(|x| x - last.start).collect();
        let size = species * nodes.len() * width;
        let mut here = Array2::from_shape_fn((size + 2, waves.len()), |(row, wave)| {
            let (node, wave) = (row / width, &waves[wave]);
            let entry = wave.pattern.get((node / nodes.len(), row % width));
            entry.map_or(Complex64::ZERO, |entry| entry * wave.factor(nodes[node % nodes.len()]))
        });
        let mut next = here.clone();
        let mut scales = Vec::new();
        for (index, wave) in waves.iter().enumerate() {
            next.column_mut(index).mapv_inplace(|entry| entry * wave.factor(last.length()));
            next[(size + 1, index)] = wave.backward * wave.factor(2.0 * last.length());
            let scale = here.column(index).iter().map(|entry| entry.norm_sqr()).sum::<f64>().sqrt();
            here.column_mut(index).mapv_inplace(|entry| entry / scale);
            scales.push(scale);
        }
        if !here.iter().chain(&next).all(|entry| entry.is_finite()) {
            return Err(Error::Breakdown);
        }
        let Ok((Some(left), singular, Some(right))) = here.svddc(JobSvd::Some) else {
            return Err(Error::Breakdown);
        };
        let inverse = Array2::from_shape_fn((waves.len(), singular.len()), |(wave, index)| {
            let is_kept = singular[index] > 1e-8 * singular[0];
            if is_kept {
                right[(index, wave)].conj() / (singular[index] * scales[wave])
            } else {
                Complex64::ZERO
            }
        });
        Ok(Self::Waves { waves, fit: inverse.dot(&left.t().mapv(|entry| entry.conj())), next })
    }

    /// The state of the next panel. Only its amplitudes and its backward wave are of use.
    pub fn next(&self, state: ArrayView1<Complex64>) -> Array1<Complex64> {
        match self {
            Self::Waves { fit, next, .. } => next.dot(&fit.dot(&state)),
            Self::Panels { step } => step.dot(&state),
        }
    }
}
