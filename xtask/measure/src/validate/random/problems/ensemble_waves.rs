//! Random problems for `ensemble-waves`.

use super::{Dice, Draw, HOST};

/// The largest radius is 1, so ka is the frequency.
struct Mixture {
    frequency: f64,
    separation: f64,
    order: Option<usize>,
    /// The radius, the volume fraction and the other keys.
    species: Vec<(f64, f64, String)>,
}

pub fn draw(dice: &mut Dice) -> Draw {
    if dice.below(5) < 2 { wavenumbers(dice) } else { half_space(dice) }
}

fn wavenumbers(dice: &mut Dice) -> Draw {
    let (dimension, count) = (dice.pick(&[2, 3]), dice.pick(&[1, 1, 1, 1, 2, 2, 2, 3, 8, 31]));
    let mixture = Mixture::draw(dice, dimension, count, if count > 2 { 2.0 } else { 30.0 });
    let decay = dice.uniform(1.5, if mixture.order.is_some() { 8.0 } else { 4.5 });
    let rest = format!(
        "dimension = {dimension}\nmethod = '{}'\noutput = {{ kind = 'wavenumbers', max_attenuation = {:?} }}\n",
        dice.pick(&["matching", "matching", "matching", "low-volume-fraction"]),
        decay / mixture.separation
    );
    let mut seconds = vec![mixture.divided().text(&rest)];
    if mixture.order.is_none() && count < 3 {
        let order = Some((1.3 * mixture.frequency) as usize + 24);
        seconds.push(Mixture { order, species: mixture.species.clone(), ..mixture }.text(&rest));
    }
    // The roots do not depend on the tolerance.
    Draw::new(mixture.text(&rest), "wavenumber", &[1e-10])
        .with_scale(decay / mixture.separation)
        .with_second(seconds)
        .listing_roots()
}

fn half_space(dice: &mut Dice) -> Draw {
    let is_field = dice.below(3) == 0;
    let methods = ["matching", "matching", "matching", "one-wave", "low-volume-fraction"];
    let method = dice.pick(&methods[..5 - usize::from(is_field)]);
    let is_exact = method == "matching";
    let count = dice.pick(&[1, 1, 1, 1, 2, 2, if is_exact { 3 } else { 8 }]);
    let largest = if count == 1 { dice.pick(&[3.0, 3.0, 3.0, 30.0]) } else { 3.0 };
    let mut mixture = Mixture::draw(dice, 2, count, largest);
    if is_exact && count > 1 && dice.below(4) > 0 {
        mixture.order = Some(dice.below(3));
    }
    let angle =
        dice.pick(&[-1.0, 1.0]) * (90.0 - dice.size(1e-2, 90.0).max(dice.uniform(-60.0, 90.0)));
    let (column, output) = if is_field {
        let depths = [0.0, dice.uniform(0.0, 2.0), dice.uniform(2.0, 8.0), dice.spread(8.0, 1e4)];
        let top = mixture.frequency as i32 + 2;
        let harmonics: Vec<i32> = (-top..=top).collect();
        ("amplitude", format!("kind = 'field', depth = {depths:?}, harmonics = {harmonics:?}"))
    } else {
        ("reflection", "kind = 'reflection'".into())
    };
    let rest = |method: &str| {
        format!(
            "method = '{method}'\nsource = {{ incidence_deg = {angle:?} }}\noutput = {{ {output} }}\n"
        )
    };
    let is_cheap = count == 1 && mixture.order.is_some_and(|order| order < 4);
    // `discrete` needs the wave to die out, which it does like the fraction times (ka)³.
    let dies = mixture.species[0].1 * mixture.frequency.powi(3) > 1e-8;
    let second = match (is_exact, is_field) {
        (true, _) if is_cheap && dies && mixture.frequency * mixture.separation < 20.0 => {
            Some(mixture.text(&rest("discrete")))
        }
        (_, false) if is_cheap || !is_exact => Some(mixture.divided().text(&rest(method))),
        _ => None,
    };
    let is_dear = is_exact && (count > 1 || mixture.frequency > 3.0);
    let tolerances: &[f64] = if is_dear { &[1e-2, 1e-6] } else { &[1e-3, 1e-6, 1e-9] };
    Draw::new(mixture.text(&rest(method)), column, tolerances).with_second(second)
}

impl Mixture {
    fn draw(dice: &mut Dice, dimension: i32, count: usize, largest: f64) -> Self {
        let separation = match dice.below(6) {
            0 => dice.spread(2.0, 1000.0),
            1 | 2 => dice.uniform(2.0, 3.0),
            _ => 2.0,
        };
        let packed = if dimension == 2 { 0.9 } else { 0.74 } * (2.0 / separation).powi(dimension);
        let species = |index: usize| {
            let radius = if index == 0 { 1.0 } else { dice.spread(0.03, 1.0) };
            let least = dice.pick(&[1e-2, 1e-2, 1e-2, 1e-6]);
            let matter = match dice.below(3) {
                0 => format!("boundary = '{}'", dice.pick(&["soft", "rigid"])),
                _ => dice.fluid(5.0),
            };
            (radius, dice.spread(least, 1.0) * packed / count as f64, matter)
        };
        let species = (0..count).map(species).collect();
        let least = dice.pick(&[0.05, 0.05, 0.05, 1e-7]);
        let frequency = dice.spread(least, largest.min(199.0 / separation));
        let order = (count > 2 || dice.below(2) == 0)
            .then(|| dice.pick(&[0, 1, 2, 3, 3, 6]).min(40 / count));
        Self { frequency, separation, order, species }
    }

    /// The same mixture, with its first species counted as two.
    fn divided(&self) -> Self {
        let mut species = self.species.clone();
        species.push(species[0].clone());
        species[0].1 *= 0.25;
        species[self.species.len()].1 *= 0.75;
        Self { species, ..*self }
    }

    fn text(&self, rest: &str) -> String {
        let one = |(radius, fraction, matter): &(f64, f64, String)| {
            format!("{{ radius = {radius:?}, volume_fraction = {fraction:?}, {matter} }}")
        };
        format!(
            "solver = 'ensemble-waves'\nfrequency = {:?}\nseparation = {:?}\n{}{HOST}\nspecies = [{}]\n{rest}",
            self.frequency,
            self.separation,
            self.order.map(|order| format!("order = {order}\n")).unwrap_or_default(),
            self.species.iter().map(one).collect::<Vec<_>>().join(", ")
        )
    }
}
