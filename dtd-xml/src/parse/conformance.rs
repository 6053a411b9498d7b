//! The W3C XML Conformance Test Suite. It is here, and not among the integration tests, because its
//! canonical outputs hold what no public reader keeps.

use std::fmt::Write;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use dtd_core::internal::{Instructions, Limit, markup};

use super::{AnyParser, END, FATAL, FINISHED, Settings, TEXT};
use crate::{ErrorKind, Report, Validator};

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
        let mut output = String::new();
        let careful = Settings {
            always_careful: true,
            instructions: Instructions::Keep,
            ..Settings::DEFAULT
        };
        let careful = validator.run(&mut &*bytes, Some(&case.input), careful, &mut |parser| {
            output = parser.canonical()
        });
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
            .filter(|expected| *expected != output)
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

impl AnyParser<'_, '_> {
    /// Keeps the white space from `start` to the position.
    pub(super) fn note_dropped(&mut self, start: usize) {
        let canonical = self.escaped(&self.input.text()[start..self.input.pos]);
        self.dropped.iter_mut().for_each(|dropped| dropped.push_str(&canonical));
    }

    /// Keeps the processing instruction that comes next.
    pub(super) fn note_instruction(&mut self) {
        let (start, bound) = (self.input.pos, self.bound(Limit::TextSize));
        if let Some(dropped) = &mut self.dropped
            && let Ok(text) = markup::read_instruction(&mut self.input, &mut self.source, bound)
        {
            dropped.push_str(&instruction(&text));
        }
        self.input.pos = start;
    }

    /// The document in the suite's second canonical form.
    fn canonical(&mut self) -> String {
        self.dropped = Some(String::new());
        let (mut out, mut open) = (self.canonical_prolog(), Vec::new());
        loop {
            self.resume();
            let token = self.peek();
            out.extend(self.dropped.replace(String::new()));
            match token {
                FINISHED | FATAL => break,
                super::INVALID => continue,
                TEXT => out.push_str(&self.escaped(self.piece(self.text))),
                END => out.extend(open.pop()),
                _ => {
                    let mut attributes = self.all_attributes();
                    attributes.sort();
                    out.push_str(self.top.rules.open.as_str());
                    for (name, value) in attributes {
                        write!(out, " {name}=\"{}\"", self.escaped(&value)).unwrap();
                    }
                    out.push('>');
                    open.push(self.top.rules.close.as_str());
                }
            }
            self.consume();
        }
        out.extend(self.epilog.iter().map(|text| instruction(text)));
        out
    }

    fn is_1_1(&self) -> bool {
        self.subset.version() == dtd_core::internal::Version::V1_1
    }

    fn canonical_prolog(&self) -> String {
        let (prolog, dtd) = (&self.subset.prolog, self.schema.entities());
        let mut out = String::from(if self.is_1_1() { "<?xml version=\"1.1\"?>" } else { "" });
        out.extend(
            prolog
                .before_doctype
                .iter()
                .chain(dtd.processing_instructions())
                .map(|text| instruction(text)),
        );
        let mut notations: Vec<String> = dtd
            .notations()
            .iter()
            .map(|notation| format!("{notation}\n").replace('"', "'"))
            .collect();
        notations.sort();
        if let Some(doctype) = prolog.doctype.as_ref().filter(|_| !notations.is_empty()) {
            writeln!(out, "<!DOCTYPE {} [\n{}]>", doctype.root, notations.concat()).unwrap();
        }
        out.extend(prolog.after_doctype.iter().map(|text| instruction(text)));
        out
    }

    fn escaped(&self, text: &str) -> String {
        let escaped = text.chars().map(|c| match c {
            '&' => "&amp;".into(),
            '<' => "&lt;".into(),
            '>' => "&gt;".into(),
            '"' => "&quot;".into(),
            _ if c < ' ' || (c.is_control() && self.is_1_1()) => format!("&#{};", u32::from(c)),
            _ => c.to_string(),
        });
        escaped.collect()
    }
}

fn instruction(text: &str) -> String {
    let inside = &text[2..text.len() - 2];
    let (target, data) = inside.split_once([' ', '\t', '\n']).unwrap_or((inside, ""));
    format!("<?{target} {}?>", data.trim_ascii_start())
}
