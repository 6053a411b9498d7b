//! Plain text, fragments, prefixes, and the options that restyle what is written.

use dtd_xml::WriteOptions;
use dtd_xml::prelude::*;

use crate::assert_says;

dtd_xml::dtd!(
    inline = "<!ELEMENT doc (p*)> <!ATTLIST doc xmlns:x CDATA #FIXED 'urn:x' xmlns:m CDATA #FIXED 'urn:m'>
              <!ELEMENT p (#PCDATA | link | name | m:i | é)*>
              <!ATTLIST p id ID #IMPLIED style CDATA 'plain' xmlns:m CDATA #IMPLIED>
              <!ELEMENT link (#PCDATA)> <!ATTLIST link x:href CDATA #IMPLIED to IDREF #IMPLIED xmlns:x CDATA #IMPLIED>
              <!ELEMENT name (part*)> <!ELEMENT part (#PCDATA)> <!ELEMENT m:i (#PCDATA)> <!ELEMENT é EMPTY>"
);

fn paragraph(xml: &str) -> P {
    let document = dtd_xml::ReadOptions::new().lenient(true).read_str(xml);
    document.unwrap().root
}

#[test]
fn plain_text_sets_children_apart_only_where_there_is_no_text() {
    let p = paragraph(
        "<p>\n H<m:i>2</m:i>O\t by <name><part>A</part><part/><part>Roe\u{A0}B</part></name>. </p>",
    );
    assert_eq!(p.plain_text(), "H2O by A Roe\u{A0}B.");
    assert_eq!(p.content.plain_text(), p.plain_text());
    assert_eq!(p.as_element().unwrap().plain_text(), p.plain_text());
    assert_eq!(vec![P::from("a"), P::from("b")].plain_text(), "a b");
}

#[test]
fn a_fragment_stands_by_itself() {
    let p = paragraph("<p>a<link x:href='h' to='elsewhere'>b</link><m:i>c</m:i></p>");
    let inner =
        r#"a<link x:href="h" to="elsewhere" xmlns:x="urn:x">b</link><m:i xmlns:m="urn:m">c</m:i>"#;
    assert_eq!(p.to_xml_fragment().unwrap(), format!("<p>{inner}</p>"));
    assert_eq!(p.inner_xml().unwrap(), inner);
    assert_eq!(p.content.to_xml_fragment().unwrap(), inner);
    assert_eq!(Doc::new().to_xml_fragment().unwrap(), "<doc></doc>");

    let own = paragraph("<p xmlns:m='urn:own'><m:i/></p>");
    assert_eq!(own.to_xml_fragment().unwrap(), r#"<p xmlns:m="urn:own"><m:i></m:i></p>"#);
    assert_eq!(own.inner_xml().unwrap(), r#"<m:i xmlns:m="urn:own"></m:i>"#);
    assert_says(&P::from("\0").inner_xml().unwrap_err(), "U+0000");
}

#[test]
fn a_lone_element_declares_its_prefixes_where_the_dtd_lets_it() {
    let p = paragraph("<p><link x:href='h'/><m:i/></p>");
    let xml = p.to_xml().unwrap();
    assert_eq!(
        xml,
        r#"<p style="plain" xmlns:m="urn:m"><link x:href="h" xmlns:x="urn:x"></link><m:i></m:i></p>"#
    );
    assert!(P::from_xml(&xml).is_ok());
    assert_eq!(Doc::new().with_p(p).to_xml().unwrap().matches("xmlns").count(), 2);
}

#[test]
fn tabs_line_ends_and_empty_tags() {
    let name = Name::new().with_part("a\nb").with_part("");
    let options = WriteOptions::new().indent_with_tabs().crlf(true).self_closing(true);
    let xml = name.to_xml_with(&options).unwrap();
    assert_eq!(xml, "<name>\r\n\t<part>a\r\nb</part>\r\n\t<part/>\r\n</name>\r\n");
    assert_eq!(Name::from_xml(&xml).unwrap(), name);

    // The output is sent on in pieces, which end inside some of these.
    let mut many = Name::new();
    many.part = vec![Part::new(""); 20_000];
    let mut bytes = Vec::new();
    many.write_xml_with(&mut bytes, &WriteOptions::new().self_closing(true)).unwrap();
    assert!(bytes == format!("<name>{}</name>", "<part/>".repeat(20_000)).into_bytes());
}

#[test]
fn sections_for_chosen_elements() {
    let p = P::from("a<&]]>\rb").with_content(MI::new("<"));
    let options = WriteOptions::new().cdata(["p"]).omit_defaults(true);
    let xml = p.to_xml_with(&options).unwrap();
    assert_eq!(
        xml,
        r#"<p xmlns:m="urn:m"><![CDATA[a<&]]]]><![CDATA[>]]>&#13;<![CDATA[b]]><m:i>&lt;</m:i></p>"#
    );
    assert_eq!(P::from_xml(&xml).unwrap().content, p.content);
    assert_says(&p.to_xml_with(&options.cdata(["lnk"])).unwrap_err(), "link");
}

#[test]
fn an_output_encoding() {
    let p = P::from("é€😀").with_style("€");
    let written = |p: &P, options: WriteOptions| {
        let mut bytes = Vec::new();
        p.write_xml_with(&mut bytes, &options).map(|()| bytes)
    };
    for label in ["UTF-8", "UTF-16", "UTF-16BE", "ISO-8859-1", "windows-1252", "ascii", "Shift_JIS"]
    {
        for sections in [vec![], vec!["p"]] {
            let bytes = written(&p, WriteOptions::new().encoding(label).cdata(sections)).unwrap();
            assert_eq!(P::from_xml_bytes(&bytes).unwrap(), p, "{label}");
        }
    }
    let latin1 = || WriteOptions::new().encoding("latin1");
    assert!(
        written(&p, latin1())
            .unwrap()
            .ends_with(b"\"latin1\"?>\n<p style=\"&#8364;\">\xE9&#8364;&#128512;</p>\n")
    );
    assert_says(&p.to_xml_with(&latin1()).unwrap_err(), "write_xml_with");
    assert_says(&written(&p, latin1().encoding("UTF-7")).unwrap_err(), "cannot be written");
    assert_says(
        &written(&p.with_content(É::new()), latin1().encoding("ascii")).unwrap_err(),
        "lacks U+00E9",
    );
}
