//! The bounds of constructors, `with_` methods and conversions.
//!
//! They are here to be read when the compiler names one. Each is implemented for you: to have a type
//! of your own convert, implement [`From`].

use std::fmt::{Debug, Display};
use std::str::FromStr;

use crate::v1::choice::{Mixed, Payload};
use crate::{NonEmpty, Text};

/// What converts to an [`Id`](crate::Id), an [`IdRef`](crate::IdRef), an [`NmToken`](crate::NmToken) or
/// an [`EntityName`](crate::EntityName). A string does not, as it may have the wrong form.
#[diagnostic::on_unimplemented(
    message = "found `{Self}`, expected `{T}`",
    label = "not every string has the form that the DTD asks for",
    note = "check it with `{T}::new(…)?`, or write it in `xml!`, which checks it while compiling"
)]
pub trait IntoToken<T>: Into<T> {}

#[diagnostic::do_not_recommend]
impl<T, U: Into<T>> IntoToken<T> for U {}

/// What converts to a [`NonEmpty`]: one item, an array of items, or a tuple of what converts to items.
#[diagnostic::on_unimplemented(
    message = "found `{Self}`, expected at least one `{T}`",
    label = "give one, an array of them, or a `NonEmpty`",
    note = "a `Vec` may be empty, so check it with `NonEmpty::try_from(vec)?`",
    note = "for a choice, give its elements as a tuple `(a, b)`, or add `.map(Into::into)` to their list",
    note = "for a token, check the string with `new(…)?`"
)]
pub trait IntoNonEmpty<T>: Into<NonEmpty<T>> {}

#[diagnostic::do_not_recommend]
impl<T, U: Into<NonEmpty<T>>> IntoNonEmpty<T> for U {}

/// What converts to the choice `C`: any of its branches, and text if it is mixed content.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not one of the choices of `{C}`",
    label = "the variants of `{C}` list what the DTD allows here",
    note = "where a branch has a `+`, give one element, an array, or `NonEmpty::try_from(vec)?`"
)]
pub trait IntoChoice<C>: Into<C> {}

#[diagnostic::do_not_recommend]
impl<C, U: Into<C>> IntoChoice<C> for U {}

/// What one variant of the choice `C` holds.
#[diagnostic::on_unimplemented(message = "`{Self}` is not one of the choices of `{C}`")]
pub trait Variant<C>: Payload {}

#[diagnostic::do_not_recommend]
impl<C: Mixed> Variant<C> for &str {}
#[diagnostic::do_not_recommend]
impl<C: Mixed> Variant<C> for String {}
#[diagnostic::do_not_recommend]
impl<C: Mixed> Variant<C> for Text {}

/// The strings that convert to `E`, an element that holds only text.
// With `E` as a parameter, rustc can see that nobody else will implement it for that element. So a
// user may still add a `From` of their own.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither text nor a `{E}`")]
pub trait PlainText<E>: Into<Text> {}

#[diagnostic::do_not_recommend]
impl<E> PlainText<E> for &str {}
#[diagnostic::do_not_recommend]
impl<E> PlainText<E> for String {}
#[diagnostic::do_not_recommend]
impl<E> PlainText<E> for &String {}
#[diagnostic::do_not_recommend]
impl<E> PlainText<E> for Text {}

/// The strings that convert to `E`, an element that holds text among elements.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither a string nor a `{E}`")]
pub trait MixedText<E>: Into<Text> {}

#[diagnostic::do_not_recommend]
impl<E> MixedText<E> for &str {}
#[diagnostic::do_not_recommend]
impl<E> MixedText<E> for String {}

/// What the `types` option can name.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the type of an element's text or of an attribute",
    label = "it needs `FromStr + Display + Debug + Clone + PartialEq + Send + Sync`"
)]
pub trait UserType {
    #[doc(hidden)]
    const IS_FIT: bool = true;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr + Display + Debug + Clone + PartialEq + Send + Sync + 'static> UserType for T {}
