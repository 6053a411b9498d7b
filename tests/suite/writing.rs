//! Writing: escapes, what the types cannot check, defaults, indentation and documents.

use dtd_xml::prelude::*;
use dtd_xml::{EntityName, ErrorKind, Id, IdRef, ReadOptions, WriteOptions};

use crate::shop::{B, Catalog, Chain, Cover, Img, Note, P, Title};
use crate::{CATALOG, assert_says, errors_in};

#[test]
fn every_allowed_character_survives_in_text_and_attributes() {
    let specials = [
        '\t', '\n', '\r', ' ', '<', '>', '&', '"', '\'', ']', '\u{85}', '\u{2028}', '\u{FFFD}', '𝄞',
    ];
    for (special, length) in
        specials.into_iter().flat_map(|special| (0..40).map(move |length| (special, length)))
    {
        for text in [
            format!("{}{special}", "x".repeat(length)),
            format!("{special}]]>{}", "x".repeat(length)),
        ] {
            let p = P::from(&*text).with_content(Img::new(&*text));
            assert_eq!(P::from_xml(&p.to_xml().unwrap()).unwrap(), p);
        }
    }
}

#[test]
fn forbidden_characters_are_errors_with_a_path() {
    for bad in ["\0", "a\u{1B}b", "a long text that ends in \u{FFFE}"] {
        let error = P::new().with_content(B::from(bad)).to_xml().unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Invalid, Some("/p/b")));
        assert_says(&Img::new(bad).validate().unwrap_err(), "in the attribute `src`");
    }
}

#[test]
fn ids_and_entities_are_checked() {
    let changed = |change: fn(&mut Catalog)| {
        let mut catalog = Catalog::from_xml(CATALOG).unwrap();
        change(&mut catalog);
        catalog.validate().unwrap_err().to_string()
    };
    assert!(
        changed(|c| c.book[1].id = Id::new("b1").unwrap())
            .starts_with("in /catalog/book[2]: duplicate ID")
    );
    assert!(
        changed(|c| c.book[1].sequel = IdRef::new("gone").ok())
            .starts_with("in /catalog/book[2]: the IDREF \"gone\"")
    );
    assert_says(
        &Cover::new(EntityName::new("other").unwrap(), "").to_xml().unwrap_err(),
        "unparsed entity",
    );
}

#[test]
fn defaults_are_written_except_namespaces_in_scope() {
    dtd_xml::dtd!(
        inline = "<!ELEMENT g (g*)> <!ATTLIST g xmlns CDATA #FIXED 'urn:g' xmlns:x CDATA 'urn:x' v CDATA '1'>"
    );
    let g = G::new()
        .with_g(G::new().with_xmlns_x("urn:y").with_g(G::new()))
        .with_g(G::new().with_v("2"));
    let full = r#"<g xmlns="urn:g" xmlns:x="urn:x" v="1"><g xmlns:x="urn:y" v="1"><g xmlns:x="urn:x" v="1"></g></g><g v="2"></g></g>"#;
    assert_eq!(g.to_xml().unwrap(), full);
    assert_eq!(
        g.to_xml_with(&WriteOptions::new().omit_defaults(true)).unwrap(),
        full.replace(" v=\"1\"", "")
    );
}

#[test]
fn indentation_adds_no_text() {
    let note = Note::new(B::new().with_content(B::new())).with_content(Img::new(""));
    let options = WriteOptions::new().indent(2).omit_defaults(true);
    assert_eq!(
        note.to_xml_with(&options).unwrap(),
        "<note>\n  <b><b></b></b>\n  <img src=\"\"/>\n</note>\n"
    );

    dtd_xml::dtd!(
        inline = "<!ELEMENT pre (pre?)> <!ATTLIST pre xml:space (default | preserve) 'preserve'>"
    );
    assert_eq!(
        Pre::new().with_pre(Pre::new()).to_xml_with(&options).unwrap(),
        "<pre><pre></pre></pre>\n"
    );
}

