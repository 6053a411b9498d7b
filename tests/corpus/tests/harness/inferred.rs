//! Under an inferred DTD, documents that strayed are valid and lose nothing.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use dtd_analysis::diff::differences;
use dtd_xml::{Element, ErrorKind, Loader, ReadOptions};

use super::data;
use super::drift::Written;

/// One names a file that is missing, and the other is HTML with unclosed tags.
const UNREADABLE: [(&str, ErrorKind); 2] = [
    ("drift/testng/docs/testng-issue2501_2501.xml", ErrorKind::Io),
    ("corpus/xhtml/docs/libxml2-guidelines.html", ErrorKind::NotWellFormed),
];

pub fn check<T: Element + PartialEq>(base: &str, dtd: &str, names: &[&str]) {
    let [old, new] =
        [&data().join(base), Path::new(dtd)].map(|it| Loader::new().load_file(it).unwrap());
    assert!(differences(&old, &new).unwrap().iter().all(|difference| difference.witness.is_none()));
    for name in names {
        println!("{name}");
        let path = data().join(name);
        let options = ReadOptions::new().recover(true).allow_files_in(path.parent().unwrap());
        let documents = options
            .clone()
            .documents::<T>(File::open(&path).unwrap())
            .collect::<Result<Vec<_>, _>>();
        if let Some(&(_, kind)) = UNREADABLE.iter().find(|(known, _)| known == name) {
            assert_eq!(documents.err().unwrap().kind(), kind);
            continue;
        }
        let (documents, written) = (documents.unwrap(), tempfile::NamedTempFile::new().unwrap());
        for document in &documents {
            document.write_xml(&written).unwrap();
            assert!(
                options.read_str::<T>(&document.to_xml().unwrap()).unwrap().root == document.root
            );
        }
        let [before, after] = [&*path, written.path()].map(Written::in_file);
        assert!(
            after.elements == before.elements && after.attributes >= before.attributes,
            "{before:?} {after:?}"
        );

        if xmllint(&[], &path) {
            assert!(
                xmllint(&["--dtdvalid", dtd], &path)
                    && xmllint(&["--dtdvalid", dtd], written.path())
            );
            let mut judge = Command::new("python3");
            judge.arg(data().join("tools/same_document.py")).args([
                Path::new(dtd),
                &path,
                written.path(),
            ]);
            let judge = judge.output().unwrap();
            assert!(judge.status.success(), "{judge:?}");
        }
    }
}

fn xmllint(flags: &[&str], path: &Path) -> bool {
    let mut xmllint = Command::new("xmllint");
    xmllint
        .args(["--nonet", "--noout", "--noent"])
        .args(flags)
        .arg(path)
        .output()
        .unwrap()
        .status
        .success()
}
