//! All that a choice does, from methods that make a variant and that show what one holds.
#![allow(clippy::manual_map, reason = "`map` would be compiled for every variant")]

use std::any::Any;
use std::fmt::{self, Debug};

use super::{FieldViewer, Item, Parts, Reader, TEXT, Token};
use crate::Text;
use crate::convert::Variant;
use crate::read::typed::text::text_run;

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
    fn show<'a, V: Viewer<'a>>(&'a self, viewer: V) -> V::Output;
}

/// A choice that has a variant for text.
#[doc(hidden)]
pub trait Mixed: Choice {}

// Each variant is handled in a function of its own. In a debug build, a `match` with a temporary in
// each of 200 arms would take that much stack at every level of a document.

/// Gives what a variant holds.
pub trait Source {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C>;
    fn item<T: Item + Clone, C>(self, variant: fn(T) -> C) -> Option<C>;
}

/// Is shown what a variant holds. It is not told the choice, so it is compiled once for each type
/// that is held, and not for each variant that holds it.
pub trait Viewer<'a> {
    type Output;

    fn text(self, text: &'a Text) -> Self::Output;
    /// `token` is one that the variant begins with.
    fn item<T: Item + Debug + PartialEq>(self, item: &'a T, token: Token) -> Self::Output;
}

#[inline(always)]
pub fn read<C: Choice + Item>(reader: &mut Reader<'_>) -> Option<C> {
    /// Inlining a variant makes it a little quicker to read, and much slower to compile. It is done
    /// in a DTD that has no more elements than this.
    const SMALL_DTD: usize = 100;

    let token = reader.peek();
    if const { C::Dtd::FIRST.len() <= SMALL_DTD } {
        C::make(token, Inlined(reader))
    } else {
        C::make(token, Called(reader))
    }
}

macro_rules! reading_sources {
    ($($(#[$inlining:meta])? $source:ident),*) => {$(
        struct $source<'a, 'r>(&'a mut Reader<'r>);

        impl Source for $source<'_, '_> {
            fn text<C>(self, variant: fn(Text) -> C) -> Option<C> {
                Some(variant(text_run(self.0)))
            }

            $(#[$inlining])?
            fn item<T: Item, C>(self, variant: fn(T) -> C) -> Option<C> {
                match T::read(self.0) {
                    Some(item) => Some(variant(item)),
                    None => None,
                }
            }
        }
    )*};
}
reading_sources!(
    Inlined,
    #[inline(never)]
    Called
);

impl<'a> Viewer<'a> for &mut Parts<'a> {
    type Output = ();

    fn text(self, text: &'a Text) {
        FieldViewer::text(self, text);
    }

    fn item<T: Item>(self, item: &'a T, _: Token) {
        item.parts(self);
    }
}

pub fn clone<C: Choice>(choice: &C) -> C {
    let (token, held) = choice.show(AsAny);
    C::make(token, Cloned(held)).expect("`choice!` shows a variant with its own token")
}

struct AsAny;

impl<'a> Viewer<'a> for AsAny {
    type Output = (Token, &'a dyn Any);

    fn text(self, text: &'a Text) -> Self::Output {
        (TEXT, text)
    }

    fn item<T: Item>(self, item: &'a T, token: Token) -> Self::Output {
        (token, item)
    }
}

struct Cloned<'a>(&'a dyn Any);

impl Source for Cloned<'_> {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C> {
        self.0.downcast_ref().cloned().map(variant)
    }

    fn item<T: Item + Clone, C>(self, variant: fn(T) -> C) -> Option<C> {
        match self.0.downcast_ref::<T>() {
            Some(item) => Some(variant(item.clone())),
            None => None,
        }
    }
}

pub fn eq<C: Choice>(choice: &C, other: &C) -> bool {
    let (token, held) = other.show(AsAny);
    choice.show(EqualTo(token, held))
}

struct EqualTo<'a>(Token, &'a dyn Any);

impl<'a> Viewer<'a> for EqualTo<'_> {
    type Output = bool;

    fn text(self, text: &'a Text) -> bool {
        self.1.downcast_ref() == Some(text)
    }

    fn item<T: Item + PartialEq>(self, item: &'a T, token: Token) -> bool {
        token == self.0 && matches!(self.1.downcast_ref::<T>(), Some(other) if *item == *other)
    }
}

/// As `derive(Debug)` would. `variants` lists each one's name, and then its tokens.
pub fn debug(choice: &impl Choice, f: &mut fmt::Formatter<'_>, variants: &str) -> fmt::Result {
    let (token, held) = choice.show(AsDebug);
    f.debug_tuple(name_of(token, variants)).field(held).finish()
}

fn name_of(token: Token, variants: &str) -> &str {
    let mut name = "";
    for word in variants.split_whitespace() {
        match word.parse::<Token>() {
            Ok(known) if known == token => return name,
            Ok(_) => {}
            Err(_) => name = word,
        }
    }
    "Text"
}

struct AsDebug;

impl<'a> Viewer<'a> for AsDebug {
    type Output = (Token, &'a dyn Debug);

    fn text(self, text: &'a Text) -> Self::Output {
        (TEXT, text)
    }

    fn item<T: Debug>(self, item: &'a T, token: Token) -> Self::Output {
        (token, item)
    }
}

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

/// The content that is only `text`.
pub fn mixed_content<C: Mixed>(text: impl Into<Text>) -> Vec<C> {
    let text: Text = text.into();
    if text.is_empty() { Vec::new() } else { vec![from(text)] }
}

/// An `Option` of a value whose variant holds that value or a `Box` of it.
struct Held<'a>(&'a mut dyn Any);

impl Source for Held<'_> {
    fn text<C>(self, variant: fn(Text) -> C) -> Option<C> {
        self.0.downcast_mut().and_then(Option::take).map(variant)
    }

    fn item<T: Item, C>(self, variant: fn(T) -> C) -> Option<C> {
        match T::take(self.0) {
            Some(item) => Some(variant(item)),
            None => None,
        }
    }
}
