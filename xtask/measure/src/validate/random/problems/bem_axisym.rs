//! Random problems for `bem-axisym`.

use super::{Dice, Draw, HOST};

pub fn draw(dice: &mut Dice) -> Draw {
    let (other, kind) = (dice.spread(0.1, 1.0), dice.below(6));
    let shape = match kind {
        0 => format!("shape = 'spheroid', polar_radius = 1, equatorial_radius = {other:?}"),
        1 => format!("shape = 'spheroid', polar_radius = {other:?}, equatorial_radius = 1"),
        2 => format!("shape = 'cylinder', radius = {:?}, length = 1.4", 0.7 * other),
        3 => format!("shape = 'torus', major_radius = 0.6, minor_radius = {:?}", 0.4 * other),
        _ => "shape = 'sphere', radius = 1".into(),
    };
    let mut bodies = format!("{{ {shape}, {} }}", dice.boundary());
    if kind == 5 {
        let centre = 1.0 + other + dice.spread(0.05, 2.0);
        bodies += &format!(
            ", {{ shape = 'sphere', radius = {other:?}, center_z = {centre:?}, {} }}",
            dice.boundary()
        );
    }
    let (output, column) = match dice.below(3) {
        0 => (
            format!("kind = 'field', points = [[1.1, 0, -0.2], {:?}]", dice.point(6.0)),
            "pressure",
        ),
        _ => ("kind = 'far-field', theta_deg = [0, 70, 180], phi_deg = 30".into(), "far_field"),
    };
    let text = format!(
        "solver = 'bem-axisym'\nfrequency = {:?}\n{HOST}\nbody = [{bodies}]\n\
         source = {{ kind = 'plane', incidence_deg = {:?} }}\noutput = {{ {output} }}\n",
        dice.size(1e-3, 20.0),
        dice.uniform(0.0, 180.0)
    );
    let second = (kind >= 4).then(|| format!("method = 'multipole'\n{text}"));
    Draw::new(text, column, &[1e-3, 1e-6, 1e-9]).with_second(second)
}
