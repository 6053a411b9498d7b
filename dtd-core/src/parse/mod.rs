//! From DTD text to the model.
//!
//! [`DtdParser`] is one state, and each file here adds the methods for one part of the grammar.

mod attlist;
mod comments;
mod cursor;
mod element;
mod entity;
mod misc;
mod mistakes;
mod parameters;
mod problems;
mod prolog;
mod provenance;
mod subset;

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

pub use misc::Instructions;
pub(crate) use prolog::at_doctype;
pub use prolog::{Doctype, Prolog};

use crate::check::{MOST_REPORTED, validity_errors};
use crate::limits::{Expansion, Limit, Limits};
use crate::model::{Dtd, Element, ElementId, Entity, EntityValue, Inclusion, Span};
use crate::resolve::{File, Files, is_remote};
use crate::text::{Input, Role, Version};
use crate::{Error, ErrorKind};
use cursor::Frame;

type Result<T> = std::result::Result<T, Error>;

/// Gathers the declarations of an internal and an external subset into one [`Dtd`].
pub struct DtdParser {
    dtd: Dtd,
    files: Files,
    expansion: Expansion,
    automaton_budget: usize,
    /// What external files must declare. It also gives the XML version.
    role: Role,
    standalone: bool,
    /// Whether a model may have SGML's `&` and `+(…)`, as one in generated code can.
    is_flattened: bool,
    /// Whether an entity could be declared outside the document.
    has_external_markup: bool,
    /// The first validity error that leaves the DTD's meaning in doubt.
    unclear: Option<Error>,

    /// The open files and parameter entities, innermost last.
    frames: Vec<Frame>,
    frames_opened: usize,
    /// The source number and first offset of each external parameter entity that has been read.
    modules: HashMap<String, (usize, usize)>,
    /// Tokens read so far, and which of this declaration's came from exactly one entity.
    tokens: usize,
    token_entities: HashMap<Range<usize>, Arc<str>>,
    /// For each parameter entity, those that its value referred to.
    copies: HashMap<String, Vec<provenance::Copied>>,
    /// The parameters that the caller bound and that the DTD has not mentioned.
    unused_parameters: Vec<String>,
    /// Reading a document has no use for them.
    comments: Option<comments::Comments>,
}

impl DtdParser {
    /// A parser that has read nothing.
    pub fn new(files: Files, limits: Limits) -> Self {
        Self {
            dtd: Dtd::default(),
            files,
            expansion: Expansion::new(limits),
            automaton_budget: Limit::AutomatonSize.of(&limits),
            role: Role::Schema,
            standalone: false,
            is_flattened: false,
            has_external_markup: false,
            unclear: None,
            frames: Vec::new(),
            frames_opened: 0,
            modules: HashMap::default(),
            tokens: 0,
            token_entities: HashMap::default(),
            copies: HashMap::default(),
            unused_parameters: Vec::new(),
            comments: None,
        }
    }

    /// Gives each element the comment that describes it.
    pub(crate) fn with_comments(self) -> Self {
        Self { comments: Some(Default::default()), ..self }
    }

    /// Parses declarations that were written from a DTD that has passed the limits once.
    pub fn parse_flattened(text: &str) -> Result<Dtd> {
        let unlimited =
            Limit::ALL.iter().fold(Limits::new(), |all, limit| limit.set(all, usize::MAX));
        let mut parser = Self::new(Files::default(), unlimited);
        (parser.role, parser.is_flattened) = (Role::Entity(Version::V1_1), true);
        parser.read_dtd(&Input::of_text(text, None), true, None)?;
        Ok(parser.dtd)
    }

    /// Binds a parameter entity ahead of the DTD's own declarations.
    pub(crate) fn bind_parameter(&mut self, name: &str, text: &str) {
        let value = EntityValue::Internal(text.into());
        let span = Span { source: 0, offset: 0 };
        self.dtd.parameters.bind(name, |_| Entity {
            name: name.to_owned(),
            value,
            span,
            is_external: false,
        });
        self.unused_parameters.push(name.to_owned());
    }

    pub(crate) fn unused_parameter(&self) -> Option<String> {
        self.unused_parameters.first().cloned()
    }

    /// Whether an entity could be declared outside the document.
    pub fn has_external_markup(&self) -> bool {
        self.has_external_markup
    }

    /// The first error that leaves the DTD's meaning in doubt, such as an undeclared entity.
    pub fn unclear(&self) -> Option<Error> {
        self.unclear.clone()
    }

    /// Reads the external subset that `doctype` names, if it names one. `without_it` tells the
    /// user how to do without one that is a URL.
    pub fn read_external_subset(&mut self, doctype: &Doctype, without_it: &str) -> Result<()> {
        let Some(id) = &doctype.id else { return Ok(()) };
        let read = self.files.read(id, None, self.role, &self.expansion.limits);
        let (input, is_new) = read.map_err(|error| {
            let is_url =
                error.kind() == ErrorKind::Refused && id.system_id().is_some_and(is_remote);
            let error = if is_url { error.with_easier_help(without_it) } else { error };
            error.at(doctype.location.clone())
        })?;
        let inclusion = Inclusion { name: "the DOCTYPE".to_owned(), span: doctype.span };
        self.read_dtd(&input, is_new, Some(inclusion))
    }

    /// Whether nothing has been declared, so that an external subset would mean what it does alone.
    pub fn is_blank(&self) -> bool {
        let Dtd { elements, entities, parameters, notations, errors, .. } = &self.dtd;
        elements.items().is_empty()
            && entities.items().is_empty()
            && parameters.items().is_empty()
            && notations.items().is_empty()
            && errors.is_empty()
    }

    /// Reads `file` as the external subset of any document of `version`.
    pub fn read_shared_subset(&mut self, file: &File, version: Version) -> Result<()> {
        self.role = Role::Entity(version);
        let (input, is_new) = self.files.read_file(file, self.role, &self.expansion.limits)?;
        self.read_dtd(&input, is_new, None)
    }

    pub(crate) fn read_dtd(
        &mut self,
        input: &Input,
        is_new: bool,
        inclusion: Option<Inclusion>,
    ) -> Result<()> {
        self.has_external_markup = true;
        self.dtd.main_file = input.file().cloned();
        let source = self.add_file(input, is_new, inclusion)?;
        self.open_root(source, input.pos, true);
        self.declarations()?;
        self.frames.clear();
        Ok(())
    }

    /// The DTD, and the file policy and expansion account as they now stand.
    pub fn finish(mut self) -> (Dtd, Files, Expansion) {
        let errors = validity_errors(&self.dtd, MOST_REPORTED - self.dtd.errors.len());
        self.dtd.errors.extend(errors);
        (self.dtd, self.files, self.expansion)
    }

    /// XML 1.1 has other line ends and characters, so its modules are read as its entities.
    pub(crate) fn set_version(&mut self, version: Version) {
        if version == Version::V1_1 {
            self.role = Role::Entity(version);
        }
    }

    fn version(&self) -> Version {
        match self.role {
            Role::Entity(version) => version,
            _ => Version::V1_0,
        }
    }

    fn element_id(&mut self, name: &str, span: Span) -> ElementId {
        ElementId(self.dtd.elements.bind(name, |index| Element::undeclared(index, name, span)))
    }

    fn element_mut(&mut self, id: ElementId) -> &mut Element {
        &mut self.dtd.elements.items_mut()[id.index()]
    }
}
