//! Attribute values: the built-in types, enumerations and shared structs.

use std::fmt::Debug;

use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};

use super::{FieldViewer, Given, Reader, Value};
use crate::{Error, Text};

/// The type of an attribute whose values the reader has already checked.
#[doc(hidden)]
pub trait AttributeValue: Debug + Send + Sync {
    /// The most memory that it takes for each byte of its text.
    const MEMORY_A_BYTE: usize = 1;

    fn read(given: Given<'_>) -> Self;
    fn value(&self) -> Value<'_>;
}

impl AttributeValue for Text {
    #[inline(always)]
    fn read(given: Given<'_>) -> Self {
        given.into_text()
    }

    #[inline]
    fn value(&self) -> Value<'_> {
        Value::Text(self)
    }
}

/// A default from the DTD, which the generator has checked.
pub fn literal<T: AttributeValue>(text: &str) -> T {
    T::read(Given::new(text, 0))
}

pub fn parse_enumeration<T: Copy>(
    text: &str,
    all: &[T],
    as_str: fn(T) -> &'static str,
) -> Result<T, Error> {
    all.iter().copied().find(|&value| as_str(value) == text).ok_or_else(|| {
        let names = || all.iter().map(|&value| as_str(value));
        let expected = alternatives(names().map(quoted));
        Error::invalid(format!("found {}, expected {expected}", quoted(text)))
            .with_optional_help(did_you_mean(text, names()))
    })
}

/// A struct of attributes that several elements share. `first` is the index of its first
/// attribute among the element's own.
#[doc(hidden)]
pub trait SharedAttributes: Debug + Default + Send + Sync + 'static {
    /// How many attributes it covers, fixed ones included.
    const COUNT: usize;

    fn unset() -> &'static Self;
    fn read(reader: &mut Reader<'_>, first: usize) -> Option<Self>;
    fn fields<'a, V: FieldViewer<'a>>(&'a self, first: usize, viewer: &mut V);
}
