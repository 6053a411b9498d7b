//! The rows of one input, a batch at a time.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;

use arrow_array::{RecordBatch, RecordBatchReader};
use arrow_schema::{ArrowError, SchemaRef};
use dtd_xml::Error;
use dtd_xml::internal::{Input, Problem, Records};

use crate::Table;
use crate::fill::Rows;

/// A [`RecordBatchReader`] over one input. Make one with [`Table::read`].
///
/// An error is the last item, and is an [`ArrowError::ExternalError`] that holds a [`dtd_xml::Error`].
/// A bad record is one, unless you [go on](Self::on_problem) after such.
#[must_use = "rows are read only as they are iterated"]
pub struct Batches<R, F = fn(Error)> {
    input: Input<R>,
    reading: Reading,
    on_problem: Option<F>,
    counts: Counts,
    /// How the reading has ended. An error waits for the rows before it.
    ending: Option<Result<(), Error>>,
}

/// What has come of an input so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The records that became rows.
    pub rows: u64,
    /// The records that were bad.
    pub skipped: u64,
    /// The errors that were in no record.
    pub other_errors: u64,
    /// What lenient reading or recovery has passed over or mended.
    pub warnings: u64,
}

type Stages<'t> = (Records<'t>, Rows<'t>);

self_cell::self_cell! {
    /// It owns its table, since Arrow's consumers want a reader that borrows nothing.
    struct Reading {
        owner: Table,
        #[not_covariant]
        dependent: Stages,
    }
}

impl<R> Batches<R> {
    pub(crate) fn new(table: Table, input: Input<R>) -> Self {
        let reading = Reading::new(table, |table| {
            let plan = table.plan();
            (Records::new(table.reader(), &plan.records, plan.entity_codes), Rows::new(plan))
        });
        Self { input, reading, on_problem: None, counts: Counts::default(), ending: None }
    }

    /// Skips bad records, and goes on after any other validity error. `handle` gets each error, and each
    /// warning, which has a [`repair`](Error::repair). What is left as an item is that the input cannot
    /// be read to its end.
    pub fn on_problem<F: FnMut(Error)>(self, handle: F) -> Batches<R, F> {
        let Self { input, reading, counts, ending, .. } = self;
        Batches { input, reading, on_problem: Some(handle), counts, ending }
    }
}

impl<R: Read, F: FnMut(Error)> Batches<R, F> {
    /// The counts so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// As [`next`](Iterator::next), with the error as it is.
    pub fn next_batch(&mut self) -> Result<Option<RecordBatch>, Error> {
        let Self { input, reading, on_problem, counts, ending } = self;
        reading.with_dependent_mut(|_, (records, rows)| {
            while ending.is_none() && !rows.is_full() {
                let has_more = records.advance(input, rows);
                let handled =
                    rows.take_problems().try_for_each(|it| handle(it, counts, on_problem.as_mut()));
                *ending = match handled.and(has_more) {
                    Ok(has_more) => (!has_more).then_some(Ok(())),
                    Err(error) => Some(Err(error)),
                };
            }
            let Some(batch) = rows.take_batch() else {
                return ending.replace(Ok(())).transpose().map(|_| None);
            };
            counts.rows += batch.num_rows() as u64;
            Ok(Some(batch))
        })
    }
}

fn handle(
    problem: Problem,
    counts: &mut Counts,
    on_problem: Option<&mut impl FnMut(Error)>,
) -> Result<(), Error> {
    let (count, error, is_warning) = match problem {
        Problem::BadRecord(error) => (&mut counts.skipped, error, false),
        Problem::Elsewhere(error) => (&mut counts.other_errors, error, false),
        Problem::Warning(warning) => (&mut counts.warnings, warning, true),
        Problem::MoreWarnings(more) => {
            counts.warnings += more;
            return Ok(());
        }
    };
    *count += 1;
    match on_problem {
        Some(on_problem) => on_problem(error),
        None if is_warning => {}
        None => return Err(error),
    }
    Ok(())
}

impl<R: Read, F: FnMut(Error)> Iterator for Batches<R, F> {
    type Item = Result<RecordBatch, ArrowError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_batch().map_err(|error| ArrowError::ExternalError(Box::new(error))).transpose()
    }
}

impl<R: Read, F: FnMut(Error)> FusedIterator for Batches<R, F> {}

impl<R: Read, F: FnMut(Error)> RecordBatchReader for Batches<R, F> {
    fn schema(&self) -> SchemaRef {
        self.reading.borrow_owner().schema()
    }
}

impl<R, F> fmt::Debug for Batches<R, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batches").field("counts", &self.counts).finish_non_exhaustive()
    }
}
