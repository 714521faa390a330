//! Random problems for `conformal-cylinder`.

use std::f64::consts::TAU;

use super::{Dice, Draw, HOST};

pub fn draw(dice: &mut Dice) -> Draw {
    let mut terms =
        |count: usize, size: f64| (0..count).map(|_| dice.uniform(-size, size)).collect::<Vec<_>>();
    let (cos, sin, shifts) = (terms(5, 0.09), terms(3, 0.09), terms(14, 0.3));
    let corners = 3 + dice.below(4);
    let vertex = |i: usize| {
        let (y, x) = (TAU * (i as f64 + shifts[i]) / corners as f64).sin_cos();
        [x, y].map(|x| x * (0.7 + shifts[i + 7]))
    };
    let (shape, most) = match dice.below(4) {
        0 => (format!("shape = 'ellipse', semi_axes = [1, {:?}]", dice.spread(0.02, 1.0)), 300.0),
        1 => (format!("shape = 'polar', radius = 0.8, cos = {cos:?}, sin = {sin:?}"), 100.0),
        2 => (
            format!(
                "shape = 'laurent', coefficients = [0.9, 0, {:?}, {:?}, {:?}]",
                cos[0],
                &sin[..2],
                cos[1]
            ),
            100.0,
        ),
        _ => (
            format!(
                "shape = 'polygon', vertices = {:?}",
                (0..corners).map(vertex).collect::<Vec<_>>()
            ),
            50.0,
        ),
    };
    let (output, column) = match dice.below(4) {
        0 => ("kind = 'field', grid = { x = [-1, 0.1, 0.77], y = [-0.5, 0.03, 3] }", "pressure"),
        1 => ("kind = 'cross-section'", "scattering"),
        _ => ("kind = 'far-field', theta_deg = [0, 100, 200, 300]", "far_field"),
    };
    let text = format!(
        "solver = 'conformal-cylinder'\nfrequency = {:?}\n{HOST}\ncylinder = {{ {shape}, {} }}\n\
         source = {{ incidence_deg = {{ from = {:?}, to = 360, count = 8 }} }}\noutput = {{ {output} }}\n",
        dice.size(1e-6, most),
        dice.boundary(),
        dice.uniform(0.0, 180.0)
    );
    Draw::new(text, column, &[1e-3, 1e-7, 1e-10])
}
