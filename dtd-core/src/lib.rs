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
mod dialect;
mod error;
mod graph;
mod limits;
mod loader;
pub mod model;
mod parse;
mod relax;
mod replace;
mod resolve;
mod simd;
mod text;

pub use error::{Error, ErrorKind, Location, Repair};
pub use limits::Limits;
pub use loader::Loader;
pub use model::Dtd;

/// The layers that this project's other crates build on. Any release may change them.
#[doc(hidden)]
pub mod internal {
    /// Bytes as a window of checked text, and the lexical rules that DTDs and documents share.
    pub mod text {
        pub use crate::error::Fault;
        pub use crate::text::{Codec, Input, Marked, Origin, Original, Role, Splice, Version};
        pub use crate::text::{Declaration, Splitter, for_forbidden};
        pub use crate::text::{attribute_value, chars, markup, reference};
    }

    /// A document's prolog, and the parser that gathers its internal and external subsets.
    pub mod subset {
        pub use crate::parse::{DtdParser, Instructions, Prolog};
    }

    /// Reading a DTD in another syntax.
    pub mod dialect {
        pub use crate::dialect::{Dialect, Request, Syntax};
        pub use crate::loader::unknown_parameter;
        pub use crate::model::Builder;
    }

    /// Which files may be read, and opening and replacing those that the caller names.
    pub mod files {
        pub use crate::replace::{remove_unfinished, replace_file};
        pub use crate::resolve::{Files, Found, Named, Provenance};
        pub use crate::resolve::{is_remote, links_on_the_way_to, open_file, real_path};
    }

    /// The limits one at a time, and the account of what entities expand to.
    pub mod limits {
        pub use crate::limits::{Bound, Expansion, Limit};
    }

    /// The pieces of messages, and text that is safe to show.
    pub mod wording {
        pub use crate::error::printable::{is_unprintable, printable};
        pub use crate::error::suggest::{alternatives, did_you_mean, found, quoted, wrapped};
    }

    /// Compares 16 bytes at once.
    pub mod simd {
        pub use crate::simd::{Block, any_of, equal, one_of};
    }

    /// Content models as automata.
    pub mod automaton {
        pub use crate::automaton::{Automaton, State};
    }

    /// Cycles and reach.
    pub mod graph {
        pub use crate::check::satisfiable;
        pub use crate::graph::Components;
    }
}
