//! Which function a row tabulates, and how far our value is from it.

use anyhow::{Result, bail, ensure};
use num_complex::Complex64;
use specfun::bessel::{self, Kind, complex_order};
use specfun::{Scaled, WithDerivative, elliptic, gamma, hypergeometric, legendre, spherical};

use super::reader::Row;

const KINDS: [(&str, Kind); 6] = [
    ("j", Kind::J),
    ("y", Kind::Y),
    ("h1", Kind::H1),
    ("h2", Kind::H2),
    ("i", Kind::I),
    ("k", Kind::K),
];

/// The largest error in the row, and its bound. The columns tell the function, except that
/// spherical and cylindrical Bessel functions have the same ones.
pub fn of_row(row: &Row, is_spherical: bool) -> Result<(f64, f64)> {
    if row.has("order") {
        of_bessel(row, is_spherical)
    } else if row.has("log_gamma") {
        let want = row.complex("log_gamma")?;
        Ok(((gamma::ln_gamma(row.complex("z")?) - want).norm() / want.norm().max(1.0), 1e-14))
    } else if row.has("complement") {
        Ok((of_elliptic(row)?, 1e-14))
    } else if row.has("theta") {
        Ok((of_legendre(row)?, 1e-11))
    } else if row.has("f") {
        Ok((of_hypergeometric(row)?, 1e-11))
    } else {
        bail!("the columns are those of no known function; see fixtures/tables/README.md")
    }
}

fn of_bessel(row: &Row, is_spherical: bool) -> Result<(f64, f64)> {
    let order = row.complex("order")?;
    let z = argument(row)?;
    let rate = 1.0 + (1.0 + order.norm()) / z.norm();
    let mut errors = Vec::new();
    for (name, kind) in KINDS.into_iter().filter(|(name, _)| row.has(name)) {
        let got = if is_spherical {
            spherical::scaled(kind, row.whole("order")?.try_into()?, z)
        } else {
            complex_order::scaled(kind, order, z)
        };
        if !is_spherical && order.im == 0.0 && got.exponent.abs() < 900 {
            // A value alone can take a shorter way.
            let alone = Scaled::new(bessel::value(kind, order.re, z), Complex64::ZERO, 0);
            let value = alone.in_units_of(got.exponent).value;
            errors.push(against_envelope(row, name, Scaled { value, ..got }, rate)?);
        }
        errors.push(against_envelope(row, name, got, rate)?);
    }
    ensure!(!errors.is_empty(), "there is an order, but no column of a Bessel function");
    let bound = match order {
        _ if order.im != 0.0 => 1e-11,
        _ if order.re.abs() > 100.0 => 3e-12,
        _ => 1e-13,
    };
    Ok((worst(errors), bound))
}

fn of_legendre(row: &Row) -> Result<f64> {
    let degree = match row.has("tau") {
        true => Complex64::new(-0.5, row.real("tau")?),
        false => row.complex("degree")?,
    };
    let (m, theta) = (row.whole("m")?, row.real("theta")?);
    let rate = 1.0 + degree.norm() + (1.0 + (m as f64).abs()) / theta.sin();
    against_envelope(row, "p", legendre::complex_degree_scaled(degree, m, theta), rate)
}

fn of_hypergeometric(row: &Row) -> Result<f64> {
    let (a, b, c) = (row.complex("a")?, row.complex("b")?, row.complex("c")?);
    let got = in_units(row, "f", hypergeometric::hyp2f1_scaled(a, b, c, argument(row)?))?;
    Ok(worst([relative(got.value, row, "f")?, relative(got.derivative, row, "df")?]))
}

fn of_elliptic(row: &Row) -> Result<f64> {
    let got = match row.whole("complement")? {
        0 => elliptic::complete(row.real("x")?),
        _ => elliptic::complete_from_complement(row.real("x")?),
    };
    Ok(worst([relative(got.k.into(), row, "k")?, relative(got.e.into(), row, "e")?]))
}

fn argument(row: &Row) -> Result<Complex64> {
    row.complex(if row.has("x") { "x" } else { "z" })
}

/// Our result over the row's power of two, if it has one.
fn in_units(row: &Row, name: &str, got: Scaled) -> Result<WithDerivative> {
    let exponent = format!("{name}_exp");
    Ok(got.in_units_of(if row.has(&exponent) { row.whole(&exponent)? } else { 0 }))
}

/// The error of f and f′ relative to max(|f|, |f′|/`rate`), which has no zeros.
fn against_envelope(row: &Row, name: &str, got: Scaled, rate: f64) -> Result<f64> {
    let got = in_units(row, name, got)?;
    let (value, derivative) = (row.complex(name)?, row.complex(&format!("d{name}"))?);
    let size = value.norm().max(derivative.norm() / rate);
    let errors = [(got.value - value).norm(), (got.derivative - derivative).norm() / rate];
    Ok(worst(errors.map(|error| quotient(error, size))))
}

fn relative(got: Complex64, row: &Row, name: &str) -> Result<f64> {
    let want = row.complex(name)?;
    Ok(quotient((got - want).norm(), want.norm()))
}

/// An exact zero has no error.
fn quotient(error: f64, size: f64) -> f64 {
    if error == 0.0 { 0.0 } else { error / size }
}

/// The largest, or NaN if there is one.
fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}
