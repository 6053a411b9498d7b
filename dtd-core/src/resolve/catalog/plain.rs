//! Reads the entries of an SGML Open catalog (OASIS Technical Resolution 9401).

use std::path::Path;

use super::entry::{Entry, Key, Rule, Scope};
use crate::Error;
use crate::resolve::files::folder_of;
use crate::text::Input;
use crate::text::chars::space_length;

/// A keyword, how many words follow it, and the entry that it makes.
type Keyword = (&'static str, usize, Option<(Key, Rule)>);

const KEYWORDS: [Keyword; 15] = [
    ("PUBLIC", 2, Some((Key::Public, Rule::Exact))),
    ("SYSTEM", 2, Some((Key::System, Rule::Exact))),
    ("DELEGATE", 2, Some((Key::Public, Rule::Delegate))),
    ("DOCTYPE", 2, Some((Key::Doctype, Rule::Exact))),
    ("ENTITY", 2, Some((Key::Entity, Rule::Exact))),
    ("SGMLDECL", 1, Some((Key::Declaration, Rule::Exact))),
    ("DTDDECL", 2, Some((Key::Declaration, Rule::Exact))),
    ("CATALOG", 1, Some((Key::System, Rule::Next))),
    ("OVERRIDE", 1, None),
    ("BASE", 1, None),
    ("DOCUMENT", 1, None),
    ("NOTATION", 2, None),
    ("LINKTYPE", 2, None),
    ("SGML", 2, None),
    ("URI", 2, None),
];

pub(super) fn read(path: &Path, mut input: Input) -> Result<Vec<Entry>, Error> {
    let mut scope = Scope::of_file(folder_of(Some(path))).preferring_public(false);
    let (mut entries, mut has_keyword) = (Vec::new(), false);
    while let Some((at, word)) = next_word(&mut input)? {
        // The standard has a reader pass over what it does not know.
        let known = KEYWORDS.into_iter().find(|(known, ..)| known.eq_ignore_ascii_case(&word));
        let Some((keyword, count, kind)) = known else { continue };
        let mut argument = || match next_word(&mut input)? {
            Some((_, word)) => Ok(word),
            None => Err(malformed(&format!("{keyword} lacks an argument"), &input, at)),
        };
        let mut pattern = if count == 2 { argument()? } else { String::new() };
        if pattern == "%" {
            pattern += &argument()?;
        }
        let target = argument()?;
        match (keyword, kind) {
            (_, Some(kind)) => {
                let location = input.location(at);
                entries.extend(Entry::of(keyword, kind, [&pattern, &target], &scope, location));
            }
            ("OVERRIDE", _) => scope = scope.preferring_public(target.eq_ignore_ascii_case("yes")),
            ("BASE", _) => scope = scope.enter(|name| (name == "xml:base").then_some(&*target)),
            _ => {}
        }
        has_keyword = true;
    }
    if !has_keyword && !input.text().trim_start().starts_with("--") {
        return Err(malformed(
            "it is not XML, and has no entry of an SGML Open catalog",
            &input,
            0,
        ));
    }
    Ok(entries)
}

/// The next word or literal, and where it is.
fn next_word(input: &mut Input) -> Result<Option<(usize, String)>, Error> {
    loop {
        input.pos += space_length(input.rest());
        let (at, rest) = (input.pos, input.rest());
        let Some(quote) = ["--", "\"", "'"].into_iter().find(|it| rest.starts_with(it)) else {
            let word = rest.split_ascii_whitespace().next().map(str::to_owned);
            input.pos += word.as_ref().map_or(0, String::len);
            return Ok(word.map(|word| (at, word)));
        };
        let unclosed = || malformed(&format!("this `{quote}` is never closed"), input, at);
        let inside = rest[quote.len()..].split_once(quote).ok_or_else(unclosed)?.0.to_owned();
        input.pos += inside.len() + 2 * quote.len();
        if quote != "--" {
            return Ok(Some((at, inside)));
        }
    }
}

fn malformed(cause: &str, input: &Input, at: usize) -> Error {
    Error::syntax(format!("the catalog is malformed: {cause}")).at(input.location(at))
}
