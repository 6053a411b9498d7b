//! The few names that the block of impls imports. Spelling them in full, thousands of times, would be
//! slower to compile and to read.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

use super::syntax::ident;
use crate::plan::Plan;

/// A path as single tokens, which a macro can repeat without a call to the compiler.
pub(super) struct Path(Vec<TokenTree>);

impl From<TokenStream> for Path {
    fn from(tokens: TokenStream) -> Self {
        Self(tokens.into_iter().collect())
    }
}

impl ToTokens for Path {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.iter().for_each(|token| tokens.append(token.clone()));
    }
}

/// How each is spelled.
pub(super) struct Imports {
    pub some: Path,
    pub none: Path,
    pub into: Path,
    pub from: Path,
    pub default: Path,
    pub text: Path,
    /// Those that are spelled by their names alone.
    pub names: Vec<Ident>,
}

impl Imports {
    /// For the block of impls. A name that means something else there is not imported.
    pub fn beside(plan: &Plan<'_>, xml: &Path) -> Self {
        let users = plan.options.user_types();
        Self::of(xml, |name| {
            let types = plan.types.iter().map(|planned| &planned.name);
            types.chain(plan.uses.iter().map(|named| &named.name)).all(|own| own != name)
                && users.iter().chain([&plan.options.crate_path]).all(|text| !text.contains(name))
        })
    }

    /// For the user's module.
    pub fn none(xml: &Path) -> Self {
        Self::of(xml, |_| false)
    }

    fn of(xml: &Path, is_imported: impl Fn(&str) -> bool) -> Self {
        let mut names = Vec::new();
        let mut spelled = |parent: TokenStream, name: &str| {
            let (is_short, name) = (is_imported(name), ident(name));
            names.extend(is_short.then(|| name.clone()));
            Path::from(if is_short { quote!(#name) } else { quote!(#parent::#name) })
        };
        Self {
            some: spelled(quote!(::core::option::Option), "Some"),
            none: spelled(quote!(::core::option::Option), "None"),
            into: spelled(quote!(::core::convert), "Into"),
            from: spelled(quote!(::core::convert), "From"),
            default: spelled(quote!(::core::default), "Default"),
            text: spelled(quote!(#xml), "Text"),
            names,
        }
    }
}
