//! OASIS XML catalogs.

use std::path::{Path, PathBuf};
use std::process::Command;

use dtd_xml::{Error, ErrorKind, Loader, Validator};

use crate::{assert_says, folder_with};

const MAIN: &str = r#"<?xml version="1.0"?>
<!DOCTYPE c:catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "http://example.org/catalog.dtd" [<!ENTITY d "dtd">]>
<c:catalog xmlns:c="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <!-- <c:public publicId="-//X//Public" uri="wrong.dtd"/> -->
  <c:public publicId=" -//X//Public " uri="&d;/public.dtd"/>
  <c:system systemId="http://example.org/s.dtd" uri="dtd/system.dtd"/>
  <c:rewriteSystem systemIdStartString="http://example.org/r/" rewritePrefix="wrong/"/>
  <c:rewriteSystem systemIdStartString="http://example.org/r/v1/" rewritePrefix="dtd/"/>
  <c:systemSuffix systemIdSuffix="/end.dtd" uri="dtd/suffix.dtd"/>
  <c:group xml:base="dtd/" prefer="system">
    <c:public publicId="-//X//Unpreferred" uri="public.dtd"/>
    <c:system systemId="urn:based" uri="based.dtd"/>
  </c:group>
  <c:delegatePublic publicIdStartString="-//Delegated" catalog="more/other.xml"/>
  <c:delegateSystem systemIdStartString="urn:delegated" catalog="more/other.xml"/>
  <c:nextCatalog catalog="missing.xml"/>
  <c:nextCatalog catalog="more/other.xml"/>
</c:catalog>"#;

const OTHER: &str = r#"<catalog>
  <public publicId="-//Delegated//A" uri="../dtd/delegated.dtd"/>
  <system systemId="urn:delegated:a" uri="../dtd/delegated.dtd"/>
  <system systemId="urn:next" uri="../dtd/next.dtd"/>
  <nextCatalog catalog="../main.xml"/>
</catalog>"#;

#[test]
fn every_kind_of_entry_resolves() {
    let names = ["public", "system", "rewrite", "suffix", "based", "delegated", "next"];
    let dtds = names.map(|name| (format!("dtd/{name}.dtd"), format!("<!ELEMENT {name} EMPTY>")));
    let mut files = vec![("main.xml", MAIN), ("more/other.xml", OTHER)];
    files.extend(dtds.iter().map(|(path, text)| (&**path, &**text)));
    let folder = folder_with(&files);
    let loader = Loader::new().catalog(folder.path().join("main.xml"));
    for (id, expected) in [
        ("PUBLIC '-//X//Public' 'urn:other'", Some("public")),
        ("PUBLIC '-//X//Public' 'http://example.org/s.dtd'", Some("system")),
        ("SYSTEM 'http://example.org/r/v1/rewrite.dtd'", Some("rewrite")),
        ("SYSTEM 'http://example.org/any/end.dtd'", Some("suffix")),
        ("SYSTEM 'urn:based'", Some("based")),
        ("PUBLIC '-//Delegated//A' 'urn:other'", Some("delegated")),
        ("SYSTEM 'urn:delegated:a'", Some("delegated")),
        ("SYSTEM 'urn:next'", Some("next")),
        ("PUBLIC '-//X//Unpreferred' 'urn:other'", None),
        ("SYSTEM 'http://example.org/r/v1/../dtd/rewrite.dtd'", None),
        ("SYSTEM 'urn:in-no-catalog-of-the-cycle'", None),
    ] {
        let found = loader
            .load_str(&format!("<!ENTITY % m {id}> %m;"))
            .map(|dtd| dtd.elements().next().unwrap().name.clone());
        assert_eq!(
            found.map_err(|error| error.kind()),
            expected.map(String::from).ok_or(ErrorKind::Refused),
            "{id}"
        );
    }
}

#[test]
fn a_dtd_from_a_catalog_may_load_its_own_modules() {
    let folder = folder_with(&[
        ("catalog.xml", "<catalog><system systemId='urn:a' uri='shell/a.dtd'/></catalog>"),
        ("shell/a.dtd", "<!ENTITY % m SYSTEM '../base/a.mod'> %m;"),
        ("base/a.mod", "<!ELEMENT a EMPTY>"),
    ]);
    let validator = Validator::new().catalog(folder.path().join("catalog.xml")).unwrap();
    for subset in ["", "[<!ENTITY own ''>]"] {
        assert!(
            validator
                .validate_reader(
                    format!("<!DOCTYPE a SYSTEM 'urn:a' {subset}><a/>").as_bytes(),
                    None
                )
                .is_valid()
        );
    }
}

