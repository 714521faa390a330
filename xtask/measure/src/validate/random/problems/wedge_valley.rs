//! Random problems for `wedge-valley`.

use std::f64::consts::TAU;

use super::{Dice, Draw};

pub fn draw(dice: &mut Dice) -> Draw {
    let mut solid = |density: f64, speed: f64| {
        let (p_speed, loss) = (speed * dice.uniform(1.5, 3.5), 0.1 * dice.loss());
        format!(
            "density = {density:?}, s_speed = {speed:?}, p_speed = {p_speed:?}, loss_factor = {loss:?}"
        )
    };
    let (ground, sediment) = (solid(1.0, TAU), solid(0.8, 0.55 * TAU));
    let centre = if dice.below(3) == 0 {
        "canyon = { radius = 1 }".into()
    } else {
        format!("valley = {{ radius = 1, {sediment} }}")
    };
    let (slope, wave) = (dice.uniform(-45.0, 90.0), dice.pick(&["P", "SV", "SH"]));
    let text = format!(
        "solver = 'wedge-valley'\nfrequency = {:?}\nground = {{ slope_deg = {slope:?}, {ground} }}\n{centre}\n\
         source = {{ kind = 'plane', wave = '{wave}', incidence_deg = {:?} }}\noutput = {{ kind = 'surface', position = [-1.6, -0.7, 0.2, 1.3] }}\n",
        dice.size(1e-2, 6.0),
        dice.uniform(slope - 85.0, 85.0)
    );
    Draw::new(text, if wave == "SH" { "uy" } else { "ux" }, &[1e-2, 1e-4, 1e-6])
}
