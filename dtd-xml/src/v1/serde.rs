//! What the serde macro expands to calls of. Structs and choices are both maps.

use std::fmt::{self, Display};
use std::marker::PhantomData;
use std::str::FromStr;

use dtd_core::internal::wording::{alternatives, did_you_mean, quoted};
pub use serde_core::de::MapAccess;
use serde_core::de::{DeserializeOwned, DeserializeSeed, Error, Visitor};
pub use serde_core::ser::SerializeMap;
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::SharedAttributes;
use crate::value::serde::Parse;
use crate::{Sparse, Text};

/// A type that is a map.
#[doc(hidden)]
pub trait Entries: Sized {
    fn write<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
    fn read<'de, M: MapAccess<'de>>(map: &mut M) -> Result<Self, M::Error>;
}

/// Shared attributes, whose entries stand among those of their element.
#[doc(hidden)]
pub trait SharedEntries: SharedAttributes {
    /// Reads the value for `key`, if that is one of its own.
    fn read_entry<'de, M: MapAccess<'de>>(
        this: &mut Sparse<Self>,
        key: &str,
        map: &mut M,
    ) -> Result<bool, M::Error>;
}

pub fn serialize_map<T: Entries, S: Serializer>(
    value: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    value.write(&mut map)?;
    map.end()
}

pub fn deserialize_map<'de, T: Entries, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    struct Map<T>(PhantomData<T>);

    impl<'de, T: Entries> Visitor<'de> for Map<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "a map for {}", std::any::type_name::<T>())
        }

        fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<T, M::Error> {
            T::read(&mut map)
        }
    }

    deserializer.deserialize_map(Map(PhantomData))
}

/// A way to serialise a `T`.
pub trait Form<T> {
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// By the type's own impls.
pub struct Own;
/// As a string, since a user's type need not know serde.
pub struct Parsed;
/// As [`Parsed`], inside an `Option`.
pub struct OptionalParsed;

impl<T: Serialize + DeserializeOwned> Form<T> for Own {
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }
}

fn parse<T: FromStr>(text: &str) -> Result<T, String> {
    text.parse()
        .map_err(|_| format!("{} is not a valid {}", quoted(text), std::any::type_name::<T>()))
}

impl<T: FromStr + Display> Form<T> for Parsed {
    fn serialize<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_string(Parse(parse))
    }
}

impl<T: FromStr + Display> Form<Option<T>> for OptionalParsed {
    fn serialize<S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(T::to_string).serialize(serializer)
    }

    fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
        Option::<Text>::deserialize(deserializer)?
            .map(|text| parse(&text).map_err(Error::custom))
            .transpose()
    }
}

struct InForm<F, T>(T, PhantomData<F>);

impl<F: Form<T>, T> Serialize for InForm<F, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        F::serialize(self.0, serializer)
    }
}

impl<'de, F: Form<T>, T> DeserializeSeed<'de> for InForm<F, PhantomData<T>> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        F::deserialize(deserializer)
    }
}

/// A field that is left out when it holds nothing.
pub trait Absent {
    fn is_absent(&self) -> bool;
}

impl<T> Absent for Option<T> {
    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<T> Absent for Vec<T> {
    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

pub fn write_entry<F: Form<T>, T, M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: &T,
) -> Result<(), M::Error> {
    map.serialize_entry(key, &InForm::<F, _>(value, PhantomData))
}

pub fn write_present<F: Form<T>, T: Absent, M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: &T,
) -> Result<(), M::Error> {
    if value.is_absent() { Ok(()) } else { write_entry::<F, T, M>(map, key, value) }
}

pub fn read_value<'de, F: Form<T>, T, M: MapAccess<'de>>(map: &mut M) -> Result<T, M::Error> {
    map.next_value_seed(InForm::<F, _>(PhantomData::<T>, PhantomData))
}

/// Fills `slot` if `found` is its `key`.
pub fn read_entry<'de, F: Form<T>, T, M: MapAccess<'de>>(
    slot: &mut Option<T>,
    key: &'static str,
    found: &str,
    map: &mut M,
) -> Result<bool, M::Error> {
    if found == key && slot.replace(read_value::<F, T, M>(map)?).is_some() {
        return Err(Error::duplicate_field(key));
    }
    Ok(found == key)
}

/// Shared attributes that are being read, with the keys met so far.
#[derive(Default)]
pub struct Gathered<T> {
    pub attributes: Sparse<T>,
    keys: Vec<Text>,
}

pub fn read_shared<'de, T: SharedEntries, M: MapAccess<'de>>(
    slot: &mut Option<Gathered<T>>,
    found: &Text,
    map: &mut M,
) -> Result<bool, M::Error> {
    let Gathered { attributes, keys } = slot.get_or_insert_default();
    if keys.contains(found) {
        return Err(Error::custom(format_args!("duplicate field `{found}`")));
    }
    let is_own = T::read_entry(attributes, found, map)?;
    keys.extend(is_own.then(|| found.clone()));
    Ok(is_own)
}

pub fn required<T, E: Error>(slot: Option<T>, key: &'static str) -> Result<T, E> {
    slot.ok_or_else(|| E::missing_field(key))
}

pub fn or_parsed<T: FromStr, E: Error>(slot: Option<T>, default: &str) -> Result<T, E> {
    slot.map_or_else(
        || parse(default).or_else(|_| parse(default.trim_ascii())).map_err(E::custom),
        Ok,
    )
}

pub fn unknown_key<E: Error>(found: &str, keys: &[&str]) -> E {
    let near = did_you_mean(found, keys.iter().copied()).map(|near| format!("; {near}"));
    E::custom(format_args!("unknown key {}{}", quoted(found), near.unwrap_or_default()))
}

pub fn variant_key<'de, M: MapAccess<'de>>(map: &mut M, keys: &[&str]) -> Result<Text, M::Error> {
    map.next_key()?.ok_or_else(|| {
        Error::custom(format_args!(
            "found an empty map, expected {}",
            alternatives(keys.iter().map(|key| quoted(key)))
        ))
    })
}

pub fn variant<'de, T: Deserialize<'de>, Choice, M: MapAccess<'de>>(
    map: &mut M,
    variant: fn(T) -> Choice,
) -> Result<Choice, M::Error> {
    let value = map.next_value()?;
    match map.next_key::<Text>()? {
        None => Ok(variant(value)),
        Some(second) => Err(Error::custom(format_args!(
            "a choice has one key, but {} is a second",
            quoted(&second)
        ))),
    }
}
