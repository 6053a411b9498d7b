//! What is said about a wrong DTD, and about a document with several errors.

use dtd_core::model::Content;
use dtd_xml::{ErrorKind, Loader, Validator};

use crate::{assert_says, errors_in, folder_with};

#[test]
fn each_beginners_mistake_gets_its_own_hint() {
    for (dtd, hint) in [
        ("<!ENTITY %name 'x'>", "declare it as `<!ENTITY % name"),
        ("<!ENTITY % name ''> % name;", "write `%name;`"),
        ("<!ENTITY % name 'b'> <!ELEMENT a (% name;)>", "write `%name;`"),
        ("<!ENTITY % name 'b'> <!ELEMENT a (%name)>", "lacks its `;`"),
        ("<!ELEMENT a(b)>", "write `<!ELEMENT a (…)>`"),
        ("<!ENTITY a system 'x'>", "write `SYSTEM`"),
        ("<!DOCTYPE a system 'x'><a/>", "write `SYSTEM`"),
        ("<!element a EMPTY>", "write `<!ELEMENT`"),
        ("<!ELEMENT a (#pcdata)>", "write `#PCDATA`"),
        ("<!ELEMENT a (b|#PCDATA)*>", "`#PCDATA` must come first"),
        ("<!ELEMENT a (#PCDATA|b)>", "with the `*`"),
        ("<!ELEMENT a (#PCDATA, b)>", "mix only as `(#PCDATA | a | b)*`"),
        ("<!ELEMENT a (a,b|c)>", "add parentheses"),
        ("<!ELEMENT a EMPTY <!ELEMENT b EMPTY>", "lacks its closing `>`"),
        ("<!ATTLIST a b CDATA>", "add `#REQUIRED`, `#IMPLIED`"),
        ("<!ATTLIST a b CDATA c CDATA #IMPLIED>", "add `#REQUIRED`, `#IMPLIED`"),
        ("<!ATTLIST a b CDATA REQUIRED>", "write `#REQUIRED`"),
        ("<!ATTLIST a b CDTA #IMPLIED>", "did you mean `CDATA`?"),
        ("<!ENTITY % x 'b'> <!ELEMENT a (&x;)>", "write `%x;`"),
        ("<!ENTITY % x 'b'> <!ATTLIST a b CDATA '&x;'>", "only `%x;` is declared"),
        ("<!ENTITY % inline 'b'> <!ELEMENT a (%inlin;)>", "did you mean `inline`?"),
        (
            "<!DOCTYPE a [<!ENTITY % x 'b'> <!ELEMENT a (%x;)>]><a/>",
            "move the declarations to an external DTD",
        ),
        (
            "<!ENTITY % m PUBLIC '-//M' 'https://example.org/m.mod'> %m;",
            "<public publicId=\"-//M\"",
        ),
        ("<a/>", "a document without a DOCTYPE"),
        ("<!ELEMENT a - O (b)>", "SGML DTD: XML has no tag-omission"),
        ("<!ELEMENT a (b & c)>", "SGML DTD: XML has no `&` groups"),
        ("<!ELEMENT a (b) -- why -->", "SGML DTD: XML has no `--` comments"),
        ("<!ELEMENT a (b) +(c)>", "SGML DTD: XML has no inclusions"),
        ("<!ELEMENT (a|b) EMPTY>", "SGML DTD"),
        ("<!ATTLIST a b NUMBER #IMPLIED>", "SGML DTD"),
    ] {
        assert_says(&Loader::new().load_str(dtd).unwrap_err(), hint);
    }
    assert_says(
        &errors_in("<!DOCTYPE a [<!ENTITY % x ''><!ELEMENT a ANY>]><a>&x;</a>")[0],
        "only `%x;` is declared",
    );
}

#[test]
fn an_error_shows_its_line_and_the_chain_that_led_there() {
    let folder = folder_with(&[
        ("main.dtd", "<!ENTITY % inner 'b, c | d'>\n<!ENTITY % m SYSTEM 'm.mod'>\n%m;"),
        ("m.mod", "\n<!ELEMENT a (%inner;)>"),
    ]);
    let error = Loader::new().load_file(folder.path().join("main.dtd")).unwrap_err();
    assert_eq!(
        format!("{error:#}").replace(&format!("{}/", folder.path().display()), ""),
        "one group cannot mix `,` and `|`
 --> m.mod:2:14
  |
2 | <!ELEMENT a (%inner;)>
  |              ^
  = note: in the text of %inner; at \"| d\", declared at main.dtd:1:1
  = note: this file is included by %m; at main.dtd:3:1
  = help: add parentheses: `(a, (b | c))` or `((a, b) | c)`"
    );
}

