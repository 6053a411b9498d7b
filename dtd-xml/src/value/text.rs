//! Character data.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::str::FromStr;

use super::small_str::SmallStr;

/// The text of an element or of a `CDATA` attribute: an owned string that keeps short values
/// inline.
///
/// It holds the characters themselves. References are expanded on reading, and escaped on writing.
///
/// ```
/// let mut text = dtd_xml::Text::from("R&D");
/// text.push_str(" budget");
/// assert_eq!(text, "R&D budget");
/// assert!(text.starts_with("R&D"));
/// ```
#[derive(Clone)]
pub struct Text(SmallStr);

impl Text {
    pub(crate) const LONGEST_INLINE: usize = super::small_str::CAPACITY;

    /// Empty text.
    pub const fn new() -> Self {
        Self(SmallStr::EMPTY)
    }

    #[inline(always)]
    pub(crate) fn of_range(text: &str, range: Range<usize>) -> Self {
        Self(SmallStr::of_range(text, range.start, range.end))
    }

    /// The text as a string slice.
    #[inline]
    pub fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// Appends `more`. Each call copies the text, so build a long one in a `String`.
    pub fn push_str(&mut self, more: &str) {
        *self = [self.as_str(), more].concat().into();
    }
}

super::string_traits!(Text);

impl Default for Text {
    fn default() -> Self {
        Self::new()
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        Self(SmallStr::new(text))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Self(SmallStr::from_string(text))
    }
}

impl From<&String> for Text {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

impl From<Cow<'_, str>> for Text {
    fn from(text: Cow<'_, str>) -> Self {
        match text {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}

impl FromStr for Text {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}
