//! The macro for the DTD as a whole.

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
