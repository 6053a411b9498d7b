//! Runs the examples.

use std::fs::File;
use std::process::Command;

use parquet::file::reader::SerializedFileReader;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/library.xml");

#[test]
fn writes_parquet_and_skips_the_invalid_record() {
    let file = tempfile::tempfile().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_to-parquet"))
        .stdin(File::open(SAMPLE).unwrap())
        .stdout(file.try_clone().unwrap())
        .output()
        .unwrap();
    let problems = String::from_utf8(output.stderr).unwrap();
    assert!(problems.contains("3:55: in /library/book[2]: found <year>, expected <author>"));
    let rows = SerializedFileReader::new(file).unwrap().into_iter();
    assert_eq!(
        Vec::from_iter(rows.map(|row| row.unwrap().to_string())),
        [
            r#"{id: "b1", lang: "en", title: "Tides", author: ["A. Example"], year: 1987}"#,
            r#"{id: "b3", lang: "de", title: "Über Moose", author: ["B. Example", "C. Example"], year: 2019}"#
        ]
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
