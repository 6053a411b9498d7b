//! References in content.

use std::io::Read;

use dtd_core::internal::limits::{Bound, Limit};
use dtd_core::internal::simd::{self, Block};
use dtd_core::internal::text::reference;
use dtd_core::internal::text::{Input, Version};

use super::{Fatal, Form, Inputs, Result, Token, from_window};

pub(super) fn reference(
    inputs: &mut Inputs,
    source: &mut dyn Read,
    version: Version,
) -> Result<Token> {
    let (at, bound) = (inputs.window().pos, inputs.bound(Limit::NameSize));
    if !is_whole_and_short(inputs.window(), bound) {
        let name_end = inputs.window_mut().find_name_end(source, "&".len(), bound);
        name_end.map_err(|error| from_window(inputs, error))?;
    }
    let window = inputs.window_mut();
    let (reference, length) =
        reference::parse(window.rest(), version).map_err(|error| Fatal::At(error, at))?;
    let character = reference.character();
    window.pos += length;
    Ok(match character {
        Some(c) => {
            Token::Text { at, text: inputs.keep(c.encode_utf8(&mut [0; 4])), form: Form::Character }
        }
        None => Token::Reference { at, name: at + "&".len()..at + length - ";".len() },
    })
}

/// Whether the reference that comes next surely ends in the window, and within `bound`.
fn is_whole_and_short(window: &Input, bound: Bound) -> bool {
    let start = window.padded().as_bytes()[window.pos..].first_chunk();
    bound.value() >= size_of::<Block>()
        && start.is_some_and(|start| simd::equal(start, &[b';'; 16]) != 0)
}

/// If one reference and then an end tag come next, and `find` knows its name, takes the reference.
pub(crate) fn sole_reference<T>(
    inputs: &mut Inputs,
    source: &mut dyn Read,
    find: impl FnOnce(&str) -> Option<T>,
) -> Option<T> {
    let (bound, window) = (inputs.bound(Limit::NameSize), inputs.window_mut());
    window.need(source, 1);
    window.rest().strip_prefix('&')?;
    let end = window.find_name_end(source, "&".len(), bound).ok()?;
    window.need(source, end + ";</".len());
    let (name, after) = (&window.rest()["&".len()..end], &window.rest()[end..]);
    let found =
        find(name).filter(|_| after.starts_with(";</") && reference::predefined(name).is_none())?;
    window.pos += end + ";".len();
    Some(found)
}
