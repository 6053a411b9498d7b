//! What must be held has a limit, and what is thrown away needs none.

use dtd_xml::{Element, Error, ErrorKind, Limits, ReadOptions, Validator};

use crate::shop::{Book, Catalog, Img, Note, P, Title};
use crate::{assert_says, trickle};

/// Longer than any one read.
const LONG: usize = 100_000;

fn read<T: Element>(limits: Limits, xml: &str, size: usize) -> Result<T, Error> {
    let options = ReadOptions::new().limits(limits).resolver(|_| Ok(Some(vec![b'x'; 2000])));
    options.read_from(trickle(xml.as_bytes(), size)).map(|document| document.root)
}

#[test]
fn each_limit_is_met_in_the_same_place_however_reads_are_split() {
    let (none, long) = (Limits::new(), "x".repeat(2000));
    let subset = |subset: &str, body: &str| format!("<!DOCTYPE p [{subset}]><p>{body}</p>");
    let entity = format!("<!ENTITY e '{}'><!ENTITY {long} ''>", &long[..400]);
    for (limits, name, xml) in [
        (none.max_name_size(1000), "name", subset(&entity, &format!("&{long};"))),
        (none.max_name_size(1000), "name", format!("<p><?{long}?></p>")),
        (
            none.max_tag_size(1000),
            "tag",
            format!("<p><b class=\"\"/><b class=\"{long}\"/><b/></p>"),
        ),
        (none.max_tag_size(1000), "tag", format!("<p></p{}>", " ".repeat(2000))),
        (none.max_tag_size(1000), "tag", subset(&entity, "<b class='&e;&e;&e;'/>")),
        (none.max_text_size(1000), "text", format!("<p><b/><b>{long}</b><b/></p>")),
        (none.max_text_size(1000), "text", format!("<p><![CDATA[{long}]]></p>")),
        (none.max_text_size(1000), "text", subset(&entity, "&e;<!---->&e;&e;")),
        (none.max_entity_size(1000), "entity", subset("<!ENTITY f SYSTEM 'f'>", "&f;")),
        (none.max_prolog_size(1000), "prolog", subset(&entity, "")),
        (
            none.max_prolog_size(1000),
            "prolog",
            format!("<?xml version='1.0'{}?><p/>", " ".repeat(2000)),
        ),
        (none.max_prolog_size(1000), "prolog", format!("<p/>{}", "<?a?>".repeat(300))),
        (none.max_input_size(1000), "input", format!("<p><!--{long}--></p>")),
        (none.max_input_size(1000), "input", subset("<!ENTITY f SYSTEM 'f'>", "&f;")),
    ] {
        assert!(read::<P>(none, &xml, LONG).is_ok(), "{xml}");
        let [whole, split] = [LONG, 1].map(|size| read::<P>(limits, &xml, size).unwrap_err());
        assert_eq!((whole.kind(), whole.to_string()), (ErrorKind::Limit, split.to_string()));
        assert_says(&whole, &format!("raise `Limits::max_{name}_size`"));
    }
    for xml in [format!("<p><{long}/></p>"), format!("<p {long}=''/>")] {
        assert_says(&read::<P>(none.max_name_size(1000), &xml, LONG).unwrap_err(), "max_name_size");
    }
}

#[test]
fn a_limit_admits_exactly_its_size() {
    let xml = "<title>12345</title>";
    let with = |limits| read::<Title>(limits, xml, LONG).is_ok();
    let none = Limits::new();
    assert!(with(none.max_text_size(5)) && !with(none.max_text_size(4)));
    assert!(with(none.max_input_size(xml.len())) && !with(none.max_input_size(xml.len() - 1)));
}

