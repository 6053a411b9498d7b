//! DTDs, the SGML declaration, and catalogs.

use dtd_xml::{Error, ErrorKind, Loader, Sgml};

use super::{as_xml, errors_in, validator};
use crate::{assert_says, fixture, folder_with};

const DECLARATION: &str = r#"<!SGML "ISO 8879:1986" -- ASCII, and the right half of Latin-2 --
CHARSET BASESET "ISO 646:1983//CHARSET International Reference Version (IRV)//ESC 2/5 4/0"
DESCSET 0 9 UNUSED 9 2 9 11 2 UNUSED 13 1 13 14 18 UNUSED 32 95 32 127 33 UNUSED
BASESET "ISO Registration Number 101//CHARSET Right Part of Latin Alphabet Nr. 2//ESC 2/13 4/2" DESCSET 160 96 32
CAPACITY SGMLREF SCOPE DOCUMENT SYNTAX SHUNCHAR NONE BASESET "ISO 646" DESCSET 0 128 0
FUNCTION RE 13 RS 10 SPACE 32 TAB SEPCHAR 9
NAMING LCNMSTRT "" UCNMSTRT "" LCNMCHAR "-._" UCNMCHAR "-._" NAMECASE GENERAL YES ENTITY NO
DELIM GENERAL SGMLREF SHORTREF SGMLREF NAMES SGMLREF QUANTITY SGMLREF
FEATURES MINIMIZE DATATAG NO OMITTAG YES RANK YES SHORTTAG YES
LINK SIMPLE NO IMPLICIT NO EXPLICIT NO OTHER CONCUR NO SUBDOC YES 9 FORMAL NO APPINFO NONE>"#;

fn load(dtd: &str) -> Result<dtd_xml::Dtd, Error> {
    Loader::new().syntax(Sgml::new()).load_str(dtd)
}

#[test]
fn the_declaration_sets_names_case_characters_and_features() {
    let read = |(from, to): (&str, &str), body: &str| {
        let dtd = "<!DOCTYPE a_b [<!ELEMENT a_b - O (#PCDATA|i)*><!ELEMENT i - - (#PCDATA)><!ENTITY e 'x'>]>";
        let sgml = format!("{}{dtd}{body}", DECLARATION.replace(from, to));
        as_xml(&validator(), sgml.as_bytes()).unwrap_or_else(|error| error.message().to_owned())
    };
    let same = ("", "");
    for (change, body, expected) in [
        (same, "<A_B>&#179;ł", "<a_b>łł</a_b>"),
        (same, "<a_b>ñ", "U+00F1 is not in the document's character set"),
        (same, "<a_b>&#300;", "not in the character set"),
        (same, "<a_b>&#x41;", "names no character"),
        (("GENERAL SGMLREF", "GENERAL SGMLREF HCRO '&#38;#x'"), "<a_b>&#x41;", "<a_b>A</a_b>"),
        (("-._", "-."), "", "found `_` in a declaration"),
        (("GENERAL YES", "GENERAL NO"), "<a_b><I></I>", "found <I>"),
        (same, "<a_b>&E;", "`E` is not declared"),
        (("ENTITY NO", "ENTITY YES"), "<a_b>&E;", "<a_b>x</a_b>"),
        (("OMITTAG YES", "OMITTAG NO"), "<a_b>", "ends before </a_b>"),
        (("SHORTTAG YES", "SHORTTAG NO"), "<a_b><i/x/", "`SHORTTAG NO`"),
        (("SHORTTAG YES", "SHORTTAG NO"), "<a_b></>", "<a_b>&lt;/&gt;</a_b>"),
    ] {
        let read = read(change, body);
        assert!(read.contains(expected), "{change:?} {body}: {read}");
    }
}

#[test]
fn each_feature_that_is_not_read_is_refused_by_name() {
    let doctype = "<!DOCTYPE a [<!ELEMENT a O O ANY>]>";
    for (sgml, name) in [
        ("<!DOCTYPE a [<!ENTITY e SYSTEM 'e' SUBDOC>]>".to_owned(), "SUBDOC"),
        (format!("{doctype}<!LINKTYPE l a #IMPLIED []>"), "LINK"),
        (format!("{doctype}<!DOCTYPE b []>"), "CONCUR"),
        ("<!DOCTYPE a [<!ELEMENT h 1 - O ANY>]>".to_owned(), "RANK"),
        ("<!DOCTYPE a [<!ELEMENT a - - ([b, ','])>]>".to_owned(), "DATATAG"),
        (
            DECLARATION.replace("GENERAL SGMLREF", "GENERAL SGMLREF STAGO '['"),
            "changed delimiters (here `STAGO`)",
        ),
        (DECLARATION.replace("SHORTREF SGMLREF", "SHORTREF SGMLREF '$'"), "changed delimiters"),
        (DECLARATION.replace("NAMES SGMLREF", "NAMES SGMLREF ANY ALL"), "changed reserved names"),
    ] {
        let errors = errors_in(&sgml);
        assert_says(&errors[0], name);
        assert_says(&errors[0], "not supported");
    }
}

