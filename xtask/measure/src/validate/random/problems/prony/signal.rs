//! Signals made from known modes, in white noise or in their own rounding.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::{Dice, Draw};

/// In units of the sampling interval.
struct Mode {
    frequency: f64,
    decay: f64,
    amplitude: Complex64,
}

pub fn draw(dice: &mut Dice) -> Draw {
    let is_papers = dice.below(6) == 0;
    let longest = if is_papers { 400.0 } else { dice.pick(&[500.0, 5e3, 5e3, 3e5]) };
    let len = dice.spread(if is_papers { 40.0 } else { 8.0 }, longest) as usize;
    let is_real = dice.below(2) == 0;
    let most = (len / 16).clamp(1, if is_papers { 6 } else { 200 });
    let count = dice.spread(1.0, most as f64 + 1.0) as usize;
    // A short record needs more of a lead over the noise, whose level it must also show.
    let loudest = if is_papers || len < 32 { 1e-7 } else { 1e-2 };
    let noise = if dice.below(3) == 0 { 0.0 } else { dice.spread(1e-12, loudest) };
    let digits = if is_papers || len < 32 { 17 } else { dice.pick(&[17, 17, 9, 6]) };
    let level = noise.max(10_f64.powi(-digits) * 10.0 * count as f64);
    let modes = modes(dice, len, count, is_real, (30.0 * level).clamp(1e-4, 1.0));

    let (rate, unit) = (dice.spread(1e-3, 1e9), dice.spread(1e-9, 1e9));
    let mut table = String::from(if is_real { "value\n" } else { "value_re,value_im\n" });
    for n in (0..len).map(|n| n as f64) {
        let size = noise * (-2.0 * (1.0 - dice.uniform(0.0, 1.0)).ln()).sqrt();
        let hiss = Complex64::from_polar(size, dice.uniform(0.0, TAU));
        let sample = unit * modes.iter().fold(hiss, |sum, mode| sum + mode.at(n));
        let parts = [sample.re, sample.im].map(|x| format!("{x:.*e}", digits as usize - 1));
        table += &(parts[..2 - usize::from(is_real)].join(",") + "\n");
    }
    let text = format!(
        "solver = 'prony'\nmethod = '{}'\nsignal = {{ file = 'signal.csv', sample_rate = {rate:?} }}\noutput = {{ kind = 'modes' }}\n",
        if is_papers { "svd-prony" } else { "least-squares" }
    );
    // The noise sets the accuracy, so the tolerance holds nothing; `error` is one deviation.
    Draw::new(text, "frequency", &[1e-3])
        .with_scale(f64::INFINITY)
        .with_file("signal.csv", table)
        .with_exact(modes.iter().map(|mode| (rate * mode.frequency).into()).collect())
        .listing_roots()
}

/// One mode in each of `count` equal bands: steady, growing, or dying within the band's width.
fn modes(dice: &mut Dice, len: usize, count: usize, is_real: bool, weakest: f64) -> Vec<Mode> {
    let (low, span) = if is_real { (0.0, 0.5) } else { (-0.5, 1.0) };
    let (slot, len) = (span / count as f64, len as f64);
    let mode = |j: usize| {
        let decay = match dice.below(10) {
            0 => 0.0,
            1 => -dice.uniform(0.0, 2.0) / len,
            _ => dice.spread(0.1 / len, slot.min(0.2)),
        };
        let (size, is_offset) = (dice.spread(weakest, 1.0), j == 0 && dice.below(5) == 0);
        if is_real && is_offset {
            return Mode { frequency: 0.0, decay, amplitude: size.into() };
        }
        let frequency = low + slot * (j as f64 + dice.uniform(0.1, 0.9));
        Mode { frequency, decay, amplitude: Complex64::from_polar(size, dice.uniform(0.0, TAU)) }
    };
    (0..count).map(mode).collect()
}

impl Mode {
    fn at(&self, n: f64) -> Complex64 {
        self.amplitude * (Complex64::new(-self.decay, -TAU * self.frequency) * n).exp()
    }
}
