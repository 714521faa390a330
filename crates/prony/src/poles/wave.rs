//! One partial wave and the window of its poles, in units of R and R/c.

use num_complex::Complex64;
use quadrature::Estimate;

use super::potential::Piece;

/// A pole k = ωR/c.
pub type Root = Estimate<Complex64>;

/// v_tt = v_rr − (l(l + 1)/r² + q)·v on 0 < r < 1.
#[derive(Clone, Copy)]
pub struct Wave<'a> {
    pub pieces: &'a [Piece],
    pub l: usize,
    /// The angular frequency of the modulation, by which poles are folded.
    pub nu: Option<f64>,
    /// The window: Re k of a static pole, or of a Floquet pole's main harmonic, is at most this.
    pub max_omega: f64,
    pub max_decay: f64,
}

impl Wave<'_> {
    /// l(l + 1).
    pub fn centrifugal(&self) -> f64 {
        (self.l * (self.l + 1)) as f64
    }

    /// The least and the greatest q, the zero outside included.
    pub fn range(&self) -> [f64; 2] {
        let ranges = self.pieces.iter().map(Piece::range);
        ranges.fold([0.0; 2], |[low, high], [a, b]| [low.min(a), high.max(b)])
    }

    /// The greatest amplitude of modulation.
    pub fn swing(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.modulation.norm()).fold(0.0, f64::max)
    }

    /// An estimate from above of the highest frequency at which a pole decays slowly enough.
    ///
    /// Far above the potential, a pole needs a gain of 1 in a round trip. A jump of the n-th
    /// derivative of q at r gives |jump|·exp(2γr)/(2k)ⁿ⁺². Modulation also turns a wave of frequency
    /// nν/2 round all along its way.
    pub fn reach(&self) -> f64 {
        let mut echoes = Vec::new();
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for (j, piece) in self.pieces.iter().enumerate() {
            let next = self.pieces.get(j + 1);
            piece.expand(piece.outer, &mut inside);
            outside.clear();
            next.inspect(|next| next.expand(piece.outer, &mut outside));
            let swing = piece.modulation - next.map_or(Complex64::ZERO, |next| next.modulation);
            let growth = (2.0 * self.max_decay * piece.outer).min(200.0).exp();
            echoes.resize(echoes.len().max(inside.len()).max(outside.len()).max(1), 0.0);
            echoes[0] += swing.norm() * growth;
            let mut factorial = 1.0;
            for (n, echo) in echoes.iter_mut().enumerate() {
                let jump = inside.get(n).unwrap_or(&0.0) - outside.get(n).unwrap_or(&0.0);
                *echo += factorial * jump.abs() * growth;
                factorial *= (n + 1) as f64;
            }
        }
        let gain = |k: f64| echoes.iter().zip(2..).map(|(e, n)| e / (2.0 * k).powi(n)).sum::<f64>();
        let mut free = 1.0;
        while gain(free) > 0.9 && free < 1e9 {
            free *= 1.03;
        }
        let static_reach = (free * free + self.range()[1] + self.centrifugal()).sqrt() + 1.0;
        let Some(nu) = self.nu else { return static_reach };
        let round_trip = (2.0 * self.max_decay).min(200.0).exp();
        let turns = |&n: &i32| {
            let frequency = 0.5 * f64::from(n) * nu;
            let step = self.swing() / (2.0 * nu * nu * f64::from((n - 1).max(1)));
            2.0 * nu * step.min(1.0).powi(n) * round_trip > 0.3 && frequency > 0.0
        };
        let order = (1..50).take_while(turns).last().unwrap_or(0);
        static_reach.max(0.5 * f64::from(order) * nu + 2.0)
    }

    /// The pole that stands for `root` and its images: −conj k, and k + nν under modulation.
    pub fn folded(&self, root: Root) -> Root {
        let Estimate { value, error } = root;
        let shifted = self.nu.map_or(value.re, |nu| value.re - nu * (value.re / nu).round());
        Estimate::new(Complex64::new(shifted.abs(), value.im), error)
    }

    /// The distance from `k` to the nearest image of `other`.
    pub fn distance(&self, k: Complex64, other: Complex64) -> f64 {
        let fold = |value| self.folded(Estimate::new(value, 0.0)).value;
        (fold(k) - fold(other)).norm()
    }

    /// The distance from `k` to the nearest of `roots`.
    pub fn nearest(&self, k: Complex64, roots: &[Root]) -> f64 {
        roots.iter().map(|root| self.distance(k, root.value)).fold(f64::INFINITY, f64::min)
    }

    /// Whether a folded pole is listed. Rounding alone parts a pole at 0 from it.
    pub fn lists(&self, root: &Root) -> bool {
        let k = root.value;
        let at_origin = k.norm() <= (2.0 * root.error).min(1e-6);
        !at_origin && -k.im <= self.max_decay && (self.nu.is_some() || k.re <= self.max_omega)
    }
}
