//! Green's formula on the surface as Galerkin matrices, and their solution order by order.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, Array3, Axis, OwnedRepr, s};
use ndarray_linalg::{FactorizeInto, LUFactorized, Solve};
use rayon::prelude::*;

use crate::Error;
use crate::frame::frame;
use crate::green::{Scatterer, Target};
use crate::harmonics::{Grid, Mode, Tilt, Transform, polar_factors};
use crate::resolution::Resolution;

/// Rings that are added to the matrices in one pass over them.
const RINGS_AT_ONCE: usize = 4;

/// The matrices of all kernels, with that of the unknown density factored.
pub struct Operator {
    pub resolution: Resolution,
    blocks: Vec<Block>,
    is_axial: bool,
}

struct Block {
    modes: Vec<Mode>,
    /// A row a test function; the columns are by density mode, and within that by kernel.
    kernels: Array2<f64>,
    factors: LUFactorized<OwnedRepr<f64>>,
}

impl Operator {
    pub fn new(scatterer: &Scatterer, resolution: Resolution) -> Result<Self, Error> {
        let symmetry = scatterer.body.symmetry();
        let classes = symmetry.classes(resolution.degree);
        let matrices = assemble(scatterer, resolution, &classes)?;
        let factor = |(modes, kernels): (Vec<Mode>, Array2<f64>)| {
            let entry = |(row, mode): (usize, usize)| -kernels[[row, mode * resolution.orders]];
            let mut matrix = Array2::from_shape_fn((modes.len(), modes.len()), entry);
            if !scatterer.boundary.is_soft {
                matrix.diag_mut().mapv_inplace(|entry| entry + 1.0);
            }
            let factors = quadrature::with_deep_stack(modes.len(), || matrix.factorize_into());
            Ok(Block { modes, kernels, factors: factors.map_err(Error::breakdown)? })
        };
        let blocks =
            classes.into_par_iter().zip(matrices).map(factor).collect::<Result<_, Error>>()?;
        Ok(Self { resolution, blocks, is_axial: symmetry.is_axial })
    }

    /// The density of each order from the incident wave's, both with a column an order.
    pub fn solve(&self, incident: &Array2<f64>) -> Result<Array2<f64>, Error> {
        let mut density = Array2::zeros(incident.dim());
        for block in &self.blocks {
            let has_twin = self.is_axial && block.modes[0].m > 0;
            for sign in [1, -1].into_iter().take(1 + usize::from(has_twin)) {
                let rows: Vec<usize> = block
                    .modes
                    .iter()
                    .map(|&Mode { l, m }| Mode { l, m: sign * m }.row())
                    .collect();
                let solved = block.solve(incident.select(Axis(0), &rows))?;
                rows.iter()
                    .zip(solved.rows())
                    .for_each(|(&row, values)| density.row_mut(row).assign(&values));
            }
        }
        Ok(density)
    }
}

impl Block {
    fn solve(&self, mut columns: Array2<f64>) -> Result<Array2<f64>, Error> {
        let (size, orders) = columns.dim();
        for n in 0..orders {
            let earlier = |at: usize| match (at / orders, at % orders) {
                (mode, kernel) if (1..=n).contains(&kernel) => columns[[mode, n - kernel]],
                _ => 0.0,
            };
            let known = self.kernels.dot(&Array1::from_shape_fn(size * orders, earlier))
                + columns.column(n);
            columns
                .column_mut(n)
                .assign(&self.factors.solve_into(known).map_err(Error::breakdown)?);
        }
        Ok(columns)
    }
}

fn assemble(
    scatterer: &Scatterer,
    resolution: Resolution,
    classes: &[Vec<Mode>],
) -> Result<Vec<Array2<f64>>, Error> {
    let Resolution { degree, orders, .. } = resolution;
    let (symmetry, targets) = (scatterer.body.symmetry(), Grid::gauss(degree)?);
    let (azimuths, rule) =
        (symmetry.azimuths(&targets), Transform::new(&resolution.rule(0.0)?, degree));
    // The modes of a class by their m, which are neighbours.
    let groups: Vec<Vec<&[Mode]>> =
        classes.iter().map(|c| c.chunk_by(|a, b| a.m == b.m).collect()).collect();
    // One ring's moments, projected onto each m of each class.
    let project = |&(theta, _): &(f64, f64)| {
        let tilt = Tilt::new(degree, theta);
        let at = |&phi: &f64| {
            let position = scatterer.body.at(frame(theta, phi)[2]).position;
            scatterer.moments(&Target { position, theta, phi }, &rule, &tilt, orders)
        };
        let moments: Vec<Array2<f64>> = azimuths.par_iter().map(at).collect::<Result<_, _>>()?;
        let of_class = |(class, groups): (&Vec<Mode>, &Vec<&[Mode]>)| {
            let mut own = Vec::with_capacity(moments.len() * class.len() * orders);
            for moments in &moments {
                class.iter().for_each(|mode| own.extend(moments.row(mode.row())));
            }
            let own = Array2::from_shape_vec((moments.len(), class.len() * orders), own)
                .map_err(Error::breakdown)?;
            let weight = |(group, j): (usize, usize)| {
                symmetry.test_weight(groups[group][0].m, azimuths[j], azimuths.len())
            };
            Ok(Array2::from_shape_fn((groups.len(), azimuths.len()), weight).dot(&own))
        };
        classes.iter().zip(&groups).map(of_class).collect::<Result<Vec<_>, Error>>()
    };

    let mut matrices: Vec<_> =
        classes.iter().map(|c| Array2::zeros((c.len(), c.len() * orders))).collect();
    for rings in symmetry.rings(&targets).chunks(RINGS_AT_ONCE) {
        let projections: Vec<_> = rings.par_iter().map(project).collect::<Result<_, _>>()?;
        let polar = polar_factors(degree, &rings.iter().map(|ring| ring.0).collect::<Vec<_>>());
        for (class, (matrix, groups)) in matrices.iter_mut().zip(&groups).enumerate() {
            let views: Vec<_> = projections.iter().map(|ring| ring[class].view()).collect();
            let stacked: Array3<f64> = ndarray::stack(Axis(0), &views).map_err(Error::breakdown)?;
            let mut first = 0;
            for (index, group) in groups.iter().enumerate() {
                let m = group[0].m.unsigned_abs() as usize;
                let test = |(row, ring): (usize, usize)| {
                    rings[ring].1 * polar[m][[group[row].l - m, ring]]
                };
                let tests = Array2::from_shape_fn((group.len(), rings.len()), test);
                let mut rows = matrix.slice_mut(s![first..first + group.len(), ..]);
                general_mat_mul(1.0, &tests, &stacked.index_axis(Axis(1), index), 1.0, &mut rows);
                first += group.len();
            }
        }
    }
    Ok(matrices)
}
