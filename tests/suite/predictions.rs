//! A tag that has been met is read more quickly, in that document and in later ones, and no differently.

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, Limits, ReadOptions};

mod note {
    dtd_xml::dtd!(
        inline = r#"
        <!ELEMENT note (#PCDATA | b | elaboration)*>
        <!ELEMENT b (#PCDATA)> <!ATTLIST b k CDATA #IMPLIED size (s | small) "s" remarkable CDATA "no">
        <!ELEMENT elaboration EMPTY>
    "#
    );
}
use note::{B, Note, NoteContent};

/// Reads `content` after a document that has taught every name.
fn read(options: ReadOptions, prolog: &str, content: &str) -> Result<Note, Error> {
    Note::from_xml(r#"<note><b k="" size="s" remarkable=""/><elaboration/><b/></note>"#).unwrap();
    Ok(options.read_str(&format!("{prolog}<note>{content}<elaboration/></note>"))?.root)
}

fn first_b(note: Note) -> B {
    note.descendants::<B>().next().unwrap().clone()
}

#[test]
fn attributes_may_be_quoted_and_spaced_in_any_way() {
    let expected = B::new("").with_k("\"'").with_size(note::BSize::Small);
    for tag in [
        r#"<b k='"&apos;' size="small"/>"#,
        "<b\n\t k=\"&quot;'\"\tsize='small' />",
        "<b  size='small'\nk = '&quot;&apos;' ></b>",
    ] {
        assert_eq!(first_b(read(ReadOptions::new(), "", tag).unwrap()), expected, "{tag}");
    }
    for (tag, kind) in [
        (r#"<b k='1"/>"#, ErrorKind::NotWellFormed),
        ("<b k=|1|/>", ErrorKind::NotWellFormed),
        ("<b k='1'size='s'/>", ErrorKind::NotWellFormed),
        ("<b k='1' k='1'/>", ErrorKind::NotWellFormed),
        ("<b / >", ErrorKind::NotWellFormed),
        ("<b size='sm'/>", ErrorKind::Invalid),
    ] {
        assert_eq!(read(ReadOptions::new(), "", tag).unwrap_err().kind(), kind, "{tag}");
    }
}

#[test]
fn characters_in_text_are_checked_whether_it_is_built_or_not() {
    let text = "a&amp;&lt;&gt;&quot;&apos;&#233;&#x1F600;] ]]&gt;]>";
    let expected = NoteContent::from("a&<>\"'é😀] ]]>]>");
    assert_eq!(read(ReadOptions::new(), "", text).unwrap().content[0], expected);
    for bad in ["&#1;", "&#xD800;", "&#x110000;", "&#;", "&amp", "]]>", "]]]>"] {
        let error = read(ReadOptions::new(), "", &format!("a&lt;{bad}")).unwrap_err();
        let xml = format!("<!DOCTYPE a [<!ELEMENT a (#PCDATA)>]><a>a&lt;{bad}</a>");
        assert_eq!([error.kind(), crate::errors_in(xml)[0].kind()], [ErrorKind::NotWellFormed; 2]);
    }
}

#[test]
fn a_document_keeps_its_own_defaults_and_limits() {
    let prolog = "<!DOCTYPE note [<!ATTLIST b remarkable CDATA 'very'>]>";
    assert_eq!(first_b(read(ReadOptions::new(), prolog, "<b/>").unwrap()).remarkable, "very");

    let short = ReadOptions::new().limits(Limits::new().max_name_size(8));
    for (content, column) in [("<b remarkable=''/>", 10), ("<b/>", 12)] {
        let error = read(short.clone(), "", content).unwrap_err();
        assert_eq!((error.kind(), error.column()), (ErrorKind::Limit, Some(column)));
    }
}

#[test]
fn text_that_begins_like_a_known_tag_is_mended() {
    let note =
        read(ReadOptions::new().recover(true), "", "<b>1</b> a <b and c <b\n>2</b>").unwrap();
    assert_eq!(note.text_content(), "1 a <b and c 2");
    let error = read(ReadOptions::new().recover(true), "", "a <b & c <b odd=''/>").unwrap_err();
    assert_eq!(error.path(), Some("/note/b"));
}
