//! Which column of a table is which, and in what unit.

use super::dialect::{Dialect, are_missing, excerpt, number};
use super::{Fault, Field, is_comment};

const COMMENT_MARKS: [char; 3] = ['#', '%', '/'];

/// Where the fields of one layout stand.
pub struct Plan {
    pub layout: usize,
    /// The number of columns in the file.
    pub width: usize,
    pub positions: Vec<usize>,
    /// How many of the file's units make one of ours.
    pub per_unit: Vec<f64>,
}

/// A cell of the header: `Time (ms)` is `time` in `ms`.
struct Heading {
    name: String,
    unit: String,
}

/// Finds the header among the lines of `head`, which stand above the `first` row of numbers.
pub fn plan(
    head: &[(usize, &str)],
    first: (usize, &str),
    dialect: &Dialect,
    layouts: &[&[Field]],
) -> Result<Plan, Fault> {
    let width = dialect.cells(first.1).len();
    let expected = || {
        let names = |layout: &&[Field]| {
            layout.iter().map(|field| field.names[0]).collect::<Vec<_>>().join(",")
        };
        format!(
            "the header should read `{}`",
            layouts.iter().map(names).collect::<Vec<_>>().join("` or `")
        )
    };
    let known: Vec<&Field> = layouts.iter().copied().flatten().collect();
    for (index, &(line, text)) in head.iter().enumerate().rev() {
        let mut headings = headings(text, dialect, &known, width);
        let position = |field: &Field| {
            headings.iter().position(|heading| field.names.contains(&heading.name.as_str()))
        };
        let named = layouts.iter().enumerate().filter_map(|(layout, fields)| {
            Some((layout, fields.iter().map(position).collect::<Option<Vec<_>>>()?))
        });
        let Some((layout, positions)) = named.max_by_key(|(_, positions)| positions.len()) else {
            continue;
        };
        // A comment or title may use a column's name without being the header.
        if headings.len() != width && (is_comment(text) || dialect.is_spaced()) {
            continue;
        }
        add_units(&mut headings, &head[index + 1..], dialect, layouts[layout], &positions)?;
        let mut per_unit = Vec::new();
        for (field, &position) in layouts[layout].iter().zip(&positions) {
            if headings[position + 1..]
                .iter()
                .any(|other| field.names.contains(&other.name.as_str()))
            {
                return Err(Fault::at(
                    line,
                    format!("two columns are named `{}`", field.names[0]),
                    "remove one",
                ));
            }
            let unit = &headings[position].unit;
            per_unit.push(multiples(unit, field.unit).ok_or_else(|| {
                let message = format!(
                    "`{}` is given in `{}`, which is no known unit",
                    field.names[0],
                    excerpt(unit)
                );
                Fault::at(line, message, format!("convert it to {0}, m{0} or µ{0}", field.unit))
            })?);
        }
        return Ok(Plan { layout, width: headings.len(), positions, per_unit });
    }
    // Names that we do not know could stand for the columns in any order and unit.
    if let Some(&(line, text)) = head.last().filter(|(_, text)| !is_comment(text))
        && looks_like_header(text, &headings(text, dialect, &known, width), width, layouts)
    {
        let message = format!("the header `{}` does not name the columns needed", excerpt(text));
        return Err(Fault::at(line, message, format!("{}; start a title with #", expected())));
    }
    match layouts.iter().position(|layout| layout.len() == width) {
        Some(layout) => {
            Ok(Plan { layout, width, positions: (0..width).collect(), per_unit: vec![1.0; width] })
        }
        None => Err(Fault::at(
            first.0,
            format!("there are {width} columns, and no header that names them"),
            expected(),
        )),
    }
}

/// Whether a line has a cell for each of several columns, or uses the names of the columns.
fn looks_like_header(line: &str, headings: &[Heading], width: usize, layouts: &[&[Field]]) -> bool {
    let line = line.to_lowercase();
    let is_named = |field: &Field| {
        line.split(|c: char| !c.is_alphanumeric()).any(|word| field.names.contains(&word))
    };
    let is_known = |heading: &Heading| {
        layouts.iter().copied().flatten().any(|field| field.names.contains(&heading.name.as_str()))
    };
    match width {
        1 => headings.iter().any(is_known),
        _ => {
            headings.len() == width
                || layouts.iter().any(|fields| fields.len() == width && fields.iter().all(is_named))
        }
    }
}

