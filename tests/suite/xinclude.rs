//! XInclude: what it brings is validated in its place.

use std::path::Path;
use std::process::Command;

use dtd_xml::prelude::*;
use dtd_xml::{Document, Error, ErrorKind, ReadOptions};

use crate::{assert_says, folder_with};

const DTD: &str = include_str!("../fixtures/manual.dtd");
dtd_xml::dtd!("fixtures/manual.dtd");

const XI: &str = "xmlns:xi='http://www.w3.org/2001/XInclude'";
const FILES: [(&str, &str); 9] = [
    ("manual.dtd", DTD),
    (
        "one.xml",
        "<?xml version='1.0'?>\n<!DOCTYPE part [<!ENTITY own 'One'>]>\n<part id='one'><p>&own;</p></part><!-- end -->",
    ),
    (
        "many.xml",
        "<!DOCTYPE manual SYSTEM 'manual.dtd'><manual><part id='a'><p>A1</p><p>A2</p></part><part id='b'><p>B</p></part></manual>",
    ),
    (
        "sub/outer.xml",
        "<part xmlns:i='http://www.w3.org/2001/XInclude'><i:include href='inner.xml'/></part>",
    ),
    ("sub/inner.xml", "<p>inner</p>"),
    ("code.txt", "<?xml if (a < b && c)\n"),
    ("invalid.xml", "<part>\n  <wrong/></part>"),
    ("broken.xml", "<part>\n  <p></part>"),
    (
        "loop.xml",
        "<part xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='./sub/../loop.xml'/></part>",
    ),
];

/// A folder that has the manual `main.xml`, with this content.
fn folder(inside: &str) -> tempfile::TempDir {
    let inside = inside.replace("<xi:include", &format!("<xi:include {XI}"));
    let main = format!("<!DOCTYPE manual SYSTEM 'manual.dtd'>\n<manual>{inside}</manual>");
    folder_with(&[&FILES[..], &[("main.xml", &main)]].concat())
}

fn options(folder: &Path) -> ReadOptions {
    ReadOptions::new().xinclude(true).allow_files_in(folder)
}

fn read(inside: &str) -> Result<Document<Manual>, Error> {
    let folder = folder(inside);
    let [strict, lenient] = [false, true].map(|lenient| {
        options(folder.path()).lenient(lenient).read_file::<Manual>(folder.path().join("main.xml"))
    });
    assert!(strict.iter().all(|strict| strict.root == lenient.as_ref().unwrap().root));
    strict
}

const INCLUDED: [(&str, &str); 10] = [
    (
        "<xi:include href='one.xml'/><part><p see='one'/></part>",
        "<part id='one'><p>One</p></part><part><p see='one'/></part>",
    ),
    ("<xi:include href='many.xml' xpointer='b'/>", "<part id='b'><p>B</p></part>"),
    (
        "<part><xi:include href='many.xml' xpointer='element(a/2)'/></part>",
        "<part><p>A2</p></part>",
    ),
    (
        "<xi:include href='many.xml' xpointer='element(z) element(/1/2)'/>",
        "<part id='b'><p>B</p></part>",
    ),
    ("<xi:include href='sub/outer.xml'/>", "<part xml:base='sub/outer.xml'><p>inner</p></part>"),
    (
        "<part xml:base='sub/'><xi:include href='inner.xml'/></part>",
        "<part xml:base='sub/'><p>inner</p></part>",
    ),
    (
        "<part><p>[<xi:include href='code.txt' parse='text'/>]</p></part>",
        "<part><p>[&lt;?xml if (a &lt; b &amp;&amp; c)\n]</p></part>",
    ),
    (
        "<xi:include href='one.xml'><xi:fallback><nonsense/></xi:fallback></xi:include>",
        "<part id='one'><p>One</p></part>",
    ),
    (
        "<xi:include href='gone.xml'> <xi:fallback><part><p>F</p></part><xi:include href='one.xml'/></xi:fallback> </xi:include>",
        "<part><p>F</p></part><part id='one'><p>One</p></part>",
    ),
    (
        "<part><p>a<xi:include href='many.xml' xpointer='element(a/3)'><xi:fallback>b</xi:fallback></xi:include>c\
         <xi:include href='gone.txt' parse='text'><xi:fallback/></xi:include>d</p></part>",
        "<part><p>abcd</p></part>",
    ),
];

