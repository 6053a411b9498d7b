//! Runs the examples.

use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use flate2::write::GzEncoder;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/library.xml");

#[test]
fn converts_gzip_files_and_skips_the_invalid_record() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["a", "b", "c"].map(|name| folder.path().join(format!("{name}.xml.gz")));
    for file in &files {
        GzEncoder::new(File::create(file).unwrap(), Default::default())
            .write_all(&fs::read(SAMPLE).unwrap())
            .unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_to-json-lines")).args(&files).output().unwrap();
    assert_eq!(output.stdout, b"6 records\n");
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("b.xml.gz:3:55: in /library/book[2]: found <year>, expected <author>")
    );
    assert_eq!(
        fs::read_to_string(folder.path().join("c.jsonl")).unwrap(),
        r#"{"id":"b1","lang":"en","title":{"content":[{"text":"Tides"}]},"author":["A. Example"],"year":1987}
{"id":"b3","lang":"de","title":{"content":[{"text":"Über "},{"i":"Moose"}]},"author":["B. Example","C. Example"],"year":2019}
"#
    );
}

#[test]
fn filters_one_stream_into_another() {
    let output = Command::new(env!("CARGO_BIN_EXE_filter"))
        .stdin(File::open(SAMPLE).unwrap())
        .output()
        .unwrap();
    assert!(output.status.success());
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "<library exported=\"2025-01-31\"><book id=\"b3\" lang=\"de\"><title>Über <i>Moose</i></title>\
         <author>B. Example</author><author>C. Example</author><year>2019</year></book></library>"
    );
}
