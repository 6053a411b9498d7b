//! Attribute values: the built-in types, enumerations, shared structs and users' own types.

use std::fmt::Display;
use std::str::FromStr;

use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};

use super::{Given, Parts, Reader, Value};
use crate::{Error, Text};

/// The type of an attribute whose values the reader has already checked.
#[doc(hidden)]
pub trait AttributeValue: Send + Sync {
    /// The most memory that it takes for each byte of its text.
    const MEMORY_A_BYTE: usize = 1;

    fn read(given: Given<'_>) -> Self;
    fn value(&self) -> Value<'_>;
}

impl AttributeValue for Text {
    #[inline]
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

/// A default from the DTD, as a user's type.
///
/// # Panics
///
/// If the type refuses the default. That is a fault in the program's `types` option, which the
/// generator can find only for primitive types.
pub fn parsed_literal<T: FromStr>(text: &str) -> T {
    text.parse().or_else(|_| text.trim_ascii().parse()).unwrap_or_else(|_| {
        panic!(
            "the DTD's default {text:?} does not parse as `{}`, which `types` names",
            std::any::type_name::<T>()
        )
    })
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

/// The error of a user's `FromStr`, which need not be `Display`. Method resolution picks
/// [`DescribeDisplay`] for `(&Cause(…)).describe(…)` if it is, and [`DescribeAny`] otherwise.
pub struct Cause<E>(pub E);

pub trait DescribeDisplay {
    fn describe(&self, type_name: &str) -> String;
}

impl<E: Display> DescribeDisplay for Cause<E> {
    fn describe(&self, type_name: &str) -> String {
        format!("a value of type `{type_name}`: {}", self.0)
    }
}

pub trait DescribeAny {
    fn describe(&self, type_name: &str) -> String {
        format!("a value of type `{type_name}`")
    }
}

impl<E> DescribeAny for &Cause<E> {}

/// A struct of attributes that several elements share. `first` is the index of its first
/// attribute among the element's own.
#[doc(hidden)]
pub trait SharedAttributes: Default + Send + Sync + 'static {
    /// How many attributes it covers, fixed ones included.
    const COUNT: usize;

    fn unset() -> &'static Self;
    fn read(reader: &mut Reader<'_>, first: usize) -> Option<Self>;
    fn fields<'a>(&'a self, first: usize, parts: &mut Parts<'a>);
}
