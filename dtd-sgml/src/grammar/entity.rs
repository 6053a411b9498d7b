//! Entities and notations.

use std::sync::Arc;

use dtd_core::internal::wording::did_you_mean;
use dtd_core::model::ExternalId;
use dtd_core::{Error, Location};
use foldhash::HashMap;

use crate::declaration::Declaration;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// It is parsed where it is used.
    Text(Arc<str>),
    /// `CDATA`
    Data(Arc<str>),
    /// `SDATA`, with what it is taken to mean.
    Specific {
        written: Arc<str>,
        text: Arc<str>,
    },
    /// `PI`
    Instruction,
    File(ExternalId),
    /// A file of data, with its notation.
    Unparsed(ExternalId, String),
}

#[derive(Debug)]
pub(crate) struct Entity {
    /// Folded.
    pub name: String,
    pub value: Value,
    pub location: Location,
}

#[derive(Debug)]
pub(crate) struct Notation {
    pub name: String,
    pub id: ExternalId,
    pub location: Location,
}

/// Entities of one kind, in the order of their declarations.
#[derive(Debug, Default)]
pub(crate) struct Table {
    entities: Vec<Entity>,
    places: HashMap<String, usize>,
}

impl Table {
    /// The first declaration of a name binds.
    pub fn bind(&mut self, name: String, value: Value, location: Location) {
        if !self.places.contains_key(&name) {
            self.places.insert(name.clone(), self.entities.len());
            self.entities.push(Entity { name, value, location });
        }
    }

    fn get(&self, name: &str) -> Option<&Value> {
        Some(&self.entities[*self.places.get(name)?].value)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Entity> {
        self.entities.iter()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Entities {
    pub general: Table,
    pub parameters: Table,
    pub notations: Vec<Notation>,
}

impl Entities {
    /// The name of the general entity that stands for any that is not declared.
    pub const DEFAULT: &str = "#DEFAULT";

    pub fn is_empty(&self) -> bool {
        self.general.entities.is_empty()
            && self.parameters.entities.is_empty()
            && self.notations.is_empty()
    }
}

/// The entities that a reference can mean.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    declaration: &'a Declaration,
    /// The internal subset's, which bind first, and the DTD's.
    layers: [&'a Entities; 2],
}

impl<'a> Scope<'a> {
    pub fn new(declaration: &'a Declaration, subset: &'a Entities, dtd: &'a Entities) -> Self {
        Self { declaration, layers: [subset, dtd] }
    }

    pub fn declaration(self) -> &'a Declaration {
        self.declaration
    }

    pub fn general(self, name: &str) -> Option<&'a Value> {
        let find = |name: &str| self.layers.into_iter().find_map(|layer| layer.general.get(name));
        find(&self.declaration.naming.fold_entity(name)).or_else(|| find(Entities::DEFAULT))
    }

    pub fn parameter(self, name: &str) -> Result<&'a Value, Error> {
        let (folded, tables) =
            (self.declaration.naming.fold_entity(name), self.layers.map(|it| &it.parameters));
        tables.into_iter().find_map(|table| table.get(&folded)).ok_or_else(|| {
            let known = tables.into_iter().flat_map(Table::iter).map(|entity| &*entity.name);
            Error::invalid(format!("the parameter entity `%{name};` is not declared")).with_help(
                did_you_mean(name, known).unwrap_or("declare it before it is used".into()),
            )
        })
    }
}
