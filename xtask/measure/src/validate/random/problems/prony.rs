//! Random problems for `prony`.

use super::{Dice, Draw};

pub fn draw(dice: &mut Dice) -> Draw {
    let mut radius = 1.0;
    let count = 1 + dice.below(3);
    let layer = |_| {
        let potential =
            [dice.spread(1.0, 200.0) * dice.pick(&[-1.0, 1.0]), dice.uniform(-5.0, 5.0)];
        let text =
            format!("{{ radius = {radius:?}, potential = {:?} }}", &potential[..1 + dice.below(2)]);
        radius *= dice.uniform(0.3, 0.9);
        text
    };
    let layers: Vec<String> = (0..count).map(layer).collect();
    let text = format!(
        "solver = 'prony'\nangular_momentum = {}\nlayer = [{}]\noutput = {{ kind = 'poles', max_omega = {:?}, max_decay_rate = {:?} }}\n",
        dice.below(6),
        layers.join(", "),
        dice.uniform(5.0, 40.0),
        dice.uniform(0.5, 4.0)
    );
    let second = format!("method = 'direct'\n{text}");
    Draw::new(text, "omega", &[1e-4, 1e-7, 1e-10]).with_second([second])
}
