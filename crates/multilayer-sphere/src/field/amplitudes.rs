//! The amplitudes of the waves in every layer.
//!
//! The ascent finds what each interface allows. The descent then starts from the incident wave. It
//! takes the regular waves of a layer from its outer radius and the singular ones from its inner,
//! so that each is carried the way in which it decays.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::projection::{along, project};
use crate::series::acoustic::{self, Line};
use crate::series::elastic::basis::Face;
use crate::series::elastic::plane::{Plane, State, reciprocity};
use crate::series::elastic::transfer::{Descent, Frame};
use crate::series::interior::{Interior, compliance, monopole};
use crate::series::model::{Matter, Model, Zone};
use crate::series::number::Number;
use crate::series::waves::{Decay, Waves};

const ZERO: Complex64 = Complex64::ZERO;

/// The waves of all orders in the medium and the layers.
pub struct Expansion {
    pub wavenumber: Complex64,
    pub surface: Waves<Complex64>,
    /// The scattered pressure on the surface.
    pub scattered: Vec<Probed>,
    /// From the outside in.
    pub shells: Vec<Shell>,
}

/// An amplitude, and its change under each probe.
#[derive(Clone, Copy, Default)]
pub struct Probed {
    pub value: Complex64,
    pub changes: [Complex64; 2],
}

pub struct Shell {
    pub zone: Zone,
    /// None in the core.
    pub inner_radius: Option<f64>,
    /// At the inner and the outer radius. The core has only the outer.
    pub p: [Waves<Complex64>; 2],
    pub s: [Waves<Complex64>; 2],
    pub orders: Vec<Amplitudes>,
}

/// Of the two waves of each kind in a solid; a scalar wave has only the first.
#[derive(Clone, Copy, Default)]
pub struct Amplitudes {
    /// At the outer radius.
    pub regular: [Complex64; 2],
    /// At the inner radius.
    pub singular: [Complex64; 2],
    /// The potential of the regular P wave at the outer radius, times Δₙ: unlike the potential
    /// itself, that does not pass through zero with jₙ.
    pub regular_potential: Probed,
    /// That of the singular P wave at the inner radius.
    pub singular_potential: Probed,
}

impl Expansion {
    /// Solves the first of `models`, and probes it with the others.
    pub fn new(models: &[Model], frequency: f64, distance: Option<f64>, count: usize) -> Self {
        let mut expansion = Self::solve(&models[0], frequency.into(), distance, count);
        for (index, probe) in models[1..].iter().enumerate() {
            let probe = Self::solve(probe, frequency.into(), distance, count);
            let compare =
                |own: &mut Probed, other: &Probed| own.changes[index] = other.value - own.value;
            expansion.scattered.iter_mut().zip(&probe.scattered).for_each(|(a, b)| compare(a, b));
            for (own, other) in expansion.shells.iter_mut().zip(&probe.shells) {
                for (own, other) in own.orders.iter_mut().zip(&other.orders) {
                    compare(&mut own.regular_potential, &other.regular_potential);
                    compare(&mut own.singular_potential, &other.singular_potential);
                }
            }
        }
        expansion
    }

    pub fn is_finite(&self) -> bool {
        let inside = self.shells.iter().flat_map(|shell| &shell.orders);
        let potentials =
            inside.flat_map(|order| [&order.regular_potential, &order.singular_potential]);
        potentials
            .chain(&self.scattered)
            .all(|probed| (probed.changes[0] + probed.changes[1]).is_finite())
    }

