//! Attribute definitions.

use std::sync::Arc;

use super::Span;
use crate::Error;
use crate::error::suggest::{alternatives, quoted};
use crate::text::chars::{is_name, is_name_token};

/// One attribute of an element.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name, prefix included.
    pub name: String,
    /// Its type.
    pub kind: AttributeType,
    /// Whether it must be given, and its default.
    pub presence: Presence,
    /// The parameter entities inside the `<!ATTLIST>` that brought it, outermost first.
    pub entities: Vec<Arc<str>>,
    /// The outermost parameter entity that is exactly its enumeration.
    pub type_entity: Option<Arc<str>>,
    /// Where it is declared.
    pub span: Span,
    /// Whether it is declared outside the document, as `standalone` understands it.
    pub is_external: bool,
}

impl Attribute {
    /// Drops a default that its own type does not allow, as some real DTDs have.
    #[doc(hidden)]
    pub fn drop_illegal_default(&mut self) {
        if self.presence.value().is_some_and(|value| !self.kind.allows(value)) {
            self.presence = Presence::Implied;
        }
    }
}

/// The type of an attribute.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum AttributeType {
    /// `CDATA`.
    Cdata,
    /// `ID`.
    Id,
    /// `IDREF`.
    IdRef,
    /// `IDREFS`.
    IdRefs,
    /// `ENTITY`.
    Entity,
    /// `ENTITIES`.
    Entities,
    /// `NMTOKEN`.
    NmToken,
    /// `NMTOKENS`.
    NmTokens,
    /// `NOTATION (a | b)`.
    Notation(Vec<String>),
    /// `(a | b)`.
    Enumeration(Vec<String>),
}

impl AttributeType {
    pub(crate) const KEYWORDS: [(&str, Self); 8] = [
        ("CDATA", Self::Cdata),
        ("ID", Self::Id),
        ("IDREF", Self::IdRef),
        ("IDREFS", Self::IdRefs),
        ("ENTITY", Self::Entity),
        ("ENTITIES", Self::Entities),
        ("NMTOKEN", Self::NmToken),
        ("NMTOKENS", Self::NmTokens),
    ];

    /// The values of an enumeration or a `NOTATION` type.
    pub fn values(&self) -> Option<&[String]> {
        match self {
            Self::Notation(values) | Self::Enumeration(values) => Some(values),
            _ => None,
        }
    }

    /// Whether a normalised value has the form that this type asks for.
    pub fn allows(&self, value: &str) -> bool {
        match self {
            Self::Cdata => true,
            Self::Id | Self::IdRef | Self::Entity => is_name(value),
            Self::IdRefs | Self::Entities => is_name(value) || value.split(' ').all(is_name),
            Self::NmToken => is_name_token(value),
            Self::NmTokens => is_name_token(value) || value.split(' ').all(is_name_token),
            Self::Notation(values) | Self::Enumeration(values) => values.iter().any(|v| v == value),
        }
    }

    /// Fails unless it allows `value` as the default of the attribute `name`.
    #[doc(hidden)]
    pub fn check_default(&self, name: &str, value: &str) -> Result<(), Error> {
        if self.allows(value) {
            return Ok(());
        }
        let (value, expected) = (quoted(value), self.expectation());
        Err(Error::invalid(format!("the default of `{name}` is {value}, expected {expected}")))
    }

    /// What it allows, for "expected …".
    #[doc(hidden)]
    pub fn expectation(&self) -> String {
        match self {
            Self::Cdata => "text".to_owned(),
            Self::Id | Self::IdRef | Self::Entity => {
                format!("a name ({self}), which has no spaces and begins with a letter or `_`")
            }
            Self::IdRefs | Self::Entities => format!("names separated by spaces ({self})"),
            Self::NmToken => "a word of letters, digits and `.-_:` (NMTOKEN)".to_owned(),
            Self::NmTokens => "words of letters, digits and `.-_:` (NMTOKENS)".to_owned(),
            Self::Notation(values) | Self::Enumeration(values) => {
                alternatives(values.iter().map(|value| format!("\"{value}\"")))
            }
        }
    }
}

/// Whether an attribute must be given, and what stands in for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Presence {
    /// `#REQUIRED`.
    Required,
    /// `#IMPLIED`.
    Implied,
    /// `#FIXED "value"`, normalised.
    Fixed(String),
    /// `"value"`, normalised.
    Default(String),
}

impl Presence {
    /// The default or fixed value.
    pub fn value(&self) -> Option<&str> {
        match self {
            Self::Fixed(value) | Self::Default(value) => Some(value),
            Self::Required | Self::Implied => None,
        }
    }
}
