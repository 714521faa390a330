//! Density and sound speed of sea water by TEOS-10.

use quadrature::InvalidInput;

use super::{Refusal, Section};

const ZERO_CELSIUS: f64 = 273.15;

/// TEOS-10's heat capacity that defines Conservative Temperature, J/(kg·K).
const HEAT_CAPACITY: f64 = 3_991.867_957_119_63;

/// Reads the three keys of sea water, and returns its density and sound speed.
pub fn read(section: &Section) -> Result<[f64; 2], Refusal> {
    let within = |key, low, high| {
        InvalidInput::within(key, section.number(key)?, low, high)
            .map_err(|invalid| section.blame(invalid))
    };
    let temperature = within("temperature_celsius", -4.0, 40.0)?;
    let salinity = within("salinity", 0.0, 42.0)?;
    let pressure = match section.has("pressure_dbar") {
        true => within("pressure_dbar", 0.0, 11_500.0)?,
        false => 0.0,
    };
    properties(temperature, salinity, pressure)
        .map_err(|error| section.refuse(format!("TEOS-10 does not cover this water: {error:?}")))
}

fn properties(temperature: f64, salinity: f64, pressure: f64) -> gsw::Result<[f64; 2]> {
    let absolute_salinity = gsw::conversions::sr_from_sp(salinity);
    // The potential temperature θ solves (T₀ + t)/(T₀ + θ) = (∂h/∂Θ)/c_p (TEOS-10 manual, A.11).
    // The right side hardly depends on θ, so each pass gains more than a digit.
    let mut conservative = temperature;
    for _ in 0..20 {
        let (_, slope) =
            gsw::volume::enthalpy_first_derivatives(absolute_salinity, conservative, pressure)?;
        let potential = (ZERO_CELSIUS + temperature) * HEAT_CAPACITY / slope - ZERO_CELSIUS;
        conservative = gsw::conversions::ct_from_pt(absolute_salinity, potential)?;
    }
    Ok([
        gsw::volume::rho(absolute_salinity, conservative, pressure)?,
        gsw::volume::sound_speed(absolute_salinity, conservative, pressure)?,
    ])
}

#[cfg(test)]
mod tests {
    #[test]
    fn agrees_with_the_gsw_toolbox_for_python() -> gsw::Result<()> {
        // rho and sound_speed after CT_from_t, which goes through the full Gibbs function.
        for (temperature, salinity, pressure, want) in [
            (10.0, 35.0, 20.0, [1027.044594, 1490.142460]),
            (2.0, 34.7, 4000.0, [1045.790347, 1524.308394]),
            (25.0, 0.0, 0.0, [997.048176, 1496.749050]),
        ] {
            let got = super::properties(temperature, salinity, pressure)?;
            assert!((got[0] - want[0]).abs() < 1e-4 && (got[1] - want[1]).abs() < 2e-3, "{got:?}");
        }
        Ok(())
    }
}
