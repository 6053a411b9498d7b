//! One name, in Rust's cases.

use heck::{ToSnakeCase, ToUpperCamelCase};

/// In alphabetical order.
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];
/// Not even `r#` makes these identifiers.
const PATH_KEYWORDS: [&str; 4] = ["crate", "self", "Self", "super"];

/// `mml:math` as `MmlMath`, and `1.1d3` as `V1_1d3`.
pub fn camel(name: &str) -> String {
    let mut result = String::new();
    for word in words(name) {
        // Without it, `1.1` and `11` would be one name.
        if result.ends_with(|c: char| c.is_ascii_digit())
            && word.starts_with(|c: char| c.is_ascii_digit())
        {
            result.push('_');
        }
        result.push_str(&word.to_upper_camel_case());
    }
    finished(result, "V", "Unnamed")
}

/// `xml:lang` as `xml_lang`. It may be a [keyword](is_keyword).
pub fn snake(name: &str) -> String {
    let words: Vec<String> = words(name).iter().map(|word| word.to_snake_case()).collect();
    finished(words.join("_"), "v", "unnamed")
}

fn finished(name: String, before_digit: &str, if_empty: &str) -> String {
    match name.chars().next() {
        None => if_empty.to_owned(),
        Some('0'..='9') => format!("{before_digit}{name}"),
        Some(_) if PATH_KEYWORDS.contains(&&*name) => name + "_",
        Some(_) => name,
    }
}

/// Whether `name` is an identifier only with `r#` before it.
pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.binary_search(&name).is_ok()
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name != "_"
        && name.chars().all(|c| c == '_' || is_kept(c))
}

/// Splits at punctuation. A character that is not kept becomes a word, such as `u0e01`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    if name.strip_prefix('-').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        spaced.push_str("minus");
    }
    for c in name.chars() {
        match c {
            _ if is_kept(c) => spaced.push(c),
            _ if c.is_ascii() => spaced.push(' '),
            _ => spaced.push_str(&format!(" u{:04x} ", u32::from(c))),
        }
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// Everyday letters, which rustc takes without a warning in either case. The list is fixed, so
/// that no Unicode update renames anything.
fn is_kept(c: char) -> bool {
    matches!(c,
        'a'..='z' | 'A'..='Z' | '0'..='9'
        | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ē' | 'Ė'..='ī' | 'Į'..='į' | 'Ķ'..='ķ' | 'Ĺ'..='ľ' | 'Ł'..='ň'
        | 'Ō'..='ō' | 'Ő'..='ŕ' | 'Ř'..='š' | 'Ť'..='ť' | 'Ū'..='ū' | 'Ů'..='ž' | 'Ș'..='ț'
        | 'Ά' | 'Έ'..='Ί' | 'Ό' | 'Ύ'..='Ώ' | 'Α'..='Ρ' | 'Σ'..='ί' | 'α'..='ώ'
        | 'Ё'..='Ќ' | 'Ў'..='я' | 'ё'..='ќ' | 'ў'..='џ'
        | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | 'ー' | '\u{4E00}'..='\u{9FA5}' | '가'..='힣')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spells_names_as_documented() {
        for (xml, as_type, as_field) in [
            ("postal-code", "PostalCode", "postal_code"),
            ("mml:math", "MmlMath", "mml_math"),
            ("ISOAbbreviation", "IsoAbbreviation", "iso_abbreviation"),
            ("PMID", "Pmid", "pmid"),
            ("1.1d3", "V1_1d3", "v1_1d3"),
            ("-x", "X", "x"),
            ("-1", "Minus1", "minus_1"),
            ("self", "Self_", "self_"),
            ("_", "Unnamed", "unnamed"),
            ("größe", "Größe", "größe"),
            ("名前", "名前", "名前"),
            ("a·b", "AU00b7B", "a_u00b7_b"),
        ] {
            assert_eq!((&*camel(xml), &*snake(xml)), (as_type, as_field));
        }
    }
}
