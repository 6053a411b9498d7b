//! OFX as banks send it.

use dtd_xml::prelude::*;
use dtd_xml::{Document, Error, ErrorKind, ReadOptions, Repair};

use crate::{assert_says, repairs, replaced, trickle};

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
        ("OFXHEADER:100\nCHARSET:8859-1\n", b"\xE9", "é"),
        ("OFXHEADER:100\nENCODING:UTF-8\nCHARSET:NONE\n", "é".as_bytes(), "é"),
        ("\u{FEFF}OFXHEADER:100\nENCODING:USASCII\nCHARSET:1252\n", "é".as_bytes(), "é"),
        ("", "é".as_bytes(), "é"),
    ] {
        let read = Ofx::from_sgml_bytes(&[header.as_bytes(), &body(bytes)].concat());
        assert_eq!(read.unwrap().language.text, expected, "{header}");
    }
    assert_says(&Ofx::from_sgml_bytes(&body(b"\xE9")).unwrap_err(), "--encoding latin1");
    let mended = ReadOptions::new().recover(true).read_bytes::<Ofx>(&body(b"\xE9")).unwrap();
    assert_eq!(
        (&*mended.root.language.text, repairs(&mended.warnings)),
        ("é", vec![replaced("é")])
    );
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
