//! The trapezoid rule for Cauchy's integral up the imaginary axis, q = i sinh t.
//!
//! For Y analytic in Re q < 0, `Σ wⱼ Y(qⱼ)/(qⱼ − q)` misses Y(q) by the share of the kernel's own
//! pole, which is known. [`Grid::correction`] restores it, so that the step need not shrink as q
//! nears the axis, as it does across a thin sector.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

/// The nodes t = (j + ½)h in the upper half; their conjugates make up the rule.
#[derive(Clone, Debug)]
pub struct Grid {
    step: f64,
    /// Im q and the weight.
    pub nodes: Vec<(f64, f64)>,
    /// Further nodes, at which qW keeps its last value (the tip moves) and T = 0. Their weights
    /// multiply the W of the last node.
    pub tail: Vec<(f64, f64)>,
}

impl Grid {
    /// A rule up to t = `reach`. Its step is a little below `step`, if that keeps nodes off `poles`.
    pub fn new(step: f64, reach: f64, poles: impl Iterator<Item = Complex64>) -> Self {
        let near: Vec<Complex64> =
            poles.map(parameter).filter(|t| t.im.abs() < 0.1 * step).collect();
        let clearance =
            |step: f64| near.iter().map(|&t| offset(t, step).norm() / step).fold(0.1, f64::min);
        let candidates = (0..8).rev().map(|index| step * (1.0 - 0.011 * f64::from(index)));
        let step =
            candidates.max_by(|a, b| clearance(*a).total_cmp(&clearance(*b))).unwrap_or(step);

        let node = |index: usize| {
            let t = (index as f64 + 0.5) * step;
            (t.sinh(), step * t.cosh() / TAU)
        };
        let count = (reach / step).ceil() as usize;
        let beyond = ((1.0 + 0.25 * reach.min(40.0)) / step).ceil() as usize;
        let end = node(count - 1).0;
        let mut tail: Vec<_> =
            (count..=count + beyond).map(node).map(|(y, weight)| (y, weight * end / y)).collect();
        // One node stands for the rest of the geometric series, and matches two of its moments.
        let (ratio, (y, weight)) = ((-step).exp(), tail[beyond]);
        tail[beyond] = (y * (1.0 + ratio), weight * (1.0 + ratio) / (1.0 - ratio));
        Self { step, nodes: (0..count).map(node).collect(), tail }
    }

    /// The factor that takes the sum to Y(q).
    pub fn correction(&self, q: Complex64) -> Complex64 {
        self.correction_at(angle(q))
    }

    /// The corrections at q and q + `gap`, and their difference without cancellation.
    pub fn corrections(&self, q: Complex64, gap: Complex64) -> [Complex64; 3] {
        let (first, mut second) = (angle(q), angle(q + gap));
        if (first + second).norm_sqr() < (first - second).norm_sqr() {
            second = -second;
        }
        let [at_first, at_second] = [first, second].map(|angle| self.correction_at(angle));
        let mean = 0.5 * (first + second);
        if (second - first).norm_sqr() > 1e-4 || mean.norm_sqr() < 1e-2 {
            return [at_first, at_second, at_second - at_first];
        }
        let sine = gap / (2.0 * mean.sin());
        let square = sine * sine;
        let half = sine * (1.0 + square * (1.0 / 6.0 + square * (3.0 / 40.0)));
        let rate = TAU / self.step;
        let difference =
            2.0 * (rate * mean).sinh() * (rate * half).sinh() / (PI * PI / self.step).sinh();
        [at_first, at_second, difference]
    }

    fn correction_at(&self, angle: Complex64) -> Complex64 {
        let depth = PI * PI / self.step;
        (depth.cosh() + (TAU / self.step * angle).cosh()) / depth.sinh()
    }

    /// If q nearly is a node, where the correction vanishes against the kernel: a radius about q on
    /// which neither does.
    pub fn detour(&self, q: Complex64) -> Option<f64> {
        let t = parameter(q);
        (offset(t, self.step).norm() < 1e-3).then(|| 4e-3 * t.re.cosh())
    }
}

/// ±arccos(−q), from the larger of the two exponentials.
fn angle(q: Complex64) -> Complex64 {
    let root = (q * q - 1.0).sqrt();
    let (a, b) = (root - q, -root - q);
    Complex64::I * if a.norm_sqr() > b.norm_sqr() { a } else { b }.ln()
}

/// The t of q = i sinh t, up to the sign of its real part.
fn parameter(q: Complex64) -> Complex64 {
    let angle = angle(q);
    Complex64::new(angle.im.abs(), 0.5 * PI - angle.re.abs())
}

/// From the nearest node.
fn offset(t: Complex64, step: f64) -> Complex64 {
    t - ((t.re / step).floor() + 0.5) * step
}
