//! A rectangle of the complex plane.

use num_complex::Complex64;

use crate::InvalidInput;

/// A closed rectangle of the complex plane, with sides along the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rectangle {
    /// Indexed by axis (real, imaginary), then by end (low, high).
    pub(super) bounds: [[f64; 2]; 2],
}

impl Rectangle {
    /// The rectangle with real and imaginary parts in these ranges, each `[low, high]`.
    pub fn new(re: [f64; 2], im: [f64; 2]) -> Result<Self, InvalidInput> {
        for (name, [low, high]) in [("re", re), ("im", im)] {
            InvalidInput::within(name, low, -1e150, 1e150)?;
            InvalidInput::within(name, high, -1e150, 1e150)?;
            if high - low <= 1e-150 {
                return Err(InvalidInput::new(
                    name,
                    high,
                    format!("a range that ends above {low:?}"),
                ));
            }
        }
        Ok(Self { bounds: [re, im] })
    }

    /// The range of the real part.
    pub fn re(&self) -> [f64; 2] {
        self.bounds[0]
    }

    /// The range of the imaginary part.
    pub fn im(&self) -> [f64; 2] {
        self.bounds[1]
    }

    /// Whether `z` lies inside or on the boundary.
    pub fn contains(&self, z: Complex64) -> bool {
        self.nearest(z) == z
    }

    pub(super) fn width(&self, axis: usize) -> f64 {
        self.bounds[axis][1] - self.bounds[axis][0]
    }

    pub(super) fn diagonal(&self) -> f64 {
        self.width(0).hypot(self.width(1))
    }

    pub(super) fn centre(&self) -> Complex64 {
        let [re, im] = self.bounds.map(|[low, high]| 0.5 * (low + high));
        Complex64::new(re, im)
    }

    /// The point of the rectangle that is nearest to `z`.
    pub(super) fn nearest(&self, z: Complex64) -> Complex64 {
        let [re, im] = self.bounds;
        Complex64::new(z.re.clamp(re[0], re[1]), z.im.clamp(im[0], im[1]))
    }

    /// The distance from `z` to the farthest corner.
    pub(super) fn reach_from(&self, z: Complex64) -> f64 {
        let [re, im] = self.bounds;
        (z.re - re[0]).max(re[1] - z.re).hypot((z.im - im[0]).max(im[1] - z.im))
    }

    /// The distance from `z`, inside, to the boundary.
    pub(super) fn clearance(&self, z: Complex64) -> f64 {
        let [re, im] = self.bounds;
        (z.re - re[0]).min(re[1] - z.re).min(z.im - im[0]).min(im[1] - z.im)
    }

    /// The part within `radius` of `z`, inside, along each axis.
    pub(super) fn around(&self, z: Complex64, radius: f64) -> Self {
        let clip = |x: f64, [low, high]: [f64; 2]| [low.max(x - radius), high.min(x + radius)];
        Self { bounds: [clip(z.re, self.re()), clip(z.im, self.im())] }
    }
}
