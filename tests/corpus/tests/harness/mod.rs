//! Real documents through real DTDs, in a debug build.
#![allow(dead_code, reason = "each test program uses a part")]

pub mod drift;
pub mod editing;
pub mod inferred;
mod invalid;
pub mod literals;
mod records;
mod valid;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use dtd_xml::{Element, ErrorKind, Loader, ReadOptions, Validator};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A row of the corpus's manifest.
pub struct Case {
    pub dtd: String,
    catalog: String,
    root: String,
    pub name: String,
    pub is_valid: bool,
    follows_doctype: bool,
}

pub fn data() -> &'static Path {
    Path::new(env!("DTD_TEST_DATA"))
}

pub fn corpus(name: &str) -> PathBuf {
    data().join("corpus").join(name)
}

pub fn cases() -> Vec<Case> {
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

/// Checks every document of `dtd`, whose `AnyElement` is `T`.
pub fn check<
    T: Element + Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync,
>(
    dtd: &str,
) {
    let validator = || Validator::new().allow_files_in(corpus(""));
    let stand_in = validator().dtd(Loader::new().load_file(corpus(dtd)).unwrap());
    for case in cases().iter().filter(|case| case.dtd == dtd) {
        println!("{}", case.name);
        on_a_2_mib_stack(|| {
            if case.is_valid {
                valid::round_trip::<T>(case)
            } else {
                invalid::check::<T>(case)
            }
            editing::check::<T>(case);
        });
        assert_eq!(stand_in.validate_file(case.path()).is_valid(), case.is_valid);
        if case.follows_doctype && case.catalog != "-" {
            let report =
                validator().catalog(corpus(&case.catalog)).unwrap().validate_file(case.path());
            assert_eq!(report.is_valid(), case.is_valid, "{report:?}");
        }
    }
}

/// Nests `round`, a list of elements, in `root` up to the default depth limit and then beyond it.
pub fn check_depth<T: Element + Clone + Debug + PartialEq>(root: &str, round: &[&str]) {
    let open = String::from_iter(round.iter().map(|name| format!("<{name}>")));
    let close = String::from_iter(round.iter().rev().map(|name| format!("</{name}>")));
    let nested =
        |rounds: usize| format!("<{root}>{}{}</{root}>", open.repeat(rounds), close.repeat(rounds));
    let deepest = 255 / round.len();
    on_a_2_mib_stack(|| {
        let value = T::from_xml(&nested(deepest)).unwrap();
        assert!(T::from_xml(&value.to_xml().unwrap()).unwrap() == value.clone());
        assert_eq!(T::from_xml(&nested(deepest + 1)).unwrap_err().kind(), ErrorKind::Limit);
    });
}
