//! The invalid documents: why and where each is rejected, and what lenient reading makes of it.

use std::collections::BTreeMap;
use std::fmt::Write;

use dtd_xml::{Element, Error};

use super::Case;
use super::records::assert_recorded;

pub fn check<T: Element>(case: &Case) {
    assert_recorded("invalid.txt", &outcome::<T>(case));
}

fn outcome<T: Element>(case: &Case) -> String {
    let strict = case.options().read_file::<T>(case.path()).err().unwrap();
    let says_lenient = strict.help().is_some_and(|help| help.contains("lenient"));
    let mut text = format!("{}\n  strict: {}\n", case.name, brief(&strict));
    match case.options().lenient(true).read_file::<T>(case.path()) {
        Err(error) => writeln!(text, "  lenient: {}", brief(&error)).unwrap(),
        Ok(document) => {
            assert!(says_lenient, "{strict}");
            let mut counts = BTreeMap::<_, usize>::new();
            for warning in &document.warnings {
                assert!(warning.line().is_some() && warning.path().is_some());
                *counts
                    .entry(format!("{}: {}", finding(warning), warning.repair().unwrap()))
                    .or_default() += 1;
            }
            writeln!(text, "  lenient: reads").unwrap();
            counts
                .iter()
                .for_each(|(finding, count)| writeln!(text, "    {count} × {finding}").unwrap());
        }
    }
    text
}

fn brief(error: &Error) -> String {
    format!("{:?} at line {}: {}", error.kind(), error.line().unwrap(), finding(error))
}

fn finding(error: &Error) -> &str {
    error
        .message()
        .split(" expected")
        .flat_map(|it| it.split("; it was"))
        .next()
        .unwrap()
        .trim_end_matches([',', ';'])
}
