//! Spherical Bessel functions of one argument x and all orders, as ratios.
//!
//! The regular wave is j. The singular one, z, is y for a real type, and for a complex type h⁽¹⁾
//! with Im x ≥ 0: under loss j and y grow together and cannot be told apart. What is kept is
//!
//! `wₙ = x·jₙ₊₁/jₙ = n − x·jₙ′/jₙ` and `vₙ = x·zₙ₋₁/zₙ = n + 1 + x·zₙ′/zₙ`,
//!
//! both of size x² at small x, so that the departure from the static solution keeps its digits.

use num_complex::Complex64;

use super::number::{Number, Real, WIDTH};

/// Added to a denominator, which is either far above this or exactly zero.
const NUDGE: f64 = 1e-30;
/// Steps between two normalisations; each may grow a value by 1e10.
const RESCALE_EVERY: usize = 8;

#[derive(Clone)]
pub struct Waves<N> {
    pub x: N,
    pub square: N,
    /// The largest |x| of the lanes.
    pub size: f64,
    /// wₙ.
    pub regular: Vec<N>,
    /// vₙ.
    pub singular: Vec<N>,
    /// cos x for a real type.
    pub cosine: N,
}

impl<N: Number> Waves<N> {
    #[inline(always)]
    pub fn new(any: N) -> Self {
        Self { x: any, square: any, size: 0.0, regular: vec![], singular: vec![], cosine: any }
    }

    /// Both kinds, for the orders below `count`.
    pub fn fill(&mut self, x: N, count: usize) {
        x.re().apart(
            #[inline(always)]
            || {
                self.fill_regular(x, count);
                self.fill_singular(x, count);
            },
        );
    }

    #[inline(always)]
    pub fn fill_regular(&mut self, x: N, count: usize) {
        let square = x * x;
        let Plan { size, start } = Plan::new(&x.unpack()[..N::Real::LANES], count);
        (self.x, self.square, self.size) = (x, square, size);
        self.regular.resize(count, x);
        if let Some(start) = start {
            // The recurrence runs on jₙ/xⁿ itself, so that no step waits for a division.
            let (mut above, mut value) = (x.zero(), x.one());
            let mut factor = (2 * start + 1) as f64;
            for n in (0..start).rev() {
                if n % RESCALE_EVERY == 0 {
                    let scale = (value.size() + above.size()).normaliser();
                    (above, value) = (above.scale(scale), value.scale(scale));
                }
                (above, value) = (value, value * factor - square * above);
                factor -= 2.0;
                if n < count {
                    self.regular[n] = (square * (above + NUDGE)).over(value + NUDGE);
                }
            }
        } else {
            let mut w = x.pack(each_lane::<N>(x.unpack(), |x| 1.0 - x * cotangent(x)));
            for (n, slot) in self.regular.iter_mut().enumerate() {
                w = w + NUDGE;
                *slot = w;
                w = -square.over(w) + (2 * n + 3) as f64;
            }
        }
    }

    #[inline(always)]
    pub fn fill_singular(&mut self, x: N, count: usize) {
        let square = x * x;
        (self.x, self.square) = (x, square);
        let mut v = self.first_singular();
        self.singular.resize(count, x);
        for (n, slot) in self.singular.iter_mut().enumerate() {
            *slot = v;
            v = square.over(rise(v, n));
        }
    }

    /// v₀, which also sets the cosine.
    #[inline(always)]
    pub fn first_singular(&mut self) -> N {
        let x = self.x;
        if !N::IS_REAL {
            return N::from_parts(-x.im(), x.re());
        }
        let turn = each_lane::<N>(x.unpack(), |x| turn(x.re));
        self.cosine = x.pack(turn);
        (-x * x.pack(turn.map(|turn| turn.im.into()))).over(self.cosine)
    }

    /// Δₙ = x·zₙ′/zₙ − x·jₙ′/jₙ. By the Wronskian, x·jₙ·zₙ·Δₙ is 1 for y and i for h.
    #[inline(always)]
    pub fn gap(&self, n: usize) -> N {
        self.regular[n] + self.singular[n] + -((2 * n + 1) as f64)
    }
}

/// x·zₙ₊₁/zₙ.
#[inline(always)]
pub fn rise<N: Number>(v: N, n: usize) -> N {
    -v + (2 * n + 1) as f64 + NUDGE
}

