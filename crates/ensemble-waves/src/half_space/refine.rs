//! Raises the order, the nodes and the depth together until two levels agree.

use quadrature::{InvalidInput, Tolerance};

use super::equation::Equation;
use super::kernel::Direction;
use super::mesh::Mesh;
use super::profile::Profile;
use super::tail::Tail;
use super::wave::Wave;
use super::{Method, doubling};
use crate::mixture::Mixture;
use crate::roots::{Root, least_attenuated};
use crate::{Error, Problem};

const LAST_LEVEL: usize = 11;
/// The most complex numbers that an equation may store: 400 MB.
const MAX_STORAGE: usize = 25_000_000;
/// The most rows of a block of the discrete tail, of which a dozen are held at once.
const MAX_BLOCK: usize = 1300;
/// Matching looks for this many waves, and uses up to three times as many.
const WAVES: usize = 6;

/// The two finest profiles.
#[derive(Clone, Debug)]
pub struct Refined {
    pub fine: Profile,
    pub coarse: Profile,
    pub is_backward: bool,
    /// The ratio of successive orders' effects, at most: 0 if the order is given.
    order_ratio: f64,
}

impl Refined {
    /// What all further levels would add, over the last change, but at least 1. The effect of
    /// order N falls like `order_ratio`ᴺ/N³.
    pub fn tail_factor(&self) -> f64 {
        let order = self.fine.mixture.order as f64;
        let step = (order - self.coarse.mixture.order as f64).max(1.0);
        (1.0 / (step * (1.0 / self.order_ratio - 1.0 + 2.0 / order))).max(1.0)
    }
}

/// Near the boundary a small particle feels a large neighbour's series where that converges most
/// slowly, like (a/b)² an order.
fn order_ratio(problem: &Problem) -> f64 {
    if problem.order.is_some() || problem.method == Method::OneWave {
        return 0.0;
    }
    let [least, greatest] = problem.radii();
    (2.0 * greatest / (problem.separation * (least + greatest))).powi(2)
}

struct Ladder<'p> {
    problem: &'p Problem,
    frequency: f64,
    direction: Direction,
    roots: Vec<Root>,
}

/// Refines until `misfit`, the relative error of what is wanted, is within the tolerance, or stops
/// falling, or the next level is too large.
pub fn refine(
    problem: &Problem,
    frequency: f64,
    direction: Direction,
    tolerance: Tolerance,
    misfit: impl Fn(&Refined) -> f64,
) -> Result<Refined, Error> {
    // The search is dear at high orders, which move the first roots but little.
    let order = problem.order_beyond(frequency, 3).min(problem.order.unwrap_or(usize::MAX));
    let wanted = if problem.method == Method::Matching { WAVES } else { 1 };
    let mut roots = match least_attenuated(&Mixture::new(problem, frequency, order), wanted) {
        // The discrete method needs a root only to tell whether it is backward.
        Err(_) if problem.method == Method::Discrete => Vec::new(),
        found => found?,
    };
    roots.truncate(3 * WAVES);
    let is_backward =
        roots.first().is_some_and(|root| root.wavenumber.value.re < -root.wavenumber.error);
    let ladder = Ladder { problem, frequency, direction, roots };

    let order_ratio = order_ratio(problem);
    let digits = -tolerance.get().log10();
    let mut level = ((0.5 * digits - 1.5).max(1.0) as usize).min(4);
    while level > 0 && !fits(problem, frequency, level + 1)? {
        level -= 1;
    }
    let coarse = ladder.solve(level, None)?;
    let mut best =
        Refined { fine: ladder.solve(level + 1, Some(&coarse))?, coarse, is_backward, order_ratio };
    let mut error = misfit(&best);
    for level in level + 2..=LAST_LEVEL {
        if error <= tolerance.get() || !fits(problem, frequency, level)? {
            break;
        }
        let fine = ladder.solve(level, Some(&best.fine))?;
        best = Refined { fine, coarse: best.fine, is_backward, order_ratio };
        let before = std::mem::replace(&mut error, misfit(&best));
        let is_out_of_reach = best.tail_factor() > 1.5 && error > 10.0 * tolerance.get();
        if error > 0.5 * before && (error < 1e-11 || is_out_of_reach) {
            break;
        }
    }
    Ok(best)
}

fn mixture(problem: &Problem, frequency: f64, level: usize) -> Mixture {
    // On fine meshes the error in the order falls faster than that in the depth.
    Mixture::new(problem, frequency, problem.working_order(frequency, 1 + level + level.min(3)))
}

/// Whether the matrices of this level stay within their memory.
pub fn fits(problem: &Problem, frequency: f64, level: usize) -> Result<bool, InvalidInput> {
    if !matches!(problem.method, Method::Matching | Method::Discrete) {
        return Ok(true);
    }
    let mixture = mixture(problem, frequency, level);
    let mesh = Mesh::new(&mixture, level)?;
    let block = match problem.method {
        Method::Discrete => mixture.species_count() * mesh.last().count() * (2 * mixture.order + 1),
        _ => 0,
    };
    Ok(block <= MAX_BLOCK && Equation::storage(&mixture, &mesh) + 10 * block * block <= MAX_STORAGE)
}

impl Ladder<'_> {
    fn solve(&self, level: usize, coarser: Option<&Profile>) -> Result<Profile, Error> {
        let (mixture, direction) = (mixture(self.problem, self.frequency, level), self.direction);
        let waves = || Wave::all(&mixture, direction, &self.roots);
        if self.problem.method == Method::OneWave {
            let first = waves().into_iter().next().ok_or(Error::Breakdown)?;
            return Ok(Profile::one_wave(mixture, direction, first));
        }
        let equation = Equation::new(&mixture, direction, Mesh::new(&mixture, level)?)?;
        let tail = match self.problem.method {
            Method::Discrete => doubling::tail(&equation)?,
            _ => Tail::matched(waves(), equation.mesh.last())?,
        };
        let goal = 0.01_f64.powi(level as i32 + 3).max(1e-15);
        Profile::solve(equation, tail, coarser, goal)
    }
}
