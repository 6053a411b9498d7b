//! Content models: awkward ones by name, and random ones against a reference matcher.

use dtd_xml::{Element, ErrorKind, Node, ReadOptions};

use crate::{assert_says, random_models};

/// Whether `T` reads these children. If so, it must write them back.
fn accepts<T: Element>(name: &str, children: &str) -> bool {
    let inside = String::from_iter(children.chars().map(|child| format!("<{child}/>")));
    let xml = format!("<{name}>{inside}</{name}>");
    match T::from_xml(&xml) {
        Ok(value) => assert_eq!(value.to_xml().unwrap(), xml),
        Err(error) => {
            assert_eq!(error.kind(), ErrorKind::Invalid, "{xml}: {error}");
            assert_says(&error, "expected");
            return false;
        }
    }
    true
}

mod awkward {
    dtd_xml::dtd!(
        inline = "
        <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>
        <!ELEMENT m1 ((a,b?,c?)|c)> <!ELEMENT m2 (a,a?)?> <!ELEMENT m3 (a?,b?)*> <!ELEMENT m4 (a*)*>
        <!ELEMENT m5 (a+|b)*> <!ELEMENT m6 (a?|b?)> <!ELEMENT m7 ((a,b)|(a,c))> <!ELEMENT m8 (a*,a)>
        <!ELEMENT m9 (a?,b?)+> <!ELEMENT s (s)>"
    );
}

#[test]
fn awkward_models_accept_exactly_their_language() {
    let mut sequences = vec![String::new()];
    for at in 0..13 {
        sequences.extend(['a', 'b', 'c'].map(|child| format!("{}{child}", sequences[at])));
    }
    let over_a_and_b = "- a b aa ab ba bb aaa aab aba abb baa bab bba bbb";
    for (name, language) in [
        ("m1", "a c ab ac abc"),
        ("m2", "- a aa"),
        ("m3", over_a_and_b),
        ("m4", "- a aa aaa"),
        ("m5", over_a_and_b),
        ("m6", "- a b"),
        ("m7", "ab ac"),
        ("m8", "a aa aaa"),
        ("m9", over_a_and_b),
    ] {
        let accepted =
            sequences.iter().filter(|children| accepts::<awkward::AnyElement>(name, children));
        let accepted = Vec::from_iter(
            accepted.map(|children| if children.is_empty() { "-" } else { children }),
        );
        assert_eq!(accepted.join(" "), language, "{name}");
    }
}

#[test]
fn an_element_that_requires_itself_has_no_document() {
    let _holds_itself_in_a_box = |s: awkward::S| -> Box<awkward::S> { s.s };
    assert_says(&awkward::S::from_xml("<s><s/></s>").unwrap_err(), "found </s>, expected <s>");
}

#[test]
fn writing_checks_the_order_of_a_non_deterministic_model() {
    use awkward::{A, B, M7};
    assert!(M7::new().with_content(A::new()).with_content(B::new()).validate().is_ok());
    assert_says(&M7::new().with_content(B::new()).to_xml().unwrap_err(), "found <b>, expected <a>");
    assert_says(
        &M7::new().with_content(A::new()).validate().unwrap_err(),
        "found </m7>, expected <b> or <c>",
    );
}

/// The ways to read with the types of one random DTD.
pub struct Readers {
    accepts: fn(&str, &str) -> bool,
    /// Gives the names of the root's children.
    pub leniently: fn(&str) -> String,
    check_literals: fn(),
}

#[track_caller]
fn assert_is<T: Element + PartialEq + std::fmt::Debug>(literal: T, xml: &str) {
    assert_eq!(literal, T::from_xml(xml).unwrap(), "{xml}");
}

fn children_read_leniently<T: Element>(xml: &str) -> String {
    let root = ReadOptions::new().lenient(true).read_str::<T>(xml).unwrap().root;
    root.as_element().unwrap().children().map(|child| child.name()).collect()
}

macro_rules! readers {
    ($($seed:literal)*) => {[$({
        mod random {
            include!(concat!(env!("OUT_DIR"), "/random", $seed, ".rs"));
        }
        Readers {
            accepts: accepts::<random::AnyElement>,
            leniently: children_read_leniently::<random::AnyElement>,
            check_literals: || include!(concat!(env!("OUT_DIR"), "/literals", $seed, ".rs")),
        }
    }),*]};
}
pub const RANDOM: [Readers; random_models::DTD_COUNT as usize] = readers!(0 1 2 3);

#[test]
fn random_models_accept_what_the_reference_matcher_accepts() {
    let (random, mut verdicts) = (&mut fastrand::Rng::with_seed(7), [0, 0]);
    for (seed, Readers { accepts, .. }) in (0..).zip(RANDOM) {
        for (number, model) in random_models::models(seed).iter().enumerate() {
            for _ in 0..60 {
                let mut children = model.sample(random);
                match random.u8(..3) {
                    0 => children.insert(
                        random.usize(..=children.len()),
                        random.char('a'..=random_models::last_child(seed)),
                    ),
                    1 if !children.is_empty() => {
                        _ = children.remove(random.usize(..children.len()))
                    }
                    _ => {}
                }
                let expected = model.matches(&children);
                assert_eq!(
                    accepts(&format!("m{number}"), &children),
                    expected,
                    "{children:?} in {}",
                    model.text()
                );
                verdicts[usize::from(expected)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn literals_of_random_models_are_what_a_reader_gives() {
    RANDOM.iter().for_each(|readers| (readers.check_literals)());
}
