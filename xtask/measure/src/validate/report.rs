//! The suites' results as one HTML page that needs no other file.

use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result};

use super::{Comparison, Outcome};

const STYLE: &str = "body{font:15px sans-serif;max-width:62em;margin:2em auto;padding:0 1em}\
figure{display:inline-block;width:29em;margin:.5em;vertical-align:top}\
.pass{color:#007a55}.fail{color:#c00}svg{font-size:11px}";
/// The plot's frame: left, top, width and height.
const FRAME: [f64; 4] = [50.0, 10.0, 360.0, 150.0];
/// A smaller difference is drawn at this height.
const FLOOR: f64 = 1e-17;

/// Writes `index.html` into `folder`, and replaces an old one only when the new one is whole.
pub fn write(folder: &Path, outcomes: &[Outcome]) -> Result<()> {
    let verdicts: Vec<bool> = outcomes.iter().flat_map(Outcome::verdicts).collect();
    let passed = verdicts.iter().filter(|&&passed| passed).count();
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>scatter: validation</title>\
         <style>{STYLE}</style>\n<h1>Validation of scatter {}</h1>\n<p>{passed} of {} comparisons passed. \
         Each plot shows the differences between two methods; the dashed line is the bound.</p>\n",
        env!("CARGO_PKG_VERSION"),
        verdicts.len()
    );
    for outcome in outcomes {
        writeln!(page, "<h2>{}: {}</h2>", outcome.package, outcome.name)?;
        match &outcome.comparisons {
            Err(error) => {
                writeln!(page, "<p class=\"fail\">FAIL: {}</p>", escaped(&format!("{error:#}")))?
            }
            Ok(comparisons) => {
                comparisons.iter().try_for_each(|comparison| figure(&mut page, comparison))?
            }
        }
    }
    let save = || -> Result<()> {
        let draft = folder.join("index.html.part");
        std::fs::write(&draft, page + "</html>\n")?;
        Ok(std::fs::rename(draft, folder.join("index.html"))?)
    };
    save().with_context(|| format!("cannot write the report into {}", folder.display()))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn figure(page: &mut String, comparison: &Comparison) -> std::fmt::Result {
    let [left, top, width, height] = FRAME;
    let points: Vec<_> =
        comparison.points.iter().filter(|(at, miss)| (at + miss).is_finite()).collect();
    let range = |values: &mut dyn Iterator<Item = f64>| {
        values.fold([f64::MAX, f64::MIN], |[a, b], x| [a.min(x), b.max(x)])
    };
    let [first, last] = range(&mut points.iter().map(|point| point.0));
    let across = |at: f64| if first > 0.0 && last > 50.0 * first { at.ln() } else { at };
    let level = |miss: f64| miss.max(FLOOR).log10();
    let [low, high] =
        range(&mut points.iter().map(|point| point.1).chain([comparison.bound]).map(level));
    let (low, high) = ((low - 0.3).floor(), (high + 0.3).ceil());
    let y = |miss: f64| top + height * (high - level(miss)) / (high - low);

    write!(
        page,
        "<figure><svg viewBox=\"0 0 430 195\"><rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" fill=\"none\" stroke=\"#888\"/>"
    )?;
    write!(
        page,
        "<path d=\"M{left} {:.0}h{width}\" stroke=\"#c00\" stroke-dasharray=\"5\"/>",
        y(comparison.bound)
    )?;
    // Points that fall on one pixel are drawn once.
    let place = |&&(at, miss): &&(f64, f64)| {
        let share = if last > first {
            (across(at) - across(first)) / (across(last) - across(first))
        } else {
            0.5
        };
        format!("M{:.0} {:.0}h.1", left + 5.0 + (width - 10.0) * share, y(miss))
    };
    let dots: std::collections::BTreeSet<String> = points.iter().map(place).collect();
    write!(
        page,
        "<path d=\"{}\" stroke=\"#0072b2\" stroke-width=\"4\" stroke-linecap=\"round\"/>",
        String::from_iter(dots)
    )?;
    let below = top + height + 14.0;
    let labels = [
        (left - 4.0, top + 8.0, "end", format!("1e{high}")),
        (left - 4.0, top + height, "end", format!("1e{low}")),
        (left, below, "start", format!("{:?}", first as f32)),
        (left + width, below, "end", format!("{:?}", last as f32)),
        (left + 0.5 * width, below + 10.0, "middle", escaped(&comparison.variable)),
    ];
    for (x, y, anchor, text) in labels {
        write!(page, "<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>")?;
    }
    let class = if comparison.passed() { "pass" } else { "fail" };
    let words = escaped(comparison.to_string().trim()).replace('\n', "<br>");
    let (verdict, rest) = words.split_at(4);
    writeln!(
        page,
        "</svg><figcaption><b class=\"{class}\">{verdict}</b>{rest}</figcaption></figure>"
    )
}
