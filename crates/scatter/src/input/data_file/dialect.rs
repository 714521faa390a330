//! How a table separates its cells and marks its decimals.

use std::borrow::Cow;

use super::Fault;

/// Rows that the separator is judged by.
const SAMPLE: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Mark(char),
    Spaces,
    /// One column, perhaps with decimal commas.
    None,
}

pub struct Dialect {
    separator: Separator,
    /// The first line with a decimal point, and the first with a comma in a number.
    point: Option<usize>,
    comma: Option<usize>,
    /// Whether some comma cannot be one that groups thousands.
    comma_is_decimal: bool,
}

impl Dialect {
    /// `widths` are the numbers of columns that a table with no header may have.
    pub fn detect(
        head: &[(usize, &str)],
        body: &[(usize, &str)],
        widths: &[usize],
    ) -> Result<Self, Fault> {
        let rows = || body.iter().take(SAMPLE).map(|&(_, row)| row.trim());
        let parts = |separator| rows().any(|row| cells(row, separator).len() > 1);
        // "1,5 2,5" has spaces between its cells, and "1.5, 2.5" has not.
        let spaced = |row: &str| {
            let words = cells(row, Separator::Spaces);
            words.len() > 1
                && words.iter().all(|word| {
                    number(word).is_some() && !word.ends_with(',') && !word.starts_with(',')
                })
        };
        let whole_pairs = rows().all(|row| {
            !row.contains([' ', '.', '"']) && !row.ends_with(',') && number(row).is_some()
        });
        let separator = if body.iter().take(SAMPLE).any(|(_, row)| row.contains(';')) {
            Separator::Mark(';')
        } else if parts(Separator::Mark('\t')) && !rows().any(|row| row.contains(",\t")) {
            Separator::Mark('\t')
        } else if rows().any(spaced) || !rows().any(|row| row.contains(',')) {
            Separator::Spaces
        } else if whole_pairs && widths.contains(&1) {
            match head.last() {
                Some((_, header))
                    if cells(header, Separator::Mark(',')).len() == 2 && widths.contains(&2) =>
                {
                    Separator::Mark(',')
                }
                None if widths.contains(&2) => {
                    return Err(Fault::at(
                        body[0].0,
                        "the commas could be decimal commas, or could part two columns",
                        "add a header that names the columns",
                    ));
                }
                _ => Separator::None,
            }
        } else {
            Separator::Mark(',')
        };
        let comma_is_decimal = separator == Separator::Mark(';');
        Ok(Self { separator, point: None, comma: None, comma_is_decimal })
    }

    /// One dialect for each separator.
    pub fn all() -> [Self; 4] {
        [Separator::Mark(';'), Separator::Mark(','), Separator::Mark('\t'), Separator::Spaces]
            .map(|separator| Self { separator, point: None, comma: None, comma_is_decimal: false })
    }

