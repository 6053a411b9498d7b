//! Text in quotes where the `types` option names a type. It is parsed now, or not at all.

use dtd_core::internal::wording::quoted;
use quote::quote;
use syn::Result;

use crate::xml::syntax::Place;
use crate::xml::value::Value;
use crate::xml::vocabulary::Holds;

/// `text`, which is written at `place`, as the value of `owner`.
pub(super) fn parsed(text: &str, place: Place, holds: &Holds, owner: &str) -> Result<Value> {
    let Holds::Primitive(name) = holds else {
        return Err(place.error(format!(
            "{owner} has a type from the `types` option, which cannot be parsed while compiling; \
             give a value of it in braces"
        )));
    };
    macro_rules! parse {
        (exact: $($exact:ident)*; floats: $($float:ident)*) => {
            match &**name {
                $(stringify!($exact) => text.trim_ascii().parse::<$exact>().ok().map(|it| quote!(#it)),)*
                // No literal spells every one.
                $(stringify!($float) => text.trim_ascii().parse().map($float::to_bits).ok().map(|bits| {
                    quote!(::core::primitive::$float::from_bits(#bits))
                }),)*
                _ => None,
            }
        };
    }
    let code =
        parse!(exact: bool i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize; floats: f32 f64);
    code.map(Value::Plain).ok_or_else(|| {
        place
            .error(format!("found {} for {owner}, expected a value of type `{name}`", quoted(text)))
    })
}
