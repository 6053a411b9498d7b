//! References to characters and entities.

use dtd_core::Error;

use super::{RECORD_END, RECORD_START};
use crate::declaration::Declaration;

pub(crate) enum Reference<'t> {
    /// By its number. It is data.
    Character(char),
    /// By its name, as in `&#RE;`. It has its function.
    Function(char),
    Entity(&'t str),
    /// One that stands for no character.
    Bad(Error),
}

/// The reference that the `&` or `%` at the start of `text` begins, and its length. `None` if that
/// is data.
pub(crate) fn parse<'t>(
    text: &'t str,
    declaration: &Declaration,
) -> Option<(Reference<'t>, usize)> {
    let (reference, length) = match text.strip_prefix("&#") {
        Some(rest) => character(rest, declaration).map(|(it, length)| (it, 2 + length))?,
        None if declaration.naming.begins_name(&text[1..]) => {
            let name = declaration.naming.token(&text[1..]);
            (Reference::Entity(name), 1 + name.len())
        }
        None => return None,
    };
    let has_end = text[length..].starts_with([';', '\n', RECORD_END]);
    Some((reference, length + usize::from(has_end)))
}

fn character<'t>(text: &str, declaration: &Declaration) -> Option<(Reference<'t>, usize)> {
    let is_hexadecimal =
        matches!(text.as_bytes(), [b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit());
    let (skipped, radix) =
        if is_hexadecimal && declaration.has_hexadecimal_references { (1, 16) } else { (0, 10) };
    let length = skipped + text[skipped..].chars().take_while(|c| c.is_digit(radix)).count();
    if length > skipped {
        let number = u32::from_str_radix(&text[skipped..length], radix).ok();
        let reference = match number.and_then(|number| declaration.characters.numbered(number)) {
            Some(c) => Reference::Character(c),
            None => Reference::Bad(
                Error::invalid("this reference has a number that is not in the character set")
                    .with_help(
                        "use an entity for the character, or an SGML declaration that has it",
                    ),
            ),
        };
        return Some((reference, length));
    }
    let name = declaration.naming.begins_name(text).then(|| declaration.naming.token(text))?;
    let functions = [("RE", RECORD_END), ("RS", RECORD_START), ("SPACE", ' '), ("TAB", '\t')];
    let reference = match functions.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some(&(_, function)) => Reference::Function(function),
        None => Reference::Bad(Error::invalid("this reference names no character").with_help(
            match is_hexadecimal {
                true => "the SGML declaration has no hexadecimal references: write it in decimal",
                false => "write a number, `RE`, `RS`, `SPACE` or `TAB` after `&#`",
            },
        )),
    };
    Some((reference, name.len()))
}
