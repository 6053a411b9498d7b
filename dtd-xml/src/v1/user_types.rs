//! The types that a user names in the `types` option.

use std::fmt::Display;
use std::str::FromStr;

use dtd_core::internal::wording::quoted;

use crate::Error;
use crate::read::typed::user_types::{Parse, parse_trimming};

/// See `user_type!`.
pub struct Checked<const IS_FIT: bool>;

/// See `user_type!`.
pub trait Then<T: ?Sized> {
    type Type: ?Sized;
}

impl<T: ?Sized, const IS_FIT: bool> Then<T> for Checked<IS_FIT> {
    type Type = T;
}

/// A default from the DTD.
///
/// # Panics
///
/// If the type refuses it. That is a fault in the program's `types` option, which the generator can
/// find only for primitive types, and [`check_default`] for any.
pub fn parsed_literal<T: FromStr>(text: &str) -> T {
    text.parse().or_else(|_| text.trim_ascii().parse()).unwrap_or_else(|_| {
        let name = std::any::type_name::<T>();
        panic!("the DTD's default {text:?} does not parse as `{name}`, which `types` names")
    })
}

/// Fails if [`parsed_literal`] would panic for the default of the attribute `key`.
pub fn check_default<T>(key: &str, text: &str, parse: Parse<T>) -> Result<(), Error> {
    parse_trimming(text, parse).map(drop).map_err(|cause| {
        let message = format!("the default of `{key}` is {}, expected {cause}", quoted(text));
        Error::usage(message).with_help("name a type in `types` that takes it")
    })
}

/// The error of a user's `FromStr`, which need not be `Display`.
pub struct Cause<E>(pub E);

/// For `(&Cause(…)).describe(…)`, method resolution picks the first of these traits if the error is
/// `Display`, and otherwise the second.
pub mod describe {
    use super::{Cause, Display};
    pub use traits::{DescribeAny as _, DescribeDisplay as _};

    mod traits {
        pub trait DescribeDisplay {
            fn describe(&self, type_name: &str) -> String;
        }

        pub trait DescribeAny {
            fn describe(&self, type_name: &str) -> String {
                format!("a value of type `{type_name}`")
            }
        }
    }

    impl<E: Display> traits::DescribeDisplay for Cause<E> {
        fn describe(&self, type_name: &str) -> String {
            format!("a value of type `{type_name}`: {}", self.0)
        }
    }

    impl<E> traits::DescribeAny for &Cause<E> {}
}