#[test]
fn validity_errors_that_leave_the_meaning_clear_are_kept_and_not_fatal() {
    let text = "<!ELEMENT a EMPTY> <!ELEMENT a ANY> <!ATTLIST a i ID 'x' j ID #IMPLIED e (p|q|p) 'r' n NOTATION (gif) #IMPLIED>";
    let dtd = Loader::new().load_str(text).unwrap();
    assert!(matches!(dtd.element("a").unwrap().content, Content::Empty));
    let expected = [
        "declared twice",
        "each ID must be unique",
        "the default of `e`",
        "lists the value `p` twice",
        "`gif` is not declared",
        "is EMPTY",
        "two ID attributes",
    ];
    assert_eq!(dtd.errors().len(), expected.len());
    dtd.errors().iter().zip(expected).for_each(|(error, words)| assert_says(error, words));

    dtd_xml::dtd!(inline = "<!ELEMENT a EMPTY> <!ATTLIST a e (p | q | p) 'r'>");
    use dtd_xml::Element;
    assert_eq!(
        [A::from_xml("<a/>").unwrap().e, A::from_xml("<a e='q'/>").unwrap().e],
        [None, Some(AE::Q)]
    );
}

#[test]
fn suspect_declarations_are_warnings() {
    let text = "<!ELEMENT a (titel?, ((b, c, d) | (b, c, e))?)> <!ELEMENT title EMPTY> <!ELEMENT b (b)> <!ELEMENT c (b | d)>
                <!ELEMENT d EMPTY> <!ELEMENT e (d, d?, d)>";
    let warnings = Loader::new().load_str(text).unwrap().warnings();
    let expected = [
        "did you mean `title`?",
        "<b> is unsatisfiable",
        "<a> is non-deterministic: in the children <b>,",
        "children <d> <d>,",
    ];
    assert!(
        warnings.len() == expected.len()
            && warnings.iter().all(|warning| warning.kind() == ErrorKind::Warning)
    );
    warnings.iter().zip(expected).for_each(|(warning, words)| assert_says(warning, words));
}

#[test]
fn the_model_keeps_comments_and_entities() {
    let text = "<!-- Heading -->\n\n<!-- About a. -->\n<!ELEMENT a EMPTY>\n<!ENTITY % both 'a | b'> <!-- Not b's. -->\n<!ELEMENT b (%both;)*> <!-- After b. -->";
    let dtd = Loader::new().load_str(text).unwrap();
    assert_eq!(
        Vec::from_iter(dtd.elements().map(|element| element.comment.as_deref())),
        [Some(" About a. "), Some(" After b. ")]
    );
    assert_eq!(
        dtd.element("b").unwrap().content.particle().unwrap().entity.as_deref(),
        Some("both")
    );
    assert_eq!(Loader::new().load_str(&dtd.to_string()).unwrap().to_string(), dtd.to_string());
}

#[test]
fn each_mistake_in_a_document_is_reported_once() {
    let document = |records: &str| {
        format!(
            "<!DOCTYPE l [<!ELEMENT l (r*)><!ELEMENT r (a,b,c)><!ELEMENT a EMPTY><!ELEMENT b EMPTY><!ELEMENT c EMPTY>]><l>{records}</l>"
        )
    };
    let wrong = [
        "<r><b/><c/></r>",
        "<r><b/><a/><c/></r>",
        "<r><x><y z=''/></x><b/><c/></r>",
        "<r>t &amp; u<a/><b/><c/></r>",
        "<r/>",
        "<x/>",
    ];
    let errors = errors_in(document(&wrong.map(|record| format!("\n{record}")).concat()));
    assert_eq!(
        Vec::from_iter(errors.iter().map(|error| error.line().unwrap())),
        [2, 3, 4, 5, 6, 7]
    );

    let report = Validator::new()
        .max_errors(2)
        .validate_reader(document(&format!("{}<", "<r/>".repeat(5))).as_bytes(), None);
    let kinds = Vec::from_iter(report.errors().iter().map(|error| error.kind()));
    assert_eq!(
        (kinds, report.omitted()),
        (vec![ErrorKind::Invalid, ErrorKind::Invalid, ErrorKind::NotWellFormed], 3)
    );
}

#[test]
fn an_error_is_one_printable_line_of_bounded_length() {
    let folder = folder_with(&[]);
    let validator = Validator::new().allow_files_in(folder.path());
    let long = "n".repeat(100_000);
    for (xml, words) in [
        ("<!DOCTYPE a SYSTEM '%1B]0;x%07%0Aline'><a/>".to_owned(), r"\u{1b}]0;x\u{7}\nline"),
        (format!("<!DOCTYPE a [<!ELEMENT a ANY>]><a><{long}></a>"), "n…n"),
    ] {
        let file = folder.path().join("new\nline\u{9B}.xml");
        let error = validator.validate_reader(xml.as_bytes(), Some(&file)).errors()[0].to_string();
        assert!(error.contains(words) && error.contains(r"new\nline\u{9b}.xml"), "{error}");
        assert!(!error.contains(char::is_control) && error.len() < 5000, "{error}");
    }
}
