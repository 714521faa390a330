//! Product integration on a Gauss–Legendre panel: singular and nearly singular kernels.
//!
//! The smooth factor is expanded in Legendre polynomials. Their integrals against each kernel follow
//! from Neumann's formula, ∫ Pₖ(x)/(z − x) dx = 2Qₖ(z).

use std::f64::consts::LN_2;
use std::ops::{AddAssign, Mul};

use num_complex::Complex64;

use crate::value::weighted_sum;
use crate::{InvalidInput, Rule, Value};

const MAX_NODES: usize = 64;

/// The panel [−1, 1] with its Gauss–Legendre nodes, and weights for singular kernels at those nodes.
///
/// The weights are exact for polynomials of degree below the number of nodes, wherever the
/// singularity z lies: on the panel, beside it or far off. Computing them allocates nothing.
/// On a panel of centre c and half-width h, the singularity s has z = (s − c)/h.
///
/// ```
/// let panel = quadrature::LegendrePanel::new(8)?;
/// let mut weights = [0.0; 8];
/// panel.log_weights(0.0.into(), &mut weights)?;
/// let integral: f64 = panel.rule().nodes().iter().zip(weights).map(|(x, w)| w * x * x).sum();
/// assert!((integral + 2.0 / 9.0).abs() < 1e-15); // ∫ x² ln|x| dx
/// # Ok::<(), quadrature::InvalidInput>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct LegendrePanel {
    rule: Rule,
    /// Row k holds (k + ½)·wⱼ·Pₖ(xⱼ), which takes values to the coefficient of Pₖ.
    analysis: Vec<f64>,
}

impl LegendrePanel {
    /// A panel of 1 to 64 nodes.
    pub fn new(nodes: usize) -> Result<Self, InvalidInput> {
        InvalidInput::within("nodes", nodes as f64, 1.0, MAX_NODES as f64)?;
        let rule = Rule::gauss_legendre(nodes)?;
        let mut analysis = vec![0.0; nodes * nodes];
        for (j, (x, weight)) in rule.iter().enumerate() {
            let (mut lower, mut value) = (0.0, 1.0);
            for (row, k) in analysis.chunks_mut(nodes).zip((0..).map(f64::from)) {
                row[j] = (k + 0.5) * weight * value;
                (lower, value) = (value, ((2.0 * k + 1.0) * x * value - k * lower) / (k + 1.0));
            }
        }
        Ok(Self { rule, analysis })
    }

    /// The nodes, and the weights for a smooth function.
    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    /// The Legendre coefficients of the polynomial through `values`. The last few tell how well the
    /// panel resolves the function.
    ///
    /// # Panics
    /// If `values` is not as long as the nodes.
    pub fn coefficients<T: Value>(&self, values: &[T]) -> Vec<T> {
        assert_eq!(values.len(), self.len(), "one value is needed for each node");
        let coefficient = |row: &[f64]| {
            weighted_sum((row[0], values[0].clone()), row.iter().copied().zip(values).skip(1))
        };
        self.analysis.chunks(self.len()).map(coefficient).collect()
    }

    /// Fills `weights` for ∫ f(x)·ln|x − `z`| dx.
    ///
    /// On a panel of half-width h, the weights are h·(`weights[j]` + wⱼ·ln h).
    pub fn log_weights(&self, z: Complex64, weights: &mut [f64]) -> Result<(), InvalidInput> {
        self.check(z, weights.len())?;
        if is_end(z) {
            self.synthesise(weights, |k| match k {
                0 => 2.0 * LN_2 - 2.0,
                _ => -2.0 * z.re.powi(k as i32) / (k * (k + 1)) as f64,
            });
        } else {
            let q = second_kind(z, self.len());
            self.synthesise(weights, |k| match k {
                0 => (z + 1.0).norm().ln() + (z - 1.0).norm().ln() + 2.0 * q[1].re,
                _ => (q[k + 1].re - q[k - 1].re) / (k as f64 + 0.5),
            });
        }
        Ok(())
    }

