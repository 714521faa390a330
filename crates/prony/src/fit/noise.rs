//! The one rule that says whether a term stands out of the noise.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::record::Record;
use super::term::Term;

pub struct Noise {
    len: usize,
    numbers: usize,
    /// The least standard deviation that the noise is taken to have.
    pub floor: f64,
    /// The largest error that rounding can leave in a sample.
    pub rounding: f64,
    /// That which the rounding of the phases leaves in computed samples.
    computed: f64,
    /// The fall in misfit, in noise variances, that a term must bring. White noise offers that much
    /// at some frequency and decay rate in about one record of ten thousand.
    pub threshold: f64,
}

/// What the rule needs to know of a model.
#[derive(Clone, Copy, Default)]
pub struct Score {
    /// The sum of the squared residuals.
    pub misfit: f64,
    parameters: f64,
    /// The number of terms; one on the axis, with less freedom to follow noise, counts for less.
    terms: f64,
    life: f64,
}

impl Noise {
    /// For samples stored with the given `spacing`, in noise of at least `least`.
    pub fn new(record: &Record, samples: &[Complex64], spacing: f64, least: f64) -> Self {
        // Whatever computed the samples also rounded each phase ωn.
        let computed = (samples.iter().zip(0..))
            .map(|(sample, n)| sample.l1_norm() * (8.0 + PI * f64::from(n)) * f64::EPSILON)
            .fold(0.0, f64::max);
        Self {
            len: record.len,
            numbers: record.numbers(),
            floor: least.max(spacing / 12_f64.sqrt()),
            rounding: computed.max(0.5 * spacing),
            computed,
            threshold: 2.0 * (1e6 * record.len as f64).ln(),
        }
    }

    /// The white noise that a pencil of `len` samples is to pass over. Rounded phases repeat, and
    /// make thousands of faint lines, which stand out of white noise like the root of the length.
    pub fn pencil_floor(&self, len: usize) -> f64 {
        self.floor.max(0.05 * self.computed * (len as f64).sqrt())
    }

    pub fn score(&self, terms: &[Term], misfit: f64) -> Score {
        terms.iter().fold(Score { misfit, ..Score::default() }, |s, term| self.count(s, term, 1.0))
    }

    /// The score with `copies` more of a term, at the same misfit.
    pub fn count(&self, score: Score, term: &Term, copies: f64) -> Score {
        Score {
            misfit: score.misfit,
            parameters: score.parameters + copies * 2.0 * term.directions().len() as f64,
            terms: score.terms + copies * if term.on_axis { 0.6 } else { 1.0 },
            life: score.life + copies * term.life(self.len),
        }
    }

    /// The numbers in the record less the parameters fitted to them.
    pub fn freedom(&self, score: Score) -> f64 {
        self.numbers as f64 - score.parameters
    }

    /// The variance of the noise in each real number.
    pub fn variance(&self, score: Score) -> f64 {
        (score.misfit / self.freedom(score).max(1.0)).max(self.floor * self.floor)
    }

    /// The misfit that rounding alone may take from a term, for each sample of its life. Rounding
    /// follows the signal, and so looks like more terms, unless noise dithers it.
    pub fn coherent(&self, score: Score) -> f64 {
        let square = self.rounding * self.rounding;
        if score.misfit < 0.8 * square * self.freedom(score) { square } else { 0.0 }
    }

    /// Twice the log-likelihood ratio of the model with more terms to that with fewer.
    pub fn evidence(&self, more: Score, fewer: Score) -> f64 {
        let excess = if more.terms > fewer.terms + 0.1 { more.life - fewer.life } else { 0.0 };
        let gain = fewer.misfit - more.misfit - self.coherent(more) * excess.max(0.0);
        let freedom = self.freedom(more).max(1.0);
        freedom * (gain.max(0.0) / (freedom * self.variance(more))).ln_1p()
    }

    /// The evidence for the terms that `more` has beyond `fewer`, over what they need.
    pub fn merit(&self, more: Score, fewer: Score) -> f64 {
        self.evidence(more, fewer) / (self.threshold * (more.terms - fewer.terms).max(0.02))
    }

    /// Whether `new` is the better model.
    pub fn prefers(&self, new: Score, old: Score) -> bool {
        if new.terms < old.terms - 0.1 {
            self.merit(old, new) <= 1.0
        } else {
            self.merit(new, old) > 1.0
        }
    }
}
