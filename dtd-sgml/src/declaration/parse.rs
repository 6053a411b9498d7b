//! Reads `<!SGML …>`.

use dtd_core::Error;

use super::naming::Class;
use super::{Characters, Declaration, Naming};
use crate::prolog::{Kind, Parameters, Parsed};
use crate::text::literal::plain_characters;
use crate::text::unsupported;

const MOST_PARAMETERS: usize = 20_000;
/// Bounds the searches that each character of a document can take. XML's names have about 350.
const MOST_RANGES: usize = 1024;

pub(crate) fn parse(parameters: &mut Parameters) -> Parsed<Declaration> {
    check_count(parameters, parameters.len(), MOST_PARAMETERS)?;
    let mut declaration = Declaration {
        has_hexadecimal_references: false,
        text: format!("<!SGML {parameters}>"),
        ..Declaration::default()
    };
    parameters.literal("the version of SGML")?;
    parameters.expect("CHARSET")?;
    declaration.characters = character_set(parameters)?;
    parameters.skip_past("SYNTAX")?;
    if parameters.eat("PUBLIC") {
        declaration.has_short_references = !parameters.literal("a syntax")?.contains("Core");
        if parameters.is_at("SWITCHES") {
            return Err(parameters.fault(unsupported("changed delimiters (`SWITCHES`)")));
        }
    } else {
        parameters.skip_past("NAMING")?;
        declaration.naming = naming(parameters)?;
        delimiters(parameters, &mut declaration)?;
    }
    for (keyword, feature) in
        [("OMITTAG", &mut declaration.omits_tags), ("SHORTTAG", &mut declaration.shortens_tags)]
    {
        parameters.skip_past(keyword)?;
        if parameters.is_at("STARTTAG") {
            return Err(parameters.fault(unsupported("the Web SGML form of `SHORTTAG`")));
        }
        *feature = yes_or_no(parameters)?;
    }
    // The other features are refused where they are used: many declarations allow them all.
    parameters.skip_rest();
    Ok(declaration)
}

fn check_count(parameters: &Parameters, count: usize, most: usize) -> Parsed<()> {
    if count <= most {
        return Ok(());
    }
    let error = Error::syntax("this SGML declaration is too long");
    Err(parameters.fault(error.with_help("join its ranges of characters")))
}

fn character_set(parameters: &mut Parameters) -> Parsed<Characters> {
    let mut characters = Characters::default();
    while parameters.eat("BASESET") {
        let base_set = parameters.literal("a character set")?;
        let base_set = Vec::from_iter(base_set.split_ascii_whitespace()).join(" ");
        parameters.expect("DESCSET")?;
        while let Some(first) = parameters.number() {
            let count = parameters.number().ok_or_else(|| parameters.expected("a number"))?;
            let base = match parameters.number() {
                None if parameters.eat("UNUSED") => None,
                None => parameters.literal("a number or `UNUSED`").map(|_| Some(first))?,
                base => base,
            };
            characters.describe(&base_set, first, count, base);
            check_count(parameters, characters.range_count(), MOST_RANGES)?;
        }
    }
    Ok(characters)
}

fn naming(parameters: &mut Parameters) -> Parsed<Naming> {
    let mut naming = Naming::bare();
    for ([lower, upper, caseless], class) in [
        (["LCNMSTRT", "UCNMSTRT", "NAMESTRT"], Class::Start),
        (["LCNMCHAR", "UCNMCHAR", "NAMECHAR"], Class::Inside),
    ] {
        let [lower, upper] = [lower, upper].map(|keyword| {
            parameters.expect(keyword).map(|()| ranges(parameters).into_iter().flatten())
        });
        for (lower, upper) in lower?.zip(upper?).take(MOST_RANGES + 1) {
            naming.add_cases(lower, upper, class);
        }
        if parameters.eat(caseless) {
            ranges(parameters).into_iter().for_each(|range| naming.add(range, class));
        }
    }
    check_count(parameters, naming.range_count(), MOST_RANGES)?;
    parameters.expect("NAMECASE")?;
    for (keyword, folds) in
        [("GENERAL", &mut naming.folds_names), ("ENTITY", &mut naming.folds_entities)]
    {
        parameters.expect(keyword)?;
        *folds = yes_or_no(parameters)?;
    }
    Ok(naming)
}

/// Characters in literals, and by their numbers, as in `"_" 192-214`.
fn ranges(parameters: &mut Parameters) -> Vec<std::ops::RangeInclusive<char>> {
    let (mut ranges, numbered) = (Vec::new(), |digits: &str| char::from_u32(digits.parse().ok()?));
    while let Some(next) = parameters.peek() {
        let (first, last) = next.text.split_once('-').unwrap_or((&next.text, &next.text));
        match (next.kind, numbered(first).zip(numbered(last))) {
            (Kind::Literal, _) => ranges.extend(plain_characters(&next.text).map(|c| c..=c)),
            (_, Some((first, last))) => ranges.push(first..=last),
            _ => break,
        }
        parameters.skip();
    }
    ranges
}

fn delimiters(parameters: &mut Parameters, declaration: &mut Declaration) -> Parsed<()> {
    let changed = |parameters: &Parameters, what: &str| {
        let next = parameters.peek().map_or("", |next| &next.text);
        parameters.fault(unsupported(&format!("changed {what} (here `{next}`)")))
    };
    ["DELIM", "GENERAL", "SGMLREF"].into_iter().try_for_each(|word| parameters.expect(word))?;
    if parameters.eat("HCRO") {
        let is_usual = |text: &str| plain_characters(text).take(2).eq("&#".chars());
        parameters
            .peek()
            .filter(|next| is_usual(&next.text))
            .ok_or_else(|| changed(parameters, "delimiters"))?;
        parameters.skip();
        declaration.has_hexadecimal_references = true;
    }
    if !parameters.eat("SHORTREF") {
        return Err(changed(parameters, "delimiters"));
    }
    declaration.has_short_references = !parameters.eat("NONE");
    parameters.eat("SGMLREF");
    if !parameters.eat("NAMES") {
        return Err(changed(parameters, "delimiters"));
    }
    parameters.expect("SGMLREF")?;
    if parameters.eat("QUANTITY") { Ok(()) } else { Err(changed(parameters, "reserved names")) }
}

fn yes_or_no(parameters: &mut Parameters) -> Parsed<bool> {
    Ok(parameters.one_of(&["NO", "YES"]).ok_or_else(|| parameters.expected("`YES` or `NO`"))? == 1)
}
