//! Random problems for `multilayer-sphere`. The series has no tolerance to vary, so its second
//! route cuts every layer in two.

use std::f64::consts::TAU;

use super::host::{Host, mostly, one_in, with_related};
use super::{Dice, Draw};

struct Stack {
    /// The layers as they are, and cut in two.
    layers: [Vec<String>; 2],
    /// A point in each of the outer layers.
    points: Vec<[f64; 3]>,
    /// The time in which the slowest waves cross it, over that of the medium's.
    slowness: f64,
}

/// The keys of a fluid or a solid, and its least speed over the host's.
fn matter(dice: &mut Dice, host: &Host) -> (String, f64) {
    let density = mostly(dice, [1e-3, 20.0], 10, [1e-6, 1e6]);
    let (speed, loss) = (mostly(dice, [0.2, 5.0], 10, [1e-2, 1e2]), dice.loss());
    let loss = if one_in(dice, 20) { 10.0 * loss } else { loss };
    if one_in(dice, 2) {
        return (host.fluid(density, speed, loss), speed);
    }
    let shear = speed * mostly(dice, [0.02, 0.86], 10, [1e-3, 0.02]);
    let [density, p, s] = [density * host.density, speed * host.speed, shear * host.speed];
    let keys = format!("density = {density:?}, p_speed = {p:?}, s_speed = {s:?}");
    (format!("{keys}, loss_factor = {loss:?}"), shear)
}

fn stack(dice: &mut Dice, host: &Host, count: usize) -> Stack {
    let mut stack = Stack { layers: [vec![], vec![]], points: vec![], slowness: 1.0 };
    let layer =
        |radius: f64, keys: &str| format!("{{ radius = {:?}, {keys} }}", radius * host.length);
    let mut radius = 1.0;
    for index in 0..count {
        let (keys, speed) = matter(dice, host);
        let shares =
            [1.0 - dice.spread(1e-7, 0.3), dice.uniform(0.3, 0.95), dice.spread(0.02, 0.3)];
        let inner = radius * dice.pick(&shares).powf(3.0 / count.max(3) as f64);
        let [cut, probe] = [(); 2].map(|()| inner + (radius - inner) * dice.uniform(0.1, 0.9));
        stack.layers[0].push(layer(radius, &keys));
        stack.layers[1].extend([layer(radius, &keys), layer(cut, &keys)]);
        stack.points.extend((index < 6).then(|| host.place(dice.point(probe))));
        stack.slowness += if index + 1 < count { radius - inner } else { radius } / speed;
        radius = inner;
    }
    if one_in(dice, 3) {
        let core = layer(radius, &host.impenetrable(dice));
        stack.layers.iter_mut().for_each(|layers| layers.push(core.clone()));
    }
    stack
}

pub fn draw(dice: &mut Dice) -> Draw {
    let kinds = ["backscatter", "band-average", "far-field", "cross-sections", "coefficients"];
    let kind = dice.pick(&kinds);
    let kind = dice.pick(&[kind, kind, kind, "field", "field", "resonances", "pulse"]);
    let count = if one_in(dice, 15) { dice.spread(7.0, 999.0) as usize } else { 1 + dice.below(6) };
    let most = match kind {
        "band-average" | "pulse" => 300.0,
        _ => 5e5,
    };
    let size = dice.size(1e-6, (most / count as f64).clamp(1.0, 1.9e5));
    let size = if one_in(dice, 20) { dice.spread(2e-11, 1e-6) } else { size };
    let host = Host::new(dice, 1e6);
    let host = if kind == "cross-sections" { host } else { host.damped(dice, size) };
    let Stack { layers, mut points, slowness } = stack(dice, &host, count);
    let (frequency, distance) =
        (host.frequency(size), 1.0 + mostly(dice, [0.01, 1e2], 5, [1e-3, 1e6]));
    let is_near = size * distance * host.loss < 200.0 && (kind != "pulse" || distance < 10.0);
    let mut source = match kind != "cross-sections" && is_near && one_in(dice, 3) {
        true => format!("kind = 'point', position = {:?}", host.place(dice.point(distance))),
        false => format!("kind = 'plane', direction = {:?}", dice.point(1.0)),
    };
    let mut sweep = format!("frequency = {frequency:?}");
    let mut times = vec![];
    let (keys, column) = match kind {
        "backscatter" => {
            sweep = format!(
                "frequency = {{ from = {:?}, to = {frequency:?}, count = 5 }}",
                0.9 * frequency
            );
            (String::new(), "far_field")
        }
        "band-average" => {
            let share = dice.spread(1e-3, 1.0).min(10.0 / (size * slowness));
            (format!(", bandwidth = {:?}", share * frequency), "ts_db")
        }
        "far-field" => (", theta_deg = [0, 0.1, 70, 180]".into(), "far_field"),
        "cross-sections" => (String::new(), "extinction"),
        "coefficients" => (format!(", order = [0, 1, 2, {}]", 3 + size as usize), "coefficient"),
        "field" => {
            points.extend([1.0, 1.2].map(|distance| host.place(dice.point(distance))));
            (format!(", points = {points:?}"), "pressure")
        }
        "resonances" => {
            sweep.clear();
            let order = mostly(dice, [1.0, 40.0], 15, [40.0, 1e4 / count as f64 + 40.0]) - 1.0;
            let centre = (order + 1.0) * dice.spread(0.3, 3.0);
            let [width, depth] = [3e2, 1e2].map(|most| dice.spread(3.0, most) / slowness);
            let re = [(centre - width).max(0.0), centre + width].map(|ka| host.frequency(ka));
            let im = [-host.frequency(depth), 0.0];
            let region = format!("frequency_re = {re:?}, frequency_im = {im:?}");
            (format!(", order = {}, {region}", order as usize), "frequency")
        }
        _ => {
            sweep.clear();
            let width = dice.spread(4.0, 40.0) / (TAU * frequency);
            let carrier = dice.pick(&[frequency, frequency, 0.0]);
            source += &format!(", pulse = {{ frequency = {carrier:?}, width = {width:?} }}");
            let path = if source.contains("point") { distance } else { 0.0 };
            let arrival = (path - 2.0) * host.length / host.speed;
            times = [-1.0, 0.0, 0.7, dice.spread(1.0, 100.0)].map(|t| arrival + t * width).into();
            (format!(", theta_deg = {}, time = TIMES", dice.pick(&[180, 180, 120, 0])), "echo")
        }
    };
    let text = |layers: &[String], times: &[f64]| {
        format!(
            "solver = 'multilayer-sphere'\n{sweep}\n{}\nlayer = [\n{}]\nsource = {{ {source} }}\n\
             output = {{ kind = '{kind}'{} }}\n",
            host.medium(),
            layers.join(",\n"),
            keys.replace("TIMES", &format!("{times:?}"))
        )
    };
    let tolerances: &[f64] = if kind == "band-average" { &[1e-3, 1e-6, 1e-9] } else { &[1e-6] };
    let draw = Draw::new(text(&layers[0], &times), column, tolerances)
        .with_second([text(&layers[1], &times)]);
    match kind {
        // A relative error of the mean square is this many decibels.
        "band-average" => draw.with_scale(10.0 / 10f64.ln()),
        // A longer record moves the path of integration.
        "pulse" => {
            times.push(2.5 * (times[0].abs() + times[3].abs()));
            with_related(draw, text(&layers[0], &times), 4, 1.0)
        }
        _ => draw,
    }
}
