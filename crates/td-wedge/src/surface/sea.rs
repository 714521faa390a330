//! Pierson–Moskowitz seas, summed by FFT.

use std::f64::consts::{PI, TAU};
use std::sync::{Arc, Mutex};

use quadrature::{Complex64, InvalidInput};
use rayon::prelude::*;
use rustfft::FftPlanner;
use specfun::kernels;

use super::Grid;
use crate::GRAVITY;
use crate::solution::largest;

/// Rows that are transposed together, to use whole cache lines.
const BLOCK: usize = 16;

/// A fully developed sea: Ψ = 0.0081/(2K⁴) · exp(−0.74g²/(K²U⁴)) · cos²((ψ − ψw)/2)/π.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sea {
    wind_speed: f64,
    wind_direction: f64,
    seed: u64,
    max_wavenumber: f64,
}

impl Sea {
    /// The wind has `wind_speed` at 19.5 m and blows towards the angle `wind_direction` from +x.
    /// The waves' phases come from SplitMix64 with the state `seed`.
    pub fn new(wind_speed: f64, wind_direction: f64, seed: u64) -> Result<Self, InvalidInput> {
        Ok(Self {
            wind_speed: InvalidInput::within("wind_speed", wind_speed, 0.01, 100.0)?,
            wind_direction: InvalidInput::finite("wind_direction", wind_direction)? % TAU,
            seed,
            max_wavenumber: f64::INFINITY,
        })
    }

    /// Drops the waves of a larger wavenumber, in rad/m.
    pub fn with_max_wavenumber(self, wavenumber: f64) -> Result<Self, InvalidInput> {
        Ok(Self { max_wavenumber: InvalidInput::positive("max_wavenumber", wavenumber)?, ..self })
    }

    pub(super) fn later(self, index: u64) -> Self {
        Self { seed: self.seed.wrapping_add(index), ..self }
    }

