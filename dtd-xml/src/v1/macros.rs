//! The macros that generated code calls, once for each type, to say how its fields map to XML.
//!
//! A field is `name: kind(arguments)`:
//!
//! | Kind | Field |
//! | --- | --- |
//! | `attribute(index)` | an attribute that is required or has a default |
//! | `optional_attribute(index)` | an `#IMPLIED` attribute |
//! | `shared(index)` | a struct of shared attributes, from that index on |
//! | `text()` | the text of a `(#PCDATA)` element |
//! | `required()` | content that matches at least one child |
//! | `optional()` | content that may match none |
//!
//! Attributes and text take a user's type as a last argument. Attributes come first, in order.

/// `schema! { AnyElement; ["<!ELEMENT …>", …]; "<!ENTITY …>" }`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_schema {
    ($any:ident; [$($element:literal,)*]; $entities:literal) => {
        impl $crate::v1::Compiled for $any {
            fn schema() -> &'static $crate::v1::Schema {
                static SCHEMA: ::std::sync::LazyLock<$crate::v1::Schema> =
                    ::std::sync::LazyLock::new(|| $crate::v1::Schema::compiled(&[$($element),*], $entities));
                &SCHEMA
            }
        }

        impl $crate::Element for $any {}
    };
}

/// `element! { Type = id in AnyElement { field: kind(…), … } }`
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
        $crate::__v1_auto_traits!($type);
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

/// `choice! { Type in AnyElement, one_element bool, text Variant { [id, …] => Variant(From) wrap, … } }`
///
/// `text` is only for mixed content. `From` converts to the variant, through `Box::new` if `boxed`
/// follows.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_choice {
    (
        $type:ident in $any:ident, one_element $one_element:literal $(, text $text:ident)?
        { $([$($first:literal),+] => $variant:ident $(($from:ty))? $($boxed:ident)?,)* }
    ) => {
        impl $crate::v1::Item for $type {
            type Dtd = $any;
            const FIRST: &'static [$crate::v1::Token] = &[$($($first,)+)* $($crate::__v1_text_token!($text))?];
            const IS_ELEMENT: ::core::primitive::bool = $one_element;

            fn read(reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<Self> {
                match reader.peek() {
                    $($crate::v1::TEXT => ::core::option::Option::Some(Self::$text(reader.text_run())),)?
                    $($($first)|+ => $crate::v1::read_variant(reader, Self::$variant),)*
                    _ => ::core::option::Option::None,
                }
            }

            fn parts<'a>(&'a self, _parts: &mut $crate::v1::Parts<'a>) {
                match *self {
                    $(Self::$text(ref text) => _parts.text(text),)?
                    $(Self::$variant(ref item) => $crate::v1::Item::parts(item, _parts),)*
                }
            }

            #[inline]
            fn visit(&mut self, _visit: &mut $crate::v1::Visit<'_>) {
                match *self {
                    $(Self::$text(_) => {})?
                    $(Self::$variant(ref mut item) => $crate::v1::Item::visit(item, _visit),)*
                }
            }
        }

        #[automatically_derived]
        impl ::core::clone::Clone for $type {
            #[inline]
            fn clone(&self) -> Self {
                match *self {
                    $(Self::$text(ref text) => $crate::v1::clone_variant(text, Self::$text),)?
                    $(Self::$variant(ref item) => $crate::v1::clone_variant(item, Self::$variant),)*
                }
            }
        }

        impl $crate::v1::Single for $type {}

        $($crate::__v1_from_text!($type::$text: &::core::primitive::str, ::std::string::String, $crate::Text);)?
        $($crate::__v1_from!($type::$variant $(($from))? $($boxed)?);)*
    };
}

