//! Element types.

use std::sync::Arc;

use dtd_core::Location;
use foldhash::HashMap;

use super::{Attribute, Model, Preset, Symbol, TEXT};

/// It is public only so that a grammar can be indexed.
#[derive(Clone, Debug)]
pub struct Element {
    /// As its declaration spells it.
    pub(crate) name: String,
    pub(crate) location: Location,
    /// The first comment inside its declaration.
    pub(crate) comment: Option<String>,
    pub(crate) omits_start_tag: bool,
    pub(crate) omits_end_tag: bool,
    pub(crate) content: Content,
    /// Both are sorted.
    pub(crate) inclusions: Arc<[Symbol]>,
    pub(crate) exclusions: Arc<[Symbol]>,
    /// Whether any element includes or excludes it.
    pub(crate) is_an_exception: bool,
    /// Its map of short references, if it does not keep its parent's.
    pub(crate) map: Option<usize>,
    attributes: Vec<Arc<Attribute>>,
    /// By folded name.
    places: HashMap<Box<str>, usize>,
    has_current: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Undeclared,
    Empty,
    /// `CDATA`: no markup but an end tag.
    Characters,
    /// `RCDATA`: the same, and references.
    Replaceable,
    Any,
    Model(Arc<Model>),
}

impl Element {
    pub(crate) fn undeclared(name: &str, location: Location) -> Self {
        Self {
            name: name.to_owned(),
            location,
            comment: None,
            omits_start_tag: false,
            omits_end_tag: false,
            content: Content::Undeclared,
            inclusions: Arc::default(),
            exclusions: Arc::default(),
            is_an_exception: false,
            map: None,
            attributes: Vec::new(),
            places: HashMap::default(),
            has_current: false,
        }
    }

    pub(crate) fn is_declared(&self) -> bool {
        !matches!(self.content, Content::Undeclared)
    }

    /// Takes what an `<!ELEMENT>` says, and keeps what other declarations have.
    pub(super) fn take_declaration(&mut self, declared: Self) {
        let Self { is_an_exception, map, attributes, places, has_current, .. } = self;
        let (attributes, places) = (std::mem::take(attributes), std::mem::take(places));
        *self = Self {
            is_an_exception: *is_an_exception,
            map: *map,
            has_current: *has_current,
            attributes,
            places,
            ..declared
        };
    }

    /// The first declaration of a name binds.
    pub(super) fn bind_attribute(&mut self, attribute: Arc<Attribute>) {
        if !self.places.contains_key(&attribute.folded) {
            self.places.insert(attribute.folded.clone(), self.attributes.len());
            self.has_current |= matches!(attribute.preset, Preset::Current(_));
            self.attributes.push(attribute);
        }
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().map(|attribute| &**attribute)
    }

    pub(crate) fn attribute(&self, folded: &str) -> Option<&Attribute> {
        Some(&self.attributes[*self.places.get(folded)?])
    }

    /// Whether it can open without its start tag.
    pub(crate) fn can_be_implied(&self) -> bool {
        self.omits_start_tag && matches!(self.content, Content::Model(_) | Content::Any)
    }

    /// Whether any attribute is `#CURRENT`.
    pub(crate) fn has_current(&self) -> bool {
        self.has_current
    }

    #[inline]
    pub(crate) fn model(&self) -> Option<&Model> {
        if let Content::Model(model) = &self.content { Some(model) } else { None }
    }

    #[inline]
    pub(crate) fn holds_only_text(&self) -> bool {
        self.model().is_some_and(|model| matches!(model.symbols(), [TEXT]))
    }

    /// Whether it holds only text, and needs no end tag.
    #[inline]
    pub(crate) fn is_value(&self) -> bool {
        self.omits_end_tag && self.holds_only_text()
    }

    /// Whether white space in it is data.
    #[inline]
    pub(crate) fn is_mixed(&self) -> bool {
        self.model().is_none_or(Model::has_text)
    }
}
