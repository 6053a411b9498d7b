//! Whatever SGML is read into types, strictly or not, is written so that it reads back the same.
#![no_main]

use dtd_xml::ReadOptions;
use dtd_xml::prelude::*;

dtd_xml::dtd!("../tests/fixtures/memo.dtd", sgml = true);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for is_lenient in [false, true] {
        let options = ReadOptions::new().lenient(is_lenient).recover(is_lenient);
        let Ok(document) = options.read_bytes::<Memo>(bytes) else { continue };
        let Ok(written) = document.to_sgml() else { continue };
        assert_eq!(Memo::from_sgml(&written).unwrap(), document.root, "{written}");
    }
});
