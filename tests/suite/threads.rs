//! Several threads give exactly what one does.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, Limits, Loader, ReadAhead, ReadOptions, Record, Validator};
use fastrand::Rng;

use crate::{fixture, trickle};

mod ledger {
    dtd_xml::dtd!("fixtures/ledger.dtd", types = { "entry@amount" => u16 });
}
use ledger::{AnyElement, Entry, Ledger, Payee};

/// What is valid, and is hard to cut.
const SNARES: [&str; 12] = [
    "<!-- ¶ -->",
    "<!-- ¶ --><?keep ¶?>",
    "<entry><payee><![CDATA[¶]]></payee></entry>",
    "<entry><payee/>¶</entry>",
    "&standing;",
    "<entry><payee>&bank; &#x20AC;]</payee></entry>",
    "<entry see='e§+'><payee/></entry>",
    "<entry see='e§- e§+'><payee/><entry see='e§+'><payee/></entry></entry>",
    "<gap why='/>'/>",
    "<entry><payee>…</payee></entry\n>",
    "</book><book>",
    "<entry xmlns:x='urn:example:extra'><payee/><x:memo/></entry>",
];

/// What gives an error or a warning.
const FAULTS: [&str; 14] = [
    "<entry/>",
    "<entry><payee/><payee/></entry>",
    "<entry><entry><payee/></entry><payee/></entry>",
    "<entry id='e§-'><payee/></entry>",
    "<entry see='nowhere§'><payee/></entry>",
    "<entry amount='-1'><payee/></entry>",
    "<entry odd=''><payee/></entry>",
    "<entry><payee><b>¶</b></payee></entry>",
    "<y:memo/>",
    "stray text",
    "<total/>",
    "&elsewhere;",
    "<entry><payee>this & that \u{1}</payee></entry>",
    "<entry><payee></entry>",
];

const ENCODINGS: [&str; 5] = ["UTF-8", "windows-1252", "Shift_JIS", "ISO-2022-JP", "UTF-16"];

fn ledger(rng: &mut Rng) -> Vec<u8> {
    let (count, line_end) = (rng.usize(900..1800), rng.choice(["", "\n", "\r\n  "]).unwrap());
    let encoding = if rng.bool() { "UTF-8" } else { rng.choice(ENCODINGS).unwrap() };
    let mut xml = format!(
        "<?xml version='1.0' encoding='{encoding}'?><!DOCTYPE ledger [<!ENTITY bank 'First Bank'>\
         <!ENTITY standing '<entry><payee>rent</payee></entry>'><!ENTITY elsewhere SYSTEM 'none.xml'>]>\
         <ledger xmlns:y='urn:example:extra'><book>"
    );
    let mut some =
        |all: &[&'static str]| Vec::from_iter(all.iter().copied().filter(|_| rng.u8(..4) == 0));
    let (snares, faults) = (some(&SNARES), some(&FAULTS));
    let (snare_odds, fault_odds) =
        (rng.choice([5, 50, 300]).unwrap(), rng.choice([150, 1500]).unwrap());
    for number in 0..count {
        xml += &format!(
            "<entry id='e{number}' amount='{number}'><payee>Café 表 {number}</payee></entry>{line_end}"
        );
        for (oddities, odds) in [(&snares, snare_odds), (&faults, fault_odds)] {
            let Some(oddity) = rng.choice(oddities).filter(|_| rng.u32(..odds) == 0) else {
                continue;
            };
            let length = if rng.u32(..40) < odds.min(20) {
                rng.usize(..(odds as usize).min(300))
            } else {
                1
            };
            xml += &(oddity.replace("§+", &rng.usize(number..count).to_string()))
                .replace("§-", &rng.usize(..=number).to_string())
                .replace('§', &number.to_string())
                .replace('…', &"long ".repeat(length * 8))
                .replace('¶', &"<entry><payee>inner</payee></entry>".repeat(length));
        }
    }
    xml += "</book></ledger>";
    match encoding {
        "UTF-16" => format!("\u{FEFF}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => encoding_rs::Encoding::for_label(encoding.as_bytes()).unwrap().encode(&xml).0.into(),
    }
}

fn limits(rng: &mut Rng) -> Limits {
    match rng.u8(..12) {
        0 => Limits::new().max_input_size(rng.usize(40_000..90_000)),
        1 => Limits::new().max_ids_size(rng.usize(40_000..90_000)),
        2 => Limits::new().max_depth(4),
        3 => Limits::new().max_text_size(1000),
        _ => Limits::new(),
    }
}

/// Fails if it is read beyond `length`.
fn failing(bytes: &[u8], length: usize) -> impl Read {
    struct Broken(bool);
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            if self.0 { Err(io::Error::other("unplugged")) } else { Ok(0) }
        }
    }
    trickle(bytes, 5000).take(length as u64).chain(Broken(length < bytes.len()))
}

