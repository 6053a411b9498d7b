//! What was done about a problem, so that reading could go on.

use std::fmt;

use super::suggest::quoted;

/// What a warning's problem came to. See [`Error::repair`](crate::Error::repair).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Repair {
    /// It is not in the result.
    Dropped,
    /// The element is not in the result, but its text is, as its parent's.
    Unwrapped,
    /// The element is where the DTD has a place for it.
    Moved,
    /// This text stands in its place.
    Replaced(String),
    /// It is in the result as it was written.
    Kept,
    /// The bytes from there on were read in this encoding.
    Decoded(String),
    /// The element ends there, though its end tag is missing.
    Ended,
}

impl Repair {
    /// Help that says what the reading `option` would do.
    #[doc(hidden)]
    pub fn by(&self, option: &str) -> String {
        format!("with `{option}(true)` (`--{option}`) it would be {self}")
    }
}

/// The words that follow "it was".
impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dropped => f.write_str("dropped"),
            Self::Unwrapped => f.write_str("dropped, except for its text"),
            Self::Moved => f.write_str("moved to its place"),
            Self::Replaced(text) => write!(f, "replaced by {}", quoted(text)),
            Self::Kept => f.write_str("kept as it is"),
            Self::Ended => f.write_str("taken to end here"),
            Self::Decoded(encoding) => write!(f, "read as {encoding}"),
        }
    }
}
