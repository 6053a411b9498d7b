//! The `types` and `rename` options.

use std::fmt;
use std::str::FromStr;

use dtd_xml::ReadOptions;
use dtd_xml::prelude::*;

use crate::assert_says;

/// It has no serde impls, and its error is not even `Display`.
#[derive(Clone, Debug, PartialEq)]
pub struct Shout(String);

impl FromStr for Shout {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        text.strip_suffix('!').map(|words| Self(words.to_owned())).ok_or(())
    }
}

impl fmt::Display for Shout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}!", self.0)
    }
}

dtd_xml::dtd!(
    inline = "<!ENTITY % box 'x CDATA #IMPLIED y CDATA #IMPLIED w CDATA #IMPLIED h CDATA #IMPLIED'>
              <!ELEMENT list (Year*, cry?)> <!ATTLIST list %box; size CDATA '10' kind NMTOKEN #IMPLIED>
              <!ELEMENT Year (#PCDATA)>
              <!ELEMENT cry (#PCDATA)> <!ATTLIST cry %box; echo CDATA #IMPLIED first CDATA 'hey!'>",
    types = { "Year" => u16, "list@size" => u32, "list@w" => f32, "list@kind" => String,
              "cry" => Shout, "cry@echo" => Shout, "cry@first" => Shout },
    rename = { "Year" => "Published", "list@size" => "capacity" },
    serde = true,
);

#[test]
fn values_are_parsed_and_displayed() {
    let list = List::from_xml(
        "<list w='1.5'><Year> 1999\n</Year><cry w='wide' echo='ho!'>a &lt; b!</cry></list>",
    )
    .unwrap();
    assert_eq!((list.capacity, list.r#box.w, list.published[0].text), (10, Some(1.5), 1999));
    let cry = list.cry.as_ref().unwrap();
    assert_eq!(
        (&cry.text, &cry.first, cry.r#box.w.as_deref()),
        (&Shout("a < b".into()), &Shout("hey".into()), Some("wide"))
    );
    assert_eq!(list.text_content(), "1999a < b!");
    assert_eq!(List::from_xml(&list.to_xml().unwrap()).unwrap(), list);

    let json = r#"{"w":1.5,"size":10,"Year":[1999],"cry":{"w":"wide","echo":"ho!","first":"hey!","text":"a < b!"}}"#;
    assert_eq!(serde_json::to_string(&list).unwrap(), json);
    assert_eq!(serde_json::from_str::<List>(json).unwrap(), list);
    assert_eq!(
        List::new().with_capacity(3).with_published(2001).to_xml().unwrap(),
        "<list size=\"3\"><Year>2001</Year></list>"
    );
}

#[test]
fn a_value_that_does_not_parse_is_an_error_with_a_place() {
    let error = |xml| List::from_xml(xml).unwrap_err().to_string();
    assert_eq!(
        error("<list><Year>1</Year>\n <Year>MMI\n</Year></list>"),
        "2:2: in /list/Year[2]: found the text \"MMI\\n\", expected a value of type `u16`: invalid digit found in string"
    );
    assert!(
        error("<list><cry/></list>").starts_with(
            "1:7: in /list/cry: found the text \"\", expected a value of type `Shout`"
        )
    );
    assert!(
        error("<list w='x'/>")
            .starts_with("1:1: in /list: found w=\"x\", expected a value of type `f32`")
    );
}

#[test]
fn streams_go_on_and_lenient_reading_falls_back() {
    let years =
        List::stream::<Published>(&b"<list><Year>1</Year><Year>x</Year><Year>3</Year></list>"[..]);
    assert_eq!(
        Vec::from_iter(years.map(|year| year.ok().map(|year| year.text))),
        [Some(1), None, Some(3)]
    );
    let document =
        ReadOptions::new().lenient(true).read_str::<List>("<list w='x' size='y'/>").unwrap();
    assert_eq!((document.root, document.warnings.len()), (List::new(), 2));
}

#[test]
fn a_long_value_of_a_users_type_survives_cbor() {
    let list = List::new().with_cry(Cry::new(Shout("a".repeat(5000))));
    let mut cbor = Vec::new();
    ciborium::into_writer(&list, &mut cbor).unwrap();
    assert_eq!(ciborium::from_reader::<List, _>(&*cbor).unwrap(), list);
}

#[test]
fn what_a_users_type_displays_is_still_checked() {
    assert_says(&List::new().with_kind("two words").to_xml().unwrap_err(), "NMTOKEN");
}

#[test]
fn a_test_can_find_the_default_that_would_make_new_panic() {
    assert!(dtd_xml::check_defaults::<List>().is_ok());

    dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY> <!ATTLIST a call CDATA 'quiet'>", types = { "a@call" => Shout }, serde = true);
    assert_says(
        &dtd_xml::check_defaults::<A>().unwrap_err(),
        "the default of `a@call` is \"quiet\"",
    );
    assert!(std::panic::catch_unwind(A::new).is_err());
    assert!(A::from_xml("<a/>").is_err() && serde_json::from_str::<A>("{}").is_err());
}
