//! Elements that are validated, and not built.

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Limits, ReadOptions};

use crate::assert_says;

mod paper {
    dtd_xml::dtd!(
        inline = r#"
        <!ELEMENT papers (paper | refs)*>
        <!ELEMENT paper (title, p*, refs?, (cite, title)?)>
        <!ELEMENT title (#PCDATA)>
        <!ELEMENT p (#PCDATA | cite)*>
        <!ELEMENT refs (cite+, refs?)>
        <!ELEMENT cite (#PCDATA)> <!ATTLIST cite id ID #IMPLIED to IDREF #IMPLIED>
    "#
    );
}
use paper::{Cite, Paper, Papers, Refs};

const PAPER: &str = "<paper><title>T</title><p>a<cite to='r'/>b</p>\
                     <refs><cite id='r'>R</cite><refs><cite>S</cite></refs></refs></paper>";

#[test]
fn they_are_left_out_only_where_the_parent_can_do_without_them() {
    for lenient in [false, true] {
        let read = |options: ReadOptions, xml: &str| {
            options.lenient(lenient).read_str::<Paper>(xml).unwrap().root
        };
        let without_refs = read(ReadOptions::new().skip::<Refs>(), PAPER);
        assert_eq!(
            without_refs.inner_xml().unwrap(),
            r#"<title>T</title><p>a<cite to="r"></cite>b</p>"#
        );

        // The text around one is joined, as if it had never been there.
        let xml = PAPER.replace("</paper>", "<cite/><title/></paper>");
        let expected = Paper::from_xml(&xml.replace("<cite to='r'/>", "")).unwrap();
        assert_eq!(read(ReadOptions::new().skip::<Cite>(), &xml), expected);
    }
    // Other readings of the DTD have not taught the quick path to take them.
    assert!(Paper::from_xml(PAPER).unwrap().refs.is_some());
    assert!(
        ReadOptions::new().skip::<Refs>().read_str::<Paper>(PAPER).unwrap().root.refs.is_none()
    );
}

#[test]
fn they_are_validated() {
    let plain = PAPER.replace(" id='r'", "").replace(" to='r'", "");
    let (bad, broken) = (plain.replace("<cite>S</cite>", ""), plain.replace("S</cite>", ""));
    let xml = format!("<papers>{plain}{bad}<refs/>{PAPER}{PAPER}{plain}{broken}</papers>");
    let outcomes = |options: ReadOptions| {
        let papers = options.stream::<Papers, Paper>(xml.as_bytes());
        Vec::from_iter(papers.map(|paper| paper.map(drop).map_err(|error| error.to_string())))
    };
    let outcomes = [ReadOptions::new(), ReadOptions::new().skip::<Refs>()].map(outcomes);
    assert_eq!(outcomes[0], outcomes[1]);
    let are_read = Vec::from_iter(outcomes[1].iter().map(Result::is_ok));
    assert_eq!(are_read, [true, false, false, true, false, true, false]);
}

#[test]
fn they_take_no_stack_however_deep() {
    let refs = ["<refs><cite/>".repeat(50_000), "</refs>".repeat(50_000)].concat();
    let options = ReadOptions::new().limits(Limits::new().max_depth(usize::MAX)).skip::<Refs>();
    let read = options.read_str::<Paper>(&format!("<paper><title/>{refs}</paper>"));
    assert_eq!(read.unwrap().root, Paper::new(""));
}

#[test]
fn what_would_lose_them_or_names_another_dtd_is_an_error() {
    let editing = ReadOptions::new().skip::<Refs>().keep_source(true);
    let foreign = ReadOptions::new().skip::<crate::shop::Isbn>();
    for (options, words) in [(editing, "saving would delete"), (foreign, "<isbn> is to be skipped")]
    {
        let error = options.read_str::<Paper>(PAPER).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_says(&error, words);
    }
}
