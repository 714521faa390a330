//! Random problems for `bem-axisym`, held against multipoles, `multilayer-sphere`, reciprocity and
//! the field of a monopole.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::host::{Host, mostly, one_in};
use super::{Dice, Draw};

const TOLERANCES: &[f64] = &[1e-3, 1e-5, 1e-8];

/// The keys of a shape that lies within `size` metres of the origin and, but for a torus, holds it.
fn shape(dice: &mut Dice, kind: &str, size: f64) -> String {
    let other = size * mostly(dice, [0.1, 1.0], 8, [1.5e-4, 0.1]);
    let [first, second] = dice.pick(&[[size, other], [other, size]]);
    let keys = match kind {
        "spheroid" => format!("polar_radius = {first:?}, equatorial_radius = {second:?}"),
        "cylinder" => format!("radius = {:?}, length = {:?}", 0.7 * first, 1.4 * second),
        "torus" => format!("major_radius = {:?}, minor_radius = {:?}", 0.5 * size, 0.499 * other),
        "profile" => {
            let (sides, dent) =
                (mostly(dice, [2.0, 5.0], 15, [5.0, 16.0]) as usize, dice.spread(0.1, 1.0));
            let squeeze = [first, second].map(|x| x.max(0.05 * size));
            let vertex = |i: usize| {
                let jitter = if i.is_multiple_of(sides) { 0.0 } else { dice.uniform(-0.4, 0.4) };
                let (sin, cos) = (PI * (i as f64 + jitter) / sides as f64).sin_cos();
                let radius = dice.uniform(dent, 1.0);
                [squeeze[0] * radius * sin, squeeze[1] * radius * cos]
            };
            format!("points = {:?}", Vec::from_iter((0..=sides).map(vertex)))
        }
        _ => format!("radius = {size:?}"),
    };
    format!("shape = '{kind}', {keys}")
}

/// The keys of a boundary, and those of its fluid alone if it is one.
fn boundary(dice: &mut Dice, host: &Host) -> [String; 2] {
    if !one_in(dice, 4) {
        let keys = host.impenetrable(dice);
        return [keys.clone(), keys];
    }
    let density = mostly(dice, [1e-3, 20.0], 8, [1e-6, 1e6]);
    let keys = host.fluid(density, mostly(dice, [0.5, 4.0], 8, [0.2, 1e2]), dice.loss());
    [format!("boundary = 'fluid', {keys}"), keys]
}

fn vibration(dice: &mut Dice) -> String {
    let [normal, axial] = [(); 2].map(|()| [dice.uniform(-1.0, 1.0), dice.uniform(-1.0, 1.0)]);
    format!("boundary = 'rigid', normal_velocity = {normal:?}, axial_velocity = {axial:?}")
}

/// A point beyond the unit sphere and below all further bodies, in metres.
fn outside(dice: &mut Dice, host: &Host, farthest: f64) -> [f64; 3] {
    let distance = 1.0 + mostly(dice, [0.1, 5.0], 6, [1e-2, 1e6]).min(farthest);
    let [x, y, z] = dice.point(distance);
    host.place([x, y, -z.abs()])
}

