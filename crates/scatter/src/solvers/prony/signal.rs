//! The table `[signal]`: samples from a sound file or from a table.

use num_complex::Complex64;
use prony::Signal;

use super::blame;
use crate::input::data_file::{self, Field};
use crate::input::{Refusal, Section, Value, wav};

const TIME: Field = Field { names: &["time", "t"], unit: "s" };
const VALUE: Field = Field { names: &["value", "signal", "amplitude"], unit: "" };
const REAL: Field = Field { names: &["value_re", "re", "real"], unit: "" };
const IMAGINARY: Field = Field { names: &["value_im", "im", "imag"], unit: "" };
/// Those at odd places start with the time.
const LAYOUTS: &[&[Field]] =
    &[&[VALUE], &[TIME, VALUE], &[REAL, IMAGINARY], &[TIME, REAL, IMAGINARY]];

pub fn read(section: &Section) -> Result<Signal, Refusal> {
    let file = section.require("file")?;
    let refuse = |error| blame(&[section], error);
    if file.file()?.extension().is_some_and(|end| end.eq_ignore_ascii_case("wav")) {
        let sound = wav::read(section, Signal::MAX_SAMPLES)?;
        let rate = agreed_rate(section, sound.sample_rate, 0.0)?;
        return Signal::real(within_span(section, &sound.samples, rate)?, rate).map_err(refuse);
    }
    let data = data_file::read_columns(&file, LAYOUTS)?;
    let (times, values) = data.columns.split_at(data.layout % 2);
    let rate = match times {
        // The solver refuses so few for their number.
        _ if data.lines.len() < Signal::MIN_SAMPLES => 1.0,
        [times] => {
            let (rate, doubt) =
                rate_of(times).map_err(|(row, why)| uneven(&file, data.lines[row], &why))?;
            agreed_rate(section, rate, doubt)?
        }
        _ => section
            .require("sample_rate")
            .map_err(|missing| missing.help("add `sample_rate = …` in Hz, or a column `time`"))?
            .positive()?,
    };
    match values {
        [re, im] => {
            let pairs = re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im));
            Signal::complex(within_span(section, &pairs.collect::<Vec<_>>(), rate)?, rate)
        }
        _ => Signal::real(within_span(section, &values[0], rate)?, rate),
    }
    .map_err(refuse)
}

/// The samples that the key `span` leaves.
fn within_span<'s, T>(section: &Section, samples: &'s [T], rate: f64) -> Result<&'s [T], Refusal> {
    let Some(span) = section.get("span") else { return Ok(samples) };
    let [from, to] = span.interval()?.map(|time| (time * rate).round());
    let (first, end) = (from as usize, (to as usize).saturating_add(1).min(samples.len()));
    if from < 0.0 || end.saturating_sub(first) < Signal::MIN_SAMPLES {
        let (least, duration) = (Signal::MIN_SAMPLES, samples.len() as f64 / rate);
        return Err(span.must_be(&format!("{least} samples or more, within 0 to {duration} s")));
    }
    Ok(&samples[first..end])
}

fn uneven(file: &Value, line: usize, why: &str) -> Refusal {
    data_file::refuse_row(file, line, why).help(
        "the times must rise in even steps: resample the signal, or drop the column and give \
         `sample_rate` if the times are only rounded",
    )
}

/// The key `sample_rate`, which must be within the relative `doubt` of the file's own rate; or that.
fn agreed_rate(section: &Section, own: f64, doubt: f64) -> Result<f64, Refusal> {
    let Some(given) = section.get("sample_rate") else { return Ok(own) };
    let rate = given.positive()?;
    if (rate / own - 1.0).abs() <= doubt + 1e-12 {
        Ok(rate)
    } else {
        Err(given.must_be(&format!("the file's own rate, {own} Hz")).help("remove it"))
    }
}

