//! Puts a state onto what the inner layers allow.
//!
//! Under a stiff layer the stress that passes into a soft one is a small difference of waves. Here
//! it comes instead from the components that are large, and so keeps its digits.

use num_complex::Complex64;

use crate::series::acoustic::Line;
use crate::series::elastic::plane::{Plane, State};

/// The state of order `n` in `plane` that shares its two best-determined components with `state`.
pub fn project(state: &State<Complex64>, plane: &Plane<Complex64>, n: usize) -> State<Complex64> {
    let (order, zero) = (n as f64, Complex64::ZERO);
    let Plane { uv, ut, vs, vt, st } = *plane;
    let us = -order * (order + 1.0) * vt;
    let minors =
        [[zero, uv, us, ut], [-uv, zero, vs, vt], [-us, -vs, zero, st], [-ut, -vt, -st, zero]];
    // The rows of a static field are of the sizes n, 1, n² and n.
    let sizes = [order, 1.0, order * order, order];
    let weight = |&(i, j): &(usize, usize)| minors[i][j].l1_norm() / (sizes[i] * sizes[j]);
    let (i, j) = [(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
        .into_iter()
        .fold((0, 1), |best, pair| if weight(&pair) > weight(&best) { pair } else { best });
    let (first, second) = (state[i].fdiv(minors[i][j]), state[j].fdiv(minors[i][j]));
    [0, 1, 2, 3].map(|k| minors[k][j] * first + minors[i][k] * second)
}

/// The state on `line` as one without shear.
pub fn along(line: Line<Complex64>, amplitude: Complex64) -> State<Complex64> {
    [line.u * amplitude, Complex64::ZERO, line.s * amplitude, Complex64::ZERO]
}
