//! Reading over an earlier record gives what reading a new one does.

use std::fmt::Debug;

use dtd_xml::{Element, ErrorKind, Limits, ReadOptions, Record};
use fastrand::Rng;

use crate::CATALOG;
use crate::mutations::mutated;
use crate::shop::{AnyContent, AnyElement, Book, Catalog, P};

mod log {
    dtd_xml::dtd!(
        inline = "<!ELEMENT log (day*)> <!ELEMENT day (hit*, n+)> <!ELEMENT hit EMPTY>
                  <!ATTLIST hit at CDATA #IMPLIED> <!ELEMENT n (#PCDATA)>",
        types = { "n" => u8 },
    );
}
use log::{Day, Log};

/// Compares the two ways, and gives how many records there were.
fn compare<Root: Element, T: Record<Root> + Debug>(
    options: &ReadOptions,
    xml: &str,
    slot: &mut Option<T>,
) -> usize {
    let [mut fresh, mut reused] =
        [(); 2].map(|()| options.clone().stream::<Root, T>(xml.as_bytes()));
    let mut records = 0;
    loop {
        let expected = fresh.next();
        assert_eq!(format!("{:?}", reused.next_into(slot)), format!("{expected:?}"), "{xml}");
        let warnings = [&mut fresh, &mut reused].map(|it| format!("{:?}", it.take_warnings()));
        assert_eq!(warnings[0], warnings[1]);
        match expected {
            Some(Ok(_)) => records += 1,
            Some(Err(_)) => assert!(slot.is_none()),
            None => return records,
        }
    }
}

#[test]
fn records_errors_and_warnings_are_the_same_whatever_was_in_the_slot() {
    let (random, mut records) = (&mut Rng::with_seed(4), 0);
    let mut slots = (None::<Book>, None::<P>, None::<AnyElement>, None::<AnyContent>);
    for round in 0..600 {
        let (options, xml) = (ReadOptions::new().lenient(round % 2 == 0), mutated(CATALOG, random));
        records += compare::<Catalog, _>(&options, &xml, &mut slots.0)
            + compare::<Catalog, _>(&options, &xml, &mut slots.1)
            + compare::<Catalog, _>(&options, &xml, &mut slots.2)
            + compare::<Catalog, _>(&options, &xml, &mut slots.3);
    }
    assert!(records > 2000, "{records}");

    let xml = "<log><day><hit at='1'/><n>1</n><n>2</n></day><day><hit/><n>x</n></day><day><n>3</n></day></log>";
    assert_eq!(compare::<Log, Day>(&ReadOptions::new(), xml, &mut None), 2);
}

fn days(hits: &[usize]) -> String {
    let days = hits.iter().map(|&count| format!("<day>{}<n>1</n></day>", "<hit/>".repeat(count)));
    format!("<log>{}</log>", String::from_iter(days))
}

#[test]
fn a_list_keeps_its_room_unless_that_is_far_too_much() {
    let (xml, mut slot) = (days(&[1000, 300, 1000, 2]), None);
    let mut stream = Log::stream::<Day>(xml.as_bytes());
    let rooms = [(); 4].map(|()| stream.next_into(&mut slot).unwrap().unwrap().hit.capacity());
    assert_eq!(rooms[..3], [rooms[0]; 3]);
    assert!(rooms[3] < 32, "{rooms:?}");
}

#[test]
fn the_limit_for_a_record_holds() {
    let (xml, mut slot) = (days(&[1, 1000]), None);
    let options = ReadOptions::new().limits(Limits::new().max_record_size(1000));
    let mut stream = options.stream::<Log, Day>(xml.as_bytes());
    assert!(stream.next_into(&mut slot).unwrap().is_ok());
    assert_eq!(stream.next_into(&mut slot).unwrap().unwrap_err().kind(), ErrorKind::Limit);
}
