//! A list with at least one item.

use std::ops::{Deref, DerefMut};
use std::{fmt, slice, vec};

use crate::Error;
use crate::v1::Single;

/// A list with at least one item: `a+` in a content model, and the plural attribute types.
///
/// It derefs to a slice. Make one from one item, from an array, from a `Vec` with a check, or from a
/// tuple of what converts to its items, such as the elements of a choice.
///
/// ```
/// use dtd_xml::NonEmpty;
///
/// let mut list = NonEmpty::from([1, 2]);
/// list.push(3);
/// assert_eq!((list[0], list.len()), (1, 3));
/// assert!(NonEmpty::<u8>::try_from(vec![]).is_err());
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NonEmpty<T>(
    // A list of one word would be smaller, but takes three times the functions to compile for each type.
    Vec<T>,
);

impl<T> NonEmpty<T> {
    /// A list of one.
    pub fn new(first: T) -> Self {
        Self(vec![first])
    }

    /// The items of `list`, or `None` if it has none.
    #[inline]
    pub(crate) fn from_vec(list: Vec<T>) -> Option<Self> {
        if list.is_empty() { None } else { Some(Self(list)) }
    }

    /// The items as a `Vec`.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }

    #[inline(always)]
    pub(crate) fn as_vec(&self) -> &Vec<T> {
        &self.0
    }

    /// The caller must leave an item in it.
    #[cfg(feature = "reuse")]
    pub(crate) fn as_mut_vec(&mut self) -> &mut Vec<T> {
        &mut self.0
    }

    /// The items as a slice.
    pub fn as_slice(&self) -> &[T] {
        &self.0
    }

    /// A list of what `convert` makes of each item. `list.map(Into::into)` turns a list of elements into
    /// a list of their choice.
    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> NonEmpty<U> {
        NonEmpty(self.0.into_iter().map(convert).collect())
    }

    /// Appends an item.
    pub fn push(&mut self, item: T) {
        self.0.push(item);
    }

    /// Inserts an item.
    ///
    /// # Panics
    ///
    /// If `index` is greater than the length.
    pub fn insert(&mut self, index: usize, item: T) {
        self.0.insert(index, item);
    }

    /// Removes the last item, unless it is the only one.
    pub fn pop(&mut self) -> Option<T> {
        self.remove(self.0.len() - 1)
    }

    /// Removes the item at `index`, unless there is none or it is the only one.
    pub fn remove(&mut self, index: usize) -> Option<T> {
        (self.0.len() > 1 && index < self.0.len()).then(|| self.0.remove(index))
    }
}

impl<T> Deref for NonEmpty<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for NonEmpty<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> AsRef<[T]> for NonEmpty<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T: fmt::Debug> fmt::Debug for NonEmpty<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A list of one default item.
impl<T: Default> Default for NonEmpty<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

/// A list of one, from an element, a string or a token that converts to the item.
#[diagnostic::do_not_recommend]
impl<T, U: Single + Into<T>> From<U> for NonEmpty<T> {
    fn from(only: U) -> Self {
        Self::new(only.into())
    }
}

// One impl for each length, so that `cargo check` already refuses an empty array. The items are not
// converted, since `[a.into(), b.into()]` would then have no type.
macro_rules! from_arrays {
    ($($length:literal)*) => {$(
        impl<T> From<[T; $length]> for NonEmpty<T> {
            fn from(items: [T; $length]) -> Self {
                Self(items.into())
            }
        }
    )*};
}
from_arrays!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

macro_rules! from_tuples {
    ($only:ident) => {};
    ($First:ident $($Later:ident)+) => {
        impl<T, $First: Into<T>, $($Later: Into<T>),+> From<($First, $($Later),+)> for NonEmpty<T> {
            #[allow(non_snake_case, reason = "each item is named like its type")]
            fn from(($First, $($Later),+): ($First, $($Later),+)) -> Self {
                Self(vec![$First.into(), $($Later.into()),+])
            }
        }
        from_tuples!($($Later)+);
    };
}
from_tuples!(A B C D E F G H I J K L);

impl<T> TryFrom<Vec<T>> for NonEmpty<T> {
    type Error = Error;

    fn try_from(list: Vec<T>) -> Result<Self, Error> {
        Self::from_vec(list)
            .ok_or_else(|| Error::invalid("found an empty list, expected at least one item"))
    }
}

impl<T> From<NonEmpty<T>> for Vec<T> {
    fn from(list: NonEmpty<T>) -> Self {
        list.into_vec()
    }
}

impl<T> Extend<T> for NonEmpty<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        self.0.extend(items);
    }
}

impl<T> IntoIterator for NonEmpty<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.into_vec().into_iter()
    }
}

impl<'a, T> IntoIterator for &'a NonEmpty<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut NonEmpty<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}
