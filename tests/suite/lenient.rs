//! Lenient reading drops nothing without a warning, and strict errors say when it would help.

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, ReadOptions};

use crate::CATALOG;
use crate::shop::Catalog;

fn says_lenient(xml: &str) -> bool {
    Catalog::from_xml(xml).unwrap_err().to_string().contains("lenient(true)")
}

#[test]
fn drift_becomes_one_warning_and_leaves_the_rest() {
    for (from, drifted, as_if, path) in [
        ("<catalog>", "<catalog xmlns:doc='urn:doc'>", "<catalog>", "/catalog"),
        ("<catalog>", "<catalog version='2'>", "<catalog>", "/catalog"),
        ("<isbn>", "<new a='1'><title>x</title><newer/></new><isbn>", "<isbn>", "/catalog/book"),
        ("<isbn>", "<phone>early</phone><isbn>", "<isbn>", "/catalog/book"),
        ("<issn>", "stray &amp; text<issn>", "<issn>", "/catalog/book[2]"),
        ("Tides", "Ti<i>d<b>e</b></i>s", "Tides", "/catalog/book/title"),
        ("to five", "to <key>five</key>", "to five", "/catalog/note/p[2]"),
        ("used=\"yes\"", "used='perhaps'", "", "/catalog/book"),
        ("type=\"1.1d3\"", "type='scroll'", "", "/catalog/book[2]"),
        ("xml:lang=\"en\"", "xml:lang=''", "", "/catalog/book/p/b"),
        ("\"b.png\"/>", "'b.png'>text</img>", "'b.png'/>", "/catalog/note/img"),
    ] {
        let xml = CATALOG.replace(from, drifted);
        let document = ReadOptions::new().lenient(true).read_str::<Catalog>(&xml).unwrap();
        assert_eq!(
            document.root,
            Catalog::from_xml(&CATALOG.replace(from, as_if)).unwrap(),
            "{drifted}"
        );
        let [warning] = &document.warnings[..] else {
            panic!("{drifted}: {:?}", document.warnings)
        };
        assert!(warning.path() == Some(path) && warning.line().is_some(), "{warning}");
        assert!(says_lenient(&xml), "{drifted}");
    }
}

#[test]
fn a_broken_reference_is_kept_with_a_warning() {
    let xml = CATALOG.replace("sequel=\"b1\"", "sequel='gone'");
    let document = ReadOptions::new().lenient(true).read_str::<Catalog>(&xml).unwrap();
    assert_eq!(
        (document.root.book[1].sequel.as_deref(), document.warnings[0].line()),
        (Some("gone"), Some(13))
    );
    assert!(says_lenient(&xml));
}

#[test]
fn what_the_types_cannot_hold_is_still_an_error() {
    for (from, to, kind) in [
        ("<title>Moss</title>", "", ErrorKind::Invalid),
        ("<issn>3-4</issn>", "<isnn>3-4</isnn>", ErrorKind::Invalid),
        (" src=\"b.png\"", "", ErrorKind::Invalid),
        ("id=\"b2\"", "id='2'", ErrorKind::Invalid),
        ("Moss", "<new>&</new>", ErrorKind::NotWellFormed),
        ("Moss", "<new a='' a=''/>", ErrorKind::NotWellFormed),
    ] {
        let xml = CATALOG.replace(from, to);
        assert_eq!(
            ReadOptions::new().lenient(true).read_str::<Catalog>(&xml).unwrap_err().kind(),
            kind
        );
        assert!(!says_lenient(&xml), "{to}");
    }
}
