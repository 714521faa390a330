//! `--set key=value`.

use toml::de::DeValue;

use super::Refusal;
use super::node::{Content, Entry, Node, Origin, Span};

/// No problem file nests deeper.
const MAX_DEPTH: usize = 16;

/// Puts the value of `setting`, which is source number `source`, at its key below `root`.
pub fn apply(root: &mut Node, setting: &str, source: usize) -> Result<(), Refusal> {
    let whole = Span { source, bytes: 0..setting.len() };
    let malformed = || {
        Refusal::new(format!("--set takes key=value, but was given `{setting}`"))
            .at(&whole)
            .help("write it like frequency=38e3, medium.density=1025 or layer.1.radius=0.02")
    };
    let (path, written) = setting.split_once('=').ok_or_else(malformed)?;
    let steps: Vec<&str> =
        path.split(['.', '[', ']']).map(str::trim).filter(|s| !s.is_empty()).collect();
    if steps.is_empty() || steps.len() > MAX_DEPTH || written.trim().is_empty() {
        return Err(malformed());
    }
    let origin = Origin { source, offset: setting.len() - written.trim_start().len() };
    let written = written.trim();
    let value = match DeValue::parse(written) {
        Ok(value) => origin.node(&value)?,
        // A shell strips the quotes from text, and `bc` prints numbers such as .5.
        Err(_) => Node {
            content: written
                .parse()
                .map_or_else(|_| Content::Text(written.into()), Content::Number),
            span: origin.span(0..written.len()),
        },
    };
    let key_span = Span { source, bytes: 0..path.len() };
    *steps.iter().try_fold(root, |node, step| descend(node, step, &key_span))? = value;
    Ok(())
}

/// The child of `node` that `step` names. A key that is not there yet is added.
fn descend<'a>(node: &'a mut Node, step: &str, span: &Span) -> Result<&'a mut Node, Refusal> {
    let refuse = |message: String| Refusal::new(message).at(span);
    let number = step.parse::<usize>().ok();
    if number == Some(1) && matches!(node.content, Content::Table(_)) {
        return Ok(node);
    }
    match &mut node.content {
        Content::Table(entries) => {
            let found = entries.iter().position(|entry| entry.key == step.to_lowercase());
            let index = found.unwrap_or_else(|| {
                let empty = Node { content: Content::Table(Vec::new()), span: span.clone() };
                entries.push(Entry::new(step, span.clone(), empty));
                entries.len() - 1
            });
            Ok(&mut entries[index].node)
        }
        Content::List(items) => match (number, items.len()) {
            (Some(number), count) if (1..=count).contains(&number) => Ok(&mut items[number - 1]),
            (None, 1) => descend(&mut items[0], step, span),
            (_, count) => Err(refuse(format!("`{step}` is no entry of this list"))
                .help(format!("entries count from 1 to {count}, as in layer.1.radius"))),
        },
        _ => Err(refuse(format!("there is no `{step}` inside a plain value"))
            .help("set the whole value, as in 'frequency={ from = 1e3, to = 2e3, count = 11 }'")),
    }
}
