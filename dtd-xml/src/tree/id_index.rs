//! From an IDREF to its element.

use std::borrow::Cow;

use dtd_core::model::AttributeType;
use foldhash::HashMap;

use super::ElementRef;
use crate::Element;

/// The elements of a tree by their IDs, from [`Node::id_index`](crate::Node::id_index).
///
/// Building it takes one walk, and each look-up constant time. Of two elements with one ID, which
/// only an invalid tree has, it gives the first.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = r#"
///     <!ELEMENT text (see | note)*>
///     <!ELEMENT see EMPTY> <!ATTLIST see to IDREF #REQUIRED>
///     <!ELEMENT note (#PCDATA)> <!ATTLIST note id ID #REQUIRED>
/// "#);
///
/// let text = Text::from_xml(r#"<text><see to="n1"/><note id="n1">Here.</note></text>"#)?;
/// let index = text.id_index();
/// let see = text.child::<See>().unwrap();
/// assert_eq!(index.get::<Note>(&see.to).unwrap().text, "Here.");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct IdIndex<'a>(HashMap<Cow<'a, str>, ElementRef<'a>>);

impl<'a> IdIndex<'a> {
    pub(super) fn new(elements: impl Iterator<Item = ElementRef<'a>>) -> Self {
        let mut index = HashMap::default();
        for element in elements {
            let declared = &element.rules().attributes;
            for (position, value) in element.fields().attributes {
                if declared[position].declared.kind == AttributeType::Id {
                    index.entry(value.to_cow()).or_insert(element);
                }
            }
        }
        Self(index)
    }

    /// The element with this ID, if there is one and it is a `T`.
    pub fn get<T: Element>(&self, id: &str) -> Option<&'a T> {
        self.element(id)?.downcast()
    }

    /// The element with this ID, whatever its type.
    pub fn element(&self, id: &str) -> Option<ElementRef<'a>> {
        self.0.get(id).copied()
    }
}
