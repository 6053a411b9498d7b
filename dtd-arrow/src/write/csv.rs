//! CSV that is safe to open in a spreadsheet.

use std::borrow::Cow;

use arrow_array::RecordBatch;
use arrow_schema::{DataType, Schema};
use dtd_xml::Error;

use super::{Cell, Failure};
use crate::Table;

/// How [CSV](crate::Writer::csv) spells lists and text.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct CsvOptions {
    list_separator: char,
    guards_formulas: bool,
}

impl CsvOptions {
    /// Lists are joined by `|`, and formulas are guarded.
    pub fn new() -> Self {
        Self { list_separator: '|', guards_formulas: true }
    }

    /// Joins a list's items by `separator`. Within an item, that and `\` get a `\` before them.
    pub fn list_separator(mut self, separator: char) -> Self {
        self.list_separator = separator;
        self
    }

    /// Puts a `'` before text that begins with `=`, `+`, `-` or `@`, which a spreadsheet would run.
    pub fn guard_formulas(mut self, enabled: bool) -> Self {
        self.guards_formulas = enabled;
        self
    }

    /// Fails unless `table` can be written with these options. The command asks before it opens a file.
    #[doc(hidden)]
    pub fn check(&self, table: &Table) -> Result<(), Error> {
        if self.list_separator == '\\' {
            return Err(
                Error::usage("`\\` escapes the separator of lists").with_help("choose another")
            );
        }
        let is_struct = |data_type: &DataType| match data_type {
            DataType::List(item) => item.data_type().is_nested(),
            other => other.is_nested(),
        };
        match table.schema().fields().iter().find(|field| is_struct(field.data_type())) {
            None => Ok(()),
            Some(field) => {
                Err(Error::usage(format!("CSV cannot hold the nested column `{}`", field.name()))
                    .with_help("name the columns with `--select COLUMN=PATH`"))
            }
        }
    }

    pub(super) fn write_header(&self, schema: &Schema, out: &mut Vec<u8>) -> Result<(), Failure> {
        let mut writer = csv::Writer::from_writer(out);
        let names =
            schema.fields().iter().map(|field| self.guarded(field.name().into()).into_owned());
        writer.write_record(names)?;
        Ok(writer.flush()?)
    }

    pub(super) fn write_rows(&self, batch: &RecordBatch, out: &mut Vec<u8>) -> Result<(), Failure> {
        let mut writer = csv::Writer::from_writer(out);
        for row in 0..batch.num_rows() {
            for column in batch.columns() {
                let cell = Cell::new(column, row);
                let (is_text, text) =
                    (matches!(cell, Cell::Text(_) | Cell::List(_)), self.spelled(cell)?);
                writer.write_field(&*if is_text { self.guarded(text) } else { text })?;
            }
            writer.write_record(None::<&str>)?;
        }
        Ok(writer.flush()?)
    }

    fn spelled<'a>(&self, cell: Cell<'a>) -> Result<Cow<'a, str>, Failure> {
        Ok(match cell {
            Cell::Null => "".into(),
            Cell::Text(text) => text.into(),
            Cell::Date(date) => date.to_string().into(),
            Cell::List(items) => {
                let mut joined = String::new();
                for (place, item) in items.enumerate() {
                    joined.extend((place > 0).then_some(self.list_separator));
                    for c in self.spelled(item)?.chars() {
                        joined.extend((c == self.list_separator || c == '\\').then_some('\\'));
                        joined.push(c);
                    }
                }
                joined.into()
            }
            other => serde_json::to_string(&other)?.into(),
        })
    }

    /// Spreadsheets pass over white space, and some take the full-width signs too.
    fn guarded<'a>(&self, text: Cow<'a, str>) -> Cow<'a, str> {
        let could_run = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            || text.starts_with(['\t', '\r']);
        if self.guards_formulas && could_run { format!("'{text}").into() } else { text }
    }
}

impl Default for CsvOptions {
    fn default() -> Self {
        Self::new()
    }
}
