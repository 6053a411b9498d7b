//! The content of an element that holds only text.

use quote::quote;
use syn::Result;

use super::holes::{Count, Holes, Slot};
use super::references::{Usage, expand};
use super::{Subject, primitive};
use crate::xml::handover::Paths;
use crate::xml::syntax::{Child, Hole, Place};
use crate::xml::value::{Entry, Value};
use crate::xml::vocabulary::Holds;

/// A `Text`.
pub(super) fn constant(text: &str, paths: &Paths) -> Value {
    let path = paths.support("text");
    Value::Plain(quote!(#path(#text)))
}

enum Piece<'a> {
    Text(String, Place),
    Hole(&'a Hole),
}

pub(super) fn value(subject: Subject<'_>, holds: &Holds, holes: &mut Holes<'_>) -> Result<Value> {
    let (pieces, paths, name) = (pieces(subject)?, subject.paths, &subject.written.name);
    if !matches!(holds, Holds::AsDeclared) {
        let owner = format!("<{name}>");
        return match &pieces[..] {
            [] => primitive::parsed("", subject.written.end, holds, &owner),
            [Piece::Text(text, place)] => primitive::parsed(text, *place, holds, &owner),
            [Piece::Hole(hole @ Hole { is_splice: false, .. })] => {
                Ok(Value::variable(&holes.as_it_is(hole)))
            }
            [.., last] => {
                let place = match last {
                    Piece::Text(_, place) => *place,
                    Piece::Hole(hole) => hole.span.into(),
                };
                Err(place.error(format!(
                    "{owner} has a type from the `types` option, so it holds exactly one value"
                )))
            }
        };
    }

    let slot = Slot::text(format!("in <{name}>"), paths);
    let mut entries = Vec::from_iter(pieces.into_iter().map(|piece| match piece {
        Piece::Text(text, _) => Entry::One(constant(&text, paths)),
        Piece::Hole(hole) if hole.is_splice => Entry::Many(holes.checked(hole, &slot, Count::Any)),
        Piece::Hole(hole) => Entry::One(Value::variable(&holes.checked(hole, &slot, Count::One))),
    }));
    Ok(match (entries.pop(), entries.is_empty()) {
        (None, _) => constant("", paths),
        (Some(Entry::One(only)), true) => only,
        (last, _) => Value::list(entries.into_iter().chain(last).collect())
            .passed_to(paths.support("joined")),
    })
}

/// Texts that stand side by side are one.
fn pieces(subject: Subject<'_>) -> Result<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    for child in &subject.written.children {
        let name = match child {
            Child::Element(number) => &subject.literal.0[*number].name,
            Child::Hole(_, Some(name)) => name,
            Child::Hole(hole, None) => {
                pieces.push(Piece::Hole(hole));
                continue;
            }
            Child::Text(quoted) => {
                match (expand(quoted, Usage::Content, subject.vocabulary)?, pieces.last_mut()) {
                    (more, Some(Piece::Text(text, _))) => *text += &more,
                    (text, _) => pieces.push(Piece::Text(text, quoted.place)),
                }
                continue;
            }
        };
        let parent = &subject.written.name;
        return Err(name
            .place
            .error(format!("found <{name}> in <{parent}>, expected text or </{parent}>")));
    }
    Ok(pieces)
}
