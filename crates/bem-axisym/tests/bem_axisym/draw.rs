//! Random problems with bodies of size about 1.

use std::f64::consts::{PI, TAU};

use bem_axisym::{Body, Boundary, Complex64, Error, Fluid, Output, Problem, Shape, Source};

pub struct Draw(pub fastrand::Rng);

impl Draw {
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    pub fn log(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    /// A shape with its half-height.
    pub fn shape(&mut self, sphere: bool) -> Result<(Shape, f64), Error> {
        let (a, b) = (self.log(0.3, 1.0), self.log(0.03, 1.0));
        let (a, b) = if !sphere && self.0.bool() { (b, a) } else { (a, b) };
        Ok(match if sphere { 0 } else { self.0.usize(1..6) } {
            0 => (Shape::sphere(a)?, a),
            1 | 2 => (Shape::spheroid(a, b)?, a),
            3 => (Shape::cylinder(b, 2.0 * a)?, a),
            4 => (Shape::torus(1.02 * a.max(b), a.min(b))?, a.min(b)),
            _ => {
                let waist = [b * self.between(0.3, 1.5), a * self.between(0.0, 0.8)];
                (Shape::profile(&[[0.0, -a], [b, -0.5 * a], waist, [0.0, a]])?, a)
            }
        })
    }

    fn boundary(&mut self) -> Result<Boundary, Error> {
        Ok(match self.0.usize(..5) {
            0 | 1 => Boundary::Rigid,
            2 => Boundary::Soft,
            3 => Boundary::Impedance(Complex64::from_polar(
                TAU * self.log(1e-2, 1e2),
                self.between(-1.5, 1.5),
            )),
            _ => {
                let fluid = Fluid::new(self.log(1e-3, 1e3), TAU * self.log(0.3, 4.0))?;
                Boundary::Fluid(fluid.with_loss_factor([0.0, 0.3][self.0.usize(..2)])?)
            }
        })
    }

    /// One body, or two with a gap of 1e-3 to 1 or, unless they are `spheres`, perhaps none.
    pub fn problem(&mut self, spheres: bool) -> Result<Problem, Error> {
        let (mut bodies, mut top) = (Vec::new(), self.between(-2.0, 0.0));
        for index in 0..self.0.usize(1..3) {
            let touching = index > 0 && !spheres && self.0.usize(..4) == 0;
            let (shape, half) = self.shape(spheres || touching)?;
            let centre = top + half + if touching { 0.0 } else { self.log(1e-3, 1.0) };
            top = centre + half;
            let boundary = self.boundary()?;
            let mut body = Body::new(shape.shifted(centre)?, boundary)?;
            if boundary == Boundary::Rigid && self.0.usize(..3) == 0 {
                body = body.with_normal_velocity(0.1.into())?.with_axial_velocity(Complex64::I)?;
            }
            bodies.push(body);
        }
        let loss = if self.0.usize(..5) == 0 { 0.2 } else { 0.0 };
        Problem::new(Fluid::new(1.0, TAU)?.with_loss_factor(loss)?, bodies)
    }

    /// A point of the fluid, about `nearest` to 3 from a surface.
    pub fn point(&mut self, problem: &Problem, nearest: f64) -> [f64; 3] {
        loop {
            let body = &problem.bodies()[self.0.usize(..problem.bodies().len())];
            let [rho, z] = body.shape().points_along(&[self.0.f64()])[0];
            let step = if nearest > 0.0 { self.log(nearest, 3.0) } else { 0.0 };
            let (way, phi) = (self.between(0.0, TAU), self.between(0.0, TAU));
            let rho = rho + step * way.cos();
            let point = [rho * phi.cos(), rho * phi.sin(), z + step * way.sin()];
            if problem.check_point(point).is_ok() {
                return point;
            }
        }
    }

    pub fn source(&mut self, problem: &Problem) -> Result<Source, Error> {
        match self.0.usize(..6) {
            0 => Source::plane(0.0),
            1 | 2 => Source::point(self.point(problem, 0.2)),
            _ => Source::plane(self.between(-PI, PI)),
        }
    }

    pub fn output(&mut self, problem: &Problem) -> Output {
        if self.0.bool() {
            Output::FarField(
                (0..4).map(|_| [self.between(0.0, PI), self.between(0.0, TAU)]).collect(),
            )
        } else {
            Output::Field([0.0, 1e-8, 0.01, 1.0].map(|nearest| self.point(problem, nearest)).into())
        }
    }
}
