//! Text as it was written: runs, references, sections, and what stands between them.

use std::borrow::Cow;
use std::ops::Range;

use dtd_core::internal::text::reference;
use dtd_core::model::EntityValue;

use super::Patch;
use crate::edit::expansion::value_of;
use crate::markup::{Markup, SECTION, scan};

pub(super) struct Atom<'a> {
    pub kind: Kind,
    pub span: Range<usize>,
    /// What it adds to the value.
    pub text: Cow<'a, str>,
    /// Whether it is inside an element that lenient reading dropped.
    pub is_in_dropped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Literal,
    Section,
    /// A character, or an entity of plain text.
    Reference,
    /// An entity that has markup or a file.
    Entity,
    /// It adds no text, and stays whatever happens.
    Silent,
}

impl Atom<'_> {
    /// Whether it can take any text.
    pub fn is_flexible(&self) -> bool {
        matches!(self.kind, Kind::Literal | Kind::Section)
    }
}

/// The atoms of `gaps`. Each that is not flexible has one that is on either side.
pub(super) fn atoms<'a>(patch: &Patch<'a>, gaps: &[Range<usize>]) -> Vec<Atom<'a>> {
    let (mut atoms, mut depth) = (Vec::<Atom<'_>>::new(), 0);
    let pad = |atoms: &mut Vec<Atom<'_>>, depth: i64| {
        if !atoms.last().is_some_and(Atom::is_flexible) {
            atoms.push(Atom {
                kind: Kind::Literal,
                span: 0..0,
                text: "".into(),
                is_in_dropped: depth > 0,
            });
        }
    };
    for (markup, span) in gaps.iter().flat_map(|gap| pieces(patch, gap.clone())) {
        let written = &patch.text[span.clone()];
        let (kind, text) = match markup {
            Markup::Text => (Kind::Literal, written.into()),
            Markup::Section => {
                (Kind::Section, written[SECTION.0.len()..written.len() - SECTION.1.len()].into())
            }
            Markup::Reference => meaning(patch, span.clone()).unwrap_or((Kind::Silent, "".into())),
            _ => (Kind::Silent, "".into()),
        };
        if !matches!(kind, Kind::Literal | Kind::Section) {
            pad(&mut atoms, depth);
        }
        depth += i64::from(markup == Markup::StartTag) - i64::from(markup == Markup::EndTag);
        atoms.push(Atom { kind, span, text, is_in_dropped: depth > 0 });
    }
    pad(&mut atoms, depth);
    atoms
}

/// What is in `gap`. An `xi:include` that has brought text is one reference.
fn pieces(
    patch: &Patch<'_>,
    Range { mut start, end }: Range<usize>,
) -> impl Iterator<Item = (Markup, Range<usize>)> {
    std::iter::from_fn(move || {
        let (markup, span) = scan(patch.text, start..end).next()?;
        let piece = match patch.map.entity_at(start) {
            Some(entity) => (Markup::Reference, start..entity.end),
            None => (markup, span),
        };
        start = piece.1.end;
        Some(piece)
    })
}

/// What the reference at `span` gives, unless that is nothing.
fn meaning<'a>(patch: &Patch<'a>, span: Range<usize>) -> Option<(Kind, Cow<'a, str>)> {
    let written = &patch.text[span.clone()];
    let character =
        reference::parse(written, patch.subset.version()).ok().and_then(|it| it.0.character());
    let (kind, text): (_, Cow<'_, str>) = match (character, patch.map.entity_at(span.start)) {
        (Some(c), _) => (Kind::Reference, c.to_string().into()),
        (None, Some(entity)) => (Kind::Entity, entity.texts[0].as_str().into()),
        (None, None) => match value_of(written, patch.subset, patch.schema)? {
            EntityValue::Internal(text) if !text.contains(['<', '&']) => {
                (Kind::Reference, (**text).into())
            }
            _ => return None,
        },
    };
    (!text.is_empty()).then_some((kind, text))
}
