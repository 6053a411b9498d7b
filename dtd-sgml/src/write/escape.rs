//! Writes text so that it reads back as the same.
//!
//! SGML cannot declare its encoding, so all but ASCII becomes a reference wherever one can stand.

use std::fmt::Write;

use dtd_core::Error;
use foldhash::HashMap;

use crate::grammar::{Entities, Grammar, Map, Value};

#[derive(Clone, Copy)]
pub(super) enum Place<'g> {
    Attribute,
    /// With the map of short references that is in use.
    Content(Option<&'g Map>),
    /// In a `CDATA` element, which has no references.
    Characters,
}

pub(super) struct Escaper<'g> {
    grammar: &'g Grammar,
    /// For each character that a data entity stands for, the first such.
    entities: HashMap<char, &'g str>,
}

impl<'g> Escaper<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut entities = HashMap::default();
        for entity in grammar.entities.general.iter().filter(|it| it.name != Entities::DEFAULT) {
            if let Value::Data(text) | Value::Specific { text, .. } = &entity.value
                && let Ok(only @ '!'..) = text.parse()
            {
                entities.entry(only).or_insert(&*entity.name);
            }
        }
        Self { grammar, entities }
    }

    /// `text` is all that stands between two tags, or all of a value.
    pub fn append(&self, text: &str, place: Place<'_>, out: &mut String) -> Result<(), Error> {
        // SGML has one kind of line end.
        let text = &text.replace("\r\n", "\n").replace('\r', "\n");
        let map = match place {
            Place::Characters => return self.append_characters(text, out),
            Place::Attribute => None,
            Place::Content(map) => map,
        };
        let (is_content, mut after_blank) = (matches!(place, Place::Content(_)), true);
        let maps_blanks = map.is_some_and(|map| {
            map.entries().any(|(it, _)| matches!(it.as_str(), "&#SPACE;" | "&#TAB;"))
        });
        for (at, c) in text.char_indices() {
            let is_mapped = c.is_ascii() && map.is_some_and(|map| map.may_begin_with(c as u8));
            let is_plain = match c {
                // One beside a tag would not be data.
                '\n' => is_content && !is_mapped && at > 0 && at + 1 < text.len(),
                // No line end is written there, so only two blanks make a delimiter.
                ' ' | '\t' if is_mapped => !maps_blanks && !after_blank,
                '\t' | '"' => is_content && !is_mapped,
                '<' | '>' => !is_content,
                _ => matches!(c, ' '..='~') && c != '&' && !is_mapped,
            };
            after_blank = is_plain && matches!(c, ' ' | '\t');
            if is_plain { out.push(c) } else { self.append_reference(c, out)? }
        }
        Ok(())
    }

    fn append_reference(&self, c: char, out: &mut String) -> Result<(), Error> {
        let number =
            || self.grammar.declaration.characters.number_of(if c == '\n' { '\r' } else { c });
        let _infallible = match self.entities.get(&c) {
            Some(name) => write!(out, "&{name};"),
            None => write!(out, "&#{};", number().ok_or_else(|| lacks(c))?),
        };
        Ok(())
    }

    fn append_characters(&self, text: &str, out: &mut String) -> Result<(), Error> {
        let declaration = &self.grammar.declaration;
        let control = || text.chars().find(|&c| c < ' ' && !matches!(c, '\t' | '\n'));
        if let Some(c) = declaration.characters.first_stray(text).map(|(_, c)| c).or_else(control) {
            return Err(lacks(c));
        }
        if text
            .split("</")
            .skip(1)
            .any(|after| after.starts_with('>') || declaration.naming.begins_name(after))
        {
            let error =
                Error::invalid("this element is declared CDATA, so `</` and a name would end it");
            return Err(error.with_help("write it in another way, as scripts do with `<\\/`"));
        }
        // The first line end and the last are not data, so each gets another.
        let spare = |is_needed: bool| if is_needed { "\n" } else { "" };
        out.extend([spare(text.starts_with('\n')), text, spare(text.ends_with('\n'))]);
        Ok(())
    }
}

fn lacks(c: char) -> Error {
    Error::invalid(format!("the character U+{:04X} cannot be written here", u32::from(c)))
        .with_help("the SGML declaration's character set lacks it, and no entity can stand for it")
}
