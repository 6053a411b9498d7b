//! Reading holds little of a long input. This program has one test, because it counts every
//! allocation in the process.

use std::io::{self, Read};

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Limits, ReadOptions, Validator};
use peak_alloc::PeakAlloc;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

const LONG: u64 = 8 << 20;
const FLAT: usize = 1 << 20;

dtd_xml::dtd!(
    inline = "<!ELEMENT log (entry | note)*> <!ELEMENT entry (#PCDATA)> <!ELEMENT note (#PCDATA)>",
    types = { "entry" => u8 },
);

fn around(before: &'static str, filler: u8, after: &'static str) -> impl Read {
    before.as_bytes().chain(io::repeat(filler).take(LONG)).chain(after.as_bytes())
}

fn peak_of(work: impl FnOnce()) -> usize {
    MEMORY.reset_peak_usage();
    let before = MEMORY.current_usage();
    work();
    MEMORY.peak_usage() - before
}

#[test]
fn what_is_thrown_away_is_skipped_in_flat_memory() {
    let dtd = "<!ELEMENT log ANY> <!ELEMENT entry ANY> <!ELEMENT note ANY>";
    let validator = Validator::new().dtd(dtd_xml::Loader::new().load_str(dtd).unwrap());
    for (before, filler, after) in [
        ("<!--", b'x', "--><log/>"),
        ("<?p ", b'x', "?><log/>"),
        ("<!DOCTYPE log>", b' ', "<log/>"),
        ("<log>", b'\n', "</log>"),
        ("<log><entry>1<!--", b'x', "--></entry></log>"),
        ("<log><entry>1<?p ", b'x', "?></entry></log>"),
        ("<log><note>&amp;", b'x', "</note></log>"),
        ("<log><note><![CDATA[", b'x', "]]></note></log>"),
        ("<log/><!--", b'x', "-->"),
        ("<log/><?p ", b'x', "?>"),
        ("<log/>", b' ', ""),
    ] {
        let input = || around(before, filler, after);
        let validating = peak_of(|| assert!(validator.validate_reader(input(), None).is_valid()));
        let streaming = peak_of(|| {
            let mut entries = ReadOptions::new().entity_codes(true).stream::<Log, Entry>(input());
            assert!(entries.all(|entry| entry.unwrap().text == 1));
        });
        assert!(validating.max(streaming) < FLAT, "{before}: {validating} and {streaming} bytes");
    }
    stray_input_is_read_in_flat_memory();
    sgml_is_read_in_flat_memory();
    let held = peak_of(|| drop(Log::from_xml_reader(around("<log><note>", b'x', "</note></log>"))));
    assert!(held > LONG as usize, "the count must see what is held");
}

mod guide {
    dtd_xml::dtd!(
        inline = "<!ELEMENT guide (station*, show*)> <!ELEMENT station EMPTY>
                  <!ELEMENT show (title, link?)> <!ELEMENT title (#PCDATA)> <!ELEMENT link EMPTY>"
    );
}

fn stray_input_is_read_in_flat_memory() {
    use guide::{Guide, Show};
    const COUNT: usize = 30_000;

    let records =
        format!("<show><link/><title>{} &</title></show><station/>", "x".repeat(100)).repeat(COUNT);
    let (one, options) =
        (format!("<guide>{records}</guide>"), ReadOptions::new().lenient(true).recover(true));
    let streaming = peak_of(|| {
        let shows = options.clone().max_warnings(10).stream::<Guide, Show>(one.as_bytes());
        assert_eq!(shows.map(Result::unwrap).count(), COUNT);
    });
    let many = format!("<?xml version='1.0'?><show><title>{}</title></show>", "x".repeat(1000))
        .repeat(COUNT / 10);
    let splitting = peak_of(|| {
        assert_eq!(Show::documents(many.as_bytes()).map(Result::unwrap).count(), COUNT / 10)
    });
    assert!(streaming.max(splitting) < FLAT, "{streaming} and {splitting} bytes");
}

mod journal {
    dtd_xml::dtd!(
        inline = "<!ELEMENT log O O (entry | note)*> <!ELEMENT (entry | note) - O (#PCDATA)>",
        sgml = true,
    );
}

fn sgml_is_read_in_flat_memory() {
    use journal::{Entry, Log};

    let count = |input: &mut dyn Read| Log::stream::<Entry>(input).map(Result::unwrap).count();
    for (before, filler, after) in [
        ("<log>", b'\n', "<entry>"),
        ("<log><note>", b'x', "<entry>"),
        ("<log><note>", b'\n', "x<entry>"),
        ("<log><note><![ CDATA [", b'x', "]]><entry>"),
        ("<log><entry></log>", b' ', ""),
    ] {
        let filler = io::repeat(filler).take(LONG / 6);
        let mut input = before.as_bytes().chain(filler).chain(after.as_bytes());
        let peak = peak_of(|| assert_eq!(count(&mut input), 1));
        assert!(peak < FLAT, "{before}: {peak} bytes");
    }
    // These are held whole, as a tag is.
    for before in ["<log><!--", "<log><?", "<log><![ IGNORE ["] {
        let options = ReadOptions::new().limits(Limits::new().max_tag_size(1 << 16));
        let peak = peak_of(|| {
            let error = options.read_from::<Log>(around(before, b'x', "")).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
        });
        assert!(peak < FLAT, "{before}: {peak} bytes");
    }
    let records = "<log>".to_owned() + &"<entry>one line\n".repeat(100_000);
    assert!(peak_of(|| assert_eq!(count(&mut records.as_bytes()), 100_000)) < FLAT);
}
