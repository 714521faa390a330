//! A checked sphere with its medium and its source.

use std::ops::RangeInclusive;

use quadrature::InvalidInput;
use quadrature::media::Fluid;

use crate::series::model::{Matter, Model};
use crate::{Error, Layer, Source};

const MAX_LAYERS: usize = 2000;
/// ka in the medium.
const SIZES: [f64; 2] = [1e-12, 2e5];
/// Im ka: the far field, whose phase refers to the centre, grows as exp(2 Im ka).
const MAX_DAMPING: f64 = 140.0;
/// kr in any layer: below, its fourth power nears underflow; above, its phase is lost.
const LAYER_SIZES: [f64; 2] = [1e-20, 1e10];

/// A layered sphere about the origin, in an unbounded fluid, with an incident wave.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) medium: Fluid,
    pub(crate) source: Source,
    /// The model and its probes.
    pub(crate) models: Vec<Model>,
    frequencies: RangeInclusive<f64>,
}

impl Problem {
    /// At most 2000 layers, from the outside in, under a plane wave along +z.
    pub fn new(medium: Fluid, layers: impl IntoIterator<Item = Layer>) -> Result<Self, Error> {
        let layers: Vec<Layer> = layers.into_iter().collect();
        InvalidInput::within("number of layers", layers.len() as f64, 1.0, MAX_LAYERS as f64)?;
        for (index, pair) in layers.windows(2).enumerate() {
            if pair[0].is_boundary() {
                return Err(Error::BuriedLayers { index });
            }
            if pair[1].radius >= pair[0].radius {
                let below = format!("below {:?} m, that of the layer outside it", pair[0].radius);
                let reason = InvalidInput::new("radius", pair[1].radius, below);
                return Err(Error::Layer { index: index + 1, reason });
            }
        }
        let models = Model::with_probes(&medium, &layers);
        let frequencies = frequency_range(&models[0]);
        Ok(Self { medium, source: Source::default(), models, frequencies })
    }

    /// The same sphere under another wave. A point source lies in the medium or on the surface.
    pub fn with_source(self, source: Source) -> Result<Self, Error> {
        let radius = self.model().radius();
        if let Some(distance) = source.distance() {
            if !is_outside(distance, radius) {
                let outside = format!("at least {radius:?} m from the centre, outside the sphere");
                return Err(InvalidInput::new("position", distance, outside).into());
            }
            let near = distance <= 1e15 * radius;
            InvalidInput::unless(near, "position", distance, "within 1e15 radii of the centre")?;
        }
        Ok(Self { source, ..self })
    }

    /// Refuses a frequency at which ka lies outside 1e-12 to 2e5, Im ka passes 140, or kr in a layer
    /// lies outside 1e-20 to 1e10. Every method that takes a frequency does this itself.
    pub fn check(&self, frequency: f64) -> Result<(), InvalidInput> {
        if self.frequencies.contains(&frequency) {
            return Ok(());
        }
        InvalidInput::positive("frequency", frequency)?;
        let (side, limit) = match self.frequencies.clone().into_inner() {
            (low, _) if frequency < low => ("least", low),
            (_, high) => ("most", high),
        };
        let size = self.size(limit);
        let requirement =
            format!("at {side} {limit:.4e} Hz for this sphere, where ka = {size:.3e}");
        Err(InvalidInput::new("frequency", frequency, requirement))
    }

    pub(crate) fn model(&self) -> &Model {
        &self.models[0]
    }

    pub(crate) fn highest_frequency(&self) -> f64 {
        *self.frequencies.end()
    }

    /// |ka|.
    pub(crate) fn size(&self, frequency: f64) -> f64 {
        self.model().medium.norm() * self.model().radius() * frequency
    }
}

/// Whether a distance from the centre, itself rounded, is on or beyond an interface.
pub fn is_outside(distance: f64, radius: f64) -> bool {
    distance >= radius * (1.0 - 2.0 * f64::EPSILON)
}

fn frequency_range(model: &Model) -> RangeInclusive<f64> {
    let size = model.medium * model.radius();
    let mut low = SIZES[0] / size.norm();
    let mut high = (SIZES[1] / size.norm()).min(MAX_DAMPING / size.im.abs());
    let mut inner = model.zones[0].radius;
    for zone in &model.zones {
        if let Matter::Fluid { p, .. } | Matter::Solid { p, .. } = zone.matter {
            let slowest = if let Matter::Solid { s, .. } = zone.matter { s } else { p };
            low = low.max(LAYER_SIZES[0] / (p.norm() * inner));
            high = high.min(LAYER_SIZES[1] / (slowest.norm() * zone.radius));
        }
        inner = zone.radius;
    }
    low..=high
}
