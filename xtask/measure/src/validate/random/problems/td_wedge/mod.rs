//! Random problems for `td-wedge`.

mod surface;
mod wedge;

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::draw::column;
use super::{Dice, Draw};

const HEAD: &str = "solver = 'td-wedge'\nmedium = { sound_speed = 6.283185307179586 }";

pub fn draw(dice: &mut Dice) -> Draw {
    if dice.below(5) < 2 { wedge::draw(dice) } else { surface::draw(dice) }
}

/// The impulse response of `problem` in about `count` samples that span a range of paths. The second
/// route samples three times as fast, and takes the means of threes.
fn sampled(problem: &str, paths: [f64; 2], count: f64, tolerances: &'static [f64]) -> Draw {
    let rate = count * TAU / (paths[1] - paths[0]);
    let [first, last] = paths.map(|path| (path / TAU * rate).round());
    let text = |rate: f64, range: [f64; 2]| {
        format!(
            "{problem}output = {{ kind = 'impulse-response', sample_rate = {rate:?}, time_range = {:?} }}\n",
            range.map(|sample| sample / rate)
        )
    };
    let mean = |three: &[(Complex64, f64)]| {
        three.iter().fold(Default::default(), |(sum, error): (Complex64, f64), row| {
            (sum + row.0 / 3.0, error + row.1 / 3.0)
        })
    };
    Draw::new(text(rate, [first, last]), "pressure", tolerances)
        .with_derived(text(3.0 * rate, [3.0 * first - 1.0, 3.0 * last + 1.0]), move |table| {
            Some(column(table, "pressure")?.chunks(3).map(mean).collect())
        })
}
