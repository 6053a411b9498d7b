//! A table's columns, and the way to its rows.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use arrow_schema::SchemaRef;
use dtd_xml::{Error, Validator};

use crate::plan::{self, Plan};
use crate::{Batches, Column, TableOptions};

/// The columns for some records of a DTD. Make one with [`TableOptions`].
///
/// It is cheap to clone, and can serve many threads.
#[derive(Clone)]
pub struct Table(Arc<Shared>);

struct Shared {
    reader: Validator,
    plan: Plan,
}

impl Table {
    pub(crate) fn new(reader: Validator, options: &TableOptions) -> Result<Self, Error> {
        let dtd = reader.given_dtd().ok_or_else(|| {
            Error::usage("a table needs a DTD").with_help("give it with `Validator::dtd`")
        })?;
        let plan = plan::plan(dtd, options)?;
        Ok(Self(Arc::new(Shared { reader, plan })))
    }

    /// The schema of every batch.
    pub fn schema(&self) -> SchemaRef {
        self.0.plan.schema.clone()
    }

    /// The columns that hold values, at any depth and in the schema's order. For the command's notes.
    #[doc(hidden)]
    pub fn columns(&self) -> Vec<Column> {
        self.0.plan.layout.describe()
    }

    /// The rows in `source`, which needs no buffering. `path` names it in errors, and relative
    /// references start from there.
    pub fn read<R: Read>(&self, source: R, path: Option<&Path>) -> Batches<R> {
        Batches::new(self.clone(), self.0.reader.input(source, path))
    }

    pub(crate) fn reader(&self) -> &Validator {
        &self.0.reader
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.0.plan
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("columns", &self.columns()).finish_non_exhaustive()
    }
}
