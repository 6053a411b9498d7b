//! What each kind of field does when it is read, shown or visited.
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
//! | `optional(unless_blank)`, `optional(without_blanks)` | an `Option` or a `Vec` of an element with a user's type |
//! | `order(member, …)` | the order of an `&` group. Its members come next, as `member()` or `optional_member()` |
//! | `included()` | the last field of an element that can have inclusions |
//!
//! Attributes and text of a user's type have `parse::<Type>("its name")` as a last argument.
//! Attributes come first, in order.

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_read {
    (optional(), $reader:ident) => {
        $crate::v1::Item::read_or_default($reader)
    };
    (optional_attribute($index:expr $(,)?), $reader:ident) => {
        $crate::v1::read::optional_attribute($reader, $index)
    };
    (required(), $reader:ident) => {
        $crate::__v1_or_stop!($crate::v1::Item::read($reader))
    };
    (shared($index:expr $(,)?), $reader:ident) => {
        $crate::v1::read::shared($reader, $index)
    };
    (attribute($index:expr $(,)?), $reader:ident) => {
        $crate::v1::read::attribute($reader, $index)
    };
    (text(), $reader:ident) => {
        $crate::v1::read::text($reader)
    };
    (optional($read:ident $(,)?), $reader:ident) => {
        $crate::v1::read::$read($reader)
    };
    (order($($member:ident),+ $(,)?), $reader:ident) => {
        $crate::v1::sgml::members($reader, &[$($crate::v1::sgml::item_of(|this: &Self| &this.$member)),+])
    };
    (member(), $reader:ident) => {
        $crate::v1::sgml::member($reader)?
    };
    (optional_member(), $reader:ident) => {
        $crate::v1::sgml::member($reader).unwrap_or_default()
    };
    (included(), $reader:ident) => {
        $crate::v1::sgml::included($reader)
    };
    (text($($parse:tt)+), $reader:ident) => {
        $crate::v1::read::parsed_text($reader, $crate::__v1_parse!($($parse)+))?
    };
    (attribute($index:expr, $($parse:tt)+), $reader:ident) => {
        $crate::v1::read::parsed_attribute($reader, $index, $crate::__v1_parse!($($parse)+))?
    };
    (optional_attribute($index:expr, $($parse:tt)+), $reader:ident) => {
        $crate::v1::read::parsed_attribute($reader, $index, $crate::__v1_parse!($($parse)+))
    };
}

/// `?`, without the two functions that it would compile for each type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_or_stop {
    ($option:expr) => {
        match $option {
            ::core::option::Option::Some(value) => value,
            ::core::option::Option::None => return ::core::option::Option::None,
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_parse {
    (parse::<$user:ty $(,)?>($name:expr $(,)?) $(,)?) => {
        |text| {
            use $crate::v1::describe::*;
            <$user as ::core::str::FromStr>::from_str(text)
                .map_err(|cause| (&$crate::v1::Cause(cause)).describe($name))
        }
    };
    ($first_form:ty) => {
        $crate::__v1_parse!(parse::<$first_form>(::core::stringify!($first_form)))
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_show {
    (optional_attribute($index:expr $(,)?), $value:expr, $viewer:ident) => {
        $viewer.optional_attribute($index, &$value)
    };
    (shared($index:expr $(,)?), $value:expr, $viewer:ident) => {
        $viewer.shared($index, &$value)
    };
    (attribute($index:expr $(,)?), $value:expr, $viewer:ident) => {
        $viewer.attribute($index, &$value)
    };
    (text(), $value:expr, $viewer:ident) => {
        $viewer.text(&$value)
    };
    (optional(), $value:expr, $viewer:ident) => {
        $viewer.content(&$value)
    };
    (required(), $value:expr, $viewer:ident) => {
        $viewer.content(&$value)
    };
    (included(), $value:expr, $viewer:ident) => {
        $viewer.included(&$value)
    };
    ($member:ident(), $value:expr, $viewer:ident) => {
        $viewer.member(&$value)
    };
    (order($($member:ident),+ $(,)?), $value:expr, $viewer:ident) => {
        $viewer.order(&$value, [$(::core::stringify!($member)),+].len())
    };
    (optional($read:ident $(,)?), $value:expr, $viewer:ident) => {
        $viewer.content(&$value)
    };
    (text($($parse:tt)+), $value:expr, $viewer:ident) => {
        $viewer.parsed_text(&$value)
    };
    (attribute($index:expr, $($parse:tt)+), $value:expr, $viewer:ident) => {
        $viewer.parsed_attribute($index, &$value)
    };
    (optional_attribute($index:expr, $($parse:tt)+), $value:expr, $viewer:ident) => {
        $viewer.optional_parsed_attribute($index, &$value)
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
    (member, $value:expr, $visit:ident) => {
        $crate::v1::Item::visit(&mut $value, $visit)
    };
    (optional_member, $value:expr, $visit:ident) => {
        $crate::v1::Item::visit(&mut $value, $visit)
    };
    (included, $value:expr, $visit:ident) => {
        $crate::v1::sgml::visit(&mut $value, $visit)
    };
    ($other:ident, $value:expr, $visit:ident) => {};
}
