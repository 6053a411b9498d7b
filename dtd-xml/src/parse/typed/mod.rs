//! What generated code asks of the parser: children, text and attribute values.
//!
//! `None` means that the thing does not come next, or that reading has stopped at an error. The
//! parser keeps the error, so generated code has none to pass around.

mod attributes;
mod stack;
mod text;
mod user_types;

pub use attributes::Given;
pub(super) use stack::StackWatch;
pub use user_types::Parse;

use dtd_core::internal::Limit;

use super::{AnyParser, END, FATAL, Token};
use crate::Error;

impl AnyParser<'_, '_> {
    const LONGEST_GUESS: usize = 64;

    /// Goes into the element `id`, if it comes next.
    #[inline]
    pub fn enter(&mut self, id: Token) -> bool {
        if self.peek() != id {
            return false;
        }
        self.consume();
        self.stack.is_shallow() || self.check_stack()
    }

    #[cold]
    fn check_stack(&mut self) -> bool {
        let checked = self.stack.check(self.depth(), self.max_depth);
        checked.map_err(|error| self.fail(error, self.tag_start)).is_ok()
    }

    /// Begins a whole document, or one record.
    #[inline(always)]
    pub(crate) fn begin_value(&mut self) {
        self.stack.restart();
        self.record_size.set(0);
    }

    /// Counts an allocation of `bytes` against the limit for a record.
    #[inline]
    pub(crate) fn hold(&self, bytes: usize) {
        self.record_size.set(self.record_size.get().wrapping_add(bytes));
    }

    /// Tells whether the record just read is within its limit. If not, reading stops.
    pub(crate) fn end_record(&mut self) -> bool {
        let checked = self.bound(Limit::RecordSize).check(self.record_size.take());
        checked.map_err(|error| self.fail(error, self.input.pos)).is_ok()
    }

    pub(super) fn record_size(&self) -> usize {
        if self.settings.is_stream { self.record_size.get() } else { 0 }
    }

    #[cold]
    fn fail(&mut self, error: Error, at: usize) {
        (self.fatal, self.token) = (Some(self.locate(error, at)), FATAL);
    }

    /// Goes past the end of the element, unless reading has stopped. Whoever began the read then
    /// throws the value away, so there is no need to say.
    #[inline]
    pub fn leave(&mut self) {
        if self.peek() != END {
            self.stop();
        } else {
            self.consume();
        }
    }

    /// The validator has passed something that the types do not take, which only a generated file
    /// that was edited can cause.
    #[cold]
    pub(crate) fn stop(&mut self) {
        if !self.is_stopped() {
            let error = Error::invalid("the content here does not fit the type that is being read");
            self.fail(error, self.input.pos);
        }
    }

    /// Room for a list whose first item has been read, judged by earlier lists of its kind.
    #[inline]
    pub(crate) fn likely_length(&mut self, kind: &[Token]) -> usize {
        if self.peek() == END { 1 } else { usize::from(*self.hints.list_length(kind)).max(2) }
    }

    /// Learns from a list that is complete, and tells whether to cut it to its length.
    #[inline]
    pub(crate) fn end_list(&mut self, kind: &[Token], length: usize, capacity: usize) -> bool {
        // Growing a list costs more than a little spare room, so the hint falls only slowly.
        let hint = self.hints.list_length(kind);
        *hint = hint.saturating_sub(1 + *hint / 8).max(length.min(Self::LONGEST_GUESS) as u8);
        // Cutting costs a little time and saves much memory, but records seldom live long.
        !self.settings.is_stream && length < capacity
    }
}