#[test]
fn a_doctype_cannot_smuggle_markup() {
    let write = |options: WriteOptions| Title::new("").to_xml_with(&options);
    assert_eq!(
        write(WriteOptions::new().doctype_public("-//X", "a\"><b")).unwrap(),
        "<!DOCTYPE title PUBLIC \"-//X\" 'a\"><b'>\n<title></title>\n"
    );
    assert!(write(WriteOptions::new().doctype_system("'\"")).is_err());
    assert!(write(WriteOptions::new().doctype_public("\"", "a")).is_err());
}

#[test]
fn a_document_keeps_the_declarations_that_make_it_valid() {
    let xml = "<?xml version='1.0' encoding='ISO-8859-1'?><?a b?><!DOCTYPE cover [
        <!ELEMENT cover (#PCDATA)> <!ATTLIST cover image ENTITY #REQUIRED> <!ENTITY sign '&#37;&#38;#60;\"'>
        <!NOTATION jpeg SYSTEM 'image/jpeg'> <!ENTITY own PUBLIC '-//Own' 'own.jpg' NDATA jpeg>
        ]><?c?><cover image='own'>&sign;</cover><?d?>";
    let document = ReadOptions::new().read_str::<Cover>(xml).unwrap();
    let image = document.unparsed_entity(&document.root.image).unwrap();
    assert_eq!(
        (image.system_id(), image.public_id(), image.notation()),
        ("own.jpg", Some("-//Own"), "jpeg")
    );
    assert_eq!(
        document.unparsed_entity("logo").unwrap().notation_id().unwrap().system_id(),
        Some("image/png")
    );

    let written = document.to_xml().unwrap();
    assert!(
        written.starts_with(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<?a b?>\n<!DOCTYPE cover [\n"
        )
    );
    assert!(written.ends_with("]>\n<?c?>\n<cover image=\"own\">%&lt;\"</cover>\n<?d?>\n"));
    assert!(errors_in(&written).is_empty());
    assert!(document.root.validate().is_err(), "the root alone does not know the entity");
}

#[test]
fn the_internal_subset_never_contradicts_what_is_written() {
    let subset = "<!ATTLIST img print (yes | no) 'no' width CDATA '5' src CDATA #FIXED 'a'>";
    for declared in ["", "<!ELEMENT img ANY>"] {
        let mut document = ReadOptions::new()
            .read_str::<Img>(&format!("<!DOCTYPE img [{declared}{subset}]><img/>"))
            .unwrap();
        document.root = Img::new("b");
        let written = document.to_xml_with(&WriteOptions::new().omit_defaults(true)).unwrap();
        assert_eq!(Img::from_xml(&written).unwrap(), document.root);
        assert_eq!(errors_in(&written).is_empty(), !declared.is_empty(), "{written}");
    }
}

#[test]
fn only_an_element_declared_empty_is_one_tag() {
    let xml = P::new()
        .with_content(B::new())
        .with_content(Img::new(""))
        .to_xml_with(&WriteOptions::new().omit_defaults(true));
    assert_eq!(xml.unwrap(), "<p><b></b><img src=\"\"/></p>");
}

#[test]
fn an_xml_1_1_document_stays_one() {
    let document = ReadOptions::new()
        .read_str::<Title>("<?xml version='1.1'?><title>&#1;\u{85}&#x85;</title>")
        .unwrap();
    assert_eq!(document.root.text, "\u{1}\n\u{85}");
    assert_eq!(Title::from_xml(&document.to_xml().unwrap()).unwrap(), document.root);
}

#[test]
fn writing_and_searching_need_no_stack() {
    let mut chain = (0..100_000).fold(Chain::new(""), |inner, _| Chain::new("").with_chain(inner));
    assert!(chain.validate().is_ok());
    assert_eq!(chain.descendants::<Chain>().count(), 100_000);
    while let Some(inner) = chain.chain {
        chain = *inner;
    }
}

#[test]
fn a_failed_write_is_an_error() {
    assert_eq!(Title::new("text").write_xml(&mut [0u8; 4][..]).unwrap_err().kind(), ErrorKind::Io);
}
