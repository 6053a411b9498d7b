//! What a witness says of traits, impls and their members.

use anyhow::{Result, bail, ensure};
use quote::ToTokens;
use syn::{
    FnArg, ImplItem, ItemImpl, ItemTrait, Path, PathArguments, ReturnType, Signature, TraitItem,
    Type, TypeParamBound,
};

use super::witness::{Witness, source};

/// A generic function calls each method. Naming that function then asserts an impl.
pub fn add_trait(witness: &mut Witness, item: &ItemTrait) -> Result<()> {
    let signature = format!("has_{0}<__T: generated::{0}>()", item.ident);
    for member in &item.items {
        match member {
            // The one required method is hidden, and only generated code provides it.
            TraitItem::Fn(method) if method.default.is_none() => {}
            TraitItem::Fn(method) => witness.state_in(signature.clone(), call("__T", &method.sig)?),
            _ => bail!("unknown member `{}`", source(member)),
        }
    }
    Ok(())
}

pub fn add_impl(witness: &mut Witness, item: &ItemImpl) -> Result<()> {
    let name = source(&item.self_ty);
    let Some((path, _)) = &item.trait_ else {
        return item.items.iter().try_for_each(|member| add_member(witness, &name, member));
    };
    let assertion = implements(&name, path)?;
    if item.generics.params.is_empty() {
        witness.state(name, assertion);
    } else {
        let generics = source(&item.generics);
        witness.state(name, format!("{{ fn for_any{generics}() {{ {assertion} }} }}"));
    }
    Ok(())
}

fn implements(name: &str, path: &Path) -> Result<String> {
    if let Some(generated_trait) = path.get_ident() {
        return Ok(format!("let _ = has_{generated_trait}::<{name}>;"));
    }
    let Some(last) = path.segments.last() else { bail!("a trait without a name") };
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => format!(", {}", source(&list.args)),
        _ => String::new(),
    };
    Ok(format!("let _ = is::{}::<{name}{arguments}>;", last.ident))
}

fn add_member(witness: &mut Witness, name: &str, member: &ImplItem) -> Result<()> {
    let statement = match member {
        ImplItem::Fn(method) => call(name, &method.sig)?,
        ImplItem::Const(constant) => {
            let (path, value) =
                (format!("{name}::{}", constant.ident), constant.expr.to_token_stream());
            witness.state(name, format!("let _: {} = {path};", source(&constant.ty)));
            format!("const _: () = assert!(value::equal({path}, {value}));")
        }
        _ => bail!("unknown member `{}`", source(member)),
    };
    witness.state(name, statement);
    Ok(())
}

/// A call of a constructor or a builder method of `owner`.
fn call(owner: &str, signature: &Signature) -> Result<String> {
    let returns_self = matches!(&signature.output, ReturnType::Type(_, it) if source(it) == "Self");
    ensure!(returns_self, "unknown method `{}`", source(signature));
    let arguments = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(_) => Ok(format!("value::of::<{owner}>()")),
        FnArg::Typed(parameter) => argument(&parameter.ty),
    });
    let arguments = arguments.collect::<Result<Vec<_>>>()?.join(", ");
    Ok(format!("let _: {owner} = {owner}::{}({arguments});", signature.ident))
}

fn argument(parameter: &Type) -> Result<String> {
    if let Type::ImplTrait(parameter) = parameter
        && let [TypeParamBound::Trait(bound)] = Vec::from_iter(&parameter.bounds)[..]
        && let Some(last) = bound.path.segments.last()
        && last.ident == "Into"
    {
        return Ok(format!("value::into::{}()", source(&last.arguments)));
    }
    ensure!(matches!(parameter, Type::Path(_)), "unknown parameter `{}`", source(parameter));
    Ok(format!("value::of::<{}>()", source(parameter)))
}