    /// The cells of a row, without their quotes and without empty ones at the end.
    pub fn cells<'t>(&self, row: &'t str) -> Vec<&'t str> {
        cells(row, self.separator)
    }

    pub fn is_spaced(&self) -> bool {
        self.separator == Separator::Spaces
    }

    /// Whether every cell starts as a number does, or stands for a missing one.
    pub fn is_damaged_data(&self, row: &str) -> bool {
        let starts_a_number = |cell: &&str| {
            cell.trim_start_matches(['+', '-', '−', '.']).starts_with(|c: char| c.is_ascii_digit())
        };
        let cells = self.cells(row);
        cells.iter().all(starts_a_number)
            || are_missing(&cells)
            || (!self.is_spaced()
                && cells.len() == 2
                && cells.iter().any(|cell| cell.contains('.') && number(cell).is_some())
                && !row.contains([' ', ':']))
    }

    /// Gives `take` the number at each of `positions` in a row of at most `width` cells.
    pub fn read_row(
        &mut self,
        line: usize,
        row: &str,
        width: usize,
        positions: &[usize],
        mut take: impl FnMut(usize, f64),
    ) -> Result<(), Fault> {
        let cells = self.cells(row);
        // Only a mark between cells shows which of them is missing.
        if cells.len() > width
            || (cells.len() < width && (self.is_spaced() || positions.len() == width))
        {
            let message = format!("`{}` has {} values, not {width}", excerpt(row), cells.len());
            return Err(Fault::at(
                line,
                message,
                "give every row the same columns; with decimal commas, part them by semicolons",
            ));
        }
        for (field, &position) in positions.iter().enumerate() {
            let cell = cells.get(position).copied().unwrap_or_default();
            let Some(value) = number(cell).filter(|value| value.abs() <= 1e100) else {
                let message = format!(
                    "`{}` in column {} is not a finite number",
                    excerpt(cell),
                    position + 1
                );
                return Err(Fault::at(
                    line,
                    message,
                    "write it like -1.5e-3, with no unit and no grouping of thousands",
                ));
            };
            if cell.contains('.') {
                self.point.get_or_insert(line);
            } else if let Some((whole, fraction)) =
                cell.trim_start_matches(['+', '-', '−']).split_once(',')
            {
                self.comma.get_or_insert(line);
                self.comma_is_decimal |= !(1..=3).contains(&whole.len())
                    || whole.starts_with('0')
                    || fraction.len() != 3
                    || fraction.contains(['e', 'E']);
            }
            take(field, value);
        }
        Ok(())
    }

    /// Refuses commas that may have grouped thousands.
    pub fn finish(&self) -> Result<(), Fault> {
        let cure = "save the numbers with decimal points, and with no grouping of thousands";
        match (self.point, self.comma) {
            (Some(point), Some(comma)) => Err(Fault::at(
                point.max(comma),
                "some numbers hold a point, and others a comma",
                cure,
            )),
            (None, Some(line)) if !self.comma_is_decimal => {
                Err(Fault::at(line, "the comma could mark decimals or thousands", cure))
            }
            _ => Ok(()),
        }
    }
}

/// Whether a line is a row of the table's body: it starts with a number, or at least half of its
/// three or more cells are numbers.
pub fn is_data(line: &str) -> bool {
    let all_numbers = |separator| cells(line, separator).iter().all(|cell| number(cell).is_some());
    let mostly_numbers = |mark| {
        let cells = cells(line, Separator::Mark(mark));
        let numbers = cells.iter().filter(|cell| number(cell).is_some()).count();
        numbers >= 2 && 2 * numbers >= cells.len()
            || (cells.len() == 2 && number(cells[0]).is_some() && !cells[1].contains(' '))
    };
    all_numbers(Separator::Spaces) || [',', ';', '\t'].into_iter().any(mostly_numbers)
}

/// Whether all cells are marks for a missing number. Several dashes are a row of units instead.
pub fn are_missing(cells: &[&str]) -> bool {
    let marks = ["", "-", "?", "na", "n/a", "#n/a", "null", "none", "missing"];
    let are_units = cells.len() > 1 && cells.iter().all(|&cell| cell == "-");
    !are_units && cells.iter().all(|cell| marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark)))
}

/// The start of a row or cell, for a message.
pub fn excerpt(text: &str) -> String {
    let text = text.trim();
    text.chars().take(40).chain(text.chars().nth(40).map(|_| '…')).collect()
}

fn cells(row: &str, separator: Separator) -> Vec<&str> {
    let mut quoted = false;
    let is_separator = |c: char| {
        quoted ^= c == '"';
        !quoted
            && match separator {
                Separator::Mark(mark) => c == mark,
                Separator::Spaces => c.is_whitespace(),
                Separator::None => false,
            }
    };
    let pieces =
        row.split(is_separator).filter(|piece| separator != Separator::Spaces || !piece.is_empty());
    let mut cells: Vec<&str> = pieces
        .map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || "\"'".contains(c)))
        .collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// A number with a decimal point or comma, a typographic minus, or Fortran's exponent letter.
pub fn number(cell: &str) -> Option<f64> {
    let plain = match cell.contains([',', '−', 'd', 'D']) {
        true => Cow::Owned(cell.replace(',', ".").replace('−', "-").replace(['d', 'D'], "e")),
        false => Cow::Borrowed(cell),
    };
    plain.parse().ok()
}
