//! SGML is read as OpenSP reads it. These tests need `onsgmls`, and the folder in `DTD_TEST_DATA`.

mod esis;
mod random;

use std::io::Read;
use std::path::Path;

use dtd_core::internal::subset::Instructions;
use dtd_xml::internal::{Event as Ours, Events, Sink, Stop};
use dtd_xml::{Error, Loader, Report, Sgml, Validator};
use esis::{Case, Event, cases, difference, push_text};
use fastrand::Rng;

#[derive(Default)]
struct Recorder(Vec<Event>);

impl Sink for Recorder {
    const INSTRUCTIONS: Instructions = Instructions::Skip;

    fn drain(&mut self, events: &mut Events<'_>, source: &mut dyn Read) {
        loop {
            match events.next(source) {
                Ok(Ours::Start(_)) => {
                    let attributes = events
                        .attributes()
                        .map(|(name, value)| (name.to_uppercase(), value.to_owned()));
                    self.0.push(Event::Start(events.name().to_uppercase(), attributes.collect()));
                }
                Ok(Ours::Text) => push_text(&mut self.0, events.text()),
                Ok(Ours::Finished) | Err(Stop::Fatal) => return,
                Ok(_) => self.0.push(Event::End),
                Err(Stop::Invalid(_)) => {}
            }
        }
    }
}

fn read(validator: &Validator, mut bytes: &[u8], path: Option<&Path>) -> (Vec<Event>, Report) {
    let mut recorder = Recorder::default();
    let report = validator.validate_into(&mut bytes, path, &mut recorder);
    (recorder.0, report)
}

/// With `stands_in`, it is given the DTD, and does not follow the DOCTYPE.
fn validator(case: &Case, stands_in: bool) -> Validator {
    let sgml = Sgml::new().declaration(&case.declaration);
    let validator = Validator::new().allow_document_folder(true).catalog(&case.catalog).unwrap();
    match stands_in || case.is_ofx() {
        true => validator
            .dtd(Loader::new().catalog(&case.catalog).syntax(sgml).load_file(&case.dtd).unwrap()),
        false => validator.sgml(sgml),
    }
}

/// Tells whether `sgml` is valid, or else how we and OpenSP differ on it.
fn compare(
    validator: &Validator,
    sgml: &str,
    theirs: Result<Vec<Event>, String>,
) -> Result<bool, String> {
    let (ours, report) = read(validator, sgml.as_bytes(), None);
    // With no sink, it skims.
    let skimmed = validator.validate_reader(sgml.as_bytes(), None);
    assert_eq!(format!("{:?}", skimmed.errors()), format!("{:?}", report.errors()), "{sgml}");
    match (report.errors().first(), theirs) {
        (None, Ok(theirs)) => difference(&ours, &theirs).map_or(Ok(true), Err),
        (Some(_), Err(_)) => Ok(false),
        (Some(error), Ok(_)) => Err(format!("only we refuse it: {error:#}")),
        (None, Err(errors)) => Err(format!("only OpenSP refuses it: {errors}")),
    }
}

