//! Validation must give the same report however the reads are split, which also sets the quick
//! path against the careful one.
#![no_main]

use std::io::{self, Read};

struct OneByte<'a>(&'a [u8]);

impl Read for OneByte<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let validator = dtd_xml::Validator::new();
    let whole = validator.validate_reader(bytes, None);
    let split = validator.validate_reader(OneByte(bytes), None);
    assert_eq!(format!("{whole:?}"), format!("{split:?}"));
});
