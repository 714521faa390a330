//! What can be integrated and interpolated.

use num_complex::Complex64;

/// A real or complex number, or an array or `Vec` of them.
///
/// The vectors that one function returns must all have the same length.
pub trait Value: Clone {
    /// Multiplies by a real factor.
    fn scale(&mut self, factor: f64);
    /// Adds `factor` times `other`.
    fn add_scaled(&mut self, factor: f64, other: &Self);
    /// The modulus, or the largest modulus in a vector. Not finite if any entry is not.
    fn max_norm(&self) -> f64;
}

/// A [`Value`] with complex entries, which can be integrated along a path.
pub trait ComplexValue: Value {
    /// Multiplies by a complex factor.
    fn scale_complex(&mut self, factor: Complex64);
}

/// Σ weight·value over the first term and the rest.
pub(crate) fn weighted_sum<T: Value>(
    (weight, mut sum): (f64, T),
    rest: impl IntoIterator<Item = (f64, impl std::borrow::Borrow<T>)>,
) -> T {
    sum.scale(weight);
    for (weight, value) in rest {
        sum.add_scaled(weight, value.borrow());
    }
    sum
}

/// Σ `term`(item) over one item or more, summed by halves so that rounding does not pile up.
pub(crate) fn pairwise_sum<I, T: Value>(items: &[I], term: &impl Fn(&I) -> T) -> T {
    if let [item] = items {
        return term(item);
    }
    let (first, second) = items.split_at(items.len() / 2);
    let mut sum = pairwise_sum(first, term);
    sum.add_scaled(1.0, &pairwise_sum(second, term));
    sum
}

/// The norm of a − b.
pub(crate) fn distance<T: Value>(a: &T, b: &T) -> f64 {
    let mut difference = a.clone();
    difference.add_scaled(-1.0, b);
    difference.max_norm()
}

impl Value for f64 {
    #[inline]
    fn scale(&mut self, factor: f64) {
        *self *= factor;
    }

    #[inline]
    fn add_scaled(&mut self, factor: f64, other: &Self) {
        *self += factor * other;
    }

    #[inline]
    fn max_norm(&self) -> f64 {
        self.abs()
    }
}

impl Value for Complex64 {
    #[inline]
    fn scale(&mut self, factor: f64) {
        *self *= factor;
    }

    #[inline]
    fn add_scaled(&mut self, factor: f64, other: &Self) {
        *self += factor * other;
    }

    #[inline]
    fn max_norm(&self) -> f64 {
        // `hypot` is slow, and needed only where the square leaves the range of doubles.
        let square = self.norm_sqr();
        if square.is_normal() { square.sqrt() } else { self.norm() }
    }
}

impl ComplexValue for Complex64 {
    #[inline]
    fn scale_complex(&mut self, factor: Complex64) {
        *self *= factor;
    }
}

macro_rules! entrywise {
    ($vector:ty $(, $length:ident)?) => {
        impl<T: Value $(, const $length: usize)?> Value for $vector {
            fn scale(&mut self, factor: f64) {
                self.iter_mut().for_each(|entry| entry.scale(factor));
            }

            fn add_scaled(&mut self, factor: f64, other: &Self) {
                assert_eq!(self.len(), other.len(), "vectors to be summed differ in length");
                self.iter_mut().zip(other).for_each(|(sum, term)| sum.add_scaled(factor, term));
            }

            fn max_norm(&self) -> f64 {
                let larger = |a: f64, b: f64| if b > a || b.is_nan() { b } else { a };
                self.iter().map(T::max_norm).fold(0.0, larger)
            }
        }

        impl<T: ComplexValue $(, const $length: usize)?> ComplexValue for $vector {
            fn scale_complex(&mut self, factor: Complex64) {
                self.iter_mut().for_each(|entry| entry.scale_complex(factor));
            }
        }
    };
}

entrywise!([T; N], N);
entrywise!(Vec<T>);
