//! The Gauss rule of any weight function, from the recurrence of its orthogonal polynomials.
//!
//! The eigenvalues of the Jacobi matrix (Golub and Welsch 1969) start Newton's method, which runs in
//! double-double arithmetic. A weight next to a singular end depends on more digits of its node
//! than a double has, and so keeps its relative accuracy. The work is O(n²).

use crate::double_double::DoubleDouble;

/// The monic recurrence pₖ₊₁ = (x − aₖ)·pₖ − bₖ·pₖ₋₁, for k below the number of nodes.
pub(super) struct Recurrence {
    diagonal: Vec<DoubleDouble>,
    /// √bₖ, with 0 first and 1 appended.
    coupling: Vec<DoubleDouble>,
    inverse_coupling: Vec<DoubleDouble>,
    /// The integral of the weight function.
    mass: f64,
}

impl Recurrence {
    /// From the pairs (aₖ, bₖ). b₀ is not used.
    pub fn new(mass: f64, terms: impl Iterator<Item = (DoubleDouble, DoubleDouble)>) -> Self {
        let (diagonal, squares): (Vec<_>, Vec<_>) = terms.unzip();
        let mut coupling = vec![DoubleDouble::ZERO];
        coupling.extend(squares.iter().skip(1).map(|square| square.sqrt()));
        coupling.push(DoubleDouble::ONE);
        let inverse_coupling = coupling[1..].iter().map(|&c| DoubleDouble::ONE / c).collect();
        Self { diagonal, coupling, inverse_coupling, mass }
    }

    /// The nodes, ascending, each with its weight.
    pub fn gauss(&self) -> Vec<(DoubleDouble, f64)> {
        let starts = self.eigenvalues();
        if self.diagonal.iter().any(|a| a.round() != 0.0) {
            return starts.into_iter().map(|start| self.refine(start)).collect();
        }
        // An even weight function: the rule is exactly symmetric.
        let n = starts.len();
        let upper: Vec<_> = starts[n.div_ceil(2)..].iter().map(|&x| self.refine(x)).collect();
        let lower = upper.iter().rev().map(|&(x, weight)| (-x, weight));
        lower.chain((n % 2 == 1).then(|| self.refine(0.0))).chain(upper.iter().copied()).collect()
    }

    fn refine(&self, start: f64) -> (DoubleDouble, f64) {
        let (mut x, mut weight) = (DoubleDouble::from(start), 0.0);
        for _ in 0..5 {
            let step;
            (step, weight) = self.step_and_weight(x);
            x = x + step;
            if step.abs() <= 1e-26 * x.round().abs() {
                break;
            }
        }
        (x, weight)
    }

    /// Newton's step from `x`, and the weight mass/Σ qₖ(x)² of the orthonormal qₖ.
    fn step_and_weight(&self, x: DoubleDouble) -> (f64, f64) {
        const SHRINK: f64 = f64::from_bits((1023 - 256) << 52);
        let (mut lower, mut value) = (DoubleDouble::ZERO, DoubleDouble::ONE);
        let (mut lower_slope, mut slope) = (0.0, 0.0);
        let (mut squares, mut shrinkings) = (DoubleDouble::ZERO, 0);
        for ((&a, &c), &inverse) in
            self.diagonal.iter().zip(&self.coupling).zip(&self.inverse_coupling)
        {
            squares = squares + value.round() * value.round();
            let shifted = x - a;
            let next_slope = value.round() + shifted.round() * slope - c.round() * lower_slope;
            (lower_slope, slope) = (slope, next_slope * inverse.round());
            (lower, value) = (value, (shifted * value - c * lower) * inverse);
            if value.round().abs() > 1.0 / SHRINK {
                (lower, value) = (lower * SHRINK, value * SHRINK);
                (lower_slope, slope) = (lower_slope * SHRINK, slope * SHRINK);
                squares = squares * (SHRINK * SHRINK);
                shrinkings += 2;
            }
        }
        let weight = (0..shrinkings).fold(self.mass / squares.round(), |w, _| w * SHRINK);
        (-value.round() / slope, weight)
    }

    /// The eigenvalues of the Jacobi matrix, ascending, by the QR iteration with Wilkinson's shift.
    fn eigenvalues(&self) -> Vec<f64> {
        let mut d: Vec<f64> = self.diagonal.iter().map(|a| a.round()).collect();
        let mut e: Vec<f64> = self.coupling[1..].iter().map(|c| c.round()).collect();
        for last in (1..d.len()).rev() {
            for _ in 0..60 {
                // Only the block below the last negligible link is turned: a shift cannot cross one.
                let splits =
                    |k: usize| e[k].abs() <= 0.5 * f64::EPSILON * (d[k].abs() + d[k + 1].abs());
                let first = (0..last).rfind(|&k| splits(k)).map_or(0, |k| k + 1);
                if first == last {
                    break;
                }
                let link = e[last - 1];
                let gap = 0.5 * (d[last - 1] - d[last]);
                let shift = d[last] - link * link / (gap + gap.hypot(link).copysign(gap));
                // Plane rotations chase the bulge down the diagonal.
                let (mut pivot, mut bulge) = (d[first] - shift, e[first]);
                for k in first..last {
                    let length = (pivot * pivot + bulge * bulge).sqrt();
                    let (c, s) =
                        if length > 0.0 { (pivot / length, bulge / length) } else { (1.0, 0.0) };
                    if k > first {
                        e[k - 1] = length;
                    }
                    let mixed = s * (d[k + 1] - d[k]) + 2.0 * c * e[k];
                    d[k] += s * mixed;
                    d[k + 1] -= s * mixed;
                    e[k] = c * mixed - e[k];
                    (pivot, bulge) = (e[k], s * e[k + 1]);
                    e[k + 1] *= c;
                }
            }
        }
        d.sort_by(f64::total_cmp);
        d
    }
}
