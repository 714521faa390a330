//! Moving surfaces: every kind, with every output.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use quadrature::vector::norm;
use scatter::Table;

use super::{Dice, Draw, HEAD, column, sampled};

const TOLERANCES: &[f64] = &[1e-2, 1e-5, 1e-8, 1e-11];
const FILE: &str = "heights.csv";

/// A surface with its source and receiver.
struct Scene {
    /// The keys of `[surface]`.
    surface: String,
    ends: String,
    heights: Option<String>,
    is_sea: bool,
    /// The shortest and the longest path, roughly.
    paths: [f64; 2],
    /// The wavenumber that the cells just resolve, and the time in which the surface changes.
    wavenumber: f64,
    period: f64,
}

pub fn draw(dice: &mut Dice) -> Draw {
    let is_large = dice.below(25) == 0;
    let scene = Scene::new(dice, is_large);
    let tolerances = if is_large { &[1e-2, 1e-5] } else { TOLERANCES };
    let start = scene.period * dice.uniform(-1.0, 1.0);
    let times =
        |count: usize| Vec::from_iter((0..count).map(|j| start + scene.period * j as f64 / 5.0));
    let k = scene.wavenumber
        * if dice.below(4) == 0 { dice.spread(1e-4, 30.0) } else { dice.uniform(0.1, 0.7) };
    let few = times(if is_large { 1 } else { 1 + dice.below(2) });
    let draw = match dice.below(if is_large { 6 } else { 10 }) {
        0..3 => {
            let count = k * (scene.paths[1] - scene.paths[0]) / PI;
            sampled(&scene.problem(&few, ""), scene.paths, count.clamp(1.0, 1e5), tolerances)
        }
        3..6 => {
            // A higher frequency changes every rule and every bin.
            let first = |table: &Table| {
                let rows = column(table, "pressure")?;
                Some(rows.chunks(3).flat_map(|ping| ping[..2].to_vec()).collect())
            };
            Draw::new(scene.transfer(&few, &[0.3 * k, k]), "pressure", tolerances)
                .with_derived(scene.transfer(&few, &[0.3 * k, k, 1.7 * k]), first)
        }
        6 => {
            // The area of the impulse response, which shares no quadrature with the spectrum.
            let rate = 0.01 / scene.paths[1];
            let text = format!(
                "{}output = {{ kind = 'impulse-response', sample_rate = {rate:?}, time_range = [0, 0] }}\n",
                scene.problem(&few, "")
            );
            let area = move |table: &Table| {
                Some(
                    column(table, "pressure")?
                        .iter()
                        .map(|row| (row.0 / rate, row.1 / rate))
                        .collect(),
                )
            };
            Draw::new(scene.transfer(&few, &[0.0]), "pressure", tolerances).with_derived(text, area)
        }
        _ => scene.spectrum(dice, times(6), k),
    };
    match scene.heights {
        Some(heights) => draw.with_file(FILE, heights),
        None => draw,
    }
}

