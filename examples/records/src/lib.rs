//! What the two programs share: the types, and a converter that works for any DTD.

pub mod json_lines;

/// The types of `library.dtd`.
pub mod library {
    dtd_xml::dtd!("data/library.dtd", types = { "year" => u16 }, serde = true);
}

/// Any error, from any thread.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
