//! From typed values to valid XML.

mod attributes;
mod escape;
mod namespaces;
mod options;
mod prolog;
mod restyle;
mod stream;
mod writer;

pub(crate) use attributes::{
    Attributes, Tag, check_entities, checked, escape_value, preserves_space,
};
pub(crate) use escape::{Context, escape, needs_reference, section};
pub(crate) use namespaces::Namespaces;
pub use options::WriteOptions;
pub(crate) use prolog::Surroundings;
pub(crate) use restyle::{fit, unwritable};
pub use stream::StreamWriter;
pub(crate) use writer::{cannot_write, fragment};

use crate::doctype::Subset;
use crate::{ElementRef, Error};

/// `root` as SGML, if that is what its DTD is.
#[cfg_attr(not(feature = "sgml"), expect(unused_variables, reason = "no DTD is SGML then"))]
pub(crate) fn as_sgml(
    root: ElementRef<'_>,
    subset: Option<&Subset>,
) -> Option<Result<String, Error>> {
    #[cfg(feature = "sgml")]
    if root.schema().is_sgml() {
        return Some(crate::sgml::write::document(root, subset));
    }
    None
}
