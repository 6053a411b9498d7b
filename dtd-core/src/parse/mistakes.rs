//! Mistakes that people make in DTDs, and how to cure each.

use crate::Error;
use crate::text::chars::{leading_name, space_length};

const KEYWORDS: [&str; 23] = [
    "ANY", "ATTLIST", "CDATA", "DOCTYPE", "ELEMENT", "EMPTY", "ENTITIES", "ENTITY", "FIXED", "ID",
    "IDREF", "IDREFS", "IGNORE", "IMPLIED", "INCLUDE", "NDATA", "NMTOKEN", "NMTOKENS", "NOTATION",
    "PCDATA", "PUBLIC", "REQUIRED", "SYSTEM",
];
const SGML_KEYWORDS: [&str; 14] = [
    "CONREF", "CURRENT", "DEFAULT", "NAME", "NAMES", "NUMBER", "NUMBERS", "NUTOKEN", "NUTOKENS",
    "RCDATA", "SDATA", "SGML", "SHORTREF", "USEMAP",
];

/// Help for what is a slip in XML, and usual in SGML.
pub(super) const IF_SGML: &str =
    "if this is SGML, read it with the option `sgml = true` (`--sgml`)";

/// Help for a `feature` that only SGML has.
pub(super) fn sgml(feature: &str) -> String {
    format!(
        "this looks like an SGML DTD: XML has no {feature}; read it with the option `sgml = true` (`--sgml`)"
    )
}

/// Help for a syntax error, judged by the text that begins at it.
pub(super) fn hint(rest: &str) -> Option<String> {
    let prefix =
        ["<!", "#"].into_iter().find(|prefix| rest.starts_with(prefix)).unwrap_or_default();
    if let Some(word) = leading_name(&rest[prefix.len()..]) {
        let upper = word.to_ascii_uppercase();
        return if upper != word && KEYWORDS.contains(&&*upper) {
            Some(format!("keywords are upper-case: write `{prefix}{upper}`; {IF_SGML}"))
        } else if SGML_KEYWORDS.contains(&word) {
            Some(sgml(&format!("`{prefix}{word}`")))
        } else if prefix.is_empty() && matches!(word, "REQUIRED" | "IMPLIED" | "FIXED" | "PCDATA") {
            Some(format!("write `#{word}`"))
        } else if prefix == "<!" && KEYWORDS.contains(&word) && word != "DOCTYPE" {
            Some("the declaration before this one lacks its closing `>`".to_owned())
        } else {
            None
        };
    }
    match rest.as_bytes() {
        [b'-', b'-', ..] => Some(sgml("`--` comments inside declarations")),
        [b'+' | b'-', b'(', ..] => Some(sgml("inclusions `+(…)` or exclusions `-(…)`")),
        [b'<', b'!', b'>', ..] => Some(sgml("empty declarations")),
        [b'&', ..] => Some(
            match leading_name(&rest[1..]).filter(|name| rest[1 + name.len()..].starts_with(';')) {
                Some(name) => format!(
                    "`&{name};` works only in documents and values; in a DTD, write `%{name};`"
                ),
                None => sgml("`&` groups"),
            },
        ),
        [b'%', ..] => spaced_reference(rest),
        [b'?' | b'*' | b'+', ..] => Some(
            "a quantifier goes directly after a name or `)`: write `(%name;)*` for an entity"
                .to_owned(),
        ),
        [] => Some("the file may be cut off".to_owned()),
        _ if rest.starts_with(['“', '”', '‘', '’']) => {
            Some("use straight quotes, `\"` or `'`".to_owned())
        }
        _ => None,
    }
}

/// Help if `rest` is SGML's tag-omission flags, such as `- O`.
pub(super) fn omission_flags(rest: &str) -> Option<String> {
    let is_flag = |word: &str| matches!(word, "-" | "O" | "o");
    let flags = rest.split_ascii_whitespace().take(2).filter(|word| is_flag(word)).count();
    (flags == 2).then(|| sgml("tag-omission flags such as `- O`"))
}

fn spaced_reference(rest: &str) -> Option<String> {
    let space = space_length(&rest[1..]);
    let name = leading_name(&rest[1 + space..]).filter(|_| space > 0)?;
    Some(format!("a reference has no space after the `%`: write `%{name};`"))
}

/// The error for the `%` that `rest` begins with, which begins no `%name;`.
pub(super) fn malformed_reference(rest: &str) -> Error {
    match leading_name(&rest[1..]) {
        Some(name) => Error::syntax(format!("the reference `%{name}` lacks its `;`"))
            .with_help(format!("write `%{name};`, or `&#37;` for a percent sign; {IF_SGML}")),
        None => Error::syntax("expected the name of a parameter entity after `%`").with_help(
            spaced_reference(rest).unwrap_or_else(|| "write `&#37;` for a percent sign".to_owned()),
        ),
    }
}

/// The error for the `%` that `rest` begins with, inside a declaration of the internal subset.
pub(super) fn reference_in_internal_subset(rest: &str) -> Error {
    match leading_name(&rest[1..]).filter(|name| rest[1 + name.len()..].starts_with(';')) {
        Some(name) => Error::syntax(format!(
            "the parameter entity `%{name};` cannot be used inside a declaration of the internal subset"
        ))
        .with_help("move the declarations to an external DTD file, or write the entity's text out"),
        None => malformed_reference(rest),
    }
}
