//! Rust types from a DTD, with a fast validating reader and a writer of valid XML.
//!
//! ```
//! use dtd_xml::prelude::*;
//!
//! dtd_xml::dtd!(inline = r#"
//!     <!ELEMENT people (person*)>
//!     <!ELEMENT person (name, born?)>
//!     <!ELEMENT name (#PCDATA)>
//!     <!ELEMENT born (#PCDATA)>
//! "#);
//!
//! let mut people = People::from_xml("<people><person><name>Ada</name></person></people>")?;
//! assert_eq!(people.person[0].name.text, "Ada");
//!
//! people.person.push(Person::new("Grace").with_born("1906"));
//! assert!(people.to_xml()?.ends_with("<name>Grace</name><born>1906</born></person></people>"));
//! # Ok::<(), dtd_xml::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | generate types | [`dtd!`], or the `dtd-codegen` crate in a build script |
//! | read and write them | the methods of [`Element`] |
//! | build them from markup that the compiler checks | [`xml!`] |
//! | change a file, and nothing else in it | [`Element::edit`], [`Document::save`] |
//! | keep the DOCTYPE, allow external entities, read documents that stray | [`ReadOptions`], [`Document`] |
//! | handle files larger than memory | [`Stream`], [`Documents`], [`StreamWriter`] |
//! | use more cores | [`Stream::par_map`], [`Validator::threads`], [`ReadAhead`] |
//! | find text, children and descendants | the methods of [`Node`], [`IdIndex`] |
//! | indent, add a DOCTYPE | [`WriteOptions`] |
//! | read and write SGML | `SgmlElement`, with the feature `sgml` |
//! | validate without generating types | [`Validator`] |
//!
//! Typed values keep every element, attribute and piece of text, in order. They do not keep
//! comments, processing instructions inside the root, or white space between the children of an
//! element that cannot hold text. A document that is [edited](Element::edit) keeps those too.

pub mod convert;
mod doctype;
mod edit;
mod element;
mod markup;
mod read;
mod records;
mod schema;
#[cfg(feature = "sgml")]
mod sgml;
mod tree;
#[doc(hidden)]
pub mod v1;
mod validity;
mod value;
mod write;

pub use doctype::UnparsedEntity;
pub use dtd_core::model::ExternalId;
pub use dtd_core::{Dtd, Error, ErrorKind, Limits, Loader, Location, Repair};
#[cfg(feature = "macros")]
pub use dtd_macros::dtd;
/// Builds an element from markup, which is checked against the DTD while compiling.
///
/// ```
/// use dtd_xml::{prelude::*, xml};
/// mod menu {
///     dtd_xml::dtd!(inline = "<!ELEMENT menu (dish+)> <!ELEMENT dish (#PCDATA)>");
/// }
///
/// fn main() -> Result<(), dtd_xml::Error> {
///     let more = ["Fish & chips"].map(|name| xml!(menu => <dish>{name}</dish>));
///     let menu = xml!(menu => <menu><dish>"Soup"</dish> {..more}</menu>);
///     assert_eq!(menu.to_xml()?, "<menu><dish>Soup</dish><dish>Fish &amp; chips</dish></menu>");
///     Ok(())
/// }
/// ```
///
#[cfg(feature = "macros")]
pub use dtd_macros::xml;
#[cfg(feature = "sgml")]
pub use dtd_sgml::Sgml;
pub use edit::Aside;
pub use element::{Element, Record, check_defaults};
pub use read::{Document, Documents, ParMap, ReadAhead, ReadOptions, Report, Stream, Validator};
#[cfg(feature = "sgml")]
pub use sgml::{Included, Order, SgmlElement};
pub use tree::{Child, ElementRef, IdIndex, Node};
pub use value::{EntityName, Id, IdRef, NmToken, NonEmpty, Sparse, Text};
pub use write::{StreamWriter, WriteOptions};

/// The methods of [`Element`] and [`Node`]. It brings no names in, so none can clash with a DTD's.
pub mod prelude {
    #[cfg(feature = "sgml")]
    pub use crate::SgmlElement as _;
    pub use crate::{Element as _, Node as _};
}

/// For this project's own sinks outside this crate. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use crate::read::events::{Content, Event, Events, Observer, Sink, Stop};
    pub use crate::records::{Current, InnerXml, Input, Problem, RecordSink, Records, XmlSink};
}