/// The sample rate and its relative doubt; or the first row at fault, and the fault.
fn rate_of(times: &[f64]) -> Result<(f64, f64), (usize, String)> {
    let last = times.len() - 1;
    let mut steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let usual = *steps.select_nth_unstable_by(last / 2, f64::total_cmp).1;
    let slack = (rounding(times) + 1e-5 * usual).min(0.2 * usual);
    for (row, pair) in (1..).zip(times.windows(2)) {
        let step = pair[1] - pair[0];
        if step <= 0.0 {
            return Err((row, format!("the time does not rise, from {} to {}", pair[0], pair[1])));
        } else if usual > 0.0 && (step - usual).abs() > 2.0 * slack {
            return Err((
                row,
                format!("the time step is {step:.6e} s, but {usual:.6e} s elsewhere"),
            ));
        }
    }
    // The line through the ends, and then the least-squares one, which averages the rounding away.
    let (step, middle) = ((times[last] - times[0]) / last as f64, 0.5 * last as f64);
    let offset = |n: usize| times[n] - times[0] - n as f64 * step;
    let mean = (0..=last).map(offset).sum::<f64>() / times.len() as f64;
    let moment: f64 = (0..=last).map(|n| (n as f64 - middle) * offset(n)).sum();
    let tilt = moment / (0..=last).map(|n| (n as f64 - middle).powi(2)).sum::<f64>();
    let miss = |n: usize| (offset(n) - mean - tilt * (n as f64 - middle)).abs();
    let worst = (0..=last).max_by(|&a, &b| miss(a).total_cmp(&miss(b))).unwrap_or(0);
    if miss(worst) > 1.4 * slack {
        return Err((worst, format!("the time is {:.3e} s away from even steps", miss(worst))));
    }
    Ok(((step + tilt).recip(), slack / (middle * step)))
}

/// How far printing, or single precision, may have moved a time.
fn rounding(times: &[f64]) -> f64 {
    let (mut most, mut lowest, mut highest) = (1, i32::MAX, i32::MIN);
    for time in times.iter().filter(|&&time| time != 0.0) {
        let text = format!("{:e}", time.abs());
        let (digits, place) = text.split_once('e').unwrap_or_default();
        let (digits, place) = (digits.len().max(2) as i32 - 1, place.parse().unwrap_or(0));
        (most, highest) = (most.max(digits), highest.max(place));
        lowest = lowest.min(place + 1 - digits);
    }
    // Formats with a fixed number of digits have six or more; the others have a fixed last place.
    let printed = 0.5 * 10_f64.powi(if most >= 6 { highest + 1 - most } else { lowest });
    let [first, last] = [times[0], times[times.len() - 1]];
    let largest = first.abs().max(last.abs());
    // Times far from their origin cannot have been kept in single precision.
    let single = f64::from(f32::EPSILON) * largest.min(10.0 * (last - first).abs());
    printed + single + 2.0 * f64::EPSILON * largest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(print: impl Fn(f64) -> String) -> Vec<f64> {
        (0..4000).map(|n| print(0.1 + f64::from(n) / 44_100.0).parse().unwrap()).collect()
    }

    #[test]
    fn rounded_times_give_the_rate() {
        for times in [
            times(|t| format!("{t}")),
            times(|t| format!("{t:.6}")),
            times(|t| format!("{t:.6e}")),
            times(|t| format!("{}", t as f32)),
        ] {
            assert!((rate_of(&times).unwrap().0 / 44_100.0 - 1.0).abs() < 1e-7);
        }
    }

    #[test]
    fn a_gap_a_slip_or_a_repeat_is_refused_at_its_row() {
        let faults: [fn(&mut Vec<f64>); 3] =
            [|t| drop(t.drain(700..701)), |t| t[700] += 3e-7, |t| t[700] = t[699]];
        for fault in faults {
            let mut times = times(|t| format!("{t}"));
            fault(&mut times);
            assert_eq!(rate_of(&times).err().map(|(row, _)| row), Some(700));
        }
        let whole = [0.0, 1.0, 2.0, 3.0, 4.0, 5.1, 6.0, 7.0, 8.0, 9.0, 10.0, 11.0];
        assert_eq!(rate_of(&whole).err().map(|(row, _)| row), Some(5));
    }
}