    /// The phase of wave number `index`, in turns.
    fn turns(&self, index: usize) -> f64 {
        let mut v = self.seed.wrapping_add((index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15));
        v = (v ^ (v >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        v = (v ^ (v >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((v ^ (v >> 31)) >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Ω and the complex amplitude, at the grid's first node, of the wave in this bin of the FFT.
    fn wave(&self, grid: Grid, bin: [usize; 2]) -> (f64, Complex64) {
        let Grid { size, cells } = grid;
        let place = [0, 1].map(|axis| (bin[axis] + cells[axis] / 2) % cells[axis]);
        let order = [0, 1].map(|axis| place[axis] as f64 - (cells[axis] / 2) as f64);
        let [kx, ky] = [0, 1].map(|axis| TAU * order[axis] / size[axis]);
        let k = kx.hypot(ky);
        if k == 0.0 || k > self.max_wavenumber {
            return (0.0, Complex64::ZERO);
        }
        let cutoff = (-0.37 * (GRAVITY / (k * self.wind_speed.powi(2))).powi(2)).exp();
        let spreading = (0.5 * (ky.atan2(kx) - self.wind_direction)).cos().abs();
        let amplitude =
            (0.0081 * 4.0 * PI / (size[0] * size[1])).sqrt() * cutoff * spreading / (k * k);
        let sign = if (order[0] + order[1]) % 2.0 == 0.0 { 1.0 } else { -1.0 };
        let phase = TAU * self.turns(place[1] * cells[0] + place[0]);
        ((GRAVITY * k).sqrt(), Complex64::from_polar(sign * amplitude, phase))
    }
}

/// The Hermitian spectrum of ζ, P·cos Ωt + Q·sin Ωt, with the bins of y varying fastest.
#[derive(Clone, Debug)]
pub struct Modes {
    pub(super) sea: Sea,
    cells: [usize; 2],
    frequencies: Vec<f64>,
    parts: Vec<[Complex64; 2]>,
    /// The greatest Ω.
    pub(super) fastest: f64,
    /// Fields that are done with. Fresh pages for every ping would cost more than its FFTs.
    spare: Arc<Mutex<Vec<Vec<Complex64>>>>,
}

impl Modes {
    pub(super) fn new(grid: Grid, sea: Sea) -> Self {
        let [nx, ny] = grid.cells;
        let (frequencies, waves): (Vec<f64>, Vec<Complex64>) =
            (0..nx * ny).into_par_iter().map(|bin| sea.wave(grid, [bin / ny, bin % ny])).unzip();
        let part = |bin: usize| {
            let opposite = waves[(nx - bin / ny) % nx * ny + (ny - bin % ny) % ny].conj();
            [0.5 * (waves[bin] + opposite), 0.5 * Complex64::I * (opposite - waves[bin])]
        };
        let parts = (0..nx * ny).into_par_iter().map(part).collect();
        let fastest = largest(frequencies.iter().copied());
        Self { sea, cells: grid.cells, frequencies, parts, fastest, spare: Arc::default() }
    }

    /// The standard deviations of ζ and of ∂ζ/∂t.
    pub(super) fn deviations(&self) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for (omega, [p, q]) in self.frequencies.iter().zip(&self.parts) {
            let variance = 0.5 * (p.norm_sqr() + q.norm_sqr());
            sums = [sums[0] + variance, sums[1] + variance * omega * omega];
        }
        sums.map(f64::sqrt)
    }

    /// For each pair of `times`, ζ at the first plus i times ζ at the second, on nx × ny nodes.
    pub(super) fn fields(&self, times: &[[f64; 2]]) -> Vec<Vec<Complex64>> {
        let [nx, ny] = self.cells;
        let mut planner = FftPlanner::new();
        let (along_x, along_y) = (planner.plan_fft_inverse(nx), planner.plan_fft_inverse(ny));
        let mut columns = self.buffer();
        let field = |pair: &[f64; 2]| {
            columns.par_chunks_mut(BLOCK * ny).enumerate().for_each(|(block, values)| {
                let mut phases = vec![0.0; ny];
                let mut turns = [(); 2].map(|()| vec![Complex64::ZERO; ny]);
                for (index, column) in values.chunks_mut(ny).enumerate() {
                    let start = (block * BLOCK + index) * ny;
                    // Ω is even in Ky, so half of the phases serve.
                    let half = ny / 2 + 1;
                    for (turns, time) in turns.iter_mut().zip(pair) {
                        for (phase, omega) in
                            phases[..half].iter_mut().zip(&self.frequencies[start..])
                        {
                            *phase = omega * time;
                        }
                        kernels::cis(&phases[..half], &mut turns[..half]);
                    }
                    for (j, (value, [p, q])) in
                        column.iter_mut().zip(&self.parts[start..]).enumerate()
                    {
                        let (a, b) = (turns[0][j.min(ny - j)], turns[1][j.min(ny - j)]);
                        *value = p * Complex64::new(a.re, b.re) + q * Complex64::new(a.im, b.im);
                    }
                }
                along_y.process(values);
            });
            let mut rows = self.buffer();
            rows.par_chunks_mut(BLOCK * nx).enumerate().for_each(|(block, values)| {
                // Four columns at a time fill a cache line of each row.
                for (tile, columns) in columns.chunks(4 * ny).enumerate() {
                    for (j, row) in values.chunks_exact_mut(nx).enumerate() {
                        for (i, value) in row[4 * tile..].iter_mut().take(4).enumerate() {
                            *value = columns[i * ny + block * BLOCK + j];
                        }
                    }
                }
                along_x.process(values);
            });
            rows
        };
        let fields = times.iter().map(field).collect();
        self.recycle(vec![columns]);
        fields
    }

    fn buffer(&self) -> Vec<Complex64> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.pop());
        spare.unwrap_or_else(|| vec![Complex64::ZERO; self.parts.len()])
    }

    pub(super) fn recycle(&self, fields: Vec<Vec<Complex64>>) {
        if let Ok(mut spare) = self.spare.lock() {
            spare.extend(fields);
        }
    }
}
