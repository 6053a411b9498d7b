//! A typed value taken apart, one level at a time. Writing and searching both work from this, so
//! generated code needs one method for all of them.

use std::borrow::Cow;
use std::fmt::Display;

use super::{AttributeValue, Object, Schema, SharedAttributes};
use crate::{ElementRef, Sparse};

/// Which element of which DTD.
pub(crate) struct Class {
    pub schema: fn() -> &'static Schema,
    pub id: u32,
}

/// Text, or an attribute's value.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Text(&'a str),
    /// Its type has made sure that it has the right form, and needs no escaping.
    Checked(&'a str),
    Display(&'a dyn Display),
}

impl<'a> Value<'a> {
    #[inline]
    pub(crate) fn to_cow(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Checked(text) => text.into(),
            Self::Display(value) => value.to_string().into(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Element(ElementRef<'a>),
    Text(Value<'a>),
}

/// Collects attributes, by index and in order, and content.
///
/// Every method takes only what is `Send + Sync`, which `element!` relies on.
#[derive(Default)]
pub struct Parts<'a> {
    pub(crate) attributes: Vec<(usize, Value<'a>)>,
    pub(crate) content: Vec<Part<'a>>,
}

impl<'a> Parts<'a> {
    pub(crate) fn element(&mut self, object: &'a dyn Object, class: &'static Class) {
        self.content.push(Part::Element(ElementRef { object, class }));
    }

    pub fn text(&mut self, text: &'a crate::Text) {
        self.content.push(Part::Text(Value::Text(text)));
    }

    pub fn parsed_text(&mut self, value: &'a (impl Display + Send + Sync)) {
        self.content.push(Part::Text(Value::Display(value)));
    }

    #[inline(never)]
    pub fn attribute(&mut self, index: usize, value: &'a impl AttributeValue) {
        self.attributes.push((index, value.value()));
    }

    #[inline]
    pub fn optional_attribute(&mut self, index: usize, value: &'a Option<impl AttributeValue>) {
        if let Some(value) = value {
            self.attribute(index, value);
        }
    }

    pub fn parsed_attribute(
        &mut self,
        index: usize,
        value: Option<&'a (impl Display + Send + Sync)>,
    ) {
        self.attributes.extend(value.map(|value| (index, Value::Display(value))));
    }

    /// Attributes that were never set are left out: the schema knows their defaults.
    pub fn shared(&mut self, first: usize, shared: &'a Sparse<impl SharedAttributes>) {
        if let Some(attributes) = Sparse::allocated(shared) {
            attributes.fields(first, self);
        }
    }
}
