//! Files as people save them, and reads however they are split.

use std::io::{self, Read};

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Loader};

use crate::shop::{Catalog, Title};
use crate::{CATALOG, assert_says, trickle};

fn title(label: &str, text: &str) -> String {
    format!("<?xml version='1.0' encoding='{label}'?>\r\n<title>{text}</title>")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn every_encoding_reads_the_same_however_it_is_split() {
    let mut cases = vec![
        ("é𝄞", "\u{FEFF}<title>é𝄞</title>".as_bytes().to_vec()),
        ("é𝄞", utf16("\u{FEFF}<title>é𝄞</title>", u16::to_le_bytes)),
        ("é𝄞", utf16(&format!("\u{FEFF}{}", title("utf-16", "é𝄞")), u16::to_be_bytes)),
        ("é𝄞", utf16(&title("UTF-16LE", "é𝄞"), u16::to_le_bytes)),
        ("\u{80}é", title("iso-8859-1", "\u{80}é").chars().map(|c| c as u8).collect()),
        ("\u{80}ğ", title("ISO-8859-9", "\u{80}ð").chars().map(|c| c as u8).collect()),
        ("€", title("Latin-9", "¤").chars().map(|c| c as u8).collect()),
        ("Ḃ", title("latin8", "¡").chars().map(|c| c as u8).collect()),
        ("a", title("csASCII", "a").into_bytes()),
        ("a", title("ISO646-US", "a").into_bytes()),
        ("a\nb\n\nc", title("US-ASCII", "a\r\nb\r\r\nc").into_bytes()),
    ];
    for (label, text) in [
        ("Windows-1252", "€é"),
        ("windows-1251", "Жук"),
        ("Shift_JIS", "表示"),
        ("euc-jp", "表示"),
        ("ISO-2022-JP", "表示"),
        ("GBK", "汉字"),
        ("Big5", "漢字"),
        ("KOI8-R", "Жук"),
    ] {
        cases.push((
            text,
            encoding_rs::Encoding::for_label(label.as_bytes())
                .unwrap()
                .encode(&title(label, text))
                .0
                .into_owned(),
        ));
    }
    for (text, bytes) in cases {
        for size in [1, 2, 3, 1000] {
            assert_eq!(
                Title::from_xml_reader(trickle(&bytes, size)).unwrap().text,
                text,
                "{bytes:?}"
            );
        }
    }
}

#[test]
fn a_string_ignores_its_declared_encoding() {
    for label in ["ISO-8859-1", "UTF-16", "unheard-of"] {
        assert_eq!(Title::from_xml(&title(label, "é")).unwrap().text, "é");
    }
}

#[test]
fn dtds_are_decoded_like_documents() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let latin1 = b"<?xml encoding='latin1'?>\r<!ELEMENT caf\xE9 EMPTY>".to_vec();
    for bytes in
        [latin1, utf16("\u{FEFF}<?xml version='1.0'?>\r\n<!ELEMENT café EMPTY>", u16::to_be_bytes)]
    {
        std::fs::write(&file, bytes).unwrap();
        let dtd = Loader::new().load_file(&file).unwrap();
        assert_eq!(dtd.location(dtd.element("café").unwrap().span).line(), 2);
    }
}

