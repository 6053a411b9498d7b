//! Entities that are not XML.

use dtd_core::Dtd;
use dtd_core::model::EntityValue;

use crate::ExternalId;

/// What an [`EntityName`](crate::EntityName) names: `<!ENTITY logo SYSTEM "logo.png" NDATA png>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UnparsedEntity<'a> {
    id: &'a ExternalId,
    notation: &'a str,
    notation_id: Option<&'a ExternalId>,
}

impl<'a> UnparsedEntity<'a> {
    /// The first of the `dtds` that declares a name binds it.
    pub(crate) fn find(name: &str, dtds: [&'a Dtd; 2]) -> Option<Self> {
        let EntityValue::Unparsed(id, notation) =
            &dtds.iter().find_map(|dtd| dtd.entity(name))?.value
        else {
            return None;
        };
        let notation_id =
            dtds.iter().find_map(|dtd| dtd.notation(notation)).map(|notation| &notation.id);
        Some(Self { id, notation, notation_id })
    }

    /// Its file name or URL, as declared.
    pub fn system_id(&self) -> &'a str {
        self.id.system_id().unwrap_or_default()
    }

    /// Its public identifier.
    pub fn public_id(&self) -> Option<&'a str> {
        self.id.public_id()
    }

    /// The name of its notation.
    pub fn notation(&self) -> &'a str {
        self.notation
    }

    /// The identifiers in its notation's declaration, such as a media type.
    pub fn notation_id(&self) -> Option<&'a ExternalId> {
        self.notation_id
    }
}
