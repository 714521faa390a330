//! The collocated integral equation, and its solution ray by ray.
//!
//! Three structures make it cheap. The operator commutes with Y(q) → conj Y(conj q), so it is real
//! and takes two real right sides. A ray meets only its neighbours. And all that crosses a sector in
//! one direction is two numbers a node, so the blocks have half the order of Y.

use ndarray::{Array2, s};
use ndarray_linalg::InverseInto;
use num_complex::Complex64;
use quadrature::with_deep_stack;
use specfun::simd::level;

use crate::Error;
use crate::collocation::Collocation;
use crate::fan::{Fan, Side};
use crate::grid::Grid;
use crate::matrix::{Matrix, Vector, ZERO, apply, inverse};
use crate::poles::Pole;

/// Real unknowns of a node and a side: the real and imaginary parts of two numbers.
const WIDTH: usize = 4;

type Block = Array2<f64>;

struct Ray {
    /// For each side, one a node; none on a free side.
    collocations: [Vec<Collocation>; 2],
    /// At each node, from the unknowns to Y.
    responses: Vec<Matrix>,
}

/// Y less its poles, on each ray, at each node and its conjugate.
pub fn solve(fan: &Fan, grid: &Grid, poles: &[Vec<Pole>]) -> Result<Vec<Vec<[Vector; 2]>>, Error> {
    let last = fan.last_ray();
    let rays: Vec<Ray> = (0..=last).map(|ray| Ray::new(fan, grid, ray)).collect();
    // The unknowns on one side of a ray are blocks times those below and above the next, plus a source.
    let equation = |ray: usize, side: Side| {
        let (collocations, next) = (&rays[ray].collocations[side as usize], side.of(ray));
        let blocks =
            fearless_simd::dispatch!(level(), _ => couple(grid, collocations, &rays[next]));
        (blocks, source(collocations, &poles[ray], &poles[next]))
    };
    let order = WIDTH * grid.nodes.len();
    // glibc keeps twice the largest block that it has freed. Without this untouched one, it returns
    // the small blocks to the system after each solution, and page faults take a fifth of the time.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));

    // Upwards: what lies under a ray answers as `below = reflection·(above the ray before) + sent`.
    let ([_, mut reflection], mut sent) = equation(1, Side::Below);
    let mut steps = Vec::with_capacity(last);
    for ray in 1..=last {
        let ([back, through], forcing) = equation(ray - 1, Side::Above);
        let round_trip = Block::eye(order) - back.dot(&reflection);
        let echoes =
            with_deep_stack(order, || round_trip.inv_into()).map_err(|_| Error::Breakdown)?;
        let (gain, offset) = (echoes.dot(&through), echoes.dot(&(back.dot(&sent) + forcing)));
        let mut next = (Block::zeros((0, 0)), Block::zeros((0, 0)));
        if ray < last {
            let ([through, back], forcing) = equation(ray + 1, Side::Below);
            let arriving = reflection.dot(&offset) + &sent;
            next = (through.dot(&reflection.dot(&gain)) + back, through.dot(&arriving) + forcing);
        }
        steps.push((gain, offset, reflection, sent));
        (reflection, sent) = next;
    }

    let mut values = vec![Vec::new(); last + 1];
    let mut above = Block::zeros((0, 2));
    for (index, (gain, offset, reflection, sent)) in steps.into_iter().enumerate().rev() {
        let before = gain.dot(&above) + offset;
        values[index + 1] = rays[index + 1].values([&(reflection.dot(&before) + sent), &above]);
        above = before;
    }
    values[0] = rays[0].values([&Block::zeros((0, 2)), &above]);
    Ok(values)
}

impl Ray {
    fn new(fan: &Fan, grid: &Grid, ray: usize) -> Self {
        let mut collocations = [Vec::new(), Vec::new()];
        for (side, sector) in fan.beside(ray) {
            collocations[side as usize] =
                grid.nodes.iter().map(|&(y, _)| Collocation::new(grid, y, side, sector)).collect();
        }
        let response = |node: usize| {
            inverse(fan.equations(ray, |side, _| collocations[side as usize][node].rows))
        };
        Self { responses: (0..grid.nodes.len()).map(response).collect(), collocations }
    }

