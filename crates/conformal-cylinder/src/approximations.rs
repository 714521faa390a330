//! The two approximations that the thesis compares with, as integrals over the outline.

use num_complex::Complex64;

use crate::equation::surface::far_factor;
use crate::equation::{Condition, Waves};
use crate::geometry::dot;
use crate::geometry::mesh::{Mesh, Node};
use crate::geometry::near::{GAUSS, ORDER};

/// Where the wave meets the outline from the front, p = (1 + R)·pᵢ and q = (1 − R)·qᵢ, with R the
/// reflection coefficient of a plane; elsewhere both are 0. No part shades another.
pub fn physical_optics(mesh: &Mesh, waves: Waves, incidence: f64, angle: f64) -> Complex64 {
    let (way, towards) = (Complex64::cis(incidence), Complex64::cis(angle));
    // A side that the wave grazes, to rounding, is dark.
    let is_lit = |node: &Node| dot(way, node.normal) < -1e-15 * node.normal.l1_norm();
    let integrand = |node: &Node| {
        let slant = dot(way, node.normal);
        let reflection = match waves.condition {
            _ if !is_lit(node) => return Complex64::ZERO,
            Condition::Admittance(beta) => {
                (slant + beta * node.normal.norm()) / (slant - beta * node.normal.norm())
            }
            _ => -Complex64::ONE,
        };
        let strength = (1.0 + reflection) * dot(towards, node.normal) + (1.0 - reflection) * slant;
        strength * Complex64::cis(waves.k * dot(way - towards, node.position()))
    };
    let mut sum = Complex64::ZERO;
    for (index, nodes) in mesh.panels().chunks_exact(ORDER).enumerate() {
        let lit_at = |shift| is_lit(&mesh.node(index, shift));
        let (mut low, mut high) = (-0.5 + 1e-12, 0.5 - 1e-12);
        let starts_lit = lit_at(low);
        if starts_lit == lit_at(high) {
            sum += nodes
                .iter()
                .zip(GAUSS.0.weights())
                .map(|(node, weight)| weight * integrand(node))
                .sum::<Complex64>();
            continue;
        }
        // The step is cut at the edge of the shadow.
        for _ in 0..50 {
            let middle = 0.5 * (low + high);
            *if lit_at(middle) == starts_lit { &mut low } else { &mut high } = middle;
        }
        let (from, to) = if starts_lit { (-0.5, low) } else { (low, 0.5) };
        sum += (to - from)
            * GAUSS.0.integrate(|shift| {
                integrand(&mesh.node(index, from + (to - from) * (shift + 0.5)))
            });
    }
    far_factor(waves.k) * Complex64::new(0.0, -waves.k * mesh.step()) * sum
}

/// The field inside is taken for a plane wave of the interior's wavenumber k₁, in phase with the
/// incident one at the centre: f ∝ k₁²·(γ_κ + γ_ρ·cos Θ)·∫ exp(ik₁(d − x̂)·y) dA.
pub fn distorted_born(mesh: &Mesh, waves: Waves, incidence: f64, angle: f64) -> Complex64 {
    let Condition::Fluid { k, density } = waves.condition else { return Complex64::ZERO };
    let (way, towards) = (Complex64::cis(incidence), Complex64::cis(angle));
    let contrast =
        (k / waves.k).powi(2) / density - 1.0 + (1.0 - 1.0 / density) * dot(way, towards);
    // The area as a fan of rays from the centre: ∮ y·n ∫₀¹ s·exp(sz) ds.
    let ray = |(node, weight): (&Node, &f64)| {
        let z = Complex64::I * k * dot(way - towards, node.position());
        let z = Complex64::new(z.re.min(150.0), z.im);
        let along = if z.l1_norm() < 1.0 {
            GAUSS.0.integrate(|shift| (shift + 0.5) * (z * (shift + 0.5)).exp())
        } else {
            ((z - 1.0) * z.exp() + 1.0) / (z * z)
        };
        along * (weight * dot(node.position(), node.normal))
    };
    let area: Complex64 = mesh.panels().iter().zip(GAUSS.0.weights().iter().cycle()).map(ray).sum();
    far_factor(waves.k) * k * k * contrast * area * mesh.step()
}
