//! Documents that follow each other in one input.

use std::io::{self, Read};

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Limits, Loader, ReadOptions, Validator};

use crate::{assert_says, trickle};

dtd_xml::dtd!(
    inline =
        "<!ELEMENT memo (#PCDATA | b | memo)*> <!ATTLIST memo id ID #IMPLIED> <!ELEMENT b EMPTY>"
);

const DECLARATION: &str = "<?xml version=\"1.0\"?>\n";

/// The text of each document, or `!` for an error. It is the same however the bytes arrive.
#[track_caller]
fn texts(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let [whole, slow] = [usize::MAX, 1].map(|size| {
        let documents = Memo::documents(trickle(bytes.as_ref(), size));
        Vec::from_iter(documents.map(|it| it.map_or("!".to_owned(), |it| it.root.text_content())))
    });
    assert_eq!(whole, slow);
    whole
}

#[test]
fn each_has_its_own_prolog_entities_and_ids() {
    let memo = |text| {
        format!("{DECLARATION}<!DOCTYPE memo [<!ENTITY e '{text}'>]>\n<memo id='a'>&e;</memo>\n")
    };
    let xml =
        [memo("one"), memo("<memo>two</memo>"), format!("{DECLARATION}<memo>&e;</memo>")].concat();
    assert_eq!(texts(&xml), ["one", "two", "!"]);
    let error = Memo::documents(xml.as_bytes()).last().unwrap().unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(8), Some(7)));

    let plain = Memo::from_xml(&xml).unwrap_err();
    assert_says(&plain, "4:1");
    assert_says(&plain, "a second document begins");
    assert_says(&plain, "`documents`");
}

#[test]
fn a_document_ends_only_where_another_begins() {
    let hidden = format!(
        "<memo><![CDATA[</memo>{DECLARATION}]]><!-- </memo><memo> --><?p </memo>?><memo id='x'/></memo>"
    );
    assert_eq!(texts(hidden.repeat(2)).len(), 2);
    assert_eq!(
        texts("<memo>1</memo><memo/> <!DOCTYPE memo><memo>3<b/></memo><!-- end -->\n"),
        ["1", "", "3"]
    );
    assert_eq!(texts(""), ["!"]);
}

#[test]
fn each_has_its_own_encoding() {
    let latin = b"<?xml version='1.0' encoding='latin1'?><memo>\xE9</memo>";
    let marked = format!("\u{FEFF}{DECLARATION}<memo>ö</memo>");
    assert_eq!(texts([&latin[..], marked.as_bytes(), latin].concat()), ["é", "ö", "é"]);
    let wide = Vec::from_iter(marked.repeat(3).encode_utf16().flat_map(u16::to_be_bytes));
    assert_eq!(texts(wide), ["ö", "ö", "ö"]);
}

#[test]
fn a_bad_document_costs_only_itself() {
    for bad in [
        &b"<memo><nope/></memo>"[..],
        b"<memo>cut off",
        b"<memo id='cut",
        b"<memo></b><b/><b/></memo>",
        b"<memo>\xFF</memo>",
        b"<other/>",
        b"",
    ] {
        let parts = [b"<memo>1</memo>", bad, b"<memo>3</memo>"];
        assert_eq!(
            texts(parts.map(|part| [DECLARATION.as_bytes(), part].concat()).concat()),
            ["1", "!", "3"]
        );
    }
    assert_eq!(texts("<memo>1</memo><memo></b><b/></memo><memo>3</memo>"), ["1", "!", "3"]);
}

#[test]
fn an_error_of_the_input_is_the_last_item() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let xml = format!("{DECLARATION}<memo>{}</memo>", "x".repeat(100)).repeat(3);
    let kinds = |options: ReadOptions, source: &mut dyn Read| {
        Vec::from_iter(
            options.documents::<Memo>(source).map(|it| it.err().map(|error| error.kind())),
        )
    };
    assert_eq!(
        kinds(ReadOptions::new(), &mut xml.as_bytes().chain(Broken)),
        [None, None, Some(ErrorKind::Io)]
    );
    let limited = ReadOptions::new().limits(Limits::new().max_input_size(xml.len() / 2));
    assert_eq!(kinds(limited, &mut xml.as_bytes()), [None, Some(ErrorKind::Limit)]);
}

#[test]
fn a_validator_reports_on_them_all() {
    let dtd = Loader::new().load_str("<!ELEMENT memo EMPTY>").unwrap();
    let validator = Validator::new().dtd(dtd).concatenated(true).max_errors(1);
    let xml = "<memo a=''/>\n<memo b=''/>\n<memo>&</memo>\n<memo/>";
    let report = validator.validate_reader(xml.as_bytes(), None);
    let found =
        Vec::from_iter(report.errors().iter().map(|error| (error.kind(), error.line().unwrap())));
    assert_eq!(
        (found, report.omitted()),
        (vec![(ErrorKind::Invalid, 1), (ErrorKind::NotWellFormed, 3)], 1)
    );
}

#[test]
fn a_kept_source_has_its_lines_in_the_whole_input() {
    let options = ReadOptions::new().keep_source(true);
    let second =
        options.documents::<Memo>(&b"<memo/>\n\n<memo >2</memo>"[..]).last().unwrap().unwrap();
    assert_eq!(
        (second.location(&second.root).unwrap().line(), &*second.to_xml().unwrap()),
        (3, "<memo >2</memo>")
    );
}