#[test]
fn it_reads_as_if_the_content_were_written_in_its_place() {
    for (inside, meant) in INCLUDED {
        let expected = Manual::from_xml(&format!("<manual>{meant}</manual>")).unwrap();
        assert_eq!(read(inside).unwrap().root, expected, "{inside}");
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_includes_the_same() {
    for (inside, _) in INCLUDED {
        let folder = folder(inside);
        let mut xmllint = Command::new("xmllint");
        let output = xmllint
            .current_dir(&folder)
            .args(["--nonet", "--xinclude", "--noent", "main.xml"])
            .output()
            .unwrap();
        let theirs = ReadOptions::new().namespaces(true).read_bytes::<Manual>(&output.stdout);
        assert_eq!(theirs.unwrap().root, read(inside).unwrap().root, "{inside}");
    }
}

#[test]
fn an_error_is_placed_in_the_included_file() {
    for (file, kind) in
        [("invalid.xml", ErrorKind::Invalid), ("broken.xml", ErrorKind::NotWellFormed)]
    {
        let error = read(&format!("<xi:include href='{file}'/>")).unwrap_err();
        assert!(error.kind() == kind && error.file().unwrap().ends_with(file), "{error:#}");
        assert_eq!(error.line(), Some(2));
        assert!(error.notes().any(|note| note.contains("main.xml:2:9")), "{error:#}");
    }
}

#[test]
fn what_cannot_be_included_is_an_error() {
    for (inside, words) in [
        ("<xi:include href='gone.xml'/>", "cannot open"),
        ("<xi:include href='loop.xml'/>", "a loop"),
        ("<xi:include href='main.xml'/>", "a loop"),
        ("<xi:include href='one.xml'/><xi:include href='one.xml'/>", "duplicate ID"),
        ("<xi:include href='many.xml' xpointer='c'/>", "matches no element"),
        ("<xi:include href='many.xml' xpointer='xpointer(//part)'/>", "not supported"),
        ("<xi:include href='many.xml#a'/>", "`xpointer`"),
        ("<xi:include href='one.xml' parse='html'/>", "parse=\"html\""),
        ("<xi:include/>", "nothing to include"),
        ("<xi:include href='code.txt'/>", "XML declaration"),
        (
            "<xi:include href='gone.xml'><xi:fallback/><xi:fallback/></xi:include>",
            "second fallback",
        ),
        (
            "<xi:include href='gone.xml'><xi:fallback></manual></xi:include>",
            "expected </xi:fallback>",
        ),
    ] {
        assert_says(&read(inside).unwrap_err(), words);
    }
}

#[test]
fn files_are_under_the_policy_even_with_a_fallback() {
    let folder = folder("<xi:include href='one.xml'><xi:fallback/></xi:include>");
    let main = folder.path().join("main.xml");
    assert_says(&Manual::from_xml_file(&main).unwrap_err(), "xinclude(true)");
    let error = options(&folder.path().join("sub")).read_file::<Manual>(&main).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert!(
        read("<xi:include href='urn:elsewhere'><xi:fallback/></xi:include>")
            .unwrap()
            .root
            .part
            .is_empty()
    );
}

#[test]
fn inclusions_that_multiply_are_under_the_limit_for_expansion() {
    let files = Vec::from_iter((0..30).map(|level| {
        let include = format!("<xi:include href='{}.xml'><xi:fallback/></xi:include>", level + 1);
        (format!("{level}.xml"), format!("<part {XI}>{}</part>", include.repeat(4)))
    }));
    let folder = folder_with(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))));
    let error = options(folder.path()).read_file::<Part>(folder.path().join("0.xml")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn editing_keeps_the_inclusions_and_refuses_a_change_inside_one() {
    let folder = folder(
        "<xi:include href='one.xml'><xi:fallback/></xi:include>\
         <part><p>old <xi:include href='code.txt' parse='text'> </xi:include></p></part>",
    );
    let main = folder.path().join("main.xml");
    let mut document = options(folder.path()).keep_source(true).read_file::<Manual>(&main).unwrap();
    assert!(
        document.location(&document.root.part[0]).unwrap().file().unwrap().ends_with("one.xml")
    );
    let p = &mut document.root.part[1].p[0];
    p.text = p.text.replace("old", "new").into();
    assert_eq!(
        document.to_xml().unwrap(),
        std::fs::read_to_string(&main).unwrap().replace("old", "new")
    );
    document.root.part[0].p[0].text = "changed".into();
    assert_says(&document.to_xml().unwrap_err(), "\"one.xml\"");
}
