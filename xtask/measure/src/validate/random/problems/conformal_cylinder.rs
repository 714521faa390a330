//! Random problems for `conformal-cylinder`. The second route gives the same outline in another
//! form, which puts the nodes elsewhere and mostly hides the symmetry.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use scatter::Table;

use super::super::draw::column;
use super::{Dice, Draw, HOST};

const TOLERANCES: &[f64] = &[1e-3, 1e-7, 1e-10];
const FILE: &str = "outline.csv";

struct Outline {
    /// The keys of its two forms.
    forms: [String; 2],
    /// The file that one of them names.
    file: Option<String>,
    /// A point on it, and one well inside.
    on: Complex64,
    within: Complex64,
    /// The usual and the rare limit of ka.
    most: [f64; 2],
}

pub fn draw(dice: &mut Dice) -> Draw {
    let size = if dice.below(2) == 0 { 1.0 } else { dice.spread(1e-10, 1e8) };
    let outline = if dice.below(4) == 0 { polygon(dice, size) } else { curve(dice, size) };
    let draw =
        if dice.below(7) == 0 { map(dice, &outline, size) } else { waves(dice, &outline, size) };
    match outline.file {
        Some(points) => draw.with_file(FILE, points),
        None => draw,
    }
}

fn map(dice: &mut Dice, outline: &Outline, size: f64) -> Draw {
    let (count, centre) = (dice.spread(2.0, 4096.0) as usize, pair(outline.within));
    let side = [String::new(), format!(", side = 'interior', center = {centre:?}")];
    let side = dice.pick(&side.each_ref());
    let [first, second] = outline.forms.each_ref().map(|form| {
        format!(
            "solver = 'conformal-cylinder'\ncylinder = {{ {form} }}\noutput = {{ kind = 'map', count = {count}{side} }}\n"
        )
    });
    Draw::new(first, "coefficient", &[1e-3, 1e-6, 1e-9]).with_second([second]).with_scale(size)
}

fn waves(dice: &mut Dice, outline: &Outline, size: f64) -> Draw {
    let [usual, rare] = outline.most;
    let ka = if dice.below(25) == 0 { dice.spread(usual, rare) } else { dice.size(3e-8, usual) };
    let (boundary, start) = (dice.boundary(), dice.uniform(0.0, 180.0));
    let incidences =
        Vec::from_iter((0..dice.pick(&[1, 3, 8, 20])).map(|j| start + 17.0 * f64::from(j)));
    let text = |form: usize, incidences: &[f64], output: &str| {
        format!(
            "solver = 'conformal-cylinder'\nfrequency = {:?}\n{HOST}\ncylinder = {{ {}, {boundary} }}\n\
             source = {{ incidence_deg = {incidences:?} }}\noutput = {{ {output} }}\n",
            ka / size,
            outline.forms[form]
        )
    };
    let both = |output: &str, name| {
        Draw::new(text(0, &incidences, output), name, TOLERANCES).with_second([text(
            1,
            &incidences,
            output,
        )])
    };
    match dice.below(6) {
        0 | 1 => {
            // The grid has a point close to the outline, one within, and some far off.
            let near = outline.on
                + Complex64::from_polar(size * dice.spread(1e-9, 0.1), dice.uniform(0.0, TAU));
            let (within, far) = (outline.within, size * dice.spread(1.0, 1e4));
            let (x, y) = ([near.re, within.re], [near.im, within.im, far]);
            both(&format!("kind = 'field', grid = {{ x = {x:?}, y = {y:?} }}"), "pressure")
                .with_scale(1.0)
        }
        2 => both("kind = 'cross-section'", "scattering"),
        3 => {
            let approximation =
                if boundary.contains("fluid") { "distorted-born" } else { "physical-optics" };
            let method = dice.pick(&["fourier-matching", approximation]);
            let other = text(0, &incidences, "kind = 'backscatter'");
            both("kind = 'backscatter'", "far_field")
                .with_second([format!("method = '{method}'\n{other}")])
        }
        _ => {
            // Reciprocity: each wave comes from where another was heard.
            let angles = [0.0, 100.0, 200.0, 300.0, start + 180.0];
            let output = |angles: &[f64]| format!("kind = 'far-field', theta_deg = {angles:?}");
            let reversed = |all: &[f64]| Vec::from_iter(all.iter().map(|angle| angle - 180.0));
            let count = incidences.len();
            let transposed = move |table: &Table| {
                let rows = column(table, "far_field")?;
                Some(
                    (0..count)
                        .flat_map(|wave| rows.iter().skip(wave).step_by(count).copied())
                        .collect(),
                )
            };
            Draw::new(text(0, &incidences, &output(&angles)), "far_field", TOLERANCES).with_derived(
                text(1, &reversed(&angles), &output(&reversed(&incidences))),
                transposed,
            )
        }
    }
}

fn pair(z: Complex64) -> [f64; 2] {
    [z.re, z.im]
}

