//! `recover` mends what is not well-formed and says so, and `encoding` overrides a label.

use dtd_xml::Repair::{self, Decoded, Dropped, Kept};
use dtd_xml::prelude::*;
use dtd_xml::{Document, ErrorKind, Limits, ReadOptions};

use crate::{assert_says, repairs, replaced, trickle};

dtd_xml::dtd!(
    inline = "<!ELEMENT feed (item*)> <!ELEMENT item (text)> <!ATTLIST item url CDATA #IMPLIED>
              <!ELEMENT text (#PCDATA)>"
);

fn recovering() -> ReadOptions {
    ReadOptions::new().recover(true)
}

/// Strict reading must offer recovery, and recovery must not depend on how the bytes arrive.
#[track_caller]
fn recovered(bytes: &[u8]) -> Document<Feed> {
    assert_says(&Feed::from_xml_bytes(bytes).unwrap_err(), "recover(true)");
    let whole = recovering().read_bytes::<Feed>(bytes).unwrap();
    let slow = recovering().read_from::<Feed>(trickle(bytes, 1)).unwrap();
    assert_eq!(
        (&slow.root, format!("{:?}", slow.warnings)),
        (&whole.root, format!("{:?}", whole.warnings))
    );
    whole
}

fn utf_16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn text_and_values_are_mended_with_a_warning_each_time() {
    let cases: [(&[u8], &str, Vec<Repair>); 12] = [
        (b"Tw\x1Ao\0\0\0", "Two", vec![Dropped, Dropped]),
        (b"one\x0Btwo", "one two", vec![replaced(" ")]),
        (
            b"Caf\xE9 \x93x\x94 \xC3\xA9",
            "Café “x” é",
            vec![replaced("é"), replaced("“"), replaced("”")],
        ),
        (b"a\xEF\xBF\xBF", "a\u{FFFD}", vec![replaced("\u{FFFD}")]),
        (b"Salt & Pepper &amp; ?a=1&b=2&", "Salt & Pepper & ?a=1&b=2&", vec![Kept, Kept, Kept]),
        (b"1 < 2 <3", "1 < 2 <3", vec![Kept, Kept]),
        (
            b"&nbsp;&eacute;&NotEqualTilde;",
            "\u{A0}é≂̸",
            vec![replaced("\u{A0}"), replaced("é"), replaced("≂̸")],
        ),
        (b"AT&T;", "AT&T;", vec![Kept]),
        (b"&#55357;&#56832; &#xD83D;&#xDE00;", "😀 😀", vec![replaced("😀"), replaced("😀")]),
        (b"&#xD83D;&#65;", "\u{FFFD}A", vec![replaced("\u{FFFD}")]),
        (b"a&#1;b&#12;c", "ab c", vec![Dropped, replaced(" ")]),
        (b"&#x;", "&#x;", vec![Kept]),
    ];
    for (written, meant, done) in cases {
        let text =
            recovered(&[b"<feed>\n<item><text>", written, b"</text></item></feed>"].concat());
        assert_eq!((&*text.root.item[0].text.text, &repairs(&text.warnings)), (meant, &done));
        assert_eq!(
            (text.warnings[0].line(), text.warnings[0].path()),
            (Some(2), Some("/feed/item/text"))
        );
        let value =
            recovered(&[b"<feed><item url=\"", written, b"\"><text/></item></feed>"].concat());
        assert_eq!(
            (value.root.item[0].url.as_deref(), repairs(&value.warnings)),
            (Some(meant), done)
        );
    }
}

#[test]
fn what_only_looks_like_markup_is_text() {
    for text in ["write to <kim@example.org>", "a <b and c", "<item and", "x]]>y", "<!> </ >"] {
        let xml = format!("<feed><item><text>{text}</text></item></feed>");
        assert_eq!(recovering().read_str::<Feed>(&xml).unwrap().root.item[0].text.text, text);
    }
}

#[test]
fn a_broken_tag_with_an_attribute_is_no_text_whether_it_is_declared_or_not() {
    for name in ["item", "img"] {
        let xml = format!("<feed><item><text><{name} url='a' =b/></text></item></feed>");
        let error = recovering().read_str::<Feed>(&xml).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotWellFormed);
    }
}

#[test]
fn a_wrong_label_gives_way_to_the_bytes() {
    let xml = |label: &str| {
        format!("<?xml version='1.0'{label}?><feed><item><text>ö√</text></item></feed>")
    };
    for (bytes, encoding) in [
        (xml(" encoding='utf-16'").into_bytes(), "UTF-8"),
        (xml(" encoding='no-such'").into_bytes(), "UTF-8"),
        (xml(" encoding='US-ASCII'").into_bytes(), "UTF-8"),
        (format!("\u{FEFF}{}", xml(" encoding='latin1'")).into_bytes(), "UTF-8"),
        (utf_16(&format!("\u{FEFF}{}", xml(" encoding='UTF-8'"))), "UTF-16LE"),
        (utf_16(&xml("")), "UTF-16LE"),
    ] {
        let document = recovered(&bytes);
        assert_eq!(document.root.item[0].text.text, "ö√");
        assert_eq!(repairs(&document.warnings), [Decoded(encoding.to_owned())]);
    }
}

