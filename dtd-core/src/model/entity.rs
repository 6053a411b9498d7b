//! Entities, notations and external identifiers.

use std::path::Path;
use std::sync::Arc;

use super::Span;

/// A general or parameter entity.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// Its name.
    pub name: String,
    /// What it stands for.
    pub value: EntityValue,
    /// Where it is declared.
    pub span: Span,
    /// Whether it is declared outside the document, as `standalone` understands it.
    pub is_external: bool,
}

/// What an entity stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EntityValue {
    /// Its replacement text: character and parameter-entity references are already expanded.
    Internal(Arc<str>),
    /// XML in another file.
    External(ExternalId),
    /// Data that is not XML, with the name of its notation.
    Unparsed(ExternalId, String),
}

/// A notation: the name of a data format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Notation {
    /// Its name.
    pub name: String,
    /// What identifies the format.
    pub id: ExternalId,
    /// Where it is declared.
    pub span: Span,
}

/// `SYSTEM "…"` or `PUBLIC "…" "…"`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExternalId {
    pub(crate) public: Option<String>,
    pub(crate) system: Option<String>,
    pub(crate) base: Option<Arc<Path>>,
}

impl ExternalId {
    #[doc(hidden)]
    pub fn new(public: Option<String>, system: String) -> Self {
        Self { public, system: Some(system), base: None }
    }

    /// SGML lets either identifier be left out, or both.
    #[doc(hidden)]
    pub fn of_parts(
        public: Option<String>,
        system: Option<String>,
        file: Option<Arc<Path>>,
    ) -> Self {
        Self { public, system, base: file }
    }

    /// What `system` names in the `file` that holds it.
    #[doc(hidden)]
    pub fn in_file(system: String, file: Option<Arc<Path>>) -> Self {
        Self { public: None, system: Some(system), base: file }
    }

    /// The public identifier, with its white space normalised.
    pub fn public_id(&self) -> Option<&str> {
        self.public.as_deref()
    }

    /// The system identifier, as written. Only a notation can be without one.
    pub fn system_id(&self) -> Option<&str> {
        self.system.as_deref()
    }

    /// The file that holds the declaration. A relative system identifier starts from its folder.
    pub fn declared_in(&self) -> Option<&Path> {
        self.base.as_deref()
    }
}