    fn solve(model: &Model, frequency: Complex64, distance: Option<f64>, count: usize) -> Self {
        let (mut shells, mut surfaces) = ascend(model, frequency, count);
        let wavenumber = frequency * model.medium;
        let mut surface = Waves::new(ZERO);
        surface.fill(wavenumber * model.radius(), count);
        let face = acoustic::Face { waves: &surface, density: 1.0, hoop: None };

        let mut allowed = surfaces.pop().unwrap_or_default();
        let mut scattered = Vec::with_capacity(count);
        let mut states = Vec::with_capacity(count);
        for (n, incident) in incident(&surface, wavenumber, distance).into_iter().enumerate() {
            let [regular, singular] = face.split(allowed[n].line, n);
            let amplitude = incident.fdiv(regular);
            let value = amplitude * singular * surface.gap(n).recip();
            scattered.push(Probed { value, ..Probed::default() });
            states.push(allowed[n].under_fluid(amplitude, n));
        }
        shells.reverse();
        for shell in &mut shells {
            allowed = surfaces.pop().unwrap_or_default();
            shell.descend(&mut states, &allowed);
        }
        Self { wavenumber, surface, scattered, shells }
    }
}

/// What the layers inside an interface allow at one order.
#[derive(Clone, Copy)]
struct Allowed {
    line: Line<Complex64>,
    plane: Plane<Complex64>,
}

impl Allowed {
    /// The state of this `amplitude` along the line, with the tangential motion of a solid beneath.
    fn under_fluid(&self, amplitude: Complex64, n: usize) -> State<Complex64> {
        let mut state = along(self.line, amplitude);
        if n > 0 {
            state[1] = self.plane.vt * amplitude;
        }
        state
    }
}

/// The shells without their amplitudes, and what the surface of each allows, from the centre outward.
fn ascend(model: &Model, frequency: Complex64, count: usize) -> (Vec<Shell>, Vec<Vec<Allowed>>) {
    let mut interior = Interior::new(ZERO);
    let (mut shells, mut surfaces) = (Vec::<Shell>::new(), Vec::new());
    for zone in &model.zones {
        let inner_radius = shells.last().map(|shell| shell.zone.radius);
        match inner_radius {
            None => interior.start(zone, frequency, 0..count),
            Some(radius) => interior.cross(radius, zone, frequency, 0..count),
        }
        let [mut p, mut s] = [&mut interior.p, &mut interior.s]
            .map(|waves| std::mem::replace(waves, [Waves::new(ZERO), Waves::new(ZERO)]));
        for waves in [&mut p[1], &mut s[1]] {
            if inner_radius.is_none() && !waves.regular.is_empty() {
                waves.fill_singular(waves.x, count);
            }
        }
        shells.push(Shell { zone: *zone, inner_radius, p, s, orders: vec![] });
        let allowed = |n| Allowed { line: interior.lines[n], plane: interior.plane(n) };
        surfaces.push((0..count).map(allowed).collect());
    }
    (shells, surfaces)
}

/// The incident pressure of each order on the surface, times Δₙ: by the Wronskian, i·aₙ/(x·hₙ(x)).
fn incident(surface: &Waves<Complex64>, k: Complex64, distance: Option<f64>) -> Vec<Complex64> {
    let (x, count) = (surface.x, surface.singular.len());
    let Some(distance) = distance else {
        // aₙ = (2n + 1)·iⁿ.
        let (mut share, step) = (-(-Complex64::I * x).exp(), Complex64::I * x.recip());
        let term = |n: usize| {
            if n > 0 {
                share *= step * surface.singular[n];
            }
            share * (2 * n + 1) as f64
        };
        return (0..count).map(term).collect();
    };
    // aₙ = (ik/4π)(2n + 1)(−1)ⁿ·hₙ(kd).
    let mut source = Waves::new(ZERO);
    source.fill_singular(k * distance, count);
    let mut decay = Decay::new(surface, &source);
    let term = |n: usize| {
        decay.advance(n);
        let sign = if n.is_multiple_of(2) { -1.0 } else { 1.0 };
        decay.value * (sign * (2 * n + 1) as f64 / (4.0 * PI * distance))
    };
    (0..count).map(term).collect()
}

