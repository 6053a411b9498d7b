//! Makes a model of declarations that another parser has read.

use std::sync::Arc;

use super::{
    Attribute, AttributeType, Content, Dtd, Element, ElementId, Entity, EntityValue, ExternalId,
    Notation, Presence, Source, Span,
};
use crate::automaton::Automaton;
use crate::dialect::Dialect;
use crate::limits::Limit;
use crate::relax::make_optional;
use crate::{Error, Limits, Location};

/// A [`Dtd`] in the making. The first declaration of each name binds.
pub struct Builder {
    dtd: Dtd,
    limits: Limits,
    /// How many more steps the automata may take.
    budget: usize,
}

impl Builder {
    /// One with no declarations.
    pub fn new(limits: Limits) -> Self {
        Self { dtd: Dtd::default(), limits, budget: Limit::AutomatonSize.of(&limits) }
    }

    /// What it has so far.
    pub fn dtd(&self) -> &Dtd {
        &self.dtd
    }

    /// The span for a place.
    pub fn span(&mut self, location: &Location) -> Span {
        let (source, offset) = Source::around(location);
        self.dtd.sources.push(source);
        Span { source: self.dtd.sources.len() - 1, offset }
    }

    /// The element of this name, which is undeclared if it is new.
    pub fn element(&mut self, name: &str, span: Span) -> ElementId {
        ElementId(self.dtd.elements.bind(name, |index| Element::undeclared(index, name, span)))
    }

    /// Declares an element, which may hold its `inclusions` anywhere among its children.
    pub fn declare(
        &mut self,
        id: ElementId,
        content: Content,
        inclusions: Vec<ElementId>,
        comment: Option<String>,
    ) -> Result<(), Error> {
        let bound = Limit::AutomatonSize.within(&self.limits);
        let element = &mut self.dtd.elements.items_mut()[id.index()];
        if let Some(model) = content.particle() {
            element.automaton = Automaton::of(model, &inclusions, &mut self.budget)
                .ok_or_else(|| bound.exceeded())?;
        }
        (element.content, element.inclusions, element.comment) = (content, inclusions, comment);
        self.dtd.declared.push(id);
        Ok(())
    }

    /// Gives an element an attribute. `entities` brought it, and `type_entity` its enumeration.
    pub fn attribute(
        &mut self,
        id: ElementId,
        (name, kind, presence): (String, AttributeType, Presence),
        (entities, type_entity): (Vec<Arc<str>>, Option<Arc<str>>),
        span: Span,
    ) {
        let attribute =
            Attribute { name, kind, presence, entities, type_entity, span, is_external: false };
        self.dtd.elements.items_mut()[id.index()].bind_attribute(attribute);
    }

    /// Declares a general entity, or else a parameter entity.
    pub fn entity(&mut self, name: &str, is_general: bool, value: EntityValue, span: Span) {
        let table = if is_general { &mut self.dtd.entities } else { &mut self.dtd.parameters };
        table.bind(name, |_| Entity { name: name.to_owned(), value, span, is_external: false });
    }

    /// Declares a notation.
    pub fn notation(&mut self, name: &str, id: ExternalId, span: Span) {
        self.dtd.notations.bind(name, |_| Notation { name: name.to_owned(), id, span });
    }

    /// As [`Loader::optional`](crate::Loader::optional).
    pub fn make_optional(&mut self, key: &str) -> Result<(), Error> {
        make_optional(&mut self.dtd, key, &self.limits)
    }

    /// The model, with the `errors` in its declarations and the `whole` of which it is a part.
    pub fn finish(self, errors: Vec<Error>, whole: Option<Arc<dyn Dialect>>) -> Dtd {
        Dtd { errors, dialect: whole, ..self.dtd }
    }
}
