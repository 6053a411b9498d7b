//! The generated source: today's against its golden file, an old one against today's runtime, and
//! what must not compile.

use dtd_codegen::Config;
use dtd_xml::prelude::*;

use crate::{assert_says, fixture, folder_with};

#[test]
fn names_and_shapes_match_the_golden_file() {
    let generated = Config::new(fixture("mapping.dtd")).serde(true).generate().unwrap();
    let golden = fixture("../golden/mapping.rs");
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        generated.write(&golden).unwrap();
    }
    assert!(
        generated.is_written(golden),
        "run with UPDATE_GOLDEN=1, and check that no name or shape has changed"
    );
}

#[test]
fn wrong_documents_and_wrong_macro_calls_do_not_compile() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}

#[test]
fn roots_keep_what_they_reach_and_change_no_name() {
    let config = Config::inline(
        "<!ELEMENT A EMPTY> <!ELEMENT r (a, any?)> <!ELEMENT a EMPTY> <!ELEMENT any ANY>",
    );
    let code = |root: &str| config.clone().roots([root]).generate().unwrap().code().to_owned();
    assert!(code("a").contains("pub struct A2 ") && !code("a").contains("pub struct A "));
    assert!(code("r").contains("pub struct A "), "ANY reaches everything");
}

#[test]
fn an_option_that_fits_nothing_is_an_error() {
    let config = || Config::new(fixture("mapping.dtd"));
    for (config, words) in [
        (config().roots(["catalogue"]), "did you mean `catalog`?"),
        (config().rename([("img@scr", "source")]), "did you mean `src`?"),
        (config().rename([("img", "not a name")]), "not a Rust identifier"),
        (config().types([("book", "u8")]), "not declared as `(#PCDATA)`"),
        (config().types([("book@shelf", "u8")]), "its default is \"a1\""),
        (config().types([("catalog@version", "f32")]), "#FIXED"),
        (config().types([("isbn", "String")]), "a generated type has that name"),
        (config().types([("isbn", "u8 u8")]), "not a Rust type"),
        (config().parameters([("inlin", "b")]), "did you mean `inline`?"),
        (config().derives(["Serialize"]), "serde = true"),
        (Config::inline("<!ENTITY a 'b'>"), "declares no elements"),
    ] {
        assert_says(&config.generate().unwrap_err(), words);
    }
}

#[test]
fn every_file_that_was_read_is_reported_and_none_is_named_in_the_code() {
    let folder = folder_with(&[
        (
            "ä b/doc.xml",
            "<!DOCTYPE a PUBLIC '-//X//A' 'http://example.org/a.dtd' [<!ENTITY % more 'INCLUDE'>]><a/>",
        ),
        ("catalog.xml", "<catalog><public publicId='-//X//A' uri='dtd/a.dtd'/></catalog>"),
        ("dtd/a.dtd", "<!ELEMENT a EMPTY> <!ENTITY % m SYSTEM 'sub\\m m.mod'> <![%more;[ %m; ]]>"),
        ("dtd/sub/m m.mod", "<!ELEMENT b EMPTY>"),
    ]);
    let generated = Config::new(folder.path().join("ä b/doc.xml"))
        .catalogs([folder.path().join("catalog.xml")])
        .generate()
        .unwrap();
    let mut names = Vec::from_iter(generated.files().iter().map(|file| file.file_name().unwrap()));
    names.sort();
    assert_eq!(names, ["a.dtd", "catalog.xml", "doc.xml", "m m.mod"]);
    assert!(generated.code().contains("pub struct B "));
    assert!(!generated.code().contains(folder.path().to_str().unwrap()));
}

#[test]
fn the_tokens_are_the_code_without_its_lint_attributes() {
    let generated =
        Config::inline("<!ELEMENT a (b | a)*> <!ELEMENT b (#PCDATA)>").generate().unwrap();
    // Docs are split into lines, and lists that are broken end in a comma.
    let words = |code: &str| {
        let text =
            code.parse::<proc_macro2::TokenStream>().unwrap().to_string().replace([' ', ','], "");
        let unwanted = [("#[doc=\"", "\"]"), ("#[allow(", ")]"), ("#[cfg_attr(", ")]")];
        unwanted.iter().fold(text, |text, (start, end)| {
            let mut parts = text.split(start);
            parts
                .next()
                .into_iter()
                .chain(parts.map(|part| part.split_once(end).unwrap().1))
                .collect()
        })
    };
    assert!(words(generated.code()).contains("pubenumAContent{B(B)A(A)}"));
    assert_eq!(words(&generated.tokens().to_string()), words(generated.code()));
}

#[test]
fn a_file_has_short_lines_and_the_same_strings() {
    let default = format!("a  b   {} \\ ' {}", "word ".repeat(40), "é ".repeat(40));
    let generated =
        Config::inline(format!("<!ELEMENT a EMPTY> <!ATTLIST a b CDATA #FIXED \"{default}\">"))
            .generate()
            .unwrap();
    let schema =
        generated.code().split_once("v1::schema!").unwrap().1.split("types:").next().unwrap();
    assert!(schema.lines().all(|line| line.len() <= 100), "{schema}");
    let literal = &schema[schema.find('"').unwrap()..schema.rfind(">\"").unwrap() + 2];
    assert!(syn::parse_str::<syn::LitStr>(literal).unwrap().value().contains(&default));
    assert!(include_str!("../golden/mapping.rs").lines().all(|line| line.chars().count() <= 100));
}

#[test]
fn prose_is_shown_once_and_stays_text() {
    let comment = "The a element. It has <b>tags</b>, see http://example.org/a_b\n\n    - one\n    2. two\n# three";
    let generated =
        Config::inline(format!("<!-- {comment} --><!ELEMENT a EMPTY>")).generate().unwrap();
    let docs =
        Vec::from_iter(generated.code().lines().skip(2).map_while(|line| line.strip_prefix("///")));
    assert_eq!(
        docs[..9],
        [
            " `<a>`: The a element.",
            "",
            r" It has \<b\>tags\</b\>, see `http://example.org/a_b`",
            "",
            r" \- one",
            "",
            r" 2\. two \# three",
            "",
            " ```text"
        ]
    );
}

#[test]
fn macro_calls_that_are_broken_across_lines_still_parse() {
    mod long_names {
        type Same<T> = T;
        include!(concat!(env!("OUT_DIR"), "/long_names.rs"));
    }
    let xml = "<_a _r='i'><_t>text</_t><_n>7</_n></_a>".replace('_', &"long-".repeat(20));
    assert_eq!(long_names::AnyElement::from_xml(&xml).unwrap().text_content(), "text7");
}
