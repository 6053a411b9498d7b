// The start of every witness. A DTD may take any capitalised name, even `Option` or `Sized`, so the
// helpers are in modules of their own.
#![allow(unused, nonstandard_style)]

fn main() {}

/// Naming one of these functions asserts its bounds.
mod is {
    use std::{cmp, convert, fmt, hash, ops, panic, str};

    use dtd_xml::{NonEmpty, Sparse};

    pub fn Clone<T: Clone>() {}
    pub fn Copy<T: Copy>() {}
    pub fn Debug<T: fmt::Debug>() {}
    pub fn Default<T: Default>() {}
    pub fn Display<T: fmt::Display>() {}
    pub fn Eq<T: cmp::Eq>() {}
    pub fn From<T: convert::From<U>, U>() {}
    pub fn FromStr<T: str::FromStr<Err = dtd_xml::Error>>() {}
    pub fn Hash<T: hash::Hash>() {}
    pub fn Ord<T: cmp::Ord>() {}
    pub fn PartialEq<T: cmp::PartialEq>() {}
    pub fn PartialOrd<T: cmp::PartialOrd>() {}

    pub fn AutoTraits<T: Send + Sync + Unpin + panic::UnwindSafe + panic::RefUnwindSafe>() {}

    pub fn Element<T: dtd_xml::Element>() {
        // Generic code gets these through a hidden supertrait, where rustdoc does not show them.
        fn implied<T: dtd_xml::Node + Send + Sync + 'static>() {}
        implied::<T>();
    }

    pub fn Content<T: dtd_xml::Node + dtd_xml::Record<Root>, Root>()
    where
        NonEmpty<T>: convert::From<T>,
    {
    }

    pub fn SharedAttributes<T>()
    where
        Sparse<T>: ops::DerefMut<Target = T> + Clone + fmt::Debug + Default + cmp::PartialEq,
    {
    }

    pub fn Alias<T: SameAs<U>, U>() {}
    pub trait SameAs<T> {}
    impl<T> SameAs<T> for T {}
}

mod value {
    pub fn of<T>() -> T {
        unimplemented!()
    }

    /// Only a parameter that takes every `Into<T>` takes this.
    pub fn into<T>() -> impl Into<T> {
        of::<T>()
    }

    pub const fn equal(left: &str, right: &str) -> bool {
        let (mut left, mut right) = (left.as_bytes(), right.as_bytes());
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
            && *a == *b
        {
            (left, right) = (left_rest, right_rest);
        }
        left.is_empty() && right.is_empty()
    }
}
