//! An [`Order`] is a list of numbers, and [`Included`] a list of pairs of a place and an element.

use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Included, Order};
use crate::v1::serde::Absent;

impl Serialize for Order {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.places().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Order {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::of)
    }
}

impl Absent for Order {
    fn is_absent(&self) -> bool {
        self.places().is_empty()
    }
}

impl<T: Serialize> Serialize for Included<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.with_places())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Included<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut pairs, mut included) =
            (Vec::<(usize, T)>::deserialize(deserializer)?, Self::default());
        pairs.sort_by_key(|(place, _)| *place);
        pairs.into_iter().for_each(|(place, item)| included.insert(place, item));
        Ok(included)
    }
}

impl<T> Absent for Included<T> {
    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}
