//! Random problems for `multilayer-sphere`.

use std::f64::consts::TAU;

use super::{Dice, Draw, HOST};

/// The series has no tolerance to vary, so its second route cuts every layer in two.
pub fn draw(dice: &mut Dice) -> Draw {
    let (mut radius, mut whole, mut halves, mut points) =
        (1.0, vec![], vec![], vec![dice.point(1.2)]);
    for _ in 0..1 + dice.below(6) {
        let speed = TAU * dice.spread(0.3, 5.0);
        let matter = match dice.below(2) {
            0 => dice.fluid(5.0),
            _ => format!(
                "density = {:?}, p_speed = {speed:?}, s_speed = {:?}, loss_factor = {:?}",
                dice.spread(0.01, 20.0),
                speed * dice.spread(0.02, 0.85),
                dice.loss()
            ),
        };
        let shares =
            [1.0 - dice.spread(1e-6, 0.3), dice.uniform(0.3, 0.95), dice.spread(0.02, 0.3)];
        let inner = radius * dice.pick(&shares);
        let [cut, probe] = [(); 2].map(|()| dice.uniform(inner, radius));
        whole.push(format!("{{ radius = {radius:?}, {matter} }}"));
        halves.extend([radius, cut].map(|radius| format!("{{ radius = {radius:?}, {matter} }}")));
        points.push(dice.point(probe));
        radius = inner;
    }
    if dice.below(3) == 0 {
        let core = format!("{{ radius = {radius:?}, {} }}", dice.impenetrable());
        [&mut whole, &mut halves].into_iter().for_each(|layers| layers.push(core.clone()));
    }
    let (output, column) = match dice.below(3) {
        0 => (format!("kind = 'field', points = {points:?}"), "pressure"),
        _ => ("kind = 'far-field', theta_deg = [0, 0.1, 70, 180]".into(), "far_field"),
    };
    let distance = 1.0 + dice.spread(0.01, 100.0);
    let source = if dice.below(3) == 0 {
        format!("kind = 'point', position = {:?}", dice.point(distance))
    } else {
        "kind = 'plane'".into()
    };
    let frequency = dice.size(1e-6, 1e5);
    let [text, second] = [whole, halves].map(|layers| {
        format!("solver = 'multilayer-sphere'\nfrequency = {frequency:?}\n{HOST}\nlayer = [\n{}]\nsource = {{ {source} }}\noutput = {{ {output} }}\n", layers.join(",\n"))
    });
    Draw::new(text, column, &[1e-6]).with_second([second])
}
