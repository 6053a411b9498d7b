//! Any SGML prolog, with the document that follows it, ends in a report that can be printed.
#![no_main]

use dtd_xml::{Sgml, Validator};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for is_lenient in [false, true] {
        let validator = Validator::new().sgml(Sgml::new()).lenient(is_lenient).recover(is_lenient);
        for error in validator.validate_reader(bytes, None).errors() {
            assert!(!format!("{error:#}").is_empty());
        }
    }
});
