//! Reads a list of people, changes it, and writes it to standard output with no other change.
//!
//! `cargo run -p example-people [FILE]`

use dtd_xml::Error;
use dtd_xml::prelude::*;
use people::{PeopleList, Person, PersonRole};

mod people {
    dtd_xml::dtd!("people.dtd");
}

fn main() -> Result<(), Error> {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/people.xml");
    let path = std::env::args_os().nth(1).unwrap_or_else(|| sample.into());
    let mut document = PeopleList::edit(path)?;

    for person in &mut document.root.person {
        eprintln!(
            "{}",
            format!("{} ({}) {}", person.name, person.role, person.note.plain_text()).trim_end()
        );
        person.role = PersonRole::Member;
    }
    document.root.person.push(Person::new("C. Example").with_birthdate("2008-11-27"));

    document.write_xml(std::io::stdout())
}
