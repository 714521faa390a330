//! The modes of one region in θ, with a rigid wall, by spectral elements.

use ndarray::{Array1, Array2, ArrayView1, s};
use ndarray_linalg::{JobSvd, SVDDCInto};

use super::element::Element;
use crate::Error;

pub struct Modes<'a> {
    element: &'a Element,
    span: f64,
    /// Angles from the surface.
    breaks: Vec<f64>,
    /// Of −(sin θ Φ′)′ = λ sin θ Φ.
    pub eigenvalues: Array1<f64>,
    /// One normalised mode a row, at nodes from the surface to the axis.
    shapes: Array2<f64>,
}

impl<'a> Modes<'a> {
    pub fn new(element: &'a Element, span: f64, breaks: Vec<f64>) -> Result<Self, Error> {
        let (degree, count) = (element.degree, breaks.len() - 1);
        let size = count * degree + 1;
        // The stiffness is GᵀG. The singular values of G lose half as many digits to a graded mesh
        // as the eigenvalues of the stiffness would.
        let (mut factor, mut mass) = (Array2::zeros((size, size)), Array1::<f64>::zeros(size));
        for (index, ends) in breaks.windows(2).enumerate() {
            // sin θ and sin θ·|dθ/dx|. The element on the axis is polynomial in cos θ.
            let metric = |x: f64| {
                let half = 0.5 * (ends[1] - ends[0]);
                if index + 1 == count {
                    let height = half.sin().powi(2);
                    let drop = height * (1.0 - x);
                    return [(drop * (2.0 - drop)).sqrt(), height];
                }
                let sine = (span - ends[0] - half * (1.0 + x)).sin();
                [sine, sine * half]
            };
            let first = index * degree;
            for (node, (x, weight)) in element.lobatto.iter().enumerate() {
                mass[first + node] += weight * metric(x)[1];
            }
            for (node, (x, weight)) in element.gauss.iter().enumerate() {
                let [sine, area] = metric(x);
                let row = &element.slopes.row(node) * (sine * (weight / area).sqrt());
                factor.slice_mut(s![first + node, first..=first + degree]).assign(&row);
            }
        }
        let scale = mass.mapv(|mass| mass.sqrt().recip());
        let (_, roots, rows) =
            (factor * &scale).svddc_into(JobSvd::Some).map_err(|_| Error::Breakdown)?;
        let shapes = rows.ok_or(Error::Breakdown)? * &scale;
        Ok(Self { element, span, breaks, eigenvalues: roots.mapv(|root| root * root), shapes })
    }

    /// The relative rounding of the smooth modes: that of the largest singular value, over their
    /// spacing. A mesh that is graded towards a close source makes it large.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * self.eigenvalues[0].sqrt() * self.span
    }

    /// Every mode at the surface.
    pub fn at_surface(&self) -> ArrayView1<'_, f64> {
        self.shapes.column(0)
    }

    /// The `modes` at `theta`.
    pub fn at(&self, theta: f64, modes: std::ops::Range<usize>) -> Array1<f64> {
        let (clearance, last) = (self.span - theta, self.breaks.len() - 2);
        let index = self.breaks[1..].partition_point(|&end| end < clearance).min(last);
        let half = 0.5 * (self.breaks[index + 1] - self.breaks[index]);
        let x = if index == last {
            1.0 - 2.0 * ((0.5 * theta).sin() / half.sin()).powi(2)
        } else {
            (clearance - self.breaks[index]) / half - 1.0
        };
        let (first, degree) = (index * self.element.degree, self.element.degree);
        self.shapes
            .slice(s![modes, first..=first + degree])
            .dot(&Array1::from(self.element.basis(x)))
    }
}
