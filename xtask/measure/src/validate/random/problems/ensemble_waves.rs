//! Random problems for `ensemble-waves`.

use super::{Dice, Draw, HOST};

pub fn draw(dice: &mut Dice) -> Draw {
    let mut species = |radius: f64| {
        let matter = if dice.below(3) == 0 {
            format!("boundary = '{}'", dice.pick(&["soft", "rigid"]))
        } else {
            dice.fluid(3.0)
        };
        format!(
            "{{ radius = {radius:?}, volume_fraction = {:?}, {matter} }}",
            dice.spread(0.005, 0.15)
        )
    };
    let all = [species(1.0), species(0.5)][..1 + dice.below(2)].join(", ");
    let start = format!(
        "solver = 'ensemble-waves'\nfrequency = {:?}\norder = {}\nseparation = {:?}\n{HOST}\nspecies = [{all}]\n",
        dice.spread(0.02, 3.0),
        dice.below(4),
        dice.uniform(2.0, 2.4)
    );
    let text = format!(
        "{start}source = {{ kind = 'plane', incidence_deg = {:?} }}\noutput = {{ kind = 'reflection' }}\n",
        dice.uniform(0.0, 80.0)
    );
    let second = (dice.below(4) == 0).then(|| format!("method = 'discrete'\n{text}"));
    Draw::new(text, "reflection", &[1e-3, 1e-6, 1e-9]).with_second(second)
}
