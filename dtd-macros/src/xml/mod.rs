//! `xml!`: from markup to the construction of generated types.
//!
//! ```text
//! handover ──> syntax ──> check (attributes, content, text, holes) ──> value ──> tokens
//!     └──────> vocabulary ──┘
//! ```

mod check;
mod handover;
mod syntax;
mod value;
mod vocabulary;

use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;

use handover::Call;
pub(crate) use handover::define_vocabulary;

pub(crate) fn expand(input: TokenStream) -> Result<TokenStream> {
    let (paths, vocabulary, literal) = match syn::parse2(input)? {
        Call::FromUser { module, markup } => return Ok(handover::ask(&module, &markup)),
        Call::FromTypes { paths, vocabulary, literal } => (paths, vocabulary, literal),
    };
    let (holes, elements) = check::check(&literal, &vocabulary, &paths)?;
    let construction = value::construction(elements, &paths);
    Ok(quote!({ #(#holes)* #construction }))
}
