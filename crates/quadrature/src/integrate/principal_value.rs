//! Cauchy principal values.

use super::bisection::{self, Sample, Span};
use super::{Integral, Integrator, check_points};
use crate::{Error, InvalidInput, Value};

impl Integrator {
    /// The principal value of ∫ f(x)/(x − `pole`) dx over `points`, which are as for
    /// [`gauss_kronrod`](Self::gauss_kronrod). The pole lies strictly between two of them.
    ///
    /// Next to the pole the range is folded, to ∫ (f(pole + t) − f(pole − t))/t dt.
    pub fn principal_value<T: Value>(
        &self,
        points: &[f64],
        pole: f64,
        mut f: impl FnMut(f64) -> T,
    ) -> Result<Integral<T>, Error> {
        self.check()?;
        check_points(points)?;
        let sense = if points[0] <= points[points.len() - 1] { 1.0 } else { -1.0 };
        let next = points.partition_point(|x| sense * x < sense * pole);
        let clearance = points.iter().map(|x| (x - pole).abs()).fold(f64::INFINITY, f64::min);
        let inside = 0 < next && next < points.len() && clearance > 1e-11 * pole.abs();
        InvalidInput::unless(inside, "pole", pole, "inside the range, and clear of its points")?;

        // An offset for which both pole + t and pole − t are exact.
        let exact = |t: f64| (pole.abs() + t) - pole.abs();
        let unbounded = self.decay_length.max(1e-8 * pole.abs());
        let reach = exact(if clearance.is_finite() { 0.5 * clearance } else { unbounded });
        let (from, to) = if sense > 0.0 { (0.0, reach) } else { (reach, 0.0) };
        let mut spans = vec![Span { piece: None, from, to, jitter: pole.abs() }];
        let before = [&points[..next], &[pole - sense * reach]].concat();
        let after = [&[pole + sense * reach], &points[next..]].concat();
        for Span { piece, from, to, jitter } in [self.spans(&before)?, self.spans(&after)?].concat()
        {
            spans.push(Span { piece: Some(piece), from, to, jitter });
        }
        bisection::integrate(self, &spans, |piece, t| match piece {
            Some(stretch) => {
                let (x, slope) = stretch.at(t);
                let mut value = f(x);
                value.scale(slope / (x - pole));
                Sample::new(value, x.into())
            }
            None => {
                let t = exact(t);
                let mut value = f(pole + t);
                let cancelled = value.max_norm() / t;
                value.add_scaled(-1.0, &f(pole - t));
                value.scale(1.0 / t);
                Ok(Sample { cancelled, ..Sample::new(value, (pole + t).into())? })
            }
        })
    }
}
