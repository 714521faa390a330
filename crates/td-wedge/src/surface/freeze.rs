//! Freezing: each node takes the height that it has when the pulse reaches it.

use std::f64::consts::PI;

use fearless_simd::dispatch;
use quadrature::{Complex64, InvalidInput};
use rayon::prelude::*;
use specfun::kernels;

use super::{Grid, Shape, Surface};
use quadrature::vector::norm;

/// The most radians that a sea's fastest wave may turn while the pulse crosses half of the grid.
const MAX_TURN: f64 = 40.0;

/// A surface as one pulse finds it.
pub struct Frozen {
    pub grid: Grid,
    /// Row after row, and then padding, so that a whole vector can be read from any node.
    heights: Vec<f64>,
    /// The error of each wave, relative to its amplitude.
    pub error: f64,
}

impl Frozen {
    pub const PADDING: usize = 16;

    /// The heights from the first node of row `j` onwards.
    pub fn row(&self, j: usize) -> &[f64] {
        &self.heights[j * (self.grid.cells[0] + 1)..]
    }

    /// The heights of the centre vertices of a row of cells, with padding.
    pub fn centres(&self, j: usize) -> Vec<f64> {
        let pairs = self.row(j).windows(2).zip(self.row(j + 1).windows(2));
        let mean = |(a, b): (&[f64], &[f64])| 0.25 * ((a[0] + a[1]) + (b[0] + b[1]));
        pairs.take(self.grid.cells[0] + Self::PADDING - 1).map(mean).collect()
    }

    /// The height of the facet above a point that the grid covers.
    pub fn height_above(&self, point: [f64; 3]) -> f64 {
        let [(i, u), (j, v)] = [0, 1].map(|axis| {
            let place = (point[axis] + 0.5 * self.grid.size[axis]) / self.grid.step(axis);
            let cell = (place as usize).min(self.grid.cells[axis] - 1);
            (cell, 2.0 * (place - cell as f64) - 1.0)
        });
        let [a, b, c, d] =
            [self.row(j)[i], self.row(j)[i + 1], self.row(j + 1)[i], self.row(j + 1)[i + 1]];
        let twist = u.signum() * v.signum() * u.abs().min(v.abs());
        0.25 * (a + b + c + d + u * (b + d - a - c) + v * (c + d - a - b) + twist * (a + d - b - c))
    }
}

/// A sea during the passage of the pulse, at Chebyshev points in time.
#[derive(Default)]
struct Passage {
    middle: f64,
    half: f64,
    fields: Vec<Vec<Complex64>>,
    error: f64,
}

impl Surface {
    /// Refuses a surface that is too quick to be frozen.
    pub(crate) fn check_speed(&self, sound_speed: f64) -> Result<(), InvalidInput> {
        let name = "the surface's vertical speed";
        let slow = self.speed <= 0.5 * sound_speed;
        InvalidInput::unless(slow, name, self.speed, "at most half the sound speed")?;
        if let Shape::Sea(modes) = &self.shape {
            let turn = modes.fastest * self.radius() / sound_speed;
            let name = "the phase of the sea's fastest wave while sound crosses half of the grid";
            InvalidInput::within(name, turn, 0.0, MAX_TURN)?;
        }
        Ok(())
    }

    /// The radius of a sphere about the origin that holds the surface.
    pub(crate) fn radius(&self) -> f64 {
        norm([0.5 * self.grid.size[0], 0.5 * self.grid.size[1], self.reach])
    }

    /// The surface for a pulse sent from `source` at `time`, each wave good to `accuracy`.
    pub(crate) fn freeze(&self, source: [f64; 3], time: f64, speed: f64, accuracy: f64) -> Frozen {
        let passage = self.passage(source, time, speed, accuracy);
        // Each step shrinks the error, which at first is the height itself, by the surface's Mach number.
        let (mut steps, mut left) = (0, 1.0);
        while left > 0.1 * accuracy {
            (steps, left) = (steps + 1, left * self.speed / speed);
        }
        let width = self.grid.cells[0] + 1;
        let xs: Vec<f64> = (0..width).map(|i| self.grid.coordinate(0, i)).collect();
        let tapers: Vec<f64> = (0..width).map(|i| self.taper(0, i)).collect();
        let pulse =
            Pulse { surface: self, passage: &passage, xs, tapers, source, time, speed, steps };
        let mut heights = vec![0.0; self.grid.nodes() + Frozen::PADDING];
        heights[..self.grid.nodes()].par_chunks_mut(width).enumerate().for_each(|(j, row)| {
            dispatch!(specfun::simd::level(), _simd => pulse.freeze_row(j, row));
        });
        if let Shape::Sea(modes) = &self.shape {
            modes.recycle(passage.fields);
        }
        let latest = time.abs() + (norm(source) + self.radius()) / speed;
        let rate = if self.reach > 0.0 { self.speed / self.reach } else { 0.0 };
        Frozen {
            grid: self.grid,
            heights,
            error: passage.error + left + 2.0 * f64::EPSILON * rate * latest,
        }
    }

