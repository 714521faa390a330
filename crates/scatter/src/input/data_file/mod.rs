//! The one reader of numeric tables (signals, outlines, profiles, surfaces), as people save them.
//!
//! Whatever could be read in two ways is refused, with its row.

mod dialect;
mod header;

use dialect::Dialect;

use super::{Refusal, Value, text};

const MAX_MEGABYTES: u64 = 512;

/// A column that a table may have.
pub struct Field {
    /// The names that it goes by in a header, in lower case; the first is the one in the docs.
    pub names: &'static [&'static str],
    /// `"m"` or `"s"`, from whose multiples in a header the numbers are converted; or `""` for any.
    pub unit: &'static str,
}

/// The numbers of a data file.
pub struct Data {
    /// Which of the layouts the file has.
    pub layout: usize,
    /// One list for each field of that layout, in its order.
    pub columns: Vec<Vec<f64>>,
    /// The line of the file that each row stands on, from 1.
    pub lines: Vec<usize>,
}

/// What is wrong with a data file.
#[derive(Debug)]
struct Fault {
    line: Option<usize>,
    message: String,
    cure: String,
}

impl Fault {
    fn at(line: usize, message: impl Into<String>, cure: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into(), cure: cure.into() }
    }
}

/// Reads the file that `value` names, which has the columns of one of `layouts`.
///
/// With a header, the widest layout whose fields are all named counts, and other columns are left
/// out. Without one, the first layout of the file's width counts.
pub fn read_columns(value: &Value, layouts: &[&[Field]]) -> Result<Data, Refusal> {
    read(value, |text| columns(text, layouts))
}

/// Reads the file that `value` names, with `width` numbers in each row, into one list row by row.
pub fn read_matrix(value: &Value, width: usize) -> Result<Vec<f64>, Refusal> {
    read(value, |text| {
        let (_, body, mut dialect) = split(text, &[width])?;
        let all: Vec<usize> = (0..width).collect();
        let mut numbers = Vec::new();
        for &(line, row) in &body {
            dialect.read_row(line, row, width, &all, |_, number| numbers.push(number))?;
        }
        dialect.finish().map(|()| numbers)
    })
}

/// A refusal of the file that `value` names, for what stands on one `line` of it.
pub fn refuse_row(value: &Value, line: usize, message: &str) -> Refusal {
    value.refuse(format!("{}, row {line}: {message}", value.text().unwrap_or_default()))
}

fn read<T>(value: &Value, parse: impl FnOnce(&str) -> Result<T, Fault>) -> Result<T, Refusal> {
    let path = value.file()?;
    let text = text::read_file(&path, MAX_MEGABYTES).map_err(|why| {
        value
            .refuse(format!("cannot read {}: {why}", path.display()))
            .help("name a table in text; its path is relative to the problem file")
    })?;
    parse(&text).map_err(|fault| {
        match fault.line {
            Some(line) => refuse_row(value, line, &fault.message),
            None => value.refuse(format!("{}: {}", path.display(), fault.message)),
        }
        .help(fault.cure)
    })
}

type Lines<'t> = Vec<(usize, &'t str)>;

/// The lines above the numbers, the lines of numbers, and how those are written.
fn split<'t>(text: &'t str, widths: &[usize]) -> Result<(Lines<'t>, Lines<'t>, Dialect), Fault> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || ",;\"".contains(c));
    let mut head: Lines = (1..).zip(text.lines()).filter(|(_, line)| !is_blank(line)).collect();
    let start = head.iter().position(|(_, line)| !is_comment(line) && dialect::is_data(line));
    let mut body = head.split_off(start.ok_or_else(|| {
        Fault {
            line: None,
            message: "it holds no row of numbers".into(),
            cure:
                "write one row a line, with commas, semicolons, tabs or spaces between the numbers"
                    .into(),
        }
    })?);
    body.retain(|(_, line)| !is_comment(line));
    let dialect = Dialect::detect(&head, &body, widths)?;
    // A first row with a slip in it must not pass for a title.
    if let Some(&(line, row)) =
        head.last().filter(|(_, row)| !is_comment(row) && dialect.is_damaged_data(row))
    {
        let message =
            format!("`{}` is neither a header nor a row of numbers", dialect::excerpt(row));
        return Err(Fault::at(
            line,
            message,
            "mend the number, or start the line with # if it is a title",
        ));
    }
    Ok((head, body, dialect))
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    // A spreadsheet's #N/A or #DIV/0! is a missing number.
    let is_error = line.starts_with("#N/A")
        || line
            .split([',', ';', '\t'])
            .next()
            .is_some_and(|cell| cell.ends_with(['!', '?']) && !cell.contains(' '));
    (line.starts_with(['#', '%']) || line.starts_with("//")) && !is_error
}

