//! External entities are read only where the caller allows.

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind, ReadOptions, Validator};

use crate::shop::P;
use crate::{assert_says, folder_with};

const FILES: [(&str, &str); 5] = [
    ("book/one.xml", "<?xml encoding='UTF-8'?>one <b>&two;</b>"),
    ("book/parts/more.ent", "<!ENTITY two SYSTEM 'two%20b.xml'>"),
    ("book/parts/two b.xml", "two"),
    ("book-private/secret.xml", "secret"),
    ("secret.xml", "secret"),
];

fn including(system: &str) -> String {
    format!("<!DOCTYPE p [<!ENTITY it SYSTEM '{system}'>]><p>&it;</p>")
}

#[test]
fn entities_resolve_against_the_file_that_declares_them() {
    let folder = folder_with(&FILES);
    let (book, xml) = (
        folder.path().join("book"),
        including("one.xml").replace("[", "[<!ENTITY % m SYSTEM 'parts/more.ent'>%m;"),
    );
    std::fs::write(book.join("main.xml"), &xml).unwrap();
    let options = ReadOptions::new().allow_files_in(&book);
    assert_eq!(
        options.read_file::<P>(book.join("main.xml")).unwrap().root.text_content(),
        "one two"
    );
    assert_eq!(options.read_str::<P>(&xml).unwrap().root.text_content(), "one two");

    let error = P::from_xml_file(book.join("main.xml")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Refused);
    assert_says(&error, "allow_files_in");
}

#[test]
#[cfg(unix)]
fn nothing_outside_the_allowed_folder_is_read() {
    let folder = folder_with(&FILES);
    let (book, secret) = (folder.path().join("book"), folder.path().join("secret.xml"));
    std::os::unix::fs::symlink(&secret, book.join("link.xml")).unwrap();
    std::os::unix::fs::symlink(folder.path(), book.join("up")).unwrap();
    assert!(
        std::process::Command::new("mkfifo").arg(book.join("pipe")).status().unwrap().success()
    );
    let read = |system: &str| -> Result<_, Error> {
        ReadOptions::new().allow_files_in(&book).read_str::<P>(&including(system))
    };
    let secret = secret.to_str().unwrap();
    for system in [
        "../secret.xml",
        "..\\secret.xml",
        "%2E%2E/secret.xml",
        "../missing.xml",
        "gone/../../secret.xml",
        "../book-private/secret.xml",
        "link.xml",
        "up/secret.xml",
        "pipe",
        "parts",
        secret,
        &format!("file://{secret}"),
        &format!("FILE:{secret}"),
        "file://example.invalid/x",
        "//example.invalid/x",
        "http://example.invalid/x",
        "urn:x",
    ] {
        assert_eq!(read(system).unwrap_err().kind(), ErrorKind::Refused, "{system}");
    }
    assert_eq!(read("missing.xml").unwrap_err().kind(), ErrorKind::Io);
    assert!(read("up/book/parts/../parts/two b.xml").is_ok());
    assert!(read(&format!("file://{}/parts/two%20b.xml", book.display())).is_ok());
}

