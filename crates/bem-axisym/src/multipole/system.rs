//! The equations of one azimuthal mode. Every wave is sampled on every sphere. Projecting the samples
//! on the harmonics is the translation theorem, done by quadrature; fitting them is least squares.

use std::ops::Range;

use ndarray::{Array2, Axis, s};
use num_complex::Complex64;

use super::sphere::{Sphere, harmonics};
use crate::ring::Rings;
use crate::task::Task;
use crate::{Error, Method, linalg};

/// Values and normal derivatives: a row for each sample of a sphere, a column for each wave.
type Samples = [Array2<Complex64>; 2];

fn samples(rows: usize, columns: usize) -> Samples {
    [(); 2].map(|()| Array2::zeros((rows, columns)))
}

/// The incident waves, less the flux of the vibration: by mode, then by sphere.
pub fn incident(task: &Task, spheres: &[Sphere], modes: Range<usize>) -> Vec<Vec<Samples>> {
    let rings = Rings::new(task.k, modes.clone(), task.problem.layout.bounds[0], 16.0);
    let empty = |sphere: &Sphere| samples(sphere.samples.len(), task.sources.len());
    let mut all = vec![spheres.iter().map(empty).collect::<Vec<_>>(); modes.len()];
    for (index, (sphere, body)) in spheres.iter().zip(&task.problem.bodies).enumerate() {
        for (column, source) in task.sources.iter().enumerate() {
            source.modes(&rings, sphere.places(), |row, modes| {
                for (all, mode) in all.iter_mut().zip(modes) {
                    (0..2).for_each(|part| all[index][part][[row, column]] = mode[part]);
                }
            });
        }
        if modes.start == 0 {
            for (mut row, (point, normal)) in
                all[0][index][1].rows_mut().into_iter().zip(sphere.places())
            {
                row -= body.flux(task, point, normal);
            }
        }
    }
    all
}

/// The waves of mode m of `from`, sampled on `on`.
fn waves(task: &Task, from: &Sphere, on: &Sphere, m: usize) -> Samples {
    let [mut values, mut slopes] = samples(on.samples.len(), from.count(m));
    for (row, (point, normal)) in on.places().enumerate() {
        let (r, theta) = from.polar(point);
        let (sin, cos) = theta.sin_cos();
        let (along, across) =
            (normal[0] * sin + normal[1] * cos, normal[0] * cos - normal[1] * sin);
        let factors = from.radial(task.k, r).zip(harmonics(m, theta, from.hankel.len()));
        for (column, ([h, slope], y)) in factors.skip(m).enumerate() {
            values[[row, column]] = h * y.value;
            slopes[[row, column]] = slope * (y.value * along) + h * (y.derivative * across / r);
        }
    }
    [values, slopes]
}

/// The amplitudes of mode m, by source and then by sphere.
pub fn solve(
    task: &Task,
    spheres: &[Sphere],
    m: usize,
    incident: &[Samples],
) -> Result<Vec<Complex64>, Error> {
    let fit = task.problem.method == Method::LeastSquares;
    let height = |sphere: &Sphere| if fit { sphere.samples.len() } else { sphere.count(m) };
    let rows: usize = spheres.iter().map(height).sum();
    let columns: usize = spheres.iter().map(|sphere| sphere.count(m)).sum();
    // Both are transposed, as LAPACK stores by columns.
    let (mut matrix, mut right) =
        (Array2::zeros((columns, rows)), Array2::zeros((task.sources.len(), rows)));
    let mut top = 0;
    for (index, on) in spheres.iter().enumerate().filter(|(_, on)| height(on) > 0) {
        let block = top..top + height(on);
        top = block.end;
        let mut projection =
            Array2::<Complex64>::zeros((if fit { 0 } else { height(on) }, on.samples.len()));
        for (mut column, &(theta, weight)) in projection.columns_mut().into_iter().zip(&on.samples)
        {
            let angular = harmonics(m, theta, on.hankel.len());
            column
                .iter_mut()
                .zip(angular.iter().skip(m))
                .for_each(|(x, y)| x.re = weight * y.value);
        }
        // The residual of the condition, scaled so that the sphere's own wave gives 1.
        let residual = |samples: &Samples| {
            let [mut values, slopes] =
                samples.each_ref().map(|x| if fit { x.clone() } else { projection.dot(x) });
            for (row, mut values) in values.axis_iter_mut(Axis(0)).enumerate() {
                let n = if fit { 0 } else { m + row };
                let [alpha, beta] = on.condition[n];
                let own = alpha + beta * task.k * on.hankel[n].log_derivative();
                let (alpha, beta) = (alpha.fdiv(own), beta.fdiv(own));
                values.zip_mut_with(&slopes.row(row), |value, slope| {
                    *value = alpha * *value + beta * slope
                });
            }
            values.reversed_axes()
        };
        right.slice_mut(s![.., block.clone()]).assign(&-residual(&incident[index]));
        let mut left = 0;
        for (other, from) in spheres.iter().enumerate().filter(|(_, from)| from.count(m) > 0) {
            let mut part = matrix.slice_mut(s![left..left + from.count(m), block.clone()]);
            if other == index && !fit {
                part.diag_mut().fill(Complex64::ONE);
            } else {
                part.assign(&residual(&waves(task, from, on, m)));
            }
            left += from.count(m);
        }
    }
    let [matrix, right] = [matrix, right].map(|array| array.into_raw_vec_and_offset().0);
    if fit { linalg::fit(matrix, rows, right) } else { linalg::solve(matrix, rows, right) }
}
