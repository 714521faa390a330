//! GMRES. The equation is of the second kind, so a few dozen steps solve it on any mesh.

use ndarray::{Array1, ArrayView1};
use num_complex::Complex64;

type Vector = Array1<Complex64>;

/// The most complex numbers in the Krylov basis, before it starts again.
const MAX_STORAGE: usize = 2_500_000;
const MAX_STEPS: usize = 600;

pub fn norm(vector: &Vector) -> f64 {
    vector.iter().map(|entry| entry.norm_sqr()).sum::<f64>().sqrt()
}

/// Solves x − K·x = `right` until the residual is at most `goal`. Returns x and the residual.
pub fn solve(
    kernel: impl Fn(ArrayView1<Complex64>) -> Vector,
    right: &Vector,
    goal: f64,
) -> (Vector, f64) {
    let steps = (MAX_STORAGE / right.len()).clamp(20, MAX_STEPS);
    let (mut solution, mut residual) = cycle(&kernel, right, goal, steps);
    for _ in 1..MAX_STEPS / steps {
        if residual <= goal {
            break;
        }
        let rest = right - &solution + kernel(solution.view());
        let correction;
        (correction, residual) = cycle(&kernel, &rest, goal, steps);
        solution += &correction;
    }
    (solution, residual)
}

fn cycle(
    kernel: &impl Fn(ArrayView1<Complex64>) -> Vector,
    right: &Vector,
    goal: f64,
    steps: usize,
) -> (Vector, f64) {
    let (mut next, mut length) = (right.clone(), norm(right));
    let mut projected = vec![Complex64::from(length)];
    let (mut basis, mut columns) = (Vec::<Vector>::new(), Vec::new());
    let mut rotations: Vec<(Complex64, f64)> = Vec::new();
    while basis.len() < steps && projected[basis.len()].norm() > goal {
        let (step, vector) = (basis.len(), next.mapv(|entry| entry / length));
        next = kernel(vector.view());
        basis.push(vector);
        // Arnoldi on K, which loses no digits where K is small; the column is that of 1 − K.
        let mut column = Vec::new();
        for vector in &basis {
            let share: Complex64 = vector.iter().zip(&next).map(|(v, x)| v.conj() * x).sum();
            next.scaled_add(-share, vector);
            column.push(-share);
        }
        column[step] += 1.0;
        length = norm(&next);
        for (row, &(cos, sin)) in rotations.iter().enumerate() {
            let (a, b) = (column[row], column[row + 1]);
            (column[row], column[row + 1]) = (cos.conj() * a + sin * b, cos * b - sin * a);
        }
        let radius = column[step].norm().hypot(length);
        let (cos, sin) = (column[step] / radius, -length / radius);
        column[step] = radius.into();
        projected.push(-sin * projected[step]);
        projected[step] *= cos.conj();
        rotations.push((cos, sin));
        columns.push(column);
    }
    let mut solution = Vector::zeros(right.len());
    for (step, column) in columns.iter().enumerate().rev() {
        let share = projected[step] / column[step].re;
        projected.iter_mut().zip(column).for_each(|(entry, above)| *entry -= share * above);
        solution.scaled_add(share, &basis[step]);
    }
    (solution, projected[basis.len()].norm())
}
