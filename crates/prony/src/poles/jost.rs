//! The Jost function, whose zeros are the poles, by Taylor series from the centre outwards.
//!
//! With v = Σ vₙ(r)·exp(−ikₙt), kₙ = k + nν, and q = q₀ + Im(m·exp(iνt)), the harmonics obey
//!
//! `vₙ″ = (l(l + 1)/r² + q₀ − kₙ²)·vₙ + (m/2i)·vₙ₊₁ + conj(m/2i)·vₙ₋₁`.
//!
//! A static potential has the one harmonic n = 0. Each column of a matrix is a solution that is regular
//! at 0, and the Jost function is the determinant of their Wronskians with the outgoing waves
//! r·hₗ(kₙr). Below the real axis those cancel to exp(2·Im k) of their terms. There each step adds only
//! what the potential scatters within it, so that rounding stays in proportion to the local q. Where q
//! is strong that sum would cancel in its turn, and the Wronskian does not.

use std::f64::consts::LN_2;

use num_complex::Complex64;
use specfun::spherical::{self, Kind};

use super::potential::Piece;
use super::wave::Wave;

const MAX_TERMS: usize = 300;
/// The cancellation in a Wronskian from which it is summed step by step.
const CANCELLATION: f64 = 4.0;

/// The Jost function of one partial wave, and its workspace. Matrices are stored by columns.
pub struct Jost<'a> {
    wave: Wave<'a>,
    /// The number of harmonics, which is odd.
    size: usize,
    wavenumbers: Vec<Complex64>,
    /// The Taylor coefficients of q₀·h² in the step's own variable.
    potential: Vec<f64>,
    /// The Taylor coefficients of one column: see [`Term`].
    terms: Vec<Term>,
    /// v, then v′, then the Wronskians, for one column after another.
    columns: Vec<Complex64>,
    /// The outgoing waves at the present radius.
    outgoing: Vec<specfun::Scaled>,
}

/// One Taylor coefficient of the solution (0) and of the part that this step scatters (1).
#[derive(Clone, Copy, Default)]
struct Term {
    value: [Complex64; 2],
    /// The same of the series times (r₀/r)².
    over_square: [Complex64; 2],
}

/// v = exp(`ln_scale`)·Σ cⱼ·xʲ⁺ᵖ over one step, with 0 ≤ x ≤ 1 and p the `lowest_power`.
pub struct Step<'a> {
    terms: &'a [Term],
    pub lowest_power: usize,
    pub length: f64,
    pub ln_scale: f64,
}

impl Step<'_> {
    /// The cⱼ, which are real if k is.
    pub fn series(&self) -> impl Iterator<Item = f64> {
        self.terms.iter().map(|term| term.value[0].re)
    }
}

impl<'a> Jost<'a> {
    /// For the harmonics from −`sidebands` to `sidebands`.
    pub fn new(wave: Wave<'a>, sidebands: usize) -> Self {
        let size = 2 * sidebands + 1;
        Self {
            wave,
            size,
            wavenumbers: vec![Complex64::ZERO; size],
            potential: Vec::new(),
            terms: vec![Term::default(); size * (MAX_TERMS + 2)],
            columns: vec![Complex64::ZERO; 3 * size * size],
            outgoing: vec![specfun::Scaled::default(); size],
        }
    }

    /// The logarithm, on any branch, of an entire function of k that vanishes just at the poles.
    pub fn ln(&mut self, k: Complex64) -> Complex64 {
        self.ln_observed(k, |_| {})
    }

    /// The same, and shows each step of a static solution to `observe`.
    pub fn ln_observed(&mut self, k: Complex64, mut observe: impl FnMut(Step)) -> Complex64 {
        let (Wave { pieces, l, nu, .. }, size) = (self.wave, self.size);
        for (n, wavenumber) in self.wavenumbers.iter_mut().enumerate() {
            let shifted = k + (n as f64 - (size / 2) as f64) * nu.unwrap_or(0.0);
            *wavenumber = if shifted.l1_norm() < 1e-30 { 1e-30.into() } else { shifted };
        }
        let fastest = self.wavenumbers.iter().map(Complex64::norm_sqr).fold(0.0, f64::max);
        let (mut r, mut ln) = (0.0, Complex64::ZERO);
        for piece in pieces {
            while r < piece.outer {
                let end = self.plan_step(piece, r, fastest);
                if r == 0.0 {
                    ln += (size * (l + 1)) as f64 * end.ln();
                }
                let count = self.advance(piece, r, end);
                let (terms, lowest_power) =
                    (&self.terms[..count], if r == 0.0 { l + 1 } else { 0 });
                observe(Step { terms, lowest_power, length: end - r, ln_scale: ln.re });
                ln += self.orthonormalise(end);
                r = end;
            }
        }
        for (wavenumber, outgoing) in self.wavenumbers.iter().zip(&self.outgoing) {
            ln += (l + 1) as f64 * wavenumber.ln() + outgoing.exponent as f64 * LN_2;
        }
        ln + self.ln_determinant()
    }

