//! The precision with which samples were stored, read from the samples themselves.

/// How many values are looked at.
const PROBES: usize = 2048;
/// Samples with fewer levels than this, such as 1, 0, −1, are taken as exact.
const FEWEST_LEVELS: f64 = 8.0;

/// The spacing of the storable numbers near `peak`, the largest of `values`: that of integer PCM,
/// of a fixed number of decimals or digits, or of single or double precision.
pub fn spacing(values: &[f64], peak: f64) -> f64 {
    let nonzero: Vec<f64> = values.iter().map(|v| v.abs()).filter(|v| v.is_normal()).collect();
    let probes: Vec<f64> = nonzero.iter().step_by(nonzero.len() / PROBES + 1).copied().collect();
    let least = nonzero.iter().copied().fold(peak, f64::min);
    let on_grid = |v: &f64| (v / least - (v / least).round()).abs() < 1e-6;
    let printed_single = |&v: &f64| (v as f32).to_string().parse() == Ok(v);
    let spacings = [
        in_base(2.0, probes.iter().map(|&v| binary_places(v)), binary_places(peak).0),
        in_base(10.0, probes.iter().map(|&v| decimal_places(v)), decimal_places(peak).0),
        if peak < 1e8 * least && probes.iter().all(on_grid) { least } else { 0.0 },
        if probes.iter().all(printed_single) { peak * f64::from(f32::EPSILON) } else { 0.0 },
    ];
    let coarsest = spacings.into_iter().fold(0.0, f64::max);
    let double = peak * f64::EPSILON;
    if coarsest * FEWEST_LEVELS <= peak { coarsest.max(double) } else { double }
}

/// The spacing at place `top`, given each value's first and last place. If many values end at the
/// same lowest place the format has a fixed point; if not, a fixed number of digits.
fn in_base(base: f64, places: impl Iterator<Item = (i32, i32)>, top: i32) -> f64 {
    let places: Vec<_> = places.collect();
    let Some(lowest) = places.iter().map(|&(_, last)| last).min() else { return 0.0 };
    let longest = places.iter().map(|&(first, last)| first - last).max().unwrap_or(0);
    let at_lowest = places.iter().filter(|&&(_, last)| last == lowest).count();
    let fixed_point = at_lowest as f64 > 0.7 * (1.0 - 1.0 / base) * places.len() as f64;
    base.powi(if fixed_point { lowest } else { top - longest })
}

fn binary_places(value: f64) -> (i32, i32) {
    let first = (value.to_bits() >> 52) as i32 - 1023;
    (first, first - 52 + value.to_bits().trailing_zeros().min(52) as i32)
}

fn decimal_places(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let first: i32 = exponent.parse().unwrap_or(0);
    (first, first + 1 - digits.bytes().filter(u8::is_ascii_digit).count() as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_storage_format_is_recognised() {
        let check = |store: &dyn Fn(f64) -> f64, want: f64| {
            let wave = |n: f64| 3.3 * (-0.02 * n).exp() * (0.7 * n + 0.1).cos();
            let values: Vec<f64> = (0..900).map(|n| store(wave(f64::from(n)))).collect();
            let got = spacing(&values, values[0]);
            assert!(got > 0.99 * want && got < 2.0 * want, "got {got:e}, want {want:e}");
        };
        check(&|v| v, 2.0 * f64::EPSILON);
        check(&|v| f64::from(v as f32), 2.0 * f64::from(f32::EPSILON));
        check(&|v| (v as f32).to_string().parse().unwrap(), 2.0 * f64::from(f32::EPSILON));
        check(&|v| (v * 32768.0).round() / 32768.0, 1.0 / 32768.0);
        check(&|v| (v * 32767.0).round() / 32767.0, 1.0 / 32767.0);
        check(&|v| format!("{v:.5}").parse().unwrap(), 1e-5);
        check(&|v| format!("{v:.6e}").parse().unwrap(), 1e-6);
    }
}
