//! P_s(cos θ) of high degree, by recurrence from a low one: `specfun` would take milliseconds each.

use num_complex::Complex64;
use specfun::{WithDerivative, legendre};

/// The recurrence starts between this degree and the next.
const START: f64 = 40.0;

/// The function and its derivative by θ, for a degree near the real axis.
///
/// With σ the sign of cos θ and u = 1 − |cos θ|, it recurs E_s = P_s − σP_{s−1} beside P_s, which
/// keeps the digits near the axis: (s + 1)E_{s+1} = σ(sE_s − (2s + 1)uP_s), and sin θ P′ = σs(E − uP).
pub fn zonal(degree: impl Into<Complex64>, theta: f64) -> WithDerivative {
    let (degree, sin) = (degree.into(), theta.sin());
    let steps = (degree.re - START).floor();
    if steps < 1.0 || sin < 1e-100 {
        return legendre::complex_degree(degree, 0, theta);
    }
    let (sign, u) = (theta.cos().signum(), sin * sin / (1.0 + theta.cos().abs()));
    let first = degree - steps;
    let WithDerivative { mut value, derivative } = legendre::complex_degree(first, 0, theta);
    let mut gap = sign * sin * derivative / first + u * value;
    for s in (0..steps as u32).map(|step| first + f64::from(step)) {
        let share = (s + 1.0).inv();
        let pull = u * value;
        gap = sign * (gap - 2.0 * pull - share * (gap - pull));
        value = sign * value + gap;
    }
    WithDerivative { value, derivative: sign * degree * (gap - u * value) / sin }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_recurrence_loses_no_more_than_the_rounding_of_the_phase() {
        for degree in [41.0, 77.3, 640.5, 2999.9].map(|re| Complex64::new(re, 0.03)) {
            for theta in [0.0, 1e-6, 0.01, 1.0, 1.6, 2.5, 3.13, std::f64::consts::PI - 2e-6] {
                let [got, want] =
                    [zonal(degree, theta), legendre::complex_degree(degree, 0, theta)];
                let size = |a: Complex64, b: Complex64| a.norm().hypot((b / degree).norm());
                let miss = size(got.value - want.value, got.derivative - want.derivative);
                let bound = (64.0 + 2.0 * degree.re) * f64::EPSILON;
                assert!(miss <= bound * size(want.value, want.derivative), "{degree} at {theta}");
            }
        }
    }
}
