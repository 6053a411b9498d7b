//! What a witness says of the items in a release's generated code.
//!
//! Syntax that is not known here is an error, so that nothing a later release generates is skipped.

use anyhow::{Result, bail, ensure};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Fields, Ident, Item, ItemEnum, ItemStruct, Stmt, Token, Visibility};

use super::witness::{Witness, source};
use super::{impls, macros};

pub fn witness(code: &str) -> Result<Witness> {
    // Docs are a large share of the code, and slow to parse.
    let lines: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("///")).collect();
    let mut witness = Witness::default();
    for item in &syn::parse_file(&lines.join("\n"))?.items {
        add_item(&mut witness, item)?;
    }
    ensure!(!witness.is_empty(), "it has no public types");
    Ok(witness)
}

fn add_item(witness: &mut Witness, item: &Item) -> Result<()> {
    match item {
        Item::Struct(item) if matches!(item.vis, Visibility::Inherited) => Ok(()),
        Item::Struct(item) => add_struct(witness, item),
        Item::Enum(item) => add_enum(witness, item),
        Item::Type(item) => {
            let (alias, target) = (&item.ident, source(&item.ty));
            witness.import(alias);
            witness.state(&target, format!("let _ = is::Alias::<{alias}, {target}>;"));
            Ok(())
        }
        Item::Trait(item) => impls::add_trait(witness, item),
        Item::Impl(item) => impls::add_impl(witness, item),
        Item::Const(item) if item.ident == "_" => add_block(witness, &item.expr),
        _ => bail!("unknown item `{}`", source(item)),
    }
}

fn add_block(witness: &mut Witness, expression: &Expr) -> Result<()> {
    let Expr::Block(block) = expression else { bail!("unknown value `{}`", source(expression)) };
    block.block.stmts.iter().try_for_each(|statement| match statement {
        Stmt::Item(item) => add_item(witness, item),
        Stmt::Macro(call) => macros::add_call(witness, &call.mac),
        _ => bail!("unknown statement `{}`", source(statement)),
    })
}

fn add_struct(witness: &mut Witness, item: &ItemStruct) -> Result<()> {
    let name = &item.ident;
    let fields: Vec<_> = item.fields.members().map(|member| source(&member)).collect();
    witness.state(name, format!("let {name} {{ {} }} = value::of();", fields.join(", ")));
    for (binding, field) in fields.iter().zip(&item.fields) {
        witness.state(name, format!("let _: {} = {binding};", source(&field.ty)));
    }
    add_definition(witness, name, &item.attrs)
}

fn add_enum(witness: &mut Witness, item: &ItemEnum) -> Result<()> {
    let name = &item.ident;
    witness.state(name, format!("match value::of::<{name}>() {{"));
    for variant in &item.variants {
        let arm = match &variant.fields {
            Fields::Unit => " => {}".to_owned(),
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => {
                format!("(payload) => {{ let _: {} = payload; }}", source(&fields.unnamed[0].ty))
            }
            _ => bail!("unknown variant `{}`", source(variant)),
        };
        witness.state(name, format!("    {name}::{}{arm}", variant.ident));
    }
    witness.state(name, "}".to_owned());
    add_definition(witness, name, &item.attrs)
}

fn add_definition(witness: &mut Witness, name: &Ident, attributes: &[Attribute]) -> Result<()> {
    witness.import(name);
    witness.bound(name, "AutoTraits");
    for list in attributes.iter().filter(|attribute| attribute.path().is_ident("derive")) {
        for derive in list.parse_args_with(Punctuated::<Ident, Token![,]>::parse_terminated)? {
            witness.bound(name, derive);
        }
    }
    Ok(())
}
