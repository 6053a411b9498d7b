//! What reads is saved byte for byte. With the value of another document put in its place, a valid
//! one is saved as something that reads back as that value.
#![no_main]

use dtd_xml::ReadOptions;
use dtd_xml::prelude::*;

mod shop {
    dtd_xml::dtd!("../tests/fixtures/mapping.dtd");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ReadOptions::new().lenient(true).keep_source(true);
    let read = |bytes: &[u8]| options.read_bytes::<shop::AnyElement>(bytes);
    let middle = bytes.iter().position(|&byte| byte == 0).unwrap_or(bytes.len());
    let (first, second) = (&bytes[..middle], bytes.get(middle + 1..).unwrap_or_default());

    let (Ok(mut file), mut saved) = (read(first), Vec::new()) else { return };
    file.write_xml(&mut saved).unwrap();
    assert_eq!(saved, first);

    let Ok(other) = read(second) else { return };
    file.root = other.root;
    if let (Ok(saved), true) = (file.to_xml(), file.warnings.is_empty()) {
        let read_back = shop::AnyElement::from_xml(&saved).unwrap();
        assert_eq!(read_back.to_xml_fragment().ok(), file.root.to_xml_fragment().ok());
    }
});
