//! The theories that the assemblage is compared with. The fluid lies below the surface.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use quadrature::{Complex64, InvalidInput};

use crate::wedge::check_sound_speed;
use crate::{GRAVITY, Wave};
use quadrature::vector::dot;

/// The moving grating equation: the sent frequency and the shift, in Hz, at which the harmonic
/// exp(i(Kx − Ωt)) of a surface scatters from a far source to a far receiver.
///
/// `to_source` and `to_receiver` are unit vectors from the surface, and `velocity` is the
/// receiver's. The harmonic and its conjugate give the same line. There is none in the specular direction.
pub fn grating_line(
    wavenumber: f64,
    angular_frequency: f64,
    to_source: [f64; 3],
    to_receiver: [f64; 3],
    velocity: [f64; 3],
    sound_speed: f64,
) -> Option<[f64; 2]> {
    let signed = (sound_speed * wavenumber - angular_frequency * to_receiver[0])
        / (TAU * (to_source[0] + to_receiver[0]));
    let scattered = (signed + angular_frequency / TAU) * signed.signum();
    let shift = scattered * (1.0 - dot(to_receiver, velocity) / sound_speed) - signed.abs();
    shift.is_finite().then_some([signed.abs(), shift])
}

/// The size of the first-order Doppler shift of backscatter from gravity waves, in Hz:
/// √(2gk cos θ)/2π at the grazing angle θ.
pub fn bragg_shift(frequency: f64, grazing: f64, sound_speed: f64) -> f64 {
    (2.0 * GRAVITY * TAU * frequency / sound_speed * grazing.cos()).sqrt() / TAU
}

/// Fuks's half-width of the backscattered Doppler spectrum of a Pierson–Moskowitz sea, in Hz, as
/// Keiffer, Novarini and Scharstein's Eq. 21 gives it. The wind is that at 10 m, and `azimuth` is
/// measured from it.
pub fn fuks_width(
    frequency: f64,
    grazing: f64,
    azimuth: f64,
    wind_speed: f64,
    sound_speed: f64,
) -> f64 {
    let projection = grazing.sin().hypot(grazing.cos() * azimuth.cos());
    1.24 * frequency / (TAU * sound_speed) * projection * wind_speed
}

/// One plane wave that a moving grating scatters.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Order {
    /// How many times each surface wave's K and Ω are added to those of the incident wave.
    pub orders: Vec<i32>,
    /// In Hz.
    pub shift: f64,
    /// At the origin, where the incident wave is 1.
    pub amplitude: Complex64,
}

/// Small-height perturbation theory, to third order, for a plane wave on a soft, moving sum of up
/// to eight waves. The surface is not frozen. The plane wave travels upwards at the angle `grazing`
/// from +x.
pub fn small_height_orders(
    waves: &[Wave],
    frequency: f64,
    grazing: f64,
    sound_speed: f64,
) -> Result<Vec<Order>, InvalidInput> {
    type Series = BTreeMap<Vec<i32>, Complex64>;
    InvalidInput::within("the number of waves", waves.len() as f64, 0.0, 8.0)?;
    InvalidInput::within("grazing", grazing, 0.0, 0.5 * TAU)?;
    let k = TAU * InvalidInput::positive("frequency", frequency)? / check_sound_speed(sound_speed)?;
    let total = |orders: &[i32], part: fn(&Wave) -> f64| -> f64 {
        orders.iter().zip(waves).map(|(&n, wave)| f64::from(n) * part(wave)).sum()
    };
    let vertical = |orders: &[i32]| {
        let own = k + total(orders, |wave| wave.angular_frequency) / sound_speed;
        let kx = k * grazing.cos() + total(orders, |wave| wave.wavevector[0]);
        let square = own * own - kx * kx - total(orders, |wave| wave.wavevector[1]).powi(2);
        if square >= 0.0 {
            Complex64::from(square.sqrt().copysign(own))
        } else {
            Complex64::I * (-square).sqrt()
        }
    };
    let times_height = |series: &Series, divisor: f64| {
        let mut product = Series::new();
        for (orders, value) in series {
            for (index, wave) in waves.iter().enumerate() {
                for step in [-1, 1] {
                    let mut orders = orders.clone();
                    orders[index] += step;
                    let half =
                        Complex64::from_polar(0.5 * wave.amplitude, f64::from(step) * wave.phase);
                    *product.entry(orders).or_default() += value * half / divisor;
                }
            }
        }
        product
    };
    // The pressure vanishes on z = ζ. The terms of each power of ζ in exp(±iγζ), for the incident
    // wave and the scattered ones of lower power, are cancelled by scattered waves of that power.
    let mut powers: [Series; 4] = Default::default();
    let specular = vec![0; waves.len()];
    let scatter = |powers: &mut [Series; 4], from: usize, series: &Series, direction: f64| {
        for power in 1..4 - from {
            let derivative = |(orders, value): (&Vec<i32>, &Complex64)| {
                (
                    orders.clone(),
                    value * (direction * Complex64::I * vertical(orders)).powi(power as i32),
                )
            };
            let start: Series = series.iter().map(derivative).collect();
            for (orders, value) in (1..=power).fold(start, |term, n| times_height(&term, n as f64))
            {
                *powers[from + power].entry(orders).or_default() -= value;
            }
        }
    };
    scatter(&mut powers, 0, &Series::from([(specular.clone(), Complex64::ONE)]), 1.0);
    powers[0].insert(specular, -Complex64::ONE);
    let mut sum = Series::new();
    for from in 0..4 {
        let series = std::mem::take(&mut powers[from]);
        scatter(&mut powers, from, &series, -1.0);
        series.into_iter().for_each(|(orders, value)| *sum.entry(orders).or_default() += value);
    }
    let order = |(orders, amplitude): (Vec<i32>, Complex64)| Order {
        shift: total(&orders, |wave| wave.angular_frequency) / TAU,
        orders,
        amplitude,
    };
    Ok(sum.into_iter().map(order).collect())
}
