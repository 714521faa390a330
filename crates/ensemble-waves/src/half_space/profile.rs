//! The half-space solved at one resolution.

use std::collections::BTreeMap;

use ndarray::{Array1, Array2, ArrayView1, ArrayView2, s};
use num_complex::Complex64;

use super::equation::Equation;
use super::gmres;
use super::kernel::Direction;
use super::mesh::Mesh;
use super::panel::Panel;
use super::tail::Tail;
use super::wave::Wave;
use crate::Error;
use crate::mixture::Mixture;

#[derive(Clone, Debug)]
pub struct Profile {
    pub mixture: Mixture,
    pub reflection: Complex64,
    /// The size of the terms of the reflection.
    pub size: f64,
    /// The relative error that rounding and the iteration leave.
    pub noise: f64,
    /// How much weaker the field is than the incident wave, with which that error scales.
    pub shielding: f64,
    /// The mesh, and a by node and harmonic.
    near: Option<(Mesh, Array2<Complex64>)>,
    far: Far,
}

#[derive(Clone, Debug)]
enum Far {
    /// Waves, each with its amplitude at `origin`.
    Waves { waves: Vec<(Wave, Complex64)>, origin: f64 },
    /// The state of the `last` panel, and the step to each further one.
    Panels { last: Panel, state: Array1<Complex64>, step: Array2<Complex64> },
}

impl Profile {
    /// The one wave that extinguishes the incident wave.
    pub fn one_wave(mixture: Mixture, direction: Direction, wave: Wave) -> Self {
        let is_void = wave.extinguished == Complex64::ZERO || !wave.extinguished.is_finite();
        let amplitude = if is_void { Complex64::ZERO } else { wave.extinguished.finv() };
        let reflection = amplitude * wave.backward;
        let strengths = wave.pattern.indexed_iter().map(|((species, column), entry)| {
            (mixture.weight(species, column as i32 - mixture.order as i32) * entry).norm()
        });
        let size = 2.0 * strengths.sum::<f64>() * amplitude.norm()
            / (direction.cos * (wave.normal.norm() + direction.cos));
        let shift = wave.shift.value.norm().max(f64::MIN_POSITIVE);
        // Near the critical angle, κ magnifies the error of the root.
        let magnification =
            1.0 + shift / (wave.normal.norm() * (wave.normal.norm() + direction.cos));
        let noise = (mixture.noise + (wave.shift.error / shift).min(1.0)) * magnification;
        let far = Far::Waves { waves: vec![(wave, amplitude)], origin: 0.0 };
        Self { mixture, reflection, size, noise, shielding: 1.0, near: None, far }
    }

    /// Solves the equation to a relative residual of `goal`, from the `coarser` profile if any.
    pub fn solve(
        equation: Equation,
        tail: Tail,
        coarser: Option<&Self>,
        goal: f64,
    ) -> Result<Self, Error> {
        let (mixture, mesh) = (equation.mixture, &equation.mesh);
        let shape = (mesh.node_count(), 2 * mixture.order + 1);
        let flat = |array: Array2<Complex64>| Array1::from(array.into_raw_vec_and_offset().0);
        let mut amplitudes = Array2::zeros(shape);
        let scale = gmres::norm(&flat(equation.apply(&tail, amplitudes.view(), 1.0).amplitudes));
        if let Some(coarser) = coarser {
            let gap = mixture.order - coarser.mixture.order;
            for (species, panels) in mesh.panels.iter().enumerate() {
                let depths: Vec<f64> = panels.iter().flat_map(Panel::nodes).collect();
                for (node, values) in mesh.nodes(species, 0..panels.len()).zip(coarser.at(&depths))
                {
                    amplitudes.slice_mut(s![node, gap..shape.1 - gap]).assign(&values.row(species));
                }
            }
        }
        let rest = flat(equation.apply(&tail, amplitudes.view(), 1.0).amplitudes - &amplitudes);
        let kernel = |vector: ArrayView1<Complex64>| {
            let vector = Array2::from_shape_fn(shape, |(node, n)| vector[node * shape.1 + n]);
            flat(equation.apply(&tail, vector.view(), 0.0).amplitudes)
        };
        let (correction, residual) = gmres::solve(kernel, &rest, goal * scale);
        amplitudes.iter_mut().zip(correction).for_each(|(entry, change)| *entry += change);
        let image = equation.apply(&tail, amplitudes.view(), 1.0);
        if !image.reflection.is_finite() {
            return Err(Error::Breakdown);
        }
        // The equation magnifies a residual by a few times.
        let iteration = 8.0 * residual / scale.max(f64::MIN_POSITIVE);
        let noise = mixture.noise + iteration + 32.0 * f64::EPSILON;
        let shielding = (scale / gmres::norm(&flat(image.amplitudes))).max(1.0);
        let last = mesh.last().clone();
        let far = match tail {
            Tail::Waves { waves, fit, .. } => {
                let waves = waves.into_iter().zip(fit.dot(&image.state)).collect();
                Far::Waves { waves, origin: last.start }
            }
            Tail::Panels { step } => Far::Panels { last, state: image.state, step },
        };
        let (reflection, size, mixture) = (image.reflection, image.size, mixture.clone());
        Ok(Self {
            mixture,
            reflection,
            size,
            noise,
            shielding,
            near: Some((equation.mesh, amplitudes)),
            far,
        })
    }

