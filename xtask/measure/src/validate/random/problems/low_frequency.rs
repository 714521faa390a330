//! Random problems for `low-frequency`, held against the same body turned round, against more
//! orders, and against the full waves of `bem-axisym`.

use super::host::{Host, mostly, one_in, with_related};
use super::{Dice, Draw};

type Vector = [f64; 3];

enum Shape {
    Ellipsoid(Vector),
    /// Its mean radius, and (l, m, size).
    Star(f64, Vec<(i32, i32, f64)>),
}

impl Shape {
    /// It lies within the unit sphere.
    fn new(dice: &mut Dice) -> Self {
        let other = mostly(dice, [0.2, 1.0], 8, [1.0 / 29.9, 0.2]);
        match dice.below(7) {
            0 => Self::Ellipsoid([1.0; 3]),
            1 => Self::Ellipsoid([other, other, 1.0]),
            2 => Self::Ellipsoid([1.0, 1.0, other]),
            3 | 4 => Self::Ellipsoid([1.0, other.powf(0.6), dice.uniform(0.4, 1.0)]),
            kind => {
                // A body of revolution is cheap enough for fine ripples.
                let top = if kind == 5 { mostly(dice, [2.0, 7.0], 8, [7.0, 33.0]) } else { 4.0 };
                let harmonic = |_| {
                    let l = dice.uniform(1.0, top) as i32;
                    let m = if kind == 5 { 0 } else { dice.below(2 * l as usize + 1) as i32 - l };
                    (l, m, dice.uniform(-0.2, 0.2) / f64::from(l))
                };
                Self::Star(0.62, (0..3).map(harmonic).collect())
            }
        }
    }

    /// The same after a turn, which is also given: an ellipsoid's axes change places, and a star
    /// turns about z.
    fn turned(&self) -> (Self, fn(Vector) -> Vector) {
        const COS: f64 = 0.8;
        const SIN: f64 = 0.6;
        match self {
            &Self::Ellipsoid([a, b, c]) => (Self::Ellipsoid([c, a, b]), |[x, y, z]| [z, x, y]),
            Self::Star(radius, harmonics) => {
                let pair = |&(l, m, size): &(i32, i32, f64)| {
                    let (sin, cos) = (f64::from(m) * SIN.atan2(COS)).sin_cos();
                    [(l, m, size * cos), (l, -m, size * sin)]
                };
                let star = Self::Star(*radius, harmonics.iter().flat_map(pair).collect());
                (star, |[x, y, z]| [COS * x - SIN * y, SIN * x + COS * y, z])
            }
        }
    }

    fn keys(&self, host: &Host) -> String {
        match *self {
            Self::Ellipsoid(axes) => match host.place(axes) {
                [a, b, c] if a == b && b == c => format!("shape = 'sphere', radius = {a:?}"),
                [a, b, c] if a == b => {
                    format!("shape = 'spheroid', polar_radius = {c:?}, equatorial_radius = {a:?}")
                }
                axes => format!("shape = 'ellipsoid', semi_axes = {axes:?}"),
            },
            Self::Star(radius, ref harmonics) => {
                let rows: Vec<Vector> =
                    harmonics.iter().map(|&(l, m, size)| [l.into(), m.into(), size]).collect();
                format!("shape = 'star', radius = {:?}, harmonics = {rows:?}", radius * host.length)
            }
        }
    }

    /// A point on or near an ellipsoid, or just beyond the sphere round a star.
    fn near(&self, dice: &mut Dice) -> Vector {
        let gap = dice.spread(1e-8, 0.3) * dice.pick(&[0.0, 1.0, 1.0]);
        let point = dice.point(1.0 + gap);
        let axes = if let Self::Ellipsoid(axes) = *self { axes } else { [1.0; 3] };
        [0, 1, 2].map(|i| point[i] * axes[i])
    }
}