#[test]
fn a_resolver_supplies_entities_from_anywhere() {
    let options = ReadOptions::new().resolver(|id| match id.system_id() {
        Some("urn:known") => Ok(Some(b"<b>found</b>".to_vec())),
        Some("urn:broken") => Err(std::io::Error::other("no database")),
        _ => Ok(None),
    });
    let read = |system| options.read_str::<P>(&including(system));
    assert_eq!(read("urn:known").unwrap().root.text_content(), "found");
    assert_says(&read("urn:broken").unwrap_err(), "no database");
    assert_eq!(read("other.xml").unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn an_error_in_an_entity_names_its_file_and_the_reference() {
    let folder = folder_with(&[("main.xml", &including("part.xml")), ("part.xml", "\n\n <key/>")]);
    let error = ReadOptions::new()
        .allow_files_in(folder.path())
        .read_file::<P>(folder.path().join("main.xml"))
        .unwrap_err();
    assert_says(&error, "part.xml:3:2");
    assert_says(&error, "included by &it; at");
}

#[test]
fn a_shared_dtd_gives_no_document_another_ones_rights() {
    let document = "<!DOCTYPE a SYSTEM '../one/a.dtd'><a/>";
    let folder = folder_with(&[
        ("one/a.dtd", "<!ELEMENT a EMPTY>"),
        ("one/doc.xml", document),
        ("two/doc.xml", document),
    ]);
    let validator = Validator::new().allow_document_folder(true);
    assert!(validator.validate_file(folder.path().join("one/doc.xml")).is_valid());
    assert_eq!(
        validator.validate_file(folder.path().join("two/doc.xml")).errors()[0].kind(),
        ErrorKind::Refused
    );
}

#[test]
#[cfg(unix)]
fn what_lies_outside_changes_no_verdict() {
    let folder = folder_with(&[("book/part.xml", "part"), ("outside/exists/x", "")]);
    let book = folder.path().join("book");
    std::os::unix::fs::symlink(&book, folder.path().join("outside/link")).unwrap();
    let read = |system: String| {
        let document = ReadOptions::new().allow_files_in(&book).read_str::<P>(&including(&system));
        document.map(|document| document.root.text_content()).map_err(|error| error.kind())
    };
    for name in ["exists", "absent", "link"] {
        assert_eq!(read(format!("../outside/{name}/../../book/part.xml")), Ok("part".into()));
        assert_eq!(read(format!("../outside/{name}/../../book/gone.xml")), Err(ErrorKind::Io));
        assert_eq!(read(format!("../outside/{name}/part.xml")), Err(ErrorKind::Refused));
    }
}

#[test]
#[cfg(unix)]
fn the_callers_own_links_are_followed() {
    let xml = including("../shared/part.xml");
    let folder = folder_with(&[("v1/docs/main.xml", &xml), ("store/part.xml", "part")]);
    let at = |path: &str| folder.path().join(path);
    std::os::unix::fs::symlink("v1", at("current")).unwrap();
    std::os::unix::fs::symlink("../store", at("v1/shared")).unwrap();
    std::os::unix::fs::symlink("loop.xml", at("store/loop.xml")).unwrap();
    let options = ReadOptions::new().allow_files_in(at("v1/shared"));
    let document = options.read_file::<P>(at("current/docs/main.xml")).unwrap();
    assert_eq!(document.root.text_content(), "part");
    assert_eq!(
        options.read_str::<P>(&including("loop.xml")).unwrap_err().kind(),
        ErrorKind::Refused
    );
}

mod notice {
    dtd_xml::dtd!("fixtures/notice/notice.dtd");
}

#[test]
fn an_entity_of_the_compiled_dtd_is_beside_the_dtd() {
    let home = crate::fixture("notice");
    let body = "<notice>&terms; &seal;</notice>";
    let doctype = |system: &str| format!("<!DOCTYPE notice SYSTEM '{system}'>{body}");
    let docs = folder_with(&[
        ("terms.txt", "another"),
        ("seal.txt", "another"),
        ("parts/seal.txt", "another"),
        ("local.xml", &doctype(home.join("notice.dtd").to_str().unwrap())),
        ("absent.xml", &doctype("notice.dtd")),
        ("url.xml", &doctype("http://example.invalid/notice.dtd")),
        ("bare.xml", body),
    ]);
    let beside_document = ReadOptions::new().allow_files_in(docs.path());
    for name in ["local.xml", "absent.xml", "url.xml", "bare.xml"] {
        let read =
            |options: ReadOptions| options.read_file::<notice::Notice>(docs.path().join(name));
        for options in [
            beside_document.clone().allow_files_in(&home),
            beside_document.clone().allow_files_in(crate::fixture("")).dtd_folder(&home),
        ] {
            assert_eq!(read(options).unwrap().root.text, "No refunds. Sealed.", "{name}");
        }
        let error = read(beside_document.clone()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert_says(&error, "`ReadOptions::dtd_folder`");
    }
    let wide = ReadOptions::new().allow_files_in(crate::fixture(""));
    assert!(wide.read_file::<notice::Notice>(docs.path().join("local.xml")).is_ok());
}

#[test]
fn an_entity_of_an_inline_dtd_is_never_one_of_two() {
    dtd_xml::dtd!(inline = "<!ELEMENT a (#PCDATA)> <!ENTITY e SYSTEM 'e.txt'>");
    let folder = folder_with(&[
        ("one/e.txt", "one"),
        ("two/e.txt", "two"),
        ("two/doc.xml", "<!DOCTYPE a SYSTEM '../one/a.dtd'><a>&e;</a>"),
    ]);
    let allowing = |names: &[&str]| {
        names
            .iter()
            .map(|name| folder.path().join(name))
            .fold(ReadOptions::new(), ReadOptions::allow_files_in)
    };
    assert_eq!(allowing(&["one"]).read_str::<A>("<a>&e;</a>").unwrap().root.text, "one");
    assert!(allowing(&["one", "two"]).read_str::<A>("<a>&e;</a>").is_err());
    let document = folder.path().join("two/doc.xml");
    assert_eq!(allowing(&["two", "one"]).read_file::<A>(&document).unwrap().root.text, "one");
    assert!(allowing(&["two"]).read_file::<A>(&document).is_err());
}
