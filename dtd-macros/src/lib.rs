//! The `dtd!` and `xml!` macros. Use them through `dtd-xml`, which their code needs.

mod arguments;
mod xml;

use arguments::Arguments;
use proc_macro2::TokenStream;
use quote::quote;

/// Generates Rust types from a DTD.
///
/// The first argument is the path of a DTD, or of a document whose DOCTYPE supplies one, relative
/// to the crate's `Cargo.toml`. `inline = "…"` gives the DTD itself. Options follow:
///
/// | Option | Effect |
/// | --- | --- |
/// | `roots = ["article"]` | only what these elements can reach |
/// | `catalogs = ["dtd/catalog.xml"]` | XML or SGML Open catalogs, for modules named by a URL or a public identifier |
/// | `parameters = { "draft" => "INCLUDE" }` | parameter entities, bound before the DTD's own |
/// | `optional = ["point@order", "book/title"]` | required attributes and children that documents may leave out |
/// | `rename = { "PMID" => "PubmedId", "img@src" => "source" }` | your own Rust names |
/// | `types = { "Year" => u16, "img@width" => u32 }` | any `FromStr + Display` type |
/// | `derives = [Eq, Hash]` | more derives for every type |
/// | `serde = true` | `Serialize` and `Deserialize` |
/// | `sgml = true` | reads the DTD as SGML. It needs the Cargo feature `sgml` |
/// | `sgml_declaration = "HTML4.decl"` | the same, under this SGML declaration |
/// | `limits = { max_group_depth => 100 }` | the limits for reading the DTD |
/// | `crate = my::path` | where `dtd_xml` is, if it is renamed or re-exported |
///
/// A change to any file that was read rebuilds the crate. Give each DTD a module of its own, and
/// run `cargo doc` to browse it.
#[proc_macro]
pub fn dtd(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    syn::parse(input).and_then(expand).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// `xml!` takes the path of a module of generated types, and one element. Its value has that element's
/// type.
///
/// | Write | For |
/// | --- | --- |
/// | `"text"`, `name="value"` | text. References such as `&nbsp;` are expanded, and any other `&` or `<` is itself |
/// | `{value}` | text, an attribute's value or an element. Its text is never markup |
/// | `{..values}` | an iterator or an `Option` of those. For a `+` that has nothing else, a `NonEmpty` |
/// | `name?={option}` | an attribute that may be absent |
/// | `<name {value}/>`, `<name {..values}/>` | a hole where the DTD allows several elements in different fields |
#[proc_macro]
pub fn xml(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    xml::expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Generated code calls it, so that `xml!` can find its DTD.
#[doc(hidden)]
#[proc_macro]
pub fn vocabulary(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    xml::define_vocabulary(input.into()).into()
}

fn expand(Arguments { config, span, spellings }: Arguments) -> syn::Result<TokenStream> {
    let generated =
        config.generate().map_err(|error| syn::Error::new(span, format!("{error:#}")))?;
    // Stable Rust gives a macro no way to raise a warning, nor to name a file as an input but this.
    for warning in generated.warnings() {
        match (warning.file(), span.unwrap()) {
            (Some(_), _) => eprintln!("note: {warning}"),
            (None, call) => {
                eprintln!("note: {}:{}: in the inline DTD, {warning}", call.file(), call.line())
            }
        }
    }
    let files = generated.files().iter().filter_map(|file| file.to_str());
    let code = generated.tokens_spelled(&|text| spellings.get(text));
    Ok(quote! {
        #code
        // In a constant the bytes would be stored in the library. A function that nothing calls is not.
        const _: () = {
            fn inputs() {
                #(::core::include_bytes!(#files);)*
            }
        };
    })
}
