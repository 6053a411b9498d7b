//! The option `optional`, and the errors that suggest it.

use dtd_codegen::Config;
use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Loader, ReadOptions, Validator};

use crate::assert_says;

mod exact {
    dtd_xml::dtd!(
        inline = "<!ELEMENT map (title, (pin | area), leg+)> <!ATTLIST map scale CDATA #REQUIRED>
                  <!ELEMENT title EMPTY> <!ELEMENT pin EMPTY> <!ELEMENT area EMPTY> <!ELEMENT leg EMPTY>"
    );
}

mod relaxed {
    dtd_xml::dtd!(
        inline = "<!ELEMENT map (title, (pin | area), leg+)> <!ATTLIST map scale CDATA #REQUIRED>
                  <!ELEMENT title EMPTY> <!ELEMENT pin EMPTY> <!ELEMENT area EMPTY> <!ELEMENT leg EMPTY>",
        optional = ["map@scale", "map/title", "map/pin", "map/leg"],
    );
}

#[test]
fn the_types_and_their_dtd_do_without() {
    let map = relaxed::Map::from_xml("<map/>").unwrap();
    assert_eq!((&map.scale, &map.title, map.leg.len()), (&None, &None, 0));
    assert_eq!(relaxed::Map::new().to_xml().unwrap(), "<map></map>");
    assert!(relaxed::Map::from_xml("<map><leg/><title/></map>").is_err());
}

#[test]
fn an_error_names_what_to_make_optional() {
    for (xml, keys) in [
        ("<map><title/><pin/><leg/></map>", r#"["map@scale"]"#),
        ("<map scale=''><pin/><leg/></map>", r#"["map/title"]"#),
        ("<map scale=''><title/><leg/></map>", r#"["map/pin"]"#),
        ("<map scale=''><title/></map>", r#"["map/pin", "map/leg"]"#),
    ] {
        for lenient in [false, true] {
            let error =
                ReadOptions::new().lenient(lenient).read_str::<exact::Map>(xml).unwrap_err();
            assert_says(&error, &format!("`optional = {keys}`"));
            assert!(!error.to_string().contains("lenient"), "{error}");
        }
        relaxed::Map::from_xml(xml).unwrap();
    }
    let moved = exact::Map::from_xml("<map scale=''><pin/><title/><leg/></map>").unwrap_err();
    assert!(!moved.to_string().contains("optional"), "{moved}");
    let own_dtd = "<!DOCTYPE a [<!ELEMENT a (a)>]><a/>";
    let report = Validator::new().validate_reader(own_dtd.as_bytes(), None);
    assert_eq!(report.errors()[0].help(), None);
}

#[test]
fn a_model_changes_only_where_it_names_the_child() {
    for (model, relaxed) in [
        ("(a, b+, c)", "(a, b*, c)"),
        ("((a | b), c)", "((a | b)?, c)"),
        ("((a, b) | c)+", "((a, b?) | c)+"),
        ("(a | b)*", "(a | b)*"),
        ("(#PCDATA | b)*", "(#PCDATA | b)*"),
    ] {
        let dtd = Loader::new().optional("r/b").load_str(&format!("<!ELEMENT r {model}>")).unwrap();
        assert_eq!(dtd.show(&dtd.element("r").unwrap().content).to_string(), relaxed);
    }
}

#[test]
fn an_attribute_of_a_group_stays_a_field_of_its_own() {
    let dtd = "<!ENTITY % common 'key CDATA #REQUIRED b CDATA #IMPLIED c CDATA #IMPLIED d CDATA #IMPLIED'>
               <!ELEMENT x EMPTY> <!ATTLIST x %common;> <!ELEMENT y EMPTY> <!ATTLIST y %common;>";
    let generated = Config::inline(dtd).optional(["x@key", "y@key"]).generate().unwrap();
    assert!(!generated.code().contains("Sparse"));
}

#[test]
fn a_key_that_names_nothing_is_an_error() {
    let dtd = "<!ELEMENT book (title)> <!ATTLIST book isbn CDATA #REQUIRED> <!ELEMENT title EMPTY>";
    for (key, words) in [
        ("book", "element@attribute"),
        ("boook/title", "did you mean `book`?"),
        ("book/titel", "did you mean `title`?"),
        ("book@isbm", "did you mean `isbn`?"),
    ] {
        let error = Config::inline(dtd).optional([key]).generate().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_says(&error, words);
    }
}

#[test]
fn the_suggestion_is_for_the_branch_that_the_document_takes() {
    let dtd = "<!ELEMENT r (scan | (head, body, claims))>
               <!ELEMENT scan EMPTY> <!ELEMENT head EMPTY> <!ELEMENT body EMPTY> <!ELEMENT claims EMPTY>";
    let validator = Validator::new().dtd(Loader::new().load_str(dtd).unwrap()).lenient(true);
    for (inside, key) in [("<head/><claims/>", "r/body"), ("<body/><claims/>", "r/head")] {
        let report = validator.validate_reader(format!("<r>{inside}</r>").as_bytes(), None);
        assert_says(&report.errors()[0], &format!("`--optional {key}`"));
    }
}
