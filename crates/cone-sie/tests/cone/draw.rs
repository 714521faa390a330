//! Random problems.

use std::f64::consts::{PI, TAU};

use cone_sie::{
    Boundary, Complex64, Cone, Error, Estimate, Fluid, Method, Problem, Source, Tolerance,
};
use fastrand::Rng;

pub type Values = Vec<Option<Estimate<Complex64>>>;

/// In the medium, the frequency is the wavenumber.
pub fn medium() -> Fluid {
    Fluid::new(1.0, TAU).expect("a valid fluid")
}

#[derive(Debug)]
pub struct Case {
    pub cone: Cone,
    pub source: Source,
    pub frequency: f64,
    /// Empty for the far field.
    pub radii: Vec<f64>,
    pub angles: Vec<f64>,
}

impl Case {
    /// Cones from needles to horns, contrasts to 1e5, and sources down to 1e-4 from the surface.
    pub fn draw(seed: u64, separable: bool, far: bool) -> Result<Self, Error> {
        let mut rng = Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut between = |low: f64, high: f64| low * (high / low).powf(rng.f64());
        let mut rng = Rng::with_seed(seed);
        let half_angle = match rng.u8(..6) {
            0 => between(1e-4, 0.2),
            1 => PI - between(1e-2, 0.2),
            _ => 0.2 + (PI - 0.4) * rng.f64(),
        };
        let [outer, inner] =
            [(); 2].map(|()| if rng.u8(..3) == 0 { between(1e-3, 3.0) } else { 0.0 });
        let outer = if far { 0.0 } else { outer };
        let density = if rng.bool() { between(0.2, 5.0) } else { between(1e-5, 1e5) };
        let (index, inner) = if separable { (1.0, outer) } else { (between(0.15, 5.0), inner) };
        let fluid = Boundary::Fluid(Fluid::new(density, TAU / index)?.with_loss_factor(inner)?);
        let boundary =
            [fluid, Boundary::Rigid, Boundary::Soft][if separable { rng.usize(..3) } else { 0 }];
        let cone = Cone::new(medium().with_loss_factor(outer)?, half_angle, boundary)?;
        let surface = cone.surface_angle();
        let share =
            [1.0, between(1e-2, 0.1), 0.1 + 0.9 * rng.f64(), 0.1 + 0.9 * rng.f64()][rng.usize(..4)];
        let inside = boundary == fluid && !far && rng.u8(..3) == 0;
        let theta =
            if inside { (surface + share * half_angle).min(PI) } else { surface * (1.0 - share) };
        let r = between(0.01, 100.0);
        let size = if rng.u8(..4) == 0 { between(1e-6, 0.5) } else { between(0.5, 20.0) };
        let mut radii = vec![0.0, between(1e-5, 0.3), between(0.3, 0.75), between(1.35, 3.0)];
        if !separable {
            radii.push(1.0 + between(1e-6, 0.1));
        }
        let radii = if far { vec![] } else { radii.iter().map(|share| share * r).collect() };
        let mut angles = vec![0.0, theta, surface, PI, surface + half_angle * rng.f64()];
        angles.extend([(); 4].map(|()| surface * rng.f64()));
        let frequency = size / r / index.max(1.0);
        Ok(Self { cone, source: Source::ring(r, theta)?, frequency, radii, angles })
    }

    /// The values, and whether they met the tolerance.
    pub fn solve(&self, method: Method, tolerance: f64) -> Result<(Values, bool), Error> {
        let problem = Problem::new(self.cone, self.source)?.with_method(method);
        let (tolerance, width) = (Tolerance::new(tolerance)?, self.angles.len());
        if self.radii.is_empty() {
            let pattern = problem.solve_far_field(self.frequency, &self.angles, tolerance)?;
            return Ok((
                (0..width).map(|j| pattern.far_field(j).ok()).collect(),
                pattern.met_tolerance(),
            ));
        }
        let solution = problem.solve(self.frequency, &self.radii, &self.angles, tolerance)?;
        let values =
            (0..self.radii.len() * width).map(|n| solution.pressure(n / width, n % width).ok());
        Ok((values.collect(), solution.met_tolerance()))
    }
}

/// The largest difference, in units of the two errors together.
pub fn excess(got: &Values, want: &Values) -> f64 {
    let pairs = got.iter().zip(want).filter_map(|(got, want)| got.zip(*want));
    let ratio = |(a, b): (Estimate<Complex64>, Estimate<Complex64>)| {
        (a.value - b.value).norm() / (a.error + b.error + f64::MIN_POSITIVE)
    };
    pairs.map(ratio).max_by(f64::total_cmp).unwrap_or(0.0)
}
