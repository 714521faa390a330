//! All zeros of an analytic function in a rectangle.
//!
//! The argument principle counts them. The rectangle is cut until each cell holds one, which the
//! secant method then polishes from the contour's first moment (Delves and Lyness 1967).

mod cell;
mod edge;
mod polish;
mod rectangle;
mod zero;

use num_complex::Complex64;

use self::cell::Cell;
use self::edge::{Function, Stop};
pub use self::rectangle::Rectangle;
pub use self::zero::Zero;
use crate::{Error, Estimate, InvalidInput, Tolerance};

/// A search for all zeros of an analytic function in a rectangle. It needs no derivative.
///
/// The function must have no pole or branch cut in the closed rectangle: multiply poles away, and
/// do not normalise it by anything that is not analytic, such as a modulus. Zeros on the boundary
/// count as inside; to get round them the function is called just outside, at most 1% of the
/// diagonal away.
///
/// ```
/// use quadrature::{Complex64, Rectangle, ZeroSearch};
///
/// let region = Rectangle::new([-1.0, 7.0], [-1.0, 1.0])?;
/// let zeros = ZeroSearch::new(region).find(|z: Complex64| z * z.sin())?;
/// let multiplicities: Vec<_> = zeros.iter().map(|zero| zero.multiplicity).collect();
/// assert_eq!(multiplicities, [2, 1, 1]);
/// let pi = zeros[1].position;
/// assert!((pi.value - std::f64::consts::PI).norm() <= pi.error && pi.error < 1e-14);
/// # Ok::<(), quadrature::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZeroSearch {
    region: Rectangle,
    tolerance: Tolerance,
    max_step: f64,
    max_zeros: usize,
    max_evaluations: usize,
}

impl ZeroSearch {
    /// A search with the default tolerance, for at most 10,000 zeros in 10⁷ evaluations.
    pub fn new(region: Rectangle) -> Self {
        Self {
            region,
            tolerance: Tolerance::default(),
            max_step: f64::INFINITY,
            max_zeros: 10_000,
            max_evaluations: 10_000_000,
        }
    }

    /// Zeros closer together than this, relatively, may be listed as one multiple zero.
    /// Simple zeros are always taken to rounding.
    pub fn with_tolerance(self, tolerance: Tolerance) -> Self {
        Self { tolerance, ..self }
    }

    /// Samples every contour at about this spacing or closer. Sampling adapts by itself; this is
    /// for a function with features that leave no trace in its logarithm a little way off.
    pub fn with_max_step(self, max_step: f64) -> Self {
        Self { max_step, ..self }
    }

    /// Refuses a region with more zeros than this, as soon as they are counted.
    pub fn with_max_zeros(self, max_zeros: usize) -> Self {
        Self { max_zeros, ..self }
    }

    /// Gives up after this many evaluations.
    pub fn with_max_evaluations(self, max_evaluations: usize) -> Self {
        Self { max_evaluations, ..self }
    }

    /// The zeros of `f`, by rising real part.
    pub fn find(&self, mut f: impl FnMut(Complex64) -> Complex64) -> Result<Vec<Zero>, Error> {
        self.find_from_logarithm(|z| f(z).ln())
    }

