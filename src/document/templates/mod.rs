//! The tera templates that hold every printed word.

mod sections;
pub(super) mod sources;

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, OnceLock};

use serde::Serialize;
use tera::{Context, Tera};

use super::{Block, Language, Text, markup};
use crate::error::{Result, quoted, refusal, refuse};
use crate::marks::Marks;
use crate::note::Note;
use sections::Section;
use sources::{ENGLISH, Files, LANGUAGE, NamedText};

/// The file whose sections all others may include, or leave to it.
const COMMON: &str = "common";
/// The file that has the names and phrases of our own data: of projections, grids and formulas.
const NAMES: &str = "names";
/// What stands for a number in one of those.
const NUMBER: &str = "{{ n }}";

/// The section of each of them, by its English.
static SECTION_OF_NAME: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let Ok(english) = Templates::new(None, &[]) else { return HashMap::new() };
    let names = english.files.get(NAMES).into_iter().flatten();
    names.map(|(name, section)| (section.source.clone(), name.clone())).collect()
});

/// Those of each built-in language, once they have been read.
static BUILT_IN: LazyLock<HashMap<&str, Kept>> =
    LazyLock::new(|| sources::languages().map(|language| (language, Kept::new())).collect());

type Kept = OnceLock<Result<Arc<Templates>>>;

pub(crate) struct Templates {
    tera: Tera,
    files: Files,
    pub language: Language,
    /// What a user should know of how they were put together.
    pub notes: Vec<Note>,
}

/// One template file with values for its variables.
#[derive(Clone)]
pub(crate) struct Template<'a> {
    templates: &'a Templates,
    file: String,
    values: Context,
    /// What goes before the names of the sections that stand in for the usual ones.
    variant: Option<&'static str>,
}

impl Templates {
    /// The templates of a language, with a user's `own` over them. Without a language, it is the
    /// one that those are in, or else English.
    pub fn new(language: Option<&str>, own: &[NamedText]) -> Result<Arc<Self>> {
        let parsed = || Self::parse(language, own).map(Arc::new);
        match BUILT_IN.get(language.unwrap_or(ENGLISH)).filter(|_| own.is_empty()) {
            Some(kept) => kept.get_or_init(parsed).clone(),
            None => parsed(),
        }
    }

    fn parse(language: Option<&str>, own: &[NamedText]) -> Result<Self> {
        let mut notes = Vec::new();
        let files = sources::gathered(language, own, &mut notes)?;
        let mut tera = Tera::new();
        tera.set_escape_fn(|text, output| output.write_all(markup::escaped(text).as_bytes()));
        tera.autoescape_on([""]);
        let common = files.get(COMMON).into_iter().flatten();
        tera.add_raw_templates(common.map(|(name, section)| (name, &section.source)))
            .map_err(|fault| refusal!(ErrorKind::Template; "{COMMON}.tera: {fault}"))?;
        Ok(Self { tera, language: language_of(&files)?, files, notes })
    }

    pub fn words(&self, file: &str) -> Template<'_> {
        Template { templates: self, file: file.to_owned(), values: Context::new(), variant: None }
    }

    /// A name or phrase of our own data in this language, or as it is if it is none that we have.
    pub fn name(&self, english: &str) -> String {
        self.translated(english).unwrap_or_else(|| {
            // A grid's title is that of its family, and then its zone.
            let parts = english.split(", ").map(|part| self.translated(part).ok_or(part));
            let parts: Vec<_> = parts.collect();
            match parts[0] {
                Ok(_) => parts
                    .iter()
                    .map(|part| part.as_deref().unwrap_or_else(|part| part))
                    .collect::<Vec<_>>()
                    .join(", "),
                Err(_) => english.to_owned(),
            }
        })
    }

    fn translated(&self, english: &str) -> Option<String> {
        let number = english
            .split(|c: char| !c.is_ascii_digit())
            .find(|digits| !digits.is_empty())
            .unwrap_or_default();
        let section = SECTION_OF_NAME
            .get(english)
            .or_else(|| SECTION_OF_NAME.get(&english.replacen(number, NUMBER, 1)))?;
        Some(self.files.get(NAMES)?.get(section)?.source.trim().replace(NUMBER, number))
    }
}

fn language_of(files: &Files) -> Result<Language> {
    const LONGEST_MARK: usize = 8;
    let said = |name: &str, is_sound: &dyn Fn(&str) -> bool| {
        let section = files.get(LANGUAGE).and_then(|file| file.get(name));
        let section = section.ok_or_else(|| refusal!("{LANGUAGE}.tera has no section @{name}"))?;
        let text = section.source.lines().next().unwrap_or_default().trim_matches(' ');
        if text.is_empty() || !is_sound(text) {
            refuse!(
                "{}, line {}: {} cannot be the @{name} of a language",
                section.origin,
                section.line,
                quoted(text)
            );
        }
        Ok(text.to_owned())
    };
    let is_mark = |text: &str| {
        text.chars().count() <= LONGEST_MARK && !text.contains(|c: char| c.is_ascii_digit())
    };
    let mut marks = Marks::english();
    for (mark, name) in
        marks.0.iter_mut().zip(["decimal", "list", "north", "south", "east", "west"])
    {
        *mark = said(name, &is_mark)?.into();
    }
    Ok(Language {
        tag: said("tag", &|tag| tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-'))?,
        marks,
    })
}

impl Template<'_> {
    pub fn set(&mut self, name: &str, value: impl Serialize) -> &mut Self {
        let mut value = serde_json::to_value(value).unwrap_or_default();
        self.templates.language.marks.apply_within(&mut value);
        self.values.insert(name.to_owned(), &value);
        self
    }

    pub fn templates(&self) -> &Templates {
        self.templates
    }

    /// These words with one more value.
    pub fn with(&self, name: &str, value: impl Serialize) -> Self {
        let mut words = self.clone();
        words.set(name, value);
        words
    }

    /// From now on a section `VARIANT.NAME`, where there is one, stands in for `NAME`.
    pub fn prefer(&mut self, variant: &'static str) {
        self.variant = Some(variant);
    }

    fn section(&self, name: &str) -> Option<&Section> {
        let find = |name: &str| {
            [self.file.as_str(), COMMON]
                .iter()
                .find_map(|file| self.templates.files.get(*file)?.get(name))
        };
        self.variant.and_then(|variant| find(&format!("{variant}.{name}"))).or_else(|| find(name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.section(name).is_some()
    }

    /// A section with its variables filled in, still as markup.
    pub fn markup(&self, name: &str) -> Result<String> {
        let section = self
            .section(name)
            .ok_or_else(|| refusal!("the template {} has no section @{name}", self.file))?;
        let tera = &self.templates.tera;
        tera.render_str(&section.source, &self.values, true)
            .map_err(|_| section.fault(tera, &self.values))
    }

    /// A section as one phrase.
    pub fn text(&self, name: &str) -> Result<Text> {
        Ok(markup::text(&self.markup(name)?))
    }

    /// A section as paragraphs, formulas and tables.
    pub fn blocks(&self, name: &str) -> Result<Vec<Block>> {
        Ok(markup::blocks(&self.markup(name)?))
    }
}
