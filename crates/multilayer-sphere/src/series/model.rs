//! The numbers that the series is given, and the probes that measure its error.

use num_complex::Complex64;

use super::number::Number;
use crate::layer::{Filling, Layer};
use quadrature::media::Fluid;

#[derive(Clone, Debug)]
pub struct Model {
    /// The medium's wavenumber at 1 Hz.
    pub medium: Complex64,
    /// From the centre outward.
    pub zones: Vec<Zone>,
}

/// A layer, with its wavenumbers at 1 Hz and its density over that of the medium.
#[derive(Clone, Copy, Debug)]
pub struct Zone {
    pub radius: f64,
    pub matter: Matter,
}

#[derive(Clone, Copy, Debug)]
pub enum Matter {
    Fluid {
        density: f64,
        p: Complex64,
    },
    Solid {
        density: f64,
        p: Complex64,
        s: Complex64,
        beta: f64,
    },
    Rigid,
    /// S = `stress`·u/ν, with ν the frequency. A vacuum has none.
    Yielding {
        stress: Complex64,
    },
}

impl Model {
    /// The problem itself, and then its probes: copies whose inputs are moved by a few roundings.
    /// How far a result moves with them measures both its conditioning and the rounding noise.
    ///
    /// The first probe slows every wave, each kind by its own amount, and so moves every resonance.
    /// The second changes the thickness and the density of every layer.
    pub fn with_probes(medium: &Fluid, layers: &[Layer]) -> Vec<Self> {
        let zones = layers.iter().rev().map(|layer| Zone::new(layer, medium)).collect();
        let model = Self { medium: medium.wavenumber(1.0), zones };
        let by = |roundings: f64| 1.0 + roundings * f64::EPSILON;

        let mut slower = model.clone();
        slower.medium *= by(3.0);
        for zone in &mut slower.zones {
            match &mut zone.matter {
                Matter::Fluid { p, .. } => *p *= by(6.0),
                Matter::Solid { p, s, beta, .. } => {
                    (*p, *s, *beta) = (*p * by(8.0), *s * by(6.0), *beta * by(4.0));
                }
                Matter::Yielding { stress } => *stress *= by(-4.0),
                Matter::Rigid => {}
            }
        }
        if layers.len() == 1 {
            return vec![model, slower];
        }
        let mut reshaped = model.clone();
        for (zone, sign) in reshaped.zones.iter_mut().rev().zip([1.0, -1.0].into_iter().cycle()) {
            zone.radius *= by(sign);
            if let Matter::Fluid { density, .. } | Matter::Solid { density, .. } = &mut zone.matter
            {
                *density *= by(2.0 * sign);
            }
        }
        vec![model, slower, reshaped]
    }

    pub fn radius(&self) -> f64 {
        self.zones.last().map_or(0.0, |zone| zone.radius)
    }

    /// Whether real arithmetic will do at a real frequency.
    pub fn is_lossless(&self) -> bool {
        let is_real = |zone: &Zone| match zone.matter {
            Matter::Fluid { p, .. } | Matter::Solid { p, .. } => p.im == 0.0,
            Matter::Rigid => true,
            Matter::Yielding { stress } => stress.im == 0.0,
        };
        self.medium.im == 0.0 && self.zones.iter().all(is_real)
    }
}

impl Zone {
    fn new(layer: &Layer, medium: &Fluid) -> Self {
        let matter = match layer.filling {
            Filling::Fluid(fluid) => Matter::Fluid {
                density: fluid.density() / medium.density(),
                p: fluid.wavenumber(1.0),
            },
            Filling::Solid(solid) => Matter::Solid {
                density: solid.density() / medium.density(),
                p: solid.p_wavenumber(1.0),
                s: solid.s_wavenumber(1.0),
                beta: (solid.s_speed() / solid.p_speed()).powi(2),
            },
            Filling::Rigid => Matter::Rigid,
            // −S = Z·iωU.
            Filling::Impedance(impedance) => Matter::Yielding {
                stress: -Complex64::I * impedance
                    / (std::f64::consts::TAU * medium.density() * layer.radius),
            },
        };
        Self { radius: layer.radius, matter }
    }
}

/// k or −k, whichever has Im ≥ 0. A layer's solutions are the same for both.
#[inline(always)]
pub fn wavenumber<N: Number>(frequency: N, at_one_hertz: Complex64) -> N {
    let k = frequency * frequency.constant(at_one_hertz);
    if N::IS_REAL { k } else { k.pack(k.unpack().map(|k| if k.im < 0.0 { -k } else { k })) }
}
