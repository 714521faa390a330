//! Random numbers, and pieces of problem files that several solvers share.

use fastrand::Rng;

pub struct Dice(Rng);

impl Dice {
    /// The problem of an index is the same however many are drawn.
    pub fn new(seed: u64, index: u64) -> Self {
        Self(Rng::with_seed(Rng::with_seed(seed).u64(..) ^ Rng::with_seed(!index).u64(..)))
    }

    pub fn uniform(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    /// Evenly in the logarithm.
    pub fn spread(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.f64())
    }

    /// A size from `least` to `most`, two times in three above 1.
    pub fn size(&mut self, least: f64, most: f64) -> f64 {
        if self.below(3) == 0 { self.spread(least, 1.0) } else { self.spread(1.0, most) }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.usize(..count)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// A point at a distance from the origin.
    pub fn point(&mut self, distance: f64) -> [f64; 3] {
        let (z, (y, x)) =
            (self.uniform(-1.0, 1.0), self.uniform(0.0, std::f64::consts::TAU).sin_cos());
        let sin = (1.0 - z * z).sqrt();
        [sin * x, sin * y, z].map(|x| x * distance)
    }

    /// A loss factor, which half of the time is 0.
    pub fn loss(&mut self) -> f64 {
        if self.0.bool() { 0.0 } else { self.spread(1e-4, 1.0) }
    }

    /// The keys of a fluid in a host of density 1 and speed 2π, at most `slowest` times slower.
    pub fn fluid(&mut self, slowest: f64) -> String {
        let (density, speed) =
            (self.spread(1e-3, 20.0), std::f64::consts::TAU * self.spread(1.0 / slowest, 4.0));
        format!("density = {density:?}, sound_speed = {speed:?}, loss_factor = {:?}", self.loss())
    }

    /// A soft, rigid or impedance boundary in that host.
    pub fn impenetrable(&mut self) -> String {
        let impedance = [self.spread(0.1, 1e3), self.spread(1.0, 1e3) * self.pick(&[-1.0, 1.0])];
        match self.pick(&["soft", "rigid", "impedance"]) {
            "impedance" => format!("boundary = 'impedance', impedance = {impedance:?}"),
            name => format!("boundary = '{name}'"),
        }
    }

    /// One of those, or a fluid.
    pub fn boundary(&mut self) -> String {
        if self.below(3) == 0 {
            format!("boundary = 'fluid', {}", self.fluid(2.0))
        } else {
            self.impenetrable()
        }
    }
}
