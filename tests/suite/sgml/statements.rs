//! OFX as banks send it.

use dtd_xml::prelude::*;
use dtd_xml::{Document, Error, ErrorKind, ReadOptions, Repair};

use crate::{assert_says, folder_with, repairs, replaced, trickle};

dtd_xml::dtd!("fixtures/statement.dtd", sgml = true, types = { "TRNAMT" => f64, "NAME" => String });

const HEADER: &str = "OFXHEADER:100\r\nDATA:OFXSGML\r\nENCODING:USASCII\r\nCHARSET:1252\r\n\r\n";

fn statement(records: &str) -> String {
    format!("{HEADER}<OFX>\n <LANGUAGE>ENG\n <BANKTRANLIST>\n{records}\n </BANKTRANLIST>\n</OFX>\n")
}

fn lenient(text: &str) -> Result<Document<Ofx>, Error> {
    let read =
        |size| ReadOptions::new().lenient(true).read_from::<Ofx>(trickle(text.as_bytes(), size));
    assert_eq!(
        format!("{:?}", read(1).map(|it| it.root)),
        format!("{:?}", read(4096).map(|it| it.root))
    );
    read(7)
}

#[test]
fn values_keep_the_next_lines_indentation_and_are_trimmed_where_that_is_wanted() {
    let text = statement(
        "  <STMTTRN><DTPOSTED>1\n   <TRNAMT>-2.50\n   <NAME>A &amp; B\n   <MEMO>m\n  </STMTTRN>",
    );
    let document = ReadOptions::new().read_str::<Ofx>(&text).unwrap();
    let record = &document.root.banktranlist.stmttrn[0];
    assert_eq!((record.trnamt.text, &*record.name.as_ref().unwrap().text), (-2.5, "A & B"));
    assert_eq!((&*record.dtposted.text, &*record.dtposted.plain_text()), ("1\n   ", "1"));
    assert!(document.to_sgml().unwrap().starts_with(&(HEADER.to_owned() + "<OFX>\n<LANGUAGE>")));
    assert!(document.root.to_sgml().unwrap().starts_with("<OFX>"));
}

