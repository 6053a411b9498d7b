//! The trait of everything that can stand in an element's content, and its wrappers.
//!
//! What is here is compiled for each type of a DTD. So it does without iterators, `?` and the
//! combinators of `Option` where it can, as each of those would be too.
#![allow(clippy::question_mark, clippy::manual_map, reason = "see above")]

use std::any::Any;
#[cfg(not(feature = "reuse"))]
use std::marker::Sized as Refill;

#[cfg(feature = "reuse")]
use super::Refill;
use super::{Class, FieldViewer, Parts, Reader, Schema, Token};
use crate::read::typed::lists::{self, List};
use crate::{Error, NonEmpty};

/// Implemented by a DTD's `AnyElement`, which stands for the DTD in the type system.
#[doc(hidden)]
pub trait Compiled: Item {
    fn schema() -> &'static Schema;

    /// The first form of generated code does not list its defaults.
    fn check_defaults() -> Result<(), Error> {
        let message = "this code was generated before its defaults could be checked";
        Err(Error::usage(message).with_help("generate it again"))
    }
}

/// Is shown each element of a tree, parents first.
///
/// It is a struct because rustc checks a call that passes the bare `dyn FnMut` far more slowly.
pub struct Visit<'f>(pub(crate) &'f mut dyn FnMut(&mut dyn Any));

impl Visit<'_> {
    pub fn item(&mut self, item: &mut dyn Visited) {
        item.accept(self);
    }
}

/// An [`Item`] whose type is not known, to be visited.
#[doc(hidden)]
pub trait Visited {
    fn accept(&mut self, visit: &mut Visit<'_>);
}

impl Visited for crate::Text {
    fn accept(&mut self, _: &mut Visit<'_>) {}
}

impl<T: Item> Visited for T {
    fn accept(&mut self, visit: &mut Visit<'_>) {
        self.visit(visit);
    }
}

/// An element, a choice, a sequence, or a quantifier around one.
///
/// The defaults suit an element, as most are, and so spare rustc a body for each.
#[doc(hidden)]
pub trait Item: Sized + Refill + Send + Sync + 'static {
    type Dtd: Compiled;
    /// An element's number in the schema.
    const ID: Token = Token::MAX;
    /// The tokens that it can begin with.
    const FIRST: &'static [Token] = &[Self::ID];
    /// Whether it is at most one element, and so stands for that element.
    const IS_ELEMENT: bool = true;

    /// `None` if it does not come next, or if reading has stopped at an error.
    #[inline(never)] // A copy in each parent would be slow to compile.
    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        if reader.enter(Self::ID) { Self::read_fields(reader) } else { None }
    }

    /// Reads the fields of the element just entered, and leaves it.
    fn read_fields(_: &mut Reader<'_>) -> Option<Self> {
        None
    }

    /// For an item that may match nothing.
    #[inline]
    fn read_or_default(reader: &mut Reader<'_>) -> Self
    where
        Self: Default,
    {
        Self::read(reader).unwrap_or_default()
    }

    /// Takes the value from `held`, if that is an `Option` of this type or of what this is a box of.
    fn take(held: &mut dyn Any) -> Option<Self> {
        held.downcast_mut::<Option<Self>>()?.take()
    }

    /// Lists the elements and text that it is, without going into them.
    fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
        parts.element(self, &const { Class { schema: Self::Dtd::schema, id: Self::ID } });
    }

    /// Shows an element's fields, in order.
    fn fields<'a, V: FieldViewer<'a>>(&'a self, _: &mut V) {}

    fn visit(&mut self, visit: &mut Visit<'_>) {
        visit.0(self);
        self.visit_children(visit);
    }

    fn visit_children(&mut self, _: &mut Visit<'_>) {}
}

/// An element whose type is not known.
pub(crate) trait Object: Any + Sync {
    /// Lists its attributes and its content.
    fn fields<'a>(&'a self, parts: &mut Parts<'a>);
}

impl<T: Item> Object for T {
    fn fields<'a>(&'a self, parts: &mut Parts<'a>) {
        Item::fields(self, parts);
    }
}

/// One value, as opposed to a list: it converts to a [`NonEmpty`] of one.
#[doc(hidden)]
pub trait Single {}

impl Single for &str {}
impl Single for String {}
impl Single for crate::Text {}

impl<T: Item> Item for Box<T> {
    type Dtd = T::Dtd;
    const FIRST: &'static [Token] = T::FIRST;
    const IS_ELEMENT: bool = T::IS_ELEMENT;

    #[inline]
    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let Some(item) = T::read(reader) else { return None };
        lists::boxed(reader, const { size_of::<T>() });
        Some(Box::new(item))
    }

    fn take(held: &mut dyn Any) -> Option<Self> {
        T::take(held).map(Box::new)
    }

    fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
        T::parts(self, parts);
    }

    fn visit(&mut self, visit: &mut Visit<'_>) {
        T::visit(self, visit);
    }
}

impl<T: Item> Item for Option<T> {
    type Dtd = T::Dtd;
    const FIRST: &'static [Token] = T::FIRST;
    const IS_ELEMENT: bool = T::IS_ELEMENT;

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        T::read(reader).map(Some)
    }

    #[inline]
    fn read_or_default(reader: &mut Reader<'_>) -> Self {
        T::read(reader)
    }

    fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
        if let Some(item) = self {
            item.parts(parts);
        }
    }

    fn visit(&mut self, visit: &mut Visit<'_>) {
        if let Some(item) = self {
            item.visit(visit);
        }
    }
}

impl<T: Item> Item for Vec<T> {
    type Dtd = T::Dtd;
    const FIRST: &'static [Token] = T::FIRST;
    const IS_ELEMENT: bool = false;

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let list = Self::read_all(reader);
        if list.is_empty() { None } else { Some(list) }
    }

    #[inline]
    fn read_or_default(reader: &mut Reader<'_>) -> Self {
        Self::read_all(reader)
    }

    #[inline(never)]
    fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
        let mut rest = self.as_slice();
        while let [item, later @ ..] = rest {
            item.parts(parts);
            rest = later;
        }
    }

    fn visit(&mut self, visit: &mut Visit<'_>) {
        for item in self {
            item.visit(visit);
        }
    }
}

impl<T: Item> Item for NonEmpty<T> {
    type Dtd = T::Dtd;
    const FIRST: &'static [Token] = T::FIRST;
    const IS_ELEMENT: bool = false;

    #[inline]
    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Self::from_vec(Vec::read_all(reader))
    }

    #[inline]
    fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
        self.as_vec().parts(parts);
    }

    fn visit(&mut self, visit: &mut Visit<'_>) {
        for item in self {
            item.visit(visit);
        }
    }
}
