//! The surface equation on a radial grid that bends into the complex plane: any cone, any point.

mod angular;
mod element;
mod lanes;
mod mesh;
mod radial;
mod surface;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::scene::{Direction, Scene, Values, peak, worst};
use crate::{Error, ring};
use element::Element;
use mesh::{Extent, Mesh};
use surface::Surface;

/// The greatest |k|·r of the source or a receiver.
const GREATEST_SIZE: f64 = 400.0;

/// The accuracy of one mesh over that of the next.
const REFINEMENT: f64 = 50.0;

/// No mesh is sized for less than this.
const FINEST: f64 = 1e-15;

/// Refuses a radius that would take too many elements.
pub fn check(scene: &Scene, r: f64) -> Result<(), InvalidInput> {
    let size = scene.greatest_wavenumber() * r.max(1.0);
    let requirement = "at most 400 on the grid, at the source and each receiver in the slower \
                       fluid; lower `frequency` or `r`";
    InvalidInput::unless(size <= GREATEST_SIZE, "k·r", size, requirement).map(drop)
}

/// Whether the far field's integral converges fast enough in this direction.
pub fn reaches(scene: &Scene, direction: Direction) -> bool {
    let growth = growth(scene, direction);
    scene.wavenumbers.iter().all(|&k| mesh::decay_rate(k, growth) >= 0.12 * growth)
}

fn growth(scene: &Scene, direction: Direction) -> f64 {
    scene.wavenumbers[0].re * scene.clearance(direction).cos().max(0.0)
}

pub fn field(
    scene: &Scene,
    radii: &[f64],
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Values, Error> {
    let positive = radii.iter().copied().filter(|&r| r > 0.0);
    let range = positive.fold([1.0_f64; 2], |[low, high], r| [low.min(r), high.max(r)]);
    let extent = Extent { radii: range, growth: None, exponent: least_exponent(scene)? };
    let free = |r: f64, direction: &Direction| match direction.region {
        0 => ring::at_receiver(scene, r, direction.theta),
        _ => Estimate::default(),
    };
    let free: Values =
        radii.iter().flat_map(|&r| directions.iter().map(move |d| free(r, d))).collect();
    refine(scene, &extent, &free, tolerance, |surface| surface.field(radii, directions))
}

/// The far field in directions that the grid [`reaches`].
pub fn far_field(
    scene: &Scene,
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Values, Error> {
    let growth = directions.iter().map(|&direction| growth(scene, direction)).fold(0.0, f64::max);
    let extent = Extent { radii: [1.0; 2], growth: Some(growth), exponent: least_exponent(scene)? };
    let nothing = vec![Estimate::default(); directions.len()];
    refine(scene, &extent, &nothing, tolerance, |surface| surface.far_field(directions))
}

fn least_exponent(scene: &Scene) -> Result<f64, Error> {
    Ok(scene.spectrum().below(1.0)?.into_iter().find(|&s| s > 0.0).unwrap_or(1.0))
}

/// Adds `known` to what `evaluate` gives, on ever finer meshes until two agree or rounding ends
/// the gain. They share no node, degree or end.
fn refine(
    scene: &Scene,
    extent: &Extent,
    known: &[Estimate<Complex64>],
    tolerance: Tolerance,
    evaluate: impl Fn(&Surface) -> Vec<Complex64>,
) -> Result<Values, Error> {
    let solve = |accuracy: f64| {
        let mesh = Mesh::new(scene, extent, accuracy);
        let element = Element::new(mesh.degree)?;
        let surface = Surface::solve(scene, &mesh, &element)?;
        let values = evaluate(&surface);
        let is_finite = values.iter().all(|value| value.is_finite());
        is_finite.then_some((values, surface.rounding())).ok_or(Error::Breakdown)
    };
    let rounding = f64::EPSILON * (64.0 + scene.greatest_wavenumber() * extent.radii[1]);
    // In a narrow horn the free field's flux is taken from a total that it almost equals, and the
    // rest is spread over the horn's small section.
    let cancellation = 8.0 * f64::EPSILON / scene.cap(0);
    let mut accuracy = (0.5 * tolerance.get()).clamp(1e-12, 1e-4);
    let (mut coarse, _) = solve(accuracy)?;
    let mut best: Option<Values> = None;
    loop {
        accuracy /= REFINEMENT;
        let (fine, noise) = solve(accuracy)?;
        let changes: Vec<f64> = fine.iter().zip(&coarse).map(|(a, b)| (a - b).norm()).collect();
        // Two meshes can agree at one point by chance, so its neighbours have a say.
        let estimate = |i: usize| {
            let around = &changes[i.saturating_sub(2)..changes.len().min(i + 3)];
            let change = around.iter().map(|change| 0.3 * change).fold(changes[i], f64::max);
            let inherited = known[i].error + cancellation * known[i].value.norm();
            let error = change + inherited + (rounding + noise + 0.01 * accuracy) * fine[i].norm();
            Estimate::new(known[i].value + fine[i], error)
        };
        let values: Values = (0..fine.len()).map(estimate).collect();
        let error = worst(&values);
        if tolerance.is_met(error, peak(&values)) {
            return Ok(values);
        }
        match best {
            Some(best) if worst(&best) < error => return Ok(best),
            _ if accuracy < FINEST * REFINEMENT => return Ok(values),
            _ => (best, coarse) = (Some(values), fine),
        }
    }
}
