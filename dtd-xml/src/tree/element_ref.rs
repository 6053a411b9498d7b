//! An element whose type is not known.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;

use super::plain_text::plain_text;
use crate::schema::{AttributeRules, Holds, Rules, Schema};
use crate::v1::{Class, Object, Part, Parts};
use crate::write::fragment;
use crate::{Element, Error};

/// A reference to an element of any type, from [`Node::walk`](crate::Node::walk).
#[derive(Clone, Copy)]
pub struct ElementRef<'a> {
    pub(crate) object: &'a dyn Object,
    pub(crate) class: &'static Class,
}

/// One item of an element's content.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Child<'a> {
    /// Text.
    Text(Cow<'a, str>),
    /// An element.
    Element(ElementRef<'a>),
}

impl<'a> ElementRef<'a> {
    /// Its XML name, prefix included.
    pub fn name(self) -> &'static str {
        self.schema().name(self.class.id)
    }

    /// The element itself, if it is a `T`.
    pub fn downcast<T: Element>(self) -> Option<&'a T> {
        (self.object as &dyn Any).downcast_ref()
    }

    /// The value of the attribute with this XML name. Defaulted and fixed ones count.
    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        value_of(self.rules().attribute(name)?, &self.fields())
    }

    /// The names and values of its attributes, in the DTD's order. Defaulted and fixed ones count.
    pub fn attributes(self) -> impl Iterator<Item = (&'static str, Cow<'a, str>)> {
        let fields = self.fields();
        self.rules()
            .attributes
            .iter()
            .filter_map(move |attribute| Some((attribute.name(), value_of(attribute, &fields)?)))
    }

    /// Its text and child elements, in order.
    pub fn content(self) -> impl Iterator<Item = Child<'a>> {
        self.fields().content.into_iter().map(|part| match part {
            Part::Text(text) => Child::Text(text.to_cow()),
            Part::Element(element) => Child::Element(element),
        })
    }

    /// Its child elements, in order.
    pub fn children(self) -> impl Iterator<Item = ElementRef<'a>> {
        super::elements(self.fields().content)
    }

    /// All the text beneath it, in order.
    pub fn text_content(self) -> String {
        super::text_beneath(self.fields())
    }

    /// As [`Node::plain_text`](crate::Node::plain_text).
    pub fn plain_text(self) -> String {
        plain_text(self.fields(), self.rules().holds != Holds::Children)
    }

    /// As [`Node::to_xml_fragment`](crate::Node::to_xml_fragment).
    pub fn to_xml_fragment(self) -> Result<String, Error> {
        let parts = Parts { content: vec![Part::Element(self)], ..Parts::default() };
        fragment(self.schema(), parts, None)
    }

    /// As [`Node::inner_xml`](crate::Node::inner_xml).
    pub fn inner_xml(self) -> Result<String, Error> {
        fragment(self.schema(), self.fields(), Some(self))
    }

    /// It and every element beneath it, in document order.
    pub(crate) fn walk(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain(super::elements(super::beneath(self.fields())))
    }

    pub(crate) fn schema(self) -> &'static Schema {
        (self.class.schema)()
    }

    pub(crate) fn rules(self) -> &'static Rules {
        self.schema().rules(self.class.id)
    }

    pub(crate) fn fields(self) -> Parts<'a> {
        let mut parts = Parts::default();
        self.object.fields(&mut parts);
        parts
    }
}

fn value_of<'a>(attribute: &'static AttributeRules, fields: &Parts<'a>) -> Option<Cow<'a, str>> {
    match fields.attributes.binary_search_by_key(&attribute.index, |&(index, _)| index) {
        Ok(position) => Some(fields.attributes[position].1.to_cow()),
        Err(_) => attribute.default().map(Cow::from),
    }
}

impl fmt::Debug for ElementRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}>", self.name())
    }
}
