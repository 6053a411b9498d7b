//! The macros for the DTD as a whole.

/// ```text
/// schema!(AnyElement {
///     elements: ["<!ELEMENT …>", …],
///     entities: "<!ENTITY …>",
///     types: ["element …", …],
///     layout: ("main.dtd", [("entity", "folder"), …]),
///     sgml: ("<!SGML …> <!ELEMENT …>", "PUBLIC …"),
///     defaults: [("element@attribute", "value", parse::<Type>("its name")), …],
/// })
/// ```
///
/// `types` is for `xml!`. `layout` is only for a DTD from a file that declares external entities.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_schema {
    ($any:ident { elements: $elements:tt, entities: $entities:tt, types: $types:tt, $($rest:tt)* } $(,)?) => {
        $crate::v1::vocabulary!($any $crate { $elements $entities $types });
        const _: () = {
            $crate::__v1_locals!();
            $crate::__v1_compiled!($any, $elements, $entities, $($rest)*);
        };
    };
    ($($first_form:tt)*) => { $crate::__v1_first_form! { schema $($first_form)* } };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __v1_compiled {
    (
        $any:ident, $elements:tt, $entities:tt
        $(, layout: ($file:literal, $folders:expr $(,)?))?
        $(, sgml: ($sgml:literal, $identifier:literal $(,)?))?
        $(, defaults: [$(($key:literal, $value:literal, $($parse:tt)+)),* $(,)?])?
        $(,)?
    ) => {
        impl $crate::v1::Compiled for $any {
            fn schema() -> &'static $crate::v1::Schema {
                static SCHEMA: ::std::sync::LazyLock<$crate::v1::Schema> = ::std::sync::LazyLock::new(|| {
                    $crate::v1::Schema::compiled(&$elements, $entities)$(.with_layout($file, &$folders))?
                        $(.with_sgml($sgml, $identifier))?
                });
                &SCHEMA
            }

            $(#[inline] fn check_defaults() -> ::core::result::Result<(), $crate::Error> {
                $($crate::v1::check_default($key, $value, $crate::__v1_parse!($($parse)+))?;)*
                ::core::result::Result::Ok(())
            })?
        }

        impl $crate::Element for $any {}
    };
}

/// `sgml!(AnyElement)` is in code generated with `sgml = true`.
#[cfg(feature = "sgml")]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_sgml {
    (host $included:ident, $viewer:ident) => {
        $viewer.begin_host()
    };
    ($any:ident $(,)?) => {
        impl $crate::v1::sgml::CompiledSgml for $any {}
    };
}

#[cfg(not(feature = "sgml"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_sgml {
    (host $included:ident, $viewer:ident) => {};
    ($any:ident $(,)?) => {
        ::core::compile_error!(
            "code generated with `sgml = true` needs the `sgml` feature of dtd-xml"
        );
    };
}

/// Without the feature `macros`, there is no `xml!` to describe the types to.
#[cfg(not(feature = "macros"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_vocabulary {
    ($($description:tt)*) => {};
}

/// `imports!(Name, …)` is a `use` that no lint finds unused.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_imports {
    ($($name:ident),* $(,)?) => {
        $(use $crate::v1::imports::$name;)*
    };
}

/// `locals!(name, …)` lets the code in its block bind these names, and those that the macros use.
///
/// No kind of hygiene keeps a constant or a unit struct from turning a binding of its name into a
/// pattern. A function of that name in a nearer scope does, as a binding may shadow a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_locals {
    ($($name:ident),* $(,)?) => {
        use $crate::v1::locals::*;
        $(use $crate::v1::locals::value as $name;)*
    };
}

/// `user_type!(Alias, Type)` makes `Alias` stand for a type of the user's, if that is fit for a field.
///
/// If not, the constant does not compile. rustc says nothing more about a type that holds an error,
/// so that is the only message, however often the alias is used.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_user_type {
    ($alias:ident, $user:ty) => {
        #[cfg(not(doc))]
        type $alias = <$crate::v1::Checked<{ <$user as $crate::convert::UserType>::IS_FIT }> as $crate::v1::Then<$user>>::Type;
        #[cfg(doc)]
        type $alias = $user;
    };
}