/// A smooth outline Σ c·exp(imt).
fn curve(dice: &mut Dice, size: f64) -> Outline {
    let kind = dice
        .pick(&["circle", "ellipse", "ellipse", "laurent", "laurent", "polar", "polar", "outline"]);
    let (order, is_real) = (dice.pick(&[1, 1, 2, 3, 7]), dice.below(2) == 0);
    // Harmonics that keep a rotation of this order, with Σ n·|c| < 1 so that the curve is simple.
    let (count, depth) = (1 + dice.below(4) as i32, dice.uniform(0.05, 0.9));
    let mut ripple = |j: i32| {
        let phase = if is_real { PI * dice.below(2) as f64 } else { dice.uniform(0.0, TAU) };
        let term = Complex64::from_polar(size * depth / f64::from(count * j * order), phase);
        (j * order, if is_real { term.re.into() } else { term })
    };
    let ripples = Vec::from_iter((1..=count).map(&mut ripple));
    let (mut terms, mut within) = (vec![(1, Complex64::from(size))], Complex64::ZERO);
    let mut most = if order > 2 { [60.0, 500.0] } else { [40.0, 250.0] };
    let first = match kind {
        "circle" => {
            most = [300.0, 2000.0];
            format!("shape = 'circle', radius = {size:?}")
        }
        "ellipse" => {
            let minor =
                size / dice.spread(1.0, 500.0_f64.sqrt()) / dice.spread(1.0, 500.0_f64.sqrt());
            let [a, b] = dice.pick(&[[size, minor], [minor, size]]);
            (terms, most) =
                (vec![(1, (0.5 * (a + b)).into()), (-1, (0.5 * (a - b)).into())], [60.0, 1000.0]);
            format!("shape = 'ellipse', semi_axes = {:?}", [a, b])
        }
        "polar" => {
            let [mut cos, mut sin] = [(); 2].map(|()| vec![0.0; (count * order) as usize]);
            for &(n, term) in &ripples {
                (cos[n as usize - 1], sin[n as usize - 1]) = (term.re, -term.im);
                terms.extend([(1 + n, 0.5 * term), (1 - n, 0.5 * term.conj())]);
            }
            format!("shape = 'polar', radius = {size:?}, cos = {cos:?}, sin = {sin:?}")
        }
        _ => {
            within = Complex64::from_polar(size * dice.uniform(0.0, 3.0), dice.uniform(0.0, TAU));
            terms.extend(ripples.iter().map(|&(n, term)| (1 - n, term)).chain([(0, within)]));
            within = terms.iter().filter(|term| term.0 == 0).map(|term| term.1).sum();
            laurent(&terms, 0.0)
        }
    };
    let at = |t: f64| {
        terms.iter().map(|&(m, term)| term * Complex64::cis(f64::from(m) * t)).sum::<Complex64>()
    };
    let (shift, table) = (dice.uniform(0.0, TAU), format!("shape = 'outline', file = '{FILE}'"));
    // Clockwise, and with enough points that the interpolant is the curve itself.
    let length = (2 * (count * order) as usize + 4).max(dice.spread(4.0, 4096.0) as usize);
    let line = |j: usize| {
        let point = at(shift - TAU * j as f64 / length as f64);
        format!("{:?},{:?}\n", point.re, point.im)
    };
    let file = matches!(kind, "polar" | "outline")
        .then(|| ["x,y\n".to_owned()].into_iter().chain((0..length).map(line)).collect());
    let forms = match kind {
        "polar" => [first, table],
        "outline" => [table, first],
        _ => [first, laurent(&terms, shift)],
    };
    Outline { forms, file, on: at(dice.uniform(0.0, TAU)), within, most }
}

/// The keys of a curve whose harmonics stop at 1, with its parameter moved on by `shift`.
fn laurent(terms: &[(i32, Complex64)], shift: f64) -> String {
    let coefficient = |m: i32| {
        let sum: Complex64 = terms.iter().filter(|term| term.0 == m).map(|term| term.1).sum();
        pair(sum * Complex64::cis(f64::from(m) * shift))
    };
    let least = terms.iter().map(|term| term.0).min().unwrap_or(1);
    format!(
        "shape = 'laurent', coefficients = {:?}",
        Vec::from_iter((least..=1).rev().map(coefficient))
    )
}

/// An irregular polygon, or a regular one or a star of many corners.
fn polygon(dice: &mut Dice, size: f64) -> Outline {
    let is_regular = dice.below(3) == 0;
    let corners = if is_regular { 2 * dice.spread(2.0, 100.0) as usize } else { 3 + dice.below(4) };
    let (dent, squeeze) = (dice.uniform(0.0, 3.0) / corners as f64, dice.spread(0.1, 1.0).sqrt());
    let mut vertex = |i: usize| {
        if is_regular {
            let radius = size * (1.0 - dent.min(0.5) * (i % 2) as f64);
            return Complex64::from_polar(radius, TAU * i as f64 / corners as f64);
        }
        let angle = TAU * (i as f64 + dice.uniform(-0.24, 0.24)) / corners as f64;
        let point = Complex64::from_polar(size * dice.uniform(0.4, 1.0), angle);
        Complex64::new(point.re, squeeze * point.im)
    };
    let vertices = Vec::from_iter((0..corners).map(&mut vertex));
    let between = |share: f64| vertices[0] + share * (vertices[corners - 1] - vertices[0]);
    // Clockwise, and unless that would cost the symmetry, with a vertex along one side.
    let split = (!is_regular).then(|| between(0.4));
    let other = Vec::from_iter(vertices.iter().copied().chain(split).rev());
    let forms = [&vertices, &other].map(|all| {
        format!("shape = 'polygon', vertices = {:?}", Vec::from_iter(all.iter().copied().map(pair)))
    });
    let on = between(dice.uniform(0.0, 1.0) * dice.pick(&[0.0, 1.0, 1.0]));
    Outline { forms, file: None, on, within: Complex64::ZERO, most: [20.0, 150.0] }
}
