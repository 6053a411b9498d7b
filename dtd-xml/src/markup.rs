//! Takes apart text that is known to be well-formed: a document that was read, or the writer's own.

use std::ops::Range;

use dtd_core::internal::text::chars::space_length;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Text,
    Reference,
    Section,
    Comment,
    Instruction,
    /// One in the internal subset, or the DOCTYPE up to that.
    Declaration,
    StartTag,
    EmptyTag,
    EndTag,
}

pub(crate) const SECTION: (&str, &str) = ("<![CDATA[", "]]>");

/// What is in this `range` of `text`.
pub(crate) fn scan(
    text: &str,
    range: Range<usize>,
) -> impl Iterator<Item = (Markup, Range<usize>)> {
    let mut at = range.start;
    std::iter::from_fn(move || {
        let (kind, length) = first_in(&text[at..range.end])?;
        at += length;
        Some((kind, at - length..at))
    })
}

/// The kind and the length of what `text` begins with.
pub(crate) fn first_in(text: &str) -> Option<(Markup, usize)> {
    let through = |opener: &str, closer: &str| {
        let end = text[opener.len()..].find(closer);
        end.map_or(text.len(), |at| opener.len() + at + closer.len())
    };
    Some(match text.as_bytes() {
        [] => return None,
        [b'&', ..] => (Markup::Reference, through("&", ";")),
        [b'<', b'/', ..] => (Markup::EndTag, through("</", ">")),
        [b'<', b'?', ..] => (Markup::Instruction, through("<?", "?>")),
        _ if text.starts_with("<!--") => (Markup::Comment, through("<!--", "-->")),
        _ if text.starts_with(SECTION.0) => (Markup::Section, through(SECTION.0, SECTION.1)),
        [b'<', b'!', ..] => (Markup::Declaration, tag_length(text)),
        [b'<', ..] => {
            let length = tag_length(text);
            (
                if text[..length].ends_with("/>") { Markup::EmptyTag } else { Markup::StartTag },
                length,
            )
        }
        bytes => (Markup::Text, memchr::memchr2(b'<', b'&', bytes).unwrap_or(text.len())),
    })
}

/// Up to and including the first `>` or `[` that is not in quotes.
fn tag_length(text: &str) -> usize {
    let mut quotes = Quotes::default();
    let end =
        text.bytes().position(|byte| !quotes.hold(byte.into()) && matches!(byte, b'>' | b'['));
    end.map_or(text.len(), |at| at + 1)
}

/// Follows the quotes in a tag.
#[derive(Default)]
pub(crate) struct Quotes(Option<char>);

impl Quotes {
    /// Takes the next character, and tells whether a value is open after it.
    pub fn hold(&mut self, c: char) -> bool {
        match self.0 {
            Some(open) if open == c => self.0 = None,
            None if matches!(c, '"' | '\'') => self.0 = Some(c),
            _ => {}
        }
        self.0.is_some()
    }
}

/// The name that a start tag begins with.
pub(crate) fn tag_name(tag: &str) -> &str {
    tag["<".len()..].split([' ', '\t', '\n', '/', '>']).next().unwrap_or_default()
}

/// An attribute as a tag spells it.
pub(crate) struct Attribute<'a> {
    /// The white space before it.
    pub space: Range<usize>,
    pub name: &'a str,
    pub quote: char,
    /// What is between the quotes.
    pub value: Range<usize>,
}

impl Attribute<'_> {
    pub fn end(&self) -> usize {
        self.value.end + self.quote.len_utf8()
    }
}

/// The attributes of the start tag in this range of `text`.
pub(crate) fn attributes(text: &str, tag: Range<usize>) -> impl Iterator<Item = Attribute<'_>> {
    let mut at = tag.start + "<".len() + tag_name(&text[tag.clone()]).len();
    std::iter::from_fn(move || {
        let space = at..at + space_length(&text[at..tag.end]);
        let rest = &text[space.end..tag.end];
        let open = rest.find(['"', '\''])?;
        let (quote, start) = (char::from(rest.as_bytes()[open]), space.end + open + 1);
        let name = rest[..open].trim_end_matches([' ', '\t', '\n', '=']);
        let value = start..start + text[start..tag.end].find(quote)?;
        let attribute = Attribute { space, name, quote, value };
        at = attribute.end();
        Some(attribute)
    })
}
