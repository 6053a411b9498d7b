//! What the original DTDs make of the documents that stray, with every option that helps.

use std::fs::File;
use std::path::Path;

use dtd_xml::internal::{Content, Observer};
use dtd_xml::{Dtd, Element, Node, ReadOptions, Repair, Validator};

use super::data;
use super::editing::comes_back;
use super::records::assert_recorded;

/// How many elements and attributes some XML spells out.
#[derive(Debug, Default, PartialEq)]
pub struct Written {
    pub elements: usize,
    pub attributes: usize,
}

impl Observer for Written {
    fn begin(&mut self, _: &Dtd) {}

    fn start(&mut self, _: &str) {
        self.elements += 1;
    }

    fn attribute(&mut self, _: &str, _: &str) {
        self.attributes += 1;
    }

    fn content(&mut self, _: Content) {}

    fn end(&mut self) {}
}

impl Written {
    pub fn in_file(path: &Path) -> Self {
        let reader = Validator::new().recover(true).concatenated(true).allow_document_folder(true);
        let mut written = Self::default();
        assert!(reader.survey(&mut File::open(path).unwrap(), Some(path), &mut written).is_valid());
        written
    }
}

pub fn check<T: Element>(family: &str, names: &[&str]) {
    let (mut read, mut elements, mut kept, mut moved) = (0, 0, 0, 0);
    for path in names.iter().map(|name| data().join(name)) {
        let options =
            ReadOptions::new().lenient(true).recover(true).allow_files_in(path.parent().unwrap());
        let documents = options.documents::<T>(File::open(&path).unwrap());
        let Ok(documents) = documents.collect::<Result<Vec<_>, _>>() else { continue };
        (read, elements) = (read + 1, elements + Written::in_file(&path).elements);
        for document in documents {
            kept += document.root.walk().count();
            moved += document
                .warnings
                .iter()
                .filter(|it| it.repair().unwrap() == &Repair::Moved)
                .count();
        }
    }
    let (count, dropped) = (names.len(), elements - kept);
    let saved = names.iter().filter(|name| comes_back::<T>(&data().join(name)).is_ok()).count();
    let outcome = format!(
        "{family}: {count} files\n  {read} read; of their {elements} elements, {moved} moved and {dropped} dropped\n  \
         {saved} read without recovery, and were saved byte for byte"
    );
    assert_recorded("drift.txt", &outcome);
}
