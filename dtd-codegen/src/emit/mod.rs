//! From a plan to Rust tokens.
//!
//! The types and their builders are written out. All that reads and writes them is one call of a
//! macro in `dtd_xml::v1` for each type, which is quicker to compile and free to change. The
//! arguments of those calls are expressions, so that they can be laid out like any other code.

mod builders;
mod choices;
mod context;
mod docs;
mod fields;
mod imports;
mod schema;
mod serde;
mod structs;
mod syntax;
mod user_code;
mod vocabulary;

use proc_macro2::TokenStream;
use quote::quote;

use crate::plan::{Shape, TypeId, Use, UseKind};
use context::Scope;
pub(crate) use context::{Context, Medium};
use syntax::ident;
pub(crate) use user_code::UserCode;

/// The code for one type, or for the DTD as a whole.
#[derive(Default)]
pub(crate) struct Code {
    /// What it adds to the user's module.
    pub items: TokenStream,
    /// What it adds to the [block of impls](block_of_impls).
    pub impls: TokenStream,
}

/// The code, in the order in which a file has it.
pub(crate) fn emit<'a>(context: &'a Context<'_>) -> impl Iterator<Item = Code> + 'a {
    let types = (0..context.plan.types.len()).map(|id| type_code(context, TypeId(id)));
    let aliases = context
        .plan
        .aliases()
        .map(|named| Code { items: alias(context, named), ..Code::default() });
    [preamble(context)].into_iter().chain(types).chain(aliases).chain([schema::schema(context)])
}

/// All of the code, for a macro.
pub(crate) fn tokens(context: &Context<'_>) -> TokenStream {
    let (items, impls): (Vec<_>, Vec<_>) =
        emit(context).map(|code| (code.items, code.impls)).unzip();
    let impls = block_of_impls(context, quote!(#(#impls)*));
    quote!(#(#items)* #impls)
}

/// The impls need a scope of their own, for the names that [`preamble`] hides.
pub(crate) fn block_of_impls(context: &Context<'_>, impls: TokenStream) -> TokenStream {
    // An undeclared element has no values, so code that is given one is never reached.
    let exemptions = context.exemptions(&["unreachable_code", "unused_mut", "unused_variables"]);
    quote!(#exemptions const _: () = { #impls };)
}

pub(crate) fn type_code(context: &Context<'_>, id: TypeId) -> Code {
    match &context.plan[id].shape {
        Shape::Element(element) if element.element.is_declared() => {
            structs::element(context, id, element)
        }
        Shape::Element(element) => choices::undeclared(context, id, element.element),
        Shape::Sequence(sequence) => structs::sequence(context, id, sequence),
        Shape::Shared(shared) => structs::shared(context, id, shared),
        Shape::Choice(choice) => choices::choice(context, id, choice),
        Shape::Enumeration(variants) => choices::enumeration(context, id, variants),
    }
}

/// A name that a user can guess, where the type itself is named for something else.
pub(crate) fn alias(context: &Context<'_>, named: &Use<'_>) -> TokenStream {
    let (name, target, docs) = (ident(&named.name), context.name(named.target), docs::alias(named));
    // There is one for each element and shared attribute, which would swamp the index.
    let hidden = (named.kind == UseKind::SharedAttribute).then(|| quote!(#[doc(hidden)]));
    let exemptions = context.exemptions(&[]);
    quote! {
        #docs
        #exemptions
        #hidden
        pub type #name = #target;
    }
}

fn preamble(context: &Context<'_>) -> Code {
    let (roots, checks) = (docs::likely_roots(context), context.user_code.checked_types());
    // A parameter named like a constant or a unit struct of the user's would be a pattern for it.
    let parameters = fields::required_names(context.plan).into_iter().map(ident);
    let locals = context.support("locals", quote!(#(#parameters),*));
    let imports = &context.imports(Scope::Impls).names;
    let imports = context.support("imports", quote!(#(#imports),*));
    // rustc warns, in a way that only a whole crate can allow, about a script that is used only for
    // letters that look like another script's. One unmistakable letter of each prevents that.
    let scripts = (!context.plan.has_only_ascii_names()).then(|| {
        quote!(
            struct Scripts_ξψ_жщ_あ_ア_語_한;
        )
    });
    Code { items: quote!(#roots #checks), impls: quote!(#imports #locals #scripts) }
}
