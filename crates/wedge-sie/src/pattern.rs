//! The power in a bulk wave's pattern.

use std::f64::consts::{FRAC_PI_2, PI};

use num_complex::Complex64;
use quadrature::{Estimate, Integrator, Tolerance};

use crate::Error;
use crate::fan::{Fan, Side};
use crate::field::Field;
use crate::medium::{P, S};

const MAX_EVALUATIONS: usize = 40_000;

/// ∫ M|D|² dθ over the `incident` power, M being the wave's modulus, by the coarse and the fine field.
pub fn share(
    fan: &Fan,
    fields: &[Field; 2],
    wave: usize,
    incident: f64,
    tolerance: f64,
) -> Result<Estimate<f64>, Error> {
    let edges = kinks(fan, wave);
    // θ is quadratic in u at each whole u, which smooths the square root at a kink.
    let integrand = |u: f64| {
        let index = (u as usize).min(edges.len() - 2);
        let (start, width) = (edges[index], edges[index + 1] - edges[index]);
        let (sin, cos) = (FRAC_PI_2 * (u - index as f64)).sin_cos();
        let sector = fan.sectors.iter().rfind(|sector| sector.start < start + 0.5 * width);
        let medium = sector.unwrap_or(&fan.sectors[0]).medium;
        let modulus =
            medium.shear_modulus * (medium.wavenumbers[S] / medium.wavenumbers[wave]).powi(2);
        let [coarse, fine] = fields
            .each_ref()
            .map(|field| field.pattern(wave, start + width * sin * sin).norm_sqr());
        Complex64::new(fine, fine - coarse) * (modulus * PI * width * sin * cos / incident)
    };
    let points: Vec<f64> = (0..edges.len()).map(|index| index as f64).collect();
    let integral = Integrator::new(Tolerance::ROUNDING)
        .with_absolute_tolerance(0.1 * tolerance)
        .with_max_evaluations(MAX_EVALUATIONS)
        .gauss_kronrod(&points, integrand)?;
    Ok(Estimate::new(integral.value.re, integral.value.im.abs() + integral.error))
}

/// The faces, and the directions of all head waves, direct or reflected, in rising order.
fn kinks(fan: &Fan, wanted: usize) -> Vec<f64> {
    let end = fan.sectors.last().map_or(0.0, |sector| sector.start + sector.angle);
    let theta = |ray: usize| fan.sectors.get(ray).map_or(end, |sector| sector.start);
    let faces: Vec<usize> = (0..=fan.last_ray()).filter(|&ray| !fan.is_transparent(ray)).collect();
    let mut angles: Vec<f64> = faces.iter().map(|&ray| theta(ray)).collect();
    // A face, and the real q of a wave that runs along it.
    let mut pending: Vec<(usize, f64)> = Vec::new();
    for (face, &ray) in faces.iter().enumerate() {
        let wavenumbers = fan.beside(ray).flat_map(|(_, sector)| sector.medium.wavenumbers);
        pending.extend(wavenumbers.map(|k| (face, k)));
    }
    while let Some((face, q)) = pending.pop() {
        for (side, sector) in fan.beside(faces[face]) {
            let (here, next) = (theta(faces[face]), Side::of(side, face));
            let opening = (theta(faces[next]) - here).abs();
            for wave in [P, S].into_iter().filter(|&wave| q < sector.medium.wavenumbers[wave]) {
                let k = sector.medium.wavenumbers[wave];
                let angle = (q / k).acos();
                if angle > opening {
                    pending.push((next, k * (angle - opening).cos()));
                } else if wave == wanted {
                    angles.push(here + side.sign() * angle);
                }
            }
        }
    }
    angles.sort_by(f64::total_cmp);
    angles.dedup_by(|a, b| *a - *b < 1e-13);
    angles
}
