//! A sliding window of checked text over a stream of bytes.

use std::cell::Cell;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::clean::Cleaner;
use super::declaration::{Declaration, Role};
use super::decode::Decoder;
use super::mark::Mark;
use super::source::{read_head, read_some};
use crate::error::{Error, Fault, Location};

const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 32 << 10;
/// Text before the current position that stays in the window, for errors to quote.
const LOOK_BACK: usize = 256;
const PADDING: &str = match str::from_utf8(&[0; 64]) {
    Ok(zeros) => zeros,
    Err(_) => unreachable!(),
};

/// Where bytes come from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The file, for errors and relative references.
    pub file: Option<Arc<Path>>,
    /// The bytes are a Rust string, so any declared encoding is out of date.
    pub is_string: bool,
}

impl Origin {
    /// A file.
    pub fn file(path: &Path) -> Self {
        Self { file: Some(path.into()), is_string: false }
    }

    /// A Rust string.
    pub fn string() -> Self {
        Self { file: None, is_string: true }
    }
}

/// The part of a file that has been read and not yet discarded.
///
/// The text is UTF-8, its line ends are `\n` and it holds no forbidden character. It is followed
/// by NUL bytes, which XML forbids, so a scan stops at the end by itself and may read ahead.
/// Offsets stay valid until [`discard`](Self::discard) is called.
pub struct Input {
    padded: String,
    /// The offset of the next byte to parse.
    pub pos: usize,
    feed: Option<Box<Feed>>,
    /// Why no more text will come. It is reported only once the parser needs that text, so that
    /// results do not depend on how reads are split.
    failure: Option<Error>,
    file: Option<Arc<Path>>,
    discarded: u64,
    start: Mark,
    /// The place last asked for. Counting on from it keeps many errors linear.
    latest: Cell<Mark>,
}

struct Feed {
    bytes: Vec<u8>,
    /// How many of `bytes` are read and not yet decoded.
    held: usize,
    decoder: Decoder,
    cleaner: Cleaner,
    spare: String,
}

impl Input {
    /// A window that holds all of `text`, which is already checked.
    pub fn of_text(text: &str, file: Option<Arc<Path>>) -> Self {
        Self {
            padded: [text, PADDING].concat(),
            pos: 0,
            feed: None,
            failure: None,
            file,
            discarded: 0,
            start: Mark::START,
            latest: Cell::new(Mark::START),
        }
    }

    /// Finds the encoding of `source`, and stands after its declaration.
    pub fn open(
        source: &mut dyn Read,
        origin: &Origin,
        role: Role,
    ) -> Result<(Self, Declaration), Error> {
        let locate =
            |text: &str, fault: Fault| Self::of_text(text, origin.file.clone()).locate(fault);
        let at_start = |error: Error| locate("", error.at_offset(0));
        let (head, family) = read_head(source).map_err(at_start)?;
        let text = family.declaration(&head).unwrap_or_default();
        let declaration = match text.as_str() {
            "" => Declaration::default(),
            text => Declaration::parse(text, role).map_err(|fault| locate(text, fault))?,
        };
        let label = declaration.encoding.as_deref().filter(|_| !origin.is_string);
        let decoder = family.decoder(label).map_err(|error| locate(&text, error.at_offset(0)))?;
        let version = if let Role::Entity(version) = role { version } else { declaration.version };

        let bytes = head[family.mark..].to_vec();
        let (held, cleaner) = (bytes.len(), Cleaner::new(version));
        let mut input = Self::of_text("", origin.file.clone());
        input.feed = Some(Box::new(Feed { bytes, held, decoder, cleaner, spare: String::new() }));
        input.decode(false);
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
        while let (Some(feed), true) = (&mut self.feed, self.padded.len() == before + PADDING.len())
        {
            // Small documents should not pay for a large buffer.
            let room = (2 * feed.bytes.len()).clamp(FIRST_READ, LARGEST_READ);
            feed.bytes.resize(room, 0);
            match read_some(source, &mut feed.bytes[feed.held..]) {
                Ok(count) => {
                    feed.held += count;
                    self.decode(count == 0);
                }
                Err(error) => (self.feed, self.failure) = (None, Some(error)),
            }
        }
        self.end() > before
    }

    fn decode(&mut self, last: bool) {
        let end = self.end();
        let Some(feed) = &mut self.feed else { return };
        let decoded = feed.decoder.decode(&feed.bytes[..feed.held], last, &mut feed.spare);
        self.padded.truncate(end);
        self.failure = feed.cleaner.append(decoded.text, &mut self.padded).err().or(decoded.error);
        self.padded.push_str(PADDING);
        let used = decoded.used;
        feed.bytes.copy_within(used..feed.held, 0);
        feed.held -= used;
        if last || self.failure.is_some() {
            self.feed = None;
        }
    }

    /// Fills until `count` bytes follow `pos`, or there are no more.
    #[inline]
    pub fn need(&mut self, source: &mut dyn Read, count: usize) {
        while self.end() - self.pos < count && self.fill(source) {}
    }

    /// Fills until a byte at or after `from` is `wanted`, and gives its offset.
    pub fn find_byte(
        &mut self,
        source: &mut dyn Read,
        mut from: usize,
        mut wanted: impl FnMut(u8) -> bool,
    ) -> Result<Option<usize>, Error> {
        loop {
            if let Some(at) = self.text().as_bytes()[from..].iter().position(|&byte| wanted(byte)) {
                return Ok(Some(from + at));
            }
            from = self.end();
            if !self.fill(source) {
                return self.check_end().map(|()| None);
            }
        }
    }

    /// Fills until `needle` stands at or after `from`, and gives the offset of its end.
    pub fn find_end_of(
        &mut self,
        source: &mut dyn Read,
        mut from: usize,
        needle: &str,
    ) -> Result<Option<usize>, Error> {
        let (needle, first) = (needle.as_bytes(), needle.as_bytes()[0]);
        loop {
            let unseen = &self.text().as_bytes()[from..];
            if let Some(at) =
                memchr::memchr_iter(first, unseen).find(|&at| unseen[at..].starts_with(needle))
            {
                return Ok(Some(from + at + needle.len()));
            }
            from = from.max(self.end().saturating_sub(needle.len()));
            if !self.fill(source) {
                return self.check_end().map(|()| None);
            }
        }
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

    /// Drops most of the text before `pos`, if that is worth the move. Gives how far offsets moved.
    pub fn discard(&mut self) -> usize {
        if self.feed.is_none() || self.pos < FIRST_READ.max(self.end() - self.pos) {
            return 0;
        }
        let mut cut = self.pos - LOOK_BACK;
        while !self.padded.is_char_boundary(cut) {
            cut -= 1;
        }
        self.start = Mark { offset: 0, ..self.mark(cut) };
        self.latest.set(self.start);
        self.padded.drain(..cut);
        self.pos -= cut;
        self.discarded += cut as u64;
        cut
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
