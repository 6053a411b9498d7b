//! The macros for structs: elements, sequences and shared attributes.

/// `element! { Type = id in AnyElement { field: kind(…), … } }`
///
/// It states the element's auto traits. rustc would infer them by a depth-first walk over every
/// type that the element can hold. In JATS, DocBook or DITA that walk is deeper than its recursion
/// limit, so a program that sent a value to another thread would not compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_element {
    ($type:ident = $id:literal in $any:ident { $($field:ident: $kind:ident $arguments:tt,)* }) => {
        impl $crate::v1::Item for $type {
            type Dtd = $any;
            const FIRST: &'static [$crate::v1::Token] = &[$id];
            const IS_ELEMENT: ::core::primitive::bool = true;

            fn read(reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<Self> {
                if !reader.enter($id) {
                    return ::core::option::Option::None;
                }
                let element = Self { $($field: $crate::__v1_read!($kind $arguments, reader),)* };
                reader.leave();
                ::core::option::Option::Some(element)
            }

            #[inline]
            fn parts<'a>(&'a self, parts: &mut $crate::v1::Parts<'a>) {
                parts.element(self, &$crate::v1::Class { schema: <$any as $crate::v1::Compiled>::schema, id: $id });
            }

            #[inline]
            fn visit(&mut self, visit: &mut $crate::v1::Visit<'_>) {
                visit(self);
                $($crate::__v1_visit!($kind, self.$field, visit);)*
            }
        }

        impl $crate::v1::Object for $type {
            fn fields<'a>(&'a self, _parts: &mut $crate::v1::Parts<'a>) {
                $($crate::__v1_parts!($kind $arguments, self.$field, _parts);)*
            }
        }

        impl $crate::v1::Single for $type {}
        impl $crate::Element for $type {}

        // SAFETY: rustc has checked that every field is `Send + Sync`. The literal in `read` names
        // them all, and `fields` hands each one to a function of `__v1_parts!` with those bounds.
        unsafe impl ::core::marker::Send for $type {}
        // SAFETY: as above.
        unsafe impl ::core::marker::Sync for $type {}
        impl ::core::marker::Unpin for $type {}
        impl ::core::panic::UnwindSafe for $type {}
        impl ::core::panic::RefUnwindSafe for $type {}
    };
}

/// `text! { kind Type }`: the conversions of an element that holds text.
///
/// `display` is for any `(#PCDATA)` element. The others are for one that requires nothing else:
/// `plain` if it holds `Text`, `from Type: UserType` if not, and `mixed` for mixed content.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_text {
    (display $type:ident) => {
        impl ::core::fmt::Display for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.text, f)
            }
        }
    };
    (plain $type:ident) => {
        impl ::core::default::Default for $type {
            #[inline]
            fn default() -> Self {
                Self::new("")
            }
        }
        $crate::__v1_text!(from $type: &::core::primitive::str, ::std::string::String, &::std::string::String, $crate::Text);
    };
    (from $type:ident: $($from:ty),+) => {$(
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(text: $from) -> Self {
                Self::new(text)
            }
        }
    )+};
    (mixed $type:ident) => {
        $crate::__v1_text!(mixed $type: &::core::primitive::str, ::std::string::String);
    };
    (mixed $type:ident: $($from:ty),+) => {$(
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(text: $from) -> Self {
                if text.is_empty() { Self::new() } else { Self::new().with_content(text) }
            }
        }
    )+};
}

/// `sequence! { Type in AnyElement, first [id, …] { field: kind(), … } }`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_sequence {
    ($type:ident in $any:ident, first [$($first:literal),+] { $($field:ident: $kind:ident $arguments:tt,)* }) => {
        impl $crate::v1::Item for $type {
            type Dtd = $any;
            const FIRST: &'static [$crate::v1::Token] = &[$($first),+];
            const IS_ELEMENT: ::core::primitive::bool = false;

            fn read(reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<Self> {
                match reader.peek() {
                    $($first)|+ => ::core::option::Option::Some(Self {
                        $($field: $crate::__v1_read!($kind $arguments, reader),)*
                    }),
                    _ => ::core::option::Option::None,
                }
            }

            fn parts<'a>(&'a self, parts: &mut $crate::v1::Parts<'a>) {
                $($crate::v1::Item::parts(&self.$field, parts);)*
            }

            #[inline]
            fn visit(&mut self, visit: &mut $crate::v1::Visit<'_>) {
                $($crate::v1::Item::visit(&mut self.$field, visit);)*
            }
        }

        impl $crate::v1::Single for $type {}
    };
}

/// `attributes! { Type, count N { field: kind(offset), … } }`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_attributes {
    ($type:ident, count $count:literal { $($field:ident: $kind:ident($offset:literal $(, $user:ty)?),)* }) => {
        impl $crate::v1::SharedAttributes for $type {
            const COUNT: ::core::primitive::usize = $count;

            fn unset() -> &'static Self {
                static UNSET: ::std::sync::LazyLock<$type> = ::std::sync::LazyLock::new(::core::default::Default::default);
                &UNSET
            }

            fn read(reader: &mut $crate::v1::Reader<'_>, first: ::core::primitive::usize) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(Self { $($field: $crate::__v1_read!($kind(first + $offset $(, $user)?), reader),)* })
            }

            fn fields<'a>(&'a self, first: ::core::primitive::usize, parts: &mut $crate::v1::Parts<'a>) {
                $($crate::__v1_parts!($kind(first + $offset $(, $user)?), self.$field, parts);)*
            }
        }
    };
}
