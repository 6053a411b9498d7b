//! Short references: delimiters that stand for entities where a map is in use.

use foldhash::HashMap;

use crate::text::{RECORD_END, RECORD_START};

/// The delimiters of the reference concrete syntax, as a DTD writes them. `B` is one blank or more.
const DELIMITERS: [&str; 32] = [
    "&#TAB;",
    "&#RE;",
    "&#RS;",
    "&#RS;B",
    "&#RS;&#RE;",
    "&#RS;B&#RE;",
    "B&#RE;",
    "&#SPACE;",
    "BB",
    "--",
    "\"",
    "#",
    "%",
    "'",
    "(",
    ")",
    "*",
    "+",
    ",",
    "-",
    ":",
    ";",
    "=",
    "@",
    "[",
    "]",
    "^",
    "_",
    "{",
    "|",
    "}",
    "~",
];
/// So many of the first are made of white space.
const SPACES: usize = 9;

/// One of the delimiters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ShortReference(usize);

impl ShortReference {
    /// The one whose literal stands for `text`.
    pub fn of_text(text: &str) -> Option<Self> {
        let functions =
            [(RECORD_END, "&#RE;"), (RECORD_START, "&#RS;"), ('\t', "&#TAB;"), (' ', "&#SPACE;")];
        Self::written(
            &functions.iter().fold(text.to_owned(), |all, (c, name)| all.replace(*c, name)),
        )
    }

    fn written(delimiter: &str) -> Option<Self> {
        DELIMITERS.iter().position(|known| *known == delimiter).map(Self)
    }

    pub fn as_str(self) -> &'static str {
        DELIMITERS[self.0]
    }

    /// The longest that `text` begins with, and its length. One that no map has still hides a shorter one.
    pub fn longest(text: &str, is_at_record_start: bool) -> Option<(Self, usize)> {
        let blanks = text.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let ends_record = text[blanks..].starts_with(['\n', RECORD_END]);
        let delimiter = match (is_at_record_start, blanks, ends_record) {
            (true, 0, false) => "&#RS;",
            (true, _, false) => "&#RS;B",
            (true, 0, true) => "&#RS;&#RE;",
            (true, _, true) => "&#RS;B&#RE;",
            (false, 0, true) => "&#RE;",
            (false, _, true) => "B&#RE;",
            (false, 2.., false) => "BB",
            (false, 1, false) if text.starts_with(' ') => "&#SPACE;",
            (false, 1, false) => "&#TAB;",
            (false, 0, false) => {
                let written = if text.starts_with("--") { "--" } else { text.get(..1)? };
                let is_punctuation = written.as_bytes()[0].is_ascii_punctuation();
                return Some((is_punctuation.then(|| Self::written(written))??, written.len()));
            }
        };
        Some((Self::written(delimiter)?, blanks + usize::from(ends_record)))
    }
}

#[derive(Debug)]
pub(crate) struct Map {
    name: String,
    is_declared: bool,
    /// The name of the entity for each delimiter.
    entities: [Option<Box<str>>; DELIMITERS.len()],
    /// The bytes that can begin a delimiter that it has, or hide one.
    starts: [bool; 256],
}

impl Map {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_declared(&self) -> bool {
        self.is_declared
    }

    pub fn entity(&self, delimiter: ShortReference) -> Option<&str> {
        self.entities[delimiter.0].as_deref()
    }

    pub fn entries(&self) -> impl Iterator<Item = (ShortReference, &str)> {
        (0..DELIMITERS.len()).map(ShortReference).filter_map(|it| Some((it, self.entity(it)?)))
    }

    /// Whether a delimiter that matters can begin with `byte`.
    #[inline]
    pub fn may_begin_with(&self, byte: u8) -> bool {
        self.starts[usize::from(byte)]
    }
}

/// The maps by their numbers, which they get when they are first mentioned.
#[derive(Debug, Default)]
pub(crate) struct Maps {
    maps: Vec<Map>,
    numbers: HashMap<String, usize>,
}

impl Maps {
    /// The name of the map that has no delimiters.
    pub const EMPTY: &str = "#EMPTY";

    pub fn is_empty(&self) -> bool {
        self.maps.is_empty()
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    pub fn mention(&mut self, name: &str) -> usize {
        *self.numbers.entry(name.to_owned()).or_insert_with(|| {
            let (name, entities) = (name.to_owned(), Default::default());
            self.maps.push(Map { name, is_declared: false, entities, starts: [false; 256] });
            self.maps.len() - 1
        })
    }

    /// The first declaration of a name binds.
    pub fn declare(&mut self, name: &str, entries: Vec<(ShortReference, String)>) {
        let number = self.mention(name);
        let map = &mut self.maps[number];
        if std::mem::replace(&mut map.is_declared, true) {
            return;
        }
        for (delimiter, entity) in entries {
            map.entities[delimiter.0].get_or_insert(entity.into());
            let starts = if delimiter.0 < SPACES { " \t\n\r" } else { delimiter.as_str() };
            starts.bytes().for_each(|byte| map.starts[usize::from(byte)] = true);
        }
    }

    pub fn get(&self, number: usize) -> &Map {
        &self.maps[number]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Map> {
        self.maps.iter()
    }
}
