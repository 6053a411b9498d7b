//! The modes for documents that stray, which the first byte picks. Reading must not depend on how the
//! reads are split, the types must take whatever the validator passes, and a stream must end.
#![no_main]

use std::io::{self, Read};

use dtd_xml::{Document, Error, ExternalId, ReadOptions};

mod shop {
    dtd_xml::dtd!("../tests/fixtures/mapping.dtd");
}

struct OneByte<'a>(&'a [u8]);

impl Read for OneByte<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn outcome(read: Result<Document<shop::AnyElement>, Error>) -> String {
    let text = format!("{:?}", read.map(|document| (document.root, document.warnings)));
    assert!(!text.contains("does not fit the type"), "{text}");
    text
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((modes, bytes)) = bytes.split_first() else { return };
    // What follows a form feed is every file that the document names.
    let mut parts = bytes.splitn(2, |&byte| byte == 0x0C);
    let (xml, file) = (parts.next().unwrap_or_default(), parts.next().map(<[u8]>::to_vec));
    let [lenient, namespaces, recover, xinclude, concatenated] =
        [0, 1, 2, 3, 4].map(|bit| modes >> bit & 1 == 1);
    let options = (ReadOptions::new().lenient(lenient).namespaces(namespaces).recover(recover))
        .xinclude(xinclude)
        .resolver(move |id: &ExternalId| match id.system_id() {
            Some("gone") => Err(io::ErrorKind::NotFound.into()),
            _ => Ok(file.clone()),
        });

    let read = |source: &mut dyn Read| match concatenated {
        true => options.clone().documents(source).map(outcome).collect(),
        false => outcome(options.read_from(source)),
    };
    assert_eq!(read(&mut &*xml), read(&mut OneByte(xml)));
    let books = options.clone().stream::<shop::Catalog, shop::Book>(xml);
    assert!(books.take(1_000_000).count() < 1_000_000);
});
