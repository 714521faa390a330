//! The free field of the ring: the average of exp(ikR)/(4πR) round it.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::Complex64;
use quadrature::{Estimate, Rule};
use specfun::bessel;

use crate::scene::Scene;

static GAUSS: LazyLock<Rule> =
    LazyLock::new(|| Rule::gauss_legendre(16).expect("16 nodes are in range"));

/// The phase that one panel of that rule integrates to rounding.
const PANEL_PHASE: f64 = 12.0;

/// The field and its derivative by θ. `r` is real, or has a real part beyond the ring.
pub fn field(scene: &Scene, r: Complex64, theta: f64) -> [Complex64; 2] {
    let (ik, source) = (Complex64::I * scene.wavenumbers[0], scene.source);
    // R² = nearest + spread·sin²(φ/2), and each part has its derivative by θ.
    let nearest = (r - 1.0).powi(2) + 4.0 * r * (0.5 * (theta - source)).sin().powi(2);
    let spread = 4.0 * r * theta.sin() * source.sin();
    let slopes = [2.0 * r * (theta - source).sin(), 4.0 * r * theta.cos() * source.sin()];
    let at = |share: f64| {
        let distance = root(nearest + spread * share);
        let inverse = distance.inv();
        let wave = (ik * distance).exp() * inverse / (4.0 * PI);
        [wave, wave * (ik - inverse) * inverse * 0.5 * (slopes[0] + slopes[1] * share)]
    };
    if spread.norm() <= 1e-18 * nearest.norm() {
        return at(0.5);
    }
    // R vanishes this far from the real axis of φ.
    let gap = (2.0 * (nearest / spread).sqrt().asinh().re).max(1e-16);
    let longest = PANEL_PHASE / (ik.norm() * source.sin().min(r.norm() * theta.sin()));
    let (mut from, mut sums) = (0.0, [Complex64::ZERO; 2]);
    while from < PI {
        let to = PI.min(from + gap.max(from).min(longest).min(0.5 * PI));
        for (phi, weight) in GAUSS.iter_on(from, to) {
            let [value, slope] = at((0.5 * phi).sin().powi(2));
            sums = [sums[0] + value * weight, sums[1] + slope * weight];
        }
        from = to;
    }
    sums.map(|sum| sum / PI)
}

/// The field at a receiver, with what rounding of the phase and of its position can change.
pub fn at_receiver(scene: &Scene, r: f64, theta: f64) -> Estimate<Complex64> {
    let [value, slope] = field(scene, r.into(), theta);
    let distance = (r - 1.0).hypot(2.0 * r.sqrt() * (0.5 * (theta - scene.source)).sin());
    let gain = 8.0 + scene.wavenumbers[0].norm() * (r + 1.0) + distance.recip();
    Estimate::new(value, 2.0 * f64::EPSILON * (gain * value.norm() + slope.norm()))
}

/// The average round the circle (`r`, `theta`) of a plane wave that arrives from `direction`, and
/// its derivative by `theta`. On the ring it is 4π times the free far field.
pub fn plane_wave(k: Complex64, direction: f64, r: Complex64, theta: f64) -> [Complex64; 2] {
    let (along, across) = (k * r * direction.cos(), k * r * direction.sin());
    let phase = (-Complex64::I * along * theta.cos()).exp();
    let [j0, j1] = [0.0, 1.0].map(|order| bessel::j(order, across * theta.sin()) * phase);
    [j0, Complex64::I * along * theta.sin() * j0 - across * theta.cos() * j1]
}

fn root(z: Complex64) -> Complex64 {
    if z.im == 0.0 { z.re.sqrt().into() } else { specfun::complex::sqrt(z) }
}
