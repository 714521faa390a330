//! One complex number for each of several modes, laid out so that arithmetic vectorises.

use std::array::from_fn;

use num_complex::Complex64;

pub const LANES: usize = 8;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes {
    re: [f64; LANES],
    im: [f64; LANES],
}

impl Lanes {
    #[inline(always)]
    pub fn splat(z: Complex64) -> Self {
        Self { re: [z.re; LANES], im: [z.im; LANES] }
    }

    /// Lanes beyond the `values` hold `rest`.
    pub fn real(values: &[f64], rest: f64) -> Self {
        Self { re: from_fn(|n| values.get(n).copied().unwrap_or(rest)), im: [0.0; LANES] }
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    pub fn sum(&self) -> Complex64 {
        Complex64::new(self.re.iter().sum(), self.im.iter().sum())
    }

    /// self − a·b.
    #[inline(always)]
    pub fn less(mut self, a: Self, b: Self) -> Self {
        for n in 0..LANES {
            self.re[n] -= a.re[n] * b.re[n] - a.im[n] * b.im[n];
            self.im[n] -= a.re[n] * b.im[n] + a.im[n] * b.re[n];
        }
        self
    }

    /// self − Σ a·b.
    #[inline(always)]
    pub fn less_dot(mut self, a: &[Self], b: &[Self]) -> Self {
        for (a, b) in a.iter().zip(b) {
            self = self.less(*a, *b);
        }
        self
    }

    #[inline(always)]
    pub fn plus(mut self, other: Self) -> Self {
        for n in 0..LANES {
            self.re[n] += other.re[n];
            self.im[n] += other.im[n];
        }
        self
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let mut product = self;
        for n in 0..LANES {
            product.re[n] = self.re[n] * other.re[n] - self.im[n] * other.im[n];
            product.im[n] = self.re[n] * other.im[n] + self.im[n] * other.re[n];
        }
        product
    }

    #[inline(always)]
    pub fn inverse(mut self) -> Self {
        for n in 0..LANES {
            let scale = 1.0 / (self.re[n] * self.re[n] + self.im[n] * self.im[n]);
            self.re[n] *= scale;
            self.im[n] *= -scale;
        }
        self
    }
}
