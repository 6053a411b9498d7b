//! `dtd infer` and `dtd diff` on real DTDs and documents.

mod harness;

use std::fs;

use dtd_analysis::diff::{differences, types};
use dtd_analysis::infer::Inference;
use dtd_xml::{Dtd, Limits, Loader, Validator};

use harness::{cases, corpus, data};

include!(concat!(env!("OUT_DIR"), "/inferred.rs"));

fn inferred<'a>(reader: &Validator, documents: impl Iterator<Item = &'a [u8]>) -> Dtd {
    let mut inference = Inference::new(reader, &Limits::new());
    for mut document in documents {
        assert!(inference.read(&mut document, None).unwrap().is_valid());
    }
    Loader::new().load_str(&inference.finish().text).unwrap()
}

#[test]
fn half_of_pubmeds_records_give_sequences_that_fit_most_of_the_rest() {
    let xml = fs::read_to_string(corpus("pubmed/docs/bench-merged.xml")).unwrap();
    let records =
        xml.split("<PubmedArticle>").skip(1).map(|it| it.split_once("</PubmedArticle>").unwrap().0);
    let records =
        Vec::from_iter(records.map(|inside| format!("<PubmedArticle>{inside}</PubmedArticle>")));
    let half = |first: usize| records.iter().skip(first).step_by(2).map(String::as_bytes);
    let dtd = inferred(&Validator::new(), half(0));
    let model = |name| dtd.show(&dtd.element(name).unwrap().content).to_string();
    assert_eq!(model("PubmedArticle"), "(MedlineCitation, PubmedData)");
    assert_eq!(model("MeshHeading"), "(DescriptorName, QualifierName*)");
    assert!(
        ["MedlineCitation", "Article", "Author", "Journal"]
            .iter()
            .all(|&name| !model(name).contains(")*"))
    );

    let validator = Validator::new().dtd(dtd);
    let valid =
        half(1).filter(|&record| validator.validate_reader(record, None).is_valid()).count();
    assert_eq!((valid, half(1).count()), (410, 421));
}

#[test]
fn a_dtd_that_needs_no_change_gives_the_same_types() {
    let mut dtds = Vec::from_iter(cases().into_iter().map(|case| case.dtd));
    dtds.sort();
    dtds.dedup();
    for path in dtds {
        let load = || Loader::new().load_file(corpus(&path)).unwrap();
        let (base, same) = (load(), inferred(&Validator::new().dtd(load()), std::iter::empty()));
        assert!(
            differences(&base, &same).unwrap().is_empty() && types(&base, &same).is_empty(),
            "{path}"
        );
    }
}

#[test]
fn what_diff_shows_of_real_versions_is_valid_only_under_the_old() {
    let mut shown = 0;
    for versions in [
        "drift/fcpxml/dtd/ 1.5 1.6 1.7 1.8 1.9 1.12 1.13 1.14",
        "drift/tmx/dtd/tmx 11 14",
        "drift/testng/dtd/testng- 1.0 1.1",
        "drift/uspto-grant/dtd/v4 0-2004-12-02 5-2014-04-03 6-2021-08-30 7-2022-02-17",
        "corpus/jmdict/dtd/JM dict-older dict",
        "corpus/jats/dtd/JATS- journalpublishing1-3-mathml3 archivearticle1-3-mathml3",
    ] {
        let (stem, versions) = versions.split_once(' ').unwrap();
        let load = |version: &str| {
            let path = data().join(format!("{stem}{version}.dtd"));
            // The data lacks these modules of the older USPTO versions.
            let without = |absent: &[&str]| {
                absent
                    .iter()
                    .fold(Loader::new(), |loader, &it| loader.parameter(it, ""))
                    .load_file(&path)
            };
            without(&[])
                .or_else(|_| without(&["mathml2"]))
                .or_else(|_| without(&["mathml2", "wipo"]))
                .unwrap()
        };
        for pair in Vec::from_iter(versions.split(' ')).windows(2) {
            let found = differences(&load(pair[0]), &load(pair[1])).unwrap();
            assert!(!found.is_empty(), "{stem}{pair:?}");
            let validators = [0, 1].map(|at| Validator::new().dtd(load(pair[at])).max_errors(1000));
            for difference in found.iter().filter(|difference| difference.detail == "its content") {
                // A witness's children are stubs, so only the errors of its own content count.
                let (xml, root) = (
                    difference.witness.as_ref().unwrap(),
                    difference.subject.replace('<', "/").replace('>', ""),
                );
                let is_refused = validators.each_ref().map(|validator| {
                    let report = validator.validate_reader(xml.as_bytes(), None);
                    report.errors().iter().any(|error| {
                        error.path() == Some(&root) && error.message().starts_with("found")
                    })
                });
                assert_eq!(is_refused, [false, true], "{xml}");
                shown += 1;
            }
        }
    }
    assert!(shown > 10, "{shown}");
}
