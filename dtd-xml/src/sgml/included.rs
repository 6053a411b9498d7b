//! The elements that an inclusion lets stand among an element's own children.

use std::ops::{Deref, DerefMut};
use std::{fmt, slice};

/// The elements that SGML's `+(…)` has let into element content, each with its place among the children
/// that the model names. It derefs to a slice of them, in document order.
///
/// ```
/// use dtd_xml::prelude::*;
/// dtd_xml::dtd!(
///     inline = "<!ELEMENT list - - (item+) +(break)> <!ELEMENT (item | break) - O EMPTY>",
///     sgml = true,
/// );
///
/// let mut list = List::from_sgml("<list><item><break><item></list>")?;
/// assert_eq!(list.included.with_places().collect::<Vec<_>>(), [(1, &Break::new())]);
/// list.included.insert(0, Break::new());
/// assert_eq!(list.to_xml()?, "<list><break/><item/><break/><item/></list>");
/// # Ok::<(), dtd_xml::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Included<T> {
    items: Vec<T>,
    /// For each, how many of the other children come before it. It never falls.
    places: Vec<usize>,
}

impl<T> Included<T> {
    /// Adds an element after so many of the other children, and after any that are included there. If
    /// there are fewer, it comes last.
    pub fn insert(&mut self, after: usize, item: impl Into<T>) {
        let index = self.places.partition_point(|&place| place <= after);
        self.items.insert(index, item.into());
        self.places.insert(index, after);
    }

    /// Keeps only the elements for which `keeps` is true.
    pub fn retain(&mut self, mut keeps: impl FnMut(&T) -> bool) {
        let all = std::mem::take(&mut self.places).into_iter().zip(std::mem::take(&mut self.items));
        (self.places, self.items) = all.filter(|(_, item)| keeps(item)).unzip();
    }

    /// Each element, after the number of other children that come before it.
    pub fn with_places(&self) -> impl ExactSizeIterator<Item = (usize, &T)> {
        self.places.iter().copied().zip(&self.items)
    }
}

impl<T> Default for Included<T> {
    fn default() -> Self {
        Self { items: Vec::new(), places: Vec::new() }
    }
}

impl<T> Deref for Included<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Included<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}

impl<'a, T> IntoIterator for &'a Included<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Included<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.with_places()).finish()
    }
}
