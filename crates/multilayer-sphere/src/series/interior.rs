//! What the layers inside a radius allow at that radius, for every order.

use std::ops::Range;

use super::acoustic::{self, Line};
use super::elastic::plane::Plane;
use super::elastic::{basis, thin, transfer};
use super::model::{Matter, Model, Zone, wavenumber};
use super::number::{Number, Real};
use super::waves::{Decay, Waves};

/// The state of the ascent from the centre. Its buffers serve one frequency after another.
#[derive(Clone)]
pub struct Interior<N: Number> {
    /// What a fluid outside would meet.
    pub lines: Vec<Line<N>>,
    /// What a solid outside would meet at n ≥ 1, if it is welded on.
    planes: Vec<Plane<N>>,
    is_welded: bool,
    /// The factor by which each order was last normalised.
    pub factors: Vec<N::Real>,
    /// The waves of the last layer at its inner and its outer radius.
    pub p: [Waves<N>; 2],
    pub s: [Waves<N>; 2],
}

impl<N: Number> Interior<N> {
    #[inline(always)]
    pub fn new(any: N) -> Self {
        let p = [Waves::new(any), Waves::new(any)];
        Self { lines: vec![], planes: vec![], is_welded: false, factors: vec![], s: p.clone(), p }
    }

    /// Ascends to the surface.
    #[inline(always)]
    pub fn ascend(&mut self, model: &Model, frequency: N, count: usize) {
        self.start(&model.zones[0], frequency, 0..count);
        for pair in model.zones.windows(2) {
            self.cross(pair[0].radius, &pair[1], frequency, 0..count);
        }
    }

    /// The surface of the core.
    #[inline(always)]
    pub fn start(&mut self, core: &Zone, frequency: N, orders: Range<usize>) {
        let (zero, one, count) = (frequency.zero(), frequency.one(), orders.end);
        self.lines.resize(count, Line { u: zero, s: one });
        self.planes.resize(count, Plane::clamped(one));
        self.factors.resize(count, one.re());
        self.is_welded = matches!(core.matter, Matter::Rigid | Matter::Solid { .. });
        match core.matter {
            Matter::Rigid => {
                self.lines.fill(Line { u: zero, s: one });
                self.planes.fill(Plane::clamped(one));
                self.factors.fill(one.re());
            }
            Matter::Yielding { stress } => {
                let line = Line { u: frequency, s: frequency.constant(stress) };
                for n in orders {
                    (self.lines[n], self.factors[n]) = line.normalised();
                }
            }
            Matter::Fluid { density, p } => {
                self.p[1].fill_regular(wavenumber(frequency, p) * core.radius, count);
                let face = acoustic::Face { waves: &self.p[1], density, hoop: None };
                for n in orders {
                    (self.lines[n], self.factors[n]) = face.regular(n).normalised();
                }
            }
            Matter::Solid { density, p, s, .. } => {
                self.p[1].fill_regular(wavenumber(frequency, p) * core.radius, count);
                self.s[1].fill_regular(wavenumber(frequency, s) * core.radius, count);
                let face = basis::Face { p: &self.p[1], s: &self.s[1] };
                let compliance = compliance(&face, density);
                for n in orders {
                    if n == 0 {
                        let line = monopole(&face, density).regular(0);
                        (self.lines[0], self.factors[0]) = line.normalised();
                        continue;
                    }
                    let [first, second] = face.regular(n);
                    let plane = Plane::through(&first, &second).rescaled(compliance, one);
                    (self.planes[n], self.factors[n]) = plane.normalised();
                    self.lines[n] = self.planes[n].line();
                }
            }
        }
    }

    /// From `radius` to the surface of `zone`.
    #[inline(always)]
    pub fn cross(&mut self, radius: f64, zone: &Zone, frequency: N, orders: Range<usize>) {
        let (Matter::Fluid { density, p } | Matter::Solid { density, p, .. }) = zone.matter else {
            return;
        };
        let radii = [radius, zone.radius];
        fill_both(&mut self.p, wavenumber(frequency, p), radii, orders.end);
        if let Matter::Solid { s, beta, .. } = zone.matter {
            fill_both(&mut self.s, wavenumber(frequency, s), radii, orders.end);
            self.cross_solid(radii, density, beta, orders);
        } else {
            self.cross_fluid(radius / zone.radius, density, orders);
        }
    }

