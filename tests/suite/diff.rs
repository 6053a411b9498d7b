//! `dtd diff`: what a new DTD forbids and allows.

use dtd_analysis::diff::{Difference, Kind, differences, types};
use dtd_xml::{Dtd, Loader, Validator};

use crate::random_models::Model;

fn load(text: &str) -> Dtd {
    Loader::new()
        .load_str(&format!("{text} <!ELEMENT a EMPTY> <!ELEMENT b EMPTY> <!ELEMENT c EMPTY>"))
        .unwrap()
}

fn diff(old: &str, new: &str) -> Vec<Difference> {
    differences(&load(old), &load(new)).unwrap()
}

/// Each difference's kind, with its witness if it has one.
fn brief(old: &str, new: &str) -> String {
    let each = diff(old, new)
        .into_iter()
        .map(|it| format!("{} {}", it.kind.as_str(), it.witness.unwrap_or(it.subject)));
    Vec::from_iter(each).join("; ")
}

#[test]
fn it_agrees_with_brute_force_on_random_models() {
    let mut sequences = vec![String::new()];
    for at in 0..121 {
        sequences.extend(['a', 'b', 'c'].map(|child| format!("{}{child}", sequences[at])));
    }
    let (random, mut verdicts) = (&mut fastrand::Rng::with_seed(3), [0, 0]);
    let models = Vec::from_iter((0..40).map(|_| Model::random(random, 'c', 0)));
    let languages = Vec::from_iter(
        models.iter().map(|model| Vec::from_iter(sequences.iter().map(|it| model.matches(it)))),
    );
    for (old, in_old) in models.iter().zip(&languages) {
        for (new, in_new) in models.iter().zip(&languages) {
            let found = diff(
                &format!("<!ELEMENT r {}>", old.text()),
                &format!("<!ELEMENT r {}>", new.text()),
            );
            let shortest = (0..sequences.len())
                .find(|&at| in_old[at] && !in_new[at])
                .map(|at| sequences[at].len());
            let witness = found.iter().find_map(|difference| difference.witness.as_ref());
            let children = witness.map(|xml| xml.replace(['<', '>', '/', 'r'], ""));
            let context = format!("{} to {}: {witness:?}", old.text(), new.text());
            assert!(children.iter().all(|it| old.matches(it) && !new.matches(it)), "{context}");
            assert_eq!(
                children.map(|it| it.len()).filter(|&length| length <= 5),
                shortest,
                "{context}"
            );
            let allows_more = (0..sequences.len()).any(|at| in_new[at] && !in_old[at]);
            assert!(!allows_more || found.iter().any(|it| it.kind == Kind::Widened), "{context}");
            verdicts[usize::from(witness.is_some())] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn content_is_compared_by_what_it_allows() {
    for (old, new, expected) in [
        ("(a, a*)", "(a+)", ""),
        ("((a, b) | (a, c))", "(a, (b | c))", ""),
        ("(a | ghost)", "(a)", ""),
        ("(a?, b)", "(a, b?)", "narrowed <r><b/></r>; widened <r>"),
        ("(#PCDATA | a)*", "(a*)", "narrowed <r>text</r>"),
        ("(ghost?)", "EMPTY", "narrowed <r> </r>"),
        ("EMPTY", "(#PCDATA)", "widened <r>"),
        ("ANY", "(#PCDATA | a | b | c | r)*", ""),
        ("ANY", "(#PCDATA | a | c | r)*", "narrowed <r><b/></r>"),
    ] {
        assert_eq!(
            brief(&format!("<!ELEMENT r {old}>"), &format!("<!ELEMENT r {new}>")),
            expected,
            "{old}"
        );
    }
    assert_eq!(brief("<!ELEMENT r EMPTY>", "<!ELEMENT s EMPTY>"), "removed <r>…</r>; added <s>");
    assert_eq!(brief("<!ELEMENT r (r)>", ""), "removed <r>");
}

#[test]
fn a_tag_is_shown_for_exactly_the_attributes_that_allow_less() {
    let definitions = [
        "CDATA #IMPLIED",
        "CDATA #REQUIRED",
        "CDATA #FIXED 'x'",
        "CDATA 'y'",
        "NMTOKEN #IMPLIED",
        "NMTOKEN #FIXED 'x'",
        "NMTOKENS #IMPLIED",
        "(x) #IMPLIED",
        "(x | y) 'x'",
        "(x | 1) #REQUIRED",
    ];
    let dtd = |definition| format!("<!ATTLIST a v {definition}>");
    let is_valid = |definition, tag: &str| {
        let xml = format!("{tag}</a>");
        Validator::new()
            .dtd(load(&dtd(definition)))
            .validate_reader(xml.as_bytes(), None)
            .is_valid()
    };
    let values = ["x", " x", "y", "1", "z", "x y", "", "?"];
    let tags = Vec::from_iter(
        values.map(|value| format!("<a v='{value}'>")).into_iter().chain(["<a>".to_owned()]),
    );
    for old in definitions {
        for new in definitions {
            let is_lost = |tag: &String| is_valid(old, tag) && !is_valid(new, tag);
            let witness = diff(&dtd(old), &dtd(new)).into_iter().find_map(|it| it.witness);
            assert_eq!(
                witness.as_ref().map(is_lost),
                tags.iter().any(is_lost).then_some(true),
                "{old} to {new}"
            );
        }
    }
}

#[test]
fn the_rules_of_ids_and_entities_count() {
    const REFERENCE: &str = "<!ATTLIST b to IDREF #IMPLIED>";
    for (old, new, expected) in [
        ("<!ATTLIST a v ID #IMPLIED>", "<!ATTLIST a v CDATA #IMPLIED>", "widened a@v"),
        ("<!ATTLIST a v CDATA 'x'>", "<!ATTLIST a v CDATA 'y'>", "changed a@v"),
        ("", "<!ATTLIST a v CDATA #REQUIRED w CDATA #IMPLIED>", "narrowed <a>; added a@w"),
        ("<!ATTLIST a v (x) #IMPLIED>", "", "removed <a v=\"x\">"),
        (
            "<!ATTLIST a v (x) #IMPLIED>",
            "<!ATTLIST a v ID #IMPLIED>",
            "narrowed <a v=\"x\">…<a v=\"x\">; widened a@v",
        ),
        (
            "<!ENTITY e 'x'> <!ENTITY f 'x'>",
            "<!ENTITY f 'y'> <!ENTITY g ''>",
            "removed &e;; changed &f;; added &g;",
        ),
        ("<!ENTITY e 'x'> <!ENTITY lt '&#38;#60;'>", "<!ENTITY e '<a/>'>", "narrowed &e;"),
    ] {
        assert_eq!(brief(old, new), expected);
    }
    let [old, new] =
        ["ID", "CDATA"].map(|kind| format!("<!ATTLIST a v {kind} #IMPLIED>{REFERENCE}"));
    assert!(brief(&old, &new).starts_with("narrowed <a v=\"x\">…<b to=\"x\">"));
}

#[test]
fn it_lists_the_generated_shapes_that_change() {
    let old = load("<!ELEMENT r (a, (b | c)*)> <!ELEMENT gone EMPTY>");
    let new = load("<!ELEMENT r (a?, (b | c)*)> <!ATTLIST r n CDATA #IMPLIED>");
    let changes = types(&old, &new);
    assert_eq!(
        Vec::from_iter(changes.iter().map(|it| (it.kind, &*it.name))),
        [(Kind::Removed, "Gone"), (Kind::Changed, "AnyElement"), (Kind::Changed, "R")]
    );
    assert_eq!(
        (changes[2].lost.join(", "), changes[2].gained.join(", ")),
        ("a: A".into(), "n: Option<Text>, a: Option<A>".into())
    );
}
