//! The invalid documents: why and where each is rejected, and what lenient reading makes of it.

use std::collections::BTreeMap;
use std::fmt::Write;

use dtd_xml::{Element, Error};

use super::Case;

pub fn check<T: Element>(case: &Case) {
    let outcome = outcome::<T>(case);
    let mut recorded = include_str!("../../invalid.txt").split("\n\n");
    assert!(recorded.any(|entry| entry.trim() == outcome.trim()), "invalid.txt lacks:\n{outcome}");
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
                *counts.entry(finding(warning)).or_default() += 1;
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
    error.message().split(" expected").next().unwrap().trim_end_matches([',', ';'])
}