#[test]
#[ignore = "needs DTD_TEST_DATA"]
fn real_documents_give_the_same_data_or_the_same_first_line_of_error() {
    let (mut failures, mut counts) = (Vec::new(), [0; 2]);
    for (case, stands_in) in cases().iter().flat_map(|case| [(case, false), (case, true)]) {
        // A statement declares its own encoding.
        let validator = validator(case, stands_in);
        let validator = if case.is_ofx() { validator } else { validator.encoding(&case.encoding) };
        let (events, report) =
            read(&validator, &std::fs::read(&case.document).unwrap(), Some(&case.document));
        let first = report.errors().first();
        let failure = match (case.expected(), first) {
            (Some(expected), None) => difference(&events, &expected),
            // It blames the end of a tag, which in one case is on the next line.
            (None, Some(error))
                if [0, 1].map(|more| Err(error.line().unwrap() + more)).contains(&case.answer) =>
            {
                None
            }
            _ => Some(format!("expected {:?}, found {first:#?}", case.answer)),
        };
        failures.extend(failure.map(|why| format!("{}: {why}", case.document.display())));
        counts[usize::from(first.is_some())] += usize::from(stands_in);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert_eq!(counts, [57, 15]);
}

/// How many rounds a seeded test takes. `DTD_ROUNDS` multiplies that, for a longer search.
fn rounds(usual: usize) -> usize {
    usual * std::env::var("DTD_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Drops, doubles or swaps tags.
fn mutated(sgml: &str, random: &mut Rng) -> String {
    let is_tag =
        |at: &usize| sgml[at + 1..].starts_with(|c: char| c == '/' || c.is_ascii_alphabetic());
    let starts = sgml.match_indices('<').map(|(at, _)| at).filter(is_tag);
    let tags = Vec::from_iter(starts.filter_map(|at| Some(at..at + 1 + sgml[at..].find('>')?)));
    let first = random.usize(..tags.len() - 1);
    let (one, other) =
        (tags[first].clone(), tags[(first + random.usize(1..4)).min(tags.len() - 1)].clone());
    let (before, tag) = (&sgml[..one.start], &sgml[one.clone()]);
    match random.u8(..3) {
        0 if one.end <= other.start => {
            [before, &sgml[other.clone()], &sgml[one.end..other.start], tag, &sgml[other.end..]]
                .concat()
        }
        1 => [before, tag, &sgml[one.start..]].concat(),
        _ => [before, &sgml[one.end..]].concat(),
    }
}

#[test]
#[ignore = "needs onsgmls and DTD_TEST_DATA"]
fn real_documents_with_tags_dropped_doubled_or_swapped_get_the_same_verdicts() {
    let (random, mut failures, mut verdicts) = (&mut Rng::with_seed(1), Vec::new(), [0; 2]);
    for case in cases().iter().filter(|case| case.answer.is_ok()) {
        let bytes = std::fs::read(&case.document).unwrap();
        let is_in_one_file = case.document.parent().unwrap().ends_with("docs");
        if bytes.len() > 60_000 || !is_in_one_file {
            continue;
        }
        let (sgml, _, _) =
            encoding_rs::Encoding::for_label(case.encoding.as_bytes()).unwrap().decode(&bytes);
        let validator = validator(case, true).encoding("utf-8");
        for round in 0..rounds(8) {
            let sgml = mutated(&sgml, random);
            match compare(&validator, &sgml, case.onsgmls(&sgml)) {
                Ok(is_valid) => verdicts[usize::from(is_valid)] += 1,
                Err(why) => {
                    failures.push(format!("{}, round {round}: {why}", case.document.display()))
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    println!("invalid and valid: {verdicts:?}");
    assert!(verdicts.iter().all(|&count| count > 40), "{verdicts:?}");
}

#[test]
#[ignore = "needs onsgmls and DTD_TEST_DATA"]
fn random_documents_under_random_dtds_get_the_same_verdicts_and_data() {
    let (random, mut failures, mut verdicts) = (&mut Rng::with_seed(2), Vec::new(), [0; 2]);
    let (declaration, validator) =
        (esis::data().join("sgml/ofx/dtd/default.dcl"), Validator::new().sgml(Sgml::new()));
    for _ in 0..rounds(60) {
        let dtd = random::dtd(random);
        // It checks more of a DTD than its meaning needs.
        let is_of_dtd =
            |errors: String| errors.lines().any(|line| line.split(':').nth(2) == Some("1"));
        if esis::onsgmls(&[&declaration], &format!("{dtd}\n\n<!>")).is_err_and(is_of_dtd) {
            continue;
        }
        let is_promising = |body: &str| {
            let (_, report) = read(&validator, format!("{dtd}\n{body}").as_bytes(), None);
            let is_at_end = |error: &Error| {
                let words = ["the input", "found the end of", "found </"];
                error.location().is_some_and(|it| it.source_line().1.is_empty())
                    && words.iter().any(|it| error.message().starts_with(it))
            };
            report.errors().iter().all(is_at_end)
        };
        for _ in 0..12 {
            let sgml = format!("{dtd}\n{}", random::body(random, is_promising));
            match compare(&validator, &sgml, esis::onsgmls(&[&declaration], &sgml)) {
                Ok(is_valid) => verdicts[usize::from(is_valid)] += 1,
                Err(why) => failures.push(format!("{sgml:?}\n{why}")),
            }
        }
    }
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} differ:\n{}",
        failures.len(),
        failures[..failures.len().min(8)].join("\n\n")
    );
    println!("invalid and valid: {verdicts:?}");
    assert!(verdicts.iter().all(|&count| count > 40), "{verdicts:?}");
}