/// `enumeration! { Type { Variant = "value", … } }`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_enumeration {
    ($type:ident { $($variant:ident = $value:literal,)+ }) => {
        impl $type {
            /// Every value, in the order of the DTD.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The value as XML writes it.
            #[inline]
            pub const fn as_str(self) -> &'static ::core::primitive::str {
                const VALUES: &[&::core::primitive::str] = &[$($value),+];
                VALUES[self as ::core::primitive::usize]
            }
        }

        impl ::core::fmt::Display for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::str::FromStr for $type {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &::core::primitive::str) -> ::core::result::Result<Self, $crate::Error> {
                $crate::v1::parse_enumeration(text, Self::ALL, Self::as_str)
            }
        }

        impl $crate::v1::AttributeValue for $type {
            #[inline]
            fn read(given: $crate::v1::Given<'_>) -> Self {
                Self::ALL[given.variant()]
            }

            #[inline]
            fn value(&self) -> $crate::v1::Value<'_> {
                $crate::v1::Value::Checked(self.as_str())
            }
        }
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

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_read {
    (optional_attribute($index:expr), $reader:ident) => {
        $reader.optional_attribute($index)
    };
    (optional(), $reader:ident) => {
        $crate::v1::Item::read_or_default($reader)
    };
    (required(), $reader:ident) => {
        $crate::v1::Item::read($reader)?
    };
    (shared($index:expr), $reader:ident) => {
        $crate::v1::read_shared($reader, $index)
    };
    (attribute($index:expr), $reader:ident) => {
        $reader.attribute($index)
    };
    (text(), $reader:ident) => {
        $reader.text()
    };
    (text($user:ty), $reader:ident) => {
        $reader.parsed_text($crate::__v1_parse!($user))?
    };
    (attribute($index:expr, $user:ty), $reader:ident) => {
        $reader.parsed_attribute($index, $crate::__v1_parse!($user))?
    };
    (optional_attribute($index:expr, $user:ty), $reader:ident) => {
        $reader.parsed_attribute($index, $crate::__v1_parse!($user))
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_parse {
    ($user:ty) => {
        |text| {
            #[allow(unused_imports)]
            use $crate::v1::{DescribeAny as _, DescribeDisplay as _};
            <$user as ::core::str::FromStr>::from_str(text)
                .map_err(|cause| (&$crate::v1::Cause(cause)).describe(::core::stringify!($user)))
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_parts {
    (optional_attribute($index:expr), $value:expr, $parts:ident) => {
        $parts.optional_attribute($index, &$value)
    };
    (shared($index:expr), $value:expr, $parts:ident) => {
        $parts.shared($index, &$value)
    };
    (attribute($index:expr), $value:expr, $parts:ident) => {
        $parts.attribute($index, &$value)
    };
    (text(), $value:expr, $parts:ident) => {
        $parts.text(&$value)
    };
    ($content:ident(), $value:expr, $parts:ident) => {
        $crate::v1::Item::parts(&$value, $parts)
    };
    (text($user:ty), $value:expr, $parts:ident) => {
        $parts.parsed_text(&$value)
    };
    (attribute($index:expr, $user:ty), $value:expr, $parts:ident) => {
        $parts.parsed_attribute($index, ::core::option::Option::Some(&$value))
    };
    (optional_attribute($index:expr, $user:ty), $value:expr, $parts:ident) => {
        $parts.parsed_attribute($index, $value.as_ref())
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_visit {
    (required, $value:expr, $visit:ident) => {
        $crate::v1::Item::visit(&mut $value, $visit)
    };
    (optional, $value:expr, $visit:ident) => {
        $crate::v1::Item::visit(&mut $value, $visit)
    };
    ($other:ident, $value:expr, $visit:ident) => {};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_text_token {
    ($variant:ident) => {
        $crate::v1::TEXT
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_from_text {
    ($type:ident::$variant:ident: $($from:ty),+) => {$(
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(text: $from) -> Self {
                Self::$variant(::core::convert::Into::into(text))
            }
        }
    )+};
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_from {
    ($type:ident::$variant:ident($from:ty)) => {
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(value: $from) -> Self {
                Self::$variant(value)
            }
        }
    };
    ($type:ident::$variant:ident($from:ty) boxed) => {
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(value: $from) -> Self {
                Self::$variant(::std::boxed::Box::new(value))
            }
        }
    };
    ($type:ident::$variant:ident) => {};
}
