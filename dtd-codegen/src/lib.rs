//! Generates Rust types from a DTD in a build script. The types need
//! `dtd-xml` at run time.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), dtd_codegen::Error> {
//!     dtd_codegen::Config::new("schemas/people.dtd").write_to_out_dir("people.rs")
//! }
//! ```
//!
//! Then include the file: `mod people { include!(concat!(env!("OUT_DIR"), "/people.rs")); }`.
//!
//! The `dtd!` macro and `dtd generate` are thin fronts over the same [`Config`], and give the same
//! code.
#![allow(clippy::needless_doctest_main, reason = "a build script is its `main`")]

mod cargo;
mod config;
mod emit;
mod names;
mod options;
mod output;
mod plan;
mod source;

pub use config::Config;
pub use dtd_core::{Error, ErrorKind, Limits};
pub use output::Generated;

/// What `dtd!` and `dtd diff` need beyond the public items. Any release may change it.
#[doc(hidden)]
pub mod internal {
    pub use dtd_core::internal::limits::Limit;
    pub use dtd_core::internal::wording::did_you_mean;

    pub use crate::output::shapes_of;
    pub use crate::plan::Shapes;
}
