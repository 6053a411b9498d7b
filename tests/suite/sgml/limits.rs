//! Input that would take too much time, memory or stack.

use std::fmt::Write;

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Limits};

use super::{errors_in, memo, validator};
use crate::assert_says;

/// `count` declarations, each from its number.
fn each(count: usize, declaration: impl Fn(usize) -> String) -> String {
    (0..count).map(declaration).collect()
}

#[test]
fn each_kind_of_excess_meets_its_limit() {
    let laughs = |sign: &str, kind: &str| {
        let references = |n: usize| format!("{sign}e{n};").repeat(10);
        format!("<!ENTITY {kind} e0 'lol'>")
            + &each(12, |n| format!("<!ENTITY {kind} e{} '{}'>", n + 1, references(n)))
    };
    let chain = |length| {
        each(length, |n| format!("<!ELEMENT c{n} O O (c{})>", n + 1))
            + &format!("<!ELEMENT c{length} O O (#PCDATA)>")
    };
    let (long, names) = ("x".repeat(100_000), each(3000, |n| format!("n{n}|")) + "n");
    for (declarations, body, limit) in [
        (laughs("&", ""), "&e12;".to_owned(), "max_expansion_ratio"),
        (laughs("&", ""), "<a b='&e12;'>".to_owned(), "max_expansion_ratio"),
        (laughs("%", "%"), String::new(), "max_expansion_ratio"),
        (
            laughs("&", "") + "<!SHORTREF m '~' e12><!USEMAP m a>",
            "~".to_owned(),
            "max_expansion_ratio",
        ),
        (
            format!("<!ENTITY e CDATA '{long}'><!SHORTREF m '~' e><!USEMAP m a>"),
            "~".repeat(1000),
            "max_expansion_ratio",
        ),
        (
            "<!ELEMENT i - O EMPTY><!ATTLIST i c CDATA #CURRENT>".to_owned(),
            format!("<i c={long}>{}", "<i>".repeat(1000)),
            "max_expansion_ratio",
        ),
        (
            format!("<!ATTLIST ({names}) {}>", each(3000, |n| format!("a{n} NAME #IMPLIED "))),
            String::new(),
            "max_expansion_ratio",
        ),
        (format!("<!ELEMENT ({names}) - - ANY +({names})>"), String::new(), "max_expansion_ratio"),
        (format!("<!ELEMENT ({names}) - - ANY --{long}-->"), String::new(), "max_expansion_ratio"),
        (format!("<!ATTLIST ({names}) c CDATA '{long}'>"), String::new(), "max_expansion_ratio"),
        (
            format!("<!ELEMENT ({names}) - - ANY><!ELEMENT b - - (n) +({names})>"),
            String::new(),
            "max_automaton_size",
        ),
        (chain(1000) + "<!ELEMENT b - O (c0)>", "<b>x".to_owned(), "max_depth"),
        (chain(200) + "<!ELEMENT b - O (c0)>", "<b>x</b>".repeat(10_000), "max_expansion_ratio"),
        (String::new(), "<a>".repeat(1000), "max_depth"),
        (
            each(100, |n| format!("<!ENTITY e{n} '&e{};'>", n + 1)),
            "&e0;".to_owned(),
            "max_entity_depth",
        ),
        (
            format!("<!ELEMENT b - - {}", "(".repeat(100_000)) + ">",
            String::new(),
            "max_group_depth",
        ),
        ("<![[".repeat(1000), String::new(), "max_section_depth"),
        (String::new(), "<![[".repeat(1000), "max_section_depth"),
    ] {
        let errors = errors_in(&format!(
            "<!DOCTYPE a [<!ELEMENT a O O ANY><!ATTLIST a b CDATA ''>{declarations}]>{body}"
        ));
        let error = errors.last().unwrap_or_else(|| panic!("{limit}: {:.80}", declarations));
        assert_says(error, limit);
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
    let small = validator().limits(Limits::new().max_tag_size(10_000));
    for opener in ["<!--", "<?", "<a b='", "<![ignore[", "&"] {
        let sgml = format!("<!DOCTYPE a [<!ELEMENT a O O ANY>]>{opener}{long}");
        assert_says(&small.validate_reader(sgml.as_bytes(), None).errors()[0], "max_tag_size");
    }
}

#[test]
fn cycles_are_errors() {
    for (declarations, body, words) in [
        ("<!ENTITY e '~'><!SHORTREF m '~' e><!USEMAP m a>", "~", "refers to itself"),
        ("<!ENTITY e '&e;'><!ATTLIST a b CDATA '&e;'>", "", "refers to itself"),
        ("<!ENTITY % e '&#37;e;'>%e;", "", "refers to itself"),
        ("<!ELEMENT b O O (c)><!ELEMENT c O O (b)>", "<b>x", "found the text"),
    ] {
        assert_says(
            &errors_in(&format!("<!DOCTYPE a [<!ELEMENT a O O ANY>{declarations}]>{body}"))[0],
            words,
        );
    }
}

mod wide {
    dtd_xml::dtd!(
        inline = "<!ELEMENT all O O (a & b & c & d & e & f & g & h & i & j & k & l & m & n & o & p & q & r & s & t
                                     & u & v & w & x & y & z & aa & ab & ac & ad)>
                  <!ELEMENT (a|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p|q|r|s|t|u|v|w|x|y|z|aa|ab|ac|ad) - O EMPTY>",
        sgml = true,
    );
}

#[test]
fn a_group_of_thirty_comes_in_any_order() {
    let mut names = Vec::from_iter(
        ('a'..='z').map(String::from).chain(["aa", "ab", "ac", "ad"].map(String::from)),
    );
    let random = &mut fastrand::Rng::with_seed(6);
    for _ in 0..20 {
        random.shuffle(&mut names);
        let tags = |names: &[String]| {
            names
                .iter()
                .fold(String::new(), |mut all, it| write!(all, "<{it}>").map(|()| all).unwrap())
        };
        let all = wide::All::from_sgml(&format!("<all>{}", tags(&names))).unwrap();
        assert_eq!(Vec::from_iter(all.as_element().unwrap().children().map(|it| it.name())), names);
        let lacking = wide::All::from_sgml(&format!("<all>{}", tags(&names[1..]))).unwrap_err();
        assert_says(&lacking, &format!("expected <{}>", names[0]));
    }
}

#[test]
fn many_inclusions_take_no_stack() {
    let sgml = format!(
        "<head><to><from></head><list style=a>{}<item></list>",
        "<note></note>".repeat(50_000)
    );
    assert_eq!(memo::Memo::from_sgml(&sgml).unwrap().descendants::<memo::Note>().count(), 50_000);
}
