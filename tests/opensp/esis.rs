//! OpenSP's answers, and the documents that it has answered for.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use dtd_core::model::EntityValue;
use dtd_core::{Dtd, Loader};

/// Names are in upper case, and so are values that are not text.
#[derive(Debug, PartialEq)]
pub enum Event {
    Start(String, BTreeMap<String, String>),
    Text(String),
    End,
}

pub fn push_text(events: &mut Vec<Event>, text: &str) {
    match events.last_mut() {
        Some(Event::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => events.push(Event::Text(text.to_owned())),
    }
}

/// The first place where `ours` are not `theirs`. A token that they fold may be in any case.
pub fn difference(ours: &[Event], theirs: &[Event]) -> Option<String> {
    let is_same = |at: &usize| match (ours.get(*at), theirs.get(*at)) {
        (Some(Event::Start(name, own)), Some(Event::Start(other, others))) => {
            let is_same_value = |(a, b): (&String, &String)| a == b || a.to_uppercase() == *b;
            name == other
                && own.keys().eq(others.keys())
                && own.values().zip(others.values()).all(is_same_value)
        }
        (own, other) => own == other,
    };
    let at = (0..ours.len().max(theirs.len())).find(|at| !is_same(at))?;
    Some(format!(
        "after {:?}\n  ours {:?}\ntheirs {:?}",
        &ours[at.saturating_sub(2)..at],
        ours.get(at),
        theirs.get(at)
    ))
}

pub fn data() -> PathBuf {
    std::env::var_os("DTD_TEST_DATA").expect("DTD_TEST_DATA names the folder of test data").into()
}

/// A row of the manifest.
pub struct Case {
    pub dtd: PathBuf,
    pub declaration: PathBuf,
    pub catalog: PathBuf,
    pub document: PathBuf,
    pub encoding: String,
    /// What OpenSP makes of a valid one, or else the line of its first error.
    pub answer: Result<PathBuf, usize>,
}

pub fn cases() -> Vec<Case> {
    let folder = data().join("sgml");
    let manifest = std::fs::read_to_string(folder.join("manifest.tsv")).unwrap();
    let rows = manifest.lines().skip(1).map(|row| Vec::from_iter(row.split('\t')));
    let each = rows.map(|row| Case {
        dtd: folder.join(row[1]),
        declaration: folder.join(row[2]),
        catalog: folder.join(row[3]),
        document: folder.join(row[4]),
        encoding: row[5].to_owned(),
        answer: match row[6] {
            "valid" => Ok(folder.join(row[7])),
            _ => Err(row[8].split(':').next().unwrap().parse().unwrap()),
        },
    });
    each.collect()
}

impl Case {
    /// A statement has no DOCTYPE, and its DTD is one.
    pub fn is_ofx(&self) -> bool {
        self.dtd.ends_with("ofx160.dtd")
    }

    pub fn expected(&self) -> Option<Vec<Event>> {
        let (path, mut esis) = (self.answer.as_ref().ok()?, String::new());
        let mut file = std::fs::File::open(path).unwrap();
        match path.extension().is_some_and(|extension| extension == "gz") {
            true => flate2::read::GzDecoder::new(file).read_to_string(&mut esis),
            false => file.read_to_string(&mut esis),
        }
        .unwrap();
        Some(parse(&esis))
    }

    /// What onsgmls makes of `sgml` under this one's DTD.
    pub fn onsgmls(&self, sgml: &str) -> Result<Vec<Event>, String> {
        let mut arguments = vec!["-c".as_ref(), &*self.catalog, &self.declaration];
        arguments.extend(self.is_ofx().then_some(&*self.dtd));
        onsgmls(&arguments, &sgml[sgml.find('<').filter(|_| self.is_ofx()).unwrap_or(0)..])
    }
}

/// The events of a valid document, or else the errors.
pub fn onsgmls(arguments: &[&Path], sgml: &str) -> Result<Vec<Event>, String> {
    let mut child = Command::new("onsgmls")
        .envs([
            ("SP_CHARSET_FIXED", "YES"),
            ("SP_ENCODING", "utf-8"),
            ("SP_USE_DOCUMENT_CATALOG", "NO"),
            ("SGML_CATALOG_FILES", ""),
        ])
        .args(["-b", "utf-8", "-ononsgml", "-E5"])
        .args(arguments)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("onsgmls is installed");
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // It stops reading after a few errors.
        scope.spawn(move || input.write_all(sgml.as_bytes()).is_ok());
        child.wait_with_output().unwrap()
    });
    match output.status.success() {
        true => Ok(parse(&String::from_utf8(output.stdout).unwrap())),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}

fn parse(esis: &str) -> Vec<Event> {
    let (mut events, mut attributes) = (Vec::new(), BTreeMap::new());
    for (command, rest) in esis.split('\n').filter_map(|line| line.split_at_checked(1)) {
        match (command, &Vec::from_iter(rest.splitn(3, ' '))[..]) {
            ("(", _) => {
                events.push(Event::Start(rest.to_uppercase(), std::mem::take(&mut attributes)))
            }
            (")", _) => events.push(Event::End),
            ("-", _) => push_text(&mut events, &unescaped(rest)),
            ("A", [name, _, value]) => _ = attributes.insert(name.to_uppercase(), unescaped(value)),
            _ => {}
        }
    }
    events
}

fn unescaped(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let number =
            |digits, radix| char::from_u32(u32::from_str_radix(digits, radix).unwrap()).unwrap();
        let (meaning, after) = match escape.split_at(1) {
            ("\\", after) => ("\\".to_owned(), after),
            ("n", after) => ("\n".to_owned(), after),
            ("|", after) => {
                after.split_once("\\|").map(|(it, after)| (specific(it), after)).unwrap()
            }
            ("%" | "#", after) => {
                after.split_once(';').map(|(it, after)| (number(it, 10).into(), after)).unwrap()
            }
            _ => (number(&escape[..3], 8).into(), &escape[3..]),
        };
        text.extend([plain, &meaning]);
        rest = after;
    }
    text + rest
}

/// DocBook's XML edition has the ISO sets in Unicode.
fn specific(text: &str) -> String {
    static DOCBOOK: LazyLock<Dtd> = LazyLock::new(|| {
        let manifest = std::fs::read_to_string(data().join("corpus/manifest.tsv")).unwrap();
        let path = manifest.split('\t').find(|field| field.ends_with("docbookx.dtd")).unwrap();
        Loader::new().load_file(data().join("corpus").join(path)).unwrap()
    });
    let name = text.trim_matches(['[', ']', ' ']);
    // Unicode has since come to prefer the Greek letter to the sign for ohms.
    let others = [
        ("amp", "&"),
        ("lt", "<"),
        ("gt", ">"),
        ("quot", "\""),
        ("apos", "'"),
        ("percnt", "%"),
        ("ohm", "\u{3A9}"),
    ];
    match (
        others.iter().find(|(other, _)| *other == name),
        DOCBOOK.entity(name).map(|it| &it.value),
    ) {
        (Some((_, character)), _) => (*character).to_owned(),
        (_, Some(EntityValue::Internal(unicode))) => unicode.to_string(),
        _ => text.to_owned(),
    }
}