    /// The end of a step from `r` over which the series lose no digit. Expands q for it.
    fn plan_step(&mut self, piece: &Piece, r: f64, fastest: f64) -> f64 {
        let l = self.wave.l as f64;
        piece.expand(r, &mut self.potential);
        let room = if r == 0.0 { 2.0 * l + 3.0 } else { 6.0 };
        let rate = fastest + piece.modulation.norm();
        let constant = self.potential.first().map_or(0.0, |q| q.abs());
        let mut h = (piece.outer - r).min((room / (rate + constant)).sqrt());
        if r > 0.0 && l > 0.0 {
            h = h.min(r * (2.5 / l).min(0.35));
        }
        let bound = |h: f64| self.potential.iter().rev().fold(0.0, |sum, c| sum * h + c.abs());
        while h * h * (rate + bound(h)) > 1.5 * room {
            h *= 0.7;
        }
        let end = if h == piece.outer - r { piece.outer } else { (r + h).max(r.next_up()) };
        let mut power = (end - r).powi(2);
        for coefficient in &mut self.potential {
            (*coefficient, power) = (*coefficient * power, power * (end - r));
        }
        end
    }

    /// Takes every column from `r` to `end`, and returns the number of terms in the last one's series.
    fn advance(&mut self, piece: &Piece, r: f64, end: f64) -> usize {
        let (size, h, l) = (self.size, end - r, self.wave.l);
        for (n, outgoing) in self.outgoing.iter_mut().enumerate() {
            let k = self.wavenumbers[n];
            let hankel = spherical::scaled(Kind::H1, l, k * end);
            let slope = hankel.value + k * end * hankel.derivative;
            let next = specfun::Scaled::new(end * hankel.value, slope, hankel.exponent);
            let rescale = ((outgoing.exponent - next.exponent).min(1000) as f64).exp2();
            for column in self.columns.chunks_exact_mut(3 * size) {
                let wronskian = &mut column[2 * size + n];
                *wronskian = if r == 0.0 { Complex64::ZERO } else { *wronskian * rescale };
            }
            *outgoing = next;
        }
        let mut count = 0;
        for column in 0..size {
            let first = 3 * size * column;
            self.terms[..2 * size].fill(Term::default());
            if r == 0.0 {
                // The free wave's own Wronskian enters with the first step.
                self.terms[column].value = [Complex64::ONE; 2];
            } else {
                for n in 0..size {
                    self.terms[n].value[0] = self.columns[first + n];
                    self.terms[size + n].value[0] = h * self.columns[first + size + n];
                }
            }
            count = self.sum_series(piece, r, h);
            let lowest_power = if r == 0.0 { l + 1 } else { 0 };
            for (n, outgoing) in self.outgoing.iter().enumerate() {
                let (mut value, mut slope) = ([Complex64::ZERO; 2], [Complex64::ZERO; 2]);
                for j in (0..count).rev() {
                    for (part, term) in self.terms[j * size + n].value.into_iter().enumerate() {
                        value[part] += term;
                        slope[part] += term * (j + lowest_power) as f64;
                    }
                }
                self.columns[first + n] = value[0];
                self.columns[first + size + n] = slope[0] / h;
                let [(whole, whole_size), (scattered, scattered_size)] = [0, 1].map(|part| {
                    let (a, b) =
                        (value[part] * outgoing.derivative, slope[part] / h * outgoing.value);
                    (a - b, a.l1_norm() + b.l1_norm())
                });
                let wronskian = &mut self.columns[first + 2 * size + n];
                let cancels = self.wavenumbers[n].im < -1.0
                    && whole_size > CANCELLATION * (wronskian.l1_norm() + scattered_size);
                *wronskian = if cancels { *wronskian + scattered } else { whole };
            }
        }
        count
    }

