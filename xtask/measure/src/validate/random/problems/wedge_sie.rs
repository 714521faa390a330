//! Random problems for `wedge-sie`.

use scatter::Table;
use wedge_sie::{Solid, stoneley_speed};

use super::super::draw::{Rows, column};
use super::{Dice, Draw};

const TOLERANCES: &[f64] = &[1e-3, 1e-6, 1e-9];
const COEFFICIENTS: &str = "kind = 'coefficients'";

#[derive(Clone, Copy)]
struct Wedge {
    angle: f64,
    density: f64,
    p_speed: f64,
    s_speed: f64,
}

pub fn draw(dice: &mut Dice) -> Draw {
    let kind = dice.below(10);
    // The paths of the waves multiply in thin wedges, and `energy` follows them all.
    let thinnest = if kind == 2 { 40.0 } else { 20.0 };
    let wedges = wedges(dice, thinnest);
    let source =
        if has_stoneley_wave(&wedges) && dice.below(2) == 0 { "stoneley" } else { "rayleigh" };
    match kind {
        0 => speeds(&wedges),
        1 => exponents(dice, &wedges),
        2 => energy(&wedges, source),
        3 | 4 => far_field(dice, &wedges, source),
        _ => coefficients(dice, &wedges, source),
    }
}

fn wedges(dice: &mut Dice, thinnest: f64) -> Vec<Wedge> {
    let is_pair = dice.below(5) < 3;
    let mut wedge = |room: f64, density: f64, s_speed: f64| {
        let special = dice.pick(&[90.0, 180.0, 270.0, 360.0_f64]).min(room);
        let angle = [special, dice.spread(thinnest, room), dice.uniform(thinnest, room)];
        let ratio = [dice.uniform(1.42, 3.0), dice.spread(1.155, 30.0), dice.spread(1.155, 999.0)];
        let ratio = ratio[dice.pick(&[0, 0, 0, 1, if is_pair { 1 } else { 2 }])];
        let angle = angle[dice.pick(&[0, 1, 1, 2, 2, 2])];
        Wedge { angle, density, p_speed: ratio * s_speed, s_speed }
    };
    if !is_pair {
        return vec![wedge(360.0, 7800.0, 3200.0)];
    }
    let first = wedge(360.0 - thinnest, 7800.0, 3200.0);
    let second = wedge(360.0 - first.angle, 1.0, 1.0);
    // Stoneley waves need shear speeds that are nearly equal.
    let [speeds, moduli] =
        dice.pick(&[[1.03, 10.0], [1.03, 1e3], [2.0, 10.0], [3.0, 100.0], [33.0, 9.9e5_f64]]);
    let speed = dice.spread(1.0 / speeds, speeds);
    let density = first.density * dice.spread(1.0 / moduli, moduli) / (speed * speed);
    let s_speed = first.s_speed * speed;
    vec![first, Wedge { density, s_speed, p_speed: second.p_speed * s_speed, ..second }]
}

fn has_stoneley_wave(wedges: &[Wedge]) -> bool {
    let solid = |wedge: &Wedge| Solid::new(wedge.density, wedge.p_speed, wedge.s_speed).ok();
    let [first, second] = wedges else { return false };
    solid(first)
        .zip(solid(second))
        .is_some_and(|(a, b)| matches!(stoneley_speed(a, b), Ok(Some(_))))
}

fn text(wedges: &[Wedge], source: &str, output: &str) -> String {
    let wedge = |Wedge { angle, density, p_speed, s_speed }: &Wedge| {
        format!(
            "{{ angle_deg = {angle:?}, density = {density:?}, p_speed = {p_speed:?}, s_speed = {s_speed:?} }}"
        )
    };
    format!(
        "solver = 'wedge-sie'\nwedge = [{}]\nsource = {{ kind = '{source}' }}\noutput = {{ {output} }}\n",
        wedges.iter().map(wedge).collect::<Vec<_>>().join(", ")
    )
}

fn reversed(wedges: &[Wedge]) -> Vec<Wedge> {
    wedges.iter().rev().copied().collect()
}

/// One wedge as two of the same solid, which moves the rays.
fn cut(dice: &mut Dice, wedges: &[Wedge]) -> Option<[Wedge; 2]> {
    let &[whole] = wedges else { return None };
    let angle = dice.uniform(20.0, whole.angle - 20.0);
    (whole.angle > 40.0)
        .then_some([angle, whole.angle - angle].map(|angle| Wedge { angle, ..whole }))
}

