//! The W3C XML Conformance Test Suite.

mod canonical;

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use canonical::Canonical;
use dtd_core::internal::text::{Origin, Original, Splice};
use dtd_xml::{ErrorKind, Limits, ReadOptions, Report, Validator};

struct Case {
    id: String,
    kind: String,
    is_1_1: bool,
    input: PathBuf,
    output: Option<PathBuf>,
}

fn scored_cases(suite: &Path) -> Vec<Case> {
    let data = PathBuf::from(
        std::env::var_os("DTD_TEST_DATA").expect("DTD_TEST_DATA names the test data"),
    );
    let archive = flate2::read::GzDecoder::new(File::open(data.join("xmlconf.tar.gz")).unwrap());
    tar::Archive::new(archive).unpack(suite).unwrap();
    let index = fs::read_to_string(data.join("xmlconf.tsv")).unwrap();
    let cases = index.lines().skip(1).filter_map(|line| {
        let [id, kind, _, version, edition, recommendation, _, uri, output, ..] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("a short line in the index: {line}");
        };
        let is_scored = kind != "error"
            && !recommendation.starts_with("NS")
            && (edition == "-" || edition.contains('5'));
        let file = |name: &str| suite.join("xmlconf").join(name);
        let (input, output) = (file(uri), (kind == "valid" && output != "-").then(|| file(output)));
        is_scored.then(|| Case {
            id: id.into(),
            kind: kind.into(),
            is_1_1: version == "1.1",
            input,
            output,
        })
    });
    cases.collect()
}

fn verdict(report: &Report) -> String {
    match report.errors().last().map(|error| error.kind()) {
        None => "valid".into(),
        Some(ErrorKind::Invalid) => "invalid".into(),
        Some(ErrorKind::NotWellFormed) => "not-wf".into(),
        Some(other) => format!("{other:?}"),
    }
}

struct OneByteAtATime<'a>(&'a [u8]);

impl Read for OneByteAtATime<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
#[ignore = "needs DTD_TEST_DATA"]
fn every_scored_case_passes() {
    let suite = tempfile::tempdir().unwrap();
    let validator = Validator::new().allow_files_in(suite.path());
    let cases = scored_cases(suite.path());
    let mut failures = Vec::new();
    for case in &cases {
        let bytes = fs::read(&case.input).unwrap();
        let report = validator.validate_file(&case.input);
        if verdict(&report) != case.kind {
            failures.push(format!("{} is {}, but got {:?}", case.id, case.kind, report.errors()));
            continue;
        }
        let split = validator.validate_reader(OneByteAtATime(&bytes), Some(&case.input));
        let mut canonical = Canonical::default();
        let careful = validator.validate_into(&mut &*bytes, Some(&case.input), &mut canonical);
        let output = canonical.text();
        for other in [split, careful]
            .iter()
            .filter(|other| format!("{:?}", other.errors()) != format!("{:?}", report.errors()))
        {
            failures.push(format!(
                "{} depends on the path: {:?} or {:?}",
                case.id,
                report.errors(),
                other.errors()
            ));
        }
        if let Some(expected) = case
            .output
            .as_ref()
            .map(|file| fs::read_to_string(file).unwrap())
            .filter(|expected| expected != output)
        {
            failures.push(format!("{} should give {expected:?}, but gave {output:?}", case.id));
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));

    let count =
        |is_counted: &dyn Fn(&Case) -> bool| cases.iter().filter(|case| is_counted(case)).count();
    let of_1_0 =
        ["valid", "invalid", "not-wf"].map(|kind| count(&|case| !case.is_1_1 && case.kind == kind));
    assert_eq!(of_1_0, [721, 212, 993]);
    assert_eq!(count(&|case| !case.is_1_1 && case.output.is_some()), 332);
    assert_eq!(count(&|case| case.is_1_1), 258);
}

/// Types for the names of the suite's roots. Lenient reading passes over all else.
mod roots {
    dtd_xml::dtd!(
        inline = "<!ELEMENT doc ANY> <!ELEMENT animal ANY> <!ELEMENT root ANY>
        <!ELEMENT foo ANY> <!ELEMENT student ANY> <!ELEMENT book ANY>
        <!ELEMENT test ANY> <!ELEMENT LegalName ANY> <!ELEMENT attributes ANY>
        <!ELEMENT tokenizer ANY> <!ELEMENT 週報 ANY> <!ELEMENT spec ANY>
        <!ELEMENT Java ANY> <!ELEMENT เจมส์ ANY> <!ELEMENT NMtokenName ANY>
        <!ELEMENT LegalNameStartChar ANY> <!ELEMENT LegalNameChar ANY> <!ELEMENT elem ANY>
        <!ELEMENT egg ANY> <!ELEMENT StType ANY> <!ELEMENT AttrType ANY>"
    );
}

#[test]
#[ignore = "needs DTD_TEST_DATA"]
fn every_valid_case_is_saved_byte_for_byte() {
    let suite = tempfile::tempdir().unwrap();
    let cases =
        Vec::from_iter(scored_cases(suite.path()).into_iter().filter(|it| it.kind == "valid"));
    assert!(cases.len() > 721);
    let options = ReadOptions::new().lenient(true).keep_source(true).allow_files_in(suite.path());
    let mut unread = 0;
    for case in cases {
        let (bytes, mut saved) = (fs::read(&case.input).unwrap(), Vec::new());
        match options.read_file::<roots::AnyElement>(&case.input) {
            Ok(file) => file.write_xml(&mut saved).unwrap(),
            // It needs an entity of its external subset, for which these types stand in.
            Err(error) if error.message().starts_with("the entity") => {
                unread += 1;
                saved = spliced_back(&bytes);
            }
            Err(error) => panic!("{}: {error}", case.id),
        }
        assert!(saved == bytes, "{}", case.id);
    }
    assert_eq!(unread, 7);
}

/// The last step of a save alone, a character at a time.
fn spliced_back(bytes: &[u8]) -> Vec<u8> {
    let original = Original::new(bytes.to_vec(), Origin::default(), &Limits::default()).unwrap();
    let each = original.text().char_indices().map(|(at, c)| Splice::Kept(at..at + c.len_utf8()));
    let mut saved = Vec::new();
    original.write(&Vec::from_iter(each), &mut saved).unwrap();
    saved
}
