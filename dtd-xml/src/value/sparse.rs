//! Attributes that many elements share and few set.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use crate::v1::SharedAttributes;

/// A struct of shared attributes that costs one pointer until something in it is set.
///
/// It reads and assigns like the struct itself.
///
/// ```
/// dtd_xml::dtd!(inline = r#"
///     <!ENTITY % attrs "id ID #IMPLIED class CDATA #IMPLIED lang CDATA 'en' title CDATA #IMPLIED">
///     <!ELEMENT p (#PCDATA)> <!ATTLIST p %attrs;>
///     <!ELEMENT h (#PCDATA)> <!ATTLIST h %attrs;>
/// "#);
///
/// let mut p = P::new("Hello");
/// assert_eq!(p.attrs.lang, "en");
/// p.attrs.class = Some("lead".into());
/// assert_eq!(p, P::new("Hello").with_class("lead"));
/// ```
#[derive(Clone)]
pub struct Sparse<T>(Option<Box<T>>);

impl<T> Sparse<T> {
    /// The struct, unless nothing was ever set.
    #[inline]
    pub(crate) fn allocated(this: &Self) -> Option<&T> {
        this.0.as_deref()
    }
}

impl<T> Default for Sparse<T> {
    #[inline]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> From<T> for Sparse<T> {
    fn from(attributes: T) -> Self {
        Self(Some(Box::new(attributes)))
    }
}

impl<T: SharedAttributes> Deref for Sparse<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().unwrap_or_else(|| T::unset())
    }
}

impl<T: SharedAttributes> DerefMut for Sparse<T> {
    fn deref_mut(&mut self) -> &mut T {
        self.0.get_or_insert_default()
    }
}

impl<T: SharedAttributes + fmt::Debug> fmt::Debug for Sparse<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(attributes) => attributes.fmt(f),
            None => f.write_str(".."),
        }
    }
}

impl<T: SharedAttributes + PartialEq> PartialEq for Sparse<T> {
    fn eq(&self, other: &Self) -> bool {
        (self.0.is_none() && other.0.is_none()) || **self == **other
    }
}

impl<T: SharedAttributes + Eq> Eq for Sparse<T> {}

impl<T: SharedAttributes + PartialOrd> PartialOrd for Sparse<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (**self).partial_cmp(other)
    }
}

impl<T: SharedAttributes + Ord> Ord for Sparse<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl<T: SharedAttributes + Hash> Hash for Sparse<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}
