//! The value types in serde's data model. Deserialising checks what their constructors check.

use std::fmt;

use serde_core::de::{self, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::{EntityName, Id, IdRef, NmToken, NonEmpty, Text};

macro_rules! as_strings {
    ($($type:ident)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_string(Parse(str::parse))
            }
        }
    )*};
}
as_strings!(Text Id IdRef NmToken EntityName);

/// Visits a string, and parses it with the function.
///
/// Give it to `deserialize_string`: ciborium serves `deserialize_str` from a buffer of 4 KiB.
pub struct Parse<T, E>(pub fn(&str) -> Result<T, E>);

impl<T, Cause: fmt::Display> Visitor<'_> for Parse<T, Cause> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        self.0(text).map_err(E::custom)
    }
}

impl<T: Serialize> Serialize for NonEmpty<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for NonEmpty<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_vec(Vec::deserialize(deserializer)?)
            .ok_or_else(|| de::Error::invalid_length(0, &"at least one item"))
    }
}
