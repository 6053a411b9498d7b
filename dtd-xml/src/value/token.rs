//! The attribute types whose values are single names.

use std::fmt;
use std::str::FromStr;

use dtd_core::internal::wording::quoted;
use dtd_core::model::AttributeType;

use super::{NonEmpty, Text};
use crate::Error;
use crate::v1::{AttributeValue, Given, Single, Value};

macro_rules! token {
    ($(#[$doc:meta])* $type:ident: $kind:ident) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $type(Text);

        impl $type {
            /// Checks that `value` has the form that XML asks for.
            pub fn new(value: impl AsRef<str>) -> Result<Self, Error> {
                checked(value.as_ref(), &AttributeType::$kind).map(Self)
            }

            /// The value as a string slice.
            #[inline]
            pub fn as_str(&self) -> &str {
                &self.0
            }
        }

        super::string_traits!($type);

        impl FromStr for $type {
            type Err = Error;

            fn from_str(value: &str) -> Result<Self, Error> {
                Self::new(value)
            }
        }

        impl TryFrom<&str> for $type {
            type Error = Error;

            fn try_from(value: &str) -> Result<Self, Error> {
                Self::new(value)
            }
        }

        impl TryFrom<String> for $type {
            type Error = Error;

            fn try_from(value: String) -> Result<Self, Error> {
                Self::new(value)
            }
        }

        impl From<&$type> for $type {
            fn from(value: &$type) -> Self {
                value.clone()
            }
        }

        /// The values with spaces between them, as in an attribute.
        impl fmt::Display for NonEmpty<$type> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self[0])?;
                self[1..].iter().try_for_each(|value| write!(f, " {value}"))
            }
        }

        impl Single for $type {}
        impl Single for &$type {}

        impl AttributeValue for $type {
            #[inline]
            fn read(given: Given<'_>) -> Self {
                Self(given.into_text())
            }

            #[inline]
            fn value(&self) -> Value<'_> {
                Value::Checked(self)
            }
        }

        impl AttributeValue for NonEmpty<$type> {
            const MEMORY_A_BYTE: usize = size_of::<$type>() / "a ".len();

            fn read(given: Given<'_>) -> Self {
                let mut values = given.into_str().split(' ');
                let mut list = NonEmpty::new($type(values.next().unwrap_or_default().into()));
                list.extend(values.map(|value| $type(value.into())));
                list
            }

            fn value(&self) -> Value<'_> {
                match &self[..] {
                    [only] => Value::Checked(only),
                    _ => Value::Display(self),
                }
            }
        }
    };
}

fn checked(value: &str, kind: &AttributeType) -> Result<Text, Error> {
    if kind.allows(value) {
        return Ok(value.into());
    }
    Err(Error::invalid(format!("found {}, expected {}", quoted(value), kind.expectation())))
}

token! {
    /// The value of an `ID` attribute: a name, which writing checks is unique in its document.
    ///
    /// ```
    /// use dtd_xml::{Id, IdRef};
    ///
    /// let id = Id::new("fig-1")?;
    /// assert_eq!(IdRef::from(&id), "fig-1");
    /// assert!(Id::new("1st").is_err());
    /// # Ok::<(), dtd_xml::Error>(())
    /// ```
    Id: Id
}

token! {
    /// The value of an `IDREF` attribute: the [`Id`] of an element in the same document.
    ///
    /// Follow it with an [`IdIndex`](crate::IdIndex).
    IdRef: IdRef
}

token! {
    /// The value of an `NMTOKEN` attribute: one word of letters, digits and `.-_:`.
    NmToken: NmToken
}

token! {
    /// The value of an `ENTITY` attribute: the name of an unparsed entity, such as an image.
    ///
    /// Look it up with [`Document::unparsed_entity`](crate::Document::unparsed_entity).
    EntityName: Entity
}

impl From<Id> for IdRef {
    fn from(id: Id) -> Self {
        Self(id.0)
    }
}

impl From<&Id> for IdRef {
    fn from(id: &Id) -> Self {
        Self(id.0.clone())
    }
}

impl PartialEq<Id> for IdRef {
    fn eq(&self, id: &Id) -> bool {
        self.0 == id.0
    }
}

impl PartialEq<IdRef> for Id {
    fn eq(&self, reference: &IdRef) -> bool {
        self.0 == reference.0
    }
}
