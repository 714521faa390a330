//! Random problems for `cone-sie`.

use super::{Dice, Draw, HOST};

pub fn draw(dice: &mut Dice) -> Draw {
    let half = dice.uniform(5.0, 175.0);
    let (boundary, source) = match dice.pick(&["soft", "rigid", "fluid", "fluid"]) {
        "fluid" => (format!("'fluid', {}", dice.fluid(2.0)), dice.uniform(1.0, 179.0)),
        name => (format!("'{name}'"), dice.uniform(1.0, 179.0 - half)),
    };
    let text = format!(
        "solver = 'cone-sie'\nfrequency = {:?}\n{HOST}\ncone = {{ half_angle_deg = {half:?}, boundary = {boundary} }}\n\
         source = {{ kind = 'ring', r = 1, theta_deg = {source:?} }}\noutput = {{ kind = 'field', r = {:?}, theta_deg = {:?} }}\n",
        dice.size(1e-2, 15.0),
        [dice.spread(0.01, 1.0), dice.uniform(1.0, 2.0)],
        [180.0 - half, dice.uniform(0.0, 180.0 - half)]
    );
    Draw::new(text, "pressure", &[1e-3, 1e-5, 1e-8])
}
