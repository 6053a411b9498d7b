//! Strict reading: text, attributes, the DOCTYPE and errors.

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, ReadOptions};

use crate::shop::{AnyElement, Author, B, Book, Catalog, Haunted, Img, P, PContent, Title};
use crate::{CATALOG, assert_says, errors_in, fixture};

#[test]
fn text_is_never_trimmed_cut_or_reordered() {
    let p = P::from_xml("<p>see <b>this</b> <b> </b>\n</p>").unwrap();
    assert_eq!(
        p.content,
        ["see ".into(), B::from("this").into(), " ".into(), B::from(" ").into(), "\n".into()]
    );
    let p = P::from_xml("<p> a&lt;&#x20;<!-- - -->b<![CDATA[<&]]]]><?pi?>&press;]] ></p>").unwrap();
    assert_eq!(p.content, [PContent::from(" a< b<&]]Example & Sons]] >")]);
    assert_eq!(P::from_xml("<p><![CDATA[]]><!-- --></p>").unwrap().content, []);
    assert_eq!(Title::from_xml("<title> </title>").unwrap().text, " ");
}

#[test]
fn line_ends_and_attribute_values_are_normalised() {
    assert_eq!(Title::from_xml("<title>a\r\nb\rc&#13;</title>").unwrap().text, "a\nb\nc\r");
    let img = Img::from_xml("<img\r\n src = ' a\r\n\tb&#10;&quot;\"' print=' no '/>").unwrap();
    assert_eq!((&*img.src, img.print.as_str()), (" a  b\n\"\"", "no"));
}

#[test]
fn the_doctype_is_never_opened_but_must_name_the_root() {
    for id in [
        "",
        "SYSTEM 'http://example.org/x.dtd'",
        "SYSTEM 'urn:x'",
        "SYSTEM 'C:\\x.dtd'",
        "PUBLIC '-//Old' 'x'",
    ] {
        assert_eq!(
            Title::from_xml(&format!("<!DOCTYPE title {id}><title>&press;</title>")).unwrap().text,
            "Example & Sons"
        );
    }
    assert_says(
        &Title::from_xml("<!DOCTYPE book><title/>").unwrap_err(),
        "expected <book>, the root that the DOCTYPE names",
    );
    assert_says(
        &Title::from_xml("<key/>").unwrap_err(),
        "found <key>, expected <title> as the root",
    );
    assert!(matches!(AnyElement::from_xml("<key/>").unwrap(), AnyElement::Key(_)));
}

