//! Random problems for `td-wedge`.

use std::f64::consts::TAU;

use super::{Dice, Draw};

pub fn draw(dice: &mut Dice) -> Draw {
    let angle = dice.uniform(5.0, 360.0);
    let source = dice.uniform(0.0, angle);
    // One receiver lies just beside a shadow boundary, where there is one.
    let beside = (source + 180.0 + dice.spread(1e-9, 1.0) * dice.pick(&[-1.0, 1.0])) % angle;
    let edge = if dice.below(2) == 0 {
        format!(", edge = {:?}", [-dice.spread(0.1, 100.0), dice.spread(0.1, 100.0)])
    } else {
        String::new()
    };
    let text = format!(
        "solver = 'td-wedge'\nfrequency = {:?}\nmedium = {{ sound_speed = {TAU} }}\n\
         wedge = {{ angle_deg = {angle:?}, boundary = '{}'{edge} }}\nsource = {{ r = 1, theta_deg = {source:?}, z = 0 }}\n\
         receiver = {{ r = {:?}, theta_deg = {:?}, z = {:?} }}\noutput = {{ kind = 'transfer-function' }}\n",
        dice.size(1e-4, 1e4),
        dice.pick(&["soft", "rigid"]),
        dice.spread(1e-3, 1e3),
        [dice.uniform(0.0, angle), beside],
        dice.uniform(-5.0, 5.0)
    );
    Draw::new(text, "pressure", &[1e-3, 1e-7, 1e-12])
}