impl Scene {
    fn new(dice: &mut Dice, is_large: bool) -> Self {
        let count = if is_large { dice.spread(2e3, 4e6) } else { dice.spread(1.0, 2e3) };
        let along_x = count.powf(if is_large { 0.5 } else { dice.uniform(0.0, 1.0) });
        let cells = [along_x as usize, (count / along_x) as usize];
        // Sound is slow here, so a sea has to be small for its waves to be slower.
        let kind = dice.pick(&["waves", "waves", "pierson-moskowitz", "file"]);
        let is_sea = kind == "pierson-moskowitz";
        let dx = if is_sea { dice.spread(1e-4, 1e-1) } else { dice.spread(1e-4, 1e3) };
        let steps = [dx, dx * dice.spread(0.2, 5.0)];
        let size = [0, 1].map(|axis| steps[axis] * cells[axis] as f64);
        let (step, width) = (steps[0].max(steps[1]), size[0].hypot(size[1]));
        let slope =
            if dice.below(4) == 0 { dice.spread(1e-8, 1e-2) } else { dice.spread(1e-2, 2.0) };
        let mach = dice.spread(1e-4, 0.45);
        let (mut period, mut reach, mut heights) = (step / mach, 0.0, None);
        let keys = match kind {
            "waves" => {
                let mut wave = |count: f64, dice: &mut Dice| {
                    let length = step * dice.spread(4.0, 40.0);
                    let amplitude = slope * length / (TAU * count);
                    reach += amplitude;
                    format!(
                        "{{ amplitude = {amplitude:?}, wavelength = {length:?}, direction_deg = {:?}, phase_deg = {:?}, speed = {:?} }}",
                        dice.uniform(0.0, 360.0) * dice.pick(&[0.0, 1.0]),
                        dice.uniform(0.0, 360.0),
                        TAU * mach / slope.max(1.0) * dice.pick(&[-1.0, 0.0, 1.0])
                    )
                };
                let count = 1 + dice.below(3);
                let waves = Vec::from_iter((0..count).map(|_| wave(count as f64, dice)));
                format!("wave = [{}]", waves.join(", "))
            }
            "file" => {
                let frames = if is_large { 1 } else { 1 + dice.below(3) };
                reach = slope * steps[0].min(steps[1]);
                let mut line = |_| {
                    let row =
                        (0..=cells[0]).map(|_| format!("{:?}", reach * dice.uniform(-1.0, 1.0)));
                    row.collect::<Vec<_>>().join(",") + "\n"
                };
                heights = Some((0..frames * (cells[1] + 1)).map(&mut line).collect());
                period = period.max(2.0 * reach / (TAU * mach));
                let times = Vec::from_iter((0..frames).map(|frame| period * frame as f64));
                format!("file = '{FILE}', frame_time = {times:?}")
            }
            _ => {
                let wind = (10.0 * step * dice.spread(1.0, 30.0)).sqrt().clamp(0.01, 4.0);
                (reach, period) = (0.05 * wind * wind, step.sqrt());
                format!(
                    "wind_speed = {wind:?}, wind_direction_deg = {:?}, seed = {}, max_wavenumber = {:?}",
                    dice.uniform(0.0, 360.0),
                    dice.below(1 << 30),
                    dice.spread(1.0, 30.0) / step
                )
            }
        };
        let surface = format!(
            "kind = '{kind}', size = {size:?}, cells = {cells:?}, {keys}, boundary = '{}', taper = '{}'",
            dice.pick(&["soft", "rigid"]),
            dice.pick(&["none", "hann"])
        );
        let range = width
            * if dice.below(2) == 0 && !is_large {
                dice.spread(0.01, 3.0)
            } else {
                dice.spread(3.0, 1e4)
            };
        let end = |dice: &mut Dice| {
            let distance = range * dice.spread(0.5, 2.0);
            let [x, y, z] = dice.point(distance);
            let depth = z.abs() + 1.1 * reach;
            // Slow enough upwards to stay in the fluid until the last echo.
            let speed = TAU * dice.spread(1e-4, 0.45) * dice.pick(&[0.0, 0.0, 1.0]);
            let [u, v, w] = dice.point(speed);
            ([x, y, -depth], [u, v, w * (0.2 * z.abs() / (TAU * period + range + width)).min(1.0)])
        };
        let (source, other) = (end(dice), end(dice));
        let receiver = dice.pick(&[source, other]);
        let ends = [("source", source), ("receiver", receiver)].map(|(name, (place, velocity))| {
            format!("{name} = {{ position = {place:?}, velocity = {velocity:?} }}\n")
        });
        let middle = norm(source.0) + norm(receiver.0);
        let drift = (norm(source.1) + norm(receiver.1)) * (2.0 * period + middle / PI);
        let spread = 1.5 * width + 2.0 * reach + drift;
        let paths = [(middle - spread).max(0.0), middle + spread];
        Self {
            surface,
            ends: ends.concat(),
            heights,
            is_sea,
            paths,
            wavenumber: 0.5 * PI / step,
            period,
        }
    }

    /// All but the frequency and the output.
    fn problem(&self, times: &[f64], more: &str) -> String {
        let Self { surface, ends, .. } = self;
        format!("{HEAD}\nemission_time = {times:?}\nsurface = {{ {surface}{more} }}\n{ends}")
    }

    fn transfer(&self, times: &[f64], frequencies: &[f64]) -> String {
        let problem = self.problem(times, "");
        format!("frequency = {frequencies:?}\n{problem}output = {{ kind = 'transfer-function' }}\n")
    }

    /// One of the outputs that join the pings.
    fn spectrum(&self, dice: &mut Dice, times: Vec<f64>, k: f64) -> Draw {
        let shift = (dice.uniform(0.2, 1.0) / self.period).min(0.5 * k);
        let window = dice.pick(&["none", "hann"]);
        let doppler = |more| {
            format!(
                "frequency = {k:?}\n{}output = {{ kind = 'doppler', shift = {:?}, window = '{window}' }}\n",
                self.problem(&times, more),
                [-shift, shift]
            )
        };
        if self.is_sea && dice.below(2) == 0 {
            return Draw::new(doppler(", realizations = 2"), "power", TOLERANCES);
        }
        if dice.below(3) == 0 {
            let text = format!(
                "{}output = {{ kind = 'doppler-lines', window = '{window}', line = [{{ frequency = {:?}, shift = {:?} }}] }}\n",
                self.problem(&times, ""),
                [0.7 * k, k],
                [-shift, shift]
            );
            return Draw::new(text, "frequency", TOLERANCES);
        }
        let draw = Draw::new(doppler(""), "bifrequency", TOLERANCES);
        // The definition of B, from the transfer function.
        draw.with_derived(self.transfer(&times, &[k - shift, k + shift]), move |table| {
            let (rows, count) = (column(table, "pressure")?, times.len() as f64);
            let sum = |(side, shift): (usize, f64)| {
                let mut sum = (Complex64::ZERO, 0.0);
                for (j, (ping, time)) in rows.chunks(2).zip(&times).enumerate() {
                    let hann = 2.0 * (PI * (j as f64 + 0.5) / count).sin().powi(2);
                    let weight = if window == "hann" { hann } else { 1.0 } / count;
                    sum.0 += weight * ping[side].0 * Complex64::cis(TAU * shift * time);
                    sum.1 += weight * ping[side].1;
                }
                sum
            };
            Some([-shift, shift].into_iter().enumerate().map(sum).collect())
        })
    }
}
