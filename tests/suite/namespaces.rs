//! Any prefix for a namespace that the DTD binds is the DTD's own.

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, ReadOptions};

use crate::assert_says;

dtd_xml::dtd!(
    inline = r#"
    <!ELEMENT page (#PCDATA | list | f:sum | link)*> <!ATTLIST page xmlns CDATA #FIXED "urn:page">
    <!ELEMENT list (#PCDATA)>
    <!ELEMENT link EMPTY> <!ATTLIST link xmlns:l CDATA #FIXED "urn:link" l:to CDATA #REQUIRED>
    <!ELEMENT f:sum (f:list | f:n)*> <!ATTLIST f:sum xmlns:f CDATA #FIXED "urn:formula">
    <!ELEMENT f:list (f:n*)> <!ELEMENT f:n (#PCDATA)>"#
);

fn options() -> ReadOptions {
    ReadOptions::new().namespaces(true)
}

#[test]
fn every_way_to_write_the_names_reads_the_same() {
    let plain =
        "<list>a</list><f:sum><f:list><f:n>1</f:n><f:n/></f:list></f:sum><list/><link l:to='b'/>";
    let expected = Page::from_xml(&format!("<page>{}</page>", plain.repeat(3))).unwrap();
    let prefixed = plain.replace("f:", "m:").replace("l:", "x:");
    let defaulted = "<list>a</list><sum xmlns='urn:formula'><list><n>1</n><n/></list></sum><list/>\
                     <link x:to='b' xmlns:x='urn:lin&#107;'/>";
    let all_prefixed = plain.replace("<l", "<p:l").replace("</l", "</p:l");
    for (start, inside, end) in [
        (
            "<page xmlns:m='urn:formula' xmlns:x='urn:link' xmlns:other='urn:other'>",
            &*prefixed,
            "</page>",
        ),
        ("<page xmlns='urn:page'>", defaulted, "</page>"),
        (
            "<!DOCTYPE p:page><p:page xmlns='urn:other' xmlns:p='urn:page'>",
            &all_prefixed,
            "</p:page>",
        ),
    ] {
        let xml = [start, &inside.repeat(3), end].concat();
        let document = options().read_str::<Page>(&xml).unwrap();
        assert_eq!((&document.root, document.warnings.len()), (&expected, 0), "{xml}");
        assert_eq!(ReadOptions::new().lenient(true).read_str::<Page>(&xml).unwrap().root, expected);
        assert_says(&Page::from_xml(&xml).unwrap_err(), "namespaces(true)");
    }
}

#[test]
fn a_prefix_means_nothing_outside_its_scope_or_for_another_namespace() {
    for inside in [
        "<m:sum xmlns:m='urn:formula'/><m:sum/>",
        "<list/><list xmlns:m='urn:formula'>a</list><list/><m:sum/>",
        "<m:sum xmlns:m='urn:other'/>",
        "<m:sum xmlns:m='urn:formula'><m:n xmlns:m='urn:other'/></m:sum>",
        "<link xmlns='urn:link' to='b'/>",
    ] {
        let error = options().read_str::<Page>(&format!("<page>{inside}</page>")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{inside}");
    }
}

#[test]
fn an_end_tag_must_match_as_it_is_written() {
    let xml = "<page><f:sum/><m:sum xmlns:m='urn:formula'></f:sum></page>";
    assert_says(&options().read_str::<Page>(xml).unwrap_err(), "expected </m:sum>");
}

#[test]
fn editing_keeps_the_documents_own_prefixes() {
    let xml = "<page><link x:to='a' xmlns:x='urn:link'/><m:sum xmlns:m='urn:formula'/></page>";
    let mut document = options().keep_source(true).read_str::<Page>(xml).unwrap();
    let [PageContent::Link(link), PageContent::FSum(sum)] = &mut document.root.content[..] else {
        panic!()
    };
    link.l_to = "b".into();
    sum.content.push(FN::new("2").into());
    let saved = document.to_xml().unwrap();
    assert!(
        saved.starts_with("<page><link x:to='b' xmlns") && saved.ends_with("</m:sum></page>"),
        "{saved}"
    );
    assert_eq!(options().read_str::<Page>(&saved).unwrap().root, document.root);
}
