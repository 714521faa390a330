//! The far field in one direction at many frequencies: eight to a vector, and on all threads.

use fearless_simd::{Level, Simd};
use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput};
use rayon::prelude::*;

use crate::series::far_field::{Series, Weight, amplitude, orders, pattern};
use crate::series::medium::Terms;
use crate::series::number::{Number, WIDTH};
use crate::series::vector::{Complexes, Reals};
use crate::{Error, Problem};

/// Frequencies that one thread takes at a time.
const CHUNK: usize = 16 * WIDTH;
/// The lanes of a vector share their choices of method, so their frequencies lie within this ratio.
const SPREAD: f64 = 1.5;

impl Problem {
    /// [`Solution::far_field`](crate::Solution::far_field) at one `angle` for each of `frequencies`,
    /// in Hz. It is fastest where neighbours in the list are close in frequency.
    pub fn far_field_sweep(
        &self,
        frequencies: &[f64],
        angle: f64,
    ) -> Result<Vec<Estimate<Complex64>>, Error> {
        frequencies.iter().try_for_each(|&frequency| self.check(frequency))?;
        let frequencies: Vec<Complex64> = frequencies.iter().map(Complex64::from).collect();
        self.sweep(&frequencies, angle, Some(specfun::simd::level()))
    }

    /// The same at frequencies in the first quadrant; without a `level`, one at a time.
    pub(crate) fn sweep(
        &self,
        frequencies: &[Complex64],
        angle: f64,
        level: Option<Level>,
    ) -> Result<Vec<Estimate<Complex64>>, Error> {
        let distance = self.source.distance();
        let pattern = pattern(InvalidInput::finite("angle", angle)?, self.orders(frequencies));
        let is_real = self.model().is_lossless()
            && distance.is_none()
            && frequencies.iter().all(|frequency| frequency.im == 0.0);
        let mut results = vec![Estimate::default(); frequencies.len()];
        results.par_chunks_mut(CHUNK).zip(frequencies.par_chunks(CHUNK)).for_each(
            |(out, chunk)| {
                let mut task = Task { problem: self, pattern: &pattern, frequencies: chunk, out };
                let (together, few): (Vec<_>, Vec<_>) =
                    groups(chunk).into_iter().partition(|group| level.is_some() && group.len() > 2);
                let alone: Vec<_> =
                    few.into_iter().flatten().map(|index| index..index + 1).collect();
                if let Some(level) = level {
                    task.run_vectors(level, is_real, &together);
                }
                if is_real { task.run(0.0, &alone) } else { task.run(Complex64::ZERO, &alone) }
            },
        );
        let is_lost =
            |result: &Estimate<Complex64>| !(result.value.size() + result.error).is_finite();
        match results.iter().position(is_lost) {
            Some(index) => Err(Error::Overflow { frequency: frequencies[index].norm() }),
            None => Ok(results),
        }
    }

    fn orders(&self, frequencies: &[Complex64]) -> usize {
        let highest = frequencies.iter().map(Complex64::norm_sqr).fold(0.0, f64::max).sqrt();
        orders(self.size(highest), self.source.distance())
    }
}

type Group = std::ops::Range<usize>;

/// Runs of neighbours that fit one vector.
fn groups(frequencies: &[Complex64]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::with_capacity(CHUNK / WIDTH);
    let (mut least, mut most) = (0.0_f64, 0.0_f64);
    for (index, square) in frequencies.iter().map(Complex64::norm_sqr).enumerate() {
        (least, most) = (least.min(square), most.max(square));
        match groups.last_mut() {
            Some(group) if group.len() < WIDTH && most <= SPREAD * SPREAD * least => group.end += 1,
            _ => {
                groups.push(index..index + 1);
                (least, most) = (square, square);
            }
        }
    }
    groups
}

struct Task<'a> {
    problem: &'a Problem,
    pattern: &'a [Weight],
    frequencies: &'a [Complex64],
    out: &'a mut [Estimate<Complex64>],
}

impl Task<'_> {
    fn run_vectors(&mut self, level: Level, is_real: bool, groups: &[Group]) {
        // SSE4.2 adds nothing here, and each copy of the kernel is slow to compile.
        #[cfg(target_arch = "x86_64")]
        match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
            (Some(simd), ..) => self.run_on(simd, is_real, groups),
            (_, Some(simd), _) => self.run_on(simd, is_real, groups),
            (.., Some(simd)) => self.run_on(simd, is_real, groups),
            _ => unreachable!("every x86-64 processor has SSE2"),
        }
        #[cfg(not(target_arch = "x86_64"))]
        fearless_simd::dispatch!(level, simd => self.run_on(simd, is_real, groups));
    }

    fn run_on<S: Simd>(&mut self, simd: S, is_real: bool, groups: &[Group]) {
        let zeros = Reals::zeros(simd);
        if is_real {
            simd.vectorize(
                #[inline(always)]
                || self.run(zeros, groups),
            );
        } else {
            simd.vectorize(
                #[inline(always)]
                || self.run(Complexes::from_parts(zeros, zeros), groups),
            );
        }
    }

    #[inline(always)]
    fn run<N: Number>(&mut self, any: N, groups: &[Group]) {
        let Problem { models, source, .. } = self.problem;
        let distance = source.distance();
        let (mut work, mut series) = (Terms::new(any), Series::new());
        // In a rising sweep the last group is the longest, and then no buffer has to grow.
        for group in groups.iter().rev() {
            let frequencies = &self.frequencies[group.clone()];
            // Spare lanes repeat the last frequency.
            let lanes = std::array::from_fn(|lane| frequencies[lane.min(group.len() - 1)]);
            let count = self.problem.orders(frequencies);
            series.fill(&mut work, models, any.pack(lanes), distance, count);
            for (index, sum) in group.clone().zip(series.sum(self.pattern)) {
                self.out[index] =
                    amplitude(sum, models[0].medium * self.frequencies[index], distance);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Fluid, Layer, Solid, Source};

    #[test]
    fn every_instruction_set_agrees_with_the_scalar_form() -> Result<(), Error> {
        let frequencies: Vec<Complex64> = (0..300).map(|n| 1.03_f64.powi(n).into()).collect();
        for (loss, source) in [(0.0, Source::default()), (0.02, Source::point([0.0, 1.5, 0.0])?)] {
            let steel = Solid::new(7850.0, 6000.0, 3200.0)?.with_loss_factor(loss)?;
            let layers = [
                Layer::solid(1.0, steel)?,
                Layer::fluid(0.95, Fluid::new(1.2, 340.0)?)?,
                Layer::solid(0.8, Solid::new(1190.0, 2690.0, 1340.0)?)?,
                Layer::solid(0.3, steel)?,
            ];
            let problem = Problem::new(Fluid::new(1000.0, 1500.0)?, layers)?.with_source(source)?;
            let scalar = problem.sweep(&frequencies, 2.0, None)?;
            let baseline = problem.sweep(&frequencies, 2.0, Some(Level::baseline()))?;
            for (one, many) in scalar.iter().zip(&baseline) {
                assert!((one.value - many.value).norm() <= one.error, "{one:?}, {many:?}");
                assert!(many.error < 1e-10 * many.value.norm(), "{many:?}");
            }
            for level in specfun::simd::available_levels() {
                assert_eq!(problem.sweep(&frequencies, 2.0, Some(level))?, baseline, "{level:?}");
            }
        }
        Ok(())
    }
}
