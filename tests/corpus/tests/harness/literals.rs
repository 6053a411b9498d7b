//! Literals against the reader, and against xmllint.

use std::process::Command;

use dtd_xml::{Element, ReadOptions};

use super::corpus;

/// `literal` spells the corpus's document `name`.
pub fn is_read<T: Element + PartialEq>(name: &str, literal: T) {
    let read = ReadOptions::new().allow_files_in(corpus("")).read_file::<T>(corpus(name)).unwrap();
    assert!(literal == read.root, "{name}");
}

/// What is written of `literal`, which xmllint must find valid under the corpus's `dtd`.
pub fn accepted(dtd: &str, literal: &impl Element) -> String {
    let (xml, file) = (literal.to_xml().unwrap(), tempfile::NamedTempFile::new().unwrap());
    std::fs::write(&file, &xml).unwrap();
    let mut xmllint = Command::new("xmllint");
    let output = xmllint
        .args(["--noout", "--nonet", "--dtdvalid"])
        .arg(corpus(dtd))
        .arg(file.path())
        .output();
    assert!(output.as_ref().unwrap().status.success(), "{output:?}\n{xml}");
    xml
}
