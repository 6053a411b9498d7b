//! The widest enums of all, at the default depth limit, on the stack of an ordinary thread.

use std::fmt::Debug;

use dtd_corpus_tests::{concept, docbookx, jats_archivearticle1_3_mathml3 as jats};
use dtd_xml::{Element, ErrorKind};

use crate::on_a_2_mib_stack;

/// `open` and `close` are one round of `levels` elements.
fn check<T: Element + Clone + Debug + PartialEq>(
    root: &str,
    (open, close): (&str, &str),
    levels: usize,
) {
    let nested =
        |rounds: usize| format!("<{root}>{}{}</{root}>", open.repeat(rounds), close.repeat(rounds));
    let deepest = 255 / levels;
    on_a_2_mib_stack(|| {
        let value = T::from_xml(&nested(deepest)).unwrap();
        assert!(T::from_xml(&value.to_xml().unwrap()).unwrap() == value.clone());
        assert_eq!(T::from_xml(&nested(deepest + 1)).unwrap_err().kind(), ErrorKind::Limit);
    });
}

#[test]
fn docbook() {
    check::<docbookx::Para>("para", ("<emphasis>", "</emphasis>"), 1);
    check::<docbookx::Para>("para", ("<footnote><para>", "</para></footnote>"), 2);
    check::<docbookx::Para>(
        "para",
        ("<itemizedlist><listitem><para>", "</para></listitem></itemizedlist>"),
        3,
    );
}

#[test]
fn jats() {
    check::<jats::P>("p", ("<bold>", "</bold>"), 1);
    check::<jats::Sec>("sec", ("<sec>", "</sec>"), 1);
    check::<jats::MmlMath>("mml:math", ("<mml:mrow>", "</mml:mrow>"), 1);
    check::<jats::P>("p", ("<boxed-text><p>", "</p></boxed-text>"), 2);
}

#[test]
fn dita() {
    check::<concept::P>("p", ("<ph>", "</ph>"), 1);
}