#[test]
fn a_catalog_that_the_caller_names_must_be_one() {
    let folder =
        folder_with(&[("other.xml", "<list/>"), ("cut.xml", "<catalog><public publicId='a")]);
    for (name, words) in [
        ("other.xml", "expected an XML <catalog>"),
        ("cut.xml", "malformed"),
        ("missing.xml", "cannot open"),
    ] {
        assert_says(&Validator::new().catalog(folder.path().join(name)).unwrap_err(), words);
    }
}

/// Validates a document that refers to the entity `system`.
fn is_read(catalog: &Path, doctype_id: &str, system: &str) -> Result<(), Error> {
    let xml = format!(
        "<!DOCTYPE a {doctype_id} [<!ELEMENT a ANY><!ENTITY e SYSTEM '{system}'>]><a>&e;</a>"
    );
    let report = Validator::new().catalog(catalog).unwrap().validate_reader(xml.as_bytes(), None);
    report.errors().first().cloned().map_or(Ok(()), Err)
}

#[test]
#[cfg(unix)]
fn a_rewritten_identifier_stays_in_its_folder() {
    let folder = folder_with(&[
        ("secret.txt", "private"),
        ("home/dtd/part.txt", "part"),
        ("home/dtd/a..b c.txt", "part"),
        ("home/dtd-old/secret.txt", "private"),
    ]);
    let (home, secret) = (folder.path().join("home"), folder.path().join("secret.txt"));
    std::os::unix::fs::symlink(&secret, home.join("dtd/link.txt")).unwrap();
    for (prefix, end, is_allowed) in [
        (".", "/dtd/part.txt", true),
        ("", "dtd/part.txt", true),
        ("dtd", "/a..b%20c.txt", true),
        ("dtd/pa", "rt.txt", true),
        (".", "./secret.txt", false),
        ("./.", "./secret.txt", false),
        ("", secret.to_str().unwrap(), false),
        ("", &format!("file://{}", secret.display()), false),
        ("dtd", "-old/secret.txt", false),
        ("dtd/", "%2E%2E/%2e%2e/secret.txt", false),
        ("dtd/", r"..\..\secret.txt", false),
        ("dtd/", "link.txt", false),
    ] {
        let entry =
            format!("<rewriteSystem systemIdStartString='urn:x' rewritePrefix='{prefix}'/>");
        std::fs::write(home.join("catalog.xml"), format!("<catalog>{entry}</catalog>")).unwrap();
        assert_eq!(
            is_read(&home.join("catalog.xml"), "", &format!("urn:x{end}")).map_err(|e| e.kind()),
            if is_allowed { Ok(()) } else { Err(ErrorKind::Refused) },
            "{prefix} {end}"
        );
    }
}

#[test]
fn a_catalogs_folder_opens_only_for_a_file_that_is_really_under_it() {
    let folder = folder_with(&[
        ("home/catalog.xml", "<catalog><system systemId='urn:out' uri='../dtds/a.dtd'/></catalog>"),
        ("home/secret.txt", "private"),
        ("dtds/a.dtd", ""),
        ("dtds/part.txt", "part"),
    ]);
    let read = |name: &str| {
        let (catalog, file) = (folder.path().join("home/catalog.xml"), folder.path().join(name));
        is_read(&catalog, "SYSTEM 'urn:out'", file.to_str().unwrap()).map_err(|error| error.kind())
    };
    assert_eq!((read("dtds/part.txt"), read("home/secret.txt")), (Ok(()), Err(ErrorKind::Refused)));
}

#[test]
fn an_error_names_the_entry_or_the_catalog_that_is_at_fault() {
    let catalog = "<catalog>\n<system systemId='urn:a' uri='typo.dtd'/><nextCatalog catalog='gone.xml'/></catalog>";
    let folder = folder_with(&[("catalog.xml", catalog)]);
    let error = |id| is_read(&folder.path().join("catalog.xml"), id, "").unwrap_err();
    assert_says(&error("SYSTEM 'urn:a'"), "the <system> entry at");
    assert_says(&error("SYSTEM 'urn:a'"), "catalog.xml:2:1 to");
    assert_says(&error("SYSTEM 'urn:a'"), "typo.dtd, which does not exist");
    assert_says(&error("SYSTEM 'urn:b'"), "gone.xml: there is no such file");
    assert!(
        error("SYSTEM 'urn:b'")
            .help()
            .unwrap()
            .starts_with("name a local copy of the DTD with `--dtd FILE`")
    );
}