/// All but the quoted line, whose end depends on how much has been read.
fn told(error: &Error) -> String {
    format!("{error} {:?} {:?} {:?}", error.kind(), error.path(), Vec::from_iter(error.notes()))
}

/// Gives how many records there were, and on how many the work was done by another thread.
fn compare_streams<T: Record<Ledger>>(
    options: &ReadOptions,
    (xml, length): (&[u8], usize),
    threads: usize,
    work: fn(T) -> String,
) -> [usize; 2] {
    let (mut one, mut expected) =
        (options.clone().stream::<Ledger, T>(failing(xml, length)), vec![]);
    while let Some(item) = one.next() {
        let warnings = Vec::from_iter(one.take_warnings().iter().map(told));
        expected.push((item.map(work).map_err(|error| told(&error)), warnings));
    }

    let (counts, caller) = (Arc::new([0, 0].map(AtomicUsize::new)), thread::current().id());
    let counted = counts.clone();
    let mut many =
        options.clone().stream::<Ledger, T>(failing(xml, length)).par_map(threads, move |record| {
            counted[usize::from(thread::current().id() != caller)].fetch_add(1, Ordering::Relaxed);
            work(record)
        });
    for item in &expected {
        let found = many.next().unwrap().map_err(|error| told(&error));
        assert_eq!(found, item.0);
        let warnings = Vec::from_iter(many.take_warnings().iter().map(told));
        assert_eq!(warnings, item.1);
    }
    assert!(many.next().is_none());
    let [here, elsewhere] = [0, 1].map(|place| counts[place].load(Ordering::Relaxed));
    assert_eq!(here + elsewhere, expected.iter().filter(|item| item.0.is_ok()).count());
    [here + elsewhere, elsewhere]
}

#[test]
fn hard_cuts_change_no_record_and_no_report() {
    let dtd = || Loader::new().load_file(fixture("ledger.dtd")).unwrap();
    let (mut records, mut shared_out) = (0, 0);
    for seed in 0..120 {
        println!("seed {seed}");
        let mut rng = Rng::with_seed(seed);
        let (xml, limits, threads) = (ledger(&mut rng), limits(&mut rng), rng.usize(2..5));
        let length = if rng.u8(..10) == 0 { rng.usize(..xml.len()) } else { xml.len() };
        let (lenient, recover) = (rng.u8(..3) == 0, rng.bool());

        let [one, many] = [1, threads].map(|threads| {
            let validator = Validator::new().dtd(dtd()).limits(limits).threads(threads);
            let report = validator
                .lenient(lenient)
                .recover(recover)
                .validate_reader(failing(&xml, length), None);
            let problems =
                Vec::from_iter(report.errors().iter().chain(report.warnings()).map(told));
            (problems, report.omitted(), report.omitted_warnings())
        });
        assert_eq!(many, one);

        let options = ReadOptions::new().limits(limits).lenient(lenient).recover(recover);
        let input = (&*xml, length);
        let [all, elsewhere] = match rng.u8(..4) {
            0 => compare_streams::<Payee>(&options, input, threads, |it| it.text.into()),
            1 => compare_streams::<Entry>(&options.skip::<ledger::XMemo>(), input, threads, |it| {
                format!("{it:?}")
            }),
            _ => compare_streams::<Entry>(&options, input, threads, |it| format!("{it:?}")),
        };
        (records, shared_out) = (records + all, shared_out + elsewhere);
    }
    assert!(shared_out > records / 25, "{shared_out} of {records}");
}

fn plain_ledger(entry: &str, count: usize) -> String {
    format!("<ledger><book>{}</book></ledger>", entry.repeat(count))
}

