//! Text and attributes as the types that a user names.

use dtd_core::internal::wording::quoted;

use super::attributes::Given;
use super::builder::Blanks;
use super::text::text;
use super::{END, Reader};
use crate::read::events::{Blame, Lenient};
use crate::v1::Item;
use crate::{Error, Text};

/// Parses text as a user's type, or tells why not.
pub type Parse<T> = fn(&str) -> Result<T, String>;

/// As [`text`], as a user's type.
pub fn parsed_text<T>(reader: &mut Reader<'_>, parse: Parse<T>) -> Option<T> {
    reader.events_mut().remember_tag();
    let text = text(reader);
    // Where an end tag is left out, the next line's indentation is part of the text.
    let value = if reader.events().schema().is_sgml() { text.trim_ascii() } else { &text };
    let parsed = (reader.peek() == END).then(|| parse_trimming(value, parse))?;
    let reject = |cause| {
        let error = Error::invalid(format!("found the text {}, expected {cause}", quoted(&text)));
        let is_spare = *reader.blanks() == Blanks::MayBeDropped && text.trim_ascii().is_empty();
        reader.reject(error, Blame::Closed, Lenient::for_value(None, !is_spare));
        if !reader.is_stopped() {
            reader.drop_blank();
        }
    };
    parsed.map_err(reject).ok()
}

/// An optional element whose text has a user's type. Lenient reading takes a blank one as absent.
pub fn unless_blank<T: Item>(reader: &mut Reader<'_>) -> Option<T> {
    next_or_blank(reader).flatten()
}

/// As [`unless_blank`], for any number of them.
pub fn without_blanks<T: Item>(reader: &mut Reader<'_>) -> Vec<T> {
    let mut list = Vec::new();
    while let Some(item) = next_or_blank(reader) {
        reader.hold(2 * size_of::<T>());
        list.extend(item);
    }
    list.shrink_to_fit();
    list
}

fn next_or_blank<T: Item>(reader: &mut Reader<'_>) -> Option<Option<T>> {
    *reader.blanks() = Blanks::MayBeDropped;
    let item = T::read(reader);
    let was_blank = std::mem::replace(reader.blanks(), Blanks::AreErrors) == Blanks::OneWasDropped;
    (item.is_some() || was_blank).then_some(item)
}

/// An attribute or else its default, as a user's type.
pub fn parsed_attribute<T>(reader: &mut Reader<'_>, index: usize, parse: Parse<T>) -> Option<T> {
    let attribute = &reader.events().rules().attributes[index];
    let texts =
        [Given::in_tag(reader, index).map(Given::into_text), attribute.default().map(Text::from)];
    texts.into_iter().flatten().find_map(|text| {
        reader.hold(text.len());
        let reject = |cause| {
            let message = format!("found {}={}, expected {cause}", attribute.name(), quoted(&text));
            let is_needed = attribute.is_required || attribute.default() == Some(&text);
            reader.reject(
                Error::invalid(message),
                Blame::StartTag,
                Lenient::for_value(attribute.default(), is_needed),
            );
        };
        parse_trimming(&text, parse).map_err(reject).ok()
    })
}

/// `<year> 2024 </year>` is a number too, but a type that can keep the spaces gets them.
pub(crate) fn parse_trimming<T>(text: &str, parse: Parse<T>) -> Result<T, String> {
    parse(text).or_else(|cause| match text.trim_ascii() {
        trimmed if trimmed.len() < text.len() => parse(trimmed),
        _ => Err(cause),
    })
}