/// A catalog that uses the corners of the standard. `HERE` stands for its parent's folder.
const CORNERS: &str = r#"<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <x:old xmlns:x="urn:x"><system systemId="http://example.org/foreign" uri="wrong.dtd"/></x:old>
  <system xmlns="urn:x" systemId="http://example.org/foreign" uri="wrong.dtd"/>
  <![CDATA[ <system systemId="http://example.org/foreign" uri="wrong.dtd"/> ]]>
  <system systemId="http://example.org/foreign" uri="a.dtd"/>
  <rewriteSystem systemIdStartString="http://example.org/r/" rewritePrefix="./"/>
  <public publicId="-//X//DTD A+B::C//EN" uri="a.dtd"/>
  <system systemId="http://example.org/caf%C3%A9%20noir" uri="a.dtd"/>
  <system systemId="http://example.org/thé vert" uri="a.dtd"/>
  <group xml:base=".."><system systemId="http://example.org/up" uri="up.dtd"/></group>
  <group xml:base="../other.xml"><system systemId="http://example.org/beside" uri="up.dtd"/></group>
  <group xml:base="http://example.org/">
    <system systemId="http://example.org/absolute" uri="file://HERE/up.dtd"/>
    <group xml:base="file://HERE/sub/"><system systemId="http://example.org/back" uri="a.dtd"/></group>
  </group>
  <system systemId="http://example.org/host" uri="file://LOCALHOSTHERE/up.dtd"/>
</catalog>"#;

/// A system identifier, its file, and whether xmlcatalog can be asked: it takes an argument that is
/// not a URI for a public identifier, and does not normalise an entry's.
const CORNER_CASES: [(&str, &str, bool); 11] = [
    ("http://example.org/foreign", "sub/a.dtd", true),
    ("http://example.org/r/my%20a.dtd", "sub/my a.dtd", true),
    ("http://example.org/r/my a.dtd", "sub/my a.dtd", false),
    ("urn:publicid:-:X:DTD+A%2BB;C:EN", "sub/a.dtd", true),
    ("http://example.org/café noir", "sub/a.dtd", false),
    ("http://example.org/th%C3%A9%20vert", "sub/a.dtd", false),
    ("http://example.org/up", "up.dtd", true),
    ("http://example.org/beside", "up.dtd", true),
    ("http://example.org/absolute", "up.dtd", true),
    ("http://example.org/back", "sub/a.dtd", true),
    ("http://example.org/host", "up.dtd", true),
];

/// The folder, and in it the catalog.
fn corners() -> (tempfile::TempDir, PathBuf) {
    let dtds = ["sub/a.dtd", "sub/my a.dtd", "sub/wrong.dtd", "up.dtd"];
    let folder = folder_with(&dtds.map(|name| (name, "<!ELEMENT a EMPTY>")));
    let catalog = folder.path().join("sub/catalog.xml");
    std::fs::write(&catalog, CORNERS.replace("HERE", folder.path().to_str().unwrap())).unwrap();
    (folder, catalog)
}

fn resolved(catalog: &Path, system: &str) -> PathBuf {
    let dtd =
        Loader::new().catalog(catalog).load_str(&format!("<!ENTITY % m SYSTEM '{system}'> %m;"));
    let dtd = dtd.unwrap_or_else(|error| panic!("{error:#}"));
    dtd.location(dtd.element("a").unwrap().span).file().unwrap().canonicalize().unwrap()
}

#[test]
#[cfg(unix)]
fn the_corners_of_the_standard_resolve() {
    let (folder, catalog) = corners();
    for (system, file, _) in CORNER_CASES {
        assert_eq!(
            resolved(&catalog, system),
            folder.path().join(file).canonicalize().unwrap(),
            "{system}"
        );
    }
}

#[test]
#[ignore = "needs xmlcatalog"]
fn xmlcatalog_agrees() {
    let (_folder, catalog) = corners();
    for (system, ..) in CORNER_CASES.into_iter().filter(|&(.., is_comparable)| is_comparable) {
        let output = Command::new("xmlcatalog").arg(&catalog).arg(system).output().unwrap();
        let answer = String::from_utf8(output.stdout).unwrap().replace("%20", " ");
        let path = answer
            .lines()
            .last()
            .unwrap()
            .trim_start_matches("file://")
            .trim_start_matches("LOCALHOST");
        assert_eq!(
            Path::new(path).canonicalize().ok(),
            Some(resolved(&catalog, system)),
            "{answer}"
        );
    }
}
