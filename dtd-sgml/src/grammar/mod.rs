//! An SGML DTD, whole.

mod attribute;
mod element;
mod entity;
mod inclusions;
mod lower;
mod model;
mod short_references;
mod show;

use std::any::Any;
use std::borrow::Cow;
use std::ops::Index;
use std::sync::Arc;

pub(crate) use attribute::{Attribute, AttributeList, Declared, Form, Preset};
use dtd_core::internal::dialect::Dialect;
use dtd_core::{Dtd, Error, Location};
pub(crate) use element::{Content, Element};
pub(crate) use entity::{Entities, Notation, Scope, Value};
use foldhash::HashMap;
pub(crate) use lower::{lower, lower_entities};
pub(crate) use model::{Model, Position, Symbol, TEXT};
pub(crate) use short_references::{Map, Maps, ShortReference};

use crate::declaration::Declaration;

/// The declarations of a DTD, or of a document's internal subset. Elements are numbered from 0.
#[derive(Debug)]
pub struct Grammar {
    pub(crate) declaration: Arc<Declaration>,
    /// The name in the DOCTYPE that it was read from.
    pub(crate) root: Option<String>,
    /// What a DOCTYPE would name it by, if that is known.
    pub(crate) identifier: String,
    /// Every element that is named anywhere.
    elements: Vec<Element>,
    /// By folded name.
    ids: HashMap<Box<str>, Symbol>,
    /// In the order of their declarations.
    declared: Vec<Symbol>,
    attribute_lists: Vec<AttributeList>,
    pub(crate) entities: Entities,
    pub(crate) maps: Maps,
    errors: Vec<Error>,
}

impl Grammar {
    const MOST_ERRORS: usize = 200;

    pub(crate) fn new(declaration: Arc<Declaration>) -> Self {
        Self {
            declaration,
            root: None,
            identifier: String::new(),
            elements: Vec::new(),
            ids: HashMap::default(),
            declared: Vec::new(),
            attribute_lists: Vec::new(),
            entities: Entities::default(),
            maps: Maps::default(),
            errors: Vec::new(),
        }
    }

    /// The one that `dtd` was made from, if that is SGML.
    pub fn of(dtd: &Dtd) -> Option<Arc<Self>> {
        let whole: Arc<dyn Any + Send + Sync> = dtd.dialect()?.clone();
        whole.downcast().ok()
    }

    /// Reads what one has displayed as. `identifier` is its [own](Dialect::identifier).
    pub fn parse(text: &str, identifier: &str) -> Result<Self, Error> {
        Ok(Self { identifier: identifier.to_owned(), ..crate::prolog::parse_flattened(text)? })
    }

    /// A name other than an entity's, in the form in which it is compared.
    pub fn fold<'t>(&self, name: &'t str) -> Cow<'t, str> {
        self.declaration.naming.fold(name)
    }

    /// The declared element of this name.
    #[inline]
    pub(crate) fn id(&self, name: &str) -> Option<Symbol> {
        // Most tags are written as they are folded.
        let folded = || self.ids.get(&*self.declaration.naming.fold(name));
        self.ids.get(name).or_else(folded).copied().filter(|&id| self[id].is_declared())
    }

    /// The element of this name, which is first mentioned at `location` if it is new.
    pub(crate) fn mention(&mut self, name: &str, location: &Location) -> Symbol {
        let folded = self.declaration.naming.fold(name);
        self.ids.get(&*folded).copied().unwrap_or_else(|| {
            self.ids.insert(folded.into(), self.elements.len());
            self.elements.push(Element::undeclared(name, location.clone()));
            self.elements.len() - 1
        })
    }

    /// Gives the element `id` the declaration in `element`, unless it has one.
    pub(crate) fn declare(&mut self, id: Symbol, element: Element) {
        if self[id].is_declared() {
            let first = &self[id].location;
            let error = Error::invalid(format!("the element <{}> is declared twice", element.name));
            return self.report(
                error.with_note(format!("it is first declared at {first}")).at(element.location),
            );
        }
        for &exception in element.inclusions.iter().chain(&*element.exclusions) {
            self.elements[exception].is_an_exception = true;
        }
        self.elements[id].take_declaration(element);
        self.declared.push(id);
    }

    pub(crate) fn add_attributes(&mut self, list: AttributeList) {
        for &id in &list.elements {
            list.attributes.iter().for_each(|it| self.elements[id].bind_attribute(it.clone()));
        }
        self.attribute_lists.push(list);
    }

    /// A number that no earlier attribute list has.
    pub(crate) fn next_list_number(&self) -> usize {
        self.attribute_lists.len()
    }

    /// Has the element `id` use a map of short references, unless it has one.
    pub(crate) fn use_map(&mut self, id: Symbol, map: usize) {
        self.elements[id].map.get_or_insert(map);
    }

    /// Notes where the DTD breaks a rule, though its meaning is clear.
    pub(crate) fn report(&mut self, error: Error) {
        if self.errors.len() < Self::MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// Whether nothing is declared that could change what an external subset means.
    pub(crate) fn is_blank(&self) -> bool {
        self.elements.is_empty() && self.entities.is_empty() && self.maps.is_empty()
    }

    /// Its own entities.
    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope::new(&self.declaration, &self.entities, &self.entities)
    }
}

impl Index<Symbol> for Grammar {
    type Output = Element;

    #[inline]
    fn index(&self, id: Symbol) -> &Element {
        &self.elements[id]
    }
}

impl Dialect for Grammar {
    fn spelling(&self, name: &str) -> Option<&str> {
        Some(&self[self.id(name)?].name)
    }

    fn identifier(&self) -> &str {
        &self.identifier
    }

    fn declarations(&self, name: &str) -> Option<(String, Vec<String>)> {
        Some(show::declarations(self, &self[self.id(name)?]))
    }

    fn omits_end_tag(&self, name: &str) -> bool {
        self.id(name).is_some_and(|id| self[id].omits_end_tag)
    }

    fn further_rules(&self) -> Vec<(String, String)> {
        show::further_rules(self)
    }
}