    fn passage(&self, source: [f64; 3], time: f64, speed: f64, accuracy: f64) -> Passage {
        let Shape::Sea(modes) = &self.shape else { return Passage::default() };
        let extent = [0.5 * self.grid.size[0], 0.5 * self.grid.size[1], self.reach];
        let [near, far] = [-1.0, 1.0].map(|side| {
            norm([0, 1, 2].map(|axis| (source[axis].abs() + side * extent[axis]).max(0.0))) / speed
        });
        let (middle, half) = (time + 0.5 * (far + near), (0.5 * (far - near)).max(1e-14 * far));
        // Interpolation of exp(iΩt) at n Chebyshev points is out by at most 2(ΩT/2)ⁿ/n!.
        // The waves fit the grid, so at low frequency their echoes cancel but for a share ΩT.
        let (mut count, mut error) = (0, 2.0 / (modes.fastest * half).clamp(1e-100, 1.0));
        while error > accuracy {
            error *= (0.5 * modes.fastest * half).powi(2) / f64::from((count + 1) * (count + 2));
            count += 2;
        }
        let at = |k: u32| middle + half * (PI * (f64::from(k) + 0.5) / f64::from(count)).cos();
        let times: Vec<[f64; 2]> = (0..count / 2).map(|k| [at(2 * k), at(2 * k + 1)]).collect();
        Passage { middle, half, fields: modes.fields(&times), error }
    }
}

struct Pulse<'a> {
    surface: &'a Surface,
    passage: &'a Passage,
    xs: Vec<f64>,
    tapers: Vec<f64>,
    source: [f64; 3],
    time: f64,
    speed: f64,
    steps: usize,
}

impl Pulse<'_> {
    /// Iterates z ← ζ(x, y, τ + |(x, y, z) − S|/c).
    #[inline(always)]
    fn freeze_row(&self, j: usize, row: &mut [f64]) {
        let (y, taper) = (self.surface.grid.coordinate(1, j), self.surface.taper(1, j));
        let series = self.series(j);
        let [mut times, mut next, mut a, mut b] = [(); 4].map(|()| vec![0.0; row.len()]);
        let ([sx, sy, sz], slowness) = (self.source, 1.0 / self.speed);
        for _ in 0..self.steps {
            for ((time, x), z) in times.iter_mut().zip(&self.xs).zip(&*row) {
                let square = (x - sx) * (x - sx) + (y - sy) * (y - sy) + (z - sz) * (z - sz);
                *time = self.time + square.sqrt() * slowness;
            }
            self.heights(j, &series, &times, &mut next, [&mut a, &mut b]);
            for ((z, new), weight) in row.iter_mut().zip(&next).zip(&self.tapers) {
                *z = new * weight * taper;
            }
        }
    }

    /// The Chebyshev coefficients in time of a row of the sea, one list for each degree.
    #[inline(always)]
    fn series(&self, j: usize) -> Vec<Vec<f64>> {
        let ([nx, ny], count) = (self.surface.grid.cells, 2 * self.passage.fields.len());
        let mut series = vec![vec![0.0; nx + 1]; count];
        for (degree, sums) in series.iter_mut().enumerate() {
            let scale = if degree == 0 { 1.0 } else { 2.0 } / count as f64;
            for (pair, field) in self.passage.fields.iter().enumerate() {
                let angle = |k: usize| PI * degree as f64 * (k as f64 + 0.5) / count as f64;
                let [first, second] = [2 * pair, 2 * pair + 1].map(|k| scale * angle(k).cos());
                for (sum, value) in sums.iter_mut().zip(&field[j % ny * nx..][..nx]) {
                    *sum += first * value.re + second * value.im;
                }
            }
            sums[nx] = sums[0];
        }
        series
    }

    /// ζ along row `j`, each node at its own time.
    #[inline(always)]
    fn heights(
        &self,
        j: usize,
        series: &[Vec<f64>],
        times: &[f64],
        out: &mut [f64],
        [a, b]: [&mut [f64]; 2],
    ) {
        let grid = self.surface.grid;
        out.fill(0.0);
        match &self.surface.shape {
            Shape::Waves(waves) => {
                let mut phases = vec![0.0; out.len()];
                for wave in waves {
                    let start = wave.wavevector[1] * grid.coordinate(1, j) + wave.phase;
                    for ((phase, x), time) in phases.iter_mut().zip(&self.xs).zip(times) {
                        *phase = start + wave.wavevector[0] * x - wave.angular_frequency * time;
                    }
                    kernels::sin_cos(&phases, a, b);
                    for (z, cos) in out.iter_mut().zip(&*b) {
                        *z += wave.amplitude * cos;
                    }
                }
            }
            Shape::Sea(_) => {
                // Clenshaw's recurrence, with `a` one step behind `out`.
                let (middle, scale) = (self.passage.middle, 1.0 / self.passage.half);
                a.fill(0.0);
                for (degree, terms) in series.iter().enumerate().rev() {
                    let factor = if degree == 0 { scale } else { 2.0 * scale };
                    for (((z, behind), time), term) in
                        out.iter_mut().zip(&mut *a).zip(times).zip(terms)
                    {
                        (*z, *behind) = (factor * (time - middle) * *z - *behind + term, *z);
                    }
                }
            }
            Shape::Frames { times: frames, heights } => {
                for (i, (z, time)) in out.iter_mut().zip(times).enumerate() {
                    let at = |frame: usize| heights[frame * grid.nodes() + j * self.xs.len() + i];
                    *z = match frames.partition_point(|frame| frame <= time) {
                        0 => at(0),
                        next if next == frames.len() => at(next - 1),
                        next => {
                            let share =
                                (time - frames[next - 1]) / (frames[next] - frames[next - 1]);
                            at(next - 1) + share * (at(next) - at(next - 1))
                        }
                    };
                }
            }
        }
    }
}
