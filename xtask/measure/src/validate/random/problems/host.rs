//! A fluid round a body, at unit scales or at those of a real problem.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::Dice;
use crate::validate::random::draw::{Draw, column};

#[derive(Clone, Copy)]
pub struct Host {
    /// The body's size in metres.
    pub length: f64,
    pub density: f64,
    pub speed: f64,
    pub loss: f64,
}

/// Whether a thing happens that does so one time in `count`.
pub fn one_in(dice: &mut Dice, count: usize) -> bool {
    dice.below(count) == 0
}

/// Evenly in the logarithm over the `usual` range, and one time in `count` over the `whole`.
pub fn mostly(dice: &mut Dice, usual: [f64; 2], count: usize, whole: [f64; 2]) -> f64 {
    let [low, high] = if one_in(dice, count) { whole } else { usual };
    dice.spread(low, high)
}

/// Adds a second route whose first `count` rows, times `factor`, are the main column.
pub fn with_related(draw: Draw, text: String, count: usize, factor: f64) -> Draw {
    let name = draw.column;
    draw.with_derived(text, move |table| {
        let rows = column(table, name)?.into_iter().take(count);
        Some(rows.map(|(value, error)| (value * factor, error * factor)).collect())
    })
}

impl Host {
    /// Without loss. Its lengths go from 1/`extreme` to `extreme`.
    pub fn new(dice: &mut Dice, extreme: f64) -> Self {
        let length = mostly(dice, [1e-4, 1e2], 5, [1.0 / extreme, extreme]);
        let [length, density, speed] =
            dice.pick(&[[1.0, 1.0, TAU], [length, 1026.8, 1477.3], [length, 1.2, 340.0]]);
        Self { length, density, speed, loss: 0.0 }
    }

    /// One time in four with loss, of at most 100 nepers over the phase `size`.
    pub fn damped(self, dice: &mut Dice, size: f64) -> Self {
        let loss = mostly(dice, [1e-4, 0.3], 5, [0.3, 10.0]).min(100.0 / size);
        Self { loss: if one_in(dice, 4) { loss } else { 0.0 }, ..self }
    }

    /// The frequency at which k times the length is `size`, but for the loss.
    pub fn frequency(&self, size: f64) -> f64 {
        size * self.speed / (TAU * self.length)
    }

    pub fn wavenumber(&self, size: f64) -> Complex64 {
        size / self.length / Complex64::new(1.0, -self.loss).sqrt()
    }

    /// A point in metres, from one in units of the length.
    pub fn place(&self, point: [f64; 3]) -> [f64; 3] {
        point.map(|x| x * self.length)
    }

    pub fn medium(&self) -> String {
        format!("medium = {{ {} }}", self.fluid(1.0, 1.0, self.loss))
    }

    /// The keys of a fluid, by its density and speed over the host's.
    pub fn fluid(&self, density: f64, speed: f64, loss: f64) -> String {
        let [density, speed] = [density * self.density, speed * self.speed];
        format!("density = {density:?}, sound_speed = {speed:?}, loss_factor = {loss:?}")
    }

    /// The keys of a soft, rigid or impedance boundary.
    pub fn impenetrable(&self, dice: &mut Dice) -> String {
        let modulus = self.density * self.speed * mostly(dice, [0.1, 1e2], 5, [1e-6, 1e6]);
        let (reactance, resistance) = dice.uniform(-1.57, 1.57).sin_cos();
        let resistance = dice.pick(&[resistance, resistance, 0.0]);
        match dice.pick(&["soft", "rigid", "impedance"]) {
            "impedance" => {
                let impedance = [modulus * resistance, modulus * reactance];
                format!("boundary = 'impedance', impedance = {impedance:?}")
            }
            name => format!("boundary = '{name}'"),
        }
    }
}
