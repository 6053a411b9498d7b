//! Text in quotes, with its references expanded.

use dtd_core::Limits;
use dtd_core::internal::limits::Expansion;
use dtd_core::internal::text::Version;
use dtd_core::internal::text::reference::{self, Reference};
use dtd_core::internal::wording::did_you_mean;
use dtd_core::model::EntityValue;

use super::helped;
use crate::xml::syntax::Written;
use crate::xml::vocabulary::Vocabulary;

/// Where text stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Content,
    /// An entity's tabs and line ends are spaces there.
    Attribute,
}

/// A `&` that begins no reference is text, and so is a `<`.
pub(super) fn expand(
    quoted: &Written,
    usage: Usage,
    vocabulary: &Vocabulary,
) -> syn::Result<String> {
    let account = Expansion::new(Limits::new());
    let mut expander =
        Expander { vocabulary, usage, account, open: Vec::new(), out: String::new() };
    expander.append(&quoted.text).map_err(|message| quoted.place.error(message))?;
    match expander.out.chars().find(|&c| !Version::V1_0.allows(c)) {
        Some(c) => Err(quoted.place.error(forbidden(c.into()))),
        None => Ok(expander.out),
    }
}

fn forbidden(code: u32) -> String {
    format!("the character U+{code:04X} is not allowed in XML")
}

struct Expander<'a> {
    vocabulary: &'a Vocabulary,
    usage: Usage,
    account: Expansion,
    /// The entities that are being expanded.
    open: Vec<&'a str>,
    out: String,
}

impl Expander<'_> {
    fn append(&mut self, mut text: &str) -> Result<(), String> {
        while let Some(c) = text.chars().next() {
            let length = match (c == '&').then(|| reference::parse(text, Version::V1_0)) {
                Some(Ok((found, length))) => self.append_reference(found).map(|()| length)?,
                Some(Err(_)) if reference::number(text).is_some() => {
                    return Err(forbidden(reference::number(text).unwrap_or_default().0));
                }
                _ => self.append_character(c).map(|()| c.len_utf8())?,
            };
            text = &text[length..];
        }
        Ok(())
    }

    fn append_character(&mut self, c: char) -> Result<(), String> {
        match (c, self.open.last()) {
            ('<' | '&', Some(entity)) => {
                return Err(format!(
                    "the entity `&{entity};` holds markup; write that out in its place"
                ));
            }
            ('\t' | '\n' | '\r', Some(_)) if self.usage == Usage::Attribute => self.out.push(' '),
            _ => self.out.push(c),
        }
        Ok(())
    }

    fn append_reference(&mut self, found: Reference<'_>) -> Result<(), String> {
        let (Reference::Entity(name), None) = (found, found.character()) else {
            self.out.extend(found.character());
            return Ok(());
        };
        let dtd = self.vocabulary.entities().map_err(|error| error.to_string())?;
        let entity = dtd.entity(name).ok_or_else(|| {
            let near = did_you_mean(name, dtd.entities().iter().map(|entity| &*entity.name));
            let help =
                near.unwrap_or_else(|| format!("for these very letters, write `&amp;{name};`"));
            helped(format!("the entity `&{name};` is not declared"), Some(help))
        })?;
        let EntityValue::Internal(text) = &entity.value else {
            return Err(format!("the entity `&{name};` is a file, which a literal cannot hold"));
        };
        let checked = self.account.check_nesting(name, self.open.iter().copied());
        checked
            .and_then(|()| self.account.charge_entity(text))
            .map_err(|it| it.message().to_owned())?;
        self.open.push(&entity.name);
        self.append(text)?;
        self.open.pop();
        Ok(())
    }
}
