//! The keys that a solver declares: for catching misspelt ones, and for the JSON Schema.

use super::refusal::suggestion;
use super::{Refusal, Section};

pub struct Key {
    pub name: &'static str,
    pub kind: Type,
    /// One line, which an editor shows.
    pub meaning: &'static str,
}

impl Key {
    pub const fn new(name: &'static str, kind: Type, meaning: &'static str) -> Self {
        Self { name, kind, meaning }
    }
}

pub enum Type {
    Number,
    Integer,
    Boolean,
    Text,
    Complex,
    Sweep,
    Choice(&'static [&'static str]),
    /// A list of so many numbers.
    Vector(usize),
    List(&'static Type),
    Either(&'static Type, &'static Type),
    /// A table with the keys of all these groups. Of two keys of one name, the later counts.
    Table(&'static [&'static [Key]]),
    /// A list of such tables.
    Tables(&'static [&'static [Key]]),
}

/// The keys of every problem.
pub const COMMON: &[Key] = &[
    Key::new("solver", Type::Text, "The solver's name."),
    Key::new("tolerance", Type::Number, "Accuracy asked for, relative to the largest main value."),
];

/// A sweep written as a table.
pub const RANGE: &[Key] = &[
    Key::new("from", Type::Number, "The first value."),
    Key::new("to", Type::Number, "The last value."),
    Key::new("count", Type::Integer, "The number of values, both ends included."),
    Key::new("step", Type::Number, "The step, in place of `count`."),
    Key::new("spacing", Type::Choice(&["linear", "log"]), "With `count`; linear by default."),
];

pub fn flatten<'k>(groups: &[&'k [Key]]) -> impl Iterator<Item = &'k Key> {
    groups.iter().copied().flatten()
}

/// Refuses the first key, at any depth, that is not declared.
///
/// This comes before any reading, so that a misspelt key is not reported as a missing one.
pub fn refuse_unknown(section: &Section, groups: &[&[Key]]) -> Result<(), Refusal> {
    for entry in section.entries() {
        let Some(key) = flatten(groups).filter(|key| key.name == entry.key).last() else {
            let names: Vec<&str> = flatten(groups).map(|key| key.name).collect();
            let mut help = suggestion(&entry.key, &names);
            if !help.ends_with('?')
                && ["solver", "tolerance", "frequency", "method"].contains(&entry.key.as_str())
            {
                help += "\na top-level key has to stand above the first [table]";
            }
            let message = format!("unknown key `{}` in {}", entry.key, section.title());
            return Err(Refusal::new(message).at(&entry.key_span).help(help));
        };
        if let Some(groups) = key.kind.inner_keys() {
            for inner in section.value_of(entry).sections().unwrap_or_default() {
                refuse_unknown(&inner, groups)?;
            }
        }
    }
    Ok(())
}

/// Refuses the first key that was never read: its writer expects an effect that it does not have.
pub fn refuse_unused(section: &Section) -> Result<(), Refusal> {
    for entry in section.entries() {
        if !entry.was_read.get() {
            let message =
                format!("`{}` has no effect in {} as it stands", entry.key, section.title());
            let help =
                "remove it, or choose the `kind`, `shape`, `boundary` or `method` that takes it";
            return Err(Refusal::new(message).at(&entry.key_span).help(help));
        }
        // Even a key that this problem ignores holds no NaN.
        section.value_of(entry).check_numbers()?;
        section
            .value_of(entry)
            .sections()
            .unwrap_or_default()
            .iter()
            .try_for_each(refuse_unused)?;
    }
    Ok(())
}

impl Type {
    fn inner_keys(&self) -> Option<&'static [&'static [Key]]> {
        match self {
            Self::Table(groups) | Self::Tables(groups) => Some(groups),
            Self::Sweep => Some(&[RANGE]),
            Self::Either(one, other) => one.inner_keys().or(other.inner_keys()),
            _ => None,
        }
    }
}
