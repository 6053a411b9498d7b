//! The crates together, as users use them.

mod building;
mod catalogs;
mod concatenated;
mod diagnostics;
mod diff;
mod editing;
mod encodings;
mod files;
mod finding;
mod fragments;
mod frozen;
mod generated;
mod hygiene;
mod infer;
mod lenient;
mod limits;
mod literals;
mod models;
mod mutations;
mod namespaces;
mod optional;
mod order;
mod predictions;
mod random_edits;
#[allow(dead_code, reason = "only the build script writes DTDs")]
mod random_models;
mod reading;
mod recovery;
mod reuse;
mod saving;
mod serde;
mod sgml;
mod sizes;
mod skipping;
mod streams;
mod tables;
mod threads;
mod user_types;
mod writing;
mod xinclude;

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use dtd_xml::{Error, Repair, Validator};

/// The golden file, which `generated` checks is what the generator writes today.
#[path = "../golden/mapping.rs"]
mod shop;

const CATALOG: &str = include_str!("../fixtures/catalog.xml");

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// A new folder with these files in it.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// The errors in a document that carries its own DTD.
fn errors_in(xml: impl AsRef<[u8]>) -> Vec<Error> {
    Validator::new().validate_reader(xml.as_ref(), None).errors().to_vec()
}

#[track_caller]
fn assert_says(error: &Error, words: &str) {
    assert!(format!("{error:#}").contains(words), "expected {words:?} in:\n{error:#}");
}

/// What each warning says was done, which its message must say too.
#[track_caller]
fn repairs(warnings: &[Error]) -> Vec<Repair> {
    let each = warnings.iter().map(|warning| {
        let repair = warning.repair().unwrap_or_else(|| panic!("{warning}"));
        assert!(warning.message().ends_with(&format!("it was {repair}")), "{warning}");
        repair.clone()
    });
    each.collect()
}

fn replaced(text: &str) -> Repair {
    Repair::Replaced(text.to_owned())
}

/// Gives at most `size` bytes a read, and is interrupted before each.
struct Trickle<'a> {
    bytes: &'a [u8],
    size: usize,
    interrupted: bool,
}

fn trickle(bytes: &[u8], size: usize) -> Trickle<'_> {
    Trickle { bytes, size, interrupted: false }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let size = self.size.min(buffer.len());
        self.bytes.read(&mut buffer[..size])
    }
}