#[test]
fn forbidden_forms_name_the_cause_and_the_cure() {
    let cases: [(&[u8], &str); 15] = [
        (b"<title>caf\xE9 noir</title>", "encoding=\"ISO-8859-1\""),
        (b"<?xml version='1.0' encoding='ascii'?><title>\xE9</title>", "not valid US-ASCII"),
        (b"<?xml version='1.0' encoding='UTF-16'?><title/>", "saved as one byte a character"),
        (b"<?xml version='1.0' encoding='martian'?><title/>", "not supported"),
        (b"\n<?xml version='1.0'?><title/>", "even a blank line"),
        (b"<title>R&D unit</title>", "write `&amp;`"),
        (b"<title>1 < 2</title>", "write `&lt;`"),
        (b"<title>&nbsp;</title>", "write `&#160;`"),
        (b"<title>\x1B</title>", "U+001B"),
        (b"\x1F\x8B\x08\0", "gzip"),
        (b"<!doctype html><html>Not found", "error page"),
        (b"<!DOCTYPE HTML PUBLIC '-//IETF//DTD HTML 2.0//EN'><html>", "error page"),
        (b"<html><body>Bad gateway<hr></body></html>", "error page"),
        (b" \n", "the input is empty"),
        (b"<title>half", "cut off"),
    ];
    for (bytes, words) in cases {
        let error = Title::from_xml_bytes(bytes).unwrap_err();
        assert_says(&error, words);
        assert_eq!(
            Title::from_xml_reader(trickle(bytes, 1)).unwrap_err().to_string(),
            error.to_string()
        );
    }
}

#[test]
fn utf_16_must_have_the_byte_order_that_it_declares() {
    for mark in ["", "\u{FEFF}"] {
        let declaring = |label, order| utf16(&format!("{mark}{}", title(label, "é")), order);
        for (bytes, words) in [
            (declaring("UTF-16BE", u16::to_le_bytes), "is saved as UTF-16LE"),
            (declaring("UTF-16LE", u16::to_be_bytes), "is saved as UTF-16BE"),
        ] {
            assert_says(&Title::from_xml_bytes(&bytes).unwrap_err(), words);
        }
        assert!(Title::from_xml_bytes(&declaring("UTF-16BE", u16::to_be_bytes)).is_ok());
    }
}

#[test]
fn text_is_not_mistaken_for_bzip2() {
    let options = dtd_xml::ReadOptions::new().resolver(|_| Ok(Some(b"BZh9 is a code".to_vec())));
    let xml = "<!DOCTYPE title [<!ENTITY e SYSTEM 'e'>]><title>&e;</title>";
    assert_eq!(options.read_str::<Title>(xml).unwrap().root.text, "BZh9 is a code");
    assert_says(&Title::from_xml_bytes(b"BZh91AY&SY\x8B\x02").unwrap_err(), "bzip2");
}

#[test]
fn a_utf_16_declaration_does_not_end_at_half_of_another_character() {
    let bytes = utf16("\u{FEFF}<?xml w\u{3E5D}ord?><title/>", u16::to_le_bytes);
    assert_says(&Title::from_xml_reader(trickle(&bytes, 1)).unwrap_err(), "found `w\u{3E5D}ord`");
}

#[test]
fn a_long_internal_subset_reads_one_byte_at_a_time() {
    let subset = String::from_iter(
        (0..2000).map(|n| format!("<!-- it's ]> {n} --><?p ]>?><!ENTITY e{n} \"]>'é\">\r\n")),
    );
    let xml = format!("<!DOCTYPE catalog [{subset}]>{}", CATALOG.replace("Tides", "&e1999;"));
    let catalog = Catalog::from_xml_reader(trickle(xml.as_bytes(), 1)).unwrap();
    assert_eq!(catalog.book[0].title.text, "]>'é");
    assert_eq!(catalog, Catalog::from_xml(&xml).unwrap());
}

#[test]
fn a_cut_file_and_a_failing_reader_are_errors_wherever_they_end() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let xml = format!(
        "<?xml version='1.0'?><!DOCTYPE catalog [<!ENTITY a 'é'>]><!-- c -->{}",
        CATALOG.trim_end()
    );
    for cut in (0..xml.len()).map(|length| &xml.as_bytes()[..length]) {
        assert_eq!(Catalog::from_xml_bytes(cut).unwrap_err().kind(), ErrorKind::NotWellFormed);
        let error = Catalog::from_xml_reader(cut.chain(Broken)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Io, "after {} bytes: {error}", cut.len());
        assert_says(&error, "the disk is gone");
    }
}
