//! Reads a list of people, changes it, and writes it to standard output.
//!
//! `cargo run -p example-people [FILE]`

use dtd_xml::prelude::*;
use dtd_xml::{Error, ReadOptions, WriteOptions};
use people::{PeopleList, Person, PersonRole};

mod people {
    dtd_xml::dtd!("people.dtd");
}

fn main() -> Result<(), Error> {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/people.xml");
    let path = std::env::args_os().nth(1).unwrap_or_else(|| sample.into());
    let mut document = ReadOptions::new().read_file::<PeopleList>(path)?;

    for person in &mut document.root.person {
        eprintln!(
            "{}",
            format!("{} ({}) {}", person.name, person.role, person.note.text_content()).trim_end()
        );
        person.role = PersonRole::Member;
    }
    document.root.person.push(Person::new("C. Example").with_birthdate("2008-11-27"));

    document.write_xml_with(std::io::stdout(), &WriteOptions::new().indent(2))
}
