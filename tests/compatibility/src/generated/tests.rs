//! Each change is made to a small sample of released code, which is then compiled as today's.

use std::path::Path;

use super::{Witnesses, items};
use crate::process::cargo;

const RELEASED: &str = r#"
    #[derive(Debug, Clone)]
    pub struct Book { pub title: Title, pub r#type: ::std::boxed::Box<Kind> }
    #[derive(Debug, Clone)]
    pub struct Title { pub text: ::dtd_xml::Text }
    #[derive(Debug, Clone, Copy)]
    pub enum Kind { Hard, Soft }
    pub enum Part { Title(Title) }
    pub type BookType = Kind;
    pub trait WithId: Sized {
        fn with_id(self, value: impl ::core::convert::Into<Kind>) -> Self { self }
    }
    const _: () = {
        impl Book {
            pub const VERSION: &'static str = "1";
            pub fn with_title(self, value: impl ::core::convert::Into<Title>) -> Self { self }
        }
        impl WithId for Book {}
        impl ::core::convert::From<Title> for Part { fn from(_: Title) -> Self { todo!() } }
        impl Title { pub fn new(text: impl ::core::convert::Into<::dtd_xml::Text>) -> Self { todo!() } }
        ::dtd_xml::v1::text! { plain Title }
        ::dtd_xml::v1::enumeration! { Kind { Hard = "hard", Soft = "soft", } }
    };
"#;

const BREAKS: [(&str, &str, &str); 16] = [
    ("renamed-field", "pub title:", "pub name:"),
    ("private-field", "pub title:", "title:"),
    ("added-field", "pub title:", "pub year: u8, pub title:"),
    ("unboxed-field", "::std::boxed::Box<Kind>", "Kind"),
    ("boxed-variant", "Title(Title)", "Title(Box<Title>)"),
    ("added-variant", "Title(Title)", "Title(Title), Other"),
    ("non-exhaustive", "pub enum Part", "#[non_exhaustive] pub enum Part"),
    ("other-alias", "BookType = Kind", "BookType = Part"),
    ("other-constant", "\"1\"", "\"2\""),
    ("other-value", "\"soft\"", "\"limp\""),
    ("narrower-method", "impl ::core::convert::Into<Title>", "Title"),
    ("renamed-trait-method", "with_id", "with_key"),
    ("no-trait-impl", "impl WithId for Book {}", ""),
    ("no-conversion", "impl ::core::convert::From<Title> for Part", "impl Part"),
    ("no-macro-conversion", "plain Title", "display Title"),
    ("no-derive", "#[derive(Debug, Clone)]\n    pub struct Book", "pub struct Book"),
];

#[test]
fn a_witness_refuses_breaks_but_not_another_layout() {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let witnesses = Witnesses::new(folder.path().to_owned(), &repository).unwrap();
    let add = |name: &str, code: &str| {
        witnesses.add_library(Path::new(name), &format!("#![allow(unused)] {code}")).unwrap();
        witnesses.add_witness(Path::new(name), "sample", RELEASED).unwrap();
    };
    add("moved", &format!("mod inner {{ {RELEASED} }} pub use inner::*; pub struct Added;"));
    for (name, from, to) in BREAKS {
        add(name, &RELEASED.replace(from, to));
    }

    let mut cargo = cargo(folder.path(), &repository.join("target/compatibility/target"));
    let output = cargo.args(["check", "--keep-going", "--color=never"]).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(!errors.contains("could not compile `from-moved`"), "{errors}");
    for (name, ..) in BREAKS {
        let refusal = format!("could not compile `from-{name}` (bin");
        assert!(errors.contains(&refusal), "{name} was not refused:\n{errors}");
    }
}

#[test]
fn code_that_is_not_understood_is_an_error() {
    for (code, expected) in [
        ("", "no public types"),
        ("pub mod inner {}", "unknown item"),
        ("const _: () = { ::dtd_xml::v9::element! { A } };", "unknown macro"),
        ("impl A { pub fn len(&self) -> usize { 0 } }", "unknown method"),
    ] {
        let error = items::witness(code).err().expect(code).to_string();
        assert!(error.contains(expected), "{error}");
    }
}
