//! The macros for enums: choices and enumerated attributes.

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
                    $($crate::v1::TEXT => ::core::option::Option::Some(Self::$text($crate::v1::read::text_run(reader))),)?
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
