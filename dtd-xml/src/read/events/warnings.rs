//! What lenient reading has passed over, in bounded memory.

use crate::{Error, ErrorKind};

pub(crate) struct Warnings {
    kept: Vec<Error>,
    most: usize,
    /// The bytes of text in those that are kept.
    size: usize,
    omitted: u64,
}

impl Warnings {
    /// The input chooses how long a warning is, so long ones use up the places of several.
    const BYTES_A_PLACE: usize = 1 << 10;

    pub(super) fn new(most: usize) -> Self {
        Self { kept: Vec::new(), most, size: 0, omitted: 0 }
    }

    pub(super) fn has_room(&self) -> bool {
        self.kept.len().max(self.size / Self::BYTES_A_PLACE) < self.most
    }

    /// Keeps `warning`, or else counts it.
    pub(super) fn push(&mut self, warning: Error) {
        if !self.has_room() {
            self.omitted += 1;
            return;
        }
        let texts = [warning.message()].into_iter().chain(warning.path()).chain(warning.help());
        self.size += texts.chain(warning.notes()).map(str::len).sum::<usize>();
        self.kept.push(warning);
    }

    /// How many were only counted.
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// Those that were kept, and a last one that counts any others.
    pub fn take(&mut self) -> Vec<Error> {
        let Self { mut kept, omitted, .. } = std::mem::replace(self, Self::new(self.most));
        if omitted > 0 {
            let message = format!("{omitted} more warnings were not kept");
            kept.push(Error::new(ErrorKind::Limit, message).with_help(
                "raise `ReadOptions::max_warnings`, or take a stream's warnings after each record",
            ));
        }
        kept
    }
}
