//! How `xml!` learns the DTD from the path of a module.
//!
//! A macro cannot look into a module, but it can call a macro there. So generated code defines one
//! that holds its vocabulary, and that calls `xml!` again with it.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Path, Result, Token};

use super::syntax::Literal;
use super::vocabulary::Vocabulary;

/// That macro's name in its module. Where there is none, rustc's error shows this name.
const NAME: &str = "types_from_a_dtd_regenerate_them_if_they_are_old";

pub(super) enum Call {
    FromUser { module: Path, markup: TokenStream },
    FromTypes { paths: Paths, vocabulary: Box<Vocabulary>, literal: Literal },
}

/// Where the expansion finds what it names.
pub(super) struct Paths {
    /// The `dtd_xml` crate.
    xml: TokenTree,
    module: TokenStream,
}

impl Paths {
    /// One of `dtd_xml`'s own types.
    pub fn library(&self, name: &str) -> TokenStream {
        let (xml, name) = (&self.xml, Ident::new(name, Span::call_site()));
        quote!(#xml::#name)
    }

    /// An item that is there for literals.
    pub fn support(&self, name: &str) -> TokenStream {
        let (xml, name) = (&self.xml, Ident::new(name, Span::call_site()));
        quote!(#xml::v1::xml::#name)
    }

    pub fn generated(&self, name: &Ident) -> TokenStream {
        let module = &self.module;
        quote!(#module::#name)
    }
}

impl Parse for Call {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let is_from_types = input.parse::<Option<Token![@]>>()?.is_some();
        let known = is_from_types.then(|| Ok::<_, syn::Error>((input.parse()?, input.parse()?)));
        let known = known.transpose()?;
        let usage = |error: syn::Error| {
            let message = "expected the path of a module of generated types and `=>`, \
                           as in `xml!(xhtml => <p/>)`";
            syn::Error::new(error.span(), message)
        };
        let module = Path::parse_mod_style(input).map_err(usage)?;
        input.parse::<Token![=>]>().map_err(usage)?;
        Ok(match known {
            None => Self::FromUser { module, markup: input.parse()? },
            Some((xml, vocabulary)) => {
                let paths = Paths { xml, module: quote!(#module) };
                Self::FromTypes { paths, vocabulary, literal: input.parse()? }
            }
        })
    }
}

pub(super) fn ask(module: &Path, markup: &TokenStream) -> TokenStream {
    let span = module.segments.last().span();
    let name = Ident::new(NAME, span);
    let path = quote_spanned!(span=> #module::#name);
    quote!(#path! { #module => #markup })
}

/// For `AnyElement $crate { vocabulary }`, defines the macro that [`ask`] calls.
pub(crate) fn define_vocabulary(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let (Some(any), Some(xml), Some(vocabulary)) = (input.next(), input.next(), input.next())
    else {
        return quote!(::core::compile_error!("this macro is for generated code"););
    };
    let (unique, name) = (unique_name(any.span()), Ident::new(NAME, Span::call_site()));
    // Only an exported macro can be called from another crate, and a crate of macros may export none.
    quote! {
        #[doc(hidden)]
        #[allow(non_local_definitions)]
        #[cfg_attr(not(proc_macro), macro_export)]
        macro_rules! #unique {
            ($($call:tt)*) => { #xml::xml! { @ #xml #vocabulary $($call)* } };
        }
        #[doc(hidden)]
        #[cfg(not(proc_macro))]
        pub use #unique as #name;
        #[cfg(proc_macro)]
        pub(crate) use #unique as #name;
    }
}

/// An exported macro lands at its crate's root, however often one generated file is included. A glob
/// import can bring another crate's there too.
fn unique_name(place: Span) -> Ident {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let mut hasher = DefaultHasher::new();
    (place.unwrap().file(), ["CARGO_CRATE_NAME", "CARGO_BIN_NAME"].map(std::env::var_os))
        .hash(&mut hasher);
    format_ident!("__dtd_{:x}_{}", hasher.finish(), COUNT.fetch_add(1, Ordering::Relaxed))
}