#[test]
fn a_dtd_displays_as_an_equal_one() {
    let memo = std::fs::read_to_string(fixture("memo.dtd")).unwrap();
    let odd = "<!ENTITY e '&#37;&#34;&#RE;\n&#RS;'><!ENTITY #DEFAULT CDATA ''><!ELEMENT a - - ANY><!ATTLIST a b CDATA '&#9;&#38;'>";
    for text in [&*memo, &format!("{DECLARATION}<!DOCTYPE a [{odd}]>")] {
        let shown = load(text).unwrap().to_string();
        assert_eq!(load(&shown).unwrap().to_string(), shown);
    }
}

#[test]
fn mistakes_in_a_dtd_are_found() {
    for (dtd, words) in [
        ("<!ELEMENT a - - (b, c | d)>", "cannot mix `,` and `|`"),
        ("<!ELEMENT a - (b)>", "expected `-` or `O`"),
        ("<!ELEMENT a - - EMPTY\n<!ELEMENT b - - EMPTY>", "lacks its closing `>`"),
        ("<!ENTITY % inline 'b'><!ELEMENT a - - (%inlin;)>", "did you mean `inline`?"),
        ("<!ATTLIST a b TEXT #IMPLIED>", "found `TEXT`, expected a type"),
        ("<![ INCLUDE [", "never closed"),
        ("<a>", "a document without a DOCTYPE"),
    ] {
        assert_says(&load(dtd).unwrap_err(), words);
    }
    for (dtd, words) in [
        ("<!ELEMENT (a | A) - - ANY>", "declared twice"),
        ("<!ELEMENT a - - (#PCDATA | (b, b) | b)><!ELEMENT b - O EMPTY>", "ambiguous"),
        ("<!ATTLIST a b (p | q) r>", "the default of `b` is \"r\", expected \"p\" or \"q\""),
        ("<!ATTLIST a b NUMBER #FIXED one>", "expected digits"),
        ("<!ATTLIST a b NAMES ''>", "the default of `b` is \"\""),
        ("<!ELEMENT a -O ANY><!USEMAP m a>", "the map `M`, which is not declared"),
    ] {
        assert_says(&load(dtd).unwrap().errors()[0], words);
    }
    let draft = "<!ENTITY % draft 'IGNORE'><![%draft[<!ELEMENT a - - ANY>]]>";
    let loader = |name| Loader::new().syntax(Sgml::new()).parameter(name, "INCLUDE");
    assert_eq!(loader("draft").load_str(draft).unwrap().elements().len(), 1);
    assert_says(&loader("drafts").load_str(draft).unwrap_err(), "no such parameter entity");
}

#[test]
fn without_the_option_the_error_names_it() {
    for dtd in [
        "<!ELEMENT a - O ANY>",
        "<!element a - o any>",
        "<!entity % a 'b'>",
        "<!ENTITY % a 'b' -- c -->",
        "<!ENTITY % a 'b'><!ELEMENT c (%a)>",
        "<!ENTITY % a PUBLIC '-//A//EN'>",
        "<!ENTITY a CDATA 'b'>",
        "<!SGML 'ISO 8879:1986'>",
    ] {
        assert_says(&Loader::new().load_str(dtd).unwrap_err(), "`sgml = true` (`--sgml`)");
    }
}

