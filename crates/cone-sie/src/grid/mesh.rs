//! Where the elements end, in r and in θ.

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::scene::Scene;

/// The angle by which r leaves the real axis.
const BEND: f64 = 1.0;

/// What the mesh has to serve.
pub struct Extent {
    /// The least positive radius of a receiver, and the greatest.
    pub radii: [f64; 2],
    /// For a far field, the wavenumber with which its kernel grows along the bent surface.
    pub growth: Option<f64>,
    /// The least positive tip exponent, or a bound below it.
    pub exponent: f64,
}

/// Elements of one degree, sized to interpolate with a relative error of `accuracy`.
pub struct Mesh<'a> {
    scene: &'a Scene,
    extent: &'a Extent,
    accuracy: f64,
    pub degree: usize,
}

/// The rate at which a wave dies along the bent part of r, against a kernel's `growth`.
pub fn decay_rate(k: Complex64, growth: f64) -> f64 {
    ((k - growth) * Complex64::cis(BEND)).im
}

impl<'a> Mesh<'a> {
    pub fn new(scene: &'a Scene, extent: &'a Extent, accuracy: f64) -> Self {
        let degree = (4.5 - 1.2 * accuracy.log10()) as usize;
        Self { scene, extent, accuracy, degree }
    }

    /// The breaks in r, from the complex end in to the tip.
    pub fn radial(&self) -> Vec<Complex64> {
        let k = self.scene.greatest_wavenumber();
        let inner = self.extent.radii[0].min(0.5).min(2.0 / k);
        let mut breaks = self.towards_tip(inner);
        breaks.reverse();

        // The field on the surface is singular at the tip, and at the complex r of the source.
        let source = Complex64::cis(self.scene.source_clearance());
        let singular = [Complex64::ZERO, source, source.conj()];
        let longest = self.phase(self.accuracy) / k;
        let real = march(self.corner() - inner, |done| {
            self.clear_of(&singular, (inner + done).into(), Complex64::ONE, longest, self.accuracy)
        });
        breaks.extend(real.iter().map(|done| Complex64::from(inner + done)));

        let (heading, rates) = (Complex64::cis(BEND), self.decay_rates());
        // A far field's kernel magnifies an element's error by as much as it grows across it.
        let steady = self.extent.growth.map_or(f64::INFINITY, |growth| 6.0 / growth);
        let bent = march(self.tail(), |done| {
            let relaxed = rates.map(|rate| self.accuracy * (rate * done).min(200.0).exp());
            let length = |j: usize| self.phase(relaxed[j]) / self.scene.wavenumbers[j].norm();
            let (from, longest) =
                (self.corner() + heading * done, length(0).min(length(1)).min(steady));
            self.clear_of(&singular, from, heading, longest, relaxed[0].min(relaxed[1]))
        });
        breaks.extend(bent.iter().map(|done| self.corner() + heading * done));
        breaks.reverse();
        breaks
    }

    /// The breaks in one region, as angles from the surface, from there to the axis.
    pub fn angular(&self, region: usize) -> Vec<f64> {
        let (scene, phase) = (self.scene, self.phase(self.accuracy));
        let span = scene.spans[region];
        // Behind the surface lie the source or its image, and the other half of the axis. Waves of
        // the slower region that cling to the surface count as a third singularity.
        let skin =
            0.4 * phase / (scene.greatest_wavenumber() * (self.corner() + self.tail() / 3.0));
        let behind = [Complex64::from(-skin.min(scene.source_clearance()).min(PI - span))];
        let [k0, k1] = scene.wavenumbers.map(Complex64::norm);
        let order = [k0, k1][region] * self.corner() + 0.1 * k0.min(k1) * self.tail() + 2.0;
        let longest = (phase / order).min(1.2);
        let step =
            |done: f64| self.clear_of(&behind, done.into(), Complex64::ONE, longest, self.accuracy);
        [vec![0.0], march(span, step)].concat()
    }

    /// Breaks from `inner` down to 0. An error made at r reaches a receiver squared, and weakened
    /// by (r/inner)^(2s + 1).
    fn towards_tip(&self, inner: f64) -> Vec<Complex64> {
        let power = 2.0 * self.extent.exponent + 1.0;
        let last = 2.0 * inner * self.accuracy.powf(power.recip());
        let (mut breaks, mut r) = (vec![inner.into()], inner);
        while r > last {
            let ellipse = self.ellipse((self.accuracy * (inner / r).powf(power)).sqrt());
            r /= ((ellipse + 1.0) / (ellipse - 1.0)).min(8.0);
            breaks.push(r.into());
        }
        breaks.push(Complex64::ZERO);
        breaks
    }

    /// The radius at which r bends.
    fn corner(&self) -> f64 {
        self.extent.radii[1].max(1.25)
    }

    fn decay_rates(&self) -> [f64; 2] {
        self.scene.wavenumbers.map(|k| decay_rate(k, self.extent.growth.unwrap_or(0.0)))
    }

    /// The length of the bent part. What its end reflects has to come back to reach a receiver.
    fn tail(&self) -> f64 {
        let share = if self.extent.growth.is_some() { 1.0 } else { 0.6 };
        let [first, second] = self.decay_rates();
        (2.0 - share * self.accuracy.ln()) / first.min(second)
    }

    /// The phase that an element interpolates: (phase/4)^n/n! = `accuracy`, n = degree + 1.
    fn phase(&self, accuracy: f64) -> f64 {
        let factorial: f64 = (1..=self.degree + 1).map(|n| n as f64).product();
        4.0 * (accuracy * factorial).powf(1.0 / (self.degree + 1) as f64)
    }

    /// The major axis of the Bernstein ellipse that has to be free of singularities, over the
    /// element's length.
    fn ellipse(&self, accuracy: f64) -> f64 {
        (accuracy.min(0.01).ln() / self.degree as f64).cosh()
    }

    /// The longest element from `from` along `heading` whose ellipse holds no `singular` point.
    fn clear_of(
        &self,
        singular: &[Complex64],
        from: Complex64,
        heading: Complex64,
        longest: f64,
        accuracy: f64,
    ) -> f64 {
        // |z| + |z − length| = ellipse·length, solved for the length.
        let ellipse = self.ellipse(accuracy);
        let length = |z: Complex64| 2.0 * (ellipse * z.norm() - z.re) / (ellipse * ellipse - 1.0);
        singular.iter().map(|z| length((z - from) / heading)).fold(longest, f64::min)
    }
}

/// The ends of the steps that cover `length`. The last two share what is left, to avoid a sliver.
fn march(length: f64, step: impl Fn(f64) -> f64) -> Vec<f64> {
    let (mut ends, mut done) = (Vec::new(), 0.0);
    while done < length {
        let (step, left) = (step(done), length - done);
        done = if step < left { done + step.min(0.5 * left) } else { length };
        ends.push(done);
    }
    ends
}