    #[inline(always)]
    fn cross_fluid(&mut self, ratio: f64, density: f64, orders: Range<usize>) {
        let inner = acoustic::Face { waves: &self.p[0], density, hoop: None };
        let faces = [inner, acoustic::Face { waves: &self.p[1], ..inner }];
        let mut decay = Decay::new(&self.p[0], &self.p[1]);
        for n in 0..orders.end {
            decay.advance(n);
            if n >= orders.start {
                let line = acoustic::cross(self.lines[n], &faces, ratio, &decay, n);
                (self.lines[n], self.factors[n]) = line.normalised();
            }
        }
        self.is_welded = false;
    }

    #[inline(always)]
    fn cross_solid(&mut self, radii: [f64; 2], density: f64, beta: f64, orders: Range<usize>) {
        let faces = [
            basis::Face { p: &self.p[0], s: &self.s[0] },
            basis::Face { p: &self.p[1], s: &self.s[1] },
        ];
        let mut decays = [Decay::new(&self.p[0], &self.p[1]), Decay::new(&self.s[0], &self.s[1])];
        let (ratio, step) = (radii[0] / radii[1], thin_step(&faces[0], radii, beta));
        let compliances = [compliance(&faces[0], density), compliance(&faces[1], density)];
        let one = compliances[0].one();
        if orders.start == 0 {
            let monopoles = [monopole(&faces[0], density), monopole(&faces[1], density)];
            let line = acoustic::cross(self.lines[0], &monopoles, ratio, &decays[0], 0);
            (self.lines[0], self.factors[0]) = line.normalised();
        }
        for n in 1..orders.end {
            decays[0].advance(n);
            decays[1].advance(n);
            if n < orders.start {
                continue;
            }
            let inner = self.plane(n).rescaled(one, compliances[0]);
            let outer = if step.suits(n) {
                step.cross(&inner, n)
            } else {
                one.re().apart(
                    #[inline(always)]
                    || transfer::cross(&inner, &faces, 1.0 / ratio, &decays, n),
                )
            };
            (self.planes[n], self.factors[n]) = outer.rescaled(compliances[1], one).normalised();
            self.lines[n] = self.planes[n].line();
        }
        self.is_welded = true;
    }

    /// What a solid outside would meet at order `n` ≥ 1.
    #[inline(always)]
    pub fn plane(&self, n: usize) -> Plane<N> {
        if self.is_welded { self.planes[n] } else { Plane::sliding(self.lines[n]) }
    }
}

#[inline(always)]
fn fill_both<N: Number>(waves: &mut [Waves<N>; 2], k: N, radii: [f64; 2], count: usize) {
    for (waves, radius) in waves.iter_mut().zip(radii) {
        waves.fill(k * radius, count);
    }
}

/// ρ₀ω²r²/2μ, which turns a stress into the solid's own unit.
#[inline(always)]
pub fn compliance<N: Number>(face: &basis::Face<N>, density: f64) -> N {
    face.inertia() * (1.0 / density)
}

/// A solid as order 0 sees it.
#[inline(always)]
pub fn monopole<'a, N: Number>(face: &basis::Face<'a, N>, density: f64) -> acoustic::Face<'a, N> {
    acoustic::Face { waves: face.p, density, hoop: Some(face.s.square.recip() * 4.0) }
}

#[inline(always)]
pub fn thin_step<N: Number>(inner: &basis::Face<N>, radii: [f64; 2], beta: f64) -> thin::Step<N> {
    let thickness = (radii[1] - radii[0]) / radii[0];
    thin::Step { thickness, beta, inertia: inner.inertia(), size: inner.s.size }
}
