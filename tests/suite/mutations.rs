//! Seeded mutations of a valid document and its DTD, on which every reader must agree.

use std::process::Command;

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, Loader, ReadOptions, Validator};
use fastrand::Rng;

use crate::shop::{AnyElement, Book, Catalog};
use crate::{CATALOG, fixture, folder_with, trickle};

/// Drops, swaps or duplicates a line, a tag or a word of `text`, renames a word, or cuts it short.
pub fn mutated(text: &str, random: &mut Rng) -> String {
    let is_end: fn(char) -> bool =
        [|c| c == '\n', |c| c == '\n', |c| c == '>', |c: char| !c.is_alphanumeric()]
            [random.usize(..4)];
    let mut pieces = Vec::from_iter(text.split_inclusive(is_end));
    let (one, other) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
    match random.u8(..9) {
        0 | 1 => _ = pieces.remove(one),
        2 | 3 => pieces.swap(one, other),
        4 | 5 => pieces.insert(one, pieces[one]),
        6 | 7 => {
            let words = Vec::from_iter(
                text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.len() > 1),
            );
            let [from, to] = [(); 2].map(|()| words[random.usize(..words.len())]);
            return text.replace(from, to);
        }
        _ => pieces.truncate(one),
    }
    pieces.concat()
}

fn verdict(errors: &[Error]) -> Option<ErrorKind> {
    errors.last().map(Error::kind)
}

#[test]
fn the_typed_readers_agree_with_the_validator() {
    let validator = Validator::new().dtd(Loader::new().load_file(fixture("mapping.dtd")).unwrap());
    let (random, mut seen) = (&mut Rng::with_seed(1), std::collections::HashMap::<_, usize>::new());
    for _ in 0..2000 {
        let xml = mutated(CATALOG, random);
        let report = validator.validate_reader(xml.as_bytes(), None);
        let (expected, typed) = (verdict(report.errors()), AnyElement::from_xml(&xml));
        *seen.entry(expected).or_default() += 1;
        let split = validator.validate_reader(trickle(xml.as_bytes(), random.usize(1..20)), None);
        assert_eq!(format!("{split:?}"), format!("{report:?}"), "{xml}");
        // An undeclared root is the end of a typed read.
        if !xml.starts_with("<catalog>") {
            assert_eq!(typed.is_ok(), report.is_valid(), "{xml}");
            continue;
        }
        assert_eq!(typed.as_ref().err().map(Error::kind), expected, "{xml}");
        let streamed =
            Vec::from_iter(Catalog::stream::<Book>(xml.as_bytes()).filter_map(Result::err));
        assert_eq!(verdict(&streamed), expected, "{xml}");
        if let Ok(document) = ReadOptions::new().lenient(true).read_str::<AnyElement>(&xml) {
            assert_eq!(document.warnings.is_empty(), expected.is_none(), "{xml}");
        }
        if let Ok(root) = typed {
            assert_eq!(AnyElement::from_xml(&root.to_xml().unwrap()).unwrap(), root);
        }
    }
    assert!(seen.len() == 3 && seen.values().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn any_dtd_that_loads_generates_and_flattens_to_an_equal_one() {
    let (random, text, mut loaded) =
        (&mut Rng::with_seed(2), std::fs::read_to_string(fixture("mapping.dtd")).unwrap(), 0);
    for text in (0..500).map(|_| mutated(&text, random)) {
        match Loader::new().load_str(&text) {
            Err(error) => assert!(error.line().is_some(), "{error}"),
            Ok(dtd) => {
                assert_eq!(
                    Loader::new().load_str(&dtd.to_string()).unwrap().to_string(),
                    dtd.to_string()
                );
                assert_eq!(
                    dtd_codegen::Config::inline(text).generate().is_ok(),
                    dtd.elements().len() > 0
                );
                loaded += 1;
            }
        }
    }
    assert!(loaded > 100, "{loaded}");
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_agrees_on_what_is_valid() {
    let random = &mut Rng::with_seed(3);
    // libxml2 refuses a non-deterministic model, which XML only advises against.
    let dtd =
        std::fs::read_to_string(fixture("mapping.dtd")).unwrap().replace("(key, title)", "title");
    let (validator, mut valid) = (|| Validator::new().allow_document_folder(true), 0);
    for round in 0..1500 {
        let (dtd, body) = if round % 2 == 0 {
            (mutated(&dtd, random), CATALOG.into())
        } else {
            (dtd.clone(), mutated(CATALOG, random))
        };
        if Loader::new()
            .load_str(&dtd)
            .is_ok_and(|dtd| dtd.elements().any(|element| !element.is_deterministic()))
        {
            continue;
        }
        let folder = folder_with(&[
            ("c.dtd", &dtd),
            ("c.xml", &format!("<!DOCTYPE catalog SYSTEM 'c.dtd'>{body}")),
        ]);
        let file = folder.path().join("c.xml");
        let theirs = Command::new("xmllint")
            .args(["--nonet", "--noout", "--noent", "--valid"])
            .arg(&file)
            .output()
            .unwrap();
        let (said, ours) =
            (String::from_utf8_lossy(&theirs.stderr), validator().validate_file(&file));
        // xmllint reports some validity errors and still exits with 0.
        let accepted = theirs.status.success()
            && !said.contains("validity error")
            && !said.contains("not found");
        assert_eq!(ours.is_valid(), accepted, "round {round}: {ours:?}\n{said}");
        valid += usize::from(accepted);
    }
    assert!(valid > 200, "{valid}");
}
