//! One value of the problem file, read as the type that its key calls for.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use num_complex::Complex64;
use quadrature::InvalidInput;

use super::node::{Content, Node};
use super::refusal::suggestion;
use super::{Document, Refusal, Section};

/// No key takes more, so that a product of a few numbers cannot overflow.
const LARGEST: f64 = 1e100;

#[derive(Clone)]
pub struct Value<'a> {
    document: &'a Document,
    node: &'a Node,
    /// Such as `layer.2.radius`.
    path: String,
}

impl<'a> Value<'a> {
    pub(super) fn new(document: &'a Document, node: &'a Node, path: String) -> Self {
        Self { document, node, path }
    }

    /// A finite number.
    pub fn number(&self) -> Result<f64, Refusal> {
        match self.node.content {
            Content::Number(number) if number.abs() <= LARGEST => Ok(number),
            Content::Number(number) if number.is_finite() => {
                Err(self.must_be("at most 1e100 in size"))
            }
            Content::Number(_) => Err(self.must_be("a finite number")),
            Content::Text(_) => {
                Err(self.must_be("a number").help("write it in SI units, with no quotes or unit"))
            }
            _ => Err(self.must_be("a number")),
        }
    }

    pub fn positive(&self) -> Result<f64, Refusal> {
        self.number().and_then(|number| {
            if number > 0.0 { Ok(number) } else { Err(self.must_be("positive")) }
        })
    }

    /// A whole number within `range`; 3.0 and 1e3 are whole.
    pub fn whole(&self, range: RangeInclusive<usize>) -> Result<usize, Refusal> {
        let number = self.number()?;
        if number.fract() == 0.0 && (*range.start() as f64..=*range.end() as f64).contains(&number)
        {
            Ok(number as usize)
        } else {
            Err(self.must_be(&format!("a whole number from {} to {}", range.start(), range.end())))
        }
    }

    pub fn boolean(&self) -> Result<bool, Refusal> {
        match self.node.content {
            Content::Boolean(flag) => Ok(flag),
            _ => Err(self.must_be("true or false")),
        }
    }

    /// A number, or `[re, im]`.
    pub fn complex(&self) -> Result<Complex64, Refusal> {
        match &self.node.content {
            Content::Number(_) => self.number().map(Complex64::from),
            Content::List(items) if items.len() == 2 => {
                self.vector().map(|[re, im]| Complex64::new(re, im))
            }
            _ => Err(self.must_be("a number or [re, im]")),
        }
    }

    /// A list of exactly `N` numbers.
    pub fn vector<const N: usize>(&self) -> Result<[f64; N], Refusal> {
        let wrong = || self.must_be(&format!("a list of {N} numbers"));
        if !self.is_list() {
            return Err(wrong());
        }
        self.each(Self::number)?.try_into().map_err(|_| wrong())
    }

    /// `[low, high]`, with low below high.
    pub fn interval(&self) -> Result<[f64; 2], Refusal> {
        let [low, high] = self.vector()?;
        if low < high {
            Ok([low, high])
        } else {
            Err(self.must_be("[low, high], with low below high"))
        }
    }

    /// Refuses a number that no key would take, here or in a list.
    pub(super) fn check_numbers(&self) -> Result<(), Refusal> {
        match self.node.content {
            Content::Number(_) => self.number().map(drop),
            Content::List(_) => self.each(Self::check_numbers).map(drop),
            _ => Ok(()),
        }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.node.content, Content::List(_))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.node.content, Content::Table(_))
    }

    /// A list with each item as `read` takes it: `value.each(Value::vector::<2>)?`.
    pub fn each<T>(
        &self,
        mut read: impl FnMut(&Self) -> Result<T, Refusal>,
    ) -> Result<Vec<T>, Refusal> {
        let Content::List(items) = &self.node.content else { return Err(self.must_be("a list")) };
        let item =
            |(index, node)| Self::new(self.document, node, format!("{}.{}", self.path, index + 1));
        items.iter().enumerate().map(item).map(|item| read(&item)).collect()
    }

    pub fn text(&self) -> Result<&'a str, Refusal> {
        match &self.node.content {
            Content::Text(text) => Ok(text),
            _ => Err(self.must_be("text in quotes")),
        }
    }

    /// What stands beside this name in `options`. Letter case does not matter, nor `_` for `-`.
    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T, Refusal> {
        let plain = |name: &str| name.trim().to_lowercase().replace(['_', ' '], "-");
        let given = self.text().map(plain).unwrap_or_default();
        options.iter().find(|(name, _)| plain(name) == given).map(|&(_, option)| option).ok_or_else(
            || {
                let names: Vec<&str> = options.iter().map(|&(name, _)| name).collect();
                let refusal = self.must_be(&format!("one of \"{}\"", names.join("\", \"")));
                match suggestion(&given, &names) {
                    nearest if nearest.ends_with('?') => refusal.help(nearest),
                    _ => refusal,
                }
            },
        )
    }

    /// Which of `names` this is, as it is spelled there.
    pub fn name<'n>(&self, names: &[&'n str]) -> Result<&'n str, Refusal> {
        self.choice(&names.iter().map(|&name| (name, name)).collect::<Vec<_>>())
    }

    /// The path of a data file, which is relative to the problem file.
    pub fn file(&self) -> Result<PathBuf, Refusal> {
        self.text().map(|relative| self.document.locate(relative))
    }

    pub fn section(&self) -> Result<Section<'a>, Refusal> {
        if !self.is_table() {
            return Err(self.must_be("a table"));
        }
        Ok(Section::new(self.document, self.node, self.path.clone()))
    }

    /// A list of one table or more. A single table counts as a list of one.
    pub fn sections(&self) -> Result<Vec<Section<'a>>, Refusal> {
        match &self.node.content {
            Content::Table(_) => Ok(vec![self.section()?]),
            Content::List(items) if !items.is_empty() => self.each(Self::section),
            _ => Err(self.must_be("one table or more")),
        }
    }

    /// A refusal that underlines this value.
    pub fn refuse(&self, message: impl Into<String>) -> Refusal {
        Refusal::new(message).at(&self.node.span)
    }

    /// "`key` must be `requirement`, but is …", quoting the file.
    pub fn must_be(&self, requirement: &str) -> Refusal {
        let span = &self.node.span;
        let written = self.document.source(span).text.get(span.bytes.clone()).unwrap_or_default();
        let given = match &self.node.content {
            Content::Table(_) => "a table".into(),
            Content::List(items)
                if written.len() > 60 || written.starts_with("[[") || written.contains('\n') =>
            {
                format!("a list of {}", items.len())
            }
            _ => written.chars().take(60).collect(),
        };
        self.refuse(format!("`{}` must be {requirement}, but is {given}", self.path))
    }

    /// A solver's refusal of this value, or of a number that follows from it.
    pub fn blame(&self, invalid: InvalidInput) -> Refusal {
        match self.node.content {
            Content::Number(_) if self.path.rsplit('.').next() == Some(invalid.name) => {
                self.must_be(&invalid.requirement)
            }
            _ if self.path.rsplit('.').next() == Some(invalid.name) => {
                let reason = invalid.to_string();
                let reason = reason.strip_prefix(invalid.name).unwrap_or(&reason).trim_start();
                self.refuse(format!("`{}` {reason}", self.path))
            }
            _ => self.refuse(format!("`{}` is out of range: {invalid}", self.path)),
        }
    }
}
