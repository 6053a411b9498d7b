//! The trait of everything that can stand in an element's content, and its wrappers.

use std::any::Any;

use super::{Parts, Reader, Schema, Token};
use crate::NonEmpty;
use crate::parse::END;

/// Implemented by a DTD's `AnyElement`, which stands for the DTD in the type system.
pub trait Compiled {
    fn schema() -> &'static Schema;
}

/// Is shown each element of a tree, parents first.
pub type Visit<'f> = dyn FnMut(&mut dyn Any) + 'f;

/// An element, a choice, a sequence, or a quantifier around one.
pub trait Item: Sized + 'static {
    type Dtd: Compiled;
    /// The tokens that it can begin with.
    const FIRST: &'static [Token];
    /// Whether it is at most one element, and so stands for that element.
    const IS_ELEMENT: bool;

    /// `None` if it does not come next, or if reading has stopped at an error.
    fn read(reader: &mut Reader<'_>) -> Option<Self>;

    /// For an item that may match nothing.
    #[inline]
    fn read_or_default(reader: &mut Reader<'_>) -> Self
    where
        Self: Default,
    {
        Self::read(reader).unwrap_or_default()
    }

    /// Lists the elements and text that it is, without going into them.
    fn parts<'a>(&'a self, parts: &mut Parts<'a>);

    fn visit(&mut self, visit: &mut Visit<'_>);
}

/// An element whose type is not known.
pub trait Object: Any {
    /// Lists its attributes and its content.
    fn fields<'a>(&'a self, parts: &mut Parts<'a>);
}

/// One value, as opposed to a list: it converts to a [`NonEmpty`] of one.
pub trait Single {}

impl Single for &str {}
impl Single for String {}
impl Single for crate::Text {}

impl<T: Item> Item for Box<T> {
    type Dtd = T::Dtd;
    const FIRST: &'static [Token] = T::FIRST;
    const IS_ELEMENT: bool = T::IS_ELEMENT;

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        T::read(reader).map(Box::new)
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

macro_rules! list_items {
    ($($list:ident { $($read:item)* })*) => {$(
        impl<T: Item> Item for $list<T> {
            type Dtd = T::Dtd;
            const FIRST: &'static [Token] = T::FIRST;
            const IS_ELEMENT: bool = false;

            $($read)*

            fn parts<'a>(&'a self, parts: &mut Parts<'a>) {
                for item in self {
                    item.parts(parts);
                }
            }

            fn visit(&mut self, visit: &mut Visit<'_>) {
                for item in self {
                    item.visit(visit);
                }
            }
        }
    )*};
}

list_items! {
    Vec {
        fn read(reader: &mut Reader<'_>) -> Option<Self> {
            NonEmpty::read(reader).map(NonEmpty::into_vec)
        }

        #[inline]
        fn read_or_default(reader: &mut Reader<'_>) -> Self {
            read_list(reader)
        }
    }
    NonEmpty {
        fn read(reader: &mut Reader<'_>) -> Option<Self> {
            NonEmpty::from_vec(read_list(reader))
        }
    }
}

#[inline(never)]
fn read_list<T: Item>(reader: &mut Reader<'_>) -> Vec<T> {
    let mut list = Vec::new();
    while let Some(item) = T::read(reader) {
        if list.is_empty() {
            // Many lists have one item, and those need never be cut to size.
            list = Vec::with_capacity(if reader.peek() == END { 1 } else { 4 });
        }
        list.push(item);
    }
    if reader.shrinks_lists() {
        list.shrink_to_fit();
    }
    list
}

// A variant is read and cloned in a function of its own. In a debug build, a `match` with a
// temporary in each of 200 arms would take that much stack at every level of a document.

pub fn read_variant<T: Item, Choice>(
    reader: &mut Reader<'_>,
    variant: fn(T) -> Choice,
) -> Option<Choice> {
    T::read(reader).map(variant)
}

pub fn clone_variant<T: Clone, Choice>(value: &T, variant: fn(T) -> Choice) -> Choice {
    variant(value.clone())
}
