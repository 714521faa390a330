//! Rules made from a rule for [−1, 1] by repeating it or by a change of variable.

use super::Rule;
use crate::InvalidInput;

impl Rule {
    /// This rule for [−1, 1] on every panel between the `breaks`, which ascend.
    ///
    /// Node j of panel p has the index p·n + j. Nodes at the breaks are listed twice.
    pub fn composite(&self, breaks: &[f64]) -> Result<Self, InvalidInput> {
        let count = breaks.len();
        InvalidInput::unless(count >= 2, "the number of breaks", count as f64, "at least 2")?;
        InvalidInput::finite("breaks", breaks[0])?;
        for pair in breaks.windows(2) {
            let valid = pair[1] > pair[0] && pair[1].is_finite();
            InvalidInput::unless(valid, "breaks", pair[1], "finite and ascending")?;
        }
        let (nodes, weights) = breaks.windows(2).flat_map(|p| self.iter_on(p[0], p[1])).unzip();
        Ok(Self { nodes, weights })
    }

    /// The rule after the change of variable `map`, which is monotonic and gives x(t) and dx/dt.
    ///
    /// ```
    /// // x = sin²t removes square roots at both ends of [0, 1].
    /// let rule = quadrature::Rule::gauss_legendre(16)?
    ///     .on(0.0, std::f64::consts::FRAC_PI_2)
    ///     .mapped(|t| (t.sin().powi(2), (2.0 * t).sin()));
    /// let half_disc = rule.integrate(|x| (x * (1.0 - x)).sqrt());
    /// assert!((half_disc - std::f64::consts::FRAC_PI_8).abs() < 1e-15);
    /// # Ok::<(), quadrature::InvalidInput>(())
    /// ```
    pub fn mapped(&self, mut map: impl FnMut(f64) -> (f64, f64)) -> Self {
        let (mut nodes, mut weights): (Vec<_>, Vec<_>) = (self.iter())
            .map(|(t, weight)| {
                let (x, slope) = map(t);
                (x, weight * slope)
            })
            .unzip();
        if nodes.first() > nodes.last() {
            nodes.reverse();
            weights.reverse();
        }
        Self { nodes, weights }
    }

    /// This rule for [−1, 1], carried to the range from `a` to `b` for a function with singularities
    /// at ±i·`distance`. Measure x from the foot of the singularity, which may lie outside the range.
    ///
    /// The map is x = `distance`·sinh u (Johnston and Elliott 2005). It is cut into pieces of
    /// length 2 at most in u, on each of which 16 Gauss nodes reach rounding.
    pub fn nearly_singular(&self, a: f64, b: f64, distance: f64) -> Result<Self, InvalidInput> {
        InvalidInput::within("a", a, -1e300, 1e300)?;
        InvalidInput::unless(b > a && b <= 1e300, "b", b, "above a and at most 1e300")?;
        let valid = distance.is_finite() && a.abs().max(b.abs()) < 1e300 * distance;
        InvalidInput::unless(valid, "distance", distance, "finite and above 1e-300 of the range")?;
        let (from, to) = ((a / distance).asinh(), (b / distance).asinh());
        if to - from < 0.1 {
            // The singularity is far away, and the difference has lost digits.
            return Ok(self.on(a, b));
        }
        let in_u = self.composite(&crate::panels::uniform(from, to, 2.0)?)?;
        Ok(in_u.mapped(|u| (distance * u.sinh(), distance * u.cosh())))
    }
}
