//! Reading over an earlier value, whose lists and boxes are used again.
//!
//! It takes one more method for each type, so it is compiled only with the feature `reuse`.

use super::{Item, Reader};
use crate::NonEmpty;
use crate::read::typed::lists;

/// An [`Item`] that can be read in place.
#[doc(hidden)]
pub trait Refill {
    /// As [`Item::read`]. After `None` the value is of no use, unless nothing was read.
    fn refill(&mut self, reader: &mut Reader<'_>) -> Option<()>;

    /// As [`Item::read_or_default`].
    #[inline]
    fn refill_or_default(&mut self, reader: &mut Reader<'_>)
    where
        Self: Default,
    {
        if self.refill(reader).is_none() {
            *self = Self::default();
        }
    }
}

impl<T: Item> Refill for Box<T> {
    #[inline]
    fn refill(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        T::refill(self, reader).inspect(|()| lists::boxed(reader, size_of::<T>()))
    }
}

impl<T: Item> Refill for Option<T> {
    #[inline]
    fn refill(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        match self {
            Some(item) => item.refill(reader),
            None => T::read(reader).map(|item| *self = Some(item)),
        }
    }
}

impl<T: Item> Refill for Vec<T> {
    #[inline]
    fn refill(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        self.refill_or_default(reader);
        (!self.is_empty()).then_some(())
    }

    #[inline]
    fn refill_or_default(&mut self, reader: &mut Reader<'_>) {
        refill_from(0, self, reader);
    }
}

impl<T: Item> Refill for NonEmpty<T> {
    #[inline]
    fn refill(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        self[0].refill(reader)?;
        refill_from(1, self.as_mut_vec(), reader);
        Some(())
    }
}

/// Keeps `length` items, and reads as many more as come next.
#[inline(never)]
fn refill_from<T: Item>(mut length: usize, list: &mut Vec<T>, reader: &mut Reader<'_>) {
    /// Room that is kept beyond four times the length. More would add up over a long stream.
    const SPARE: usize = 16;

    while list.get_mut(length).is_some_and(|item| item.refill(reader).is_some()) {
        length += 1;
    }
    reader.hold(length * size_of::<T>());
    if length < list.len() {
        list.truncate(length);
        list.shrink_to(4 * length + SPARE);
        return;
    }
    while let Some(item) = T::read(reader) {
        reader.hold(size_of::<T>());
        list.push(item);
    }
}
