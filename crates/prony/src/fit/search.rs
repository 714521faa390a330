//! The search for the best model: propose terms, fit them, and keep the result if it is better.

use num_complex::Complex64;

use super::model::{Fitter, Model};
use super::subspace::{TINY, WHOLE, candidates};
use super::term::Term;

const ROUNDS: usize = 60;
/// The merit of a peak in the residual that is clearly no noise.
const CLEAR: f64 = 2.0;

/// The best model of at most `limit` terms, and whether it leaves nothing but noise.
pub fn best_model(fitter: &Fitter, samples: &[Complex64], limit: usize) -> (Model, bool) {
    let mut search = Search { fitter, limit, model: fitter.empty() };
    let live = live_length(samples, fitter.noise.floor);
    search.propose(Vec::new(), search.candidates(&samples[..live]));
    if samples.len() < TINY {
        // The pencil cannot see the noise, so every level is tried. The samples peak near 1.
        for floor in (1..16).map(|digits| 0.1_f64.powi(digits)) {
            search.propose(Vec::new(), candidates(samples, fitter.record.real, floor));
        }
    }
    let mut reanalysed_at = f64::INFINITY;
    let mut peaks = Vec::new();
    for _ in 0..ROUNDS {
        peaks = fitter.peaks(&search.model, search.model.terms.len().max(8));
        let misfit = search.model.score.misfit;
        let mut improved = false;
        if peaks.first().is_some_and(|peak| peak.merit > CLEAR) && misfit < 0.25 * reanalysed_at {
            reanalysed_at = misfit;
            improved = search.reanalyse(samples, live);
        }
        let added: Vec<Term> = peaks.iter().map(|peak| peak.term).collect();
        improved = improved
            || search.add(&added)
            || (added.len() > 1 && search.add(&added[..1]))
            || search.split();
        if !improved {
            break;
        }
    }
    let model = fitter.finish(search.model);
    let complete = peaks.iter().all(|peak| peak.merit < CLEAR) && !fitter.exhausted();
    let converged = complete && fitter.is_settled(&model, 3.0);
    (model, converged)
}

struct Search<'a> {
    fitter: &'a Fitter<'a>,
    limit: usize,
    model: Model,
}

impl Search<'_> {
    fn candidates(&self, samples: &[Complex64]) -> Vec<Term> {
        self.fitter.spend(1e5 * samples.len() as f64);
        candidates(samples, self.fitter.record.real, self.fitter.noise.pencil_floor(samples.len()))
    }

    /// Fits the terms, and takes the result if it is better. Too many are left to the scan of the
    /// residual, which takes the strongest first.
    fn propose(&mut self, mut terms: Vec<Term>, new: Vec<Term>) -> bool {
        if new.is_empty() || terms.len() + new.len() > self.limit || self.fitter.exhausted() {
            return false;
        }
        terms.extend(new);
        let Some(trial) = self.fitter.settle(terms) else { return false };
        let trial = self.fitter.prune(trial);
        let better = self.fitter.noise.prefers(trial.score, self.model.score);
        if better {
            self.model = trial;
        }
        better
    }

    fn add(&mut self, new: &[Term]) -> bool {
        let room = self.limit - self.model.terms.len();
        self.propose(self.model.terms.clone(), new[..new.len().min(room)].to_vec())
    }

    /// Tries pairs in place of single terms: all at once, then the likeliest alone.
    fn split(&mut self) -> bool {
        let splits = self.fitter.splits(&self.model);
        let mut attempt = |splits: &[(usize, [Term; 2])]| {
            let mut kept: Vec<Option<Term>> = self.model.terms.iter().copied().map(Some).collect();
            let mut new = Vec::new();
            for &(j, pair) in splits {
                // A real term that turns into a conjugate pair is still one term.
                let conjugates = kept[j].take().is_some_and(|t| t.on_axis) && !pair[0].on_axis;
                new.extend(&pair[usize::from(conjugates)..]);
            }
            self.propose(kept.into_iter().flatten().collect(), new)
        };
        (splits.len() > 1 && attempt(&splits)) || splits.chunks(1).take(3).any(attempt)
    }

    /// Looks at ever shorter starts of the record, where terms that die early are less diluted by
    /// noise and fit within one band. Those that outlast the start are subtracted and kept.
    fn reanalyse(&mut self, samples: &[Complex64], live: usize) -> bool {
        let mut improved = false;
        let mut len = live;
        while len >= 48 {
            len = if len > WHOLE { WHOLE.max(len / 4) } else { len / 3 };
            let lifetimes = |term: &Term| -term.exponent.re * len as f64;
            let mut lasting = self.model.terms.clone();
            lasting.retain(|term| lifetimes(term) < 2.0);
            let mut brief = self.candidates(&self.fitter.record.samples_less(&lasting)[..len]);
            brief.retain(|term| lifetimes(term) > 1.0);
            let mut better = self.propose(lasting, brief);
            if len == WHOLE && self.model.terms.len() < WHOLE / 6 {
                better |= self.propose(Vec::new(), self.candidates(&samples[..len]));
            }
            improved |= better;
            if better && self.fitter.peaks(&self.model, 1).iter().all(|peak| peak.merit < CLEAR) {
                break;
            }
        }
        improved
    }
}

/// The length of the record's start that holds the signal, where what follows is noise alone.
fn live_length(samples: &[Complex64], floor: f64) -> usize {
    let power =
        |part: &[Complex64]| part.iter().map(Complex64::norm_sqr).sum::<f64>() / part.len() as f64;
    let mut len = samples.len();
    if len < 256 {
        return len;
    }
    let quiet = 1.5 * power(&samples[len - len / 4..]).max(floor * floor);
    while len >= 256
        && power(&samples[len / 2..len]) < quiet
        && power(&samples[..len / 2]) > 3.0 * quiet
    {
        len /= 2;
    }
    len
}
