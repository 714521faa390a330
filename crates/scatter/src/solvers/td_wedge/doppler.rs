//! The outputs `doppler` and `doppler-lines`, which join all pings.

use td_wedge::Window;

use super::echo::{Survey, failure, highest, pairs};
use crate::input::{Refusal, Section};
use crate::job::{Column, Job, decibels};
use crate::output::plot::{Panel, Quantity, Style};
use crate::sink::EMPTY;

impl Survey {
    pub fn doppler(self, frequencies: Vec<f64>, shifts: Vec<f64>, window: Window) -> Job {
        let columns = vec![
            Column::input("frequency", "Hz"),
            Column::input("shift", "Hz"),
            Column::complex("bifrequency", "1/m"),
            Column::real("level_db", "dB"),
            Column::error("1/m"),
        ];
        let job = Job::new(columns, &[frequencies.len(), shifts.len()], move |sink| {
            let solution =
                self.problem.doppler(&self.times, &frequencies, &shifts, window, self.tolerance);
            let solution = solution.map_err(failure)?;
            let mut rows = self.rows(highest(&frequencies), solution.met_tolerance());
            for (inputs, b) in pairs(&frequencies, &shifts).zip(solution.values()) {
                rows.reals(&inputs).complex(b.value).reals(&[decibels(b.value), b.error]);
            }
            sink.write(rows)
        });
        job.with_plot(|table| vec![Panel::of(table, &Quantity::real(table, "level_db"))])
    }

    pub fn mean_doppler(
        self,
        count: usize,
        frequencies: Vec<f64>,
        shifts: Vec<f64>,
        window: Window,
    ) -> Job {
        let columns = vec![
            Column::input("frequency", "Hz"),
            Column::input("shift", "Hz"),
            Column::real("power", "1/m²"),
            Column::real("standard_error", "1/m²"),
            Column::real("level_db", "dB"),
            Column::real("peak_shift", "Hz"),
            Column::real("width", "Hz"),
            Column::error("1/m²"),
        ];
        let job = Job::new(columns, &[frequencies.len(), shifts.len()], move |sink| {
            let Self { problem, times, tolerance, .. } = &self;
            let solution =
                problem.mean_doppler(count, times, &frequencies, &shifts, window, *tolerance);
            let solution = solution.map_err(failure)?;
            let mut rows = self.rows(highest(&frequencies), solution.met_tolerance());
            for (&frequency, spectrum) in frequencies.iter().zip(solution.values()) {
                let [peak, width] =
                    [spectrum.peak_shift, spectrum.width].map(|cell| cell.unwrap_or(EMPTY));
                for (index, (&shift, power)) in shifts.iter().zip(&spectrum.power).enumerate() {
                    let scatter =
                        spectrum.standard_error.as_ref().map_or(EMPTY, |errors| errors[index]);
                    rows.reals(&[frequency, shift, power.value, scatter]);
                    rows.reals(&[10.0 * power.value.log10(), peak, width, power.error]);
                }
            }
            sink.write(rows)
        });
        job.with_plot(|table| vec![Panel::of(table, &Quantity::real(table, "level_db"))])
    }

    pub fn lines(self, keys: &[Section], window: Window) -> Result<Job, Refusal> {
        let read_box = |keys: &Section| {
            let bounds =
                [keys.require("frequency")?.interval()?, keys.require("shift")?.interval()?];
            self.problem.check_box(&self.times, bounds).map_err(|invalid| keys.blame(invalid))?;
            Ok(bounds)
        };
        let boxes: Vec<_> = keys.iter().map(read_box).collect::<Result<_, Refusal>>()?;
        let columns = vec![
            Column::input("line", ""),
            Column::real("frequency", "Hz"),
            Column::real("shift", "Hz"),
            Column::real("level_db", "dB"),
            Column::error("Hz"),
        ];
        let job = Job::new(columns, &[boxes.len()], move |sink| {
            let solution =
                self.problem.lines(&self.times, &boxes, window, self.tolerance).map_err(failure)?;
            let sent: Vec<f64> =
                solution.values().iter().map(|line| line.frequency.value).collect();
            let mut rows = self.rows(highest(&sent), solution.met_tolerance());
            for (line, number) in solution.values().iter().zip(1_u32..) {
                rows.reals(&[number.into(), line.frequency.value, line.shift]);
                rows.reals(&[decibels(line.amplitude.value.into()), line.frequency.error]);
                if line.is_on_border {
                    rows.remarks.warn(format!(
                        "line {number} lies on the border of its box; widen the box"
                    ));
                }
            }
            sink.write(rows)
        });
        Ok(job.with_plot(|table| {
            let [shift, level] = ["shift", "level_db"].map(|name| Quantity::real(table, name));
            let points = shift.values.iter().zip(&level.values).map(|(&x, &y)| [x, y]).collect();
            vec![Panel::new(shift.label, level.label).with_series("", points, Style::Markers)]
        }))
    }
}