    /// Fills `weights` for ∫ f(x)/(x − `z`) dx: the principal value if `z` lies on the panel.
    ///
    /// They serve a panel of any width as they are. `z` may not be an end.
    pub fn cauchy_weights(
        &self,
        z: Complex64,
        weights: &mut [Complex64],
    ) -> Result<(), InvalidInput> {
        let q = self.off_the_ends(z, weights.len())?;
        self.synthesise(weights, |k| -2.0 * q[k]);
        Ok(())
    }

    /// Fills `weights` for ∫ f(x)/(x − `z`)² dx: Hadamard's finite part if `z` lies on the panel.
    ///
    /// On a panel of half-width h, divide them by h. `z` may not be an end.
    pub fn hypersingular_weights(
        &self,
        z: Complex64,
        weights: &mut [Complex64],
    ) -> Result<(), InvalidInput> {
        let q = self.off_the_ends(z, weights.len())?;
        let factor = 2.0 * ((z - 1.0) * (z + 1.0)).finv();
        self.synthesise(weights, |k| match k {
            0 => factor,
            _ => factor * k as f64 * (q[k - 1] - z * q[k]),
        });
        Ok(())
    }

    fn len(&self) -> usize {
        self.rule.nodes().len()
    }

    fn check(&self, z: Complex64, length: usize) -> Result<(), InvalidInput> {
        InvalidInput::within("Re z", z.re, -1e150, 1e150)?;
        InvalidInput::within("Im z", z.im, -1e150, 1e150)?;
        let fits = length == self.len();
        InvalidInput::unless(fits, "the number of weights", length as f64, "that of the nodes")
            .map(drop)
    }

    fn off_the_ends(&self, z: Complex64, length: usize) -> Result<SecondKind, InvalidInput> {
        self.check(z, length)?;
        InvalidInput::unless(!is_end(z), "z", z.re, "off the ends, where the integral diverges")?;
        Ok(second_kind(z, self.len()))
    }

    /// The weights that give Pₖ the integral `moment`(k).
    fn synthesise<T>(&self, weights: &mut [T], moment: impl Fn(usize) -> T)
    where
        T: Copy + Default + AddAssign + Mul<f64, Output = T>,
    {
        weights.fill(T::default());
        for (k, row) in self.analysis.chunks(self.len()).enumerate().rev() {
            let moment = moment(k);
            weights.iter_mut().zip(row).for_each(|(weight, &entry)| *weight += moment * entry);
        }
    }
}

fn is_end(z: Complex64) -> bool {
    z.re.abs() == 1.0 && z.im.abs() < 1e-300
}

type SecondKind = [Complex64; MAX_NODES + 1];

/// Q₀(z) to Q_`top`(z). On the cut, the mean of the two sides.
fn second_kind(z: Complex64, top: usize) -> SecondKind {
    let mut q = [Complex64::ZERO; MAX_NODES + 1];
    let (left, right) = ((z + 1.0).norm(), (z - 1.0).norm());
    // Pₖ grows and Qₖ falls by exp(rate) a step: the ellipse through z has the half-axis cosh(rate).
    let rate = (0.5 * (left + right)).max(1.0).acosh();
    if rate * top as f64 <= 1.0 {
        let angle = if z.im == 0.0 { 0.0 } else { (z + 1.0).arg() - (z - 1.0).arg() };
        q[0] = 0.5 * Complex64::new(left.ln() - right.ln(), angle);
        q[1] = z * q[0] - 1.0;
        for index in 1..top {
            let k = index as f64;
            q[index + 1] = ((2.0 * k + 1.0) * z * q[index] - k * q[index - 1]) / (k + 1.0);
        }
        return q;
    }
    // The ratios Qₖ/Qₖ₋₁ from above, scaled by Q₁ = z·Q₀ − 1.
    let mut ratio = Complex64::ZERO;
    for index in (1..=top + 1 + (19.0 / rate) as usize).rev() {
        let k = index as f64;
        ratio = k / ((2.0 * k + 1.0) * z - (k + 1.0) * ratio);
        if index <= top {
            q[index] = ratio;
        }
    }
    q[0] = (z - ratio).inv();
    for index in 1..=top {
        q[index] *= q[index - 1];
    }
    q
}
