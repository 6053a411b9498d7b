//! XML records as Arrow batches and Parquet, with the table's schema from the DTD.
//!
//! The columns come from the DTD and the options alone, so every file gives the same. They are filled
//! straight from the validating reader, in flat memory.
//!
//! ```
//! use dtd_arrow::{TableOptions, ValueType, Writer};
//! use dtd_xml::{Loader, Validator};
//!
//! let dtd = Loader::new().load_str(
//!     "<!ELEMENT shelf (book*)> <!ELEMENT book (title, year?)>
//!      <!ELEMENT title (#PCDATA | i)*> <!ELEMENT i (#PCDATA)> <!ELEMENT year (#PCDATA)>",
//! )?;
//! let options = TableOptions::new().record("book").value_type("year", ValueType::Int);
//! let table = options.build(Validator::new().dtd(dtd))?;
//!
//! let xml = "<shelf><book><title>On <i>Moss</i></title><year>2019</year></book></shelf>";
//! let mut writer = Writer::json_lines(Vec::new()); // or `Writer::parquet(file, &table)?`
//! for batch in table.read(xml.as_bytes(), None) {
//!     writer.write(&batch?)?;
//! }
//! assert_eq!(writer.finish()?, b"{\"title\":\"On Moss\",\"year\":2019}\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batches;
mod fill;
mod options;
mod plan;
mod table;
mod value;
mod write;

pub use batches::{Batches, Counts};
pub use options::TableOptions;
#[doc(hidden)]
pub use plan::{Column, Cut};
pub use table::Table;
pub use value::ValueType;
pub use write::{CsvOptions, Writer};
pub use {arrow_array, arrow_schema};
