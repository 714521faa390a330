//! A mistake in the input: what is wrong, where, and the cure.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Document;
use super::node::Span;

#[derive(Clone, Debug)]
pub struct Refusal {
    message: String,
    span: Option<Span>,
    help: Option<String>,
}

impl Refusal {
    /// A refusal with no place. `Value::refuse` and `Section::refuse` make one that has.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), span: None, help: None }
    }

    /// Adds the cure, where the message does not already give it.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(super) fn at(self, span: &Span) -> Self {
        Self { span: Some(span.clone()), ..self }
    }

    /// The message, with the line at fault underlined.
    pub fn render(&self, document: &Document, coloured: bool) -> String {
        let mut report = Group::with_title(Level::ERROR.primary_title(&self.message));
        if let Some(span) = &self.span {
            let source = document.source(span);
            // A list or table of many lines is marked on its first.
            let first_line =
                source.text.get(span.bytes.clone()).and_then(|text| text.lines().next());
            let start =
                (0..=span.bytes.start).rfind(|&at| source.text.is_char_boundary(at)).unwrap_or(0);
            let marked =
                AnnotationKind::Primary.span(start..start + first_line.map_or(0, str::len));
            report =
                report.element(Snippet::source(&source.text).path(&source.name).annotation(marked));
        }
        if let Some(help) = &self.help {
            report = report.element(Level::HELP.message(help));
        }
        let renderer = if coloured { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[report])
    }
}

/// The help for a word that is none of `known`: the nearest, if one is near, or else all.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    let word: String = word.chars().take(64).collect();
    let likeness = |name: &str| {
        let contained =
            word.len() > 2 && name.len() > 2 && (name.contains(&word) || word.contains(name));
        strsim::normalized_damerau_levenshtein(&word, name) + if contained { 0.3 } else { 0.0 }
    };
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) >= 0.5 => format!("did you mean `{nearest}`?"),
        _ => format!("expected one of `{}`", known.join("`, `")),
    }
}
