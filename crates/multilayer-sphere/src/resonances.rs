//! The poles of Tₙ in complex frequency: the zeros of its denominator.
//!
//! Counting zeros needs an analytic function, so every factor that the series divides out (Bessel
//! functions, normalisations) is put back, as a logarithm.

use std::f64::consts::LN_2;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Rectangle, Tolerance, ZeroSearch};

use crate::series::acoustic::Face;
use crate::series::elastic::basis;
use crate::series::interior::{Interior, thin_step};
use crate::series::model::{Matter, Model, wavenumber};
use crate::series::waves::Waves;
use crate::{Error, Problem};

const MAX_ORDER: usize = 10_000;
/// The most radians that a wave's phase may turn through across the region.
const MAX_PHASE: f64 = 3e4;
/// kr of the slowest wave below which the denominator is a pure power of the frequency.
const STATIC_SIZE: f64 = 1e-13;

impl Problem {
    /// Every pole of Tₙ in a region of complex frequency (Hz), by rising real part.
    ///
    /// The poles lie below the real axis, and Q = −Re/(2 Im). One whose error passes |Im| is a mode so
    /// well trapped that doubles cannot tell its decay. Torsional modes are no poles of Tₙ.
    pub fn resonances(
        &self,
        order: usize,
        region: Rectangle,
    ) -> Result<Vec<Estimate<Complex64>>, Error> {
        self.check_resonances(order, region)?;
        let mut work = Denominator::new(order);
        let floor = STATIC_SIZE / phase_rate(self.model());
        // The zero or pole at 0 Hz is no resonance; its order shows in the static limit.
        let mut at =
            |frequency: f64| work.logarithm(self.model(), Complex64::new(0.0, frequency)).re;
        let power = ((at(2.0 * floor) - at(floor)) / LN_2).round();
        let mut logarithm = |model: &Model, frequency: Complex64| {
            let frequency = if frequency.norm() < floor { Complex64::I * floor } else { frequency };
            work.logarithm(model, frequency) - power * frequency.ln()
        };
        let zeros = ZeroSearch::new(region)
            .with_tolerance(Tolerance::new(1e-13)?)
            .with_max_step(1.0 / phase_rate(self.model()))
            .find_from_logarithm(|frequency| logarithm(self.model(), frequency))?;
        let mut with_conditioning = |Estimate { value, mut error }: Estimate<Complex64>| {
            // One secant step tells how far each probe moves the zero.
            let step = 1e-9 * value.norm();
            let slope = logarithm(self.model(), value + step);
            for probe in &self.models[1..] {
                error += step * (logarithm(probe, value) - slope).re.min(0.0).exp();
            }
            Estimate::new(Complex64::new(value.re, value.im.min(0.0)), error)
        };
        let each = zeros.iter().flat_map(|zero| vec![zero.position; zero.multiplicity]);
        Ok(each.map(&mut with_conditioning).collect())
    }

    /// Refuses what [`Self::resonances`] would, without its work: an order above 10,000, negative
    /// real frequencies, and a region across which a wave's phase turns by more than 30,000.
    pub fn check_resonances(&self, order: usize, region: Rectangle) -> Result<(), InvalidInput> {
        InvalidInput::within("order", order as f64, 0.0, MAX_ORDER as f64)?;
        InvalidInput::non_negative("frequency_re", region.re()[0])?;
        let widest = MAX_PHASE / phase_rate(self.model());
        for (name, [low, high]) in [("frequency_re", region.re()), ("frequency_im", region.im())] {
            if high - low > widest {
                let requirement = format!("at most {widest:.3e} Hz wide for this sphere");
                return Err(InvalidInput::new(name, high - low, requirement));
            }
            let (farthest, limit) = (low.abs().max(high.abs()), self.highest_frequency());
            if farthest > limit {
                let requirement = format!("within {limit:.4e} Hz for this sphere");
                return Err(InvalidInput::new(name, farthest, requirement));
            }
        }
        self.check(region.re()[1])
    }
}

/// Radians a hertz by which the denominator's phase turns, at most, away from its zeros.
fn phase_rate(model: &Model) -> f64 {
    let mut inner = 0.0;
    let mut rate = model.medium.norm() * model.radius();
    for zone in &model.zones {
        rate += (zone.radius - inner)
            * match zone.matter {
                Matter::Fluid { p, .. } => p.norm(),
                Matter::Solid { p, s, .. } => p.norm() + s.norm(),
                _ => 0.0,
            };
        inner = zone.radius;
    }
    rate
}

