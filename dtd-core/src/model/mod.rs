//! What a DTD declares, with parameter entities expanded and the first declaration of each name
//! in force.
//!
//! The enums here list what XML's grammar lists, so they are complete and can be matched in full.

mod attribute;
mod builder;
mod element;
mod entity;
mod occurrences;
mod roots;
mod show;
mod source;
mod table;

use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use attribute::{Attribute, AttributeType, Presence};
#[doc(hidden)]
pub use builder::Builder;
pub use element::{Content, Element, ElementId, Occurrence, Particle, Term};
pub use entity::{Entity, EntityValue, ExternalId, Notation};
#[doc(hidden)]
pub use show::Declaration;
pub use show::Show;
pub use source::Span;
pub(crate) use source::{Inclusion, Source};
pub(crate) use table::Table;

use crate::dialect::Dialect;
use crate::{Error, Location};

/// A parsed DTD. Make one with a [`Loader`](crate::Loader).
///
/// Its `Display` form is an equal DTD in one piece, without modules or comments.
#[derive(Debug, Default)]
pub struct Dtd {
    /// Every element that is named anywhere, by [`ElementId`].
    pub(crate) elements: Table<Element>,
    pub(crate) declared: Vec<ElementId>,
    pub(crate) entities: Table<Entity>,
    pub(crate) parameters: Table<Entity>,
    pub(crate) notations: Table<Notation>,
    pub(crate) instructions: Vec<String>,
    pub(crate) comments: Vec<(usize, String)>,
    pub(crate) sources: Vec<Source>,
    pub(crate) files: Vec<PathBuf>,
    /// The paths by which those files were named, and those of files that were looked for in vain.
    pub(crate) named_paths: Vec<PathBuf>,
    pub(crate) main_file: Option<Arc<Path>>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) errors: Vec<Error>,
    pub(crate) dialect: Option<Arc<dyn Dialect>>,
}

impl Dtd {
    /// The declared elements, in the order of their declarations.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = &Element> + Clone {
        self.declared.iter().map(|&id| &self[id])
    }

    /// Every element that is declared, named in a content model or given attributes, in the order
    /// of their [`ElementId`]s.
    pub fn named_elements(&self) -> &[Element] {
        self.elements.items()
    }

    /// The element of this name, declared or not.
    pub fn named_element(&self, name: &str) -> Option<&Element> {
        self.elements.get(name)
    }

    /// The declared element of this name. In an SGML DTD, its case need not be that of the declaration.
    pub fn element(&self, name: &str) -> Option<&Element> {
        let respelled = || self.elements.get(self.dialect.as_ref()?.spelling(name)?);
        self.elements.get(name).or_else(respelled).filter(|element| element.is_declared())
    }

    /// The general entities, parsed and unparsed.
    pub fn entities(&self) -> &[Entity] {
        self.entities.items()
    }

    /// The general entity of this name.
    pub fn entity(&self, name: &str) -> Option<&Entity> {
        self.entities.get(name)
    }

    /// The parameter entities.
    pub fn parameter_entities(&self) -> &[Entity] {
        self.parameters.items()
    }

    /// The parameter entity of this name.
    pub fn parameter_entity(&self, name: &str) -> Option<&Entity> {
        self.parameters.get(name)
    }

    /// The notations.
    pub fn notations(&self) -> &[Notation] {
        self.notations.items()
    }

    /// The notation of this name.
    pub fn notation(&self, name: &str) -> Option<&Notation> {
        self.notations.get(name)
    }

    /// The processing instructions, each from `<?` to `?>`.
    pub fn processing_instructions(&self) -> &[String] {
        &self.instructions
    }

    /// The inside of each comment, after how many elements were declared before it.
    #[doc(hidden)]
    pub fn comments(&self) -> &[(usize, String)] {
        &self.comments
    }

    /// Every file that was read: modules, entity sets and catalogs.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Every path that the DTD depends on, as it was named. It may be a link, or not exist.
    #[doc(hidden)]
    pub fn named_paths(&self) -> &[PathBuf] {
        &self.named_paths
    }

    /// The file that was loaded or, if that is a document, its external subset.
    #[doc(hidden)]
    pub fn main_file(&self) -> Option<&Path> {
        self.main_file.as_deref()
    }

    /// The folder that the caller named for a DTD from a string.
    #[doc(hidden)]
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// The whole of a DTD that is not XML's.
    #[doc(hidden)]
    pub fn dialect(&self) -> Option<&Arc<dyn Dialect>> {
        self.dialect.as_ref()
    }

    /// Where the DTD breaks XML's validity rules for DTDs. At most 200 are kept.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// What is legal but suspect: undeclared elements, elements that no document can hold, and
    /// non-deterministic content models. At most 200 of each are given.
    pub fn warnings(&self) -> Vec<Error> {
        crate::check::warnings(self)
    }

    /// The file, line and column of a span of this DTD.
    pub fn location(&self, span: Span) -> Location {
        self.sources[span.source].location(span.offset)
    }

    /// Places `error` at `span`, with the chain of modules that leads there.
    #[doc(hidden)]
    pub fn locate(&self, error: Error, span: Span) -> Error {
        let inclusion = |span: Span| self.sources[span.source].inclusion.as_ref();
        std::iter::successors(inclusion(span), |inner| inclusion(inner.span))
            .map(|by| format!("this file is included by {} at {}", by.name, self.location(by.span)))
            .fold(error.at(self.location(span)), Error::with_note)
    }
}

impl Index<ElementId> for Dtd {
    type Output = Element;

    fn index(&self, id: ElementId) -> &Element {
        &self.elements.items()[id.index()]
    }
}
