//! Everything that is written. CSV, JSON and NPY go out as the rows come; the rest needs the whole table.

mod csv;
mod destination;
mod json;
mod npy;
pub mod plot;
mod vtk;
mod wav;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use destination::Destination;

use crate::failure::Failure;
use crate::input::Refusal;
use crate::job::{Column, Plot, headers};
use crate::problem::Problem;
use crate::progress::Progress;
use crate::sink::Remarks;
use crate::table::Table;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Csv,
    Json,
    Npy,
    Svg,
    Png,
    Vtk,
    Wav,
}

impl Format {
    const ALL: [(&str, Self); 7] = [
        ("csv", Self::Csv),
        ("json", Self::Json),
        ("npy", Self::Npy),
        ("svg", Self::Svg),
        ("png", Self::Png),
        ("vtk", Self::Vtk),
        ("wav", Self::Wav),
    ];

    /// The format that `path` asks for, if it can hold a table of these columns.
    fn of(path: &Path, columns: &[Column]) -> Result<Self, Refusal> {
        let extension =
            if path == Path::new("-") { Some("csv".as_ref()) } else { path.extension() };
        let known = Self::ALL
            .into_iter()
            .find(|(name, _)| extension.is_some_and(|e| e.eq_ignore_ascii_case(name)));
        let has = |name| columns.iter().any(|column| column.name == name);
        let refuse = |why| Refusal::new(format!("cannot write {}: {why}", path.display()));
        match known {
            None => Err(refuse("its extension names no format")
                .help(format!("end the name in .{}", Self::ALL.map(|(name, _)| name).join(", .")))),
            Some((_, Self::Vtk)) if !(has("x") && (has("y") || has("z"))) => {
                Err(refuse("VTK holds a field, and this table has no positions")
                    .help("ask for a field at `points` or on a `grid`, or write .csv"))
            }
            Some((_, Self::Wav)) if !has("time") => {
                Err(refuse("WAV holds a time series, and this table has no `time`")
                    .help("ask for an output in time, or write .csv"))
            }
            Some((_, format)) => Ok(format),
        }
    }

    fn is_streamed(self) -> bool {
        matches!(self, Self::Csv | Self::Json | Self::Npy)
    }
}

/// The open outputs of a run. No file is touched before [`Self::finish`].
pub struct Outputs {
    destinations: Vec<(Format, Destination)>,
    solver: &'static str,
    headers: Vec<(String, &'static str)>,
    rows_written: usize,
    has_begun: bool,
    held: Option<Table>,
}

impl Outputs {
    /// Checks that each of `paths` can be written and is none of `inputs`. No path means standard output.
    pub fn open(paths: &[PathBuf], problem: &Problem, inputs: &[PathBuf]) -> Result<Self, Failure> {
        let job = &problem.job;
        let standard = [PathBuf::from("-")];
        let mut destinations = Vec::new();
        for path in if paths.is_empty() { &standard } else { paths } {
            destinations.push((Format::of(path, &job.columns)?, Destination::open(path, inputs)?));
        }
        let is_held = destinations.iter().any(|(format, _)| !format.is_streamed());
        Ok(Self {
            destinations,
            solver: problem.solver.name,
            headers: headers(&job.columns),
            rows_written: 0,
            has_begun: false,
            held: is_held.then(|| Table::new(&job.columns, job.rows)).transpose()?,
        })
    }

    /// Writes whole rows. The header waits for the first, so that a run that fails prints nothing.
    pub fn write(&mut self, cells: &[f64], progress: &Progress) -> Result<(), Failure> {
        let (solver, headers, width) = (self.solver, &self.headers, self.headers.len());
        for (format, out) in &mut self.destinations {
            let mut write = || {
                match format {
                    _ if self.has_begun => {}
                    Format::Csv => csv::header(out, headers)?,
                    Format::Json => json::header(out, solver, headers)?,
                    Format::Npy => npy::header(out, 0, width)?,
                    _ => {}
                }
                match format {
                    Format::Csv => csv::rows(out, cells, width),
                    Format::Json => json::rows(out, cells, width, self.rows_written == 0),
                    Format::Npy => npy::rows(out, cells),
                    _ => Ok(()),
                }
            };
            progress.suspend(&mut write).map_err(|error| out.failure(&error))?;
        }
        self.has_begun = true;
        self.rows_written += cells.len() / width;
        if let Some(table) = &mut self.held {
            table.extend(cells);
        }
        // With files still to be written, a reader that has gone does not end the run.
        match self.destinations.iter().all(|(_, out)| out.is_closed()) {
            true => Err(Failure::ClosedPipe),
            false => Ok(()),
        }
    }

    /// Completes every output, and only then puts the files in place.
    pub fn finish(mut self, plot: Plot, remarks: &mut Remarks) -> Result<(), Failure> {
        self.write(&[], &Progress::new(false))?;
        let is_plotted =
            self.destinations.iter().any(|(format, _)| matches!(format, Format::Svg | Format::Png));
        let panels = self.held.as_ref().filter(|_| is_plotted).map(plot).unwrap_or_default();
        for (format, out) in &mut self.destinations {
            let completed = match (format, &self.held) {
                (Format::Json, _) => json::footer(out, &remarks.warnings()),
                (Format::Npy, _) => npy::complete(out, self.rows_written, self.headers.len()),
                (Format::Svg, _) => out.write_all(plot::svg(&panels).as_bytes()),
                (Format::Png, _) => {
                    plot::png(&panels).map_err(io::Error::other).and_then(|png| out.write_all(&png))
                }
                (Format::Vtk, Some(table)) => vtk::write(out, table),
                (Format::Wav, Some(table)) => wav::write(out, table, remarks),
                _ => Ok(()),
            };
            completed.and_then(|()| out.flush()).map_err(|error| out.failure(&error))?;
        }
        for (_, out) in self.destinations {
            remarks.notes.extend(out.commit()?.map(|path| format!("wrote {}", path.display())));
        }
        Ok(())
    }
}