struct Denominator {
    order: usize,
    interior: Interior<Complex64>,
    surface: Waves<Complex64>,
}

impl Denominator {
    fn new(order: usize) -> Self {
        Self {
            order,
            interior: Interior::new(Complex64::ZERO),
            surface: Waves::new(Complex64::ZERO),
        }
    }

    fn logarithm(&mut self, model: &Model, frequency: Complex64) -> Complex64 {
        self.ascend(model, frequency) + self.outgoing(model, frequency)
    }

    /// The logarithm of the factor that makes the line at the surface analytic.
    fn ascend(&mut self, model: &Model, frequency: Complex64) -> Complex64 {
        let (n, interior, core) = (self.order, &mut self.interior, &model.zones[0]);
        interior.start(core, frequency, n..n + 1);
        let mut sum = Complex64::from(-interior.factors[n].ln());
        let kinds = match core.matter {
            Matter::Solid { .. } if n > 0 => 2,
            Matter::Solid { .. } | Matter::Fluid { .. } => 1,
            _ => 0,
        };
        for waves in [&mut interior.p[1], &mut interior.s[1]].into_iter().take(kinds) {
            waves.fill_singular(waves.x, n + 1);
            sum += ln_regular(waves, n);
        }
        for pair in model.zones.windows(2) {
            let radii = [pair[0].radius, pair[1].radius];
            interior.cross(radii[0], &pair[1], frequency, n..n + 1);
            let ln_growth = |[inner, outer]: &[Waves<Complex64>; 2]| {
                ln_regular(outer, n) - ln_regular(inner, n) + n as f64 * (radii[1] / radii[0]).ln()
            };
            sum -= interior.factors[n].ln();
            match pair[1].matter {
                Matter::Solid { beta, .. } if n > 0 => {
                    let inner = basis::Face { p: &interior.p[0], s: &interior.s[0] };
                    if !thin_step(&inner, radii, beta).suits(n) {
                        let l = (n * (n + 1)) as f64;
                        sum += ln_growth(&interior.p) + ln_growth(&interior.s) + l.ln();
                    }
                }
                _ => sum += ln_growth(&interior.p) - 2.0 * interior.p[0].gap(n).ln(),
            }
        }
        sum
    }

    /// The logarithm of the Wronskian of the line at the surface with h⁽¹⁾ₙ(ka).
    fn outgoing(&mut self, model: &Model, frequency: Complex64) -> Complex64 {
        let n = self.order;
        let x = wavenumber(frequency, model.medium) * model.radius();
        self.surface.fill(x, n + 1);
        let face = Face { waves: &self.surface, density: 1.0, hoop: None };
        let [with_h, with_j] = face.split(self.interior.lines[n], n);
        let ln_j = ln_regular(&self.surface, n) + n as f64 * x.ln();
        let ln_h = (Complex64::I / (x * self.surface.gap(n))).ln() - ln_j;
        let (h, j) = (ln_h + with_h.ln(), ln_j + (2.0 * with_j).ln());
        if (frequency * model.medium).im >= 0.0 {
            return h;
        }
        // Below the real axis x is −ka, and hₙ(ka) = (−1)ⁿ(2jₙ(x) − hₙ(x)).
        let (large, small) = if h.re > j.re { (h, j) } else { (j, h) };
        let sign = Complex64::new(0.0, std::f64::consts::PI * ((n + 1) % 2) as f64);
        large + (1.0 + (small - large).exp()).ln() + sign
    }
}

/// ln(jₙ(x)/xⁿ), which is even in x: −1/Δₙ·exp(−ix)·Π vₖ/x².
fn ln_regular(waves: &Waves<Complex64>, n: usize) -> Complex64 {
    let (mut sum, mut product) = (-Complex64::I * waves.x, -waves.gap(n).inv());
    let inverse = waves.square.inv();
    for v in &waves.singular[1..=n] {
        product *= v * inverse;
        if !(1e-100..1e100).contains(&product.l1_norm()) {
            (sum, product) = (sum + product.ln(), Complex64::ONE);
        }
    }
    sum + product.ln()
}
