//! Hostile input is refused by name, and large honest input is not.

use dtd_xml::prelude::*;
use dtd_xml::{ErrorKind, Limits, Loader, ReadOptions, Validator};

use crate::shop::{P, Title};
use crate::{assert_says, errors_in};

/// Entities `e1` to `e30`, each of which refers ten times to the one before.
fn tower(declare: &str, refer: char) -> String {
    String::from_iter((1..=30).map(|n| {
        format!("<!ENTITY {declare} e{n} '{}'>", format!("{refer}e{};", n - 1).repeat(10))
    }))
}

#[test]
fn runaway_expansion_is_refused() {
    let (general, long) = (tower("", '&'), "x".repeat(100_000));
    let document = |subset: &str, body: &str| {
        format!(
            "<!DOCTYPE p [<!ELEMENT p ANY><!ELEMENT b EMPTY><!ATTLIST p class CDATA #IMPLIED>{subset}]>{body}"
        )
    };
    for xml in [
        document(&format!("<!ENTITY e0 'ha'>{general}"), "<p>&e30;</p>"),
        document(&format!("<!ENTITY e0 ''>{general}"), "<p>&e30;</p>"),
        document(&format!("<!ENTITY e0 '<b/>'>{general}"), "<p>&e30;</p>"),
        document(&format!("<!ENTITY e0 ''>{general}"), "<p class='&e30;'/>"),
        document(&format!("<!ENTITY e0 'ha'>{general}<!ATTLIST b class CDATA '&e30;'>"), "<p/>"),
        document(
            &format!("<!ENTITY % e0 ''>{}%e30;", tower("%", '\0').replace('\0', "&#37;")),
            "<p/>",
        ),
        document(&format!("<!ENTITY % p '{}'>{}", "<?a?>".repeat(100), "%p;".repeat(2000)), "<p/>"),
        document(
            &format!("<!ENTITY long '{long}'>"),
            &format!("<p>{}</p>", "&long;".repeat(50_000)),
        ),
        document(
            &format!("<!ATTLIST b class CDATA '{long}'>"),
            &format!("<p>{}</p>", "<b/>".repeat(50_000)),
        ),
    ] {
        for error in [P::from_xml(&xml).unwrap_err(), errors_in(&xml).pop().unwrap()] {
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert_says(&error, "`Limits::max_expansion_ratio` (`--max-expansion-ratio`)");
        }
    }
    assert_says(
        &Loader::new().load_str(&format!("<!ENTITY % e0 'ha'>{}", tower("%", '%'))).unwrap_err(),
        "max_expansion_ratio",
    );
}

#[test]
fn a_few_bytes_cannot_become_a_huge_declaration() {
    let six_levels = tower("%", '%').split_inclusive('>').take(6).collect::<String>();
    for declaration in ["<!ELEMENT a (%e6;a)>", "<!ATTLIST a b (%e6;a) #IMPLIED>"] {
        let error = Loader::new()
            .load_str(&format!("<!ENTITY % e0 'a|'>{six_levels}{declaration}"))
            .unwrap_err();
        assert_says(&error, "max_expansion_ratio");
    }
}

