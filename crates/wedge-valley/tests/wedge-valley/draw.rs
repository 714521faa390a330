//! Random problems across the documented range.

use fastrand::Rng;
use wedge_valley::{Problem, Solid, Solution, Survey, Tolerance, Wave};

/// A site whose radius is 1 m, in ground whose S speed is 2π m/s: the frequency is k·a.
#[derive(Debug)]
pub struct Case {
    pub problem: Problem,
    pub frequency: f64,
    pub survey: Survey,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut between = |low: f64, high: f64| low + (high - low) * rng.f64();
        let wave = [Wave::P, Wave::Sv, Wave::Sv, Wave::Sh][between(0.0, 4.0) as usize];
        let slope = match wave {
            Wave::Sh => between(-180.0, 179.0),
            _ => between(-60.0, 110.0).clamp(-45.0, 90.0),
        };
        let contrast = between(-2.0, 1.0).exp();
        let [ground, sediment] = [1.0, contrast].map(|factor| {
            let speed = std::f64::consts::TAU * factor;
            let ratio = 1.16 * (2.5 * between(0.0, 1.0).powi(2)).exp();
            let solid = Solid::new(between(1.0, 3.0), ratio * speed, speed).unwrap();
            solid.with_loss_factor(between(-0.5, 0.3).max(0.0)).unwrap()
        });
        let bare = Problem::new(ground, slope.to_radians()).unwrap();
        let problem = match between(0.0, 5.0) as usize {
            0 => bare,
            1 => bare.with_canyon(1.0).unwrap(),
            _ => bare.with_valley(1.0, sediment).unwrap(),
        };
        let frequency = (2.0 - 12.0 * between(0.0, 1.0).powi(4)).exp() * contrast.min(0.5) * 2.0;
        let shares = [between(0.0, 1.0), between(0.0, 1.0), between(0.0, 0.02)];
        let incidences = shares.map(|share| (90.0 - share * (180.0 - slope)).to_radians());
        let mut positions: Vec<_> = (0..8).map(|_| between(-2.5, 2.5)).collect();
        if seed.is_multiple_of(3) {
            positions.extend([-1.0, 0.0, 1.0, 1.0001]);
        }
        Self { problem, frequency, survey: Survey::new(wave, incidences, positions).unwrap() }
    }

    pub fn solve(&self, tolerance: f64) -> Solution {
        self.problem
            .solve(self.frequency, &self.survey, Tolerance::new(tolerance).unwrap())
            .unwrap()
    }

    /// With one more position, which moves the complex path and every ring and column.
    pub fn on_another_mesh(&self, tolerance: f64) -> Solution {
        let positions = self.survey.positions().iter().copied().chain([2.9]);
        let survey = Survey::new(self.survey.wave(), self.survey.incidences().to_vec(), positions);
        Self { survey: survey.unwrap(), ..*self }.solve(tolerance)
    }

    /// The largest true error over the stated one, beyond the reference's own.
    pub fn excess(&self, got: &Solution, want: &Solution) -> f64 {
        let pairs = (0..3).flat_map(|i| (0..self.survey.positions().len()).map(move |j| (i, j)));
        let ratio = |(i, j)| {
            let (got, want) = (got.displacement(i, j), want.displacement(i, j));
            let error = (0..3).map(|n| (got.value[n] - want.value[n]).norm()).fold(0.0, f64::max);
            error / (got.error + want.error)
        };
        pairs.map(ratio).fold(0.0, f64::max)
    }
}
