//! What a witness says of calls to the support macros.
//!
//! This records what `dtd_xml::v1` implemented when it was released, whatever it expands to today.

use anyhow::{Result, bail};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{
    Ident, LitBool, LitInt, LitStr, Macro, Token, Type, braced, bracketed, parenthesized, token,
};

use super::witness::{Witness, source};

const STR: &str = "&::core::primitive::str";
const STRING: &str = "::std::string::String";
const STRING_REF: &str = "&::std::string::String";
const TEXT: &str = "::dtd_xml::Text";

pub fn add_call(witness: &mut Witness, call: &Macro) -> Result<()> {
    let path = source(&call.path);
    let add = match path.strip_prefix("::dtd_xml::") {
        Some("v1::attributes") => attributes,
        Some("v1::choice") => choice,
        Some("v1::element") => element,
        Some("v1::enumeration") => enumeration,
        Some("v1::schema") => schema,
        Some("v1::sequence") => sequence,
        Some("v1::text") => text,
        _ => bail!("unknown macro `{path}`"),
    };
    let parser = |input: ParseStream<'_>| add(witness, input);
    Ok(parser.parse2(call.tokens.clone())?)
}

/// `Type, …`
fn attributes(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    witness.bound(input.parse::<Ident>()?, "SharedAttributes");
    skip(input)
}

/// `Type in AnyElement, one_element bool, text Variant { [id, …] => Variant(From) boxed, … }`
fn choice(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    let name = input.parse()?;
    content(witness, &name, input)?;
    witness.bound(&name, "Clone");
    let _: (Token![,], Ident, LitBool) = (input.parse()?, input.parse()?, input.parse()?);
    if input.parse::<Option<Token![,]>>()?.is_some() {
        let _text_variant: (Ident, Ident) = (input.parse()?, input.parse()?);
        [STR, STRING, TEXT].iter().for_each(|from| witness.conversion(&name, from));
    }

    let variants;
    braced!(variants in input);
    while !variants.is_empty() {
        let ids;
        bracketed!(ids in variants);
        skip(&ids)?;
        let _variant: (Token![=>], Ident) = (variants.parse()?, variants.parse()?);
        if variants.peek(token::Paren) {
            let from;
            parenthesized!(from in variants);
            witness.conversion(&name, source(&from.parse::<Type>()?));
        }
        let _boxed: (Option<Ident>, Token![,]) = (variants.parse()?, variants.parse()?);
    }
    Ok(())
}

/// `Type = id in AnyElement …`
fn element(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    let (name, _, _): (Ident, Token![=], LitInt) = (input.parse()?, input.parse()?, input.parse()?);
    witness.bound(&name, "Element");
    content(witness, &name, input)?;
    skip(input)
}

/// `Type { Variant = "value", … }`
fn enumeration(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    let name: Ident = input.parse()?;
    witness.bound(&name, "Display");
    witness.bound(&name, "FromStr");
    witness.state(&name, format!("let _: &'static [{name}] = {name}::ALL;"));
    witness.state(&name, format!("let _: fn({name}) -> &'static str = {name}::as_str;"));

    let variants;
    braced!(variants in input);
    witness.state(&name, "const _: () = {".to_owned());
    let mut all = Vec::new();
    while !variants.is_empty() {
        let (variant, _, value, _): (Ident, Token![=], LitStr, Token![,]) =
            (variants.parse()?, variants.parse()?, variants.parse()?, variants.parse()?);
        let (path, value) = (format!("{name}::{variant}"), value.value());
        let (place, text) = (all.len(), format!("value::equal({path}.as_str(), {value:?})"));
        witness.state(&name, format!("    assert!({path} as usize == {place} && {text});"));
        all.push(path);
    }
    witness.state(&name, format!("    assert!(matches!({name}::ALL, [{}]));", all.join(", ")));
    witness.state(&name, "};".to_owned());
    Ok(())
}

/// `AnyElement; …`
fn schema(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    witness.bound(input.parse::<Ident>()?, "Element");
    skip(input)
}

/// `Type in AnyElement, …`
fn sequence(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    content(witness, &input.parse()?, input)?;
    skip(input)
}

/// `kind Type`
fn text(witness: &mut Witness, input: ParseStream<'_>) -> syn::Result<()> {
    let (kind, name): (Ident, Ident) = (input.parse()?, input.parse()?);
    let (bounds, conversions): (&[_], &[_]) = match kind.to_string().as_str() {
        "display" => (&["Display"], &[]),
        "plain" => (&["Default"], &[STR, STRING, STRING_REF, TEXT]),
        "mixed" => (&[], &[STR, STRING]),
        _ => return Err(input.error(format!("unknown kind of text `{kind}`"))),
    };
    bounds.iter().for_each(|bound| witness.bound(&name, bound));
    conversions.iter().for_each(|from| witness.conversion(&name, from));
    Ok(())
}

/// `in AnyElement`
fn content(witness: &mut Witness, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
    let (_, root): (Token![in], Ident) = (input.parse()?, input.parse()?);
    witness.state(name, format!("let _ = is::Content::<{name}, {root}>;"));
    Ok(())
}

fn skip(input: ParseStream<'_>) -> syn::Result<()> {
    input.parse::<TokenStream>().map(drop)
}