#[test]
fn what_is_thrown_away_meets_no_limit() {
    let limits =
        Limits::new().max_text_size(9).max_tag_size(99).max_prolog_size(99).max_record_size(999);
    let (long, space) = ("é-]? >".repeat(LONG), " ".repeat(LONG));
    let misc = format!("<!--{long}-->{space}<?p {long}?>");
    let xml = format!(
        "{misc}<!DOCTYPE note>{misc}<note>{misc}<b>{long}<![CDATA[{long}]]></b><img src='a'/></note>{misc}"
    );
    let images = ReadOptions::new().limits(limits).stream::<Note, Img>(xml.as_bytes());
    assert_eq!(Vec::from_iter(images.map(Result::unwrap)), [Img::new("a")]);
}

#[test]
fn long_sections_read_whole_and_errors_keep_their_place() {
    let data = "]]]é]>".repeat(LONG);
    for size in [1, 7, LONG] {
        let xml = format!("<title>a<![CDATA[{data}]]]]>b</title>");
        assert!(read::<Title>(Limits::new(), &xml, size).unwrap().text == format!("a{data}]]b"));
    }
    for (opener, words) in
        [("<!--", "comment"), ("<?p ", "processing instruction"), ("<![CDATA[", "CDATA")]
    {
        let error =
            Title::from_xml(&format!("<title>\n {opener}{}", "x\n".repeat(LONG))).unwrap_err();
        assert_says(&error, &format!("this {words}"));
        assert_eq!((error.line(), error.column()), (Some(2), Some(2)));
    }
    let error = Title::from_xml(&format!("<!--{}-->\n<!DOCTYPE title [?]>", "\n".repeat(LONG)))
        .unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(LONG + 2), Some(18)));

    dtd_xml::dtd!(inline = "<!ELEMENT n (#PCDATA)>", types = { "n" => u8 });
    let error = N::from_xml(&format!("\n<n>x<!--{}--></n>", "\n".repeat(LONG))).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(1)));
}

#[test]
fn a_record_is_limited_by_the_memory_that_it_takes() {
    let options = ReadOptions::new().limits(Limits::new().max_record_size(10_000));
    let book =
        |id: &str, more: &str| format!("<book id='{id}'><title/><author/><isbn/>{more}</book>");
    for more in ["<phone/>".repeat(1000), format!("<phone>{}</phone>", "5".repeat(11_000))] {
        let small = String::from_iter((0..500).map(|n| book(&format!("b{n}"), "<phone/>")));
        let xml = format!("<catalog><title/>{small}{}</catalog>", book("large", &more));
        let mut books = Vec::from_iter(options.clone().stream::<Catalog, Book>(xml.as_bytes()));
        assert_says(&books.pop().unwrap().unwrap_err(), "max_record_size");
        assert!(books.len() == 500 && books.iter().all(Result::is_ok));
        assert!(options.read_str::<Catalog>(&xml).is_ok(), "a whole tree is no record");
    }
}

#[test]
fn ids_and_waiting_references_are_limited() {
    let validator = Validator::new().limits(Limits::new().max_ids_size(10_000));
    let subset = "<!ELEMENT a (a*)><!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>";
    for attribute in ["id", "to"] {
        let body = String::from_iter((0..1000).map(|n| format!("<a {attribute}='i{n}'/>")));
        let xml = format!("<!DOCTYPE a [{subset}]><a>{body}</a>");
        assert_says(&validator.validate_reader(xml.as_bytes(), None).errors()[0], "max_ids_size");
    }
}

#[test]
fn warnings_beyond_the_bound_are_counted() {
    let xml = format!("<title>{}</title>", "<x/>".repeat(60_000));
    let lenient = ReadOptions::new().lenient(true);
    for (options, kept) in [(lenient.clone(), 50_000), (lenient.max_warnings(10), 10)] {
        let document = options.read_str::<Title>(&xml).unwrap();
        assert_eq!(document.omitted_warnings(), 60_000 - kept as u64);
        let [.., last] = &document.warnings[kept..] else { panic!("no warning counts the rest") };
        assert_eq!(last.message(), format!("{} more warnings were not kept", 60_000 - kept));
    }
}
