//! A sliding window of checked text over a stream of bytes.

use std::cell::Cell;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::Origin;
use super::chars::space_length;
use super::declaration::{Declaration, Role};
use super::feed::{FIRST_READ, Feed, Flow, Outlet};
use super::head::Head;
use super::mark::Mark;
use super::mend::Repairs;
use crate::error::{Error, Fault, Location};
use crate::limits::{Bound, Limits};

/// Text before the current position that stays in the window, for errors to quote.
const LOOK_BACK: usize = 256;
const PADDING: &str = match str::from_utf8(&[0; 64]) {
    Ok(zeros) => zeros,
    Err(_) => unreachable!(),
};

/// The part of a file that has been read and not yet discarded.
///
/// The text is UTF-8, its line ends are `\n` and it holds no forbidden character. It is followed
/// by NUL bytes, which XML forbids, so a scan stops at the end by itself and may read ahead.
/// Offsets stay valid until [`discard`](Self::discard) is called, as the `skip` methods do.
pub struct Input {
    padded: String,
    /// The offset of the next byte to parse.
    pub pos: usize,
    /// A tag that starts before this offset is wholly in the window, as a later `<` is.
    whole_tags_end: usize,
    /// How far the window has been searched for that `<`.
    searched: usize,
    feed: Option<Box<Feed>>,
    /// Why no more text will come. It is reported only once the parser needs that text, so that
    /// results do not depend on how reads are split.
    failure: Option<Error>,
    file: Option<Arc<Path>>,
    discarded: u64,
    start: Mark,
    /// The place last asked for. Counting on from it keeps many errors linear.
    latest: Cell<Mark>,
    bookmarks: [Option<Bookmark>; 2],
    /// `None` unless the text is mended.
    repairs: Option<Box<Repairs>>,
    /// While nothing may be discarded: the position when that began, and how far it may go.
    pin: Option<(usize, Bound)>,
}

/// What a bookmark is for.
#[derive(Clone, Copy)]
pub enum Marked {
    /// A start tag that an error may be blamed on.
    Tag,
    /// The start of a stream's record.
    Record,
}

/// A place that is remembered. Working out a location is put off until its text is discarded.
enum Bookmark {
    InWindow(usize),
    Discarded(Box<Location>),
}

impl Input {
    /// A window that holds all of `text`, which is already checked.
    pub fn of_text(text: &str, file: Option<Arc<Path>>) -> Self {
        Self {
            padded: [text, PADDING].concat(),
            pos: 0,
            whole_tags_end: 0,
            searched: 0,
            feed: None,
            failure: None,
            file,
            discarded: 0,
            start: Mark::START,
            latest: Cell::new(Mark::START),
            bookmarks: [None, None],
            repairs: None,
            pin: None,
        }
    }

    /// Another window on the text that has been read, at the same position.
    pub fn copy(&self) -> Self {
        let (start, latest) = (self.start, self.latest.clone());
        Self { pos: self.pos, start, latest, ..Self::of_text(self.text(), self.file.clone()) }
    }

    /// Finds the encoding of `source`, and stands after its declaration.
    pub fn open(
        source: &mut dyn Read,
        origin: &Origin,
        role: Role,
        limits: &Limits,
    ) -> Result<(Self, Declaration), Error> {
        let mut head = Head::read(source, origin, role, limits)?;
        let (mut input, declaration) =
            (Self::of_text("", origin.file.clone()), head.declaration.clone());
        (input.start, input.latest) = (head.start, Cell::new(head.start));
        if origin.is_mended {
            let repairs = input.repairs.insert(Box::default());
            head.repairs.drain(..).for_each(|warning| repairs.add(0, warning));
        }
        input.feed = Some(Box::new(Feed::new(head, origin, role, limits)));
        input.extend(Feed::decode_head);
        input.need(source, declaration.length);
        input.pos = declaration.length.min(input.end());
        Ok((input, declaration))
    }

    /// The text in the window, followed by at least 64 NUL bytes.
    #[inline]
    pub fn padded(&self) -> &str {
        &self.padded
    }

    /// The offset at which the text ends.
    #[inline]
    pub fn end(&self) -> usize {
        self.padded.len() - PADDING.len()
    }

    /// The text in the window.
    #[inline]
    pub fn text(&self) -> &str {
        &self.padded[..self.end()]
    }

