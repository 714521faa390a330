//! Break points of panels, ascending and with both ends exact, for [`Rule::composite`].
//!
//! Doubles are dense only at 0. To grade deeper than about 1e-14, measure from the singular point.
//!
//! [`Rule::composite`]: crate::Rule::composite

use num_complex::Complex64;

use crate::InvalidInput;
use crate::rules::map_to_panel;

const MAX_PANELS: usize = 1_000_000;

/// The fewest equal panels from `a` to `b` that are no longer than `longest`.
pub fn uniform(a: f64, b: f64, longest: f64) -> Result<Vec<f64>, InvalidInput> {
    check_range(a, b, longest)?;
    let count = ((b - a) / longest).ceil().max(1.0);
    let share = |k: usize| 2.0 * k as f64 / count - 1.0;
    let mut breaks: Vec<_> = (0..=count as usize).map(|k| map_to_panel(share(k), a, b)).collect();
    breaks.dedup();
    Ok(breaks)
}

/// Panels between `singular` and `far`, in either order, whose distance from `singular` shrinks by
/// `ratio` until the last is no longer than `shortest`. Any longer than `longest` is cut evenly.
///
/// ```
/// let breaks = quadrature::panels::graded(0.0, 1.0, 0.25, 0.02, 0.5)?;
/// assert_eq!(breaks, [0.0, 0.015625, 0.0625, 0.25, 0.625, 1.0]);
/// # Ok::<(), quadrature::InvalidInput>(())
/// ```
pub fn graded(
    singular: f64,
    far: f64,
    ratio: f64,
    shortest: f64,
    longest: f64,
) -> Result<Vec<f64>, InvalidInput> {
    InvalidInput::finite("singular", singular)?;
    InvalidInput::finite("far", far)?;
    check_range(singular.min(far), singular.max(far), longest)?;
    InvalidInput::within("ratio", ratio, 1e-3, 0.99)?;
    let shortest = resolvable(InvalidInput::positive("shortest", shortest)?, singular);
    let mut levels = vec![far];
    let mut offset = far - singular;
    while offset.abs() > shortest {
        offset *= ratio;
        levels.push(singular + offset);
    }
    levels.push(singular);
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let mut breaks = vec![levels[0]];
    for pair in levels.windows(2) {
        breaks.extend(&uniform(pair[0], pair[1], longest)?[1..]);
    }
    Ok(breaks)
}

/// Panels from `a` to `b`, halved until each is no longer than `longest`, nor than its distance
/// from any of the `singularities`, or else no longer than `shortest`.
///
/// A singularity on the range becomes a break. On the panels that keep their distance, n Gauss
/// nodes converge like 4.2^(−2n) or faster: 12 reach rounding.
pub fn around(
    a: f64,
    b: f64,
    singularities: &[Complex64],
    shortest: f64,
    longest: f64,
) -> Result<Vec<f64>, InvalidInput> {
    check_range(a, b, longest)?;
    InvalidInput::positive("shortest", shortest)?;
    let mut ahead = vec![b];
    for z in singularities {
        InvalidInput::finite("singularities", z.re)?;
        if InvalidInput::finite("singularities", z.im)? == 0.0 && a < z.re && z.re < b {
            ahead.push(z.re);
        }
    }
    ahead.sort_by(|x, y| y.total_cmp(x));
    ahead.dedup();
    let (mut breaks, mut from) = (vec![a], a);
    while let Some(&to) = ahead.last() {
        let (length, middle) = (to - from, 0.5 * from + 0.5 * to);
        // The margin keeps rounding from halving a panel that is exactly as long as its distance.
        let is_near = |z: &Complex64| (z - z.re.clamp(from, to)).norm() < 0.99 * length;
        let too_near = length > resolvable(shortest, middle) && singularities.iter().any(is_near);
        if too_near || length > resolvable(longest, middle) {
            ahead.push(middle);
        } else {
            breaks.push(to);
            ahead.pop();
            from = to;
            let few = breaks.len() <= 4 * MAX_PANELS;
            InvalidInput::unless(few, "shortest", shortest, "long enough for 4e6 panels at most")?;
        }
    }
    Ok(breaks)
}

/// `length`, or the least that doubles can still divide near `x`.
fn resolvable(length: f64, x: f64) -> f64 {
    length.max(16.0 * f64::EPSILON * x.abs()).max(1e-300)
}

fn check_range(a: f64, b: f64, longest: f64) -> Result<(), InvalidInput> {
    InvalidInput::finite("the start of the range", a)?;
    let valid = b > a && (b - a).is_finite();
    InvalidInput::unless(valid, "the end of the range", b, "finite and beyond its start")?;
    let valid = longest > 0.0 && b - a <= MAX_PANELS as f64 * longest;
    InvalidInput::unless(valid, "longest", longest, "at least a millionth of the range").map(drop)
}