#[test]
fn a_plain_file_is_shared_out() {
    let entry = "<!-- next --><entry><payee>x</payee></entry><gap/>\n";
    let (xml, options) = (plain_ledger(entry, 12_000), ReadOptions::new());
    let [all, elsewhere] =
        compare_streams::<Entry>(&options, (xml.as_bytes(), xml.len()), 4, |it| it.text_content());
    assert!(all == 12_000 && elsewhere > all / 4, "{elsewhere} of {all}");

    // The one record is all that the root holds.
    assert_eq!(Ledger::stream::<AnyElement>(xml.as_bytes()).par_map(2, drop).count(), 1);
}

#[test]
fn records_are_not_taken_for_those_of_another_parent() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut xml = format!("<ledger><book>{}", "<gap/>".repeat(rng.usize(15_000..20_000)));
        for _ in 0..12 {
            xml += &("<gap/>".repeat(rng.usize(500..1500)) + "</book><book>");
        }
        xml += "<entry/></book></ledger>";
        let mut errors = Ledger::stream::<Entry>(xml.as_bytes()).par_map(3, drop);
        assert_eq!(errors.next().unwrap().unwrap_err().path(), Some("/ledger/book[13]/entry"));
    }
}

#[test]
fn expansion_is_counted_over_the_whole_document() {
    let xml = plain_ledger("<entry><payee>&big;</payee></entry>", 4000);
    let xml = format!("<!DOCTYPE ledger [<!ENTITY big '{}'>]>{xml}", "x".repeat(400));
    let options = ReadOptions::new().limits(Limits::new().max_expansion_ratio(2));
    let [all, elsewhere] =
        compare_streams::<Entry>(&options, (xml.as_bytes(), xml.len()), 3, |it| it.text_content());
    assert!(all < 4000 && elsewhere > 0, "{elsewhere} of {all}");
}

#[test]
fn a_panic_in_the_work_reaches_the_caller() {
    let (xml, caller) = (plain_ledger("<entry><payee/></entry>", 9000), thread::current().id());
    let work = move |_| assert!(thread::current().id() == caller, "elsewhere");
    let outcome =
        panic::catch_unwind(|| Ledger::stream::<Entry>(xml.as_bytes()).par_map(2, work).count());
    assert_eq!(outcome.unwrap_err().downcast_ref(), Some(&"elsewhere"));
}

#[test]
fn an_endless_source_is_read_only_a_little_ahead_and_no_work_outlasts_the_iterator() {
    struct Endless(Arc<AtomicUsize>);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            const ENTRY: &[u8] = b"<entry><payee/></entry>";
            let count = (&ENTRY[self.0.load(Ordering::Relaxed) % ENTRY.len()..]).read(buffer)?;
            self.0.fetch_add(count, Ordering::Relaxed);
            Ok(count)
        }
    }
    let (read, witness) = (Arc::new(AtomicUsize::new(0)), Arc::new(()));
    let (source, held) = (b"<ledger><book>".chain(Endless(read.clone())), witness.clone());
    let entries = Ledger::stream::<Entry>(source).par_map(2, move |_| Arc::strong_count(&held));
    assert_eq!(entries.take(20_000).flatten().count(), 20_000);
    assert!(read.load(Ordering::Relaxed) < 2 << 20);
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn reading_ahead_passes_on_bytes_and_failures() {
    let bytes: &[u8] = Vec::from_iter((0..1_500_000u32).map(|number| (number % 251) as u8)).leak();
    let mut read = Vec::new();
    ReadAhead::new(bytes).read_to_end(&mut read).unwrap();
    assert!(read == bytes);

    let (mut source, mut read) = (ReadAhead::new(failing(bytes, 12_345)), Vec::new());
    assert_eq!(source.read_to_end(&mut read).unwrap_err().to_string(), "unplugged");
    assert!(read == bytes[..12_345] && source.read(&mut [0]).is_err());

    struct Panicking;
    impl Read for Panicking {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("in the source")
        }
    }
    let source = ReadAhead::new(b"<gap/>".chain(Panicking));
    assert_eq!(ledger::Gap::from_xml_reader(source).unwrap_err().kind(), ErrorKind::Io);
}