/// Takes units from the first of the lines `below` the header, none of which may be damaged data.
fn add_units(
    headings: &mut [Heading],
    below: &[(usize, &str)],
    dialect: &Dialect,
    fields: &[Field],
    positions: &[usize],
) -> Result<(), Fault> {
    for &(line, text) in below.iter().filter(|(_, text)| !is_comment(text)) {
        let cells = dialect.cells(text);
        let needed: Vec<_> =
            positions.iter().map(|&at| cells.get(at).copied().unwrap_or_default()).collect();
        let mut words = cells.iter().flat_map(|cell| cell.split_whitespace());
        if are_missing(&needed) || words.any(|word| number(word).is_some()) {
            let message = format!("`{}` is neither a row of units nor of numbers", excerpt(text));
            return Err(Fault::at(line, message, "mend the number, or start the line with #"));
        }
    }
    let Some(&(_, text)) = below.first() else { return Ok(()) };
    let cells = dialect.cells(text.trim_start_matches(COMMENT_MARKS));
    let units: Vec<_> =
        cells.iter().map(|cell| cell.trim_matches(['(', ')', '[', ']', '-'])).collect();
    // A comment is a row of units only if it reads as one.
    let reads_as_units = units.len() == headings.len()
        && fields
            .iter()
            .zip(positions)
            .all(|(field, &at)| multiples(units[at], field.unit).is_some());
    if !is_comment(text) || reads_as_units {
        for (heading, unit) in headings.iter_mut().zip(units) {
            if heading.unit.is_empty() {
                heading.unit = unit.into();
            }
        }
    }
    Ok(())
}

/// A header that was typed above the numbers may have a separator of its own.
fn headings(line: &str, dialect: &Dialect, known: &[&Field], width: usize) -> Vec<Heading> {
    let line = line.trim_start_matches(COMMENT_MARKS);
    let is_known =
        |heading: &Heading| known.iter().any(|field| field.names.contains(&heading.name.as_str()));
    let fitting = Dialect::all().into_iter().find_map(|dialect| {
        let headings = parted(line, &dialect, known);
        (width > 1 && headings.len() == width && headings.iter().all(is_known)).then_some(headings)
    });
    fitting.unwrap_or_else(|| parted(line, dialect, known))
}

fn parted(line: &str, dialect: &Dialect, known: &[&Field]) -> Vec<Heading> {
    let mut cells: Vec<String> = Vec::new();
    for cell in dialect.cells(line) {
        match cells.last_mut() {
            Some(name) if dialect.is_spaced() && cell.starts_with(['(', '[']) => {
                name.push_str(cell)
            }
            _ => cells.push(cell.into()),
        }
    }
    cells.iter().map(|cell| heading(cell, known)).collect()
}

/// Takes `name (unit)`, `name [unit]`, `name/unit`, `name in unit` and `name_unit` apart.
fn heading(cell: &str, known: &[&Field]) -> Heading {
    let plain = |name: &str| name.trim().to_lowercase().replace([' ', '-'], "_");
    let field = |name: &str| known.iter().find(|field| field.names.contains(&plain(name).as_str()));
    let suffixed = || {
        let (name, unit) = cell.rsplit_once(['_', ' '])?;
        let is_unit = field(cell).is_none() && field(name).is_some_and(|f| !f.unit.is_empty());
        is_unit.then_some((name, unit))
    };
    let (name, unit) = cell
        .split_once(['(', '[', '/'])
        .or(cell.split_once(" in "))
        .or_else(suffixed)
        .unwrap_or((cell, ""));
    Heading { name: plain(name), unit: unit.trim_matches([')', ']', ' ']).into() }
}

/// How many of `given` make one `base`.
fn multiples(given: &str, base: &str) -> Option<f64> {
    let given = given.to_lowercase();
    let spelled: &[&str] = match base {
        _ if given.is_empty() => return Some(1.0),
        "s" => &["seconds", "second", "secs", "sec", "s"],
        "m" => &["metres", "meters", "metre", "meter", "m"],
        _ => return Some(1.0),
    };
    match spelled.iter().find_map(|name| given.strip_suffix(name))? {
        "" => Some(1.0),
        "k" | "kilo" => Some(1e-3),
        "c" | "centi" => Some(1e2),
        "m" | "milli" => Some(1e3),
        "u" | "µ" | "μ" | "micro" => Some(1e6),
        "n" | "nano" => Some(1e9),
        "p" | "pico" => Some(1e12),
        "f" | "femto" => Some(1e15),
        _ => None,
    }
}
