//! The children of an element: where each goes, and then the values of the fields.

mod assemble;
mod messages;
mod places;
mod search;
mod tangled;

use syn::Result;

use super::holes::{Count, Holes};
use super::references::{Usage, expand};
use super::{Fields, Subject};
use crate::xml::syntax::{Child, Hole, Place, Written};
use places::Places;
use search::{Item, search};
use tangled::Tangled;

/// A child, or texts that stand side by side.
struct Part<'a> {
    piece: Piece<'a>,
    /// The element that it is written or named as.
    name: Option<&'a Written>,
    place: Place,
    item: Item,
    /// How many there must be, if the type of their field does not tell.
    count: Option<Count>,
}

enum Piece<'a> {
    Text(String),
    /// Its place in the literal.
    Element(usize),
    Hole(&'a Hole),
}

pub(super) fn add_fields(
    subject: Subject<'_>,
    holes: &mut Holes<'_>,
    fields: &mut Fields,
) -> Result<()> {
    let (mut parts, model) = (parts(subject)?, &subject.declared.model);
    let items = |parts: &[Part<'_>]| Vec::from_iter(parts.iter().map(|part| part.item));
    if model.mixed().is_none() && !subject.declared.declared().is_deterministic() {
        let steps = search(&Tangled::new(subject), &items(&parts), model.elements());
        let steps = steps.map_err(|mismatch| messages::error(subject, &parts, mismatch))?;
        for (part, (id, count)) in parts.iter_mut().zip(steps) {
            part.item =
                if count == Count::One { Item::One(Some(id)) } else { Item::Many(Some(id)) };
            part.count = Some(count);
        }
    }
    let steps = search(&Places(model), &items(&parts), model.elements());
    let steps = steps.map_err(|mismatch| messages::error(subject, &parts, mismatch))?;
    assemble::add_fields(subject, parts.iter().zip(steps), holes, fields);
    Ok(())
}

fn parts(subject: Subject<'_>) -> Result<Vec<Part<'_>>> {
    /// No model has a place for it.
    const UNDECLARED: usize = usize::MAX;

    let mut parts = Vec::<Part<'_>>::new();
    for child in &subject.written.children {
        let (piece, name, place) = match child {
            Child::Element(number) => {
                let name = &subject.literal.0[*number].name;
                (Piece::Element(*number), Some(name), name.place)
            }
            Child::Hole(hole, name) => (
                Piece::Hole(hole),
                name.as_ref(),
                name.as_ref().map_or(hole.span.into(), |it| it.place),
            ),
            Child::Text(quoted) => {
                let text = expand(quoted, Usage::Content, subject.vocabulary)?;
                if let Some(Part { piece: Piece::Text(earlier), .. }) = parts.last_mut() {
                    *earlier += &text;
                    continue;
                }
                (Piece::Text(text), None, quoted.place)
            }
        };
        let id = name.map(|name| subject.vocabulary.id(&name.text).unwrap_or(UNDECLARED));
        let item = match piece {
            Piece::Text(_) => Item::Text,
            Piece::Hole(Hole { is_splice: true, .. }) => Item::Many(id),
            _ => Item::One(id),
        };
        parts.push(Part { piece, name, place, item, count: None });
    }
    parts.retain(|part| !matches!(&part.piece, Piece::Text(text) if text.is_empty()));
    Ok(parts)
}
