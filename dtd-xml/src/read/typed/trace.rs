//! Which element of the text each one of a value is, where lenient reading can move or drop them.

/// An element of the text is known by its place among all the start tags, from 1.
#[derive(Default)]
pub(crate) struct Trace {
    /// In the value's order. Empty if that is the text's, with nothing left out.
    entered: Vec<u64>,
    blanks: Vec<u64>,
}

impl Trace {
    pub(super) fn note_entered(&mut self, number: u64) {
        self.entered.push(number);
    }

    /// The last one that was entered is dropped for being blank.
    pub(super) fn note_blank(&mut self) {
        self.blanks.extend(self.entered.pop());
    }

    pub fn entered(&self) -> &[u64] {
        &self.entered
    }

    pub fn blanks(&self) -> &[u64] {
        &self.blanks
    }
}
