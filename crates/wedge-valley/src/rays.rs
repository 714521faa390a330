//! The plane P and SV waves of geometrical acoustics: the incident one and all its reflections.
//!
//! A wave that comes from the angle σ is exp(−ikr cos(σ − φ)), and its rays reach |φ − Re σ| < π.
//! An evanescent wave has a complex σ.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::Wave;
use crate::model::{Medium, Model, Vector};

/// An evanescent wave whose phase changes along a face at this fraction of k, or faster, dies out
/// there quickly enough to be taken as a load. Its reflection could meet a leaky Rayleigh pole.
const QUICK_DECAY: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct PlaneWave {
    pub wave: Wave,
    pub source: Complex64,
    pub amplitude: Complex64,
}

/// A wave's displacement and stress at a point.
pub struct State {
    pub displacement: Vector,
    /// The traction on the arc, whose normal is along r.
    pub on_arc: Vector,
    /// The traction on the ray, whose normal is along φ.
    pub on_ray: Vector,
}

impl PlaneWave {
    pub fn incident(wave: Wave, source: f64) -> Self {
        Self { wave, source: source.into(), amplitude: Complex64::ONE }
    }

    pub fn at(&self, medium: &Medium, r: Complex64, phi: f64) -> State {
        let angle = self.source - phi;
        let d = [-angle.cos(), -angle.sin()];
        let e = if self.wave == Wave::P { d } else { [d[1], -d[0]] };
        let ik = Complex64::I * medium.wavenumber(self.wave);
        let value = self.amplitude * (ik * r * d[0]).exp();
        let pressure = if self.wave == Wave::P { medium.lambda } else { Complex64::ZERO };
        let normal = |axis: usize| ik * value * (pressure + 2.0 * medium.mu * d[axis] * e[axis]);
        let shear = ik * value * medium.mu * (d[0] * e[1] + d[1] * e[0]);
        State {
            displacement: e.map(|e| e * value),
            on_arc: [normal(0), shear],
            on_ray: [shear, normal(1)],
        }
    }

    /// The angle between the face φ = `side`·`half` and the way from which the wave comes. The rays
    /// strike the face if its real part is below π.
    pub fn angle_to(&self, model: &Model, side: f64) -> Complex64 {
        model.half - side * self.source
    }

    /// The wave of the same kind and the converted wave that cancel the traction on a face.
    pub fn reflections(&self, model: &Model, side: f64) -> [Self; 2] {
        let (ground, angle) = (&model.ground, self.angle_to(model, side));
        let other = if self.wave == Wave::P { Wave::Sv } else { Wave::P };
        let ratio = (ground.wavenumber(self.wave) / ground.wavenumber(other)).re;
        let waves = [(self.wave, angle), (other, leaving_angle(ratio * angle.cos()))].map(
            |(wave, angle)| Self {
                wave,
                source: side * (model.half + angle),
                amplitude: 1.0.into(),
            },
        );
        let traction = |wave: Self| wave.at(ground, Complex64::ZERO, side * model.half).on_ray;
        let cross = |a: Vector, b: Vector| a[0] * b[1] - a[1] * b[0];
        let (own, [a, b]) = (traction(*self), waves.map(traction));
        let amplitudes = [cross(b, own), cross(own, a)].map(|top| top / cross(a, b));
        [0, 1].map(|index| Self { amplitude: amplitudes[index], ..waves[index] })
    }
}

/// The angle with this cosine at which a wave leaves a face, or dies out away from it.
fn leaving_angle(cosine: Complex64) -> Complex64 {
    if cosine.im != 0.0 {
        cosine.acos()
    } else if cosine.re > 1.0 {
        Complex64::new(0.0, cosine.re.acosh())
    } else if cosine.re < -1.0 {
        Complex64::new(PI, -(-cosine.re).acosh())
    } else {
        // At the critical angle itself, Poisson's ratio 0 would make the amplitudes 0/0.
        cosine.re.clamp(f64::EPSILON - 1.0, 1.0 - f64::EPSILON).acos().into()
    }
}

/// Where a wave stops, on one side.
#[derive(Clone, Copy)]
pub enum End {
    /// On the face, where other waves cancel its traction.
    Face,
    /// At this angle, along which it runs outwards.
    Shadow(f64),
}

/// A wave with its ends towards the level face and towards the slope.
pub struct Beam {
    pub wave: PlaneWave,
    pub ends: [End; 2],
}

/// The incident wave and its reflections. With an opening of 90° or more, none bounces thrice.
pub fn trace(model: &Model, source: f64) -> Vec<Beam> {
    let mut beams = Vec::new();
    let mut pending = vec![(PlaneWave::incident(model.wave, source), 0.0)];
    while let Some((wave, origin)) = pending.pop() {
        let ends = [-1.0, 1.0].map(|side| {
            if side == origin {
                return End::Face;
            }
            let angle = wave.angle_to(model, side);
            if angle.re >= PI || (angle.im != 0.0 && angle.cos().norm() > QUICK_DECAY) {
                return End::Shadow((wave.source.re + side * PI).clamp(-model.half, model.half));
            }
            pending.extend(wave.reflections(model, side).map(|reflected| (reflected, side)));
            End::Face
        });
        beams.push(Beam { wave, ends });
    }
    beams
}

/// The relative error that rounding leaves in the beams. Near a critical angle, the direction of
/// the converted P wave is the square root of a small difference.
pub fn rounding(model: &Model, beams: &[Beam]) -> f64 {
    let reflected = beams[1..].iter().filter(|beam| beam.wave.wave == Wave::P);
    // A reflected wave comes from beyond the face that it leaves.
    let sines =
        reflected.map(|Beam { wave, .. }| wave.angle_to(model, wave.source.re.signum()).sin());
    let least = sines.fold(1.0, |least, sine| sine.norm().min(least));
    4.0 * f64::EPSILON / if model.wave == Wave::Sv { least.max(1e-8) } else { 1.0 }
}
