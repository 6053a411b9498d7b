//! All that a choice does, from two methods: one that makes a variant, and one that shows it.

use std::any::Any;
use std::fmt::{self, Debug};

use super::{Item, Parts, Reader, TEXT, Token, read};
use crate::Text;

/// Whether each kind of choice stands for one element.
#[allow(non_upper_case_globals, reason = "they are words of `choice!`")]
pub mod kind {
    pub const elements: bool = true;
    pub const any: bool = true;
    pub const groups: bool = false;
}

#[doc(hidden)]
pub trait Choice: Sized {
    /// The variant that begins with `token`, with what `source` gives for it.
    fn make<S: Source>(token: Token, source: S) -> Option<Self>;
    fn show<'a, V: Viewer<'a, Self>>(&'a self, viewer: V) -> V::Output;
}

/// A choice that has a variant for text.
#[doc(hidden)]
pub trait Mixed: Choice {}

// Each variant is handled in a function of its own. In a debug build, a `match` with a temporary in
// each of 200 arms would take that much stack at every level of a document.

/// Gives what a variant holds.
pub trait Source {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C>;
    fn item<T: Item, C>(self, variant: fn(T) -> C) -> Option<C>;
}

/// Is shown what a variant holds, and how to make another like it.
pub trait Viewer<'a, C> {
    type Output;

    fn text(self, text: &'a Text, variant: fn(Text) -> C) -> Self::Output;
    fn item<T: Item + Clone + Debug>(
        self,
        item: &'a T,
        variant: fn(T) -> C,
        name: &str,
    ) -> Self::Output;
}

impl Source for &mut Reader<'_> {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C> {
        Some(variant(read::text_run(self)))
    }

    #[allow(clippy::manual_map, reason = "`map` would be compiled for every variant")]
    fn item<T: Item, C>(self, variant: fn(T) -> C) -> Option<C> {
        match T::read(self) {
            Some(item) => Some(variant(item)),
            None => None,
        }
    }
}

impl<'a, C> Viewer<'a, C> for &mut Parts<'a> {
    type Output = ();

    fn text(self, text: &'a Text, _: fn(Text) -> C) {
        Parts::text(self, text);
    }

    fn item<T: Item>(self, item: &'a T, _: fn(T) -> C, _: &str) {
        item.parts(self);
    }
}

pub struct Cloner;

impl<C> Viewer<'_, C> for Cloner {
    type Output = C;

    fn text(self, text: &Text, variant: fn(Text) -> C) -> C {
        variant(text.clone())
    }

    fn item<T: Clone>(self, item: &T, variant: fn(T) -> C, _: &str) -> C {
        variant(item.clone())
    }
}

/// As `derive(Debug)` would.
pub fn debug(choice: &impl Choice, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    choice.show(f)
}

impl<C> Viewer<'_, C> for &mut fmt::Formatter<'_> {
    type Output = fmt::Result;

    fn text(self, text: &Text, _: fn(Text) -> C) -> fmt::Result {
        self.debug_tuple("Text").field(text).finish()
    }

    fn item<T: Debug>(self, item: &T, _: fn(T) -> C, name: &str) -> fmt::Result {
        self.debug_tuple(name).field(item).finish()
    }
}

/// What converts to the choice `C` as one of its variants.
#[doc(hidden)]
pub trait Variant<C>: Payload {}

impl<C: Mixed> Variant<C> for &str {}
impl<C: Mixed> Variant<C> for String {}
impl<C: Mixed> Variant<C> for Text {}

/// What a variant holds, or text that converts to that.
#[doc(hidden)]
pub trait Payload {
    type Held: 'static;
    /// In a deterministic model, this tells its variant from every other.
    const START: Option<&'static Token>;

    fn into_held(self) -> Self::Held;
}

impl<T: Item> Payload for T {
    type Held = T;
    const START: Option<&'static Token> = T::FIRST.first();

    fn into_held(self) -> T {
        self
    }
}

macro_rules! text_payloads {
    ($($text:ty),*) => {$(
        impl Payload for $text {
            type Held = Text;
            const START: Option<&'static Token> = Some(&TEXT);

            fn into_held(self) -> Text {
                self.into()
            }
        }
    )*};
}
text_payloads!(&str, String, Text);

pub fn from<T: Variant<C>, C: Choice>(value: T) -> C {
    let made = T::START.and_then(|&token| C::make(token, Held(&mut Some(value.into_held()))));
    made.expect("`choice!` implements `Variant` only for what a variant holds")
}

/// An `Option` of a value whose variant holds that value or a `Box` of it.
struct Held<'a>(&'a mut dyn Any);

impl Source for Held<'_> {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C> {
        self.0.downcast_mut().and_then(Option::take).map(variant)
    }

    #[allow(clippy::manual_map, reason = "`map` would be compiled for every variant")]
    fn item<T: Item, C>(self, variant: fn(T) -> C) -> Option<C> {
        match T::take(self.0) {
            Some(item) => Some(variant(item)),
            None => None,
        }
    }
}
