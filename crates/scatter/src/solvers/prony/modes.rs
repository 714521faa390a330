//! `kind = "modes"`: the fit of a signal, and its plot over the spectrum.

use std::f64::consts::PI;
use std::rc::Rc;

use num_complex::Complex64;
use prony::{FitMethod, FitOptions, Signal};
use rustfft::FftPlanner;

use super::{blame, signal};
use crate::failure::Failure;
use crate::input::{Refusal, Section, Value};
use crate::job::{Column, Job, decibels};
use crate::output::plot::{Label, Panel, Style};
use crate::sink::Rows;
use crate::table::Table;

/// The most points of a plotted spectrum.
const POINTS: usize = 3000;

pub fn read(file: &Section, output: &Section) -> Result<Job, Refusal> {
    let source = file.section("signal")?;
    let band = output.optional("band", Value::interval)?;
    let options = options(file, &source, output, band)?;
    let signal = Rc::new(signal::read(&source)?);
    signal.check(&options).map_err(|error| blame(&[output, &source], error))?;
    let columns = vec![
        Column::real("frequency", "Hz"),
        Column::real("decay_rate", "1/s"),
        Column::real("q_factor", ""),
        Column::real("amplitude", ""),
        Column::real("phase_deg", "°"),
        Column::error("Hz"),
    ];
    let plotted = Rc::clone(&signal);
    let job = Job::new(columns, &[], move |sink| {
        let fit = signal.fit(&options).map_err(Failure::failed)?;
        let mut rows = Rows::default();
        for mode in fit.modes() {
            rows.reals(&[mode.frequency.value, mode.decay_rate.value, mode.q_factor()]);
            rows.reals(&[mode.amplitude.value, mode.phase.value.to_degrees()]);
            rows.real(mode.frequency.error);
        }
        let (count, noise) = (fit.modes().len(), fit.noise_level());
        rows.remarks.notes.push(format!("modes: {count}; deviation of the noise: {noise:.3e}"));
        if !fit.met_tolerance() {
            rows.remarks.warn(
                "more than white noise is left after the fit, so modes may be missing or false \
                 and `error` too small; cut out the free decay by `span`, or raise `noise_floor`",
            );
        }
        rows.remarks.tolerance(fit.met_tolerance(), || "in the fit".into());
        sink.write(rows)
    });
    Ok(job.with_plot(move |table| plot(table, &plotted, band)))
}

fn options(
    file: &Section,
    source: &Section,
    output: &Section,
    band: Option<[f64; 2]>,
) -> Result<FitOptions, Refusal> {
    // The fit runs to convergence, whatever the tolerance.
    file.tolerance()?;
    let refuse = |error| blame(&[file, source, output], error);
    let methods = [("least-squares", FitMethod::LeastSquares), ("svd-prony", FitMethod::SvdProny)];
    let method = file.optional("method", |value| value.choice(&methods))?.unwrap_or_default();
    let mut options = FitOptions::default().with_method(method);
    if let Some([low, high]) = band {
        options = options.with_band(low, high).map_err(refuse)?;
    }
    if let Some(floor) = source.optional("noise_floor", Value::number)? {
        options = options.with_noise_floor(floor).map_err(refuse)?;
    }
    if method == FitMethod::SvdProny {
        if let Some(order) = file.optional("order", |value| value.whole(3..=400))? {
            options = options.with_order(order).map_err(refuse)?;
        }
        if let Some(agreement) = file.optional("repetition", Value::number)? {
            options = options.with_repetition(agreement).map_err(refuse)?;
        }
    }
    Ok(options)
}

/// Each mode at the height of its own spectral peak, over the spectrum; and the decay rates.
fn plot(table: &Table, signal: &Signal, band: Option<[f64; 2]>) -> Vec<Panel> {
    let [frequencies, decays, amplitudes] =
        ["frequency", "decay_rate", "amplitude"].map(|name| table.column(name).unwrap_or_default());
    let (rate, len) = (signal.sample_rate(), signal.samples().len() as f64);
    let peak = |((&frequency, &decay), &amplitude): ((&f64, &f64), &f64)| {
        let sum = (-decay * len / rate).exp_m1() / (-decay / rate).exp_m1();
        let halved = signal.is_real() && (2.0 * PI * frequency / rate).sin().abs() > 1e-12;
        let height = amplitude * if decay == 0.0 { len } else { sum } / rate;
        [frequency, decibels(Complex64::from(if halved { 0.5 * height } else { height }))]
    };
    let peaks = frequencies.iter().zip(decays).zip(amplitudes).map(peak).collect();
    let rates = frequencies.iter().zip(decays).map(|(&f, &decay)| [f, decay]).collect();
    let frequency = || Label::new("frequency", "Hz");
    vec![
        Panel::new(frequency(), Label::new("spectrum", "dB"))
            .with_series("signal", spectrum(signal, band), Style::Line)
            .with_series("modes", peaks, Style::Markers),
        Panel::new(frequency(), Label::new("decay rate", "1/s")).with_series(
            "",
            rates,
            Style::Markers,
        ),
    ]
}

/// The level of ∫ s(t)·exp(2πift) dt within the band: the highest in each of `POINTS` stretches.
fn spectrum(signal: &Signal, band: Option<[f64; 2]>) -> Vec<[f64; 2]> {
    let (rate, mut values) = (signal.sample_rate(), signal.samples().to_vec());
    let size = (4 * values.len()).clamp(2048, 1 << 22).max(values.len()).next_power_of_two();
    values.resize(size, Complex64::ZERO);
    FftPlanner::new().plan_fft_inverse(size).process(&mut values);
    let [low, high] = band.unwrap_or([-rate, rate]).map(|edge| edge / rate * size as f64);
    let half = size as i64 / 2;
    let first = (low.floor() as i64).max(if signal.is_real() { 0 } else { -half });
    let last = (high.ceil() as i64).min(half);
    let stretch = (last - first).max(0) / POINTS as i64 + 1;
    let point = |start: i64| {
        let value = |bin: i64| values[bin.rem_euclid(size as i64) as usize];
        let bin = (start..=last.min(start + stretch - 1))
            .max_by(|&a, &b| value(a).norm_sqr().total_cmp(&value(b).norm_sqr()))?;
        Some([bin as f64 * rate / size as f64, decibels(value(bin) / rate)])
    };
    (first..=last).step_by(stretch as usize).filter_map(point).collect()
}
