//! The stage after the writer, for the options that change only how XML is spelled.

use std::borrow::Cow;
use std::fmt::Write;

use dtd_core::internal::text::reference;
use dtd_core::internal::text::{Codec, Version};
use dtd_core::internal::wording::{did_you_mean, quoted};

use super::escape::section;
use crate::Error;
use crate::markup::{Markup, Quotes, SECTION, scan, tag_name};
use crate::schema::Schema;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Style {
    pub crlf: bool,
    pub self_closing: bool,
    /// The elements whose text is in CDATA sections.
    pub sections: Vec<String>,
    pub encoding: Option<String>,
}

pub(super) struct Restyle {
    style: Style,
    codec: Codec,
    version: Version,
    /// For each open element, whether its text is in sections.
    open: Vec<bool>,
    /// The last tag lacks its `>` until it is known whether the element is empty.
    is_in_tag: bool,
    has_begun: bool,
}

impl Restyle {
    /// `None` if there is nothing to do.
    pub fn new(
        style: &Style,
        schema: &Schema,
        version: Version,
    ) -> Result<Option<Box<Self>>, Error> {
        if let Some(name) = style.sections.iter().find(|name| schema.element(name).is_none()) {
            let message = format!("`cdata` names {}, which is no element of the DTD", quoted(name));
            return Err(
                Error::usage(message).with_optional_help(did_you_mean(name, schema.names()))
            );
        }
        let codec = match &style.encoding {
            None => Codec::utf_8(),
            Some(label) => Codec::named(label).ok_or_else(|| {
                Error::usage(format!("the encoding {} cannot be written", quoted(label)))
                    .with_help("name one such as \"UTF-16\", \"ISO-8859-1\" or \"windows-1252\"")
            })?,
        };
        Ok((*style != Style::default()).then(|| {
            let style = style.clone();
            Box::new(Self {
                style,
                codec,
                version,
                open: Vec::new(),
                is_in_tag: false,
                has_begun: false,
            })
        }))
    }

    /// The whole of a document, as a string.
    pub fn string(&mut self, xml: &str) -> Result<String, Error> {
        if !self.codec.is_part_of_utf_8() {
            let message =
                "a string is UTF-8, and cannot have the encoding that the options ask for";
            return Err(Error::usage(message).with_help("call `write_xml_with`, which gives bytes"));
        }
        self.text(xml)
    }

    /// The next part of a document, which ends with a whole piece of markup, as bytes.
    pub fn bytes(&mut self, xml: &str) -> Result<Vec<u8>, Error> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let mark = if is_first && self.codec.is_utf_16() { "\u{FEFF}" } else { "" };
        Ok([mark, &self.text(xml)?].map(|text| self.codec.encode(text)).concat())
    }

    fn text(&mut self, xml: &str) -> Result<String, Error> {
        let (mut out, mut gathered) = (String::with_capacity(xml.len()), String::new());
        for (kind, range) in scan(xml, 0..xml.len()) {
            let piece = &xml[range];
            let was_in_tag = std::mem::take(&mut self.is_in_tag);
            if was_in_tag {
                out.push_str(if kind == Markup::EndTag { "/>" } else { ">" });
            }
            if matches!(kind, Markup::Text | Markup::Reference) && self.open.last() == Some(&true) {
                gathered.push_str(&self.unescaped(piece));
                continue;
            }
            section(&std::mem::take(&mut gathered), self.version, &mut out)?;
            match kind {
                Markup::StartTag => {
                    self.open.push(self.style.sections.iter().any(|name| name == tag_name(piece)));
                    self.is_in_tag = self.style.self_closing;
                    out.push_str(&piece[..piece.len() - usize::from(self.is_in_tag)]);
                }
                Markup::EndTag => {
                    self.open.pop();
                    out.push_str(if was_in_tag { "" } else { piece });
                }
                _ => out.push_str(piece),
            }
        }
        section(&gathered, self.version, &mut out)?;
        let out = fit(out, self.codec)?;
        Ok(if self.style.crlf { out.replace('\n', "\r\n") } else { out })
    }

    fn unescaped<'a>(&self, piece: &'a str) -> Cow<'a, str> {
        let parsed = piece.starts_with('&').then(|| reference::parse(piece, self.version).ok());
        let character = parsed.flatten().and_then(|(reference, _)| reference.character());
        character.map_or(piece.into(), |c| c.to_string().into())
    }
}

/// `xml`, with references for the characters that `codec` lacks. Only text and values can have those.
pub(crate) fn fit(xml: String, codec: Codec) -> Result<String, Error> {
    if codec.is_unicode() || xml.is_ascii() {
        return Ok(xml);
    }
    let mut out = String::with_capacity(xml.len());
    for (kind, range) in scan(&xml, 0..xml.len()) {
        let mut quotes = Quotes::default();
        for c in xml[range.clone()].chars() {
            let (is_in_value, code) = (quotes.hold(c), u32::from(c));
            let _infallible = match kind {
                _ if codec.has(c) => out.write_char(c),
                Markup::Text => write!(out, "&#{code};"),
                Markup::StartTag | Markup::EmptyTag if is_in_value => write!(out, "&#{code};"),
                Markup::Section => write!(out, "{}&#{code};{}", SECTION.1, SECTION.0),
                _ => return Err(unwritable(c, &xml[range])),
            };
        }
    }
    Ok(out)
}

/// The encoding lacks `c`, which stands in this `markup` where no reference may.
pub(crate) fn unwritable(c: char, markup: &str) -> Error {
    let (code, markup) = (u32::from(c), quoted(markup));
    Error::invalid(format!(
        "the encoding lacks U+{code:04X}, and no reference may stand for it in {markup}"
    ))
    .with_help("write the document as UTF-8")
}