/// Gₙ = x·zₙ at an outer radius over x·zₙ at an inner one, order after order.
pub struct Decay<'a, N> {
    inner: &'a Waves<N>,
    outer: &'a Waves<N>,
    inverse_product: N,
    /// G of the current order.
    pub value: N,
}

impl<'a, N: Number> Decay<'a, N> {
    #[inline(always)]
    pub fn new(inner: &'a Waves<N>, outer: &'a Waves<N>) -> Self {
        let value = if N::IS_REAL {
            outer.cosine * inner.cosine.recip()
        } else {
            inner.x.pack(each_lane::<N>((outer.x - inner.x).unpack(), |x| (Complex64::I * x).exp()))
        };
        Self { inner, outer, inverse_product: (inner.x * outer.x).recip(), value }
    }

    /// Moves to order `n` from the one before; at 0 it stays.
    #[inline(always)]
    pub fn advance(&mut self, n: usize) {
        if n > 0 {
            let step = rise(self.outer.singular[n - 1], n - 1) * self.inner.singular[n];
            self.value = self.value * (step * self.inverse_product);
        }
    }

    /// jₙ at the inner radius over jₙ at the outer. Taking it from the Wronskian keeps it consistent
    /// with w beside a zero of j.
    #[inline(always)]
    pub fn descent(&self, n: usize) -> N {
        self.value * self.outer.gap(n) * self.inner.gap(n).recip()
    }
}

/// Applies a scalar function to the lanes that count.
pub fn each_lane<N: Number>(
    mut lanes: [Complex64; WIDTH],
    function: impl Fn(Complex64) -> Complex64,
) -> [Complex64; WIDTH] {
    lanes[..N::Real::LANES].iter_mut().for_each(|lane| *lane = function(*lane));
    lanes
}

/// exp(ix) at the root of the rounded x², which is what the recurrences see. At x itself yₙ would
/// carry a share xε of jₙ, which the sum over many orders magnifies.
fn turn(x: f64) -> Complex64 {
    let turn = Complex64::cis(x);
    if x < 64.0 { turn } else { turn * Complex64::new(1.0, -x.mul_add(x, -x * x) / (2.0 * x)) }
}

/// cot x for Im x ≥ 0.
fn cotangent(x: Complex64) -> Complex64 {
    let (sin, cos) = x.re.sin_cos();
    let tanh = x.im.tanh();
    Complex64::new(cos, -sin * tanh) / Complex64::new(sin, cos * tanh)
}

/// How wₙ is recurred.
struct Plan {
    size: f64,
    /// The order from which it runs downward, or none if it runs upward.
    start: Option<usize>,
}

impl Plan {
    fn new(lanes: &[Complex64], count: usize) -> Self {
        let (mut least, mut most) = ([f64::MAX; 2], [0.0_f64; 2]);
        for x in lanes {
            let square = x.norm_sqr();
            let damping = if x.im > 0.0 { x.im / square } else { 0.0 };
            least = [least[0].min(square), least[1].min(damping)];
            most = [most[0].max(square), most[1].max(damping)];
        }
        let (size, n) = (most[0].sqrt(), count as f64);
        // Well below the turning point |z/j| grows by exp(n²·Im x/|x|²), and so does an upward error.
        if 4.0 * n * n < least[0] && n * n * most[1] < 1.0 {
            return Self { size, start: None };
        }
        // Downward, the error of the start shrinks as |j/z| grows: beyond the turning point by
        // exp(2 acosh(n/x)) a step, and before it through the damping.
        let past_turning_point = n.max(size) + 7.6 * rough_cube_root(size) + 4.0;
        let acosh = |y: f64| (y + (y * y - 1.0).sqrt()).ln();
        let by_decay = if n > size { n + 19.0 / acosh(n / size) + 1.0 } else { f64::MAX };
        let by_damping = (n * n + 45.0 / least[1]).sqrt() + 4.0;
        Self { size, start: Some(past_turning_point.min(by_decay).min(by_damping) as usize) }
    }
}

/// A cube root within 4%, by dividing the exponent.
pub fn rough_cube_root(x: f64) -> f64 {
    f64::from_bits(x.to_bits() / 3 + 0x2a9f_7893_782d_a1ce)
}