pub fn draw(dice: &mut Dice) -> Draw {
    let (host, shape) = (Host::new(dice, 1e3), Shape::new(dice));
    let (admittance, robin) =
        (mostly(dice, [1e-2, 10.0], 6, [1e-6, 999.0]), dice.spread(1e-2, 1e4));
    let name = dice.pick(&["soft", "rigid", "impedance", "robin"]);
    // Within the radius of convergence, mostly.
    let size = dice.spread(1e-3, 0.6) / if name == "impedance" { 1.0 + admittance } else { 1.0 };
    let own = host.density * host.speed;
    let (boundary, as_impedance) = match name {
        "impedance" => (format!("'impedance', impedance = {:?}", own / admittance), None),
        "robin" => (
            format!("'robin', robin_coefficient = {:?}", robin / host.length),
            Some(format!("'impedance', impedance = [0, {:?}]", -own * size / robin)),
        ),
        _ => (format!("'{name}'"), None),
    };
    let order = if one_in(dice, 12) { 17 + dice.below(24) } else { dice.below(17) };
    let incidence = dice.uniform(0.0, 180.0);
    let (sin, cos) = incidence.to_radians().sin_cos();
    let any = dice.point(1.0);
    let is_spheroid = matches!(shape, Shape::Ellipsoid([a, b, _]) if a == b);
    let direction = if is_spheroid { [sin, 0.0, cos] } else { any };
    let distance = mostly(dice, [1.0, 5.0], 8, [5.0, 9e5]);
    let (points, towards) = ([shape.near(dice), dice.point(distance)], dice.point(1.0));
    let kinds = ["field-coefficients", "far-field-coefficients", "field", "far-field"];
    let rarer = ["backscatter", "multipole-weights", "convergence-radius", "statics"];
    let kind = if one_in(dice, 3) { dice.pick(&rarer) } else { dice.pick(&kinds) };
    let degree = dice.below(order + 3).min(8);
    let output = |turn: fn(Vector) -> Vector| {
        let [x, y, z] = turn(towards);
        let [theta, phi] = [x.hypot(y).atan2(z), y.atan2(x)].map(f64::to_degrees);
        let keys = match kind {
            "field" | "field-coefficients" => {
                format!(", points = {:?}", points.map(|point| host.place(turn(point))))
            }
            "far-field" | "far-field-coefficients" => {
                format!(", theta_deg = {theta:?}, phi_deg = {phi:?}")
            }
            "multipole-weights" => format!(", degree = {degree}"),
            _ => String::new(),
        };
        let frequency = host.frequency(size);
        format!(
            "frequency = {frequency:?}\n{}\noutput = {{ kind = '{kind}'{keys} }}\n",
            host.medium()
        )
    };
    let text = |shape: &Shape, turn: fn(Vector) -> Vector, order: usize| {
        format!(
            "solver = 'low-frequency'\norder = {order}\nbody = {{ {}, boundary = {boundary} }}\n\
             source = {{ direction = {:?} }}\n{}",
            shape.keys(&host),
            turn(direction),
            output(turn)
        )
    };
    let column = match kind {
        "field" => "pressure",
        "far-field" | "backscatter" => "far_field",
        "multipole-weights" => "weight",
        "convergence-radius" => "wavenumber",
        "statics" => "capacitance",
        _ => "coefficient",
    };
    let tolerances: &[f64] = if column == "wavenumber" { &[1e-3] } else { &[1e-3, 1e-5, 1e-8] };
    // The radius of convergence is an estimate, which no tolerance holds.
    let scale = if column == "wavenumber" { f64::INFINITY } else { 0.0 };
    let draw = Draw::new(text(&shape, |same| same, order), column, tolerances).with_scale(scale);
    match column {
        "pressure" | "far_field" if is_spheroid => draw.with_second([format!(
            "solver = 'bem-axisym'\nbody = [{{ {}, boundary = {} }}]\n\
             source = {{ incidence_deg = {incidence:?} }}\n{}",
            shape.keys(&host),
            as_impedance.as_ref().unwrap_or(&boundary),
            output(|same| same)
        )]),
        "pressure" | "far_field" | "weight" | "wavenumber" => {
            let more = if column == "wavenumber" { order.max(12) + 12 } else { order + 4 };
            let count = match column {
                "weight" => (order + 1) * (degree + 1).pow(2),
                _ => points.len(),
            };
            with_related(draw, text(&shape, |same| same, more.min(40)), count, 1.0)
        }
        _ => {
            let (turned, turn) = shape.turned();
            draw.with_second([text(&turned, turn, order)])
        }
    }
}
