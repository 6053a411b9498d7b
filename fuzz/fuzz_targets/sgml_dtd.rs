//! Any SGML prolog, with the document that follows it, has the same report whether it is skimmed or not.
#![no_main]

use std::io::Read;

use dtd_core::internal::subset::Instructions;
use dtd_xml::internal::{Event, Events, Sink, Stop};
use dtd_xml::{Sgml, Validator};

struct EveryEvent;

impl Sink for EveryEvent {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        while !matches!(events.next(source), Ok(Event::Finished) | Err(Stop::Fatal)) {}
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for is_lenient in [false, true] {
        let validator = Validator::new().sgml(Sgml::new()).lenient(is_lenient).recover(is_lenient);
        let skimmed = validator.validate_reader(bytes, None);
        let read = validator.validate_into(&mut { bytes }, None, &mut EveryEvent);
        assert_eq!(format!("{skimmed:?}"), format!("{read:?}"));
        for error in skimmed.errors() {
            assert!(!format!("{error:#}").is_empty());
        }
    }
});
