//! The macros for enums: choices and enumerated attributes.

/// `choice!(Type { Variant: starts::<From>(id | …), … }, AnyElement, kind, Text)`
///
/// `From` is there if it is all that the variant holds, boxed or not, and so is a `Variant` of it. The kind
/// is `elements` if each variant is one element, `any` for `AnyContent`, and otherwise `groups`.
/// `Text` is only for mixed content.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_choice {
    (
        $type:ident { $($variant:ident: starts $(::<$from:ident $(,)?>)? ($($first:literal)|+ $(,)?)),* $(,)? },
        $any:ident, $kind:ident $(, $text:ident)? $(,)?
    ) => {
        $crate::__v1_choice_mapping!($type { $($variant [$($first)+])* }, $any, $kind $(, $text)?);
        $($(impl $crate::convert::Variant<$type> for $from {})?)*

        #[automatically_derived]
        impl ::core::fmt::Debug for $type {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::v1::choice::debug(self, f, ::core::stringify!($($variant $($first)+)*))
            }
        }
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { choice $($first_form)* } };
}

/// `equality!(Type)`: `PartialEq` for a choice that does not derive it.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_equality {
    ($type:ident $(,)?) => {
        #[automatically_derived]
        impl ::core::cmp::PartialEq for $type {
            #[inline]
            fn eq(&self, other: &Self) -> ::core::primitive::bool {
                $crate::v1::choice::eq(self, other)
            }
        }
    };
}

/// rustc's time goes to the arms of these matches, so there are as few matches as will do.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_choice_mapping {
    ($type:ident { $($variant:ident [$first:literal $($other:literal)*])* }, $any:ident, $kind:ident $(, $text:ident)?) => {
        impl $crate::v1::Choice for $type {
            #[inline]
            fn make<__S: $crate::v1::choice::Source>(token: $crate::v1::Token, _source: __S) -> ::core::option::Option<Self> {
                match token {
                    $($crate::v1::TEXT => _source.text(Self::$text),)?
                    $($first $(| $other)* => _source.item(Self::$variant),)*
                    _ => ::core::option::Option::None,
                }
            }

            #[inline]
            fn show<'a, __V: $crate::v1::choice::Viewer<'a>>(&'a self, _viewer: __V) -> __V::Output {
                match *self {
                    $(Self::$text(ref text) => _viewer.text(text),)?
                    $(Self::$variant(ref item) => _viewer.item(item, $first),)*
                }
            }
        }

        impl $crate::v1::Item for $type {
            type Dtd = $any;
            const FIRST: &'static [$crate::v1::Token] = &[$($first, $($other,)*)* $($crate::__v1_text_token!($text))?];
            const IS_ELEMENT: ::core::primitive::bool = $crate::v1::choice::kind::$kind;

            fn read(reader: &mut $crate::v1::Reader<'_>) -> ::core::option::Option<Self> {
                $crate::v1::choice::read(reader)
            }

            fn parts<'a>(&'a self, parts: &mut $crate::v1::Parts<'a>) {
                $crate::v1::Choice::show(self, parts)
            }

            #[inline]
            fn visit(&mut self, _visit: &mut $crate::v1::Visit<'_>) {
                $crate::__v1_visit_variant!(self, _visit, $($text)? $($variant)*)
            }
        }

        #[automatically_derived]
        impl ::core::clone::Clone for $type {
            #[inline]
            fn clone(&self) -> Self {
                $crate::v1::choice::clone(self)
            }
        }

        $crate::__v1_refill!(choice $type { $($variant [$first $($other)*])* });
        impl $crate::v1::Single for $type {}
        $($crate::__v1_mixed!($type, $text);)?
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_visit_variant {
    ($choice:ident, $visit:ident,) => {
        match *$choice {}
    };
    ($choice:ident, $visit:ident, $($variant:ident)+) => {
        $visit.item(match *$choice { $(Self::$variant(ref mut item) => item,)+ })
    };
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
macro_rules! __v1_mixed {
    ($type:ident, $variant:ident) => {
        impl $crate::v1::choice::Mixed for $type {}
    };
}

/// `enumeration!(Type { Variant: "value", … })`
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_enumeration {
    ($type:ident { $($variant:ident: $value:literal),+ $(,)? } $(,)?) => {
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
            const MEMORY_A_BYTE: ::core::primitive::usize = 0;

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
    ($($first_form:tt)*) => { $crate::__v1_first_form! { enumeration $($first_form)* } };
}
