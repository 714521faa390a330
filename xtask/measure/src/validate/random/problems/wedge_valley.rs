//! Random problems for `wedge-valley`. The radius is 1, and the ground's S wavenumber the frequency.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::super::draw::column;
use super::{Dice, Draw};

struct Site {
    wave: &'static str,
    slope: f64,
    incidence: f64,
    /// The keys of the ground's solid.
    ground: String,
    /// A line for the valley or the canyon, or none.
    centre: String,
    /// The least S speed over the ground's.
    slowest: f64,
    /// The ground's loss factor.
    loss: f64,
    positions: Vec<f64>,
}

pub fn draw(dice: &mut Dice) -> Draw {
    let wave = dice.pick(&["P", "SV", "SH"]);
    match dice.below(20) {
        0 | 1 if wave == "SH" || dice.below(5) == 0 => seismogram(dice, wave),
        2 if wave != "SH" => big_arc(dice, wave),
        _ => surface(dice, wave),
    }
}

fn surface(dice: &mut Dice, wave: &'static str) -> Draw {
    let is_far = dice.below(3) == 0;
    let mut site = Site::draw(dice, wave, is_far);
    let reach = site.positions.iter().fold(1.0 / site.slowest, |reach, s| s.abs().max(reach));
    let largest = if wave == "SH" { 1.5e4 } else { dice.pick(&[10.0, 10.0, 10.0, 60.0]) };
    let least = dice.pick(&[0.1, 0.1, 1e-8 * reach]);
    let frequency = dice.spread(least, f64::min(largest, 30.0 / site.loss)) / reach;
    let names: &[_] = if wave == "SH" { &["uy"] } else { &["ux", "uz"] };
    let text =
        |site: &Site| site.text(&format!("frequency = {frequency:?}"), "", "kind = 'surface'");
    let tolerances: &[f64] = match wave {
        "SH" => &[1e-10],
        _ => dice.pick(&[&[1e-2, 1e-5][..], &[1e-3, 1e-6], &[1e-3, 1e-6], &[1e-5, 1e-8]]),
    };
    let name = dice.pick(names);
    let draw = Draw::new(text(&site), name, tolerances);
    if site.centre.is_empty() {
        if wave == "SH" && site.slope == 0.0 {
            let k = frequency / Complex64::new(1.0, -site.loss).sqrt();
            let along = Complex64::I * k * site.incidence.to_radians().sin();
            return draw
                .with_exact(site.positions.iter().map(|x| 2.0 * (along * x).exp()).collect());
        }
        site.centre = format!("valley = {{ radius = 1, {} }}", site.ground);
        return draw.with_second([text(&site)]);
    }
    if wave == "SH" {
        site.incidence = site.slope - site.incidence;
        site.positions.iter_mut().for_each(|s| *s = -*s);
        return draw.with_second([text(&site)]);
    }
    // A farther position moves the mesh and the start of the complex path.
    let count = site.positions.len();
    site.positions.push(1.3 * site.positions.iter().fold(1.5, |far, s| s.abs().max(far)));
    draw.with_derived(text(&site), move |table| Some(column(table, name)?[..count].to_vec()))
}

fn seismogram(dice: &mut Dice, wave: &'static str) -> Draw {
    let site = Site::draw(dice, wave, false);
    let frequency = site.slowest * dice.spread(0.05, if wave == "SH" { 20.0 } else { 0.5 });
    let pulse = format!(", pulse = {{ frequency = {frequency:?} }}");
    let mut times: Vec<f64> = (-2..6).map(|n| 0.3 * f64::from(n) / frequency).collect();
    let text =
        |times: &[f64]| site.text("", &pulse, &format!("kind = 'seismogram', time = {times:?}"));
    let (name, tolerances): (_, &[f64]) =
        if wave == "SH" { ("uy", &[1e-2, 1e-5]) } else { (dice.pick(&["ux", "uz"]), &[1e-2]) };
    let draw = Draw::new(text(&times), name, tolerances).with_scale(1.0);
    // A later time changes every frequency of the sum.
    let count = times.len();
    times.push(3.1 / frequency);
    draw.with_derived(text(&times), move |table| {
        Some(
            column(table, name)?
                .chunks(count + 1)
                .flat_map(|trace| &trace[..count])
                .copied()
                .collect(),
        )
    })
}

