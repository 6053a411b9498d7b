//! The macros for structs: elements, sequences and shared attributes.

/// `element!(Type { field: kind(…), … }, AnyElement, id)`. One that can have inclusions has the name of
/// that field as a last argument.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_element {
    ($type:ident { $($field:ident: $kind:ident $arguments:tt),* $(,)? }, $any:ident, $id:literal $(, $included:ident)? $(,)?) => {
        $crate::__v1_element_mapping!($type { $($field: $kind $arguments),* }, $any, $id $(, $included)?);

        #[automatically_derived]
        impl ::core::fmt::Debug for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::v1::debug(self, f, ::core::stringify!($type $($field)*))
            }
        }
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { element $($first_form)* } };
}

/// It states the element's auto traits. rustc would infer them by a depth-first walk over every
/// type that the element can hold. In JATS, DocBook or DITA that walk is deeper than its recursion
/// limit, so a program that sent a value to another thread would not compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_element_mapping {
    ($type:ident { $($field:ident: $kind:ident $arguments:tt),* $(,)? }, $any:ident, $id:literal $(, $included:ident)?) => {
        impl $crate::v1::Item for $type {
            type Dtd = $any;
            const ID: $crate::v1::Token = $id;

            #[inline]
            fn read_fields(reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<Self> {
                $($crate::v1::sgml::begin_host(reader, |this: &Self| &this.$included);)?
                let element = Self { $($field: $crate::__v1_read!($kind $arguments, reader),)* };
                reader.leave();
                ::core::option::Option::Some(element)
            }

            #[inline]
            fn fields<'a, __V: $crate::v1::FieldViewer<'a>>(&'a self, _viewer: &mut __V) {
                $($crate::__v1_sgml!(host $included, _viewer);)?
                $($crate::__v1_show!($kind $arguments, self.$field, _viewer);)*
            }

            #[inline]
            fn visit_children(&mut self, _visit: &mut $crate::v1::Visit<'_>) {
                $($crate::__v1_visit!($kind, self.$field, _visit);)*
            }
        }

        $crate::__v1_refill!(element $type { [$($included)?] $($field $kind $arguments)* });
        impl $crate::v1::Single for $type {}
        impl $crate::Element for $type {}

        // SAFETY: rustc has checked that every field is `Send + Sync`. The literal in `read_fields` names
        // them all, and `fields` hands each one to a method of `FieldViewer` with those bounds.
        unsafe impl ::core::marker::Send for $type {}
        // SAFETY: as above.
        unsafe impl ::core::marker::Sync for $type {}
        impl ::core::marker::Unpin for $type {}
        impl ::core::panic::UnwindSafe for $type {}
        impl ::core::panic::RefUnwindSafe for $type {}
    };
}

/// `text!(display(Type))`: `Display` for a `(#PCDATA)` element.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_text {
    (display($type:ident $(,)?) $(,)?) => {
        impl ::core::fmt::Display for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.text, f)
            }
        }
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { text $($first_form)* } };
}

/// `sequence!(Type { field: kind(), … }, AnyElement, [first id, …])`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_sequence {
    ($type:ident { $($field:ident: $kind:ident $arguments:tt),* $(,)? }, $any:ident, [$($first:literal),+ $(,)?] $(,)?) => {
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
                use $crate::v1::FieldViewer as _;
                $($crate::__v1_show!($kind $arguments, self.$field, parts);)*
            }

            #[inline]
            fn visit(&mut self, visit: &mut $crate::v1::Visit<'_>) {
                $($crate::__v1_visit!($kind, self.$field, visit);)*
            }
        }

        $crate::__v1_refill!(sequence $type { [$($first)+] $($field $kind $arguments)* });
        impl $crate::v1::Single for $type {}
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { sequence $($first_form)* } };
}

/// `attributes!(Type { field: kind(offset), … }, count)`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_attributes {
    ($type:ident { $($field:ident: $kind:ident($offset:literal $($parse:tt)*)),* $(,)? }, $count:literal $(,)?) => {
        impl $crate::v1::SharedAttributes for $type {
            const COUNT: ::core::primitive::usize = $count;

            fn unset() -> &'static Self {
                static UNSET: ::std::sync::LazyLock<$type> = ::std::sync::LazyLock::new(::core::default::Default::default);
                &UNSET
            }

            fn read(reader: &mut $crate::v1::Reader<'_>, first: ::core::primitive::usize) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(Self { $($field: $crate::__v1_read!($kind(first + $offset $($parse)*), reader),)* })
            }

            fn fields<'a, __V: $crate::v1::FieldViewer<'a>>(&'a self, first: ::core::primitive::usize, _viewer: &mut __V) {
                $($crate::__v1_show!($kind(first + $offset $($parse)*), self.$field, _viewer);)*
            }
        }
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { attributes $($first_form)* } };
}