    /// Continues the series from its first two terms, and returns how many there are. About the
    /// centre it is Frobenius's, with the factor rˡ⁺¹ left out.
    fn sum_series(&mut self, piece: &Piece, r: f64, h: f64) -> usize {
        let (size, l) = (self.size, self.wave.l);
        let ratio = if r == 0.0 || l == 0 { 0.0 } else { h / r };
        let barrier = self.wave.centrifugal() * ratio * ratio;
        let coupling = h * h * piece.modulation * Complex64::new(0.0, -0.5);
        let (mut largest, mut quiet) = ([0.0_f64; 2], 0);
        for j in 0..MAX_TERMS {
            let divisor = (j + 2) * if r == 0.0 { j + 2 * l + 3 } else { j + 1 };
            let (scale, mut sizes) = (1.0 / divisor as f64, [0.0_f64; 2]);
            for n in 0..size {
                let at = j * size + n;
                let mut source = Complex64::ZERO;
                for (back, q) in self.potential.iter().enumerate().take(j + 1) {
                    source += q * self.terms[at - back * size].value[0];
                }
                if n + 1 < size {
                    source += coupling * self.terms[at + 1].value[0];
                }
                if n > 0 {
                    source += coupling.conj() * self.terms[at - 1].value[0];
                }
                let square = (h * self.wavenumbers[n]).powi(2);
                for (part, largest) in sizes.iter_mut().enumerate() {
                    let value = self.terms[at].value[part];
                    let earlier = |back: usize| match j >= back {
                        true => self.terms[at - back * size].over_square[part],
                        false => Complex64::ZERO,
                    };
                    let over_square = value - ratio * (2.0 * earlier(1) + ratio * earlier(2));
                    let next = (barrier * over_square - square * value + source) * scale;
                    self.terms[at].over_square[part] = over_square;
                    self.terms[at + 2 * size].value[part] = next;
                    *largest = largest.max(next.l1_norm());
                }
            }
            largest = [0, 1].map(|part| largest[part].max(sizes[part]));
            let small = (0..2).all(|part| sizes[part] <= 1e-18 * largest[part]);
            quiet = if small { quiet + 1 } else { 0 };
            if quiet > self.potential.len().max(1) + 1 {
                return j + 3;
            }
        }
        MAX_TERMS + 2
    }

    /// Gram–Schmidt on the solutions, which keeps them apart and in range. Returns the logarithm of
    /// the factor that the determinant loses.
    fn orthonormalise(&mut self, r: f64) -> f64 {
        let (size, mut ln) = (self.size, 0.0);
        let (wavenumbers, least) = (&self.wavenumbers, (1.0 + self.wave.centrifugal()) / (r * r));
        let weight = |n: usize| 1.0 / (wavenumbers[n].norm_sqr() + least);
        let dot = |a: &[Complex64], b: &[Complex64]| -> Complex64 {
            let term = |n: usize| a[n].conj() * b[n] + weight(n) * a[size + n].conj() * b[size + n];
            (0..size).map(term).sum()
        };
        for j in 0..size {
            let (done, rest) = self.columns.split_at_mut(3 * size * j);
            let column = &mut rest[..3 * size];
            for earlier in done.chunks_exact(3 * size) {
                let share = dot(earlier, column);
                column.iter_mut().zip(earlier).for_each(|(x, y)| *x -= share * y);
            }
            let length = dot(column, column).re.sqrt();
            column.iter_mut().for_each(|x| *x /= length);
            ln += length.ln();
        }
        ln
    }

    /// Gaussian elimination on the Wronskians, with exchanges of columns.
    fn ln_determinant(&self) -> Complex64 {
        let size = self.size;
        let mut matrix: Vec<Vec<Complex64>> =
            self.columns.chunks_exact(3 * size).map(|column| column[2 * size..].to_vec()).collect();
        let mut ln = Complex64::ZERO;
        for n in 0..size {
            let modulus = |&j: &usize| matrix[j][n].l1_norm();
            let best = (n..size).max_by(|a, b| modulus(a).total_cmp(&modulus(b))).unwrap_or(n);
            matrix.swap(n, best);
            let (pivot, rest) = matrix[n..].split_at_mut(1);
            let pivot = &pivot[0];
            if pivot[n] == Complex64::ZERO {
                return f64::NEG_INFINITY.into();
            }
            ln += if best == n { pivot[n] } else { -pivot[n] }.ln();
            for column in rest {
                let share = column[n].fdiv(pivot[n]);
                column.iter_mut().zip(pivot).skip(n).for_each(|(x, y)| *x -= share * y);
            }
        }
        ln
    }
}
