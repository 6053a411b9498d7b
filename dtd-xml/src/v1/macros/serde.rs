//! The macro that generated code calls for each type under `serde = true`.
//!
//! A field is `name: presence("key", Form)`. The presence is `required`, `optional`, `empty` for its
//! type's default, `default` with an expression after the form, or `parsed` with the text of one.
//! `shared()` has no arguments. The form is `Own` for a type's own impls, or `Parsed` to go through
//! `Display` and `FromStr`.
//!
//! The arms without parentheses do the work, and are also what commit 278229f wrote.

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_serde {
    (check) => {
        ::core::compile_error!(
            "code generated with `serde = true` needs the `serde` feature of dtd-xml"
        );
    };
    ($($other:tt)*) => {};
}

#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_serde {
    (check) => {};
    (string($type:ident $(,)?) $(,)?) => { $crate::__v1_serde!(string $type); };
    (text($type:ident, $form:ident $(,)?) $(,)?) => { $crate::__v1_serde!(text $type $form); };
    (choice($type:ident { $($variant:ident: $key:literal),* $(,)? } $(,)?) $(,)?) => {
        $crate::__v1_serde!(enum $type { $($variant = $key,)* });
    };
    (attributes($type:ident { $($field:ident: $presence:ident($($key:literal, $form:ident $(, $default:expr)? $(,)?)?)),* $(,)? } $(,)?) $(,)?) => {
        $crate::__v1_serde!(attributes $type { $($field: $presence $($(($default))? $key $form)?,)* });
    };
    ($type:ident { $($field:ident: $presence:ident($($key:literal, $form:ident $(, $default:expr)? $(,)?)?)),* $(,)? } $(,)?) => {
        $crate::__v1_serde!(struct $type { $($field: $presence $($(($default))? $key $form)?,)* });
    };

    (string $type:ident) => {
        $crate::__v1_serde_impls!($type,
            |value, serializer| serializer.serialize_str(value.as_str()),
            |deserializer| <$crate::v1::serde::Parsed as $crate::v1::serde::Form<Self>>::deserialize(deserializer));
    };
    (text $type:ident $form:ident) => {
        $crate::__v1_serde_impls!($type,
            |value, serializer| <$crate::v1::serde::$form as $crate::v1::serde::Form<_>>::serialize(&value.text, serializer),
            |deserializer| <$crate::v1::serde::$form as $crate::v1::serde::Form<_>>::deserialize(deserializer).map(|text| Self { text }));
    };
    (struct $type:ident { $($field:ident: $presence:ident $(($default:expr))? $($key:literal $form:ident)?,)* }) => {
        const _: () = {
            $crate::__v1_locals!($($field),*);

            impl $crate::v1::serde::Entries for $type {
                fn write<__M: $crate::v1::serde::SerializeMap>(&self, _map: &mut __M) -> ::core::result::Result<(), __M::Error> {
                    $($crate::__v1_serde_field!(write $presence $($key $form)?, self.$field, _map)?;)*
                    ::core::result::Result::Ok(())
                }

                fn read<'de, __M: $crate::v1::serde::MapAccess<'de>>(map: &mut __M) -> ::core::result::Result<Self, __M::Error> {
                    $(let mut $field = ::core::option::Option::None;)*
                    while let ::core::option::Option::Some(key) = map.next_key::<$crate::Text>()? {
                        if !($($crate::__v1_serde_field!(read $presence $($key $form)?, $field, key, map)? ||)* false) {
                            return ::core::result::Result::Err($crate::v1::serde::unknown_key(&key, &[$($($key,)?)*]));
                        }
                    }
                    ::core::result::Result::Ok(Self { $($field: $crate::__v1_serde_field!(finish $presence $(($default))? $($key)?, $field),)* })
                }
            }
        };
        $crate::__v1_serde!(map $type);
    };
    (attributes $type:ident { $($field:ident: $presence:ident $(($default:expr))? $key:literal $form:ident,)* }) => {
        impl $crate::v1::serde::SharedEntries for $type {
            fn read_entry<'de, __M: $crate::v1::serde::MapAccess<'de>>(
                this: &mut $crate::Sparse<Self>,
                key: &::core::primitive::str,
                map: &mut __M,
            ) -> ::core::result::Result<::core::primitive::bool, __M::Error> {
                match key {
                    $($key => this.$field = $crate::__v1_serde_field!(value $presence $form, map)?,)*
                    _ => return ::core::result::Result::Ok(false),
                }
                ::core::result::Result::Ok(true)
            }
        }
        $crate::__v1_serde!(struct $type { $($field: $presence $(($default))? $key $form,)* });
    };
    (enum $type:ident { $($variant:ident = $key:literal,)* }) => {
        impl $crate::v1::serde::Entries for $type {
            fn write<__M: $crate::v1::serde::SerializeMap>(&self, _map: &mut __M) -> ::core::result::Result<(), __M::Error> {
                match *self {
                    $(Self::$variant(ref value) => _map.serialize_entry($key, value),)*
                }
            }

            fn read<'de, __M: $crate::v1::serde::MapAccess<'de>>(map: &mut __M) -> ::core::result::Result<Self, __M::Error> {
                const KEYS: &[&::core::primitive::str] = &[$($key),*];
                match $crate::v1::serde::variant_key(map, KEYS)?.as_str() {
                    $($key => $crate::v1::serde::variant(map, Self::$variant),)*
                    other => ::core::result::Result::Err($crate::v1::serde::unknown_key(other, KEYS)),
                }
            }
        }
        $crate::__v1_serde!(map $type);
    };
    (map $type:ident) => {
        $crate::__v1_serde_impls!($type,
            |value, serializer| $crate::v1::serde::serialize_map(value, serializer),
            |deserializer| $crate::v1::serde::deserialize_map(deserializer));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_serde_impls {
    ($type:ident, |$value:ident, $serializer:ident| $write:expr, |$deserializer:ident| $read:expr) => {
        impl $crate::v1::serde::Serialize for $type {
            fn serialize<__S: $crate::v1::serde::Serializer>(
                &self,
                $serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                let $value = self;
                $write
            }
        }

        impl<'de> $crate::v1::serde::Deserialize<'de> for $type {
            fn deserialize<__D: $crate::v1::serde::Deserializer<'de>>(
                $deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $read
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_serde_field {
    (write shared, $value:expr, $map:ident) => { $crate::v1::serde::Entries::write(&*$value, $map) };
    (write optional $key:literal $form:ident, $value:expr, $map:ident) => {
        $crate::v1::serde::write_present::<$crate::__v1_serde_field!(form optional $form), _, _>($map, $key, &$value)
    };
    (write $presence:ident $key:literal $form:ident, $value:expr, $map:ident) => {
        $crate::v1::serde::write_entry::<$crate::v1::serde::$form, _, _>($map, $key, &$value)
    };
    (read shared, $slot:ident, $found:ident, $map:ident) => {
        $crate::v1::serde::read_shared(&mut $slot, &$found, $map)
    };
    (read $presence:ident $key:literal $form:ident, $slot:ident, $found:ident, $map:ident) => {
        $crate::v1::serde::read_entry::<$crate::__v1_serde_field!(form $presence $form), _, _>(&mut $slot, $key, &$found, $map)
    };
    (value $presence:ident $form:ident, $map:ident) => {
        $crate::v1::serde::read_value::<$crate::__v1_serde_field!(form $presence $form), _, _>($map)
    };
    (form optional Parsed) => { $crate::v1::serde::OptionalParsed };
    (form $presence:ident $form:ident) => { $crate::v1::serde::$form };
    (finish shared, $slot:ident) => { $slot.unwrap_or_default().attributes };
    (finish required $key:literal, $slot:ident) => { $crate::v1::serde::required($slot, $key)? };
    (finish default($default:expr) $key:literal, $slot:ident) => { $slot.unwrap_or_else(|| $default) };
    (finish parsed($text:expr) $key:literal, $slot:ident) => { $crate::v1::serde::or_parsed($slot, $text)? };
    (finish $presence:ident $($key:literal)?, $slot:ident) => { $slot.unwrap_or_default() };
}
