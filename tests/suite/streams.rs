//! Reading and writing one record at a time.

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, Id, IdRef, ReadOptions, WriteOptions};

use crate::shop::{Book, BookKeyAndValue, Catalog, Contact, Img, Isbn, Note, P, PContent, Title};
use crate::{CATALOG, assert_says};

fn book(id: &str) -> Book {
    Book::new(Id::new(id).unwrap(), "", "", Isbn::new(""))
}

fn outcomes(records: &str) -> Vec<Result<String, (ErrorKind, String)>> {
    let outcome = |item: Result<Book, Error>| {
        item.map(|book| book.id.into())
            .map_err(|error| (error.kind(), error.path().unwrap_or_default().to_owned()))
    };
    Catalog::stream::<Book>(
        format!("<catalog><title/>{records}").replace('…', "<title/><author/><isbn/>").as_bytes(),
    )
    .map(outcome)
    .collect()
}

#[test]
fn records_are_elements_or_content_at_any_depth() {
    fn all<T: dtd_xml::Record<Catalog>>() -> Vec<String> {
        Catalog::stream::<T>(CATALOG.as_bytes())
            .map(|record| record.unwrap().text_content())
            .collect()
    }
    assert_eq!(all::<Title>(), ["Spring & summer", "Tides", "Moss", "Hours"]);
    assert_eq!(all::<Contact>(), ["555", "X1", "556"]);
    let books: Result<Vec<_>, _> = Catalog::stream::<Book>(CATALOG.as_bytes()).collect();
    assert_eq!(books.unwrap(), Catalog::from_xml(CATALOG).unwrap().book);

    let xml = "<p>a<b>b<img src=''/></b>c&amp;d</p>";
    let content: Result<Vec<_>, _> = P::stream::<PContent>(xml.as_bytes()).collect();
    assert_eq!(content.unwrap(), P::from_xml(xml).unwrap().content);
}

#[test]
fn a_sequence_is_a_record_only_where_the_document_has_it() {
    let pairs = Vec::from_iter(Catalog::stream::<BookKeyAndValue>(CATALOG.as_bytes()));
    assert_eq!(pairs[0].as_ref().unwrap().value.text, "12");
    assert_says(pairs[1].as_ref().unwrap_err(), "does not fit the type");
}

#[test]
fn an_invalid_record_gives_one_error_and_the_stream_goes_on() {
    let (ok, invalid) =
        (|id: &str| Ok(id.to_owned()), |path: &str| Err((ErrorKind::Invalid, path.to_owned())));
    assert_eq!(
        outcomes(
            "<book id='a'>…</book> <book>…</book> <book id='c'><x/><y/>…</book> <book id='d'/> <x/> <book id='e' sequel='c'>…</book>
             <book id='f' related='gone lost'>…</book> <note><img/></note></catalog>"
        ),
        [
            ok("a"),
            invalid("/catalog/book[2]"),
            invalid("/catalog/book[3]"),
            invalid("/catalog/book[4]"),
            invalid("/catalog"),
            ok("e"),
            ok("f"),
            invalid("/catalog/note/img"),
            invalid("/catalog/book[6]"),
            invalid("/catalog/book[6]"),
        ]
    );
}

#[test]
fn a_document_that_is_not_xml_ends_with_an_error() {
    for rest in ["", "<book id='b'>", "<book id='b'><x/><title>&", "</catalog><more/>"] {
        let items = outcomes(&format!("<book id='a'>…</book>{rest}"));
        assert!(matches!(&items[..], [Ok(_), .., Err((ErrorKind::NotWellFormed, _))]), "{items:?}");
    }
    assert_eq!(
        Catalog::stream::<Book>(&b"<title/>"[..]).map(|item| item.is_err()).collect::<Vec<_>>(),
        [true]
    );
    assert_eq!(ReadOptions::new().stream_file::<Catalog, Book>("no such file").count(), 1);
}

#[test]
fn a_stream_has_the_roots_attributes_first_and_crosses_threads() {
    let books = Catalog::stream::<Book>(CATALOG.as_bytes());
    assert_eq!(
        Vec::from_iter(books.root_attributes()),
        [("version", "1.1"), ("xmlns", "urn:example:catalog")]
    );
    assert_eq!(books.unparsed_entity("logo").unwrap().system_id(), "logo.png");
    assert_eq!(std::thread::spawn(move || books.count()).join().unwrap(), 2);
}

#[test]
fn warnings_wait_in_bounded_memory() {
    let xml = format!("<note>{}</note>", "<img src='' new=''/>".repeat(1500));
    let mut images = ReadOptions::new().lenient(true).stream::<Note, Img>(xml.as_bytes());
    assert!(images.next().unwrap().is_ok());
    assert_eq!(images.take_warnings().len(), 1);
    assert_eq!(images.by_ref().flatten().count(), 1499);
    let warnings = images.take_warnings();
    assert_eq!(
        (warnings.len(), warnings[1000].message()),
        (1001, "499 more warnings were not kept")
    );
}

#[test]
fn the_writer_gives_what_writing_the_whole_tree_gives() {
    let (catalog, options) = (
        Catalog::from_xml(CATALOG).unwrap(),
        WriteOptions::new().indent(1).doctype_system("c.dtd"),
    );
    let mut out = options.stream_writer::<Catalog, _>(Vec::new());
    out.write(&catalog.title).unwrap();
    catalog.book.iter().for_each(|book| out.write(book).unwrap());
    out.open::<Note>().unwrap();
    catalog.note.iter().flat_map(|note| &note.content).for_each(|item| out.write(item).unwrap());
    out.close().unwrap();
    out.write(&catalog.extra).unwrap();
    assert_eq!(out.finish().unwrap(), catalog.to_xml_with(&options).unwrap().as_bytes());
}

#[test]
fn a_refused_record_leaves_no_trace() {
    let mut out = Catalog::stream_writer(Vec::new());
    assert_says(&out.set_attribute("version", 2).unwrap_err(), "the fixed value");
    assert_says(&out.write(&book("a")).unwrap_err(), "found <book>, expected <title>");
    out.write(&Title::new("")).unwrap();
    out.write(&book("a").with_sequel(IdRef::new("b").unwrap())).unwrap();
    assert_says(&out.write(&book("a")).unwrap_err(), "duplicate ID");
    assert_says(&out.write(&book("b").with_author("\0")).unwrap_err(), "U+0000");
    assert_says(&out.write(&PContent::from("text")).unwrap_err(), "found the text");
    assert!(
        out.close().is_err()
            && out.open::<Title>().is_err()
            && out.set_attribute("version", "1.1").is_err()
    );
    out.write(&book("b")).unwrap();
    assert_eq!(Catalog::from_xml_bytes(&out.finish().unwrap()).unwrap().book.len(), 2);
}

#[test]
fn finishing_checks_what_is_missing() {
    assert_says(
        &Catalog::stream_writer(Vec::new()).finish().unwrap_err(),
        "found </catalog>, expected <title>",
    );
    assert_says(&Img::stream_writer(Vec::new()).finish().unwrap_err(), "required attribute `src`");
    let mut out = Catalog::stream_writer(Vec::new());
    out.write(&Title::new("")).unwrap();
    out.write(&book("a").with_sequel(IdRef::new("b").unwrap())).unwrap();
    assert_says(&out.finish().unwrap_err(), "the IDREF \"b\"");
}
