//! Well-formed documents must be valid under the DTD that is inferred from them, with a base or
//! without, and `diff` must find that it accepts all that the base did.
#![no_main]

use dtd_analysis::diff::differences;
use dtd_analysis::infer::Inference;
use dtd_xml::{Dtd, Limits, Loader, Validator};

fn load(text: &str) -> Dtd {
    Loader::new().load_str(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let reader = || Validator::new().recover(true).concatenated(true);
    for base in [None, Some(include_str!("../../tests/fixtures/mapping.dtd"))] {
        let surveyor = base.into_iter().fold(reader(), |reader, base| reader.dtd(load(base)));
        let mut inference = Inference::new(&surveyor, &Limits::new());
        let is_read = inference.read(&mut &*bytes, None).is_ok_and(|report| report.is_valid());
        let text = inference.finish().text;
        let inferred = load(&text);
        let mut lost = base.iter().flat_map(|base| differences(&load(base), &inferred).unwrap());
        assert!(lost.all(|difference| difference.witness.is_none()), "{text}");

        let report = reader().dtd(inferred).validate_reader(bytes, None);
        // No DTD can make a false `standalone` true.
        let mut errors =
            report.errors().iter().filter(|error| !error.message().contains("standalone"));
        assert!(!is_read || errors.next().is_none(), "{report:?}\n{text}");
    }
});
