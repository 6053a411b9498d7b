//! What `xml!` expands to. No file holds that, so all of it is free to change.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use super::{AttributeValue, Item};
use crate::{EntityName, Id, IdRef, NmToken, NonEmpty, Text};

pub use super::literal as token;

/// Runs `part` in a stack frame of its own.
#[inline]
pub fn apart<T>(part: impl FnOnce() -> T) -> T {
    part()
}

pub fn text(text: &str) -> Text {
    text.into()
}

pub fn joined(pieces: Vec<Text>) -> Text {
    pieces.concat().into()
}

/// Mixed `content` as a reader would give it: no text is empty, and none follows another.
pub fn merged<C>(content: Vec<C>, text_of: fn(&mut C) -> Option<&mut Text>) -> Vec<C> {
    let (mut merged, mut rest) = (Vec::with_capacity(content.len()), content.into_iter());
    while let Some(mut item) = rest.next() {
        if let Some(text) = text_of(&mut item) {
            let run = rest.as_mut_slice().iter_mut().map_while(text_of).map(std::mem::take);
            let mut run = Vec::from_iter(run);
            if let Some(last) = run.len().checked_sub(1) {
                rest.nth(last);
                run.insert(0, std::mem::take(text));
                *text = joined(run);
            }
            if text.is_empty() {
                continue;
            }
        }
        merged.push(item);
    }
    merged
}

pub fn preceded<T>(earlier: Vec<T>, mut list: NonEmpty<T>) -> NonEmpty<T> {
    let count = earlier.len();
    list.extend(earlier);
    list.rotate_right(count);
    list
}

/// What a hole must be. Each kind of slot is a type.
pub trait Slot {
    type Value;
}

/// What can stand in the slot `S`. `How` is inferred, and keeps the impls from overlapping.
pub trait Fill<S: Slot, How> {
    fn fill(self) -> S::Value;
}

/// Takes text.
pub struct AsText;
/// Takes an attribute's value.
pub struct Converted<T>(PhantomData<T>);
/// Takes an element or a group. Text would convert to many elements, and must not.
pub struct Child<T>(PhantomData<T>);
/// Takes text or an element, for the mixed content `C`.
pub struct Inline<C>(PhantomData<C>);

pub enum TextOr<C> {
    Text(Text),
    Item(C),
}

/// Makes mixed content with the `variant` for text. `From` would take far longer to compile.
pub fn item_of<C>(variant: fn(Text) -> C) -> impl Fn(TextOr<C>) -> C {
    move |value| match value {
        TextOr::Text(text) => variant(text),
        TextOr::Item(item) => item,
    }
}

impl Slot for AsText {
    type Value = Text;
}

impl<T> Slot for Converted<T> {
    type Value = T;
}

impl<T> Slot for Child<T> {
    type Value = T;
}

impl<C> Slot for Inline<C> {
    type Value = TextOr<C>;
}

impl<T: Textual> Fill<AsText, ()> for T {
    fn fill(self) -> Text {
        self.into_text()
    }
}

/// Of the attribute values, only generated enumerations are `Copy`.
impl<T: AttributeValue + Copy + Display> Fill<AsText, Converted<()>> for T {
    fn fill(self) -> Text {
        self.to_string().into()
    }
}

impl<T, U: Into<T>> Fill<Converted<T>, ()> for U {
    fn fill(self) -> T {
        self.into()
    }
}

impl<T, U: Item + Into<T>> Fill<Child<T>, ()> for U {
    fn fill(self) -> T {
        self.into()
    }
}

impl<C, U: Item + Into<C>> Fill<Inline<C>, ()> for U {
    fn fill(self) -> TextOr<C> {
        TextOr::Item(self.into())
    }
}

impl<C, U: Fill<AsText, How>, How> Fill<Inline<C>, (AsText, How)> for U {
    fn fill(self) -> TextOr<C> {
        TextOr::Text(self.fill())
    }
}

/// Not all that is `Display` is text: an element that holds only text is `Display` too.
pub trait Textual: Display {
    fn into_text(self) -> Text
    where
        Self: Sized,
    {
        self.to_string().into()
    }
}

macro_rules! textual {
    (converted: $($converted:ty),*; displayed: $($displayed:ty),*) => {
        $(impl Textual for $converted {
            fn into_text(self) -> Text {
                self.into()
            }
        })*
        $(impl Textual for $displayed {})*
    };
}

textual! {
    converted: String, Text, Cow<'_, str>;
    displayed: str, Box<str>, Rc<str>, Arc<str>, fmt::Arguments<'_>, Id, IdRef, NmToken, EntityName,
        bool, char, f32, f64, i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize
}

impl<T: Textual + ?Sized> Textual for &T {}

/// How many items a splice may have. Each count is a type.
pub trait Count {
    type Of<T>;
}

pub struct Any;
pub struct AtLeastOne;
pub struct AtMostOne;

pub type Of<C, T> = <C as Count>::Of<T>;

impl Count for Any {
    type Of<T> = Vec<T>;
}

impl Count for AtLeastOne {
    type Of<T> = NonEmpty<T>;
}

impl Count for AtMostOne {
    type Of<T> = Option<T>;
}

/// What is sure to have the count `C` of `T`s.
pub trait Splice<C: Count, T> {
    fn map_each<U>(self, convert: impl FnMut(T) -> U) -> Of<C, U>;
}

impl<I: IntoIterator> Splice<Any, I::Item> for I {
    fn map_each<U>(self, convert: impl FnMut(I::Item) -> U) -> Vec<U> {
        self.into_iter().map(convert).collect()
    }
}

impl<T> Splice<AtLeastOne, T> for NonEmpty<T> {
    fn map_each<U>(self, convert: impl FnMut(T) -> U) -> NonEmpty<U> {
        self.map(convert)
    }
}

impl<T> Splice<AtMostOne, T> for Option<T> {
    fn map_each<U>(self, convert: impl FnMut(T) -> U) -> Option<U> {
        self.map(convert)
    }
}

impl<'a, T> Splice<AtMostOne, &'a T> for &'a Option<T> {
    fn map_each<U>(self, convert: impl FnMut(&'a T) -> U) -> Option<U> {
        self.as_ref().map(convert)
    }
}
