//! States the auto traits of each element.
//!
//! rustc would infer them by a depth-first walk over every type that an element can hold. In JATS,
//! DocBook or DITA that walk is deeper than its recursion limit, so a program that sent a value to
//! another thread would not compile. An explicit impl ends the walk at each element.

/// `element!` calls it, beside a struct literal that names every field.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_auto_traits {
    ($type:ident) => {
        // SAFETY: rustc checks that every field is `Send + Sync`. Each gets its value in that
        // literal from a function of `__v1_read!`, and all of those have these bounds.
        unsafe impl ::core::marker::Send for $type {}
        // SAFETY: as above.
        unsafe impl ::core::marker::Sync for $type {}
        impl ::core::marker::Unpin for $type {}
        impl ::core::panic::UnwindSafe for $type {}
        impl ::core::panic::RefUnwindSafe for $type {}
    };
}
