//! Parses and checks XML DTDs.
//!
//! This crate is the front of `dtd-xml`, and knows nothing of
//! Rust types. Use it directly to write your own tools over a DTD.
//!
//! ```
//! use dtd_core::{Loader, model::Content};
//!
//! let dtd = Loader::new().load_str("<!ELEMENT list (item+)> <!ELEMENT item (#PCDATA)>")?;
//! let list = dtd.element("list").unwrap();
//! assert!(matches!(list.content, Content::Children(_)));
//! assert_eq!(dtd.show(&list.content).to_string(), "(item+)");
//! # Ok::<(), dtd_core::Error>(())
//! ```

mod automaton;
mod check;
mod error;
mod fast;
mod graph;
mod limits;
mod loader;
pub mod model;
mod parse;
mod replace;
mod resolve;
mod text;

pub use error::{Error, ErrorKind, Location};
pub use limits::Limits;
pub use loader::Loader;
pub use model::Dtd;

/// What this project's other crates build on. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub mod fast {
        pub use crate::fast::{SmallStr, block};
    }
    pub use crate::error::printable::{is_unprintable, printable};
    pub use crate::error::suggest::{alternatives, did_you_mean, found, quoted};
    pub use crate::graph::Components;
    pub use crate::limits::{Bound, Expansion, Limit};
    pub use crate::parse::{DtdParser, Instructions, Prolog};
    pub use crate::replace::replace_file;
    pub use crate::resolve::{File, Files, Provenance, links_on_the_way_to, open_file};
    pub use crate::text::{
        Input, Origin, Role, Version, attribute_value, chars, markup, reference,
    };
}
