//! Counts the documents in which something happens.

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub documents: u64,
    /// The number of the last one, from 1.
    last: u64,
}

impl Tally {
    /// True the first time in each document.
    #[inline]
    pub fn note(&mut self, document: u64) -> bool {
        let is_new = std::mem::replace(&mut self.last, document) != document;
        self.documents += u64::from(is_new);
        is_new
    }

    pub fn is_empty(self) -> bool {
        self.documents == 0
    }
}
