//! The quick path's attributes, and the ends of start tags.

use super::scan::{self, ahead};
use crate::read::events::inputs::Piece;
use crate::read::events::validate::{Attributes, Validator};
use crate::schema::hints::{Attribute, Hints};
use crate::schema::{Check, Rules};

/// Takes the open start tag from `pos` on. Tells how far it has come, and whether that is its end.
#[inline(never)]
pub(super) fn rest_of_tag(
    hints: &Hints,
    window: &str,
    pos: usize,
    validator: &mut Validator<'_>,
) -> (usize, bool) {
    let rules = validator.elements().top().rules;
    let pos = attributes(hints, window, pos, rules, validator.attributes_mut());
    let is_complete =
        validator.tag().required() == rules.required_count && !rules.has_active_defaults;
    let end = match ahead(window.as_bytes(), pos).filter(|_| is_complete) {
        Some([b'>', ..]) => return (pos + ">".len(), true),
        Some([b' ', b'>', ..]) => return (pos + " >".len(), true),
        Some([b'/', b'>', ..]) => pos + "/>".len(),
        Some([b' ', b'/', b'>', ..]) => pos + " />".len(),
        _ => return (pos, false),
    };
    validator.elements_mut().mark_empty_tag();
    (end, true)
}

/// Takes attributes for as long as they are predicted, and gives the end of the last.
#[inline(always)]
pub(super) fn attributes(
    hints: &Hints,
    window: &str,
    mut pos: usize,
    element: &Rules,
    attributes: &mut Attributes,
) -> usize {
    attributes.tag_mut().reserve(element.attributes.len());
    while let Some(end) = attribute(hints, window, pos, element, attributes) {
        pos = end;
    }
    pos
}

/// Takes white space and `name="value"` at `pos`, and gives its end.
#[inline(always)]
fn attribute(
    hints: &Hints,
    window: &str,
    pos: usize,
    element: &Rules,
    attributes: &mut Attributes,
) -> Option<usize> {
    let bytes = window.as_bytes();
    let pos = match ahead(bytes, pos)? {
        [b' ', b'0'..=u8::MAX, ..] => pos,
        [b' ' | b'\t' | b'\n', ..] => scan::space_end(bytes, pos)? - 1,
        _ => return None,
    };
    let Attribute { rules: attribute, length } = hints.attribute(element, ahead(bytes, pos)?)?;
    let (start, quote) = (pos + length, *bytes.get(pos + length - 1)?);
    let end = match quote {
        b'"' => scan::value_end(bytes, start, b'"')?,
        b'\'' => scan::value_end(bytes, start, b'\'')?,
        _ => return None,
    };
    if bytes.get(end) != Some(&quote) || attributes.tag().gives(attribute) {
        return None;
    }
    let variant = match attribute.check {
        Check::Nothing if !attribute.is_fixed => 0,
        Check::Enumerated if !attribute.is_fixed => {
            let (value, mut known) = (ahead(bytes, start)?, attribute.first_values.iter());
            known.position(|known| known.len() == end - start && known.begins(value))? as u32
        }
        _ => attributes.accept_plainly(attribute, window.get(start..end)?)?,
    };
    attributes.tag_mut().set(attribute, Piece::in_window(start..end), Some(variant));
    Some(end + 1)
}
