//! The tree of a problem file, in which each value knows where it was written and whether it was read.

use std::cell::Cell;
use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Refusal;

/// A stretch of one of the document's sources: the file, or a `--set`.
#[derive(Clone, Debug, Default)]
pub struct Span {
    pub source: usize,
    pub bytes: Range<usize>,
}

pub struct Node {
    pub content: Content,
    pub span: Span,
}

pub enum Content {
    Number(f64),
    Boolean(bool),
    Text(String),
    Date,
    List(Vec<Node>),
    Table(Vec<Entry>),
}

pub struct Entry {
    /// In lower case.
    pub key: String,
    pub key_span: Span,
    pub node: Node,
    pub was_read: Cell<bool>,
}

impl Entry {
    pub fn new(key: &str, key_span: Span, node: Node) -> Self {
        Self { key: key.to_lowercase(), key_span, node, was_read: Cell::new(false) }
    }
}

/// Turns the parser's tree into ours, for text that starts `offset` bytes into a source.
#[derive(Clone, Copy)]
pub struct Origin {
    pub source: usize,
    pub offset: usize,
}

impl Origin {
    pub fn span(self, bytes: Range<usize>) -> Span {
        Span { source: self.source, bytes: bytes.start + self.offset..bytes.end + self.offset }
    }

    pub fn node(self, value: &Spanned<DeValue>) -> Result<Node, Refusal> {
        let content = match value.get_ref() {
            DeValue::String(text) => Content::Text(text.to_string()),
            DeValue::Integer(whole) if whole.radix() != 10 => {
                let parsed = u64::from_str_radix(whole.as_str(), whole.radix());
                Content::Number(parsed.map_or(f64::INFINITY, |whole| whole as f64))
            }
            DeValue::Integer(whole) => Content::Number(whole.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Float(real) => Content::Number(real.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Content::Boolean(*flag),
            DeValue::Datetime(_) => Content::Date,
            DeValue::Array(items) => {
                Content::List(items.iter().map(|item| self.node(item)).collect::<Result<_, _>>()?)
            }
            DeValue::Table(table) => self.table(table)?,
        };
        Ok(Node { content, span: self.span(value.span()) })
    }

    /// The entries in the order in which they were written.
    pub fn table(self, table: &DeTable) -> Result<Content, Refusal> {
        let mut entries = Vec::with_capacity(table.len());
        for (key, value) in table {
            entries.push(Entry::new(key.get_ref(), self.span(key.span()), self.node(value)?));
        }
        entries.sort_by_key(|entry| entry.key_span.bytes.start);
        let mut seen = std::collections::HashSet::new();
        if let Some(again) = entries.iter().find(|entry| !seen.insert(entry.key.as_str())) {
            return Err(Refusal::new(format!("`{}` is given twice", again.key))
                .at(&again.key_span)
                .help("keys that differ only in letter case are the same; spell them alike or remove one"));
        }
        Ok(Content::Table(entries))
    }
}