    /// The text from `pos` on.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.padded[self.pos..self.end()]
    }

    /// The file, if the text came from one.
    pub fn file(&self) -> Option<&Arc<Path>> {
        self.file.as_ref()
    }

    /// How many bytes of text come before `pos`, discarded ones included.
    #[inline]
    pub fn consumed(&self) -> u64 {
        self.discarded + self.pos as u64
    }

    /// Adds text to the window. False if there is no more.
    pub fn fill(&mut self, source: &mut dyn Read) -> bool {
        let before = self.end();
        while self.feed.is_some() && self.end() == before {
            match self.pin.and_then(|(from, bound)| bound.check(before - from).err()) {
                None => self.extend(|feed, out| feed.read(source, out)),
                failure => (self.feed, self.failure) = (None, failure),
            }
        }
        self.end() > before
    }

    fn extend(&mut self, append: impl FnOnce(&mut Feed, Outlet<'_>) -> Flow) {
        let end = self.end();
        let Some(feed) = &mut self.feed else { return };
        self.padded.truncate(end);
        let flow =
            append(feed, Outlet { text: &mut self.padded, repairs: self.repairs.as_deref_mut() });
        self.padded.push_str(PADDING);
        if let Flow::Break(failure) = flow {
            (self.feed, self.failure) = (None, failure);
        }
    }

    /// Fills until `count` bytes follow `pos`, or there are no more.
    #[inline]
    pub fn need(&mut self, source: &mut dyn Read, count: usize) {
        while self.end() - self.pos < count && self.fill(source) {}
    }

    /// Fills until a byte at or after `from` is `wanted`, and gives its offset. What lies between
    /// `pos` and there must be within `bound`.
    pub fn find_byte(
        &mut self,
        source: &mut dyn Read,
        from: usize,
        bound: Bound,
        mut wanted: impl FnMut(u8) -> bool,
    ) -> Result<Option<usize>, Error> {
        self.find(source, from, 0, bound, |unseen| unseen.iter().position(|&byte| wanted(byte)))
    }

    /// As [`find_byte`](Self::find_byte), for the end of `needle`.
    pub fn find_end_of(
        &mut self,
        source: &mut dyn Read,
        from: usize,
        bound: Bound,
        needle: &str,
    ) -> Result<Option<usize>, Error> {
        self.find(source, from, needle.len(), bound, |unseen| end_of(needle, unseen))
    }

    /// Fills until the name after an `opener` of that many bytes has ended, and gives a length from
    /// `pos` that holds both.
    pub fn find_name_end(
        &mut self,
        source: &mut dyn Read,
        opener: usize,
        bound: Bound,
    ) -> Result<usize, Error> {
        let ends_name = |byte: u8| {
            byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"#_:-.".contains(&byte)
        };
        self.pos += opener;
        let end = self.find_byte(source, self.pos, bound, ends_name);
        self.pos -= opener;
        Ok(end?.unwrap_or(self.end()) - self.pos)
    }

    /// Each search sees the last `overlap` bytes of the one before it again.
    fn find(
        &mut self,
        source: &mut dyn Read,
        mut from: usize,
        overlap: usize,
        bound: Bound,
        mut search: impl FnMut(&[u8]) -> Option<usize>,
    ) -> Result<Option<usize>, Error> {
        loop {
            let found = search(&self.text().as_bytes()[from..]).map(|at| from + at);
            let held = found.unwrap_or(self.end()) - self.pos;
            bound.check(held).map_err(|error| self.locate(error.at_offset(0)))?;
            if found.is_some() {
                return Ok(found);
            }
            from = from.max(self.end().saturating_sub(overlap));
            if !self.fill(source) {
                return self.check_end().map(|()| None);
            }
        }
    }

    /// Moves past white space, in flat memory.
    pub fn skip_space(&mut self, source: &mut dyn Read) -> Result<(), Error> {
        loop {
            self.pos += space_length(self.rest());
            if !self.rest().is_empty() {
                return Ok(());
            }
            self.discard();
            if !self.fill(source) {
                return self.check_end();
            }
        }
    }

    /// Moves to the next `byte`, which is ASCII, in flat memory. False if there is none. What is passed
    /// over is lost, so no repair in it is reported.
    pub fn skip_to(&mut self, source: &mut dyn Read, byte: u8) -> Result<bool, Error> {
        loop {
            let found = memchr::memchr(byte, self.rest().as_bytes());
            self.pos = found.map_or(self.end(), |at| self.pos + at);
            while self.take_repair().is_some() {}
            self.discard();
            if found.is_some() || !self.fill(source) {
                return if found.is_some() { Ok(true) } else { self.check_end().map(|()| false) };
            }
        }
    }

    /// Moves past the first `needle` at or after `from`, in flat memory. If there is none, the
    /// error is `unclosed`, at the place where it stood.
    pub fn skip_past(
        &mut self,
        source: &mut dyn Read,
        from: usize,
        needle: &str,
        unclosed: impl FnOnce() -> Error,
    ) -> Result<(), Error> {
        let (start, mut location) = (std::mem::replace(&mut self.pos, from), None);
        loop {
            if let Some(length) = end_of(needle, self.rest().as_bytes()) {
                self.pos += length;
                return Ok(());
            }
            let location = location.get_or_insert_with(|| self.location(start));
            self.pos = self.end() - begun(needle, self.rest());
            self.discard();
            if !self.fill(source) {
                return self.check_end().and(Err(unclosed().at(location.clone())));
            }
        }
    }

    /// A tag that starts before this offset is wholly in the window, and is within the `reach` that
    /// was last [searched](Self::find_whole_tags). Without a search there is none.
    #[inline]
    pub fn whole_tags_end(&self) -> usize {
        self.whole_tags_end
    }

    /// Looks for whole tags in the next `reach` bytes, and before the next repair.
    pub fn find_whole_tags(&mut self, reach: usize) {
        let end = self.next_repair().unwrap_or(self.end()).min(self.pos.saturating_add(reach));
        if let Some(unseen) = self.text().as_bytes().get(self.searched..end) {
            let last = memchr::memrchr(b'<', unseen).map(|at| self.searched + at);
            (self.whole_tags_end, self.searched) = (last.unwrap_or(self.whole_tags_end), end);
        }
    }

    #[inline]
    fn next_repair(&self) -> Option<usize> {
        self.repairs.as_ref()?.first_offset()
    }

    /// The warning of a repair that `pos` has reached, with its offset.
    #[inline]
    pub fn take_repair(&mut self) -> Option<(usize, Error)> {
        self.next_repair().filter(|&offset| offset <= self.pos)?;
        self.repairs.as_mut()?.take_first()
    }

    /// How many repairs since the last call were too many to keep a warning of.
    pub fn take_omitted_repairs(&mut self) -> u64 {
        self.repairs.as_mut().map_or(0, |repairs| repairs.take_omitted())
    }

    /// Keeps offsets valid until [`unpin`](Self::unpin). The text ends in an error if more than
    /// `bound` is read meanwhile. False if it was pinned already.
    pub fn pin(&mut self, bound: Bound) -> bool {
        let is_new = self.pin.is_none();
        self.pin.get_or_insert((self.pos, bound));
        is_new
    }

    /// Lets text be discarded again.
    pub fn unpin(&mut self) {
        self.pin = None;
    }

    /// Remembers `offset`, in place of any earlier one, however much is discarded after it.
    #[inline]
    pub fn set_bookmark(&mut self, marked: Marked, offset: usize) {
        self.bookmarks[marked as usize] = Some(Bookmark::InWindow(offset));
    }

    /// Where the bookmark is.
    pub fn bookmark(&self, marked: Marked) -> Option<Location> {
        self.bookmarks[marked as usize].as_ref().map(|bookmark| match bookmark {
            Bookmark::InWindow(offset) => self.location(*offset),
            Bookmark::Discarded(location) => Location::clone(location),
        })
    }

    /// Fills the window with all the rest of `source`.
    pub fn read_to_end(&mut self, source: &mut dyn Read) -> Result<(), Error> {
        while self.fill(source) {}
        self.check_end()
    }

    /// Fails if the text ended because of bad bytes or a failed read.
    pub fn check_end(&self) -> Result<(), Error> {
        self.failure.clone().map_or(Ok(()), |error| Err(error.at(self.location(self.end()))))
    }

    /// As [`check_end`](Self::check_end), if that kept [`need`](Self::need) from getting `count` bytes.
    pub fn check_cut(&self, count: usize) -> Result<(), Error> {
        if self.rest().len() < count { self.check_end() } else { Ok(()) }
    }

    /// Drops most of the text before `pos`, if that is worth the move. Only a document's is ever
    /// dropped.
    pub fn discard(&mut self) {
        let is_worth_it = self.pos >= FIRST_READ.max(self.end() - self.pos) && self.pin.is_none();
        if !is_worth_it || !self.feed.as_ref().is_some_and(|feed| feed.is_document()) {
            return;
        }
        self.settle_bookmarks();
        let cut = self.look_back();
        if let Some(mut repairs) = self.repairs.take() {
            repairs.shift(cut, |warning, offset| warning.at(self.location(offset)));
            self.repairs = Some(repairs);
        }
        self.start = Mark { offset: 0, ..self.mark(cut) };
        self.latest.set(self.start);
        self.padded.drain(..cut);
        self.pos -= cut;
        self.whole_tags_end = self.whole_tags_end.saturating_sub(cut);
        self.searched = self.searched.saturating_sub(cut);
        self.discarded += cut as u64;
    }

    fn settle_bookmarks(&mut self) {
        for marked in 0..self.bookmarks.len() {
            if let Some(Bookmark::InWindow(offset)) = self.bookmarks[marked] {
                self.bookmarks[marked] = Some(Bookmark::Discarded(Box::new(self.location(offset))));
            }
        }
    }

    /// The first offset that an error may yet quote.
    fn look_back(&self) -> usize {
        let earliest = self.pos.saturating_sub(LOOK_BACK);
        (0..=earliest).rfind(|&at| self.padded.is_char_boundary(at)).unwrap_or(0)
    }

    /// An empty window for a later part of the same document, which begins after a `>`. It mends
    /// nothing, and counts lines from its own start. `None` if the encoding does not allow that.
    pub fn fork(&self) -> Option<Self> {
        let feed = Some(Box::new(self.feed.as_ref()?.fork()?));
        Some(Self { feed, ..Self::of_text("", self.file.clone()) })
    }

    /// Whether all that has been read has been parsed, and nothing is left to report of it.
    #[inline]
    pub fn is_used_up(&self) -> bool {
        self.pos == self.end() && self.pin.is_none() && self.next_repair().is_none()
    }

    /// Whether it can [`join`](Self::join) a `fork`.
    pub fn can_join(&self, fork: &Self) -> bool {
        let feeds = self.feed.as_ref().zip(fork.feed.as_ref());
        self.is_used_up() && feeds.is_some_and(|(own, forked)| own.can_join(forked))
    }

    /// The true place of one that was found in a fork, which it is about to join.
    pub fn relocate(&self, location: Location) -> Location {
        let place = self.mark(self.pos).onward(location.line(), location.column());
        location.moved_to(place)
    }

    /// Goes on as if it had itself read all that `fork` has.
    pub fn join(&mut self, fork: &Self) {
        self.settle_bookmarks();
        let kept = fork.mark(fork.look_back());
        let (line, column) = self.mark(self.pos).onward(kept.line, kept.column);
        self.start = Mark { offset: 0, line, column };
        self.latest.set(self.start);
        self.discarded = self.consumed() + fork.discarded + kept.offset as u64;
        self.padded.replace_range(.., &fork.padded[kept.offset..]);
        (self.pos, self.whole_tags_end, self.searched) = (self.end(), 0, self.end());
        if let (Some(own), Some(forked)) = (&mut self.feed, &fork.feed) {
            own.join(forked);
        }
    }

    /// The line and column of the window's first byte.
    pub(crate) fn start(&self) -> Mark {
        self.start
    }

    fn mark(&self, offset: usize) -> Mark {
        let mark = self.latest.get().moved_to(offset, self.text(), self.start);
        self.latest.set(mark);
        mark
    }

    /// The line and column of `offset`.
    pub fn location(&self, offset: usize) -> Location {
        let Mark { line, column, .. } = self.mark(offset);
        Location::new(self.file.clone(), (line, column), self.text(), offset)
    }

    /// Gives a place to a fault in the text from `pos` on.
    pub fn locate(&self, fault: Fault) -> Error {
        fault.error.at(self.location(self.pos + fault.offset))
    }
}

/// The offset after the first `needle` in `bytes`.
pub(super) fn end_of(needle: &str, bytes: &[u8]) -> Option<usize> {
    let mut starts = memchr::memchr_iter(needle.as_bytes()[0], bytes);
    starts.find(|&at| bytes[at..].starts_with(needle.as_bytes())).map(|at| at + needle.len())
}

/// How much of `needle` has begun at the end of `text`.
pub(super) fn begun(needle: &str, text: &str) -> usize {
    (0..needle.len()).rfind(|&length| text.ends_with(&needle[..length])).unwrap_or(0)
}
