//! Exponents x of the static fields u ~ rˣ at the tip.
//!
//! For one wedge, sin xA = ±x sin A. For two, the determinant is a quadratic in Dundurs' constants
//! α and β, whose coefficients are built of K(A) = sin² xA − x² sin² A. The trivial roots 0, 0 and 1
//! are divided out in closed form, so that a root beside them keeps its digits.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Rectangle, Tolerance, ZeroSearch};

use crate::{Error, Wedge};

/// The most exponents that are listed.
#[doc(hidden)]
pub const MAX_EXPONENTS: usize = 100;

pub fn find(wedges: &[Wedge], count: usize) -> Result<Vec<Estimate<Complex64>>, Error> {
    InvalidInput::within("count", count as f64, 1.0, MAX_EXPONENTS as f64)?;
    let total: f64 = wedges.iter().map(|wedge| wedge.angle).sum();
    let thinnest = wedges.iter().map(|wedge| wedge.angle).fold(total, f64::min);
    // Roots lie π/total apart on average, and none beyond sinh(Im x · A) ≈ |x| for the thinnest A.
    let mut reach = (count as f64 + 1.37) * PI / total;
    for _ in 0..6 {
        let height = (4.0 + (reach + 20.0).ln()) / thinnest;
        let search = ZeroSearch::new(Rectangle::new([0.0, reach], [-0.37, height])?)
            .with_tolerance(Tolerance::new(1e-14)?)
            .with_max_step(1.0 / total);
        let zeros = match wedges {
            [a, b] if a.solid != b.solid => search.find(|x| bonded(a, b, x))?,
            _ => [search.find(|x| odd(total, x))?, search.find(|x| even(total, x))?].concat(),
        };
        let mut roots = Vec::new();
        for zero in zeros {
            let Estimate { mut value, error } = zero.position;
            let error = error + 2.0 * f64::EPSILON * value.norm();
            if value.im.abs() <= 4.0 * error {
                value.im = 0.0;
            }
            if value.re > error && value.im >= 0.0 {
                roots.extend(std::iter::repeat_n(Estimate::new(value, error), zero.multiplicity));
            }
        }
        if roots.len() >= count {
            roots.sort_by(|a, b| a.value.re.total_cmp(&b.value.re));
            roots.truncate(count);
            return Ok(roots);
        }
        reach *= 1.5;
    }
    Err(Error::Breakdown)
}

/// A rough lower bound on the real exponents, 1 at most, from the first change of sign.
pub fn least(wedges: &[Wedge]) -> f64 {
    let sign = |x: f64| match wedges {
        [a, b] => bonded(a, b, x.into()).re > 0.0,
        _ => even(wedges[0].angle, x.into()).re > 0.0,
    };
    // Complex or close roots change no sign. They come as low as ½ only in a re-entrant body.
    let total: f64 = wedges.iter().map(|wedge| wedge.angle).sum();
    let cap = (PI / total).min(if wedges.len() == 1 { 1.0 } else { 0.75 });
    let ladder = (0..40).rev().map(|step| cap * 0.85_f64.powi(step));
    let at_origin = sign(1e-5);
    ladder.take_while(|&x| sign(x) == at_origin).last().unwrap_or(1e-3)
}

fn sinc(z: Complex64) -> Complex64 {
    if z.norm_sqr() < 1e-16 { 1.0.into() } else { z.sin() / z }
}

/// (sin xA + x sin A)/x.
fn even(angle: f64, x: Complex64) -> Complex64 {
    angle * sinc(x * angle) + angle.sin()
}

/// (sin xA − x sin A)/(x(x − 1)).
fn odd(angle: f64, x: Complex64) -> Complex64 {
    if (x - 1.0).norm_sqr() > 0.25 {
        return (angle * sinc(x * angle) - angle.sin()) / (x - 1.0);
    }
    let half = 0.5 * angle;
    (angle * ((x + 1.0) * half).cos() * sinc((x - 1.0) * half) - angle.sin()) / x
}

/// The determinant over x²(x − 1).
fn bonded(first: &Wedge, second: &Wedge, x: Complex64) -> Complex64 {
    // (κ + 1)/4μ and (κ − 1)/4μ, with Kolosov's κ = 3 − 4ν.
    let [(plus_1, minus_1), (plus_2, minus_2)] = [first, second].map(|wedge| {
        let ratio = (wedge.solid.s_speed() / wedge.solid.p_speed()).powi(2);
        let plus = 0.5 / ((1.0 - ratio) * wedge.solid.shear_modulus().re);
        (plus, ratio * plus)
    });
    let sum = plus_1 + plus_2;
    let (share_1, share_2) = (plus_1 / sum, plus_2 / sum);
    let (alpha, beta) = (share_2 - share_1, (minus_2 - minus_1) / sum);
    let (a, b) = (first.angle, second.angle);
    let [k_a, k_b, k_sum] = [a, b, a + b].map(|angle| even(angle, x) * odd(angle, x));
    let (sin_a, sin_b) = (a.sin().powi(2), b.sin().powi(2));
    // The terms are grouped by powers of 1 ± α, so that none cancels at a high contrast.
    let square = x * x;
    let product = 4.0 * square * (x - 1.0) * k_a * k_b;
    let (with_a, with_b) = (4.0 * square * sin_b * k_a, 4.0 * square * sin_a * k_b);
    let (rigid_1, rigid_2) = (2.0 * share_2, 2.0 * share_1);
    (beta * beta - alpha * alpha) * product
        + (beta - alpha) * (rigid_1 * with_a - rigid_2 * with_b)
        + rigid_1 * rigid_1 * k_a
        + rigid_2 * rigid_2 * k_b
        + rigid_1 * rigid_2 * (k_sum - k_a - k_b)
}
