//! `dtd infer`: a DTD that the documents are valid under, and that allows little else.

use dtd_analysis::diff::{differences, types};
use dtd_analysis::infer::{Inference, Inferred};
use dtd_xml::{Dtd, ErrorKind, Limits, Loader, Validator};

use crate::random_models::{self, Model};
use crate::{CATALOG, fixture};

fn load(text: &str) -> Dtd {
    Loader::new().load_str(text).unwrap_or_else(|error| panic!("{error:#}\n{text}"))
}

/// Checks what holds of every result: the documents are valid, and nothing that was is not.
#[track_caller]
fn infer(base: Option<&str>, documents: &[impl AsRef<str>]) -> Inferred {
    let reader = base.into_iter().fold(Validator::new(), |reader, base| reader.dtd(load(base)));
    let mut inference = Inference::new(&reader, &Limits::new());
    for document in documents {
        assert!(inference.read(&mut document.as_ref().as_bytes(), None).unwrap().is_valid());
    }
    let inferred = inference.finish();
    let (text, dtd) = (&inferred.text, load(&inferred.text));
    let lost = base
        .iter()
        .flat_map(|base| differences(&load(base), &dtd).unwrap())
        .find(|it| it.witness.is_some());
    assert!(lost.is_none() && dtd.errors().is_empty(), "{lost:?} {:?}\n{text}", dtd.errors());
    let validator = Validator::new().dtd(dtd);
    for document in documents {
        let report = validator.validate_reader(document.as_ref().as_bytes(), None);
        assert!(report.is_valid(), "{report:?}\n{text}");
    }
    inferred
}

/// Documents whose roots have these children, with a letter for each.
fn roots(sequences: &str) -> Vec<String> {
    let inside = |children: &str| {
        String::from_iter(children.trim_matches('-').chars().map(|it| format!("<{it}/>")))
    };
    sequences.split(' ').map(|children| format!("<root>{}</root>", inside(children))).collect()
}

fn model_of_root(inferred: &Inferred) -> String {
    let dtd = load(&inferred.text);
    dtd.show(&dtd.element("root").unwrap().content).to_string()
}

fn base_with(model: &str) -> String {
    format!("<!ELEMENT root {model}>")
        + &String::from_iter(('a'..='h').map(|it| format!("<!ELEMENT {it} EMPTY>")))
}

fn changes(inferred: &Inferred) -> Vec<String> {
    inferred
        .changes
        .iter()
        .map(|change| format!("{} ({})", change.what, change.documents))
        .collect()
}

#[test]
fn it_learns_concise_models() {
    for (sequences, model) in [
        ("-", "EMPTY"),
        ("abc ac abbc", "(a, b*, c)"),
        ("ab - a", "(a?, b?)"),
        ("abd acd", "(a, (b | c), d)"),
        ("abcbcd acbd", "(a, (b | c)+, d)"),
        ("ksknks kbkskn -", "(k, (s | n | b))*"),
        ("ad abd acd abcd", "(a, b?, c?, d)"),
    ] {
        assert_eq!(model_of_root(&infer(None, &roots(sequences))), model, "{sequences}");
    }
    for (inside, model) in [
        (" ", "(#PCDATA)"),
        ("<!---->", "(#PCDATA)"),
        ("<a/>&#32;", "(#PCDATA | a)*"),
        ("\n<a/> ", "(a)"),
    ] {
        assert_eq!(model_of_root(&infer(None, &[format!("<root>{inside}</root>")])), model);
    }
}

#[test]
fn a_sample_proves_no_enumeration_and_no_id() {
    let text =
        infer(None, &["<r><e id='a' kind='x' xml:id='i'/><e id='b' kind='x' note=''/></r>"]).text;
    assert!(text.contains("id CDATA #REQUIRED\n  kind CDATA #REQUIRED\n  xml:id ID #IMPLIED\n  note CDATA #IMPLIED"), "{text}");
    infer(None, &["<r><e xml:id='i' xml:space='odd'/><e xml:id='i' xml:space='?'/></r>"]);
    infer(
        None,
        &["<!DOCTYPE r [<!ATTLIST r given CDATA 'by default'> <!ENTITY e '<b/>text'>]><r>&e;</r>"],
    );
}