#[test]
fn sgml_open_catalogs_find_dtds_entities_and_the_declaration() {
    let catalog = "-- comment -- SGMLDECL latin2.dcl\nCATALOG 'more/catalog' doctype A_B a.dtd\n\
                   PUBLIC '-//T//DTD  Plain//EN' a.dtd OVERRIDE YES PUBLIC \"-//T//DTD A//EN\" a.dtd SYSTEM 'http://a' a.dtd";
    let folder = folder_with(&[
        ("dtd/catalog", catalog),
        ("dtd/more/catalog", "ENTITY %module ../a.mod ENTITY text text.sgm"),
        ("dtd/more/text.sgm", "from a file\n"),
        ("dtd/latin2.dcl", DECLARATION),
        ("dtd/a.dtd", "<!ENTITY % module SYSTEM>%module;<!ENTITY text SYSTEM>"),
        ("dtd/a.mod", "<!ELEMENT a_b O O (#PCDATA)>"),
        ("own.dtd", "<!ELEMENT a_b O O (#PCDATA)><!ENTITY text 'its own'>"),
    ]);
    let validator = validator()
        .allow_files_in(folder.path())
        .catalog(folder.path().join("dtd/catalog"))
        .unwrap();
    for (id, expected) in [
        ("SYSTEM", "from a file"),
        ("SYSTEM 'http://a'", "from a file"),
        ("PUBLIC '-//T//DTD A//EN' 'own.dtd'", "from a file"),
        ("PUBLIC '-//T//DTD Plain//EN' 'own.dtd'", "its own"),
        ("PUBLIC '-//T//DTD Plain//EN' 'http://b'", "from a file"),
    ] {
        let read = as_xml(&validator, format!("<!doctype a_b {id}>&text;").as_bytes());
        assert_eq!(read.unwrap(), format!("<a_b>{expected}</a_b>"), "{id}");
    }
    let error = as_xml(&validator, &b"<!doctype c PUBLIC '-//T//DTD C//EN'>"[..]).unwrap_err();
    assert_says(&error, "has the line `PUBLIC \"-//T//DTD C//EN\" \"file\"`");

    let dtd = Loader::new().syntax(Sgml::new()).catalog(folder.path().join("dtd/catalog"));
    assert_eq!(dtd.load_file(folder.path().join("dtd/a.dtd")).unwrap().files().len(), 5);
}

#[test]
fn a_dtds_own_declaration_is_found_behind_another_catalog() {
    let folder = folder_with(&[
        ("top", "CATALOG top CATALOG a/catalog"),
        ("a/catalog", "PUBLIC '-//T//DTD A//EN' a.dtd DTDDECL '-//T//DTD A//EN' a.dcl"),
        ("a/a.dcl", DECLARATION),
        ("a/a.dtd", "<!ELEMENT a_b - - ANY>"),
    ]);
    let loader = Loader::new().syntax(Sgml::new()).catalog(folder.path().join("top"));
    assert!(loader.load_file(folder.path().join("a/a.dtd")).unwrap().element("a_b").is_some());
}

#[test]
fn a_declaration_cannot_make_each_character_slow() {
    let apart = String::from_iter((0..2000).map(|n| format!(" {} 1 {}", 1000 + 2 * n, 1000 + n)));
    let joined = String::from_iter((1000..3000).map(|n| format!(" {n} 1 UNUSED")));
    let letters = String::from_iter('\u{4E00}'..'\u{5E00}');
    for (from, to, is_too_long) in [
        ("127 33 UNUSED", format!("127 33 UNUSED{apart}"), true),
        ("127 33 UNUSED", format!("127 33 UNUSED{joined}"), false),
        (" NAMECASE", format!(" NAMECHAR '{letters}' NAMECASE"), true),
    ] {
        let error = load(&DECLARATION.replace(from, &to)).err();
        assert_eq!(error.is_some_and(|it| it.message().ends_with("too long")), is_too_long);
    }
}

#[test]
fn a_document_reads_only_the_files_that_are_allowed() {
    let folder = folder_with(&[("secret", "text"), ("in/allowed", "text")]);
    let validator = validator().allow_document_folder(true);
    for (declarations, body) in [
        ("<!ENTITY e SYSTEM 'FILE'>", "&e;"),
        ("<!ENTITY #DEFAULT SYSTEM 'FILE'>", "&e;"),
        ("<!ENTITY % e SYSTEM 'FILE'><!ENTITY e '%e;'>", "&e;"),
        ("<!ENTITY % e SYSTEM 'FILE'><!ELEMENT %e; - - ANY>", "a"),
        ("<!ENTITY e SYSTEM 'FILE'><!SHORTREF m '~' e><!USEMAP m a>", "~"),
    ] {
        let outside = folder.path().join("secret").display().to_string();
        for (file, is_allowed) in
            [("allowed", true), ("../secret", false), (&outside, false), ("http://a/b", false)]
        {
            let sgml = format!(
                "<!DOCTYPE a [<!ELEMENT a O O ANY>{}]>{body}",
                declarations.replace("FILE", file)
            );
            let report =
                validator.validate_reader(sgml.as_bytes(), Some(&folder.path().join("in/a.sgml")));
            assert_eq!(
                report.errors().first().map(Error::kind),
                (!is_allowed).then_some(ErrorKind::Refused),
                "{sgml}"
            );
        }
    }
}