#[test]
fn the_header_sets_the_encoding() {
    let body =
        |name: &[u8]| [b"<OFX><LANGUAGE>", name, b"<BANKTRANLIST></BANKTRANLIST></OFX>"].concat();
    for (header, bytes, expected) in [
        (HEADER, &b"\x80"[..], "€"),
        ("OFXHEADER:100ENCODING:USASCIICHARSET:1251COMPRESSION:NONE", b"\xE6", "ж"),
        ("\nOFXHEADER:100\nENCODING:USASCII\nCHARSET:NONE\n", b"\xE9", "é"),
        ("OFXHEADER:100\nCHARSET:8859-1\n", b"\xE9\x80", "é€"),
        ("OFXHEADER:100\nCHARSET:ISO-8859-2\n", b"\xB3", "ł"),
        ("OFXHEADER:100\nCHARSET:windows-1250\n", b"\xB3", "ł"),
        ("OFXHEADER:100\nCHARSET:usascii\n", b"\xE9", "é"),
        ("OFXHEADER:100\nCHARSET:437\n", b"e", "e"),
        ("OFXHEADER:100\nCHARSET:65001\n", "é".as_bytes(), "é"),
        ("OFXHEADER:100\nENCODING : utf8\nCHARSET:1252\n", "é".as_bytes(), "é"),
        ("OFXHEADER:100\nENCODING:UTF-8\nCHARSET:NONE\n", "é".as_bytes(), "é"),
        ("\u{FEFF}OFXHEADER:100\nENCODING:USASCII\nCHARSET:1252\n", "é".as_bytes(), "é"),
        ("", "é".as_bytes(), "é"),
    ] {
        let read = Ofx::from_sgml_bytes(&[header.as_bytes(), &body(bytes)].concat());
        assert_eq!(read.unwrap().language.text, expected, "{header}");
    }
    assert_says(&Ofx::from_sgml_bytes(&body(b"\xE9")).unwrap_err(), "--encoding latin1");
    let unknown = [b"OFXHEADER:100\nCHARSET:437\n", &*body(b"\x82")].concat();
    assert_says(&Ofx::from_sgml_bytes(&unknown).unwrap_err(), "name the file's encoding");
    let wide = format!("\u{FEFF}{}", statement("").replace("ENG", "é"));
    let wide = Vec::from_iter(wide.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(Ofx::from_sgml_bytes(&wide).unwrap().plain_text(), "é");
    let mended = ReadOptions::new().recover(true).read_bytes::<Ofx>(&body(b"\xE9")).unwrap();
    assert_eq!(
        (&*mended.root.language.text, repairs(&mended.warnings)),
        ("é", vec![replaced("é")])
    );
    assert_says(&mended.warnings[0], "--encoding latin1");
}

#[test]
fn lenient_reading_takes_what_banks_add_and_swallows_nothing() {
    let plain = "<STMTTRN><DTPOSTED>1<TRNAMT>2<MEMO>AT&amp;T</STMTTRN><STMTTRN><DTPOSTED>3<TRNAMT>4</STMTTRN>";
    let expected = Ofx::from_sgml(&statement(plain)).unwrap();
    for (from, to, done) in [
        ("&amp;T", "&T", vec![Repair::Kept]),
        ("<TRNAMT>2", "<INTU.BID>3000<TRNAMT>2", vec![Repair::Dropped]),
        ("<TRNAMT>2", "<INTU.BID>3000</INTU.BID><INTU.NONE><TRNAMT>2", vec![Repair::Dropped; 2]),
        ("<TRNAMT>2", "<BANK.EXTRA><NAME>x<BANK.Y>y</BANK.EXTRA><TRNAMT>2", vec![Repair::Dropped]),
        ("<TRNAMT>2", "<EXTRA version='1'>x</EXTRA ><TRNAMT>2", vec![Repair::Dropped]),
        ("<TRNAMT>2", "<BANK_REF>1<X:Y>2</X:Y><401K>3<TRNAMT>2", vec![Repair::Dropped; 3]),
        ("T</STMTTRN>", "T</STMTTRN><INTU.BID>1\n", vec![Repair::Dropped]),
        ("<DTPOSTED>1<TRNAMT>2", "<TRNAMT>2<DTPOSTED>1", vec![Repair::Moved; 2]),
        ("T</STMTTRN>", "T", vec![Repair::Ended]),
        ("4</STMTTRN>", "4</STMTTRN></STMTTRN>", vec![Repair::Dropped]),
    ] {
        let text = statement(&plain.replace(from, to));
        assert_says(&Ofx::from_sgml(&text).unwrap_err(), "`--lenient`");
        let document = lenient(&text).unwrap();
        assert_eq!((&document.root, repairs(&document.warnings)), (&expected, done), "{to}");
    }
    let text = statement("<STMTTRN><DTPOSTED>1<TRNAMT>2<MEMO>R&D\nx&lt;&no;</STMTTRN>");
    assert_eq!(lenient(&text).unwrap().root.plain_text(), "ENG 1 2 R&D x<&no;");
}

#[test]
fn a_bracket_that_begins_no_tag_stays_in_its_value() {
    let record = |memo: &str| format!("<STMTTRN><DTPOSTED>1<TRNAMT>2<MEMO>{memo}</STMTTRN>");
    for memo in [
        "to <kim@example.org> x",
        "a <!-- b",
        "a <b \"c",
        "<!b",
        "a </x y",
        "who<?",
        "a <> b",
        "a <b c",
        "a <b c> d",
    ] {
        let text = statement(&(record(memo) + &record("next")));
        assert_says(&Ofx::from_sgml(&text).unwrap_err(), "this `<` begins no tag");
        let Document { root, warnings, .. } = lenient(&text).unwrap();
        let memos = Vec::from_iter(root.descendants::<Memo>().map(|it| &*it.text));
        assert_eq!((memos, repairs(&warnings)), (vec![memo, "next"], vec![Repair::Kept]));
    }
    let text = statement(&record("a < b<!-- <NAME>c --><![CDATA[<5>]]></>"));
    assert_eq!(Ofx::from_sgml(&text).unwrap().plain_text(), "ENG 1 2 a < b<5>");
}

#[test]
fn an_empty_tag_of_xmls_is_an_empty_value() {
    let text = statement("<STMTTRN><DTPOSTED>1<TRNAMT>2<NAME/><MEMO /></STMTTRN>");
    assert_says(&Ofx::from_sgml(&text).unwrap_err(), "this tag ends in `/>`");
    let document = lenient(&text).unwrap();
    assert!(document.to_sgml().unwrap().contains("<NAME></NAME>\n<MEMO></MEMO>"));
    assert_eq!(repairs(&document.warnings), [Repair::Ended, Repair::Ended]);
}

#[test]
fn only_dos_may_mark_the_end() {
    let (text, recovering) = (statement(""), ReadOptions::new().recover(true));
    assert!(lenient(&format!("{text}\u{1A}")).unwrap().warnings.is_empty());
    assert_says(&lenient(&format!("{text}\u{1A}\n")).unwrap_err(), "U+001A is not allowed in SGML");
    assert_says(&Ofx::from_sgml(&format!("{text}EOF")).unwrap_err(), "nothing after the root");
    let mended = recovering.read_str::<Ofx>(&format!("{text}EOF")).unwrap();
    assert_eq!(repairs(&mended.warnings), [Repair::Dropped]);
}

#[test]
fn it_is_saved_and_checked_as_sgml() {
    let text = statement("<STMTTRN><DTPOSTED>1<TRNAMT>2<MEMO>&#3;</STMTTRN>");
    let (folder, options) = (folder_with(&[("a.ofx", &text)]), ReadOptions::new());
    let path = folder.path().join("a.ofx");
    let document = options.read_file::<Ofx>(&path).unwrap();
    assert!(document.validate().is_ok() && document.root.validate().is_ok());
    document.save(&path).unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().starts_with(HEADER));
    assert_eq!(options.read_file::<Ofx>(&path).unwrap().root, document.root);
}

#[test]
fn a_statement_that_is_cut_off_or_has_a_bad_amount_is_an_error_in_its_place() {
    let text = statement("<STMTTRN><DTPOSTED>1\n<TRNAMT>two\n</STMTTRN>");
    for error in [Ofx::from_sgml(&text).unwrap_err(), lenient(&text).unwrap_err()] {
        assert_eq!(
            (error.line(), error.path()),
            (Some(10), Some("/OFX/BANKTRANLIST/STMTTRN/TRNAMT"))
        );
    }
    let error = lenient(statement("").trim_end().trim_end_matches("</OFX>")).unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::NotWellFormed, "the input ends before </OFX>")
    );
}

#[test]
fn a_mended_header_is_written_so_that_it_can_be_read() {
    let text = statement("").replace("DATA", "\u{1}DA\u{7F}TA");
    let document = ReadOptions::new().recover(true).read_str::<Ofx>(&text).unwrap();
    assert!(document.to_sgml().unwrap().starts_with(HEADER));
}
