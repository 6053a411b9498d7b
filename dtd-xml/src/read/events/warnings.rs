//! What has been passed over or mended, in bounded memory.

use crate::{Error, ErrorKind};

pub(crate) struct Warnings {
    kept: Vec<Error>,
    most: usize,
    /// The bytes of text in those that are kept.
    size: usize,
    omitted: u64,
    /// How many there were before the first that is kept. Each has its number in that count.
    earlier: u64,
}

impl Warnings {
    /// The input chooses how long a warning is, so long ones use up the places of several.
    const BYTES_A_PLACE: usize = 1 << 10;

    pub(super) fn new(most: usize) -> Self {
        Self { kept: Vec::new(), most, size: 0, omitted: 0, earlier: 0 }
    }

    /// Keeps `warning` and gives its number, or else counts it.
    pub(super) fn add(&mut self, warning: impl FnOnce() -> Error) -> Option<u64> {
        if self.kept.len().max(self.size / Self::BYTES_A_PLACE) >= self.most {
            self.omitted += 1;
            return None;
        }
        let (number, warning) = (self.next_number(), warning());
        let texts = [warning.message()].into_iter().chain(warning.path()).chain(warning.help());
        self.size += texts.chain(warning.notes()).map(str::len).sum::<usize>();
        self.kept.push(warning);
        Some(number)
    }

    pub(super) fn add_omitted(&mut self, count: u64) {
        self.omitted += count;
    }

    pub(super) fn next_number(&self) -> u64 {
        self.earlier + self.kept.len() as u64
    }

    pub(super) fn get_mut(&mut self, number: u64) -> Option<&mut Error> {
        self.kept.get_mut(number.checked_sub(self.earlier)? as usize)
    }

    /// Puts those from `number` on in the order of their places, if those are all in one file.
    pub(super) fn sort_from(&mut self, number: u64) {
        let late = &mut self.kept[number.saturating_sub(self.earlier) as usize..];
        if late.iter().all(|warning| warning.file() == late[0].file()) {
            late.sort_by_key(|warning| (warning.line(), warning.column()));
        }
    }

    /// How many there have been, kept or not.
    pub fn count(&self) -> u64 {
        self.next_number() + self.omitted
    }

    /// How many were only counted.
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// Those that were kept. It then begins anew.
    pub fn take_kept(&mut self) -> Vec<Error> {
        std::mem::replace(self, Self { earlier: self.count(), ..Self::new(self.most) }).kept
    }

    /// As [`take_kept`](Self::take_kept), with a last one that counts any others.
    pub fn take(&mut self) -> Vec<Error> {
        let (omitted, mut kept) = (self.omitted, self.take_kept());
        if omitted > 0 {
            let message = format!("{omitted} more warnings were not kept");
            kept.push(Error::new(ErrorKind::Limit, message).with_help(
                "raise `ReadOptions::max_warnings`, or take a stream's warnings after each record",
            ));
        }
        kept
    }
}