pub fn draw(dice: &mut Dice) -> Draw {
    let kind =
        dice.pick(&["sphere", "sphere", "spheroid", "spheroid", "cylinder", "torus", "profile"]);
    // Many wavelengths are affordable in one mode.
    let is_axial = one_in(dice, 12);
    let size = match dice.below(30) {
        _ if is_axial => dice.spread(20.0, 300.0),
        0 if kind != "profile" => dice.spread(20.0, 70.0),
        1..=3 => dice.spread(3e-9, 1e-3),
        _ => dice.size(1e-3, 20.0),
    };
    let host = Host::new(dice, 1e4).damped(dice, 20.0 * size);
    let (length, first) = (host.length, shape(dice, kind, host.length));
    let head = format!("frequency = {:?}\n{}\n", host.frequency(size), host.medium());
    let file = |bodies: &str, source: &str, output: &str| {
        format!(
            "solver = 'bem-axisym'\n{head}body = [\n{bodies}]\n{source}output = {{ {output} }}\n"
        )
    };
    let farthest = 100.0 / (size * host.loss);
    let points = [(); 2].map(|()| outside(dice, &host, farthest));
    let field = |points: &[[f64; 3]]| format!("kind = 'field', points = {points:?}");

    if kind != "torus" && one_in(dice, 8) {
        let body = format!("{{ {first}, boundary = 'rigid', monopole_z = 0 }}");
        let wave = |[x, y, z]: [f64; 3]| {
            let range = x.hypot(y).hypot(z);
            (Complex64::I * host.wavenumber(size) * range).exp() / (4.0 * PI * range)
        };
        return Draw::new(file(&body, "", &field(&points)), "pressure", TOLERANCES)
            .with_exact(points.map(wave).into());
    }

    let (vibrates, [keys, layer]) = (one_in(dice, 6), boundary(dice, &host));
    let keys = if vibrates { vibration(dice) } else { keys };
    let (mut bodies, mut top) = (format!("{{ {first}, {keys} }}"), 1.0);
    let further = match dice.below(40) {
        _ if size > 20.0 => 0,
        0 => dice.spread(2.0, 12.0) as usize,
        count => usize::from(count < 14),
    };
    for _ in 0..further {
        let radius = dice.spread(0.1, 1.0);
        let gap = mostly(dice, [0.05, 2.0], 4, [1e-4, 0.05]) * f64::from(!one_in(dice, 8));
        let kind = if further > 1 { "sphere" } else { dice.pick(&["sphere", kind]) };
        let (shape, [keys, _]) = (shape(dice, kind, radius * length), boundary(dice, &host));
        bodies +=
            &format!(",\n{{ {shape}, center_z = {:?}, {keys} }}", (top + gap + radius) * length);
        top += gap + 2.0 * radius;
    }

    let plane = |angle: f64| format!("source = {{ incidence_deg = {angle:?} }}\n");
    let point = |at: [f64; 3]| format!("source = {{ kind = 'point', position = {at:?} }}\n");
    let incidence = if is_axial { 0.0 } else { dice.uniform(0.0, 180.0) };
    let (position, theta) = (outside(dice, &host, farthest), dice.uniform(0.0, 180.0));
    let phi = dice.pick(&[0, 0, 30]);
    let is_point = !is_axial && one_in(dice, 3);
    let is_silent = vibrates && one_in(dice, 2);
    let source = match (is_silent, is_point) {
        (true, _) => String::new(),
        (_, true) => point(position),
        _ => plane(incidence),
    };
    let (output, column) = match dice.below(8) {
        0 if !is_point && !is_silent => ("kind = 'backscatter'".into(), "far_field"),
        1 if host.loss == 0.0 => ("kind = 'power'".into(), "power"),
        2 => (
            format!("kind = 'surface', arc = [0.03, {:?}], phi_deg = 40", theta / 190.0),
            "pressure",
        ),
        3..=5 => (field(&points[..if is_point { 1 } else { 2 }]), "pressure"),
        _ => (format!("kind = 'far-field', theta_deg = {theta:?}, phi_deg = {phi}"), "far_field"),
    };
    let text = file(&bodies, &source, &output);
    let mut draw = Draw::new(text.clone(), column, TOLERANCES);
    if kind == "sphere" && size < 100.0 {
        let method = if text.contains("fluid") {
            "multipole"
        } else {
            dice.pick(&["multipole", "least-squares"])
        };
        draw = draw.with_second([format!("method = '{method}'\n{text}")]);
    }
    let is_field = output.contains("points");
    if vibrates {
        draw
    } else if kind == "sphere" && further == 0 && is_field {
        let (sin, cos) = incidence.to_radians().sin_cos();
        let along = format!("source = {{ direction = {:?} }}\n", [sin, 0.0, cos]);
        draw.with_second([format!(
            "solver = 'multilayer-sphere'\n{head}layer = {{ radius = {length:?}, {layer} }}\n{}output = {{ {output} }}\n",
            if is_point { &source } else { &along }
        )])
    } else if is_point && is_field {
        draw.with_second([file(&bodies, &point(points[0]), &field(&[position]))])
    } else if !is_point && !is_axial && phi == 0 && output.contains("far-field") {
        let back = format!("kind = 'far-field', theta_deg = {:?}", incidence + 180.0);
        draw.with_second([file(&bodies, &plane(theta + 180.0), &back)])
    } else {
        draw
    }
}
