//! A source that is read ahead, in pieces that end where a record seems to.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::Arc;

use super::cut::last_record_end;

/// More than an error quotes of the text before it, even once that is decoded.
const SHORTEST: usize = 2 << 10;
/// A longer one would leave the cache, and a shorter one be cut in vain more often.
const LONGEST: usize = 256 << 10;
/// Searching in vain costs as much as parsing, so it is put off for ever longer, up to this.
const LONGEST_WAIT: u64 = 16 << 20;

/// Reading it gives the source's bytes and errors unchanged. `T` is a note on each piece.
pub(super) struct Pieces<R, T> {
    source: R,
    queue: VecDeque<Piece<T>>,
    /// How much of the first piece has been read.
    offset: usize,
    /// The bytes after the last piece, and whether there is a cut before them.
    rest: Vec<u8>,
    rest_follows_cut: bool,
    /// How the source has ended, until that has been passed on.
    ending: Option<io::Result<()>>,
    /// How many bytes the source has given, and how many it must have before the next search.
    total: u64,
    next_search: u64,
    wait: u64,
    spares: Vec<Vec<u8>>,
}

pub(super) struct Piece<T> {
    pub bytes: Arc<Vec<u8>>,
    /// Whether it has a cut at both ends.
    pub is_cut_out: bool,
    pub note: Option<T>,
}

impl<R: Read, T> Pieces<R, T> {
    /// A small document is over before a thread would have started.
    const FIRST_SEARCH: u64 = 32 << 10;

    pub fn new(source: R) -> Self {
        Self {
            source,
            queue: VecDeque::new(),
            offset: 0,
            rest: Vec::new(),
            rest_follows_cut: false,
            ending: None,
            total: 0,
            next_search: Self::FIRST_SEARCH,
            wait: SHORTEST as u64,
            spares: Vec::new(),
        }
    }

    /// Whether to [`add`](Self::add) one, when up to `most` may wait.
    #[inline]
    pub fn wants_more(&self, most: usize) -> bool {
        self.queue.len() < most && self.total >= self.next_search && self.ending.is_none()
    }

    /// Reads one more, which ends after an element with one of these `names` if it can. Tells whether
    /// it could.
    pub fn add(&mut self, names: &[&str]) -> bool {
        // Short pieces at first let a file of middling size be shared out too.
        let size = ((self.total / 16).min(LONGEST as u64) as usize).max(2 * SHORTEST);
        let (mut bytes, before) = (self.spares.pop().unwrap_or_default(), self.rest.len());
        bytes.resize(before + size, 0);
        bytes[..before].copy_from_slice(&self.rest);
        self.rest.clear();
        let count = self.fill(&mut bytes[before..]);
        bytes.truncate(before + count);

        let from = before.max(SHORTEST).min(bytes.len());
        let cut = last_record_end(&bytes[from..], names).map(|end| from + end);
        if let Some(cut) = cut {
            self.rest.extend(bytes.drain(cut..));
            self.wait = SHORTEST as u64;
        } else {
            self.next_search = self.total + self.wait;
            self.wait = (2 * self.wait).min(LONGEST_WAIT);
        }
        let is_cut_out =
            std::mem::replace(&mut self.rest_follows_cut, cut.is_some()) && cut.is_some();
        if !bytes.is_empty() {
            self.queue.push_back(Piece { bytes: Arc::new(bytes), is_cut_out, note: None });
        }
        cut.is_some()
    }

    /// Gives how much of `buffer` it has filled, which is all unless the source has ended.
    fn fill(&mut self, buffer: &mut [u8]) -> usize {
        let mut filled = 0;
        while filled < buffer.len() && self.ending.is_none() {
            match self.source.read(&mut buffer[filled..]) {
                Ok(0) => self.ending = Some(Ok(())),
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.ending = Some(Err(error)),
            }
        }
        self.total += filled as u64;
        filled
    }

    /// The piece whose first byte comes next, if one does.
    #[inline]
    pub fn next_whole(&mut self) -> Option<&mut Piece<T>> {
        self.queue.front_mut().filter(|piece| self.offset == 0 && piece.is_cut_out)
    }

    /// All but the first.
    pub fn later(&mut self) -> impl DoubleEndedIterator<Item = &mut Piece<T>> {
        self.queue.iter_mut().skip(1)
    }

    /// Goes past the first piece.
    pub fn pass(&mut self) {
        self.offset = 0;
        let passed = self.queue.pop_front().filter(|piece| piece.is_cut_out);
        self.spares.extend(passed.and_then(|piece| Arc::into_inner(piece.bytes)));
    }
}

impl<R: Read, T> Read for Pieces<R, T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.queue.is_empty() && !self.rest.is_empty() {
            let bytes = Arc::new(std::mem::take(&mut self.rest));
            self.queue.push_back(Piece { bytes, is_cut_out: false, note: None });
            self.rest_follows_cut = false;
        }
        let Some(piece) = self.queue.front() else {
            self.rest_follows_cut = false;
            return match self.ending.take() {
                Some(ending) => {
                    self.ending = Some(Ok(()));
                    ending.map(|()| 0)
                }
                None => self.source.read(buffer).inspect(|&count| self.total += count as u64),
            };
        };
        let count = (&piece.bytes[self.offset..]).read(buffer)?;
        self.offset += count;
        if self.offset == piece.bytes.len() {
            self.pass();
        }
        Ok(count)
    }
}
