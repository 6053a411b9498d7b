//! The order in which the members of an `&` group came.

/// The order of the members of SGML's `(a & b)`, so that they are written as they were read. The default
/// is the order of the DTD.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Order(
    /// The members' places in the DTD. Empty if they rise.
    Box<[usize]>,
);

impl Order {
    pub(crate) fn of(places: Vec<usize>) -> Self {
        if places.is_sorted() { Self::default() } else { Self(places.into()) }
    }

    pub(crate) fn places(&self) -> &[usize] {
        &self.0
    }

    /// The places of all `count` members, each once. One that was absent when it was read comes last.
    pub(crate) fn arranged(&self, count: usize) -> impl Iterator<Item = usize> {
        let mut is_left = vec![true; count];
        let all = self.0.iter().copied().chain(0..count);
        all.filter(move |&place| is_left.get_mut(place).is_some_and(std::mem::take))
    }
}
