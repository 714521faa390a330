//! A radial potential q(r, t), piecewise polynomial in r.

use num_complex::Complex64;
use quadrature::InvalidInput;

use crate::Error;

const MAX_PIECES: usize = 10_000;
const MAX_DEGREE: usize = 40;
/// The range of q·R². A deeper well has hundreds of bound states, each slow to reach.
const STRENGTHS: [f64; 2] = [-1e6, 1e8];
/// Radii and the speed lie between this and its reciprocal.
const SMALLEST: f64 = 1e-30;

/// A shell from its `radius` down to the next layer's, in which q is a polynomial in r.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    radius: f64,
    coefficients: Vec<f64>,
    modulation: Complex64,
}

impl Layer {
    /// A layer of outer `radius` in metres, with a constant `potential` in 1/m².
    pub fn constant(radius: f64, potential: f64) -> Result<Self, Error> {
        Self::polynomial(radius, &[potential])
    }

    /// A layer with q = Σ `coefficients[j]`·rʲ, of degree 40 at most.
    pub fn polynomial(radius: f64, coefficients: &[f64]) -> Result<Self, Error> {
        magnitude("radius", radius)?;
        if !(1..=MAX_DEGREE + 1).contains(&coefficients.len()) {
            let problem = "must be a number, or a list of 1 to 41 coefficients";
            return Err(Error::Inconsistent { name: "potential", problem });
        }
        for &coefficient in coefficients {
            InvalidInput::finite("potential", coefficient)?;
        }
        Ok(Self { radius, coefficients: coefficients.to_vec(), modulation: Complex64::ZERO })
    }

    /// Adds `amplitude`·sin(νt + `phase`) to q, where ν is given by [`Potential::periodic`].
    pub fn with_modulation(self, amplitude: f64, phase: f64) -> Result<Self, Error> {
        InvalidInput::finite("modulation", amplitude)?;
        InvalidInput::finite("modulation_phase", phase)?;
        Ok(Self { modulation: Complex64::from_polar(amplitude, phase), ..self })
    }
}

/// The potential q of the wave equation u_tt = c²(Δu − q·u): real, and zero beyond a radius R.
#[derive(Clone, Debug, PartialEq)]
pub struct Potential {
    /// From the centre outwards, in units of R. The last is not zero.
    pub(super) pieces: Vec<Piece>,
    pub(super) radius: f64,
    pub(super) sound_speed: f64,
    pub(super) modulation_omega: Option<f64>,
}

/// q = Σ cⱼ·(r − `origin`)ʲ + Im(`modulation`·exp(iνt)) between two radii.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Piece {
    pub inner: f64,
    pub outer: f64,
    pub origin: f64,
    pub coefficients: Vec<f64>,
    pub modulation: Complex64,
}

impl Potential {
    /// Static layers, from the outside in. The last reaches the centre.
    pub fn layered(layers: &[Layer]) -> Result<Self, Error> {
        if layers.iter().any(|layer| layer.modulation != Complex64::ZERO) {
            let problem = "needs the angular frequency `modulation_omega`";
            return Err(Error::Inconsistent { name: "modulation", problem });
        }
        Self::from_layers(layers, None)
    }

    /// Layers that are modulated at the angular frequency `modulation_omega`, ν, in rad/s.
    pub fn periodic(layers: &[Layer], modulation_omega: f64) -> Result<Self, Error> {
        let omega = InvalidInput::positive("modulation_omega", modulation_omega)?;
        Self::from_layers(layers, Some(omega))
    }

    /// A static q that is linear between its `values` at `radii`, which rise from 0.
    pub fn profile(radii: &[f64], values: &[f64]) -> Result<Self, Error> {
        if radii.len() != values.len() {
            let problem = "must have one value for each radius";
            return Err(Error::Inconsistent { name: "potential", problem });
        }
        if !(2..=MAX_PIECES + 1).contains(&radii.len()) {
            let problem = "must be a list of 2 to 10001 radii";
            return Err(Error::Inconsistent { name: "radius", problem });
        }
        InvalidInput::unless(radii[0] == 0.0, "radius", radii[0], "0 at the first point")?;
        let piece = |(r, q): (&[f64], &[f64])| {
            InvalidInput::unless(r[1] > r[0], "radius", r[1], "above the one before it")?;
            magnitude("radius", r[1])?;
            let start = InvalidInput::finite("potential", q[0])?;
            let slope = (InvalidInput::finite("potential", q[1])? - start) / (r[1] - r[0]);
            let (coefficients, modulation) = (vec![start, slope], Complex64::ZERO);
            Ok(Piece { inner: r[0], outer: r[1], origin: r[0], coefficients, modulation })
        };
        let pieces = radii.windows(2).zip(values.windows(2)).map(piece);
        Self::new(pieces.collect::<Result<_, Error>>()?, None)
    }

