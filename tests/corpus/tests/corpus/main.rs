//! Real documents through real DTDs. CI runs this in a debug build, with `--features serde`.

mod depth;
mod invalid;
mod recipes;
mod size;
mod valid;

use std::path::{Path, PathBuf};

use dtd_xml::ReadOptions;

/// A row of the corpus's manifest.
struct Case {
    dtd: String,
    catalog: String,
    root: String,
    name: String,
    is_valid: bool,
    follows_doctype: bool,
}

fn data() -> &'static Path {
    Path::new(env!("DTD_TEST_DATA"))
}

fn corpus(name: &str) -> PathBuf {
    data().join("corpus").join(name)
}

fn cases() -> Vec<Case> {
    let manifest = std::fs::read_to_string(corpus("manifest.tsv")).unwrap();
    let rows = manifest.lines().skip(1).map(|row| Vec::from_iter(row.split('\t')));
    rows.map(|row| Case {
        dtd: row[1].into(),
        catalog: row[2].into(),
        root: row[3].into(),
        name: row[4].into(),
        is_valid: row[6] == "valid",
        follows_doctype: row[7] == "doctype",
    })
    .collect()
}

impl Case {
    fn path(&self) -> PathBuf {
        corpus(&self.name)
    }

    fn options(&self) -> ReadOptions {
        ReadOptions::new().allow_files_in(self.path().parent().unwrap())
    }
}

fn on_a_2_mib_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(2 << 20)
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap();
    });
}
