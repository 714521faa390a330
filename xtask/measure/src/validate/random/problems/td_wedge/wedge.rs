//! One wedge, in frequency and in time.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{Dice, Draw, HEAD, sampled};

const TOLERANCES: &[f64] = &[1e-3, 1e-7, 1e-12];

pub fn draw(dice: &mut Dice) -> Draw {
    let angle = match dice.below(6) {
        0 => 360.0,
        1 => 180.0 / dice.spread(1.0, 50.0).floor(),
        2 => dice.spread(0.01, 20.0),
        _ => dice.uniform(5.0, 360.0),
    };
    let (unit, theta) = (dice.spread(1e-4, 1e3), dice.uniform(0.0, angle));
    let source = [unit, theta, 0.0];
    // Zone boundaries lie at 180° ± θs, folded into the wedge.
    let beside =
        180.0 + dice.pick(&[-theta, theta]) + dice.spread(1e-9, 1.0) * dice.pick(&[-1.0, 1.0]);
    let beside = angle - (beside.rem_euclid(2.0 * angle) - angle).abs();
    let anywhere = dice.uniform(0.0, angle);
    let receiver = [
        unit * dice.spread(1e-5, 1e5),
        dice.pick(&[anywhere, anywhere, beside, beside, 0.0, angle]),
        unit * dice.spread(1e-2, 1e3) * dice.pick(&[-1.0, 0.0, 1.0]),
    ];
    let start = unit * dice.spread(1e-2, 1e3) * dice.pick(&[-1.0, -1.0, 1.0]);
    let ends = [start, start + unit * dice.spread(1e-2, 1e4)];
    let edge = if dice.below(2) == 0 { format!(", edge = {ends:?}") } else { String::new() };
    let (boundary, sign) = dice.pick(&[("soft", -1.0), ("rigid", 1.0)]);
    let problem = |ends: [[f64; 3]; 2]| {
        let [source, receiver] =
            ends.map(|[r, theta, z]| format!("{{ r = {r:?}, theta_deg = {theta:?}, z = {z:?} }}"));
        format!(
            "{HEAD}\nwedge = {{ angle_deg = {angle:?}, boundary = '{boundary}'{edge} }}\n\
             source = {source}\nreceiver = {receiver}\n"
        )
    };
    if dice.below(5) < 2 {
        let onset = (unit + receiver[0]).hypot(receiver[2]);
        let span = onset * dice.spread(1e-4, 10.0);
        let paths = [(onset - span * dice.uniform(0.0, 1.0)).max(0.0), onset + span];
        return sampled(&problem([source, receiver]), paths, dice.spread(1.0, 5e3), TOLERANCES);
    }
    let is_static_screen = angle == 360.0 && edge.is_empty();
    let frequency = if is_static_screen { 0.0 } else { dice.size(1e-6, 1e6) / unit };
    let text = |ends| {
        let problem = problem(ends);
        format!("frequency = {frequency:?}\n{problem}output = {{ kind = 'transfer-function' }}\n")
    };
    // Reciprocity, in the wedge's mirror image.
    let exchanged = [receiver, source].map(|[r, theta, z]| [r, angle - theta, z]);
    let draw =
        Draw::new(text([source, receiver]), "pressure", TOLERANCES).with_second([text(exchanged)]);
    match is_static_screen {
        true => draw.with_exact(vec![static_screen(source, receiver, sign)]),
        false => draw,
    }
}

/// Sommerfeld's potential of a point charge beside a half-plane.
fn static_screen([rs, theta_s, zs]: [f64; 3], [rr, theta_r, zr]: [f64; 3], sign: f64) -> Complex64 {
    let term = |degrees: f64| {
        let (chord, (sin, cos)) = (2.0 * (rs * rr).sqrt(), (0.5 * degrees.to_radians()).sin_cos());
        let distance = (rs - rr).hypot(zs - zr).hypot(chord * sin);
        distance.atan2(-chord * cos) / (4.0 * PI * PI * distance)
    };
    (term(theta_r - theta_s) + sign * term(theta_r + theta_s)).into()
}
