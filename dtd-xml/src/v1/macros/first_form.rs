//! The macro calls that commit 278229f wrote, in terms of today's. Checked-in files hold them, so
//! the patterns here never change.

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_first_form {
    // Such an element derives `Debug`.
    (element $type:ident = $id:literal in $any:ident $fields:tt) => {
        $crate::__v1_element_mapping!($type $fields, $any, $id);
    };
    (sequence $type:ident in $any:ident, first $first:tt $fields:tt) => {
        $crate::__v1_sequence!($type $fields, $any, $first);
    };
    (attributes $type:ident, count $count:literal $fields:tt) => {
        $crate::__v1_attributes!($type $fields, $count);
    };
    (enumeration $type:ident { $($variant:ident = $value:literal,)+ }) => {
        $crate::__v1_enumeration!($type { $($variant: $value),+ });
    };
    (schema $any:ident; $elements:tt; $entities:literal) => {
        $crate::__v1_compiled!($any, $elements, $entities);
    };

    (text from $type:ident: $from:ty) => {
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(text: $from) -> Self {
                Self::new(text)
            }
        }
    };
    (text display $type:ident) => {
        $crate::__v1_text!(display($type));
    };
    (text plain $type:ident) => {
        impl ::core::default::Default for $type {
            #[inline]
            fn default() -> Self {
                Self::new("")
            }
        }

        impl<Source_: $crate::convert::PlainText<$type>> ::core::convert::From<Source_> for $type {
            fn from(text: Source_) -> Self {
                Self::new(text)
            }
        }
    };
    (text mixed $type:ident) => {
        impl<Source_: $crate::convert::MixedText<$type>> ::core::convert::From<Source_> for $type {
            fn from(text: Source_) -> Self {
                Self { content: $crate::v1::mixed_content(text), ..Self::new() }
            }
        }
    };

    // Such a choice derives `Debug`, and may have a generic `From` of its own.
    (choice $type:ident in $any:ident, one_element true $($rest:tt)*) => {
        $crate::__v1_first_form! { choice $type in $any, elements $($rest)* }
    };
    (choice $type:ident in $any:ident, one_element false $($rest:tt)*) => {
        $crate::__v1_first_form! { choice $type in $any, groups $($rest)* }
    };
    (
        choice $type:ident in $any:ident, $kind:ident $(, text $text:ident)?
        { $([$($first:literal),+] => $variant:ident $(($from:ty))? $($boxed:ident)?,)* }
    ) => {
        $crate::__v1_choice_mapping!($type { $($variant [$($first)+])* }, $any, $kind $(, $text)?);
        $($crate::__v1_from_text!($type::$text);)?
        $($(
            impl ::core::convert::From<$from> for $type {
                #[inline]
                fn from(value: $from) -> Self {
                    Self::$variant(::core::convert::Into::into(value))
                }
            }
        )?)*
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_from_text {
    ($type:ident::$variant:ident) => {
        $crate::__v1_from_text!($type::$variant: &::core::primitive::str, ::std::string::String, $crate::Text);
    };
    ($type:ident::$variant:ident: $($from:ty),+) => {$(
        impl ::core::convert::From<$from> for $type {
            #[inline]
            fn from(text: $from) -> Self {
                Self::$variant(::core::convert::Into::into(text))
            }
        }
    )+};
}