    /// a at each depth, by species and harmonic.
    pub fn at(&self, depths: &[f64]) -> Vec<Array2<Complex64>> {
        let shape = (self.mixture.species_count(), 2 * self.mixture.order + 1);
        let states = self.deep_states(depths);
        let at = |&x: &f64| {
            let mut values = Array2::zeros(shape);
            match (&self.near, &self.far) {
                (Some((mesh, amplitudes)), _) if x <= mesh.last().end => {
                    for (species, panels) in mesh.panels.iter().enumerate() {
                        let index = panels.partition_point(|panel| panel.end < x);
                        let nodal = amplitudes.slice(s![mesh.nodes(species, index..index + 1), ..]);
                        values.row_mut(species).assign(&interpolate(&panels[index], nodal, x));
                    }
                }
                (_, Far::Waves { waves, origin }) => {
                    for (wave, amplitude) in waves {
                        values.scaled_add(amplitude * wave.factor(x - origin), &wave.pattern);
                    }
                }
                (_, Far::Panels { last, .. }) => {
                    let steps = steps_to(last, x);
                    let (state, local) = (&states[&steps], x - steps as f64 * last.length());
                    for species in 0..shape.0 {
                        let nodal = Array2::from_shape_fn((last.count(), shape.1), |(node, n)| {
                            state[(species * last.count() + node) * shape.1 + n]
                        });
                        values.row_mut(species).assign(&interpolate(last, nodal.view(), local));
                    }
                }
            }
            values
        };
        depths.iter().map(at).collect()
    }

    /// The states of the discrete tail's panels that hold these depths, by repeated squaring.
    fn deep_states(&self, depths: &[f64]) -> BTreeMap<u64, Array1<Complex64>> {
        let Far::Panels { last, state, step } = &self.far else { return BTreeMap::new() };
        let mut states: BTreeMap<_, _> =
            depths.iter().map(|&x| (steps_to(last, x), state.clone())).collect();
        let deepest = states.keys().last().copied().unwrap_or(0);
        let mut power = step.clone();
        for bit in 0..u64::BITS - deepest.leading_zeros() {
            if bit > 0 {
                power = power.dot(&power);
            }
            for (_, state) in states.iter_mut().filter(|(steps, _)| *steps >> bit & 1 == 1) {
                *state = power.dot(state);
            }
        }
        states
    }

    /// The factors w/ν that turn a into the amplitude A.
    pub fn scales(&self) -> Array2<Complex64> {
        let mixture = &self.mixture;
        Array2::from_shape_fn((mixture.species_count(), 2 * mixture.order + 1), |(i, column)| {
            mixture.weight(i, column as i32 - mixture.order as i32) / mixture.densities[i]
        })
    }
}

fn steps_to(last: &Panel, x: f64) -> u64 {
    ((x - last.start) / last.length()) as u64
}

fn interpolate(panel: &Panel, nodal: ArrayView2<Complex64>, x: f64) -> Array1<Complex64> {
    let mut basis = vec![0.0; panel.count()];
    panel.basis_into(x, &mut basis);
    basis.into_iter().map(Complex64::from).collect::<Array1<_>>().dot(&nodal)
}
