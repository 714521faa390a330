//! Static and periodic potentials, drawn with R = c = 1 and then given units.

use super::{Dice, Draw};

const TOLERANCES: &[f64] = &[1e-4, 1e-7, 1e-10];

#[derive(Clone)]
struct Layer {
    radius: f64,
    potential: Vec<f64>,
    modulation: f64,
    phase: f64,
}

/// R and c.
#[derive(Clone, Copy)]
struct Units(f64, f64);

pub fn stationary(dice: &mut Dice) -> Draw {
    let units = Units::draw(dice);
    let is_papers = dice.below(8) == 0;
    let is_far = !is_papers && dice.below(4) == 0;
    let mut strength = |dice: &mut Dice| match (is_far, dice.below(2)) {
        (false, sign) => dice.size(1e-2, 400.0) * [1.0, -1.0][sign],
        (true, 0) => dice.spread(1e-8, 9e7),
        (true, _) => -dice.spread(1e-8, 9e5),
    };
    let most = dice.pick(&[4.0, 4.0, 4.0, 4.0, 4.0, 30.0, 30.0, 1000.0]);
    let count = dice.spread(1.0, if is_far || is_papers { 4.0 } else { most }) as usize;
    let (potential, cut) = if dice.below(4) == 0 {
        profile(dice, count, &mut strength, units)
    } else {
        let layers = layers(dice, count, &mut strength);
        (units.layers(&layers), units.layers(&cut(dice, &layers)))
    };
    let highest = dice.pick(&[6.0, 6.0, 30.0, 201.0]);
    let l = if is_papers { 0 } else { dice.spread(1.0, highest + 1.0) as usize - 1 };
    let widest = if count > 4 { 60.0 } else { dice.pick(&[60.0, 60.0, 60.0, 300.0, 3000.0]) };
    let omega = dice.spread(5.0, if is_papers { 29.0 } else { widest });
    let deepest = dice.pick(&[6.0, 6.0, 20.0, 300.0]);
    let start = format!(
        "{}angular_momentum = {l}\noutput = {{ kind = 'poles', max_omega = {:?}, max_decay_rate = {:?} }}\n",
        units.start(),
        units.rate(omega),
        units.rate(dice.spread(1.0, if is_papers { 6.0 } else { deepest }))
    );
    let text = format!("{start}{potential}");
    let mut seconds = vec![format!("method = 'direct'\n{start}{cut}")];
    if is_papers {
        let cells = dice.spread(30.0, 1000.0) as usize;
        seconds.push(format!("method = 'finite-difference'\ncells = {cells}\n{text}"));
    } else if dice.below(2) == 0 {
        seconds.push(format!("polish = false\n{text}"));
    }
    let tolerances = if omega > 60.0 || count > 30 { &TOLERANCES[1..2] } else { TOLERANCES };
    Draw::new(text, "omega", tolerances).with_second(seconds).listing_roots()
}

pub fn periodic(dice: &mut Dice) -> Draw {
    let units = Units::draw(dice);
    let count = 1 + dice.below(3);
    let mut layers = layers(dice, count, &mut |dice| dice.spread(1.0, 60.0) * sign(dice));
    for layer in &mut layers {
        layer.potential.truncate(3);
        (layer.modulation, layer.phase) = (dice.size(1e-3, 20.0), dice.uniform(-180.0, 180.0));
    }
    let [slowest, fastest] = dice.pick(&[[2.0, 30.0], [2.0, 30.0], [0.3, 300.0]]);
    let start = format!(
        "{}angular_momentum = {}\nmodulation_omega = {:?}\noutput = {{ kind = 'poles', max_decay_rate = {:?} }}\n",
        units.start(),
        dice.spread(1.0, 8.0) as usize - 1,
        units.rate(dice.spread(slowest, fastest)),
        units.rate(dice.uniform(0.3, 1.5))
    );
    // A later origin of time changes nothing.
    let mut later = cut(dice, &layers);
    later.iter_mut().for_each(|layer| layer.phase += 77.0);
    let method = dice.pick(&["method = 'direct'", "method = 'direct'", "polish = false"]);
    Draw::new(format!("{start}{}", units.layers(&layers)), "omega", &[1e-4, 1e-9])
        .with_second([format!("{method}\n{start}{}", units.layers(&later))])
        .listing_roots()
}

fn sign(dice: &mut Dice) -> f64 {
    dice.pick(&[-1.0, 1.0])
}

fn layers(dice: &mut Dice, count: usize, strength: &mut dyn FnMut(&mut Dice) -> f64) -> Vec<Layer> {
    let mut radius = 1.0;
    let layer = |_| {
        let (size, terms) = (strength(dice), dice.pick(&[1, 1, 1, 2, 2, 3, 6, 41]));
        let term = |power| if power == 0 { 1.0 } else { dice.uniform(-1.0, 1.0) } / terms as f64;
        let potential = (0..terms).map(term).map(|share| share * size).collect();
        let layer = Layer { radius, potential, modulation: 0.0, phase: 0.0 };
        let thickness =
            if dice.below(8) == 0 { dice.spread(1e-6, 0.1) } else { dice.uniform(0.1, 0.7) };
        radius *= 1.0 - thickness * (3.0 / count as f64).min(1.0);
        layer
    };
    (0..count).map(layer).collect()
}

/// The same potential with its innermost layer in two, which changes every mesh and step.
fn cut(dice: &mut Dice, layers: &[Layer]) -> Vec<Layer> {
    let mut core = layers[layers.len() - 1].clone();
    core.radius *= dice.uniform(0.3, 0.7);
    [layers, &[core]].concat()
}

/// A profile of equal intervals, and the same with its first interval in two.
fn profile(
    dice: &mut Dice,
    count: usize,
    strength: &mut dyn FnMut(&mut Dice) -> f64,
    Units(radius, _): Units,
) -> (String, String) {
    let mut radii: Vec<f64> = (0..=count).map(|j| radius * j as f64 / count as f64).collect();
    let mut values: Vec<f64> = radii.iter().map(|_| strength(dice) / (radius * radius)).collect();
    values[count] *= dice.pick(&[0.0, 1.0]);
    let text =
        |r: &[f64], q: &[f64]| format!("profile = {{ radius = {r:?}, potential = {q:?} }}\n");
    let whole = text(&radii, &values);
    radii.insert(1, 0.5 * radii[1]);
    values.insert(1, 0.5 * (values[0] + values[1]));
    (whole, text(&radii, &values))
}

impl Units {
    fn draw(dice: &mut Dice) -> Self {
        Self(dice.spread(1e-4, 1e4), dice.spread(1e-2, 1e8))
    }

    fn start(self) -> String {
        format!("solver = 'prony'\nmedium = {{ sound_speed = {:?} }}\n", self.1)
    }

    fn rate(self, rate: f64) -> f64 {
        rate * self.1 / self.0
    }

    fn layers(self, layers: &[Layer]) -> String {
        let layer = |Layer { radius, potential, modulation, phase }: &Layer| {
            let potential: Vec<f64> =
                potential.iter().zip(2..).map(|(q, power)| q / self.0.powi(power)).collect();
            format!(
                "{{ radius = {:?}, potential = {potential:?}, modulation = {:?}, modulation_phase_deg = {phase:?} }}",
                radius * self.0,
                modulation / self.0.powi(2)
            )
        };
        format!("layer = [{}]\n", layers.iter().map(layer).collect::<Vec<_>>().join(", "))
    }
}