    /// Joins the solutions for the two real right sides.
    fn values(&self, unknowns: [&Block; 2]) -> Vec<[Vector; 2]> {
        let at_node = |(node, response)| {
            let [even, odd] = [0, 1].map(|part| {
                let mut vector = ZERO;
                for (index, entry) in vector.iter_mut().enumerate() {
                    let (block, row) = (unknowns[index / 2], WIDTH * node + 2 * (index % 2));
                    if !block.is_empty() {
                        *entry = Complex64::new(block[[row, part]], block[[row + 1, part]]);
                    }
                }
                apply(response, &vector)
            });
            [
                std::array::from_fn(|i| even[i] + Complex64::I * odd[i]),
                std::array::from_fn(|i| even[i].conj() + Complex64::I * odd[i].conj()),
            ]
        };
        self.responses.iter().enumerate().map(at_node).collect()
    }
}

/// The two real right sides: the parts of the forcing that are even and odd under conjugation.
fn source(collocations: &[Collocation], own: &[Pole], next: &[Pole]) -> Block {
    let mirror = |pole: &Pole| Pole {
        position: pole.position.conj(),
        residue: pole.residue.map(|entry| entry.conj()),
    };
    let mut block = Block::zeros((WIDTH * collocations.len(), 2));
    for (node, collocation) in collocations.iter().enumerate() {
        let direct = collocation.forcing(own.iter().copied(), next.iter().copied());
        let mirrored = collocation.forcing(own.iter().map(mirror), next.iter().map(mirror));
        for i in 0..2 {
            let (even, odd) = (0.5 * (direct[i] + mirrored[i]), 0.5 * (direct[i] - mirrored[i]));
            let row = WIDTH * node + 2 * i;
            let entries = ndarray::aview2(&[[even.re, odd.im], [even.im, -odd.re]]).to_owned();
            block.slice_mut(s![row..row + 2, ..]).assign(&entries);
        }
    }
    block
}

/// The blocks that take the unknowns below and above the `next` ray to those of `collocations`.
#[inline(always)]
fn couple(grid: &Grid, collocations: &[Collocation], next: &Ray) -> [Block; 2] {
    let count = grid.nodes.len();
    let order = WIDTH * count;
    let columns = next.collocations.each_ref().map(|side| WIDTH * side.len());
    let mut blocks = columns.map(|columns| vec![0.0; order * columns]);
    let responses: Vec<_> = next.responses.iter().map(as_real).collect();
    for (i, collocation) in collocations.iter().enumerate() {
        for (j, (&node, response)) in grid.nodes.iter().zip(&responses).enumerate() {
            let mut kernel = pair_kernel(collocation, node);
            if j + 1 == count {
                for &node in &grid.tail {
                    for (row, extra) in kernel.iter_mut().zip(pair_kernel(collocation, node)) {
                        (0..4).for_each(|displacement| row[displacement] += extra[displacement]);
                    }
                }
            }
            for (row, kernel) in kernel.iter().enumerate() {
                let mut sum = [0.0; 2 * WIDTH];
                for (factor, response) in kernel.iter().zip(response) {
                    sum.iter_mut().zip(response).for_each(|(sum, entry)| *sum += factor * entry);
                }
                let start = (WIDTH * i + row) * order + WIDTH * j;
                for (block, part) in blocks.iter_mut().zip(sum.chunks_exact(WIDTH)) {
                    if let Some(entries) = block.get_mut(start..start + WIDTH) {
                        entries.copy_from_slice(part);
                    }
                }
            }
        }
    }
    blocks.map(|block| {
        Block::from_shape_vec((order, block.len() / order), block).expect("whole rows were made")
    })
}

/// The real matrix that takes Y at a node, with conj Y at its conjugate, to the two unknowns.
#[inline(always)]
fn pair_kernel(collocation: &Collocation, (y, weight): (f64, f64)) -> [[f64; 8]; WIDTH] {
    let upper = collocation.summed.of_kernel(Complex64::new(0.0, y), weight);
    let lower = collocation.summed.of_kernel(Complex64::new(0.0, -y), weight);
    let mut real = [[0.0; 8]; WIDTH];
    for i in 0..2 {
        for j in 0..4 {
            let (sum, difference) = (upper[i][j] + lower[i][j], upper[i][j] - lower[i][j]);
            (real[2 * i][2 * j], real[2 * i][2 * j + 1]) = (sum.re, -difference.im);
            (real[2 * i + 1][2 * j], real[2 * i + 1][2 * j + 1]) = (sum.im, difference.re);
        }
    }
    real
}

fn as_real(matrix: &Matrix) -> [[f64; 8]; 8] {
    std::array::from_fn(|i| {
        std::array::from_fn(|j| {
            let entry = matrix[i / 2][j / 2];
            [[entry.re, -entry.im], [entry.im, entry.re]][i % 2][j % 2]
        })
    })
}
