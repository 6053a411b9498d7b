//! What types from an SGML DTD have beyond those from an XML one. It needs the feature `sgml`.

mod element;
mod included;
mod order;
#[cfg(feature = "serde")]
mod serde;
pub(crate) mod write;

pub use element::SgmlElement;
pub use included::Included;
pub use order::Order;
