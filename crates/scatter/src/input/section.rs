//! A table of the problem file, read key by key.

use quadrature::{InvalidInput, Tolerance};

use super::node::{Content, Entry, Node};
use super::{Document, Refusal, Value};

/// The top level of a file, or a table in it. Reading a key marks it as used.
#[derive(Clone)]
pub struct Section<'a> {
    document: &'a Document,
    node: &'a Node,
    /// Such as `layer.2`; empty at the top level.
    path: String,
}

impl<'a> Section<'a> {
    pub(super) fn new(document: &'a Document, node: &'a Node, path: String) -> Self {
        Self { document, node, path }
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        let entry = self.entry(key)?;
        entry.was_read.set(true);
        Some(self.value_of(entry))
    }

    /// Whether the key is there; this does not count as reading it.
    pub fn has(&self, key: &str) -> bool {
        self.entry(key).is_some()
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>, Refusal> {
        self.get(key)
            .ok_or_else(|| self.missing(&format!("`{key}`")).help(format!("add `{key} = …`")))
    }

    /// The table `[key]`.
    pub fn section(&self, key: &str) -> Result<Self, Refusal> {
        let missing = || self.missing(&format!("[{key}]")).help(format!("add a table [{key}]"));
        self.get(key).ok_or_else(missing)?.section()
    }

    /// The tables `[[key]]`, at least one.
    pub fn sections(&self, key: &str) -> Result<Vec<Self>, Refusal> {
        let missing = || self.missing(&format!("[[{key}]]")).help(format!("add a table [[{key}]]"));
        self.get(key).ok_or_else(missing)?.sections()
    }

    /// A required number.
    pub fn number(&self, key: &str) -> Result<f64, Refusal> {
        self.require(key)?.number()
    }

    /// An optional key as `read` takes it: `section.optional("order", Value::sweep)?`.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Value<'a>) -> Result<T, Refusal>,
    ) -> Result<Option<T>, Refusal> {
        self.get(key).as_ref().map(read).transpose()
    }

    /// The one of `keys` that is given, with its value.
    pub fn one_of<'k>(&self, keys: &[&'k str]) -> Result<(&'k str, Value<'a>), Refusal> {
        let mut given = keys.iter().filter_map(|&key| Some((key, self.get(key)?)));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (Some((first, _)), Some((second, value))) => Err(value
                .refuse(format!("`{first}` and `{second}` are both given"))
                .help("remove one")),
            _ => Err(self.missing(&format!("`{}`", keys.join("` or `"))).help("add one of them")),
        }
    }

    /// Accepts a key that this problem does not need, with all that is inside it.
    pub fn ignore(&self, key: &str) {
        for section in self.get(key).and_then(|value| value.sections().ok()).unwrap_or_default() {
            section.entries().iter().for_each(|entry| section.ignore(&entry.key));
        }
    }

    /// The key `tolerance`, if it is given.
    pub fn tolerance(&self) -> Result<Option<Tolerance>, Refusal> {
        self.optional("tolerance", |value| {
            Tolerance::new(value.number()?).map_err(|e| value.blame(e))
        })
    }

    /// A refusal that underlines the head of this table.
    pub fn refuse(&self, message: impl Into<String>) -> Refusal {
        let refusal = Refusal::new(message);
        if self.path.is_empty() { refusal } else { refusal.at(&self.node.span) }
    }

    /// A solver's refusal of a number, shown at the key of that name.
    pub fn blame(&self, invalid: InvalidInput) -> Refusal {
        match self.entry(invalid.name) {
            Some(entry) => self.value_of(entry).blame(invalid),
            None => self.refuse(invalid.to_string()),
        }
    }

    /// Such as "`layer.2`" or "the problem".
    pub(super) fn title(&self) -> String {
        if self.path.is_empty() { "the problem".into() } else { format!("`{}`", self.path) }
    }

    pub(super) fn entries(&self) -> &'a [Entry] {
        match &self.node.content {
            Content::Table(entries) => entries,
            _ => &[],
        }
    }

    pub(super) fn value_of(&self, entry: &'a Entry) -> Value<'a> {
        let dot = if self.path.is_empty() { "" } else { "." };
        Value::new(self.document, &entry.node, format!("{}{dot}{}", self.path, entry.key))
    }

    fn entry(&self, key: &str) -> Option<&'a Entry> {
        self.entries().iter().find(|entry| entry.key == key)
    }

    fn missing(&self, what: &str) -> Refusal {
        self.refuse(format!("{what} is missing from {}", self.title()))
    }
}
