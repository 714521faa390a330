//! A stretch of depth on which the amplitudes are polynomials, and integrals over it.

use std::f64::consts::FRAC_PI_2;

use ndarray::{Array1, Array2, ArrayViewMut2, s};
use num_complex::Complex64;
use quadrature::{Interpolator, InvalidInput, Rule};

use super::kernel::{Direction, Kernel};

#[derive(Clone, Debug)]
pub struct Panel {
    pub start: f64,
    pub end: f64,
    /// Whether the polynomials are in τ, where x runs as sin²(πτ/2). That takes up half-integer
    /// powers at both ends.
    clustered: bool,
    interpolator: Interpolator,
}

impl Panel {
    pub fn new(start: f64, end: f64, nodes: usize, clustered: bool) -> Result<Self, InvalidInput> {
        let interpolator = Interpolator::new(Rule::gauss_legendre(nodes)?.on(0.0, 1.0).nodes())?;
        Ok(Self { start, end, clustered, interpolator })
    }

    pub fn shifted(&self, by: f64) -> Self {
        Self { start: self.start + by, end: self.end + by, ..self.clone() }
    }

    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    pub fn count(&self) -> usize {
        self.interpolator.nodes().len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = f64> {
        self.interpolator.nodes().iter().map(|&t| {
            self.start
                + self.length() * if self.clustered { (FRAC_PI_2 * t).sin().powi(2) } else { t }
        })
    }

    /// The Lagrange basis at depth `x`.
    pub fn basis_into(&self, x: f64, basis: &mut [f64]) {
        let share = ((x - self.start) / self.length()).clamp(0.0, 1.0);
        let place = if self.clustered { share.sqrt().asin() / FRAC_PI_2 } else { share };
        self.interpolator.basis_into(place, basis);
    }
}

/// Integrates a kernel against the basis of a panel.
pub struct Products {
    direction: Direction,
    /// Rules on [0, 1], clustered at both ends, with 8, 12, 16, … nodes.
    rules: Vec<Vec<(f64, f64)>>,
    /// The phases of the harmonics from −2·order to 2·order, times 2/cos θ.
    phases: Vec<Complex64>,
}

impl Products {
    pub fn new(direction: Direction, order: usize) -> Self {
        let top = 2 * order as i32;
        let phases = (-top..=top).map(|l| 2.0 / direction.cos * direction.phase(l)).collect();
        Self { direction, rules: Vec::new(), phases }
    }

    /// The nodes of a rule from `low` to `high` for a factor whose phase turns by `turn`, and the
    /// weighted basis of the panel, a row for each node.
    fn sample(
        &mut self,
        panel: &Panel,
        [low, high]: [f64; 2],
        turn: f64,
    ) -> Result<(Vec<f64>, Array2<f64>), InvalidInput> {
        let index = (panel.count() + (0.4 * turn) as usize).div_ceil(4);
        while self.rules.len() <= index {
            let cluster = |(t, weight): (f64, f64)| {
                let (sin, cos) = (FRAC_PI_2 * t).sin_cos();
                (sin * sin, 2.0 * FRAC_PI_2 * sin * cos * weight)
            };
            let rule = Rule::gauss_legendre(8 + 4 * self.rules.len())?;
            self.rules.push(rule.iter_on(0.0, 1.0).map(cluster).collect());
        }
        let rule = &self.rules[index];
        let nodes: Vec<f64> = rule.iter().map(|(t, _)| low + (high - low) * t).collect();
        let mut basis = vec![0.0; nodes.len() * panel.count()];
        for ((row, &x), (_, weight)) in basis.chunks_exact_mut(panel.count()).zip(&nodes).zip(rule)
        {
            panel.basis_into(x, row);
            row.iter_mut().for_each(|entry| *entry *= weight * (high - low));
        }
        let entry = |(node, column)| basis[node * panel.count() + column];
        let basis = Array2::from_shape_fn((nodes.len(), panel.count()), entry);
        Ok((nodes, basis))
    }

    /// ∫ ℓ(x)·e^(i(x − origin)·cos θ) dx over `range`, for each basis function ℓ.
    pub fn moments(
        &mut self,
        panel: &Panel,
        range: [f64; 2],
        origin: f64,
    ) -> Result<Array1<Complex64>, InvalidInput> {
        let (nodes, basis) = self.sample(panel, range, 2.0 * (range[1] - range[0]))?;
        let mut moments = Array1::zeros(panel.count());
        for (x, row) in nodes.iter().zip(basis.rows()) {
            let wave = self.direction.wave(x - origin);
            moments.zip_mut_with(&row, |moment, share| *moment += wave * share);
        }
        Ok(moments)
    }

    /// Adds ∫ ℓ(x′)·ψₗ(x′ − `x`) dx′ to `out`: a row for each l, a column for each basis function.
    pub fn add(
        &mut self,
        kernel: &Kernel,
        panel: &Panel,
        x: f64,
        mut out: ArrayViewMut2<Complex64>,
    ) -> Result<(), InvalidInput> {
        let [low, high] =
            [x - kernel.radius, x + kernel.radius].map(|edge| edge.clamp(panel.start, panel.end));
        for (range, is_behind) in [([panel.start, low], true), ([high, panel.end], false)] {
            if range[0] < range[1] {
                let moments = self.moments(panel, range, x)?;
                for (mut row, phase) in out.rows_mut().into_iter().zip(&self.phases) {
                    row.zip_mut_with(&moments, |entry, moment| {
                        *entry += if is_behind { (phase * moment).conj() } else { phase * moment };
                    });
                }
            }
        }
        if low < high {
            let turn = kernel.bandwidth * (kernel.angle(low - x) - kernel.angle(high - x));
            let (nodes, basis) = self.sample(panel, [low, high], turn)?;
            let mut values = Array2::zeros((nodes.len(), 2 * kernel.count));
            for (node, row) in nodes.iter().zip(values.rows_mut()) {
                kernel.add_inside(node - x, row.into_slice().unwrap_or_default());
            }
            let parts = values.t().dot(&basis);
            ndarray::Zip::from(&mut out)
                .and(parts.slice(s![..;2, ..]))
                .and(parts.slice(s![1..;2, ..]))
                .for_each(|entry, &re, &im| *entry += Complex64::new(re, im));
        }
        Ok(())
    }
}
