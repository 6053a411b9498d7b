//! Decodes and cleans as the strict stages do, but goes on past bad bytes and forbidden characters.

use std::collections::VecDeque;

use super::clean::Cleaner;
use super::decode::Decoder;
use crate::{Error, Repair};

/// Warnings of what was mended, until the parser gets there.
#[derive(Default)]
pub(super) struct Repairs {
    /// Each with its offset in the window.
    waiting: VecDeque<(usize, Error)>,
    omitted: u64,
}

impl Repairs {
    /// More than one read can bring, so only a single huge token goes beyond it.
    const MOST_WAITING: usize = 40_000;

    pub fn add(&mut self, offset: usize, warning: Error) {
        // One warning does for a run, such as the zeros that fill a file's last block.
        let is_same =
            |(at, last): &(usize, Error)| *at == offset && last.message() == warning.message();
        match self.waiting.len() {
            _ if self.waiting.back().is_some_and(is_same) => {}
            Self::MOST_WAITING => self.omitted += 1,
            _ => self.waiting.push_back((offset, warning)),
        }
    }

    pub fn first_offset(&self) -> Option<usize> {
        self.waiting.front().map(|&(offset, _)| offset)
    }

    pub fn take_first(&mut self) -> Option<(usize, Error)> {
        self.waiting.pop_front()
    }

    pub fn take_omitted(&mut self) -> u64 {
        std::mem::take(&mut self.omitted)
    }

    /// Follows a window that loses its first `cut` bytes. Those in them are `placed` first.
    pub fn shift(&mut self, cut: usize, placed: impl Fn(Error, usize) -> Error) {
        for (offset, warning) in &mut self.waiting {
            if *offset < cut && warning.location().is_none() {
                *warning = placed(warning.clone(), *offset);
            }
            *offset = offset.saturating_sub(cut);
        }
    }
}

/// The stages of a [`Feed`](super::feed::Feed), lent for one piece.
pub(super) struct Mending<'a> {
    pub decoder: &'a mut Decoder,
    pub cleaner: &'a mut Cleaner,
    pub out: &'a mut String,
    pub repairs: &'a mut Repairs,
}

impl Mending<'_> {
    /// Appends the text of `bytes`, and tells how many it used.
    pub fn append(mut self, bytes: &[u8], last: bool, spare: &mut String) -> usize {
        /// A decoder looks at all that it is given, so after an error it is given only this much.
        const SHORT_STEP: usize = 128;

        let (mut used, mut step) = (0, bytes.len());
        loop {
            let end = bytes.len().min(used + step);
            let decoded = self.decoder.decode(&bytes[used..end], last && end == bytes.len(), spare);
            used += decoded.used;
            self.clean(decoded.text);
            if let Some(error) = decoded.error {
                let (repair, length) = self.decoder.pass_over(&bytes[used..]);
                (used, step) = (used + length, SHORT_STEP);
                self.mend(error, repair);
            } else if end == bytes.len() {
                return used;
            }
        }
    }

    fn clean(&mut self, mut text: &str) {
        while let Err(rest) = self.cleaner.append(text, self.out) {
            let mut after = rest.chars();
            let repair = for_forbidden(after.next().map_or(0, u32::from));
            self.mend(self.cleaner.forbidden(rest), repair);
            text = after.as_str();
        }
    }

    fn mend(&mut self, error: Error, repair: Repair) {
        let offset = self.out.len();
        if let Repair::Replaced(text) = &repair {
            let _printable = self.cleaner.append(text, self.out);
        }
        self.repairs.add(offset, error.with_repair(repair));
    }
}

/// What becomes of a number that is no character of XML.
pub fn for_forbidden(code: u32) -> Repair {
    match code {
        // A vertical tab or a form feed stands between words.
        0xB | 0xC => Repair::Replaced(" ".to_owned()),
        ..0xA0 => Repair::Dropped,
        _ => Repair::Replaced(char::REPLACEMENT_CHARACTER.into()),
    }
}
