//! Solves frequency by frequency, with all sources at once where they fit in memory.

use std::ops::Range;

use bem_axisym::{Error, Problem, Source, Tolerance};

use super::items::Items;
use crate::failure::Failure;
use crate::input::Sweep;
use crate::sink::{Rows, Sink};

/// The most sources, and the most rows, that share a factorisation.
const MAX_SOURCES: usize = 361;
const MAX_ROWS: usize = 2_000_000;
/// Frequencies run side by side while their matrices fit in this together.
const SHARED_BYTES: usize = 256 << 20;

pub struct Run {
    pub problem: Problem,
    pub frequencies: Sweep,
    /// The incidences of plane waves in degrees; without them, `source` is the only one.
    pub angles: Option<Sweep>,
    pub source: Source,
    pub items: Items,
    pub tolerance: Tolerance,
}

impl Run {
    pub fn source_count(&self) -> usize {
        self.angles.as_ref().map_or(1, Sweep::len)
    }

    /// The number of sources in a group.
    fn group(&self) -> usize {
        let most = (MAX_ROWS / self.items.len()).clamp(1, MAX_SOURCES);
        self.source_count().div_ceil(self.source_count().div_ceil(most))
    }

    fn sources(&self, range: Range<usize>) -> Result<Vec<Source>, Error> {
        let Some(angles) = &self.angles else { return Ok(vec![self.source]) };
        range.map(|index| Source::plane(angles.get(index).to_radians())).collect()
    }

    /// Checks a frequency, and gives the bytes that it needs.
    pub fn memory(&self, frequency: f64) -> Result<usize, Error> {
        let sources = self.sources(0..self.group())?;
        self.problem.check(frequency, &sources, &self.items.output, self.tolerance)
    }

    pub fn write(&self, sink: &mut Sink) -> Result<(), Failure> {
        let groups = self.source_count().div_ceil(self.group());
        let count = self.frequencies.len() * groups;
        let fill = |index: usize, rows: &mut Rows| {
            self.fill(rows, self.frequencies.get(index / groups), index % groups)
                .map_err(Failure::failed)
        };
        let bytes = self.memory(self.frequencies.bounds()[1]).map_err(Failure::failed)?;
        if bytes.saturating_mul(rayon::current_num_threads()) <= SHARED_BYTES {
            return sink.parallel(count, self.group() * self.items.len(), fill);
        }
        // One large problem at a time: its own rows and modes fill the threads.
        sink.progress().expect(count);
        for index in 0..count {
            let mut rows = Rows::default();
            fill(index, &mut rows)?;
            sink.write(rows)?;
            sink.progress().advance();
        }
        Ok(())
    }

    fn fill(&self, rows: &mut Rows, frequency: f64, group: usize) -> Result<(), Error> {
        let range = group * self.group()..self.source_count().min((group + 1) * self.group());
        let sources = self.sources(range.clone())?;
        let solution =
            self.problem.solve(frequency, &sources, &self.items.output, self.tolerance)?;
        for (source, index) in range.enumerate() {
            let mut inputs = vec![frequency];
            inputs.extend(self.angles.as_ref().map(|angles| angles.get(index)));
            self.items.write(rows, &inputs, solution.values(source));
        }
        rows.remarks.tolerance(solution.met_tolerance(), || format!("at {frequency} Hz"));
        Ok(())
    }
}
