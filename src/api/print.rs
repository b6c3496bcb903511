//! The paper, the language and the templates that anything is printed with.

use std::sync::Arc;

use crate::document::{Document, NamedText, Paper, Templates, embedded_templates};
use crate::error::Error;
use crate::formula::Description;
use crate::input::source::Input;
use crate::input::whole_file::WholeFile;
use crate::note::Note;
use crate::render::{Format, Rendered};

/// The most characters that a warning lists as missing from the font.
const MOST_MISSING: usize = 20;

/// A file in memory.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Within its folder, with `/` between the parts, such as `tables/zones.csv`.
    pub path: String,
    /// Its content.
    pub bytes: Vec<u8>,
}

impl File {
    /// A file with this path and content.
    pub fn new(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), bytes: bytes.into() }
    }
}

/// How anything is printed. What is not set is as a book, job or formula file says, or else English
/// on Letter paper.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct PrintOptions {
    /// The size of the pages.
    pub paper: Option<Paper>,
    /// `en` or `fr`, or a language that the templates have.
    pub language: Option<String>,
    /// Templates whose sections replace the built-in ones, by paths such as `tables/zones.tera`.
    pub templates: Vec<File>,
    /// What messages call the folder of those templates.
    pub templates_folder: Option<String>,
}

/// A result in one format.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Printed {
    /// The content of its file.
    pub bytes: Vec<u8>,
    /// What was learnt in printing it, such as that the font lacks a character.
    pub notes: Vec<Note>,
}

impl PrintOptions {
    /// `otherwise` is the language that a file asks for.
    pub(super) fn templates(&self, otherwise: Option<&str>) -> Result<Arc<Templates>, Error> {
        let named = |file: &File| {
            let name = match &self.templates_folder {
                Some(folder) => format!("{}/{}", folder.trim_end_matches('/'), file.path),
                None => file.path.clone(),
            };
            let file_read = WholeFile::read(Input::from_bytes(name, &file.bytes[..]), None)?;
            Ok(NamedText { path: file.path.clone(), file: file_read })
        };
        let own = self.templates.iter().map(named).collect::<Result<Vec<_>, Error>>()?;
        Templates::new(self.language.as_deref().or(otherwise), &own)
    }
}

impl Printed {
    pub(super) fn of(
        document: &Document,
        format: Format,
        templates: &Templates,
    ) -> Result<Self, Error> {
        Ok(Self::new(format.render(document)?, templates))
    }

    pub(super) fn new(rendered: Rendered, templates: &Templates) -> Self {
        let notes = templates.notes.iter().cloned().chain(on_missing(&rendered.missing)).collect();
        Self { bytes: rendered.bytes, notes }
    }
}

pub(super) fn on_missing(missing: &[char]) -> Option<Note> {
    let named = |&c: &char| format!("{c} (U+{:04X})", u32::from(c));
    let listed: Vec<String> = missing.iter().take(MOST_MISSING).map(named).collect();
    let more = if missing.len() > listed.len() { " and more" } else { "" };
    (!missing.is_empty()).then(|| {
        Note::warning(format!(
            "the font lacks {}{more}; the PDF has a stand-in for each, and HTML would keep them",
            listed.join(", ")
        ))
    })
}

/// The templates of a built-in language, with the built-in books and formulas, to start your own from.
///
/// # Errors
///
/// If there is no such language.
pub fn built_in_files(language: &str) -> Result<Vec<File>, Error> {
    let templates =
        embedded_templates(language)?.into_iter().map(|(path, text)| File::new(path, text));
    let in_folder =
        |folder: &'static str| move |(name, text)| File::new(format!("{folder}/{name}.toml"), text);
    let books = crate::book::built_in_files().map(in_folder("books"));
    Ok(templates
        .chain(books)
        .chain(Description::built_in_files().map(in_folder("formulas")))
        .collect())
}
