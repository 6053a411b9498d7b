//! Takes apart documents that follow each other in one input, before they are decoded.

use std::io::{self, Read};
use std::ops::Range;

use super::Origin;
use super::feed::{read_error, read_some};
use super::landmarks::{Landmark, Landmarks, name_at};
use super::sniff::Family;
use crate::Error;
use crate::limits::{Bound, Limit, Limits};

const LARGEST_READ: usize = 32 << 10;

/// Reads one document after another. At the end of each, a read gives no bytes.
///
/// A document ends where the next begins: at an XML declaration, a DOCTYPE or a root element that
/// cannot be its own.
pub struct Splitter<R> {
    source: R,
    flow: Flow,
    /// How many bytes have been read, which `bound` limits.
    total: usize,
    bound: Bound,
    bytes: Vec<u8>,
    /// Those that are this document's, and still to be given out. The later ones are not scanned.
    ready: Range<usize>,
    family: Option<Family>,
    document: Document,
    /// With the place of the first byte that is not scanned.
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Open,
    Ended,
    /// A read has failed, or the input is not XML. The document that was being read has the error.
    Failed,
}

/// What has been seen of one document.
#[derive(Default)]
struct Document {
    landmarks: Landmarks,
    last: Option<Landmark>,
    root: Option<Vec<u8>>,
    /// It is not well-formed, so what looks like another root may be any of its elements.
    is_broken: bool,
    /// Whether the next begins where the ready bytes end.
    is_over: bool,
}

impl Document {
    /// Moves `at` on, up to just after the `<` that begins the next document.
    fn scan(&mut self, bytes: &[u8], at: &mut usize, is_last: bool) {
        while !self.is_over
            && let Some(landmark) = self.landmarks.next(bytes, at, is_last)
        {
            self.is_over = match (landmark, &self.root) {
                (Landmark::Declaration, _) => self.last.is_some(),
                (Landmark::Doctype, root) => root.is_some(),
                (Landmark::Root, Some(root)) => !self.is_broken || root == name_at(bytes, *at),
                (Landmark::Root, None) => {
                    self.root = Some(name_at(bytes, *at).to_vec());
                    false
                }
            };
            self.last = Some(landmark);
        }
    }

    /// Takes back an end at what may not be a root.
    fn note_broken(&mut self) {
        self.is_broken = true;
        if self.is_over && self.last == Some(Landmark::Root) {
            (self.is_over, self.landmarks) = Default::default();
        }
    }
}

impl<R: Read> Splitter<R> {
    /// Stands at the first document of `source`.
    pub fn new(source: R, origin: Origin, limits: &Limits) -> Self {
        Self {
            source,
            flow: Flow::Open,
            total: 0,
            bound: Limit::InputSize.within(limits),
            bytes: Vec::new(),
            ready: 0..0,
            family: None,
            document: Document::default(),
            origin,
        }
    }

    /// Where the document is, if none of it has been read.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Goes past the rest of this document, and tells whether there is another.
    pub fn next_document(&mut self, was_well_formed: bool) -> Result<bool, Error> {
        if !was_well_formed {
            self.document.note_broken();
        }
        while self.flow != Flow::Failed && !self.give(usize::MAX)?.is_empty() {}
        Ok(std::mem::take(&mut self.document).is_over && self.flow != Flow::Failed)
    }

    /// Up to `most` of the document's next bytes.
    fn give(&mut self, most: usize) -> Result<&[u8], Error> {
        while self.ready.is_empty() && !self.document.is_over {
            self.scan();
            if !self.ready.is_empty() || self.document.is_over || self.flow != Flow::Open {
                break;
            }
            self.fill().inspect_err(|_| self.flow = Flow::Failed)?;
        }
        let given = self.ready.start..self.ready.start + self.ready.len().min(most);
        self.ready.start = given.end;
        Ok(&self.bytes[given])
    }

    fn fill(&mut self) -> Result<(), Error> {
        self.bytes.drain(..std::mem::take(&mut self.ready).end);
        let (held, room) = (self.bytes.len(), self.bound.value() - self.total);
        self.bytes.resize(held + room.clamp(1, LARGEST_READ), 0);
        let count = read_some(&mut self.source, &mut self.bytes[held..]);
        self.bytes.truncate(held + count.as_ref().map_or(0, |&count| count));
        self.total += self.bytes.len() - held;
        if count? == 0 {
            self.flow = Flow::Ended;
        }
        self.bound.check(self.total)
    }

    /// Makes ready those of the bytes that are sure to be this document's.
    fn scan(&mut self) {
        let (unseen, is_last) = (&self.bytes[self.ready.end..], self.flow != Flow::Open);
        if unseen.len() < Family::SAMPLE && !is_last {
            return;
        }
        let Ok(family) = self.family.map_or_else(|| Family::of(unseen), Ok) else {
            (self.ready.end, self.flow) = (self.bytes.len(), Flow::Failed);
            return;
        };
        let (narrow, width, mut at) = (family.narrowed(unseen), family.width(), 0);
        self.document.scan(&narrow, &mut at, is_last);
        let mut seen = &unseen[..(at - usize::from(self.document.is_over)) * width];
        if is_last && !self.document.is_over {
            seen = unseen;
        } else {
            // What is or may become a byte-order mark is the next document's.
            let mark = family.byte_order_mark();
            let mut starts = (width..=mark.len()).step_by(width).map(|length| &mark[..length]);
            seen = starts.find_map(|start| seen.strip_suffix(start)).unwrap_or(seen);
        }
        self.origin.start = self.origin.start.after(&narrow[..seen.len() / width]);
        (self.ready.end, self.family) = (self.ready.end + seen.len(), Some(family));
    }
}

impl<R: Read> Read for Splitter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let given = self.give(buffer.len()).map_err(read_error)?;
        buffer[..given.len()].copy_from_slice(given);
        Ok(given.len())
    }
}
