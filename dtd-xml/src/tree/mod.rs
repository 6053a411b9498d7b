//! Finding things in typed values.

mod element_ref;
mod id_index;
mod node;
mod plain_text;

pub use element_ref::{Child, ElementRef};
pub use id_index::IdIndex;
pub use node::Node;

use crate::v1::{Part, Parts};

/// `parts` and everything beneath them, in document order and without recursion.
fn beneath(mut parts: Parts<'_>) -> impl Iterator<Item = Part<'_>> {
    parts.content.reverse();
    std::iter::from_fn(move || {
        let part = parts.content.pop()?;
        if let Part::Element(element) = part {
            let first = parts.content.len();
            parts.attributes.clear();
            element.object.fields(&mut parts);
            parts.content[first..].reverse();
        }
        Some(part)
    })
}

fn elements<'a>(parts: impl IntoIterator<Item = Part<'a>>) -> impl Iterator<Item = ElementRef<'a>> {
    parts.into_iter().filter_map(|part| match part {
        Part::Element(element) => Some(element),
        Part::Text(_) => None,
    })
}

fn text_beneath(parts: Parts<'_>) -> String {
    let texts = beneath(parts).filter_map(|part| match part {
        Part::Text(text) => Some(text.to_cow()),
        Part::Element(_) => None,
    });
    texts.collect()
}
