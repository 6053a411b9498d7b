//! Where bytes come from, and what the caller says of them.

use std::path::Path;
use std::sync::Arc;

use super::mark::Mark;

/// Where bytes come from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The file, for errors and relative references.
    pub file: Option<Arc<Path>>,
    /// The bytes are a Rust string, so any declared encoding is out of date.
    pub is_string: bool,
    /// The label of their encoding, whatever they declare.
    pub encoding: Option<Arc<str>>,
    /// Whether what is wrong with them is mended, where it can be.
    pub is_mended: bool,
    /// If their first line ends in a line feed alone, carriage returns are kept, as SGML's record ends.
    pub has_one_line_end: bool,
    /// Where they begin in the file.
    pub(crate) start: Mark,
}

impl Origin {
    /// A file.
    pub fn file(path: &Path) -> Self {
        Self { file: Some(path.into()), ..Self::default() }
    }

    /// A Rust string.
    pub fn string() -> Self {
        Self { is_string: true, ..Self::default() }
    }
}
