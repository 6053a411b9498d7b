//! Elements and their content models.

use std::sync::Arc;

use super::{Attribute, Span};
use crate::automaton::Automaton;

/// An element of one [`Dtd`](super::Dtd), which it indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId(pub(crate) usize);

impl ElementId {
    /// For a table of elements that goes on from a DTD's.
    #[doc(hidden)]
    pub fn from_index(index: usize) -> Self {
        Self(index)
    }

    /// Its position in [`Dtd::named_elements`](super::Dtd::named_elements).
    pub fn index(self) -> usize {
        self.0
    }
}

/// An element type: its `<!ELEMENT>` declaration and all its `<!ATTLIST>`s.
#[derive(Debug)]
pub struct Element {
    /// Its id.
    pub id: ElementId,
    /// Its name, prefix included.
    pub name: String,
    /// What it may hold.
    pub content: Content,
    /// Its attributes, in the order of their declarations.
    pub attributes: Vec<Attribute>,
    /// The comment that describes it, before or after its declaration as its file's style has it.
    ///
    /// Headings, file headers and comments whose subject is in doubt describe no element.
    pub comment: Option<String>,
    /// Its declaration or, if it has none, the first mention of it.
    pub span: Span,
    /// Whether it is declared outside the document, as `standalone` understands it.
    pub is_external: bool,
    /// In SGML, what it may hold anywhere among its children, though its model does not say so.
    #[doc(hidden)]
    pub inclusions: Vec<ElementId>,
    pub(crate) automaton: Automaton,
    pub(crate) attribute_positions: foldhash::HashMap<String, usize>,
}

impl Element {
    pub(crate) fn undeclared(index: usize, name: &str, span: Span) -> Self {
        Self {
            id: ElementId(index),
            name: name.to_owned(),
            content: Content::Undeclared,
            attributes: Vec::new(),
            comment: None,
            span,
            is_external: false,
            inclusions: Vec::new(),
            automaton: Automaton::childless(),
            attribute_positions: foldhash::HashMap::default(),
        }
    }

    /// Whether it has an `<!ELEMENT>` declaration.
    pub fn is_declared(&self) -> bool {
        !matches!(self.content, Content::Undeclared)
    }

    /// Its attribute of this name.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attribute_positions.get(name).map(|&position| &self.attributes[position])
    }

    /// Adds an attribute, unless it has one of that name: the first declaration binds.
    pub(crate) fn bind_attribute(&mut self, attribute: Attribute) {
        if !self.attribute_positions.contains_key(&attribute.name) {
            self.attribute_positions.insert(attribute.name.clone(), self.attributes.len());
            self.attributes.push(attribute);
        }
    }

    /// Whether each child can match only one place in the model, without looking ahead.
    pub fn is_deterministic(&self) -> bool {
        self.automaton.ambiguity().is_none()
    }

    /// The elements that its model names, each once, in the order of their first mention. In SGML,
    /// those that can be included in it come last.
    pub fn children(&self) -> Vec<ElementId> {
        let mut seen = foldhash::HashSet::default();
        let named = self.content.particle().into_iter().flat_map(Particle::elements);
        named.chain(self.inclusions.iter().copied()).filter(|&id| seen.insert(id)).collect()
    }

    #[doc(hidden)]
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }
}

/// What an element may hold.
#[derive(Clone, Debug)]
pub enum Content {
    /// The element is named in a model or an `<!ATTLIST>`, but never declared.
    Undeclared,
    /// `EMPTY`.
    Empty,
    /// `ANY`.
    Any,
    /// `(#PCDATA)`.
    Text,
    /// `(#PCDATA | a | b)*`. The particle is `(a | b)*`.
    Mixed(Particle),
    /// Elements only.
    Children(Particle),
}

impl Content {
    /// The model of the child elements, where there is one.
    pub fn particle(&self) -> Option<&Particle> {
        match self {
            Self::Mixed(particle) | Self::Children(particle) => Some(particle),
            _ => None,
        }
    }
}

/// An element or a group in a content model, with its quantifier.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Particle {
    /// The element or the group.
    pub term: Term,
    /// How often it occurs.
    pub occurrence: Occurrence,
    /// The outermost parameter entity that is exactly this group, or exactly its inside.
    pub entity: Option<Arc<str>>,
    /// Whether it is SGML's `(a & b)`: a [sequence](Term::Sequence) whose members come in any order.
    pub is_unordered: bool,
}

impl Particle {
    /// A particle that comes from no parameter entity.
    pub fn new(term: Term, occurrence: Occurrence) -> Self {
        Self { term, occurrence, entity: None, is_unordered: false }
    }

    /// Whether it can match no elements at all.
    #[doc(hidden)]
    pub fn is_nullable(&self) -> bool {
        self.occurrence.is_optional()
            || match &self.term {
                Term::Element(_) => false,
                Term::Sequence(members) => members.iter().all(Self::is_nullable),
                Term::Choice(members) => members.iter().any(Self::is_nullable),
            }
    }

    /// Every element that it names, from left to right.
    pub fn elements(&self) -> impl Iterator<Item = ElementId> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match &pending.pop()?.term {
                    Term::Element(id) => return Some(*id),
                    Term::Sequence(members) | Term::Choice(members) => {
                        pending.extend(members.iter().rev())
                    }
                }
            }
        })
    }
}

/// A particle without its quantifier.
#[derive(Clone, Debug)]
pub enum Term {
    /// One element.
    Element(ElementId),
    /// `(a, b)`, and a group of one.
    Sequence(Vec<Particle>),
    /// `(a | b)`.
    Choice(Vec<Particle>),
}

/// A quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Occurrence {
    /// No quantifier.
    Once,
    /// `?`.
    Optional,
    /// `*`.
    ZeroOrMore,
    /// `+`.
    OneOrMore,
}

impl Occurrence {
    /// Whether it allows none.
    pub fn is_optional(self) -> bool {
        matches!(self, Self::Optional | Self::ZeroOrMore)
    }

    /// Whether it allows several.
    pub fn repeats(self) -> bool {
        matches!(self, Self::ZeroOrMore | Self::OneOrMore)
    }

    /// How a DTD writes it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Once => "",
            Self::Optional => "?",
            Self::ZeroOrMore => "*",
            Self::OneOrMore => "+",
        }
    }
}
