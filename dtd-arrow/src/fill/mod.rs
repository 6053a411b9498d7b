//! From checked events to columns, with no tree between.
//!
//! ```text
//! Records ──> Rows ──> a cursor for each selection ──> filler ──> columns ──> RecordBatch
//! ```

mod columns;
mod cursor;
mod filler;
mod leaf;

use std::vec;

use arrow_array::RecordBatch;
use dtd_xml::internal::{Current, Problem, RecordSink};

use crate::plan::Plan;
use columns::Columns;
use cursor::Cursor;

/// A batch is full at this many bytes. Each costs time for every column, and a larger leaves the cache.
const BATCH_SIZE: usize = 4 << 20;

/// The sink that makes a row of each record.
pub(crate) struct Rows<'p> {
    plan: &'p Plan,
    columns: Columns<'p>,
    cursors: Vec<Cursor<'p>>,
    is_in_record: bool,
    problems: Vec<Problem>,
}

impl<'p> Rows<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        let (columns, cursors) = (Columns::new(&plan.layout), Cursor::all(plan));
        Self { plan, columns, cursors, is_in_record: false, problems: Vec::new() }
    }

    pub fn is_full(&self) -> bool {
        self.columns.size() >= BATCH_SIZE
    }

    /// The rows that were kept, if there are any.
    pub fn take_batch(&mut self) -> Option<RecordBatch> {
        self.columns.take_batch(&self.plan.schema)
    }

    pub fn take_problems(&mut self) -> vec::Drain<'_, Problem> {
        self.problems.drain(..)
    }
}

impl<'p> RecordSink<'p> for Rows<'p> {
    #[inline]
    fn start(&mut self, id: u32, element: &mut Current<'_, 'p>) {
        if !std::mem::replace(&mut self.is_in_record, true)
            && let Some(kind) = self.plan.kind
        {
            self.columns.set_text(kind, self.columns.row(), element.name());
        }
        self.cursors.iter_mut().for_each(|cursor| cursor.start(id, element, &mut self.columns));
    }

    #[inline]
    fn text(&mut self, text: &str) {
        self.cursors.iter_mut().for_each(|cursor| cursor.text(text));
    }

    #[inline]
    fn end(&mut self, element: &mut Current<'_, 'p>) {
        self.cursors.iter_mut().for_each(|cursor| cursor.end(element, &mut self.columns));
    }

    #[inline]
    fn size(&self) -> usize {
        self.columns.row_size() + self.cursors.iter().map(Cursor::size).sum::<usize>()
    }

    fn keep(&mut self) {
        self.is_in_record = false;
        self.columns.keep_row();
    }

    fn discard(&mut self) {
        (self.is_in_record, self.cursors) = (false, Cursor::all(self.plan));
        self.columns.discard_row();
    }

    fn report(&mut self, problem: Problem) {
        self.problems.push(problem);
    }
}