    /// The zeros of a function beyond the range of doubles, given its logarithm on any branch.
    ///
    /// For a mantissa m and a binary exponent e, that is `m.ln() + e * LN_2`; for a determinant,
    /// the sum of the logarithms of the pivots, plus iπ for each exchange of rows.
    pub fn find_from_logarithm(
        &self,
        mut ln_f: impl FnMut(Complex64) -> Complex64,
    ) -> Result<Vec<Zero>, Error> {
        let mut zeros = self.attempt(&mut ln_f, |f, outer| self.locate(f, outer))?;
        zeros.sort_by(|a, b| {
            let (a, b) = (a.position.value, b.position.value);
            a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im))
        });
        Ok(zeros)
    }

    /// The number of zeros of `f`, with multiplicity, from the boundary alone.
    ///
    /// If zeros lie on the boundary, those just outside may be counted too.
    pub fn count(&self, mut f: impl FnMut(Complex64) -> Complex64) -> Result<usize, Error> {
        self.count_from_logarithm(|z| f(z).ln())
    }

    /// As [`count`](Self::count), given the logarithm on any branch.
    pub fn count_from_logarithm(
        &self,
        mut ln_f: impl FnMut(Complex64) -> Complex64,
    ) -> Result<usize, Error> {
        self.attempt(&mut ln_f, |_, outer| zero_count(&outer))
    }

    /// Runs `search` on the outermost cell; again with closer sampling if the counts disagree.
    fn attempt<T>(
        &self,
        logarithm: &mut dyn FnMut(Complex64) -> Complex64,
        search: impl Fn(&mut Function, Cell) -> Result<T, Stop>,
    ) -> Result<T, Error> {
        InvalidInput::unless(self.max_step > 0.0, "max_step", self.max_step, "positive")?;
        let mut f = Function {
            logarithm,
            evaluations: 0,
            max_evaluations: self.max_evaluations,
            max_step: self.max_step,
            leniency: 1.0,
            least_scale: 1e-14 * self.region.diagonal(),
        };
        loop {
            match Cell::outermost(&mut f, self.region).and_then(|outer| search(&mut f, outer)) {
                Ok(found) => return Ok(found),
                Err(Stop::Failed(error)) => return Err(error),
                Err(Stop::Blocked(_)) if f.leniency == 1.0 => f.leniency = 0.25,
                Err(Stop::Blocked(near)) => return Err(Error::NotAnalytic { near }),
            }
        }
    }

    fn locate(&self, f: &mut Function, outer: Cell) -> Result<Vec<Zero>, Stop> {
        let count = zero_count(&outer)?;
        if count > self.max_zeros {
            return Err(Error::TooManyZeros { count, limit: self.max_zeros }.into());
        }
        let whole = outer.region;
        let mut zeros = Vec::new();
        let mut cells = vec![outer];
        while let Some(cell) = cells.pop() {
            let multiplicity = zero_count(&cell)?;
            if multiplicity == 0 {
                // A pole hides a zero from the count, but not from the first moment.
                let clear_of_noise = cell.region.diagonal() > 1e-3 * whole.diagonal();
                if clear_of_noise && cell.first_moment().norm() > 0.02 {
                    return Err(Stop::Blocked(cell.region.centre()));
                }
            } else if multiplicity == 1
                && let Some(position) = polish::polish(f, &cell, &whole)?
            {
                zeros.push(self.zero(position, 1));
            } else {
                let centroid = cell.centroid();
                let radius = cell.region.reach_from(centroid);
                let tight = multiplicity > 1 && self.tolerance.is_met(radius, centroid.norm());
                let divisible = !tight && radius > 64.0 * f.resolution(centroid);
                if !(divisible && divide(f, &cell, &whole, &mut cells)?) {
                    zeros.push(self.zero(Estimate::new(centroid, radius), multiplicity));
                }
            }
        }
        zeros.retain(|zero| {
            let Estimate { value, error } = zero.position;
            (self.region.nearest(value) - value).norm() <= error
        });
        Ok(self.merge(zeros))
    }
}

fn zero_count(cell: &Cell) -> Result<usize, Stop> {
    usize::try_from(cell.count).map_err(|_| Stop::Blocked(cell.region.centre()))
}

/// Adds smaller cells that hold the zeros of `cell`. False if noise blocks every way to do so.
fn divide(
    f: &mut Function,
    cell: &Cell,
    whole: &Rectangle,
    cells: &mut Vec<Cell>,
) -> Result<bool, Stop> {
    let region = &cell.region;
    if cell.spread() < 0.03 {
        // The zeros huddle together: closing in on them saves ten cuts.
        match Cell::inner(f, region.around(cell.centroid(), region.diagonal() / 90.0)) {
            Ok(inner) if inner.count == cell.count => {
                cells.push(inner);
                return Ok(true);
            }
            Ok(_) | Err(Stop::Blocked(_)) => {}
            Err(failure) => return Err(failure),
        }
    }
    // No cut is central, since zeros often lie on a line of symmetry.
    const SHARES: [f64; 5] = [0.487_654_1, 0.561_803_4, 0.381_377_7, 0.723_606_8, 0.236_068];
    let long = usize::from(region.width(1) > region.width(0));
    let mut contradictions = 0;
    for share in SHARES {
        match cell.cut(f, long, share) {
            Ok([a, b]) if a.count >= 0 && b.count >= 0 && a.count + b.count == cell.count => {
                cells.extend([a, b]);
                return Ok(true);
            }
            Ok(_) => contradictions += 1,
            Err(Stop::Blocked(_)) => {}
            Err(failure) => return Err(failure),
        }
    }
    // In a small cell, noise can fake a count. In a large one it is a pole or a missed turn.
    if contradictions > 1 || contradictions == 1 && region.diagonal() > 0.1 * whole.diagonal() {
        return Err(Stop::Blocked(region.centre()));
    }
    Ok(false)
}
