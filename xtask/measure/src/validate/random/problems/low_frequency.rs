//! Random problems for `low-frequency`.

use super::{Dice, Draw, HOST};

pub fn draw(dice: &mut Dice) -> Draw {
    let (kind, other) = (dice.below(4), dice.spread(0.2, 1.0));
    let mut harmonic = |l: usize| {
        let m = dice.below(2 * l + 1) as i64 - l as i64;
        format!("[{l}, {m}, {:?}]", dice.uniform(-0.3, 0.3) / l as f64)
    };
    let shape = match kind {
        0 => format!(
            "shape = 'star', radius = 0.65, harmonics = [{}]",
            [1, 2, 3].map(&mut harmonic).join(", ")
        ),
        1 => format!("shape = 'spheroid', polar_radius = 1, equatorial_radius = {other:?}"),
        2 => format!("shape = 'spheroid', polar_radius = {other:?}, equatorial_radius = 1"),
        _ => format!(
            "shape = 'ellipsoid', semi_axes = [1, {:?}, {:?}]",
            other.sqrt(),
            dice.uniform(0.4, 1.0)
        ),
    };
    let boundary = match dice.pick(&["soft", "rigid", "impedance", "robin"]) {
        "impedance" => format!("'impedance', impedance = {:?}", dice.spread(0.1, 1e3)),
        "robin" => format!("'robin', robin_coefficient = {:?}", dice.spread(1e-2, 1e3)),
        name => format!("'{name}'"),
    };
    let output = match dice.below(3) {
        0 => format!(
            "kind = 'field-coefficients', points = [{:?}, {:?}]",
            dice.point(1.05),
            dice.point(4.0)
        ),
        _ => "kind = 'far-field-coefficients', theta_deg = [0, 70, 180], phi_deg = 30".into(),
    };
    let text = format!(
        "solver = 'low-frequency'\norder = {}\n{HOST}\nbody = {{ {shape}, boundary = {boundary} }}\n\
         source = {{ direction = {:?} }}\noutput = {{ {output} }}\n",
        dice.below(21),
        dice.point(1.0)
    );
    Draw::new(text, "coefficient", &[1e-3, 1e-6, 1e-9])
}
