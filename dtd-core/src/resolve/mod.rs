//! From an external identifier to a file's text, without ever using the network.
//!
//! A catalog or `uri` turns the identifier into a path, and `gate` decides whether it may be opened.

mod catalog;
mod compiled;
mod files;
mod gate;
mod links;
mod uri;

pub use catalog::Named;
pub use compiled::Provenance;
pub use files::{Files, Found, open_file};
pub use gate::File;
pub use links::{links_on_the_way_to, real_path};
pub use uri::is_remote;