/// Its `error` is the distance from the accurate method.
fn big_arc(dice: &mut Dice, wave: &'static str) -> Draw {
    let mut site = Site::draw(dice, wave, false);
    if site.centre.is_empty() {
        site.centre = "canyon = { radius = 1 }".into();
    }
    let frequency = format!("frequency = {:?}", site.slowest * dice.spread(1e-2, 4.0));
    let text = site.text(&frequency, "", "kind = 'surface'");
    let second = format!("method = 'big-arc'\narc_radius = {:?}\n{text}", dice.spread(2.0, 200.0));
    Draw::new(text, dice.pick(&["ux", "uz"]), &[1e-5]).with_second([second])
}

impl Site {
    /// With `is_far`, the contrasts and the losses go to their limits.
    fn draw(dice: &mut Dice, wave: &'static str, is_far: bool) -> Self {
        let solid = |dice: &mut Dice, density: f64, speed: f64| {
            let ratio = if is_far { dice.spread(1.16, 50.0) } else { dice.uniform(1.42, 3.5) };
            let (s_speed, loss) = (TAU * speed, dice.loss() * if is_far { 10.0 } else { 0.2 });
            let keys = format!(
                "density = {density:?}, s_speed = {s_speed:?}, p_speed = {:?}",
                ratio * s_speed
            );
            (format!("{keys}, loss_factor = {loss:?}"), loss)
        };
        let (ground, loss) = solid(dice, 1.0, 1.0);
        let [density, modulus] = if is_far {
            [dice.spread(1.1e-5, 9e4), dice.spread(1.1e-5, 9e4)]
        } else {
            [dice.spread(0.5, 1.5), dice.spread(0.03, 3.0)]
        };
        let speed = (modulus / density).sqrt();
        let (centre, slowest) = match dice.below(5) {
            0 => (String::new(), 1.0),
            1 => ("canyon = { radius = 1 }".into(), 1.0),
            _ => (
                format!("valley = {{ radius = 1, {} }}", solid(dice, density, speed).0),
                speed.min(1.0),
            ),
        };
        let [low, high] = if wave == "SH" { [-180.0, 179.9] } else { [-45.0, 90.0] };
        let slope = if dice.below(4) == 0 {
            dice.pick(&[low, 0.0, 0.0, high])
        } else {
            dice.uniform(low, high)
        };
        let share =
            if dice.below(8) == 0 { dice.spread(1e-6, 0.1) } else { dice.uniform(0.0, 1.0) };
        let mut positions: Vec<f64> =
            [1.0, 1.0, 2.0, 3.0].map(|far| dice.uniform(-far, far)).into();
        // On a corner, or beside one.
        let (corner, offset) = (dice.pick(&[-1.0, 0.0, 1.0]), dice.spread(1e-9, 0.1));
        positions.extend(dice.pick(&[None, None, Some(corner), Some(corner + offset)]));
        let incidence = 90.0 - share * (180.0 - slope);
        Self { wave, slope, incidence, ground, centre, slowest, loss, positions }
    }

    /// The file, with further keys at the top, in the source and in the output.
    fn text(&self, top: &str, source: &str, output: &str) -> String {
        let Self { wave, slope, incidence, ground, centre, positions, .. } = self;
        format!(
            "solver = 'wedge-valley'\n{top}\nground = {{ slope_deg = {slope:?}, {ground} }}\n{centre}\n\
             source = {{ wave = '{wave}', incidence_deg = {incidence:?}{source} }}\noutput = {{ {output}, position = {positions:?} }}\n"
        )
    }
}
