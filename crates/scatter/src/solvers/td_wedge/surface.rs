//! `[surface]`: waves, a sea or a file of heights.

use td_wedge::{Grid, Sea, Surface, Wave};

use super::BOUNDARIES;
use crate::input::{Key, Refusal, Section, Type, Value, data_file};

const KINDS: &[&str] = &["waves", "pierson-moskowitz", "file"];

pub const KEYS: &[Key] = &[
    Key::new("kind", Type::Choice(KINDS), "Where the heights come from."),
    Key::new("size", Type::Vector(2), "Metres along x and y, centred on the origin."),
    Key::new("cells", Type::Vector(2), "Along x and y."),
    Key::new("taper", Type::Choice(&["none", "hann"]), "Of the heights; none by default."),
    Key::new("boundary", Type::Choice(&["rigid", "soft"]), "Soft by default."),
    Key::new("wave", Type::Tables(&[WAVE_KEYS]), "For `waves`; a standing wave is two."),
    Key::new("wind_speed", Type::Number, "m/s at 19.5 m."),
    Key::new("wind_direction_deg", Type::Number, "The way it blows, from +x; 0 by default."),
    Key::new("seed", Type::Integer, "Of the sea's phases."),
    Key::new("max_wavenumber", Type::Number, "rad/m; shorter waves are dropped."),
    Key::new("realizations", Type::Integer, "Seas to average for `doppler`, from `seed` upwards."),
    Key::new("file", Type::Text, "CSV of heights: a line for each y, frame below frame."),
    Key::new("frame_time", Type::Sweep, "Seconds, of each frame in the file."),
];

const WAVE_KEYS: &[Key] = &[
    Key::new("amplitude", Type::Number, "Metres."),
    Key::new("wavelength", Type::Number, "Metres."),
    Key::new("direction_deg", Type::Number, "Of the wave vector, from +x; 0 by default."),
    Key::new("phase_deg", Type::Number, "0 by default."),
    Key::new("speed", Type::Number, "Signed, in m/s; that of a gravity wave by default."),
];

/// The surface, and its `kind`.
pub fn read(keys: &Section) -> Result<(Surface, &'static str), Refusal> {
    let cells = keys.require("cells")?;
    cells.vector::<2>()?;
    let cells = cells.each(|count| count.whole(1..=Grid::MAX_CELLS))?;
    let grid = Grid::new(keys.require("size")?.vector()?, [cells[0], cells[1]])
        .map_err(|invalid| keys.blame(invalid))?;
    let kind = keys.require("kind")?.name(KINDS)?;
    let mut surface = match kind {
        "waves" => {
            let waves: Result<Vec<_>, _> = keys.sections("wave")?.iter().map(wave).collect();
            Surface::waves(grid, &waves?)
        }
        "file" => frames(keys, grid, [cells[0] + 1, cells[1] + 1])?,
        _ => Surface::sea(grid, sea(keys)?),
    };
    if keys.optional("taper", |taper| taper.name(&["none", "hann"]))? == Some("hann") {
        surface = surface.with_hann_taper();
    }
    if let Some(boundary) = keys.optional("boundary", |value| value.choice(BOUNDARIES))? {
        surface = surface.with_boundary(boundary);
    }
    Ok((surface, kind))
}

fn radians(keys: &Section, key: &str) -> Result<f64, Refusal> {
    Ok((keys.optional(key, Value::number)?.unwrap_or(0.0) % 360.0).to_radians())
}

fn wave(keys: &Section) -> Result<Wave, Refusal> {
    let (direction, phase) = (radians(keys, "direction_deg")?, radians(keys, "phase_deg")?);
    let wave = Wave::new(keys.number("amplitude")?, keys.number("wavelength")?, direction, phase);
    let speed = keys.optional("speed", Value::number)?;
    wave.and_then(|wave| speed.map_or(Ok(wave), |speed| wave.with_speed(speed)))
        .map_err(|invalid| keys.blame(invalid))
}

fn sea(keys: &Section) -> Result<Sea, Refusal> {
    // A larger seed would be rounded on its way here.
    let seed = keys.require("seed")?.whole(0..=(1 << 53) - 1)? as u64;
    let sea = Sea::new(keys.number("wind_speed")?, radians(keys, "wind_direction_deg")?, seed);
    let limit = keys.optional("max_wavenumber", Value::number)?;
    sea.and_then(|sea| limit.map_or(Ok(sea), |limit| sea.with_max_wavenumber(limit)))
        .map_err(|invalid| keys.blame(invalid))
}

fn frames(keys: &Section, grid: Grid, [width, lines]: [usize; 2]) -> Result<Surface, Refusal> {
    let file = keys.require("file")?;
    let heights = data_file::read_matrix(&file, width)?;
    let times = keys.optional("frame_time", Value::sweep)?;
    let count = times.as_ref().map_or(1, |times| times.len());
    if heights.len() != count.saturating_mul(grid.nodes()) {
        let found = heights.len() / width;
        return Err(file
            .refuse(format!("the file has {found} lines of heights, not {count} × {lines}"))
            .help("a frame has one line more than `cells` along y, and `frame_time` one time for each frame"));
    }
    Surface::frames(grid, times.map_or(vec![0.0], |times| times.to_vec()), heights).map_err(
        |invalid| {
            if invalid.name == "height" { file.blame(invalid) } else { keys.blame(invalid) }
        },
    )
}
