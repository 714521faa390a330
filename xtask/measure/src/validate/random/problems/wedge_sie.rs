//! Random problems for `wedge-sie`.

use super::{Dice, Draw};

pub fn draw(dice: &mut Dice) -> Draw {
    let first = dice.uniform(30.0, 345.0);
    let mut angles = vec![first];
    if first < 320.0 && dice.below(2) == 0 {
        angles.push(dice.uniform(30.0, 360.0 - first));
    }
    let wedge = |angle: &f64| {
        let (density, modulus, ratio) =
            (dice.spread(1.0, 8.0), dice.spread(1.0, 50.0), dice.uniform(0.0, 0.48));
        format!(
            "{{ angle_deg = {angle:?}, density = {density:?}, youngs_modulus = {modulus:?}, poisson_ratio = {ratio:?} }}"
        )
    };
    let wedges: Vec<String> = angles.iter().map(wedge).collect();
    let text = format!(
        "solver = 'wedge-sie'\nwedge = [{}]\nsource = {{ kind = 'rayleigh' }}\noutput = {{ kind = 'coefficients' }}\n",
        wedges.join(", ")
    );
    Draw::new(text, "reflection", &[1e-3, 1e-5, 1e-8]).with_scale(1.0)
}
