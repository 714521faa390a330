//! Which method serves which receiver.

use std::f64::consts::PI;

use num_complex::Complex64;
use quadrature::{Estimate, InvalidInput, Tolerance};

use crate::scene::{Direction, Scene, Values, peak};
use crate::{Error, Method, grid, series, transform};

/// A series that ends below this exponent is quicker than the grid.
const SHORT_SERIES: f64 = 250.0;

/// The method for each radius, or why there is none. An infinite radius is the far field.
pub fn choose(
    scene: &Scene,
    method: Method,
    radii: &[f64],
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Vec<Method>, Error> {
    if method == Method::KontorovichLebedev {
        directions.iter().try_for_each(|&d| transform::decay_rate(scene, d).map(drop))?;
        transform::check(scene, radii)?;
        return Ok(vec![method; radii.len()]);
    }
    if method == Method::Series && !scene.is_separable() {
        return Err(Error::Unsupported);
    }
    let choose = |&r: &f64| {
        let on_grid = grid::check(scene, if r.is_finite() { r } else { 1.0 });
        let last = series::last_exponent(scene, r, tolerance);
        let fits = last <= series::LAST_EXPONENT;
        let is_better = last <= SHORT_SERIES || r.is_infinite() || on_grid.is_err();
        match method {
            Method::Series if fits => Ok(method),
            Method::Series => {
                let requirement = "further from 1 for the series to converge within 3000 terms at \
                                   this frequency; use the default method";
                Err(InvalidInput::new("r over the source's r", r, requirement).into())
            }
            Method::Automatic if scene.is_separable() && fits && is_better => Ok(Method::Series),
            _ => Ok(on_grid.map(|()| Method::Grid)?),
        }
    };
    radii.iter().map(choose).collect()
}

/// The field at `radii`, each by its method.
pub fn field(
    scene: &Scene,
    methods: &[Method],
    radii: &[f64],
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Values, Error> {
    let width = directions.len();
    let mut table = vec![Estimate::default(); radii.len() * width];
    for method in [Method::Series, Method::KontorovichLebedev, Method::Grid] {
        let rows: Vec<usize> = (0..radii.len()).filter(|&row| methods[row] == method).collect();
        let own: Vec<f64> = rows.iter().map(|&row| radii[row]).collect();
        let values = match method {
            _ if rows.is_empty() || width == 0 => continue,
            Method::Series => series::field(scene, &own, directions, tolerance)?,
            Method::Grid => grid::field(scene, &own, directions, tolerance)?,
            _ => transform::field(scene, &own, directions, tolerance)?,
        };
        for (row, values) in rows.iter().zip(values.chunks(width)) {
            table[row * width..][..width].copy_from_slice(values);
        }
    }
    if scene.contrast == 0.0 {
        // On a soft surface the boundary condition is the answer.
        let points = radii.iter().flat_map(|&r| directions.iter().map(move |&d| (r, d)));
        for (value, (r, direction)) in table.iter_mut().zip(points) {
            if r == 0.0 || (r.is_finite() && scene.clearance(direction) == 0.0) {
                *value = Estimate::default();
            }
        }
    }
    table.iter().all(is_finite).then_some(table).ok_or(Error::Breakdown)
}

/// The far field in each direction where a method gives it.
pub fn far_field(
    scene: &Scene,
    method: Method,
    directions: &[Direction],
    tolerance: Tolerance,
) -> Result<Vec<Option<Estimate<Complex64>>>, Error> {
    let far = [f64::INFINITY];
    let chosen = choose(scene, method, &far, directions, tolerance)?;
    if chosen != [Method::Grid] {
        let values = field(scene, &chosen, &far, directions, tolerance)?;
        return Ok(values.into_iter().map(Some).collect());
    }
    let select = |wanted: &dyn Fn(usize) -> bool| -> (Vec<usize>, Vec<Direction>) {
        (0..directions.len()).filter(|&i| wanted(i)).map(|i| (i, directions[i])).unzip()
    };
    let mut pattern = vec![None; directions.len()];
    let (places, reached) = select(&|i| grid::reaches(scene, directions[i]));
    if !reached.is_empty() {
        for (place, value) in places.into_iter().zip(grid::far_field(scene, &reached, tolerance)?) {
            pattern[place] = Some(value);
        }
    }
    if method == Method::Automatic && transform::check(scene, &far).is_ok() {
        // Within a fast cone's critical angle, the paper's integrals may converge all the same.
        let is_brisk = |d| transform::decay_rate(scene, d).is_ok_and(|rate| rate > PI / 12.0);
        let (places, left) = select(&|i| pattern[i].is_none() && is_brisk(directions[i]));
        if !left.is_empty() {
            let values = transform::field(scene, &far, &left, tolerance)?;
            for (place, value) in places.into_iter().zip(values) {
                pattern[place] = Some(value).filter(is_finite);
            }
        }
    }
    // A value without one sure digit is no value.
    let sure: Values =
        pattern.iter().flatten().copied().filter(|v| v.error < v.value.norm()).collect();
    let bound = (0.1 * peak(&sure)).max(1e-6);
    Ok(pattern.into_iter().map(|value| value.filter(|value| value.error <= bound)).collect())
}

fn is_finite(estimate: &Estimate<Complex64>) -> bool {
    estimate.value.is_finite() && estimate.error.is_finite()
}