impl Shell {
    /// Finds the amplitudes from the `states` at the outer radius, and leaves those at the inner.
    fn descend(&mut self, states: &mut [State<Complex64>], allowed: &[Allowed]) {
        let (Matter::Fluid { density, .. } | Matter::Solid { density, .. }) = self.zone.matter
        else {
            return;
        };
        let is_solid = matches!(self.zone.matter, Matter::Solid { .. });
        let faces = [0, 1].map(|side| Face { p: &self.p[side], s: &self.s[side] });
        let scalar = faces.map(|face| match is_solid {
            true => monopole(&face, density),
            false => acoustic::Face { waves: face.p, density, hoop: None },
        });
        let mut decays = [&self.p, &self.s].map(|[inner, outer]| Decay::new(inner, outer));
        let mut orders = Vec::with_capacity(states.len());
        for (n, state) in states.iter_mut().enumerate() {
            let inside = allowed.get(n);
            if inside.is_some() {
                decays
                    .iter_mut()
                    .take(1 + usize::from(is_solid))
                    .for_each(|decay| decay.advance(n));
            }
            orders.push(if is_solid && n > 0 {
                elastic_order(state, inside, &faces, density, &decays, n)
            } else {
                scalar_order(state, inside, &scalar, &decays[0], n)
            });
        }
        self.orders = orders;
    }
}

fn scalar_order(
    state: &mut State<Complex64>,
    inside: Option<&Allowed>,
    [inner, outer]: &[acoustic::Face<Complex64>; 2],
    decay: &Decay<Complex64>,
    n: usize,
) -> Amplitudes {
    let mut order = Amplitudes::default();
    let [potential, _] = outer.split(Line { u: state[0], s: state[2] }, n);
    order.regular_potential.value = potential;
    order.regular[0] = potential * outer.waves.gap(n).recip();
    if let Some(inside) = inside {
        let [regular, singular] = inner.split(inside.line, n);
        let amplitude = (order.regular[0] * decay.descent(n) * inner.waves.gap(n)).fdiv(regular);
        order.singular[0] = amplitude * singular * inner.waves.gap(n).recip();
        order.singular_potential.value = order.singular[0];
        *state = inside.under_fluid(amplitude, n);
    }
    order
}

fn elastic_order(
    state: &mut State<Complex64>,
    inside: Option<&Allowed>,
    faces: &[Face<Complex64>; 2],
    density: f64,
    decays: &[Decay<Complex64>; 2],
    n: usize,
) -> Amplitudes {
    let ([inner, outer], l) = (faces, (n * (n + 1)) as f64);
    let with_stress = |[u, v, s, t]: State<Complex64>, unit: Complex64| [u, v, s * unit, t * unit];
    let mut order = Amplitudes::default();
    let local = with_stress(*state, compliance(outer, density));
    order.regular = outer.singular(n).map(|wave| reciprocity(&local, &wave, l));
    let potential = order.regular[0] - order.regular[1] * outer.shift(n);
    order.regular_potential.value = potential * outer.p.gap(n);
    let Some(inside) = inside else { return order };

    let unit = compliance(inner, density);
    let (plane, _) = inside.plane.rescaled(Complex64::ONE, unit).normalised();
    let (regular, singular) = (inner.regular(n), inner.singular(n));
    let reflection = Frame::new(&regular, &singular).split(&plane, l);
    let [r11, r12, r22] = reflection.matrix.map(|entry| entry.fdiv(reflection.regular));
    let [a1, a2] = Descent::new(faces, decays, n).inward(order.regular);
    let [b1, b2] = [r11 * a1 + r12 * a2, r12 * a1 + r22 * a2];
    order.singular = [b1, b2];
    order.singular_potential.value = b1 * (inner.inertia() * inner.p.gap(n)).recip();
    let local = [0, 1, 2, 3].map(|i| {
        a1 * regular[0][i] + a2 * regular[1][i] + b1 * singular[0][i] + b2 * singular[1][i]
    });
    *state = with_stress(project(&local, &plane, n), unit.finv());
    order
}
