//! Copies the books of this century from standard input to standard output, in flat memory.
//!
//! `cargo run -p example-records --bin filter < examples/records/data/library.xml`

use std::io::{stdin, stdout};

use dtd_xml::prelude::*;
use dtd_xml::{Error, ErrorKind};

dtd_xml::dtd!("data/library.dtd", types = { "year" => u16 });

fn main() -> Result<(), Error> {
    let books = Library::stream::<Book>(stdin());
    let mut out = Library::stream_writer(stdout());
    for (name, value) in books.root_attributes() {
        out.set_attribute(name, value)?;
    }
    for book in books {
        match book {
            Ok(book) if book.year.text > 2000 => out.write(&book)?,
            Ok(_) => {}
            Err(error) if error.kind() == ErrorKind::Invalid => eprintln!("skipped: {error}"),
            Err(error) => return Err(error),
        }
    }
    out.finish().map(drop)
}
