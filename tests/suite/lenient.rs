//! Lenient reading drops nothing without a warning, and strict errors say when it would help.

use dtd_xml::Repair::{Dropped, Kept, Unwrapped};
use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, ReadOptions};

use crate::shop::Catalog;
use crate::{CATALOG, assert_says, repairs, replaced};

fn says_lenient(xml: &str) -> bool {
    Catalog::from_xml(xml).unwrap_err().to_string().contains("lenient(true)")
}

#[test]
fn drift_becomes_one_warning_and_leaves_the_rest() {
    for (from, drifted, as_if, path) in [
        ("<catalog>", "<catalog xmlns:doc='urn:doc'>", "<catalog>", "/catalog"),
        ("<catalog>", "<catalog version='2'>", "<catalog>", "/catalog"),
        ("<isbn>", "<new a='1'><title>x</title><newer/></new><isbn>", "<isbn>", "/catalog/book"),
        ("<isbn>", "<title>again</title><isbn>", "<isbn>", "/catalog/book"),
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

mod games {
    dtd_xml::dtd!(
        inline = r#"
        <!ELEMENT games (game*)> <!ATTLIST games version CDATA #FIXED "2">
        <!ELEMENT game (name, year?, score*, players)> <!ATTLIST game id ID #IMPLIED state (good|bad) "good">
        <!ELEMENT name (#PCDATA)> <!ELEMENT year (#PCDATA)> <!ELEMENT score (#PCDATA)>
        <!ELEMENT players (#PCDATA)>"#,
        types = { "year" => u16, "score" => f32, "players" => u8 },
    );
}
use games::Games;

#[test]
fn a_warning_says_what_was_done() {
    let xml = "<!DOCTYPE Games><games version='1'><game id='a' state='odd' new=''>?<name>P<i>on</i>g</name>\
               <extra/><players>2</players></game><game id='a'><name/><players>1</players></game></games>";
    let warnings = ReadOptions::new().lenient(true).read_str::<Games>(xml).unwrap().warnings;
    assert_eq!(
        repairs(&warnings),
        [Kept, replaced("2"), replaced("good"), Dropped, Dropped, Unwrapped, Dropped, Kept]
    );
    assert_says(
        &Games::from_xml("<games version='1'/>").unwrap_err(),
        "it would be replaced by \"2\"",
    );
}

#[test]
fn a_blank_number_is_absent_only_where_it_may_be() {
    let game = |inside: &str| format!("<games><game><name/>{inside}</game></games>");
    let lenient = ReadOptions::new().lenient(true);
    let xml = game("<year/><score> </score><score>1.5</score><score></score><players>1</players>");
    let document = lenient.read_str::<Games>(&xml).unwrap();
    let read = &document.root.game[0];
    assert_eq!((&read.year, read.score.len(), read.players.text), (&None, 1, 1));
    assert_eq!(repairs(&document.warnings), [Dropped, Dropped, Dropped]);
    assert_says(&Games::from_xml(&xml).unwrap_err(), "lenient(true)");

    for inside in ["<players/>", "<year>soon</year><players>1</players>"] {
        assert!(lenient.read_str::<Games>(&game(inside)).is_err(), "{inside}");
        assert!(!Games::from_xml(&game(inside)).unwrap_err().to_string().contains("lenient"));
    }
}

#[test]
fn a_blank_number_is_saved_as_it_was_until_it_gets_a_value() {
    let xml =
        "<games>\n <game>\n  <name>a</name>\n  <year/>\n  <players>1</players>\n </game>\n</games>";
    let mut document =
        ReadOptions::new().lenient(true).keep_source(true).read_str::<Games>(xml).unwrap();
    document.root.game[0].name.text = "b".into();
    assert_eq!(document.to_xml().unwrap(), xml.replace(">a<", ">b<"));
    document.root.game[0].year = Some(games::Year::new(1972));
    assert_eq!(
        document.to_xml().unwrap(),
        xml.replace(">a<", ">b<").replace("<year/>", "<year>1972</year>")
    );
}