fn speeds(wedges: &[Wedge]) -> Draw {
    let of = |wedges: &[Wedge]| text(wedges, "rayleigh", "kind = 'wave-speeds'");
    let [Wedge { p_speed, s_speed, .. }] = wedges else {
        return Draw::new(of(wedges), "stoneley_speed", &[1e-12])
            .with_second([of(&reversed(wedges))]);
    };
    // Rayleigh's cubic in x = (c/c_s)² is concave, so Newton's steps rise to its first root.
    let ratio = (s_speed / p_speed).powi(2);
    let (linear, constant) = (24.0 - 16.0 * ratio, 16.0 * (1.0 - ratio));
    let x = (0..30).fold(0.0_f64, |x, _| {
        x - (((x - 8.0) * x + linear) * x - constant) / ((3.0 * x - 16.0) * x + linear)
    });
    Draw::new(of(wedges), "rayleigh_speed_1", &[1e-12])
        .with_exact(vec![(s_speed * x.sqrt()).into()])
}

fn exponents(dice: &mut Dice, wedges: &[Wedge]) -> Draw {
    let output = format!("kind = 'tip-exponents', count = {}", dice.spread(1.0, 101.0) as usize);
    // A static field does not feel the density, but the determinant is then that of two solids.
    let other = cut(dice, wedges).map_or(reversed(wedges), |[a, b]| {
        let (density, p_speed, s_speed) = (4.0 * b.density, 0.5 * b.p_speed, 0.5 * b.s_speed);
        vec![a, Wedge { density, p_speed, s_speed, ..b }]
    });
    Draw::new(text(wedges, "rayleigh", &output), "exponent", &[1e-10])
        .with_second([text(&other, "rayleigh", &output)])
        .listing_roots()
}

/// The S waves carry what the others leave of the incident power.
fn energy(wedges: &[Wedge], source: &str) -> Draw {
    let text = text(wedges, source, "kind = 'energy'");
    let remainder = |table: &Table| {
        let others = table.names().filter(|name| name.ends_with("_energy") && *name != "s_energy");
        let others: Rows =
            others.map(|name| Some(column(table, name)?[0])).collect::<Option<_>>()?;
        let whole = (1.0.into(), 0.0);
        Some(vec![others.iter().fold(whole, |(rest, sum), (one, error)| (rest - one, sum + error))])
    };
    Draw::new(text.clone(), "s_energy", &[1e-3, 1e-7]).with_scale(1.0).with_derived(text, remainder)
}

fn far_field(dice: &mut Dice, wedges: &[Wedge], source: &str) -> Draw {
    let total: f64 = wedges.iter().map(|wedge| wedge.angle).sum();
    let mut directions = [0.0; 6].map(|_| dice.uniform(0.0, total));
    directions[0] = dice.spread(1e-6, 1.0);
    let output = |directions: [f64; 6]| format!("kind = 'far-field', theta_deg = {directions:?}");
    let (name, sign) = dice.pick(&[("far_field_s", 1.0), ("far_field_p", -1.0)]);
    let draw = Draw::new(text(wedges, source, &output(directions)), name, TOLERANCES)
        .with_scale(1.0)
        .with_second(cut(dice, wedges).map(|two| text(&two, source, &output(directions))));
    if source == "rayleigh" {
        return draw;
    }
    // A mirror turns round both the incident wave's normal and e_θ.
    let mirrored = text(&reversed(wedges), source, &output(directions.map(|theta| total - theta)));
    draw.with_derived(mirrored, move |table| {
        Some(column(table, name)?.iter().map(|&(value, error)| (sign * value, error)).collect())
    })
}

fn coefficients(dice: &mut Dice, wedges: &[Wedge], source: &str) -> Draw {
    let of = |wedges: &[Wedge], source: &str| text(wedges, source, COEFFICIENTS);
    let draw = |name| Draw::new(of(wedges, source), name, TOLERANCES).with_scale(1.0);
    let choice = dice.below(3);
    match (source, wedges.len(), choice) {
        ("stoneley", _, 0) => draw("reflection").with_second([of(&reversed(wedges), source)]),
        ("stoneley", ..) => {
            draw("rayleigh_1").with_derived(of(wedges, "rayleigh"), back("stoneley"))
        }
        (_, 1, _) => draw(["reflection", "transmission"][choice % 2])
            .with_second(cut(dice, wedges).map(|two| of(&two, source))),
        (_, _, 0) => draw("reflection"),
        (_, _, 1) if has_stoneley_wave(wedges) => {
            draw("stoneley").with_derived(of(wedges, "stoneley"), back("rayleigh_1"))
        }
        _ => draw("transmission").with_derived(of(&reversed(wedges), source), back("transmission")),
    }
}

/// By reciprocity, the coefficient of the way back: this one times the ratio of the waves' powers.
fn back(name: &'static str) -> impl Fn(&Table) -> Option<Rows> {
    move |table| {
        let (value, error) = column(table, name)?[0];
        let ratio = table.column(&format!("{name}_energy"))?[0] / value.norm_sqr();
        Some(vec![(value * ratio, error * ratio)])
    }
}
