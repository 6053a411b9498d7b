//! The macro's arguments as a [`Config`].

use std::collections::HashMap;
use std::path::PathBuf;

use dtd_codegen::internal::{Limit, did_you_mean};
use dtd_codegen::{Config, Limits};
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Error, Ident, LitBool, LitInt, LitStr, Result, Token, Type, braced, bracketed, token};

const OPTIONS: [&str; 12] = [
    "roots",
    "catalogs",
    "parameters",
    "optional",
    "rename",
    "types",
    "derives",
    "serde",
    "sgml",
    "sgml_declaration",
    "limits",
    "crate",
];

syn::custom_keyword!(inline);

pub(crate) struct Arguments {
    pub config: Config,
    /// The DTD's, for errors.
    pub span: Span,
    pub spellings: Spellings,
}

/// The Rust in the options. A [`Config`] holds it as text, and this has the tokens for that text.
#[derive(Default)]
pub(crate) struct Spellings(HashMap<String, TokenStream>);

impl Spellings {
    pub fn get(&self, text: &str) -> Option<TokenStream> {
        self.0.get(text).cloned()
    }

    /// Keeps the tokens of `syntax`, and gives its text.
    fn add(&mut self, syntax: impl ToTokens) -> String {
        let tokens = syntax.into_token_stream();
        // `$crate` is one token, but its text does not parse.
        let text = tokens.to_string().replace("$crate", "macro_crate");
        let text = [" ::", ":: ", " <", "< ", " >"]
            .iter()
            .fold(text, |text, spaced| text.replace(spaced, spaced.trim()));
        self.0.entry(text.clone()).or_insert(tokens);
        text
    }
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let is_inline = input.parse::<Option<inline>>()?.is_some();
        let (mut config, span) = if is_inline {
            input.parse::<Token![=]>()?;
            let text = string(input, "the DTD's text")?;
            (Config::inline(text.value()).folder(&package_folder()), text.span())
        } else {
            let file = string(input, "the DTD's path, or `inline =` and its text,")?;
            (Config::new(path(&file)), file.span())
        };
        let mut spellings = Spellings::default();
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                config = option(input, config, &mut spellings)?;
            }
        }
        Ok(Self { config, span, spellings })
    }
}

fn option(input: ParseStream<'_>, config: Config, spellings: &mut Spellings) -> Result<Config> {
    let name = OPTIONS[one_of(input, "option", &OPTIONS)?];
    input.parse::<Token![=]>()?;
    let name_in_dtd = |input: ParseStream<'_>| Ok(string(input, "a name")?.value());
    Ok(match name {
        "roots" => config.roots(list(input, name_in_dtd)?),
        "catalogs" => config.catalogs(list(input, |input| Ok(path(&string(input, "a path")?)))?),
        "parameters" => config.parameters(map(input, name_in_dtd, |input| {
            Ok(string(input, "the entity's text")?.value())
        })?),
        "optional" => config.optional(list(input, name_in_dtd)?),
        "rename" => config.rename(map(input, name_in_dtd, name_in_dtd)?),
        "types" => {
            let types = map(input, name_in_dtd, Type::parse)?;
            config
                .types(types.into_iter().map(|(name, user_type)| (name, spellings.add(user_type))))
        }
        "derives" => {
            config.derives(list(input, Type::parse)?.into_iter().map(|path| spellings.add(path)))
        }
        "serde" => config.serde(boolean(input)?),
        "sgml" => config.sgml(boolean(input)?),
        "sgml_declaration" => config.sgml_declaration(path(&string(input, "a path")?)),
        "limits" => {
            let limit = |input: ParseStream<'_>| {
                Ok(Limit::ALL[one_of(input, "limit", &Limit::ALL.map(Limit::name))?])
            };
            let values = map(input, limit, |input| input.parse::<LitInt>()?.base10_parse())?;
            config.limits(
                values
                    .into_iter()
                    .fold(Limits::new(), |limits, (limit, value)| limit.set(limits, value)),
            )
        }
        _ => config.crate_path(spellings.add(input.parse::<Type>()?)),
    })
}

/// The position among `known` of the word that comes next.
fn one_of(input: ParseStream<'_>, what: &str, known: &[&str]) -> Result<usize> {
    let word = Ident::parse_any(input)
        .map_err(|_| input.error(format!("expected the name of the {what}")))?;
    known.iter().position(|name| word == name).ok_or_else(|| {
        let help = did_you_mean(&word.to_string(), known.iter().copied())
            .unwrap_or_else(|| format!("there are `{}`", known.join("`, `")));
        Error::new(word.span(), format!("unknown {what} `{word}`; {help}"))
    })
}

fn boolean(input: ParseStream<'_>) -> Result<bool> {
    Ok(input.parse::<LitBool>().map_err(|_| input.error("expected `true` or `false`"))?.value)
}

fn string(input: ParseStream<'_>, what: &str) -> Result<LitStr> {
    if input.peek(LitStr) {
        input.parse()
    } else {
        Err(input.error(format!("expected {what} in quotes")))
    }
}

/// `[item, …]`.
fn list<T>(
    input: ParseStream<'_>,
    item: fn(ParseStream<'_>) -> Result<T>,
) -> Result<Punctuated<T, Token![,]>> {
    if !input.peek(token::Bracket) {
        return Err(input.error("expected a list in `[ ]`"));
    }
    let inside;
    bracketed!(inside in input);
    inside.parse_terminated(item, Token![,])
}

/// `{ key => value, … }`.
fn map<K, V>(
    input: ParseStream<'_>,
    key: fn(ParseStream<'_>) -> Result<K>,
    value: fn(ParseStream<'_>) -> Result<V>,
) -> Result<Vec<(K, V)>> {
    if !input.peek(token::Brace) {
        return Err(input.error("expected a map, as in `{ key => value }`"));
    }
    let inside;
    braced!(inside in input);
    let mut entries = Vec::new();
    while !inside.is_empty() {
        let (key, _) = (key(&inside)?, inside.parse::<Token![=>]>()?);
        entries.push((key, value(&inside)?));
        if !inside.is_empty() {
            inside.parse::<Token![,]>()?;
        }
    }
    Ok(entries)
}

/// Paths start from here.
fn package_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default()
}

/// A path written with backslashes means the same on every system, unless it names a file as it is.
fn path(written: &LitStr) -> PathBuf {
    let (folder, written) = (package_folder(), written.value());
    let (literal, portable) = (folder.join(&written), folder.join(written.replace('\\', "/")));
    if !literal.exists() && portable.exists() { portable } else { literal }
}
