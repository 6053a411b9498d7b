//! What validation has found in one input.

use super::events::Problems;
use crate::{Error, ErrorKind};

/// What a [`Validator`](crate::Validator) found in one document, or in all those of one input.
#[derive(Clone, Debug)]
#[must_use]
pub struct Report {
    errors: Vec<Error>,
    omitted: u64,
    warnings: Vec<Error>,
    omitted_warnings: u64,
    /// How many of each are kept.
    most: usize,
}

impl Report {
    /// Whether the document is well-formed and valid, but for what there are only warnings of.
    pub fn is_valid(&self) -> bool {
        self.errors.is_empty()
    }

    /// The validity errors, in order. An error of any other kind ended the reading of its document,
    /// and is that one's last.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// How many errors there were beyond [`max_errors`](crate::Validator::max_errors).
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// What was passed over or mended, in order.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// How many warnings there were beyond [`max_errors`](crate::Validator::max_errors).
    pub fn omitted_warnings(&self) -> u64 {
        self.omitted_warnings
    }

    pub(super) fn new(most: usize) -> Self {
        Self { errors: Vec::new(), omitted: 0, warnings: Vec::new(), omitted_warnings: 0, most }
    }

    /// The first error of each kind that ends a reading is always kept, as it decides the verdict.
    pub(super) fn add_error(&mut self, error: Error) {
        let is_new_kind = || !self.errors.iter().any(|kept| kept.kind() == error.kind());
        if self.errors.len() < self.most || (error.kind() != ErrorKind::Invalid && is_new_kind()) {
            self.errors.push(error);
        } else {
            self.omitted += 1;
        }
    }

    /// Takes over a document's problems, and gives the error that ended its reading.
    pub(super) fn add_problems(&mut self, problems: &mut Problems) -> Result<(), Error> {
        self.omitted += problems.error_count();
        while let Some(error) = problems.next_error() {
            self.omitted -= 1;
            self.add_error(error);
        }
        let (count, room) = (problems.warnings().count(), self.most - self.warnings.len());
        let mut kept = problems.warnings().take_kept();
        kept.truncate(room);
        self.omitted_warnings += count - kept.len() as u64;
        self.warnings.append(&mut kept);
        problems.take_fatal().map_or(Ok(()), Err)
    }

    /// Keeps the `error` that ended the reading of the only document, however many came before it.
    pub(super) fn ended_by(mut self, error: Option<Error>) -> Self {
        self.errors.extend(error);
        self
    }
}
