//! Searching, on every generated type.

use std::borrow::Cow;

use super::plain_text::plain_text;
use super::{ElementRef, IdIndex, beneath, elements, text_beneath};
use crate::v1::{Compiled, Item, Part, Parts, TEXT, Visit};
use crate::write::fragment;
use crate::{Element, Error};

/// Finds things in an element, a content enum or struct, or a list or `Option` of them.
///
/// An enum whose variants are single elements, such as `AnyElement`, stands for the element that
/// it holds. The members of a sequence or a list count as its children.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(inline = r#"
///     <!ELEMENT p (#PCDATA | i | sub)*> <!ATTLIST p xml:lang NMTOKEN "en">
///     <!ELEMENT i (#PCDATA | sub)*>
///     <!ELEMENT sub (#PCDATA)>
/// "#);
///
/// let mut p = P::from_xml("<p>H<sub>2</sub>O and <i>CO<sub>2</sub></i></p>")?;
/// assert_eq!(p.text_content(), "H2O and CO2");
/// assert_eq!(p.children::<Sub>().count(), 1);
/// assert_eq!(p.descendants::<Sub>().count(), 2);
/// assert_eq!(p.attribute("xml:lang").as_deref(), Some("en"));
///
/// p.for_each_descendant_mut(|sub: &mut Sub| sub.text = "₂".into());
/// assert_eq!(p.child::<I>().unwrap().text_content(), "CO₂");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
pub trait Node: Item {
    /// All the text beneath it, in order. Nothing is added between elements.
    fn text_content(&self) -> String {
        text_beneath(parts_of(self))
    }

    /// The text for a person or a search index. The children of an element that cannot hold text are
    /// set apart by a space, each run of white space becomes one space, and the ends are trimmed.
    ///
    /// ```
    /// use dtd_xml::prelude::*;
    /// dtd_xml::dtd!(inline = "<!ELEMENT name (given, family)>
    ///     <!ELEMENT given (#PCDATA)> <!ELEMENT family (#PCDATA)>");
    ///
    /// let name = Name::new(" Ada\n  Augusta", "King");
    /// assert_eq!(name.plain_text(), "Ada Augusta King");
    /// assert_eq!(name.text_content(), " Ada\n  AugustaKing");
    /// ```
    fn plain_text(&self) -> String {
        plain_text(parts_of(self), Self::FIRST.contains(&TEXT))
    }

    /// Its markup, to stand outside its document. IDREFs and entities' names are not checked,
    /// attributes that have their defaults are left out, and each prefix that is used is declared,
    /// if it or the DTD knows the namespace.
    ///
    /// ```
    /// use dtd_xml::prelude::*;
    /// dtd_xml::dtd!(inline = "<!ELEMENT p (#PCDATA | see)*> <!ATTLIST p xml:lang CDATA 'en'>
    ///     <!ELEMENT see EMPTY> <!ATTLIST see note IDREF #REQUIRED>");
    ///
    /// let p = P::from("1 < 2").with_content(See::new(dtd_xml::IdRef::new("n1")?));
    /// assert_eq!(p.to_xml_fragment()?, r#"<p>1 &lt; 2<see note="n1"/></p>"#);
    /// assert_eq!(p.inner_xml()?, r#"1 &lt; 2<see note="n1"/>"#);
    /// # Ok::<(), dtd_xml::Error>(())
    /// ```
    fn to_xml_fragment(&self) -> Result<String, Error> {
        fragment(Self::Dtd::schema(), parts_of(self), None)
    }

    /// As [`to_xml_fragment`](Self::to_xml_fragment), without its own tags. A list has none.
    fn inner_xml(&self) -> Result<String, Error> {
        fragment(Self::Dtd::schema(), content_of(self), self.as_element())
    }

    /// Its first child of type `T`.
    fn child<T: Element<Dtd = Self::Dtd>>(&self) -> Option<&T> {
        self.children().next()
    }

    /// Its children of type `T`, in order.
    fn children<T: Element<Dtd = Self::Dtd>>(&self) -> impl Iterator<Item = &T> {
        elements(content_of(self).content).filter_map(ElementRef::downcast)
    }

    /// The elements of type `T` at any depth beneath it, in document order.
    fn descendants<T: Element<Dtd = Self::Dtd>>(&self) -> impl Iterator<Item = &T> {
        elements(beneath(content_of(self))).filter_map(ElementRef::downcast)
    }

    /// Calls `change` on each element of type `T` beneath it, in document order. It then goes
    /// into the changed element.
    fn for_each_descendant_mut<T: Element<Dtd = Self::Dtd>>(
        &mut self,
        mut change: impl FnMut(&mut T),
    ) {
        let mut is_itself = Self::IS_ELEMENT;
        self.visit(&mut Visit(&mut |element| {
            if let (false, Some(element)) = (std::mem::take(&mut is_itself), element.downcast_mut())
            {
                change(element);
            }
        }));
    }

    /// The value of the attribute with this XML name. Defaulted and fixed ones count.
    fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        self.as_element()?.attribute(name)
    }

    /// The element that it is or stands for, without its type.
    fn as_element(&self) -> Option<ElementRef<'_>> {
        match Self::IS_ELEMENT.then(|| parts_of(self).content.pop())?? {
            Part::Element(element) => Some(element),
            Part::Text(_) => None,
        }
    }

    /// Itself and every element beneath it, whatever their types, in document order.
    fn walk(&self) -> impl Iterator<Item = ElementRef<'_>> {
        elements(beneath(parts_of(self)))
    }

    /// Indexes itself and the elements beneath it by their IDs.
    fn id_index(&self) -> IdIndex<'_> {
        IdIndex::new(self.walk())
    }
}

impl<T: Item> Node for T {}

fn parts_of(item: &impl Item) -> Parts<'_> {
    let mut parts = Parts::default();
    item.parts(&mut parts);
    parts
}

fn content_of(node: &impl Node) -> Parts<'_> {
    node.as_element().map_or_else(|| parts_of(node), ElementRef::fields)
}
