//! The types of the fields in generated structs.

mod non_empty;
#[cfg(feature = "serde")]
pub(crate) mod serde;
mod small_str;
mod sparse;
mod text;
mod token;

pub use non_empty::NonEmpty;
pub use sparse::Sparse;
pub use text::Text;
pub use token::{EntityName, Id, IdRef, NmToken};

/// Lets a wrapper of a string read, compare and print as one.
macro_rules! string_traits {
    ($type:ident) => {
        impl std::ops::Deref for $type {
            type Target = str;

            #[inline]
            fn deref(&self) -> &str {
                self.as_str()
            }
        }

        impl AsRef<str> for $type {
            fn as_ref(&self) -> &str {
                self
            }
        }

        impl std::borrow::Borrow<str> for $type {
            fn borrow(&self) -> &str {
                self
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self)
            }
        }

        impl std::fmt::Debug for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Debug::fmt(self.as_str(), f)
            }
        }

        impl From<$type> for String {
            fn from(value: $type) -> Self {
                value.as_str().to_owned()
            }
        }

        $crate::value::string_traits!($type == str);
        $crate::value::string_traits!($type == &str);
        $crate::value::string_traits!($type == String);
    };
    ($type:ident == $other:ty) => {
        impl PartialEq<$other> for $type {
            fn eq(&self, other: &$other) -> bool {
                self[..] == other[..]
            }
        }

        impl PartialEq<$type> for $other {
            fn eq(&self, other: &$type) -> bool {
                self[..] == other[..]
            }
        }
    };
}
use string_traits;
