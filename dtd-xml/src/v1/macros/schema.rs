//! The macro for the DTD as a whole.

/// `schema! { AnyElement; ["<!ELEMENT …>", …]; "<!ENTITY …>"; "main.dtd" { "entity" in "folder", … } }`
///
/// The last part is only for a DTD from a file that declares external entities.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_schema {
    (@layout) => { ::core::option::Option::None };
    (@layout $file:literal { $($entity:literal in $folder:literal,)* }) => {
        ::core::option::Option::Some($crate::v1::Layout { file: $file, folders: &[$(($entity, $folder)),*] })
    };
    ($any:ident; [$($element:literal,)*]; $entities:literal $(; $($layout:tt)+)?) => {
        impl $crate::v1::Compiled for $any {
            fn schema() -> &'static $crate::v1::Schema {
                static SCHEMA: ::std::sync::LazyLock<$crate::v1::Schema> = ::std::sync::LazyLock::new(|| {
                    $crate::v1::Schema::compiled(&[$($element),*], $entities, $crate::__v1_schema!(@layout $($($layout)+)?))
                });
                &SCHEMA
            }
        }

        impl $crate::Element for $any {}
    };
}