#[test]
fn it_loosens_a_model_only_as_far_as_the_documents_need() {
    for (base, sequences, model) in [
        ("(a, b, c)", "ac", "(a, b?, c)"),
        ("(a, b, c)", "abbc", "(a, b+, c)"),
        ("(a, b, c)", "axbc abcyy", "(a, x?, b, c, y*)"),
        ("(a, (b | c), d)", "axd", "(a, (b | c | x), d)"),
        ("(a, (b | c)*)", "abxc", "(a, (b | c | x)*)"),
        ("(a, (b | c)*)", "ax", "(a, x?, (b | c)*)"),
        ("(a, b, c?, d?)", "ba", "(b?, a, b?, c?, d?)"),
        ("(a, b, c?, d?)", "abdc", "(a, b, c?, (d, c?)?)"),
        ("(a, b*, c*, d)", "abcbcbcbcd", "(a, (b | c)*, d)"),
        ("(a, b)", "ababab", "(a, b)+"),
        ("EMPTY", "a", "(a?)"),
        ("(#PCDATA)", "a", "(#PCDATA | a)*"),
        ("ANY", "x", "ANY"),
    ] {
        assert_eq!(
            model_of_root(&infer(Some(&base_with(base)), &roots(sequences))),
            model,
            "{base}: {sequences}"
        );
    }
}

#[test]
fn a_list_of_any_length_leaves_the_rest_of_its_model() {
    let pairs = roots(&format!("a{}", "bc".repeat(5000)));
    assert!(infer(Some(&base_with("(a, (b, c)*)")), &pairs).changes.is_empty());
    assert_eq!(model_of_root(&infer(Some(&base_with("(a, b*, c*)")), &pairs)), "(a, (b | c)*)");
    assert_eq!(model_of_root(&infer(None, &pairs)), "(a, (b | c)+)");
}

#[test]
fn random_documents_give_deterministic_models() {
    let random = &mut fastrand::Rng::with_seed(5);
    for _ in 0..150 {
        let (model, other) = (Model::random(random, 'h', 0), Model::random(random, 'k', 0));
        let samples = (0..6).map(|round| {
            let mut children =
                Vec::from_iter([&model, &other][usize::from(round == 0)].sample(random).chars());
            let (one, two) = (random.usize(..=children.len()), random.usize(..=children.len()));
            children[one.min(two)..one.max(two)].reverse();
            String::from_iter(children)
        });
        let (documents, base) =
            (roots(&Vec::from_iter(samples).join(" ")), base_with(&model.text()));
        let is_deterministic = |text: &str| load(text).element("root").unwrap().is_deterministic();
        assert!(is_deterministic(&infer(None, &documents).text));
        assert!(
            is_deterministic(&infer(Some(&base), &documents).text) || !is_deterministic(&base),
            "{base}"
        );
    }
}

#[test]
fn it_tells_each_change_and_how_many_documents_needed_it() {
    let base = "<!ELEMENT r (e*)> <!ATTLIST r v CDATA #FIXED '1' size (s | m) 's'>
                <!ELEMENT e EMPTY> <!ATTLIST e n NMTOKEN #REQUIRED>";
    let documents = [
        "<r v='2' size='l'><e/><e/></r>",
        "<r v='2' new=''><e n='1 2'/><x a=''>t</x></r>",
        "<r><e n='1'/></r>",
    ];
    assert_eq!(
        changes(&infer(Some(base), &documents)),
        [
            "widened <r> to (e*, x?) (1)",
            "made the fixed value of r@v its default (2)",
            "added \"l\" to the values of r@size (1)",
            "declared r@new (1)",
            "made e@n optional (1)",
            "made e@n CDATA (1)",
            "declared <x> as (#PCDATA) (1)",
        ]
    );
}

