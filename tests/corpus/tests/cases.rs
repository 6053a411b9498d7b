//! The small inputs in `cases` that stray from their DTD, each with its right result.

mod harness;

use std::fs::{self, File};
use std::path::PathBuf;

use dtd_xml::{Loader, Repair, Report, Validator};

use harness::{corpus, data};

fn case(name: &str) -> PathBuf {
    data().join("cases").join(name)
}

/// A document that is invalid as it is, and whose error names the `option`, as `configure` reads it.
fn report(dtd: PathBuf, name: &str, option: &str, configure: fn(Validator) -> Validator) -> Report {
    let validator =
        || Validator::new().dtd(Loader::new().load_file(&dtd).unwrap()).allow_document_folder(true);
    let strict = validator().validate_file(case(name));
    assert!(strict.errors()[0].help().unwrap().contains(option), "{name}: {strict:?}");
    let report =
        configure(validator()).validate_reader(File::open(case(name)).unwrap(), Some(&case(name)));
    assert!(report.is_valid(), "{name}: {report:?}");
    report
}

fn names_in(folder: &str, extension: &str) -> Vec<String> {
    let files = fs::read_dir(case(folder))
        .unwrap()
        .map(|it| it.unwrap().file_name().into_string().unwrap());
    let names = Vec::from_iter(
        files.filter(|name| name.ends_with(extension)).map(|name| format!("{folder}/{name}")),
    );
    assert!(!names.is_empty());
    names
}

#[test]
fn children_out_of_order_are_all_kept() {
    for (folder, dtd) in
        [("order", case("order/s.dtd")), ("listings", corpus("xmltv/dtd/xmltv.dtd"))]
    {
        for name in names_in(folder, ".xml") {
            let report = report(dtd.clone(), &name, "--lenient", |it| it.lenient(true));
            assert!(
                report.warnings().iter().all(|warning| warning.repair() == Some(&Repair::Moved))
            );
        }
    }
}

#[test]
fn damaged_documents_need_one_repair() {
    for (extension, dtd) in [
        (".xml", corpus("xmltv/dtd/xmltv.dtd")),
        (".plist", corpus("plist/dtd/PropertyList-1.0.dtd")),
        (".tmx", case("damaged/tmx.dtd")),
    ] {
        for name in names_in("damaged", extension) {
            assert_eq!(
                report(dtd.clone(), &name, "--recover", |it| it.recover(true)).warnings().len(),
                1
            );
        }
    }
}

#[test]
fn each_other_case_reads_with_the_option_that_its_error_names() {
    let jats = || corpus("jats/dtd/JATS-archivearticle1-3-mathml3.dtd");
    let reports = [
        report(jats(), "prefix/m.xml", "--namespaces", |it| it.namespaces(true)),
        report(jats(), "prefix/default.xml", "--namespaces", |it| it.namespaces(true)),
        report(case("prefix-root/s.dtd"), "prefix-root/doc.xml", "--namespaces", |it| {
            it.namespaces(true)
        }),
        report(case("concatenated/grant.dtd"), "concatenated/grants.xml", "--concatenated", |it| {
            it.concatenated(true)
        }),
        report(case("concatenated/scan.dtd"), "concatenated/scan.xml", "--concatenated", |it| {
            it.concatenated(true)
        }),
        report(case("xinclude/book.dtd"), "xinclude/book.xml", "--xinclude", |it| {
            it.xinclude(true)
        }),
        report(case("missing/s.dtd"), "missing/doc.xml", "optional = [\"point@order\"]", |it| {
            it.dtd(Loader::new().optional("point@order").load_file(case("missing/s.dtd")).unwrap())
        }),
        report(case("root-case/s.dtd"), "root-case/doc.xml", "--lenient", |it| it.lenient(true)),
    ];
    assert_eq!(reports.map(|report| report.warnings().len()), [0, 0, 0, 0, 0, 0, 0, 1]);
}
