//! What every template needs.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::UserCode;
use super::docs::Relations;
use super::imports::{Imports, Path};
use super::syntax::ident;
use crate::plan::{Plan, TypeId, TypeRef};

pub(crate) struct Context<'a> {
    pub plan: &'a Plan<'a>,
    pub(super) user_code: UserCode<'a>,
    pub(super) relations: Relations<'a>,
    medium: Medium,
    xml: Path,
    in_module: Imports,
    in_impls: Imports,
}

/// Where a piece of code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Module,
    /// The [block of impls](super::block_of_impls).
    Impls,
}

/// Where the code goes.
#[derive(Clone, Copy)]
pub(crate) enum Medium {
    Macro,
    File,
}

impl<'a> Context<'a> {
    pub fn new(plan: &'a Plan<'a>, user_code: UserCode<'a>, medium: Medium) -> Self {
        let xml = Path::from(user_code.crate_path().clone());
        let (in_module, in_impls) = (Imports::none(&xml), Imports::beside(plan, &xml));
        Self { plan, user_code, relations: Relations::of(plan), medium, xml, in_module, in_impls }
    }

    pub(super) fn imports(&self, scope: Scope) -> &Imports {
        match scope {
            Scope::Module => &self.in_module,
            Scope::Impls => &self.in_impls,
        }
    }

    /// The code is the user's to format and compile, under lints that we cannot know. This keeps
    /// them off one item, together with the `more` that rustc has for it.
    pub(super) fn exemptions(&self, more: &[&str]) -> TokenStream {
        let clippy = quote!(clippy::all, clippy::pedantic, clippy::nursery);
        match (self.medium, more) {
            // rustc and rustfmt leave a macro's output alone, and clippy leaves its types alone.
            (Medium::Macro, []) => quote!(),
            (Medium::Macro, _) => quote!(#[allow(#clippy)]),
            // `#[rustfmt::skip]` needs the prelude, and the group `unused` would clash with a crate
            // that forbids a part of it.
            (Medium::File, more) => {
                let more = more.iter().map(|lint| ident(lint));
                quote! {
                    #[cfg_attr(rustfmt, rustfmt::skip)]
                    #[allow(dead_code, nonstandard_style, #(#more,)* #clippy)]
                }
            }
        }
    }

    /// Keeps rustfmt off the call of a macro. No lint can be allowed there, and clippy would object to
    /// `rustfmt` as the condition.
    pub(super) fn unformatted_call(&self) -> Option<TokenStream> {
        matches!(self.medium, Medium::File).then(|| quote!(#[cfg_attr(any(), rustfmt::skip)]))
    }

    /// The path of the `dtd_xml` crate.
    pub(super) fn xml(&self) -> &Path {
        &self.xml
    }

    /// A type's own name.
    pub(super) fn name(&self, id: TypeId) -> Ident {
        ident(&self.plan[id].name)
    }

    /// The name that one use of a type has for it.
    pub(super) fn name_of(&self, target: TypeRef) -> Ident {
        ident(self.plan.name_of(target))
    }

    /// `AnyElement`, which stands for the DTD in the type system.
    pub(super) fn any(&self) -> Ident {
        self.name(self.plan.any_element())
    }

    /// A call of one of the support macros.
    pub(super) fn support(&self, name: &str, arguments: TokenStream) -> TokenStream {
        let (xml, name) = (self.xml(), ident(name));
        quote!(#xml::v1::#name!(#arguments);)
    }

    /// A type's attributes. It derives the traits that are `needed`, and those of the user's that are
    /// not `implemented`.
    pub(super) fn derive(&self, needed: &[&str], implemented: &[&str]) -> TokenStream {
        let own = needed.iter().map(|name| ident(name).into_token_stream());
        let users =
            self.user_code.derives(|name| !needed.contains(&name) && !implemented.contains(&name));
        let traits = Vec::from_iter(own.chain(users.map(ToTokens::into_token_stream)));
        let exemptions = self.exemptions(&[]);
        // The one lint that clippy has for a macro's types.
        let without_eq = (exemptions.is_empty() && needed.contains(&"PartialEq"))
            .then(|| quote!(#[allow(clippy::derive_partial_eq_without_eq)]));
        let derive = (!traits.is_empty()).then(|| quote!(#[derive(#(#traits),*)]));
        quote!(#exemptions #without_eq #derive)
    }
}
