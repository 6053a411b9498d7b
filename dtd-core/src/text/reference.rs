//! Character and entity references.

use super::chars::{Version, leading_name};
use crate::Error;
use crate::error::suggest::did_you_mean;

/// What `&…;` stands for.
#[derive(Clone, Copy, Debug)]
pub enum Reference<'a> {
    /// A character, by its number.
    Char(char),
    /// An entity, by its name.
    Entity(&'a str),
}

impl Reference<'_> {
    /// The character that it stands for, unless it names an entity that a DTD must declare.
    #[inline]
    pub fn character(self) -> Option<char> {
        match self {
            Self::Char(c) => Some(c),
            Self::Entity(name) => predefined(name),
        }
    }
}

/// Parses the reference that `text` begins with, and gives its length.
pub fn parse(text: &str, version: Version) -> Result<(Reference<'_>, usize), Error> {
    if text.starts_with("&#") {
        let (code, length) = number(text).ok_or_else(|| {
            Error::syntax("malformed character reference")
                .with_help("write `&#233;` in decimal or `&#xE9;` in hexadecimal")
        })?;
        return match char::from_u32(code).filter(|&c| version.allows(c)) {
            Some(c) => Ok((Reference::Char(c), length)),
            None => Err(Error::syntax(format!(
                "`{}` stands for a character that is not allowed in XML",
                &text[..length]
            ))),
        };
    }
    match leading_name(&text[1..]) {
        Some(name) if text[1 + name.len()..].starts_with(';') => {
            Ok((Reference::Entity(name), name.len() + 2))
        }
        _ => Err(Error::syntax(
            "a bare `&` is not allowed: it begins a reference, which ends in `;`",
        )
        .with_help("write `&amp;` for an ampersand")),
    }
}

/// The number in the character reference that `text` begins with, and that reference's length.
#[inline]
pub fn number(text: &str) -> Option<(u32, usize)> {
    let number = text.strip_prefix("&#")?;
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |hex| (hex, 16));
    let (mut code, mut count) = (0u32, 0);
    for digit in digits.bytes().map_while(|byte| char::from(byte).to_digit(radix)) {
        (code, count) = (code.saturating_mul(radix).saturating_add(digit), count + 1);
    }
    (count > 0 && digits[count..].starts_with(';'))
        .then(|| (code, text.len() - digits.len() + count + 1))
}

/// The character that one of XML's five predefined entities stands for.
#[inline]
pub fn predefined(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => None,
    }
}

/// The error for `&name;`, which is not among the `declared` entities.
///
/// XML makes it `fatal` only where no declaration could be hiding in another file.
pub fn undeclared<'a>(
    name: &str,
    fatal: bool,
    is_parameter_entity: bool,
    declared: impl IntoIterator<Item = &'a str>,
) -> Error {
    let help = if is_parameter_entity {
        format!(
            "only `%{name};` is declared, for use in the DTD; declare `<!ENTITY {name} \"…\">` without the `%`"
        )
    } else if name == "nbsp" {
        "XML does not know HTML's entities: write `&#160;`, or declare `<!ENTITY nbsp \"&#160;\">`"
            .to_owned()
    } else {
        did_you_mean(name, declared).unwrap_or_else(|| {
            format!("write the character itself, or declare `<!ENTITY {name} \"…\">`")
        })
    };
    let message = format!("the entity `&{name};` is not declared");
    if fatal { Error::syntax(message) } else { Error::invalid(message) }.with_help(help)
}

/// The error for `&name;` in a standalone document, where it is declared outside.
pub fn not_standalone(name: &str) -> Error {
    Error::syntax(format!(
        "the document is standalone, but the entity `&{name};` is declared outside it"
    ))
    .with_help("remove `standalone=\"yes\"`")
}