    /// Sets the speed c in m/s, which is otherwise 1.
    pub fn with_sound_speed(self, sound_speed: f64) -> Result<Self, Error> {
        Ok(Self { sound_speed: magnitude("sound_speed", sound_speed)?, ..self })
    }

    fn from_layers(layers: &[Layer], modulation_omega: Option<f64>) -> Result<Self, Error> {
        if !(1..=MAX_PIECES).contains(&layers.len()) {
            let problem = "must be given from 1 to 10000 times";
            return Err(Error::Inconsistent { name: "layer", problem });
        }
        let (mut pieces, mut inner) = (Vec::new(), 0.0);
        for Layer { radius, coefficients, modulation } in layers.iter().rev().cloned() {
            let order = "below that of the layer before it: layers go from the outside in";
            InvalidInput::unless(inner < radius, "radius", inner, order)?;
            pieces.push(Piece { inner, outer: radius, origin: 0.0, coefficients, modulation });
            inner = radius;
        }
        Self::new(pieces, modulation_omega)
    }

    fn new(mut pieces: Vec<Piece>, modulation_omega: Option<f64>) -> Result<Self, Error> {
        for piece in &mut pieces {
            while piece.coefficients.pop_if(|last| *last == 0.0).is_some() {}
        }
        while pieces.pop_if(|last| last.is_empty()).is_some() {}
        let radius = pieces.last().map_or(1.0, |piece| piece.outer);
        for piece in &mut pieces {
            for length in [&mut piece.inner, &mut piece.outer, &mut piece.origin] {
                *length /= radius;
            }
            for (coefficient, power) in piece.coefficients.iter_mut().zip(2..) {
                *coefficient = (0..power).fold(*coefficient, |scaled, _| scaled * radius);
            }
            piece.modulation *= radius * radius;
            let terms: f64 = piece.coefficients.iter().map(|c| c.abs()).sum();
            let [low, high] = if terms < 1e100 { piece.range() } else { [f64::INFINITY; 2] };
            if low < STRENGTHS[0] || high > STRENGTHS[1] {
                let worst = if low < STRENGTHS[0] { low } else { high };
                let limits = "such that q·R², with its modulation, lies between -1e6 and 1e8";
                return Err(InvalidInput::new("potential", worst / radius / radius, limits).into());
            }
        }
        Ok(Self { pieces, radius, sound_speed: 1.0, modulation_omega })
    }

    /// The angular frequency c/R, in which the solvers count.
    pub(super) fn unit(&self) -> f64 {
        self.sound_speed / self.radius
    }
}

impl Piece {
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty() && self.modulation == Complex64::ZERO
    }

    /// The static part of q.
    pub fn at(&self, r: f64) -> f64 {
        self.coefficients.iter().rev().fold(0.0, |sum, c| sum * (r - self.origin) + c)
    }

    /// Sets `series` to the Taylor coefficients of the static part about `r`.
    pub fn expand(&self, r: f64, series: &mut Vec<f64>) {
        series.clone_from(&self.coefficients);
        for done in 0..series.len() {
            for j in (done + 1..series.len()).rev() {
                series[j - 1] += (r - self.origin) * series[j];
            }
        }
    }

    /// The least and the greatest q at any time, from samples.
    pub fn range(&self) -> [f64; 2] {
        let count = self.coefficients.len().max(1).pow(2);
        let radius = |j: usize| self.inner + (self.outer - self.inner) * j as f64 / count as f64;
        let swing = self.modulation.norm();
        (0..=count)
            .map(|j| self.at(radius(j)))
            .fold([f64::MAX, f64::MIN], |[low, high], q| [low.min(q - swing), high.max(q + swing)])
    }
}

fn magnitude(name: &'static str, value: f64) -> Result<f64, InvalidInput> {
    InvalidInput::within(name, InvalidInput::positive(name, value)?, SMALLEST, SMALLEST.recip())
}
