//! A problem file with its `--set` flags.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use toml::de::DeTable;

use super::node::{Content, Node, Origin, Span};
use super::{Refusal, Section, setting, text};
use crate::Error;

const MAX_MEGABYTES: u64 = 64;

/// Text that a refusal can quote.
pub struct Source {
    pub name: String,
    pub text: String,
}

pub struct Document {
    /// The file, then each `--set`.
    sources: Vec<Source>,
    root: Node,
    /// Where the paths of data files start from.
    folder: PathBuf,
    files_read: RefCell<Vec<PathBuf>>,
}

impl Document {
    pub fn new(name: &str, text: String, folder: &Path) -> Self {
        Self {
            sources: vec![Source { name: name.into(), text }],
            root: Node { content: Content::Table(Vec::new()), span: Span::default() },
            folder: folder.into(),
            files_read: RefCell::default(),
        }
    }

    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let (name, text) = if path == Path::new("-") {
            ("standard input".to_owned(), text::read(std::io::stdin(), MAX_MEGABYTES))
        } else {
            (path.display().to_string(), text::read_file(path, MAX_MEGABYTES))
        };
        let text =
            text.map_err(|why| Error::Refused(format!("error: cannot read {name}: {why}")))?;
        let document = Self::new(&name, text, path.parent().unwrap_or(Path::new("")));
        document.files_read.borrow_mut().push(path.into());
        Ok(document)
    }

    /// Parses the text, then applies each `key=value`.
    pub fn parse(&mut self, settings: &[String]) -> Result<(), Refusal> {
        let origin = Origin { source: 0, offset: 0 };
        let table = DeTable::parse(&self.sources[0].text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let before = self.sources[0].text.get(..span.start).unwrap_or_default();
            let line = self.sources[0].text.split('\n').nth(before.matches('\n').count());
            let cure = if line.is_some_and(|line| line.contains('\u{a0}')) {
                "this line holds a no-break space, as text copied from a page may; type a plain one"
            } else {
                "a line reads `key = value`, with text in straight quotes and a decimal point in numbers"
            };
            Refusal::new(format!("this is not valid TOML: {}", error.message()))
                .at(&origin.span(span))
                .help(cure)
        })?;
        self.root.content = origin.table(table.get_ref())?;
        for text in settings {
            self.sources.push(Source { name: "--set".into(), text: text.clone() });
            setting::apply(&mut self.root, text, self.sources.len() - 1)?;
        }
        Ok(())
    }

    /// The top level of the file.
    pub fn root(&self) -> Section<'_> {
        Section::new(self, &self.root, String::new())
    }

    pub fn source(&self, span: &Span) -> &Source {
        &self.sources[span.source]
    }

    /// The path of a data file, which no output may then replace.
    pub fn locate(&self, relative: &str) -> PathBuf {
        let path = self.folder.join(relative);
        self.files_read.borrow_mut().push(path.clone());
        path
    }

    pub fn files_read(&self) -> Vec<PathBuf> {
        self.files_read.borrow().clone()
    }
}
