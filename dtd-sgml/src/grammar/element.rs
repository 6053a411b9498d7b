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
    attributes: Attributes,
}

#[derive(Clone, Debug, Default)]
struct Attributes {
    all: Vec<Arc<Attribute>>,
    /// By folded name.
    places: HashMap<Box<str>, usize>,
    /// By each folded value of its group.
    owners: HashMap<Arc<str>, usize>,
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
            attributes: Attributes::default(),
        }
    }

    pub(crate) fn is_declared(&self) -> bool {
        !matches!(self.content, Content::Undeclared)
    }

    /// Takes what an `<!ELEMENT>` says, and keeps what other declarations have.
    pub(super) fn take_declaration(&mut self, declared: Self) {
        let attributes = std::mem::take(&mut self.attributes);
        *self =
            Self { is_an_exception: self.is_an_exception, map: self.map, attributes, ..declared };
    }

    /// The first declaration of a name binds.
    pub(super) fn bind_attribute(&mut self, attribute: Arc<Attribute>) {
        let Attributes { all, places, owners, has_current } = &mut self.attributes;
        if !places.contains_key(&attribute.folded) {
            places.insert(attribute.folded.clone(), all.len());
            for value in attribute.declared.members() {
                owners.entry(value.clone()).or_insert(all.len());
            }
            *has_current |= matches!(attribute.preset, Preset::Current(_));
            all.push(attribute);
        }
    }

    pub(crate) fn attributes(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.all.iter().map(|attribute| &**attribute)
    }

    pub(crate) fn attribute(&self, folded: &str) -> Option<&Attribute> {
        Some(&self.attributes.all[*self.attributes.places.get(folded)?])
    }

    /// The attribute that a tag means by this value alone.
    pub(crate) fn attribute_with(&self, folded_value: &str) -> Option<&Attribute> {
        Some(&self.attributes.all[*self.attributes.owners.get(folded_value)?])
    }

    /// Whether it can open without its start tag.
    pub(crate) fn can_be_implied(&self) -> bool {
        self.omits_start_tag && matches!(self.content, Content::Model(_) | Content::Any)
    }

    /// Whether any attribute is `#CURRENT`.
    pub(crate) fn has_current(&self) -> bool {
        self.attributes.has_current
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