fn columns(text: &str, layouts: &[&[Field]]) -> Result<Data, Fault> {
    let widths: Vec<usize> = layouts.iter().map(|layout| layout.len()).collect();
    let (head, body, mut dialect) = split(text, &widths)?;
    let plan = header::plan(&head, body[0], &dialect, layouts)?;
    let mut columns = vec![Vec::with_capacity(body.len()); plan.positions.len()];
    for &(line, row) in &body {
        dialect.read_row(line, row, plan.width, &plan.positions, |field, number| {
            columns[field].push(number / plan.per_unit[field]);
        })?;
    }
    dialect.finish()?;
    Ok(Data { layout: plan.layout, columns, lines: body.iter().map(|&(line, _)| line).collect() })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TIME: Field = Field { names: &["time", "t"], unit: "s" };
    const VALUE: Field = Field { names: &["value"], unit: "" };
    const SIGNAL: &[&[Field]] = &[&[VALUE], &[TIME, VALUE]];

    #[test]
    fn every_way_of_saving_a_table_gives_the_same_numbers() {
        for text in [
            "time,value\n0,1.5\n0.25,-2e3\n",
            "0,1.5\n0.25,-2e3",
            "0, 1.5,\n\n,,\n0.25, -2E+03,\n",
            "sep=;\nTime;Value\n0;1,5\n;\n0,25;-2000\n",
            "time\tvalue\n0\t1,5\n0,25\t−2e3\n",
            "  0   1.5\n  .25  -2D3\n",
            "time value\n0 1,5\n0,25 -2000\n",
            "Run 7, tank B\n# gain 20\nVALUE (Pa),Time [ms]\n1.5,0\n# pause\n-2000,250\n",
            "\"time\",\"value\"\n\"0\",\"1,5\"\n\"0,25\",\"-2000\"\n",
            "# time value\n0 1.5\n0.25 -2000\n",
            "time (ms)  value (V)\n0 1.5\n250 -2000\n",
            "time,value\nms,V\n0,1.5\n250,-2000\n",
            ",time_s,value,remark\n0,0,1.5,good\n1,0.25,-2000,\"bad, clipped\"\n",
            "id,t/ms,value\nA,0,1.5\nB,250,-2000\n",
            "# time value\n# ms V\n0 1.5\n250 -2000\n",
            "# time value\n# second run\n0 1.5\n0.25 -2000\n",
            "value,time\n1.5\t0\n-2000\t0.25\n",
            "# time (ms), value\n0 1.5\n250 -2000\n",
            "value time_ms\n1.5,0\n-2000,250\n",
            "time,value\n-,-\n0,1.5\n0.25,-2000\n",
            "A recording\n0,1.5\n0.25,-2000\n",
        ] {
            let got = columns(text, SIGNAL).map(|data| data.columns);
            assert!(
                got.as_ref().is_ok_and(|got| *got == [[0.0, 0.25], [1.5, -2000.0]]),
                "{text}: {got:?}"
            );
        }
        let single = columns("value\n1,5\n-2\n", SIGNAL).map(|data| data.columns);
        assert!(single.is_ok_and(|got| got == [[1.5, -2.0]]));
    }

    #[test]
    fn what_is_ambiguous_or_damaged_is_refused_at_its_row() {
        for (text, line) in [
            ("1,5\n2,5\n", 1),
            ("time\tvalue\n0\t1,500\n1\t2,000\n", 2),
            ("time;value\n0;1,5\n1;2.5\n", 3),
            ("time;value\n0;1.234,5\n", 2),
            ("time,value\n0,1\n1,NaN\n", 3),
            ("time,value\n0,1\n1,\n", 3),
            ("value\n1\n#N/A\n2\n", 3),
            ("time,value\n0,1\n1,2,3\n", 3),
            ("time,value\n0,1,5\n1,2,5\n", 2),
            ("0.0,1.x\n1.0,2.0\n", 1),
            ("1.x\n2.0\n", 1),
            ("value\nN/A\n1\n", 2),
            ("null\n1\n2\n", 1),
            ("value\nabout 3\n1\n", 2),
            ("time,value\n,1\n1,2\n", 2),
            ("time,value\nms,V\nn/a,n/a\n1,2\n", 3),
            ("time\n0\n1\n", 1),
            ("Time in ms   Value\n0 1\n", 1),
            ("time (days),value\n0,1\n", 1),
            ("seconds,volts\n0,1\n", 1),
            ("time,value,value\n0,1,2\n", 1),
            ("time,value\n0,1\nTotal,1\n", 3),
        ] {
            let fault = columns(text, SIGNAL).err();
            assert_eq!(
                fault.as_ref().and_then(|fault| fault.line),
                Some(line),
                "{text}: {fault:?}"
            );
        }
    }
}
