//! Time series as WAV: the main value in 32-bit floats, unscaled, one channel for each setting of
//! the other inputs.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec, WavWriter};

use crate::sink::Remarks;
use crate::table::Table;

const MAX_CHANNELS: usize = 1024;

pub fn write(
    out: &mut (impl Write + Seek),
    table: &Table,
    remarks: &mut Remarks,
) -> io::Result<()> {
    let fail = |why: String| Err(io::Error::other(why));
    let time = table.column("time").unwrap_or_default();
    let channels = table.slices(&["time"]);
    let rows = channels.first().map_or(&[][..], |channel| &channel.rows);
    let &[first, .., last] = rows else { return fail("it needs two times at least".into()) };
    let step = (time[last] - time[first]) / (rows.len() - 1) as f64;
    let is_even = |rows: &[usize]| {
        rows.windows(2).all(|pair| (time[pair[1]] - time[pair[0]] - step).abs() < 1e-6 * step)
    };
    if channels.iter().any(|channel| channel.rows.len() != rows.len() || !is_even(&channel.rows)) {
        return fail(
            "its times must rise in even steps; give `time` as { from, to, count }".into(),
        );
    }
    if channels.len() > MAX_CHANNELS {
        return fail(format!(
            "{} channels are more than {MAX_CHANNELS}; shorten a sweep",
            channels.len()
        ));
    }
    let (rate, whole_rate) = (1.0 / step, (1.0 / step).round());
    // The header holds bytes a second in 32 bits.
    if whole_rate < 1.0 || whole_rate * 4.0 * channels.len() as f64 > f64::from(u32::MAX) {
        return fail(format!("WAV cannot hold a sample rate of {rate:e} Hz; change the time step"));
    }
    if (rate - whole_rate).abs() > 1e-9 * rate {
        remarks.warn(format!(
            "WAV holds whole sample rates, so {rate} Hz is written as {whole_rate} Hz"
        ));
    }
    let spec = WavSpec {
        channels: channels.len() as u16,
        sample_rate: whole_rate as u32,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let values = table.main_quantity().values;
    let write = || {
        let mut writer = WavWriter::new(out, spec)?;
        for sample in 0..rows.len() {
            channels
                .iter()
                .try_for_each(|channel| writer.write_sample(values[channel.rows[sample]] as f32))?;
        }
        writer.finalize()
    };
    write().map_err(io::Error::other)
}
