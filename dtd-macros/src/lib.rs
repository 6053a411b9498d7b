//! The `dtd!` macro. Use it through `dtd-xml`, which the
//! generated code needs.

mod arguments;
mod tokens;

use std::path::PathBuf;

use proc_macro::TokenStream;

use tokens::Mistake;

/// Generates Rust types from a DTD.
///
/// The first argument is the path of a DTD, or of a document whose DOCTYPE supplies one, relative
/// to the crate's `Cargo.toml`. `inline = "…"` gives the DTD itself. Options follow:
///
/// | Option | Effect |
/// | --- | --- |
/// | `roots = ["article"]` | only what these elements can reach |
/// | `catalogs = ["dtd/catalog.xml"]` | OASIS XML catalogs, for modules named by a URL |
/// | `parameters = { "draft" => "INCLUDE" }` | parameter entities, bound before the DTD's own |
/// | `rename = { "PMID" => "PubmedId", "img@src" => "source" }` | your own Rust names |
/// | `types = { "Year" => u16, "img@width" => u32 }` | any `FromStr + Display` type |
/// | `derives = [Eq, Hash]` | more derives for every type |
/// | `serde = true` | `Serialize` and `Deserialize` |
/// | `limits = { max_group_depth => 100 }` | the limits for reading the DTD |
/// | `crate = my::path` | where `dtd_xml` is, if it is renamed or re-exported |
///
/// A change to any file that was read rebuilds the crate. Give each DTD a module of its own, and
/// run `cargo doc` to browse it.
#[proc_macro]
pub fn dtd(input: TokenStream) -> TokenStream {
    expand(input).unwrap_or_else(Mistake::into_compile_error)
}

fn expand(input: TokenStream) -> Result<TokenStream, Mistake> {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let (config, span) = arguments::parse(input, &folder)?;
    let generated = config.generate().map_err(|error| Mistake::new(span, format!("{error:#}")))?;
    // Stable Rust gives a macro no way to raise a warning, nor to name a file as an input but this.
    for warning in generated.warnings() {
        match warning.file() {
            Some(_) => eprintln!("note: {warning}"),
            None => {
                eprintln!("note: {}:{}: in the inline DTD, {warning}", span.file(), span.line())
            }
        }
    }
    // In a constant the bytes would be stored in the library. A function that nothing calls is not.
    let mut code = generated.code().to_owned();
    code.push_str("#[allow(unused)] const _: () = { fn inputs() {");
    for file in generated.files().iter().filter_map(|file| file.to_str()) {
        code.push_str(&format!("::core::include_bytes!({file:?});"));
    }
    code.push_str("} };");
    code.parse()
        .map_err(|error| Mistake::new(span, format!("the options do not give valid Rust: {error}")))
}
