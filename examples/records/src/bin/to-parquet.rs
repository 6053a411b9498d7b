//! Writes the books on standard input as Parquet, as `dtd convert` would.
//!
//! `cargo run -p example-records --bin to-parquet < examples/records/data/library.xml > books.parquet`

use std::io::{stdin, stdout};

use dtd_arrow::{TableOptions, ValueType, Writer};
use dtd_xml::{Error, Loader, Validator};

fn main() -> Result<(), Error> {
    let dtd = Loader::new().load_str(include_str!("../../data/library.dtd"))?;
    let options = TableOptions::new().record("book").value_type("year", ValueType::Int);
    let table = options.build(Validator::new().dtd(dtd))?;

    let mut batches = table.read(stdin(), None).on_problem(|error| eprintln!("skipped: {error}"));
    let mut writer = Writer::parquet(stdout(), &table)?;
    while let Some(batch) = batches.next_batch()? {
        writer.write(&batch)?;
    }
    writer.finish().map(drop)
}
