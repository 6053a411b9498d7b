//! Real SGML documents, read into their types and written for OpenSP to judge.
#![deny(warnings)]

#[path = "../../opensp/esis.rs"]
mod esis;

use dtd_xml::{ReadOptions, SgmlElement};

include!(concat!(env!("OUT_DIR"), "/sgml.rs"));

fn check<T: SgmlElement + PartialEq>(dtd: &str, declaration: &str) {
    let mut cases = esis::cases();
    // What another declaration forbids may be valid under this one.
    cases.retain(|case| case.answer.is_ok() || case.declaration.ends_with(declaration));
    cases.retain(|case| case.dtd.ends_with(dtd));
    let declaration = esis::data().join("sgml").join(declaration);
    cases.iter_mut().for_each(|case| case.declaration.clone_from(&declaration));
    assert!(!cases.is_empty());
    let failures = Vec::from_iter(cases.iter().filter_map(|case| {
        round_trip::<T>(case).err().map(|why| format!("{}: {why}", case.document.display()))
    }));
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn round_trip<T: SgmlElement + PartialEq>(case: &esis::Case) -> Result<(), String> {
    let options = ReadOptions::new().allow_files_in(case.document.parent().unwrap());
    let options = if case.is_ofx() { options } else { options.encoding(&case.encoding) };
    let (root, expected) = match (options.read_file::<T>(&case.document), case.expected()) {
        (Ok(document), Some(expected)) => (document.root, expected),
        (Err(_), None) => return Ok(()),
        (Ok(_), None) => return Err("it is not refused".into()),
        (Err(error), Some(_)) => return Err(format!("{error:#}")),
    };
    let written = root.to_sgml().map_err(|error| format!("writing: {error:#}"))?;
    if T::from_sgml(&written).map_err(|error| format!("reading again: {error:#}"))? != root {
        return Err("it reads back as something else".into());
    }
    esis::difference(&case.onsgmls(&written)?, &expected).map_or(Ok(()), Err)
}
