//! The strings that convert to an element that holds text.
//!
//! Each trait has the element as a parameter. The compiler can then see that nobody else will
//! implement it for that element, so a user may still add a `From` of their own.

use super::choice::{self, Mixed};
use crate::Text;

/// What converts to `E`, which holds only text.
#[doc(hidden)]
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

/// What converts to `E`, which holds text among elements.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "`{Self}` is neither a string nor a `{E}`")]
pub trait MixedText<E>: Into<Text> {}

#[diagnostic::do_not_recommend]
impl<E> MixedText<E> for &str {}
#[diagnostic::do_not_recommend]
impl<E> MixedText<E> for String {}

/// The content that is only `text`.
pub fn mixed_content<C: Mixed>(text: impl Into<Text>) -> Vec<C> {
    let text: Text = text.into();
    if text.is_empty() { Vec::new() } else { vec![choice::from(text)] }
}