#[test]
fn a_million_ordinary_references_pass() {
    let xml = format!(
        "<!DOCTYPE title [<!ENTITY n 'a noun of the common kind'>]><title>{}</title>",
        "&n;".repeat(1_000_000)
    );
    assert_eq!(Title::from_xml(&xml).unwrap().text.len(), 25_000_000);
    let strict = ReadOptions::new().limits(Limits::new().max_expansion_ratio(2));
    assert_eq!(strict.read_str::<Title>(&xml).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn only_true_cycles_are_called_cycles() {
    let error =
        Title::from_xml("<!DOCTYPE title [<!ENTITY a '&b;'><!ENTITY b '&a;'>]><title>&a;</title>")
            .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotWellFormed);
    assert_says(&error, "the cycle a → b → a");

    let chain = String::from_iter((1..100).map(|n| format!("<!ENTITY e{n} '&e{};'>", n - 1)));
    let xml = format!("<!DOCTYPE title [<!ENTITY e0 'x'>{chain}]><title>&e99;&e99;</title>");
    assert_says(&Title::from_xml(&xml).unwrap_err(), "max_entity_depth");
    assert_eq!(
        ReadOptions::new()
            .limits(Limits::new().max_entity_depth(100))
            .read_str::<Title>(&xml)
            .unwrap()
            .root
            .text,
        "xx"
    );
}

#[test]
fn depth_is_limited_and_adjustable() {
    let nested =
        |depth: usize| format!("<p>{}{}</p>", "<b>".repeat(depth - 1), "</b>".repeat(depth - 1));
    assert!(P::from_xml(&nested(256)).is_ok());
    assert_says(&P::from_xml(&nested(257)).unwrap_err(), "nested more than 256 deep");
    assert!(
        ReadOptions::new().limits(Limits::new().max_depth(300)).read_str::<P>(&nested(300)).is_ok()
    );
    assert_eq!(
        ReadOptions::new()
            .lenient(true)
            .read_str::<Title>(&format!("<title>{}", "<x>".repeat(999)))
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );

    let xml = format!("<!DOCTYPE p [<!ELEMENT p (b)><!ELEMENT b (b?)>]>{}", nested(200_000));
    assert!(
        Validator::new()
            .limits(Limits::new().max_depth(usize::MAX))
            .validate_reader(xml.as_bytes(), None)
            .is_valid()
    );
}

#[test]
fn very_large_types_meet_a_limit_before_the_end_of_the_stack() {
    dtd_xml::dtd!(
        inline = "<!ELEMENT r (w4?, r?)> <!ELEMENT w4 (w3, w3, w3, w3, w3, w3)> <!ELEMENT w3 (w2, w2, w2, w2, w2, w2)>
                  <!ELEMENT w2 (w1, w1, w1, w1, w1, w1)> <!ELEMENT w1 (t, t, t, t, t, t)> <!ELEMENT t (#PCDATA)>"
    );
    let read = || R::from_xml(&format!("{}{}", "<r>".repeat(250), "</r>".repeat(250))).unwrap_err();
    assert_says(
        &std::thread::Builder::new().stack_size(2 << 20).spawn(read).unwrap().join().unwrap(),
        "too deep for the stack",
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_stack_gives_a_value_or_a_limit() {
    dtd_xml::dtd!(
        inline = "<!ELEMENT r (w2?, r*)>
                  <!ELEMENT w2 (w1, w1, w1, w1, w1, w1)> <!ELEMENT w1 (t, t, t, t, t, t, t, t, t, t)> <!ELEMENT t (#PCDATA)>"
    );
    let xml = "<r>".repeat(256) + &"</r>".repeat(256);
    for kib in [256, 512, 1024] {
        let outcome = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(kib << 10);
            thread.spawn_scoped(scope, || R::from_xml(&xml).map(drop)).unwrap().join().unwrap()
        });
        outcome.unwrap_or_else(|error| assert_says(&error, "a thread with a larger stack"));
    }
}

#[test]
fn nesting_and_automata_in_a_dtd_are_limited() {
    let groups =
        |depth: usize| format!("<!ELEMENT a {}a{}>", "(a,".repeat(depth), ")?".repeat(depth));
    for (dtd, limit) in [
        (groups(100_000), "max_group_depth"),
        ("<![INCLUDE[".repeat(100_000), "max_section_depth"),
        ("<![IGNORE[".repeat(100_000), "max_section_depth"),
        (format!("<!ELEMENT a ((a|b)*,a{})>", ",(a|b)".repeat(40)), "max_automaton_size"),
    ] {
        let error = Loader::new().load_str(&dtd).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_says(&error, limit);
    }
    let deepest = Limits::new().max_group_depth(usize::MAX);
    assert!(dtd_codegen::Config::inline(groups(100)).limits(deepest).generate().is_ok());
    assert_eq!(
        Loader::new().limits(deepest).load_str(&groups(100_000)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

/// Each of these would take minutes if anything were quadratic.
#[test]
fn large_counts_are_no_trouble() {
    const MANY: usize = 50_000;
    let each = |piece: &dyn Fn(usize) -> String| String::from_iter((0..MANY).map(piece));
    let document =
        |subset: String, body: String| format!("<!DOCTYPE r [<!ELEMENT r ANY>{subset}]>{body}");
    let attributes = each(&|n| format!(" a{n}=''"));
    let links = "<!ATTLIST r id ID #IMPLIED to IDREF #IMPLIED>".to_owned();
    for (xml, error_count) in [
        (
            document(
                format!("<!ATTLIST r {}>", each(&|n| format!("a{n} CDATA #REQUIRED "))),
                format!("<r{attributes}/>"),
            ),
            0,
        ),
        (document(String::new(), format!("<r{attributes}/>")), MANY),
        (
            document(
                links.clone(),
                format!("<r>{}</r>", each(&|n| format!("<r id='i{n}' to='i{}'/>", MANY - 1 - n))),
            ),
            0,
        ),
        (document(links, format!("<r>{}</r>", each(&|n| format!("<r to='i{n}'/>")))), MANY),
        (
            document(
                each(&|n| format!("<!ENTITY e{n} 'x'>")),
                format!("<r>{}</r>", each(&|n| format!("&e{n};"))),
            ),
            0,
        ),
        (
            document(
                format!("<!ELEMENT w (r{})*>", each(&|n| format!("|e{n}"))),
                format!("<r><w>{}</w></r>", each(&|n| format!("<x{n}/>"))),
            ),
            MANY,
        ),
        (
            document(
                each(&|n| format!("<!ELEMENT e{n} EMPTY>")),
                format!("<r>{}</r>", each(&|n| format!("<e{n}/>"))),
            ),
            0,
        ),
    ] {
        let report = Validator::new().validate_reader(xml.as_bytes(), None);
        assert_eq!(report.errors().len() + report.omitted() as usize, error_count);
    }
    let drifted = format!("<title>{}</title>", each(&|n| format!("<x{n}/>é")));
    assert_eq!(
        ReadOptions::new().lenient(true).read_str::<Title>(&drifted).unwrap().warnings.len(),
        MANY
    );
}
