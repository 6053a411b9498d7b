//! The macro's arguments as a [`Config`].

use std::path::Path;

use dtd_codegen::internal::{Limit, did_you_mean};
use dtd_codegen::{Config, Limits};
use proc_macro::{Delimiter, Span, TokenStream};

use crate::tokens::{Mistake, Tokens};

const OPTIONS: [&str; 9] =
    ["roots", "catalogs", "parameters", "rename", "types", "derives", "serde", "limits", "crate"];

/// Also gives the span of the DTD, for errors. Paths start from `folder`.
pub(crate) fn parse(input: TokenStream, folder: &Path) -> Result<(Config, Span), Mistake> {
    let mut tokens = Tokens::new(input, Span::call_site());
    let is_inline = tokens.eat_word("inline");
    if is_inline {
        tokens.punctuation("=")?;
    }
    let span = tokens.span();
    let mut config = match is_inline {
        true => Config::inline(tokens.string("the DTD's text")?).folder(folder),
        false => Config::new(path(
            folder,
            &tokens.string("the DTD's path, or `inline =` and its text,")?,
        )),
    };
    while tokens.next_in_list()? {
        config = option(config, &mut tokens, folder)?;
    }
    Ok((config, span))
}

fn option(config: Config, tokens: &mut Tokens, folder: &Path) -> Result<Config, Mistake> {
    let name = one_of(tokens, "option", &OPTIONS)?;
    tokens.punctuation("=")?;
    let name_key = |tokens: &mut Tokens| tokens.string("a name");
    Ok(match OPTIONS[name] {
        "roots" => config.roots(tokens.list(Delimiter::Bracket, name_key)?),
        "catalogs" => config.catalogs(
            tokens.list(Delimiter::Bracket, |item| Ok(path(folder, &item.string("a path")?)))?,
        ),
        "parameters" => {
            config.parameters(tokens.map(name_key, |value| value.string("the entity's text"))?)
        }
        "rename" => config.rename(tokens.map(name_key, name_key)?),
        "types" => config.types(tokens.map(name_key, |value| value.rust("a type"))?),
        "derives" => config.derives(tokens.list(Delimiter::Bracket, |item| item.rust("a trait"))?),
        "serde" => config.serde(tokens.value("`true` or `false`")?),
        "limits" => {
            let limit = |key: &mut Tokens| {
                Ok(Limit::ALL[one_of(key, "limit", &Limit::ALL.map(Limit::name))?])
            };
            let values = tokens.map(limit, |value| value.value("a number"))?;
            config.limits(
                values
                    .into_iter()
                    .fold(Limits::new(), |limits, (limit, value)| limit.set(limits, value)),
            )
        }
        _ => config.crate_path(tokens.rust("a path")?),
    })
}

/// The position among `known` of the word that comes next.
fn one_of(tokens: &mut Tokens, what: &str, known: &[&str]) -> Result<usize, Mistake> {
    let span = tokens.span();
    let word = tokens.word(&format!("the name of the {what}"))?;
    known.iter().position(|name| *name == word).ok_or_else(|| {
        let help = did_you_mean(&word, known.iter().copied())
            .unwrap_or_else(|| format!("there are `{}`", known.join("`, `")));
        Mistake::new(span, format!("unknown {what} `{word}`; {help}"))
    })
}

/// A path written with backslashes means the same on every system, unless it names a file as it is.
fn path(folder: &Path, written: &str) -> std::path::PathBuf {
    let (literal, portable) = (folder.join(written), folder.join(written.replace('\\', "/")));
    if !literal.exists() && portable.exists() { portable } else { literal }
}
