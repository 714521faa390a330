//! Binary floating point with N words of mantissa, on the stack. Results are truncated.

use std::ops::{Add, Mul, Neg, Sub};

use crate::number::{exponent_of, power_of_two, shift};

/// ±0.`words` × 2^`exponent`. The last word leads, and its top bit is set unless the number is zero.
#[derive(Clone, Copy, Debug)]
pub struct Wide<const N: usize> {
    words: [u64; N],
    exponent: i64,
    negative: bool,
}

impl<const N: usize> Wide<N> {
    const ZERO: Self = Self { words: [0; N], exponent: i64::MIN / 4, negative: false };

    /// The exact value of a finite double.
    #[inline]
    pub fn new(x: f64) -> Self {
        if x == 0.0 {
            return Self::ZERO;
        }
        let lift = if x.is_normal() { 0 } else { 64 };
        let x = x * power_of_two(lift);
        let mut words = [0; N];
        words[N - 1] = x.to_bits() << 11 | 1 << 63;
        Self { words, exponent: exponent_of(x) + 1 - lift, negative: x < 0.0 }
    }

    /// ⌊log₂|x|⌋, and very negative for zero.
    #[inline]
    pub fn magnitude(self) -> i64 {
        self.exponent - 1
    }

    /// x·2^−`unit` as a double.
    pub fn in_units_of(self, unit: i64) -> f64 {
        let modulus = shift(self.words[N - 1] as f64, self.exponent - 64 - unit);
        if self.negative { -modulus } else { modulus }
    }

    /// x·2ⁿ.
    #[inline]
    pub fn shifted(self, n: i64) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + n, ..self } }
    }

    /// x/n by long division, for n > 0.
    pub fn over(mut self, n: u64) -> Self {
        // With the divisor's top bit set, the quotient loses one bit at most.
        let lift = n.leading_zeros();
        let (divisor, mut rest) = (u128::from(n << lift), 0);
        let mut words = [0; N];
        for i in (0..N).rev() {
            let dividend = rest << 64 | u128::from(self.words[i]);
            (words[i], rest) = ((dividend / divisor) as u64, dividend % divisor);
        }
        let guard = ((rest << 64) / divisor) as u64;
        self.words = std::array::from_fn(|i| if i == 0 { guard } else { words[i - 1] });
        self.exponent += i64::from(lift) - 64;
        if words[N - 1] != 0 {
            self.words = self.aligned(1);
            self.words[N - 1] |= 1 << 63;
            self.exponent += 1;
        }
        self.normalised()
    }

    /// 1/x by Newton's iteration, for x ≠ 0.
    pub fn recip(self) -> Self {
        let mut inverse = Self::new(1.0 / self.in_units_of(self.exponent)).shifted(-self.exponent);
        let mut bits = 51;
        while bits < 64 * N {
            inverse = inverse + inverse * (Self::new(1.0) - self * inverse);
            bits *= 2;
        }
        inverse
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.words[N - 1] == 0
    }

    /// The mantissa divided by 2^`bits`, for `bits` < 64N.
    #[inline]
    fn aligned(&self, bits: usize) -> [u64; N] {
        let word = |i: usize| u128::from(self.words.get(i + bits / 64).copied().unwrap_or(0));
        std::array::from_fn(|i| ((word(i + 1) << 64 | word(i)) >> (bits % 64)) as u64)
    }

    /// Moves the leading bit to the top.
    #[inline]
    fn normalised(self) -> Self {
        let Some(top) = self.words.iter().rposition(|&word| word != 0) else { return Self::ZERO };
        let (gap, bits) = (N - 1 - top, self.words[top].leading_zeros());
        let word = |i: usize| u128::from(self.words.get(i.wrapping_sub(gap)).copied().unwrap_or(0));
        let words = std::array::from_fn(|i| {
            ((word(i) << 64 | word(i.wrapping_sub(1))) << bits >> 64) as u64
        });
        Self { words, exponent: self.exponent - 64 * gap as i64 - i64::from(bits), ..self }
    }
}

impl<const N: usize> Add for Wide<N> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let order = (self.exponent.cmp(&other.exponent))
            .then_with(|| self.words.iter().rev().cmp(other.words.iter().rev()));
        let (mut sum, small) = if order.is_ge() { (self, other) } else { (other, self) };
        let gap = sum.exponent - small.exponent;
        if gap >= 64 * N as i64 {
            return sum;
        }
        // A difference adds the two's complement.
        let subtract = sum.negative != small.negative;
        let (flip, mut carry) = if subtract { (u64::MAX, 1) } else { (0, 0) };
        for (word, addend) in sum.words.iter_mut().zip(small.aligned(gap as usize)) {
            let total = u128::from(*word) + u128::from(addend ^ flip) + carry;
            (*word, carry) = (total as u64, total >> 64);
        }
        if subtract {
            return sum.normalised();
        }
        if carry != 0 {
            sum.words = sum.aligned(1);
            sum.words[N - 1] |= 1 << 63;
            sum.exponent += 1;
        }
        sum
    }
}

impl<const N: usize> Mul for Wide<N> {
    type Output = Self;

    /// Skips the zero words of `other`, so a short factor belongs on the right.
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        // After each row the lowest word leaves the window; the last to leave is the guard.
        let (mut words, mut guard) = ([0; N], 0);
        for &factor in other.words.iter().skip_while(|&&word| word == 0) {
            let mut carry = 0;
            for i in 0..N {
                let total =
                    u128::from(self.words[i]) * u128::from(factor) + u128::from(words[i]) + carry;
                *(if i == 0 { &mut guard } else { &mut words[i - 1] }) = total as u64;
                carry = total >> 64;
            }
            words[N - 1] = carry as u64;
        }
        let mut exponent = self.exponent + other.exponent;
        if words[N - 1] >> 63 == 0 {
            for word in &mut words {
                (*word, guard) = (*word << 1 | guard >> 63, *word);
            }
            exponent -= 1;
        }
        Self { words, exponent, negative: self.negative != other.negative }
    }
}

impl<const N: usize> Neg for Wide<N> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

impl<const N: usize> Sub for Wide<N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