#[test]
fn the_internal_subset_binds_first() {
    let xml = "<!DOCTYPE p [<!ENTITY press 'our <b>own</b>'> <!ATTLIST b class CDATA 'loud'>
                            <!ELEMENT b (#PCDATA | img | b)*>]><p>&press;!</p>";
    let p = P::from_xml(xml).unwrap();
    assert_eq!(
        (&*p.text_content(), p.child::<B>().unwrap().attrs.class.as_deref()),
        ("our own!", Some("loud"))
    );
    assert_eq!(
        Img::from_xml("<!DOCTYPE img [<!ATTLIST img src CDATA 'a.png'>]><img/>").unwrap().src,
        "a.png"
    );
}

#[test]
fn what_only_the_internal_subset_allows_is_an_error_that_says_so() {
    for (subset, body) in [
        ("<!ELEMENT new EMPTY>", "<p><new/></p>"),
        ("<!ELEMENT p ANY>", "<p><key/></p>"),
        ("<!ATTLIST p new CDATA #IMPLIED>", "<p new=''/>"),
        ("<!ATTLIST p new CDATA 'x'>", "<p/>"),
        ("<!ATTLIST p dir CDATA #IMPLIED>", "<p dir='up'/>"),
    ] {
        assert_says(
            &P::from_xml(&format!("<!DOCTYPE p [{subset}]>{body}")).unwrap_err(),
            "only the internal subset allows",
        );
    }
}

#[test]
fn standalone_matters_only_with_an_external_subset() {
    let declared = |doctype| {
        Catalog::from_xml(&format!(
            "<?xml version='1.0' standalone='yes'?>{doctype}<catalog> <title/></catalog>"
        ))
    };
    assert!(declared("").is_ok());
    assert_says(
        &declared("<!DOCTYPE catalog SYSTEM 'x'>").unwrap_err(),
        "remove `standalone=\"yes\"`",
    );
}

#[test]
fn errors_give_the_place_the_path_and_what_was_expected() {
    for (from, to, expected) in [
        (
            "<issn>3-4</issn>",
            "<phone/>",
            "16:5: in /catalog/book[2]: found <phone>, expected <author>, <isbn> or <issn>",
        ),
        (
            "<issn>3-4</issn>",
            "",
            "17:3: in /catalog/book[2]: found </book>, expected <author>, <isbn> or <issn>",
        ),
        (
            "<isbn>",
            "x<isbn>",
            "7:5: in /catalog/book: found the text \"x\", expected <author>, <isbn> or <issn>",
        ),
        (
            "<p>to five",
            "<p>é<imq/>",
            "18:44: in /catalog/note/p[2]: found <imq>, which is not declared, expected text, <b>, <img> or </p> (help: did you mean `img`?",
        ),
        (
            "used=\"yes\"",
            "used=\"Yes\"",
            "3:63: in /catalog/book: found used=\"Yes\", expected \"yes\" or \"no\" (help: did you mean `yes`?",
        ),
        ("id=\"b2\"", "id=\"b1\"", "13:9: in /catalog/book[2]: duplicate ID \"b1\""),
        (
            "sequel=\"b1\"",
            "sequel=\"nowhere\"",
            "13:30: in /catalog/book[2]: the IDREF \"nowhere\" matches no element's ID",
        ),
        (
            " src=\"b.png\"",
            "",
            "18:54: in /catalog/note/img: <img> lacks the required attribute `src`",
        ),
        (
            "<catalog>",
            "<catalog version='2'>",
            "1:10: in /catalog: found version=\"2\", expected the fixed value \"1.1\"",
        ),
        (
            "image=\"logo\"",
            "image=\"press\"",
            "11:12: in /catalog/book/cover: found image=\"press\", expected the name of a declared unparsed entity",
        ),
    ] {
        let error = Catalog::from_xml(&CATALOG.replace(from, to)).unwrap_err();
        assert!(
            error.to_string().starts_with(expected) && error.kind() == ErrorKind::Invalid,
            "{error}"
        );
    }
}

#[test]
fn paths_and_lines_hold_far_into_a_file() {
    let books = String::from_iter(
        (0..5000).map(|n| format!("<book id='b{n}'><title/><author/><isbn/></book>\n")),
    );
    let error = Catalog::from_xml(&format!("<catalog><title/>{books}<book id='x'><title/><author/><author z=''/><isbn/></book></catalog>")).unwrap_err();
    assert_eq!(
        (error.path(), error.line(), error.column()),
        (Some("/catalog/book[5001]/author[2]"), Some(5001), Some(39))
    );
}

#[test]
fn errors_name_the_file() {
    let error = Book::from_xml_file(fixture("catalog.xml")).unwrap_err();
    assert_eq!(error.file(), Some(&*fixture("catalog.xml")));
    let error = Book::from_xml_file("no such file.xml").unwrap_err();
    assert!(
        error.kind() == ErrorKind::Io
            && error.to_string().starts_with("no such file.xml: cannot open")
    );
}

#[test]
fn a_document_that_is_not_xml_is_called_that_even_after_a_validity_error() {
    let error = P::from_xml("<p><img src=''>text</p>").unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::NotWellFormed, "found the end tag </p>, expected </img>")
    );
}

#[test]
fn an_undeclared_element_in_a_model_cannot_be_used() {
    assert_eq!(Haunted::from_xml("<haunted><title/></haunted>").unwrap().ghost, None);
    assert_says(
        &Haunted::from_xml("<haunted><title/><ghost/></haunted>").unwrap_err(),
        "<ghost>, which is not declared",
    );
}

#[test]
fn entity_codes_give_the_name_where_it_is_the_whole_text() {
    let read = |text| {
        ReadOptions::new()
            .entity_codes(true)
            .read_str::<Author>(&format!("<author>{text}</author>"))
            .unwrap()
            .root
            .text
    };
    assert_eq!(
        ["&press;", "&press;!", "&amp;", "&#65;"].map(read),
        ["press", "Example & Sons!", "&", "A"]
    );
}

#[test]
fn names_too_long_to_predict_are_read_all_the_same() {
    let name = "a-name-of-well-over-thirty-two-bytes";
    let dtd = format!(
        "<!DOCTYPE r [<!ELEMENT r ({name})*><!ELEMENT {name} (#PCDATA)><!ATTLIST {name} {name} ({name}) #IMPLIED>]>"
    );
    let item = format!("<{name} {name}=\"{name}\">x</{name}>");
    assert!(errors_in(format!("{dtd}<r>{item}{item}{item}</r>")).is_empty());
    assert_eq!(
        errors_in(format!("{dtd}<r>{item}{}</r>", item.replace("bytes\">", "bytez\">"))).len(),
        1
    );
}
