//! Half a straight segment, or a quarter of an ellipse.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::{Point, dot, minus, norm, plus};

/// A curve that starts at a corner or a pole, its anchor. Points are held as offsets from there, so
/// that they keep their relative accuracy where the panels are smallest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub anchor: Point,
    /// From the anchor to the other end.
    pub span: Point,
    /// The offset is (span₀·sin t, span₁·(1 − cos t)) if curved, and span·t if not.
    pub curved: bool,
    /// 1 if the body lies to the left as t grows, −1 if to the right.
    pub side: f64,
}

/// The size of the Bernstein ellipse of [a, b] through `t`: n nodes interpolate a function that is
/// singular there to about this to the power −n.
pub fn bernstein(t: Complex64, [a, b]: [f64; 2]) -> f64 {
    let axis = (norm([t.re - a, t.im]) + norm([t.re - b, t.im])) / (b - a);
    axis + (axis * axis - 1.0).max(0.0).sqrt()
}

impl Piece {
    /// The parameter runs from 0 to this.
    pub fn end(&self) -> f64 {
        if self.curved { FRAC_PI_2 } else { 1.0 }
    }

    pub fn offset(&self, t: f64) -> Point {
        self.chord(0.0, t).0
    }

    pub fn point(&self, t: f64) -> Point {
        plus(self.anchor, self.offset(t))
    }

    pub fn tangent(&self, t: f64) -> Point {
        self.chord(t, 0.0).1
    }

    pub fn speed(&self, t: f64) -> f64 {
        norm(self.tangent(t))
    }

    /// The unit normal, out of the body, that belongs to a tangent.
    pub fn normal(&self, tangent: Point) -> Point {
        let scale = self.side / norm(tangent);
        [tangent[1] * scale, -tangent[0] * scale]
    }

    /// The vector from t to t + `step`, without cancellation, and the tangent at its end.
    #[inline]
    pub fn chord(&self, t: f64, step: f64) -> (Point, Point) {
        let [b, a] = self.span;
        if !self.curved {
            return ([b * step, a * step], self.span);
        }
        let (sin, cos) = (t + 0.5 * step).sin_cos();
        let (half_sin, half_cos) = (0.5 * step).sin_cos();
        let tangent =
            [b * (cos * half_cos - sin * half_sin), a * (sin * half_cos + cos * half_sin)];
        ([2.0 * b * cos * half_sin, 2.0 * a * sin * half_sin], tangent)
    }

    pub fn radius_of_curvature(&self, t: f64) -> f64 {
        self.speed(t).powi(3) / (self.span[0] * self.span[1]).abs()
    }

    /// The length up to each of `steps` + 1 evenly spaced parameters, by the midpoint rule.
    pub fn lengths(&self, steps: usize) -> Vec<f64> {
        let step = self.end() / steps as f64;
        let mut lengths = vec![0.0];
        for i in 0..steps {
            lengths.push(lengths[i] + step * self.speed((i as f64 + 0.5) * step));
        }
        lengths
    }

    /// The parameter at a `fraction` of the length, from a table of [`Self::lengths`].
    pub fn parameter_at(&self, lengths: &[f64], fraction: f64) -> f64 {
        let steps = lengths.len() - 1;
        let length = fraction * lengths[steps];
        let i = lengths.partition_point(|&l| l <= length).clamp(1, steps) - 1;
        let within = (length - lengths[i]) / (lengths[i + 1] - lengths[i]);
        self.end() * ((i as f64 + within) / steps as f64).min(1.0)
    }

    /// The parameter of the nearest point, and the distance from it.
    pub fn nearest(&self, point: Point) -> (f64, f64) {
        let x = minus(point, self.anchor);
        let at = |t: f64| (t, norm(minus(x, self.offset(t))));
        if !self.curved {
            return at((dot(x, self.span) / dot(self.span, self.span)).clamp(0.0, 1.0));
        }
        // On a quarter of an ellipse the distance has one interior minimum at most.
        let (mut low, mut high) = (0.0, FRAC_PI_2);
        for _ in 0..54 {
            let middle = 0.5 * (low + high);
            let (offset, tangent) = self.chord(0.0, middle);
            if dot(minus(x, offset), tangent) > 0.0 { low = middle } else { high = middle }
        }
        [at(0.0), at(FRAC_PI_2)].into_iter().fold(at(low), |a, b| if b.1 < a.1 { b } else { a })
    }

    /// The complex parameters at which the distance from the point at `offset` vanishes.
    pub fn roots(&self, offset: Point) -> [Complex64; 2] {
        let [b, a] = self.span;
        if !self.curved {
            return [Complex64::new(offset[0], offset[1]) / Complex64::new(b, a); 2];
        }
        // b sin t − i·a cos t = w is (a + b)u² − 2iwu + a − b = 0 in u = exp(it).
        let iw = Complex64::new(a.abs() - offset[1] * a.signum(), offset[0] * b.signum());
        let (sum, difference) = (a.abs() + b.abs(), a.abs() - b.abs());
        let root = (iw * iw - sum * difference).sqrt();
        let large = if (iw.conj() * root).re >= 0.0 { iw + root } else { iw - root };
        [large / sum, difference / large].map(|u| match u.norm_sqr() {
            square if square > 0.0 && square.is_finite() => {
                Complex64::new(u.arg(), -0.5 * square.ln())
            }
            _ => Complex64::new(0.0, 1e3),
        })
    }

    /// The complex parameter of the focus, where the speed vanishes.
    pub fn focus(&self) -> Option<Complex64> {
        let [b, a] = self.span.map(f64::abs);
        let place = if a > b { 0.0 } else { FRAC_PI_2 };
        (self.curved && a != b).then(|| Complex64::new(place, (a.min(b) / a.max(b)).atanh()))
    }
}
