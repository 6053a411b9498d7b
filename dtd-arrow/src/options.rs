//! What a table is to hold.

use dtd_xml::{Error, Validator};

use crate::{Table, ValueType};

/// Options for a [`Table`].
///
/// A path leads from the record to an element or an attribute: names joined by `/`, with `//` for any
/// depth and `@` for an attribute, as in `front//contrib/@id`. `.` is the record itself.
#[derive(Clone, Debug)]
#[must_use]
pub struct TableOptions {
    pub(crate) records: Vec<String>,
    /// Each column's name, if it was given, and its path.
    pub(crate) selections: Vec<(Option<String>, String)>,
    pub(crate) types: Vec<(String, ValueType)>,
    pub(crate) markup: Vec<String>,
    pub(crate) entity_codes: bool,
    pub(crate) is_flat: bool,
    pub(crate) max_columns: usize,
}

impl TableOptions {
    /// All the columns of no record yet.
    pub fn new() -> Self {
        Self {
            records: Vec::new(),
            selections: Vec::new(),
            types: Vec::new(),
            markup: Vec::new(),
            entity_codes: false,
            is_flat: false,
            max_columns: 1000,
        }
    }

    /// Makes a row of each element with this `name` that is in no other record. It may be the root.
    /// With several names, a column `element` tells the kinds apart.
    pub fn record(mut self, name: impl Into<String>) -> Self {
        self.records.push(name.into());
        self
    }

    /// Gives only the columns that are selected. This one is named like the path's last step.
    ///
    /// It is a list, unless the DTD has one place for it and that does not repeat. An element that
    /// holds text gives that alone, and so does any other if the path ends in `/text()`.
    pub fn select(mut self, path: impl Into<String>) -> Self {
        self.selections.push((None, path.into()));
        self
    }

    /// As [`select`](Self::select), with the name `column`.
    pub fn select_as(mut self, column: impl Into<String>, path: impl Into<String>) -> Self {
        self.selections.push((Some(column.into()), path.into()));
        self
    }

    /// Parses the text or the attributes at `path`, which may be a selected column's name too. A value
    /// that does not fit makes its record bad, or in lenient reading is null with a warning.
    pub fn value_type(mut self, path: impl Into<String>, value_type: ValueType) -> Self {
        self.types.push((path.into(), value_type));
        self
    }

    /// Gives the content of the elements at `path`, or of a selected column, as inner XML.
    pub fn markup(mut self, path: impl Into<String>) -> Self {
        self.markup.push(path.into());
        self
    }

    /// As [`ReadOptions::entity_codes`](dtd_xml::ReadOptions::entity_codes).
    pub fn entity_codes(mut self, enabled: bool) -> Self {
        self.entity_codes = enabled;
        self
    }

    /// Gives a selected element's text where it would be a struct, as CSV needs.
    pub fn flat(mut self, enabled: bool) -> Self {
        self.is_flat = enabled;
        self
    }

    /// The budget of columns, at any depth: by default 1,000. An element that would go beyond it is a
    /// string of inner XML. The record's own attributes and children always get theirs.
    pub fn max_columns(mut self, count: usize) -> Self {
        self.max_columns = count;
        self
    }

    /// The table for the DTD that `reader` [was given](Validator::dtd). Documents are read with its
    /// options and limits.
    pub fn build(&self, reader: Validator) -> Result<Table, Error> {
        Table::new(reader, self)
    }
}

impl Default for TableOptions {
    fn default() -> Self {
        Self::new()
    }
}