#[test]
fn junk_around_the_document_is_dropped_and_its_lines_count() {
    let xml = "<?xml version='1.0'?>\n<feed><item><text>&</text></item></feed>";
    for (before, after, lines) in [
        ("\n", "", [1, 3]),
        ("<br />\n<b>Warning</b>: slow\n\u{FEFF}", "", [1, 4]),
        ("HTTP/1.1 200 OK\r\n\r\n", "", [1, 4]),
        ("", "\n\nsent in 3 ms <p>", [2, 4]),
        ("", "</feed>", [2, 2]),
    ] {
        let text = [before, xml, after].concat();
        for bytes in [text.clone().into_bytes(), utf_16(&format!("\u{FEFF}{text}"))] {
            let document = recovering().read_bytes::<Feed>(&bytes).unwrap();
            assert_eq!(Vec::from_iter(document.warnings.iter().filter_map(|it| it.line())), lines);
            assert!(repairs(&document.warnings).contains(&Dropped));
        }
    }
    recovered(b"\n<?xml version='1.0'?><feed/>");
    recovered(b"<feed/>junk");
}

#[test]
fn no_document_is_taken_for_junk() {
    let declared = "<?xml version='1.0'?><feed/>";
    for xml in [
        format!("<feed/>{declared}"),
        format!("{declared}\n--part\n{declared}"),
        "<feed/><feed/>".to_owned(),
    ] {
        assert_says(&recovering().read_str::<Feed>(&xml).unwrap_err(), "a second document begins");
    }
    let quoting = format!("<feed><item><text><![CDATA[{declared}]]></text></item></feed>");
    assert!(recovering().read_str::<Feed>(&quoting).unwrap().warnings.is_empty());
}

#[test]
fn a_stream_goes_on_after_a_record_that_cannot_be_mended() {
    let item = |text: &str| format!("<item><text>{text}</text></item>\n");
    for broken in [
        "<item><text>x</item>",
        "<item><text>x<b>y</text></item><!-- <item><text>no</text></item> -->",
        "<item url=none><text/></item>",
        "<item url='a><text/></item>",
        "<item><text>cut off",
        "<item><te",
        "</stray>",
    ] {
        for lenient in [false, true] {
            let xml = ["<feed>", &item("1"), broken, &item("2 &"), broken, &item("3"), "</feed>"]
                .concat();
            let items =
                recovering().lenient(lenient).stream::<Feed, Item>(trickle(xml.as_bytes(), 7));
            let texts = items.map(|item| item.map_or("!".into(), |item| item.text.text));
            assert_eq!(Vec::from_iter(texts), ["1", "!", "2 &", "!", "3"], "{broken}");
        }
    }
    for last in ["<item><text>x</feed>", "<item><text>cut off", "<item url='"] {
        let xml = ["<feed>", &item("1"), last].concat();
        let items = recovering().stream::<Feed, Item>(xml.as_bytes());
        assert_eq!(Vec::from_iter(items.map(|item| item.is_ok())), [true, false], "{last}");
    }
}

#[test]
fn a_stream_warns_with_the_record_that_was_mended() {
    let xml = [
        b"<feed>",
        &b"<item><text>ok</text></item>".repeat(500)[..],
        b"<item><text>\xE9</text></item></feed>",
    ]
    .concat();
    let mut items = recovering().stream::<Feed, Item>(&xml[..]);
    let counts = std::iter::from_fn(|| items.next().map(|_| items.take_warnings().len()));
    assert_eq!(Vec::from_iter(counts), [vec![0; 500], vec![1]].concat());
}

#[test]
fn recovery_lifts_no_limit_and_no_rule_for_files() {
    let options = recovering().limits(Limits::new().max_depth(2));
    let mut items = options.stream::<Feed, Item>(&b"<feed><item><text/></item><item/></feed>"[..]);
    assert_eq!(items.next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
    assert!(items.next().is_none());
    let options = recovering().limits(Limits::new().max_input_size(100));
    let junk = format!("<feed/>{}", "x".repeat(200));
    assert_eq!(options.read_str::<Feed>(&junk).unwrap_err().kind(), ErrorKind::Limit);
    let external = "<!DOCTYPE feed [<!ENTITY e SYSTEM 'e.xml'>]><feed>&e;</feed>";
    assert_eq!(recovering().read_str::<Feed>(external).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn every_bad_byte_of_a_long_comment_is_counted() {
    let xml = [b"<feed><!--", &[0xFF; 100_000][..], b"--></feed>"].concat();
    let document = recovering().max_warnings(10).read_bytes::<Feed>(&xml).unwrap();
    assert_eq!((document.omitted_warnings(), document.warnings[1].column()), (99_990, Some(12)));
}

#[test]
fn a_mended_document_says_that_it_is_saved_anew() {
    let options = recovering().keep_source(true);
    let mended = options.read_str::<Feed>("<feed> <item><text>&</text></item></feed>").unwrap();
    assert_says(mended.warnings.last().unwrap(), "anew");
    assert!(mended.to_xml().unwrap().contains("<feed><item><text>&amp;"));
    assert_eq!(
        options.read_str::<Feed>("<feed > </feed>").unwrap().to_xml().unwrap(),
        "<feed > </feed>"
    );
}

#[test]
fn encoding_overrides_the_label() {
    let latin =
        b"<?xml version='1.0' encoding='UTF-8'?><feed><item><text>\xE9</text></item></feed>";
    let mut document =
        ReadOptions::new().encoding("latin1").keep_source(true).read_bytes::<Feed>(latin).unwrap();
    assert_eq!((&*document.root.item[0].text.text, document.warnings.len()), ("é", 0));
    document.root.item[0].text.text = "è".into();
    let mut saved = Vec::new();
    document.write_xml(&mut saved).unwrap();
    assert!(saved.ends_with(b"<text>\xE8</text></item></feed>"));

    for (label, why) in [("klingon", "no such encoding"), ("UTF-16", "begins as UTF-8")] {
        let error = ReadOptions::new().encoding(label).read_bytes::<Feed>(latin).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Usage);
        assert_says(&error, why);
    }
}
