//! The valid documents read, write and serialise without loss.

use std::process::Command;

use dtd_xml::{Element, Node, ReadOptions, WriteOptions};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Case, corpus, data};

pub fn round_trip<T: Element + Clone + PartialEq + Serialize + DeserializeOwned>(case: &Case) {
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
