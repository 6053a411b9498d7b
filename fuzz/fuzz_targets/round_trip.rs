//! What reads strictly must write, and read back equal. Lenient reading and streams must agree
//! with it on whether the document is valid.
#![no_main]

use dtd_xml::prelude::*;
use dtd_xml::{ReadOptions, WriteOptions};

mod shop {
    dtd_xml::dtd!("../tests/fixtures/mapping.dtd");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |options: ReadOptions, bytes: &[u8]| options.read_bytes::<shop::AnyElement>(bytes);
    let (strict, lenient) =
        (read(ReadOptions::new(), bytes), read(ReadOptions::new().lenient(true), bytes));
    assert_eq!(strict.is_ok(), lenient.is_ok_and(|document| document.warnings.is_empty()));
    let errors = shop::AnyElement::stream::<shop::Inline>(bytes).filter(Result::is_err).count();
    assert_eq!(strict.is_ok(), errors == 0);

    let Ok(document) = strict else { return };
    for options in [WriteOptions::new(), WriteOptions::new().indent(1).omit_defaults(true)] {
        let written = document.to_xml_with(&options).unwrap();
        assert_eq!(read(ReadOptions::new(), written.as_bytes()).unwrap().root, document.root);
    }
});
