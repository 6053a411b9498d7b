//! The valid documents read, write and serialise without loss.

use std::fmt::Debug;
use std::process::Command;

use dtd_corpus_tests::with_any_element;
use dtd_xml::prelude::*;
use dtd_xml::{Element, Loader, ReadOptions, Validator, WriteOptions};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Case, cases, corpus, data, on_a_2_mib_stack};

#[test]
fn all_137_survive_every_round_trip() {
    let valid = Vec::from_iter(cases().into_iter().filter(|case| case.is_valid));
    assert_eq!(valid.len(), 137);
    for case in &valid {
        println!("{}", case.name);
        on_a_2_mib_stack(|| with_any_element!(&*case.dtd, round_trip(case)));
    }
}

fn round_trip<
    T: Element + Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync,
>(
    case: &Case,
) {
    let document = case.options().read_file::<T>(case.path()).unwrap();
    let root = &document.root;
    assert_eq!(root.as_element().unwrap().name(), case.root);

    let written = tempfile::NamedTempFile::new().unwrap();
    document.write_xml(&written).unwrap();
    let judge = Command::new("python3")
        .arg(data().join("tools/same_document.py"))
        .args([corpus(&case.dtd), case.path(), written.path().to_owned()])
        .output()
        .unwrap();
    assert!(judge.status.success(), "{judge:?}");
    assert!(ReadOptions::new().read_file::<T>(written.path()).unwrap().root == *root);

    let terse = root.to_xml_with(&WriteOptions::new().indent(1).omit_defaults(true)).unwrap();
    assert!(T::from_xml(&terse).unwrap() == root.clone());
    assert!(serde_json::from_str::<T>(&serde_json::to_string(root).unwrap()).unwrap() == *root);
}

#[test]
fn the_validator_agrees_with_the_manifest() {
    for case in cases() {
        let validator = || Validator::new().allow_files_in(corpus(""));
        let report = validator()
            .dtd(Loader::new().load_file(corpus(&case.dtd)).unwrap())
            .validate_file(case.path());
        assert_eq!(report.is_valid(), case.is_valid, "{}: {report:?}", case.name);
        if case.follows_doctype && case.catalog != "-" {
            let report =
                validator().catalog(corpus(&case.catalog)).unwrap().validate_file(case.path());
            assert_eq!(report.is_valid(), case.is_valid, "{}: {report:?}", case.name);
        }
    }
}
