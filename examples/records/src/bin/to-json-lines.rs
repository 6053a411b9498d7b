//! Converts gzip files of books to JSON Lines. For another format, change the two types.
//!
//! `cargo run -p example-records --bin to-json-lines FILE.xml.gz...`

use example_records::library::{Book, Library};
use example_records::{Result, json_lines};

fn main() -> Result<()> {
    let files = Vec::from_iter(std::env::args_os().skip(1).map(Into::into));
    println!("{} records", json_lines::convert_all::<Library, Book>(&files)?);
    Ok(())
}
