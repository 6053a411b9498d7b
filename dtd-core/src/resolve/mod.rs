//! From an external identifier to a file's text, without ever using the network.

mod catalog;
mod catalog_file;
mod files;
mod uri;

pub use catalog::Catalogs;
pub(crate) use files::read_file;
pub use files::{Files, open_file};
