use std::fs;
use std::process::Command;

use super::{Api, RUSTDOC_FLAGS};
use crate::process::output;

const RELEASED: &str = "
    mod private {
        pub struct Name(u8);
        pub trait Sealed {}
        pub struct Raw;
        impl Sealed for Name {}
        impl From<Raw> for Name { fn from(_: Raw) -> Self { todo!() } }
        impl From<Name> for Raw { fn from(_: Name) -> Self { todo!() } }
    }
    pub use private::Name;
    #[doc(hidden)] pub mod internal { pub use crate::private::{Raw, Sealed}; }

    impl Name {
        pub fn new(text: &str) -> Self { todo!() }
        pub const fn len(&self) -> usize { 0 }
        #[doc(hidden)] pub fn raw(&self) {}
    }
    #[derive(Clone)] pub struct Point { pub x: u8 }
    #[non_exhaustive] pub struct Options { pub depth: u8 }
    pub enum Side { Left }
    #[non_exhaustive] pub enum Kind { Io }
    pub struct List<T>(Vec<T>);
    impl<T: Clone> List<T> { pub fn first(&self) -> T { todo!() } }
    pub trait Visit { fn enter(&self); }
    pub trait Node: internal::Sealed { fn name(&self) -> Name { todo!() } }
";

fn api(source: &str) -> Api {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("sample.rs"), source).unwrap();
    let mut rustdoc = Command::new("rustdoc");
    rustdoc.current_dir(&folder).env("RUSTC_BOOTSTRAP", "1").args(RUSTDOC_FLAGS);
    output(rustdoc.args(["--edition=2024", "sample.rs"])).unwrap();
    Api::read(&[folder.path().join("doc/sample.json")]).unwrap()
}

fn missing_after(released: &Api, from: &str, to: &str) -> String {
    assert!(RELEASED.contains(from), "`{from}` is not in the sample");
    Vec::from_iter(released.missing_from(&api(&RELEASED.replace(from, to)))).join("\n")
}

#[test]
fn breaking_changes_are_reported() {
    let released = api(RELEASED);
    for (from, to, expected) in [
        ("pub fn new", "fn new", "Name::new"),
        ("pub fn new", "#[doc(hidden)] pub fn new", "Name::new"),
        ("text: &str", "text: String", "Name::new"),
        ("const fn len", "fn len", "const fn sample::Name::len"),
        ("pub x: u8", "pub x: u16", "Point::x"),
        ("#[derive(Clone)]", "", "Clone for sample::Point"),
        ("Name(u8)", "Name(*const u8)", "Send for sample::Name"),
        ("T: Clone", "T: Copy", "List<T>::first"),
        ("{ Left }", "{ Left, Right }", "Side (is complete with"),
        ("pub enum Side", "#[non_exhaustive] pub enum Side", "Side (is complete with"),
        ("pub x: u8", "pub x: u8, pub y: u8", "Point (is complete with"),
        ("pub x: u8", "pub x: u8, y: u8", "Point (is complete with"),
        ("fn enter(&self);", "fn enter(&self); fn leave(&self);", "Visit (is complete with"),
        ("fn enter(&self);", "fn enter(&self); fn all<T>(&self) {}", "Visit (is dyn compatible"),
    ] {
        let missing = missing_after(&released, from, to);
        assert!(missing.contains(expected), "`{from}` to `{to}` gave `{missing}`");
    }
}

#[test]
fn compatible_changes_are_not() {
    let released = api(RELEASED);
    for (from, to) in [
        ("private", "inner"),
        ("Sealed", "Closed"),
        ("Raw", "Bytes"),
        ("pub trait Sealed", "#[doc(hidden)] pub trait Sealed"),
        ("impl Sealed for Name {}", ""),
        ("impl From<Raw> for Name", "impl Name"),
        ("impl From<Name> for Raw", "impl Raw"),
        ("fn raw", "fn bytes"),
        ("text: &str", "name: &str"),
        (
            "<T: Clone> List<T> { pub fn first(&self) -> T",
            "<U: Clone> List<U> { pub fn first(&self) -> U",
        ),
        ("Name(u8);", "Name { bytes: Vec<u8> }"),
        ("pub fn new", "pub const fn new"),
        ("pub use private::Name;", "pub use private::Name; pub mod more { pub use crate::Side; }"),
        ("{ Io }", "{ Io, Syntax }"),
        ("pub depth: u8", "pub depth: u8, pub width: u8"),
        ("#[non_exhaustive] pub enum", "pub enum"),
        ("fn enter(&self);", "fn enter(&self); fn leave(&self) {}"),
        ("#[derive(Clone)]", "impl Clone for Point { fn clone(&self) -> Self { todo!() } }"),
    ] {
        assert_eq!(missing_after(&released, from, to), "", "`{from}` to `{to}`");
    }
}