#[test]
fn ids_and_entities_that_break_their_rules_become_text() {
    let base =
        "<!ELEMENT r (r*)> <!ATTLIST r id ID #IMPLIED to IDREFS #IMPLIED file ENTITY #IMPLIED>";
    let subset = "<!DOCTYPE r [<!NOTATION n SYSTEM 'n'> <!ENTITY f SYSTEM 'f' NDATA n>]>";
    for (document, expected) in [
        (format!("{subset}<r to='a' file='f'><r id='a'/></r>"), &[][..]),
        ("<r to='a b' id='a'/>".to_owned(), &["made r@to CDATA (1)"]),
        ("<r file='f'/>".to_owned(), &["made r@file CDATA (1)"]),
        ("<r id='a'><r id='a'/></r>".to_owned(), &["made r@id CDATA (1)", "made r@to CDATA (1)"]),
    ] {
        assert_eq!(changes(&infer(Some(base), &[document])), expected);
    }
}

#[test]
fn untouched_elements_keep_their_types_and_comments() {
    let base = std::fs::read_to_string(fixture("mapping.dtd")).unwrap();
    let same = infer(Some(&base), &[CATALOG]);
    assert!(
        same.changes.is_empty() && types(&load(&base), &load(&same.text)).is_empty(),
        "{}",
        same.text
    );
    let comments =
        |text: &str| Vec::from_iter(load(text).elements().filter_map(|it| it.comment.clone()));
    assert!(comments(&base).iter().all(|comment| same.text.contains(comment)));

    let wider = infer(Some(&base), &[CATALOG.replace("<catalog>", "<catalog season='dry'>")]);
    assert_eq!(
        Vec::from_iter(types(&load(&base), &load(&wider.text)).into_iter().map(|it| it.name)),
        ["Catalog"]
    );
}

#[test]
fn a_default_survives_any_depth_of_entities() {
    let base = r#"<!ENTITY % inner "share CDATA &#34;50&#37; &amp; it's&#34; b CDATA #IMPLIED">
                  <!ENTITY % outer "&#37;inner; c CDATA #IMPLIED"> <!ELEMENT r EMPTY> <!ATTLIST r %outer;>"#;
    let dtd = load(&infer(Some(base), &["<r/>"]).text);
    let share = dtd.element("r").unwrap().attribute("share").unwrap();
    assert_eq!((share.presence.value(), share.entities.len()), (Some("50% & it's"), 2));
}

#[test]
fn it_refuses_what_validation_finds_not_well_formed() {
    let (random, reader, mut refused) =
        (&mut fastrand::Rng::with_seed(9), Validator::new().dtd(load(&random_models::dtd(0))), 0);
    for _ in 0..3000 {
        let mut bytes = CATALOG.as_bytes().to_vec();
        let at = random.usize(..bytes.len());
        bytes[at] = random.choice(*b"<>/&\"'= a1]").unwrap();
        let surveyed = Inference::new(&reader, &Limits::new()).read(&mut &bytes[..], None).unwrap();
        let [ours, theirs] = [surveyed, reader.validate_reader(&bytes[..], None)].map(|report| {
            let last =
                report.errors().last().filter(|error| error.kind() == ErrorKind::NotWellFormed);
            last.map(|error| (error.message().to_owned(), error.line(), error.column()))
        });
        assert_eq!(ours, theirs);
        refused += usize::from(ours.is_some());
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn names_that_are_data_meet_a_limit() {
    let xml =
        format!("<r>{}</r>", String::from_iter((0..100_001).map(|number| format!("<e{number}/>"))));
    let reader = Validator::new();
    let error =
        Inference::new(&reader, &Limits::new()).read(&mut xml.as_bytes(), None).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
