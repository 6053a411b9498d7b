//! Implements `Refill`. Without the feature `reuse`, it expands to nothing.

#[cfg(not(feature = "reuse"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_refill {
    ($kind:ident $type:ident $parts:tt) => {};
}

#[cfg(feature = "reuse")]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_refill {
    (element $type:ident { [$($included:ident)?] $($field:ident $kind:ident $arguments:tt)* }) => {
        impl $crate::v1::Refill for $type {
            fn refill(&mut self, reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<()> {
                if !reader.enter(<Self as $crate::v1::Item>::ID) {
                    return ::core::option::Option::None;
                }
                $($crate::v1::sgml::begin_host(reader, |this: &Self| &this.$included);)?
                $($crate::__v1_refill!(field $kind $arguments, self.$field, reader);)*
                reader.leave();
                ::core::option::Option::Some(())
            }
        }
    };
    (sequence $type:ident { [$($first:literal)+] $($field:ident $kind:ident $arguments:tt)* }) => {
        impl $crate::v1::Refill for $type {
            fn refill(&mut self, reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<()> {
                let ($($first)|+) = reader.peek() else { return ::core::option::Option::None };
                $($crate::__v1_refill!(field $kind $arguments, self.$field, reader);)*
                ::core::option::Option::Some(())
            }
        }
    };
    (choice $type:ident { $($variant:ident [$($first:literal)+])* }) => {
        impl $crate::v1::Refill for $type {
            #[inline]
            fn refill(&mut self, reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<()> {
                match (reader.peek(), self) {
                    $(($($first)|+, Self::$variant(item)) => $crate::v1::Refill::refill(item, reader),)*
                    (_, this) => $crate::v1::choice::read(reader).map(|other| *this = other),
                }
            }
        }
    };

    (field optional(), $value:expr, $reader:ident) => {
        $crate::v1::Refill::refill_or_default(&mut $value, $reader)
    };
    (field required(), $value:expr, $reader:ident) => {
        $crate::v1::Refill::refill(&mut $value, $reader)?
    };
    (field $kind:ident $arguments:tt, $value:expr, $reader:ident) => {
        $value = $crate::__v1_read!($kind $arguments, $reader)
    };
}
