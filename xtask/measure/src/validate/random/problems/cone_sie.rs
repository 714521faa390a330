//! Random problems for `cone-sie`, held against its other methods and against reciprocity.

use super::host::{Host, mostly, one_in, with_related};
use super::{Dice, Draw};

const TOLERANCES: &[f64] = &[1e-3, 1e-5, 1e-8];

/// A fluid cone's density and speed over the host's, and its loss factor.
type Contrast = [f64; 3];

fn contrast(dice: &mut Dice, host: &Host) -> Contrast {
    let density = mostly(dice, [1e-3, 20.0], 6, [1e-12, 1e12]).min(0.9e12 / host.density);
    let refracting = [density, mostly(dice, [0.4, 4.0], 10, [1e-2, 1e2]), dice.loss()];
    if one_in(dice, 4) { [density, 1.0, host.loss] } else { refracting }
}

/// An angle from the surface into a region that spans so many degrees.
fn clearance(dice: &mut Dice, span: f64) -> f64 {
    let close = dice.spread(6e-5, 1.0).min(span);
    let any = dice.uniform(0.02 * span, span).max(close);
    dice.pick(&[close, span, any, any, any, any, any, any])
}

pub fn draw(dice: &mut Dice) -> Draw {
    let kind = dice.pick(&["field", "field", "field", "field", "far-field", "far-field", "tip"]);
    // kr in the slower fluid, at the farthest point.
    let size = match dice.below(60) {
        0 => dice.spread(20.0, 200.0),
        1..=4 => dice.spread(1e-6, 1e-2),
        _ => dice.size(1e-2, 20.0),
    };
    let host = Host::new(dice, 1e11);
    let host = if kind == "field" { host.damped(dice, size) } else { host };
    let (thin, any) = (dice.spread(6e-5, 5.0), dice.uniform(5.0, 175.0));
    let half = dice.pick(&[thin, 180.0 - thin, any, any, any, any, any, any, any, any]);
    let surface = 180.0 - half;
    let fluid = (!one_in(dice, 3)).then(|| contrast(dice, &host));
    let boundary = match fluid {
        Some([density, speed, loss]) => format!("'fluid', {}", host.fluid(density, speed, loss)),
        None => format!("'{}'", dice.pick(&["soft", "rigid"])),
    };
    let cone = |half: f64, medium: &str, boundary: &str| {
        format!(
            "solver = 'cone-sie'\n{medium}\ncone = {{ half_angle_deg = {half:?}, boundary = {boundary} }}\n"
        )
    };
    let head = cone(half, &host.medium(), &boundary);
    if kind == "tip" {
        let order = mostly(dice, [1.0, 6.0], 6, [6.0, 202.0]) as usize - 1;
        let most = (0.5 * (5000.0 * surface / 180.0 - 2.0 * order as f64)).clamp(1.0, 1000.0);
        let count = mostly(dice, [1.0, 30.0], 20, [30.0, 1000.0]).min(most) as usize;
        let output = format!(
            "output = {{ kind = 'tip-exponents', count = {count}, azimuthal_order = {order} }}\n"
        );
        // Seen from inside, a fluid cone is the host.
        let inverse = fluid.map(|[density, speed, loss]| {
            let medium = format!("medium = {{ {} }}", host.fluid(density, speed, loss));
            cone(surface, &medium, &format!("'fluid', {}", host.fluid(1.0, 1.0, 0.0))) + &output
        });
        return Draw::new(head + &output, "exponent", &[1e-3, 1e-8]).with_second(inverse);
    }

    let [density, speed, _] = fluid.unwrap_or([1.0, 1.0, 0.0]);
    let angle = |dice: &mut Dice| match kind == "field" && fluid.is_some() && one_in(dice, 3) {
        true => (surface + clearance(dice, half)).min(180.0),
        false => surface - clearance(dice, surface),
    };
    let (source, receiver) = (angle(dice), angle(dice));
    let radii = [dice.spread(0.05, 3.0), mostly(dice, [0.01, 1.0], 5, [1e-12, 0.01]), 0.0];
    let [rows, columns] = dice.pick(&[[1, 1], [1, 1], [2, 3], [3, 2]]);
    let radii = &radii[..rows];
    let farthest = if kind == "field" { radii[0].max(1.0) } else { 1.0 };
    let frequency = host.frequency(size * speed.min(1.0) / farthest);
    let text = |[r, theta]: [f64; 2], output: &str| {
        let r = r * host.length;
        let source = match theta {
            0.0 | 180.0 => {
                format!("kind = 'point', position = [0, 0, {:?}]", r.copysign(90.0 - theta))
            }
            _ => format!("kind = 'ring', r = {r:?}, theta_deg = {theta:?}"),
        };
        format!(
            "{head}frequency = {frequency:?}\nsource = {{ {source} }}\noutput = {{ {output} }}\n"
        )
    };
    let field = |radii: &[f64], angles: &[f64]| {
        let radii: Vec<f64> = radii.iter().map(|r| r * host.length).collect();
        format!("kind = 'field', r = {radii:?}, theta_deg = {angles:?}")
    };
    let with_method = |method: &str, text: &str| format!("method = '{method}'\n{text}");
    // The documented reach of the grid's far field.
    let least = (0.87 / speed.max(1.0)).acos().to_degrees();
    if kind == "far-field" && surface > least {
        let angles = [0.0, dice.uniform(0.0, surface - least)];
        let text = text([1.0, source], &format!("kind = 'far-field', theta_deg = {angles:?}"));
        let others = ["kontorovich-lebedev", if speed == 1.0 { "grid" } else { "series" }];
        let others = others.map(|method| with_method(method, &text));
        return Draw::new(text, "far_field", TOLERANCES).with_second(others);
    }

    let forth = text([1.0, source], &field(radii, &[receiver, surface, 0.0][..columns]));
    let back = text([radii[0], receiver], &field(&[1.0], &[source]));
    let weight = |theta: f64| if theta > surface { density } else { 1.0 };
    let others = ["kontorovich-lebedev", "series"].map(|method| with_method(method, &forth));
    let first = with_method(dice.pick(&["auto", "grid"]), &forth);
    let draw = Draw::new(first, "pressure", TOLERANCES).with_second(others);
    if rows > 1 { draw } else { with_related(draw, back, 1, weight(receiver) / weight(source)) }
}
