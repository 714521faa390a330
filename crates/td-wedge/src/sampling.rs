//! The samples of an impulse response.

use quadrature::InvalidInput;

/// Sample n stands at the time n/rate, and is the mean of the response over (n ± ½)/rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    rate: f64,
    first: f64,
    count: usize,
}

impl Sampling {
    /// The most samples of one response.
    const MAX_COUNT: usize = 1 << 22;

    /// The samples at `rate` Hz from that nearest to the start of `range` to that nearest its end.
    pub fn new(rate: f64, range: [f64; 2]) -> Result<Self, InvalidInput> {
        InvalidInput::within("sample_rate", rate, 1e-6, 1e12)?;
        for time in range {
            let valid = (time * rate).abs() <= 1e14;
            InvalidInput::unless(valid, "time_range", time, "within 1e14 samples of 0")?;
        }
        InvalidInput::unless(range[0] <= range[1], "time_range", range[1], "rising")?;
        let [first, last] = range.map(|time| (time * rate).round());
        let count = last - first + 1.0;
        if count > Self::MAX_COUNT as f64 {
            let requirement = format!("at most {} samples long", Self::MAX_COUNT);
            return Err(InvalidInput::new("time_range", count, requirement));
        }
        Ok(Self { rate, first, count: count as usize })
    }

    /// The number of samples.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The time of sample `index`, counted from the first, in seconds.
    pub fn time(&self, index: usize) -> f64 {
        (self.first + index as f64) / self.rate
    }

    /// Samples a second.
    pub fn rate(&self) -> f64 {
        self.rate
    }

    pub(crate) fn slots(&self, sound_speed: f64) -> Slots {
        Slots { width: sound_speed / self.rate, offset: self.first - 1.5, last: self.count + 1 }
    }
}

/// The samples as ranges of path length. Slot 0 takes all before them and slot `last` all after.
#[derive(Clone, Copy)]
pub(crate) struct Slots {
    pub width: f64,
    pub offset: f64,
    pub last: usize,
}

impl Slots {
    pub fn of(&self, path: f64) -> usize {
        ((path / self.width - self.offset) as usize).min(self.last)
    }

    /// The path at which `slot` begins.
    pub fn start(&self, slot: usize) -> f64 {
        (slot as f64 + self.offset) * self.width
    }
}
